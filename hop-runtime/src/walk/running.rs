//! What each operation does to a walk.

use super::entry::{Entry, List, Start};
use super::sink::{Sink, Subject};
use super::state::Walk;
use crate::code::{Code, Runner};
use crate::tables::layout::{Op, Operation, Output};

impl Walk<'_> {
    /// Runs `steps`, which with `SLICE` need not begin at the start of the input.
    pub fn run<C: Code, S: Sink, const SLICE: bool>(
        &mut self,
        steps: &[u16],
        sink: &mut S,
    ) -> Result<(), S::Stop> {
        let mut running = Running::<S, SLICE>::new(self, sink);
        for &step in steps {
            match S::OUTPUT {
                Output::Tree => C::tree_step(step, &mut running)?,
                Output::Values => C::value_step(step, &mut running)?,
            }
        }
        (self.token, self.last) = (running.token, running.last);
        Ok(())
    }
}

/// A walk and its sink, with the fields that change most often held apart so that they can stay in
/// registers.
pub(super) struct Running<'a, 't, S, const SLICE: bool> {
    walk: &'a mut Walk<'t>,
    pub sink: &'a mut S,
    pub token: u32,
    pub last: Start,
}

/// What is left to do of an operation.
///
/// Each of these then has its code in one place, which matters most for the action: every call of
/// [`Sink::act`] becomes a copy of all the user's actions. In an enum the two would overlap, and be
/// packed and unpacked at run time.
struct Effect {
    push: Option<Entry>,
    act: Option<(u16, Subject)>,
}

impl Effect {
    const NOTHING: Self = Self {
        push: None,
        act: None,
    };

    #[inline(always)]
    fn push(entry: Entry) -> Self {
        let push = Some(entry);
        Self { push, act: None }
    }

    #[inline(always)]
    fn act(action: Option<u16>, subject: Subject) -> Self {
        let act = action.map(|action| (action, subject));
        Self { push: None, act }
    }
}

impl<S: Sink, const SLICE: bool> Runner for Running<'_, '_, S, SLICE> {
    type Stop = S::Stop;

