//! Puts hoisted steps where they belong.
//!
//! In `list = marker list NAME | NAME`, where `marker` matches nothing, all the markers come first,
//! but a bottom-up parser learns of each only at its `NAME`. So that token's step *hoists* the
//! marker to before the last node. For `a b c`, with `M` for `open, close marker, wrap node`:
//!
//! ```text
//! token   step                          operations so far
//! a       pass, leaf                    a leaf
//! b       hoist {M}, pass, close list   M a leaf b close
//! c       hoist {M}, pass, close list   M M a leaf b close c close
//! ```
//!
//! The second `M` goes first, as it belongs to the outer node.
//!
//! To know where the last node starts, this pass walks the steps as any other walk does. Its sink
//! builds nothing, and counts operations where another would count nodes. The real walk then runs
//! the result. Only grammars with such hidden left recursion pay for this.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::convert::Infallible;
use core::marker::PhantomData;

use super::entry::Start;
use super::running::Running;
use super::singles::Singles;
use super::sink::Sink;
use super::state::Walk;
use crate::tables::Tables;
use crate::tables::layout::{Op, Operation, Output};

/// The operations of `steps` for a sink `S`, in the order that the user's rules give, as steps of
/// `singles`. None of them defers, hoists or runs another step.
pub(super) fn reorder<S: Sink>(tables: &Tables, singles: &Singles, steps: &[u16]) -> Vec<u16> {
    let mut order = Order::<S> {
        singles,
        plain: Vec::with_capacity(2 * steps.len()),
        hoisted: Vec::new(),
        after_pass: alloc::vec![0],
        target: None,
        sink: PhantomData,
    };
    let mut walk = Walk::new(tables.ops(S::OUTPUT), &tables.variants, 0, &mut []);
    let mut running = Running::new(&mut walk, &mut order);
    note_steps(&mut running, steps);
    order.merge()
}

#[inline(never)]
fn note_steps<S: Sink>(running: &mut Running<Order<S>, false>, steps: &[u16]) {
    for &step in steps {
        let Ok(()) = running.follow(
            step,
            #[inline(always)]
            |running, at, op| note(running, at, op),
        );
    }
}

/// Runs an operation on the frames, and notes where it belongs.
#[inline(always)]
fn note<S: Sink>(
    running: &mut Running<Order<S>, false>,
    at: u16,
    op: Op,
) -> Result<(), Infallible> {
    if op.before {
        running.sink.pass();
    }
    if op.runs_steps()
        && let Operation::Hoist { step } = op.operation(S::OUTPUT)
    {
        hoist(running, step);
        return Ok(());
    }
    running.run_op(at, op)?;
    // The variants of a deferred entry are noted when they run.
    if !op.is_pass_or_defer() {
        running.sink.add(at);
    }
    if op.after {
        running.sink.pass();
    }
    Ok(())
}

/// Runs `step` back at the start of the last node. Hoists nest only as deep as the grammar's empty
/// matches do.
fn hoist<S: Sink>(running: &mut Running<Order<S>, false>, step: u16) {
    let target = Target {
        place: running.sink.place(running.last),
        turn: Reverse(running.sink.hoisted.len()),
    };
    let outer = running.sink.target.replace(target);
    let token = core::mem::replace(&mut running.token, running.last.token);
    note_steps(running, &[step]);
    (running.token, running.sink.target) = (token, outer);
}

/// Where the operations of one hoist go. Targets sort in the order that they must run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Target {
    /// Before this place in [`Order::plain`].
    place: usize,
    /// A later hoist to the same place belongs to an outer node, so it goes first.
    turn: Reverse<usize>,
}

/// The operations so far, each as its single step.
struct Order<'a, S> {
    singles: &'a Singles,
    /// Those that stay where they are, and the passes of tokens.
    plain: Vec<u16>,
    hoisted: Vec<(Target, u16)>,
    /// For each token, the place in `plain` after the pass of the token before it.
    after_pass: Vec<usize>,
    /// That of the hoist in progress.
    target: Option<Target>,
    sink: PhantomData<S>,
}

impl<S: Sink> Sink for Order<'_, S> {
    type Stop = Infallible;
    const OUTPUT: Output = S::OUTPUT;

    fn cut(&mut self) {}

    /// The low bits of the current place.
    #[inline(always)]
    fn nodes(&self) -> u32 {
        match self.target {
            Some(target) => target.place as u32,
            None => self.plain.len() as u32,
        }
    }
}

impl<S> Order<'_, S> {
    #[inline(always)]
    fn pass(&mut self) {
        debug_assert!(self.target.is_none(), "a hoisted step passes no token");
        self.plain.push(self.singles.pass());
        self.after_pass.push(self.plain.len());
    }

    #[inline(always)]
    fn add(&mut self, at: u16) {
        let single = self.singles.of(at);
        match self.target {
            Some(target) => self.hoisted.push((target, single)),
            None => self.plain.push(single),
        }
    }

    /// The place in `plain` where a node starts.
    fn place(&self, start: Start) -> usize {
        // A long input has more places than 32 bits hold, so the token supplies the high bits.
        let token = start.token as usize;
        let earliest = self.after_pass[token];
        let opened = earliest + start.nodes.wrapping_sub(earliest as u32) as usize;
        // A frame that wraps a token opens only after that has passed.
        match self.after_pass.get(token + 1) {
            Some(after) => opened.min(after - 1),
            None => opened,
        }
    }

    fn merge(mut self) -> Vec<u16> {
        // The sort is stable, so the operations of one hoist keep their order.
        self.hoisted.sort_by_key(|(target, _)| *target);
        let mut merged = Vec::with_capacity(self.plain.len() + self.hoisted.len());
        let mut copied = 0;
        for (target, single) in self.hoisted {
            if copied < target.place {
                merged.extend_from_slice(&self.plain[copied..target.place]);
                copied = target.place;
            }
            merged.push(single);
        }
        merged.extend_from_slice(&self.plain[copied..]);
        merged
    }
}
