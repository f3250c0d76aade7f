//! The walk in slices, for either sink.
//!
//! A slice *postpones* each operation that needs a frame or a value from before it. What it has
//! made since the previous one is then set aside as a *cut*. The join goes through the slices in
//! order, takes in each cut, and runs the operation after it. So its sink sees what one thread's
//! would.
//!
//! # Example
//!
//! With `sum = %left sum "+" sum > NUMBER | "(" sum ")"`, a slice of `… + 1 + ( 2 + 3 ) + 4` gives:
//!
//! | cut | then postponed |
//! | --- | --- |
//! | 1 | closing the sum that ends at `1`, and opening the next around it |
//! | 5, from its own actions for `( 2 + 3 )` | the same again |
//! | 4 | the end of the slice |
//!
//! The join pushes 1 on the true stack and adds, then pushes 5 and adds, then pushes 4. The frame
//! of the last sum is still open, and the next slice will have postponed its closing.
//!
//! A slice does not know how many nodes or values come before it. So it counts each such place back
//! from the top of its sink, and the join counts it forward again from the top of its own.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use std::panic::resume_unwind;

use super::profile;
use super::records::Records;
use crate::code::{Code, Interpreted};
use crate::tables::Tables;
use crate::team::panics;
use crate::walk::{Entry, Postponed, Singles, Sink, Start, Walk};

/// After this many steps, a slice looks at whether it is worth going on.
const BATCH: usize = 2048;

/// What the walk of a slice leaves to the join.
pub(super) struct Rest<'a, Stop> {
    postponed: Vec<Postponed>,
    /// The entries still open at its end, counted back.
    entries: Vec<Entry>,
    /// Why it ended early. What it made before that is one more cut.
    halt: Option<Halt<Stop>>,
    /// The steps that it did not run.
    steps: Vec<&'a [u16]>,
}

/// The first failure or panic in a slice. It counts only if the join gets that far.
enum Halt<Stop> {
    Failed(Stop),
    Panicked(Box<dyn Any + Send>),
}

impl<Stop> Rest<'_, Stop> {
    pub fn has_halted(&self) -> bool {
        self.halt.is_some()
    }
}

/// Walks the `steps` of one slice, for as long as it `is_wanted`.
pub(super) fn slice<'a, C: Code, S: Sink>(
    tables: &Tables,
    first_token: u32,
    steps: &'a Records,
    sink: &mut S,
    is_wanted: impl Fn() -> bool,
) -> Rest<'a, S::Stop> {
    let ops = tables.ops(S::OUTPUT);
    let mut walk = Walk::new(ops, &tables.variants, first_token, &mut []);
    let mut batches = steps.runs().flat_map(|run| run.chunks(BATCH));
    let outcome = panics::catch(|| {
        while is_wanted()
            && !postpones_too_much(&walk, first_token)
            && let Some(batch) = batches.next()
        {
            walk.run::<C, S, true>(batch, sink)?;
        }
        Ok(())
    });
    let halt = match outcome {
        Ok(Ok(())) => None,
        Ok(Err(stop)) => Some(Halt::Failed(stop)),
        Err(payload) => Some(Halt::Panicked(payload)),
    };
    let mut entries = Vec::new();
    if halt.is_some() {
        sink.cut();
    } else {
        entries.extend(walk.entries.iter().map(|entry| counted_back(*entry, sink)));
        walk.postpone(0, walk.token, walk.last, sink);
    }
    Rest {
        postponed: walk.postponed,
        entries,
        halt,
        steps: batches.collect(),
    }
}

/// Whether the join would be quicker alone, as in a chain of operators.
fn postpones_too_much(walk: &Walk, first_token: u32) -> bool {
    let tokens_passed = (walk.token - first_token) as usize;
    walk.postponed.len() > BATCH + tokens_passed / 3
}

fn counted_back(entry: Entry, sink: &impl Sink) -> Entry {
    entry.counted_back(sink.nodes(), |stack| sink.height(stack))
}

/// The true walk.
pub(super) struct Join<'t> {
    walk: Walk<'t>,
    singles: &'t Singles,
}

impl<'t> Join<'t> {
    pub fn new(tables: &'t Tables, singles: &'t Singles) -> Self {
        Self {
            walk: Walk::new(singles.ops(), &tables.variants, 0, &mut []),
            singles,
        }
    }

    /// Goes through the next slice. `take_cut` adds the slice's next cut to `sink`, given the start
    /// of the last node before that.
    ///
    /// A halt that the join does not reach stays in `rest`.
    pub fn slice<C: Code, S: Sink>(
        &mut self,
        rest: &mut Rest<S::Stop>,
        sink: &mut S,
        mut take_cut: impl FnMut(&mut S, Start),
    ) -> Result<(), S::Stop> {
        profile::count(|serial| {
            let not_run: usize = rest.steps.iter().map(|steps| steps.len()).sum();
            serial.steps += rest.postponed.len() + not_run;
        });
        let walk = &mut self.walk;
        // What `Start::INHERITED` stands for in the latest cut.
        let mut inherited = walk.last;
        for postponed in core::mem::take(&mut rest.postponed) {
            inherited = walk.last;
            if postponed.cut {
                take_cut(sink, inherited);
            }
            if postponed.last != Start::INHERITED {
                walk.last = postponed.last.counted_back(sink.nodes());
            }
            walk.token = postponed.token;
            walk.run::<Interpreted, S, false>(&[self.singles.of(postponed.op)], sink)?;
        }

        if let Some(halt) = rest.halt.take() {
            take_cut(sink, walk.last);
            match halt {
                Halt::Failed(stop) => return Err(stop),
                Halt::Panicked(payload) => resume_unwind(payload),
            }
        }

        for &entry in &rest.entries {
            walk.entries.push(if entry.is_inherited() {
                Entry::frame(inherited)
            } else {
                counted_back(entry, sink)
            });
        }
        for steps in &rest.steps {
            walk.run::<C, S, false>(steps, sink)?;
        }
        Ok(())
    }
}