    #[inline(always)]
    fn step(&mut self, step: u16) -> Result<(), S::Stop> {
        self.follow(
            step,
            #[inline(always)]
            |running, at, op| running.run_op(at, op),
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn op(&mut self, at: u16, head: u16, a: u16, b: u16) -> Result<(), S::Stop> {
        self.run_op(at, Op::decode([head, a, b, 0]))
    }
}

impl<'a, 't, S: Sink, const SLICE: bool> Running<'a, 't, S, SLICE> {
    #[inline(always)]
    pub fn new(walk: &'a mut Walk<'t>, sink: &'a mut S) -> Self {
        Self {
            token: walk.token,
            last: walk.last,
            walk,
            sink,
        }
    }

    /// Goes through the operations of `step`. It puts the variants that an unwind or a resume picks
    /// in their place, and calls `run` for each other operation, with its place in the table.
    #[inline(always)]
    pub fn follow(
        &mut self,
        step: u16,
        mut run: impl FnMut(&mut Self, u16, Op) -> Result<(), S::Stop>,
    ) -> Result<(), S::Stop> {
        let mut at = step;
        // Where to go on after a variant, or 0. A variant picks no other, so one place is enough.
        let mut back = 0;
        loop {
            let op = Op::decode(self.walk.ops[usize::from(at)]);
            let mut next = op.next;
            if !op.picks_variant() {
                run(self, at, op)?;
            } else if !self.postpones(at, op) {
                debug_assert_eq!(back, 0, "a variant picks no other");
                (next, back) = op.dispatch(
                    S::OUTPUT,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |operation| self.pick_variant(operation, at, next),
                );
            }
            if next | back == 0 {
                return Ok(());
            }
            at = if next == 0 {
                core::mem::take(&mut back)
            } else {
                next
            };
        }
    }

    /// For the unwind or resume at `at`, which `next` follows: the step to go on with, and where to
    /// go after that.
    #[inline(always)]
    fn pick_variant(&mut self, operation: Operation, at: u16, next: u16) -> (u16, u16) {
        let (entries, variants) = (&mut self.walk.entries, self.walk.variants);
        match operation {
            Operation::Unwind { key } => match entries.pop_if(|top| top.key() <= key) {
                // It then runs again, for the entry below.
                Some(top) => (variants.step(top.into_variants(), 0), at),
                None => (next, 0),
            },
            Operation::Resume { resumption, key } => {
                let resumption = variants.resumption(resumption);
                let step = match entries.pop_if(|top| top.key() == key) {
                    Some(top) => variants.step(top.into_variants(), resumption.variant),
                    None => resumption.otherwise,
                };
                (step, next)
            }
            _ => unreachable!("no other operation picks a variant"),
        }
    }

    /// Runs an operation that runs no other step, and passes its token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run_op(&mut self, at: u16, op: Op) -> Result<(), S::Stop> {
        self.token += u32::from(op.before);
        if !self.postpones(at, op) {
            let effect = op.dispatch(
                S::OUTPUT,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |operation| self.perform(operation),
            );
            if let Some(entry) = effect.push {
                self.walk.entries.push(entry);
            } else if let Some((action, subject)) = effect.act {
                self.sink.act(action, subject)?;
            }
        }
        self.token += u32::from(op.after);
        Ok(())
    }

    /// Does an operation, apart from what it returns.
    #[inline(always)]
    fn perform(&mut self, operation: Operation) -> Effect {
        let here = Start {
            token: self.token,
            nodes: self.sink.nodes(),
        };
        // At the start of the input there is none, and no operation asks for it.
        let last_token = Start {
            token: self.token.wrapping_sub(1),
            ..here
        };
        let mut subject = Subject {
            first_token: last_token.token,
            end_token: here.token,
            is_token: true,
            base: 0,
        };
        match operation {
            Operation::Pass => Effect::NOTHING,
            Operation::Open => Effect::push(Entry::frame(here)),
            Operation::WrapToken => Effect::push(Entry::frame(last_token)),
            Operation::WrapNode => Effect::push(Entry::frame(self.last)),
            Operation::Defer { variants, key } => Effect::push(Entry::deferred(variants, key)),

            Operation::CloseNode { label } => {
                self.last = self.pop().into_frame();
                self.sink.close_node(label, self.last, here.token);
                Effect::NOTHING
            }
            Operation::StampToken(stamp) => {
                self.last = last_token;
                self.sink.stamp_token(last_token.token, stamp);
                Effect::NOTHING
            }
            Operation::NameNode { field } => {
                self.sink.name_node(field, self.last);
                Effect::NOTHING
            }

            Operation::CloseValue { action } => {
                self.last = self.pop().into_frame();
                self.sink.close_value(self.last);
                subject.first_token = self.last.token;
                subject.is_token = false;
                Effect::act(action, subject)
            }
            Operation::TokenValue { action } => {
                self.last = last_token;
                Effect::act(action, subject)
            }
            Operation::NodeValue { action } => {
                self.sink.close_value(self.last);
                subject.first_token = self.last.token;
                subject.is_token = false;
                Effect::act(Some(action), subject)
            }
            Operation::Apply { action, .. } => Effect::act(Some(action), subject),
            Operation::BeginList { stack, has_item } => {
                // The hoisting pass has no values, so its heights mean nothing.
                let base = self.sink.height(stack).wrapping_sub(has_item.into());
                Effect::push(Entry::list(List { stack, base }))
            }
            Operation::EndList { action } => {
                subject.base = self.pop().into_list().base;
                Effect::act(Some(action), subject)
            }

            Operation::Unwind { .. } | Operation::Resume { .. } | Operation::Hoist { .. } => {
                unreachable!("`follow` and the hoisting pass run these")
            }
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Entry {
        let top = self.walk.entries.pop();
        top.expect("frames open before they close")
    }

    /// Whether this is a slice that leaves the operation at `at` to the join.
    #[inline(always)]
    fn postpones(&mut self, at: u16, op: Op) -> bool {
        if !SLICE || !self.walk.entries.is_empty() {
            return false;
        }
        let (walk, sink) = (&mut *self.walk, &mut *self.sink);
        let is_postponed = op.dispatch(
            S::OUTPUT,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |operation| walk.postpone_if_needed((at, operation), self.token, self.last, sink),
        );
        if is_postponed {
            self.last = Start::INHERITED;
        }
        is_postponed
    }
}
