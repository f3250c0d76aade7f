//! Decides which actions can run on a repaired sentence.
//!
//! A *fault* is what keeps a node from having a value: a missing named token, damaged text that an
//! action would see, or a failed action. It passes up through the nodes around it, none of which
//! runs its block, until one has a *catch*, which is its rule's `%error`.
//!
//! An action that cannot run drops its arguments, and its result is *absent*. The typed stacks have
//! no way to hold that, so the ledger notes the place, and counts it in the heights that the walk
//! sees. With `pair = key:NAME "=" value:number | %error`, and `_` for an absent value:
//!
//! ```text
//! a = 1, b =       action               texts  numbers  pairs  faults
//! a = 1            ... pair                             a=1    0
//!        b         text                 b               a=1    0
//!            ?     number cannot run    b      _        a=1    1
//!                  pair cannot run                      a=1 _  1
//!                  catch                                a=1 E  0
//! ```
//!
//! Which node holds a fault cannot be told from tokens alone, since a failed action may have
//! matched none. So each frame notes how many faults there were when it opened, and holds those
//! that have come since. Only missing tokens go by their places, as no action need meet them.

use alloc::vec::Vec;

use super::stacks::Stacks;
use crate::tables::Lists;
use crate::tables::layout::{Effect, Purpose};
use crate::walk::Subject;

/// Whether the tokens from the first place up to the second hold a missing one or skipped text.
pub(crate) type Touches<'a> = &'a dyn Fn(u32, u32) -> bool;

/// A grammar's stacks without their types, so that the ledger is compiled once.
pub(super) trait AnyStacks {
    fn present(&self, stack: u16) -> u32;
    fn drop_present(&mut self, stack: u16);
}

impl<S: Stacks> AnyStacks for S {
    fn present(&self, stack: u16) -> u32 {
        self.height(stack.into()) as u32
    }

    fn drop_present(&mut self, stack: u16) {
        self.drop_top(stack.into());
    }
}

/// The faults and the absent values of a walk.
///
/// # Invariants
///
/// - Each absent value comes from a fault that no catch has taken.
/// - The places in `absent` ascend, and lie below [`Self::height`].
pub(super) struct Ledger<'a> {
    effects: &'a Lists,
    /// `None` if the input needed no repair.
    touches: Option<Touches<'a>>,
    /// The missing named tokens that the walk has not passed, in order.
    ahead: &'a [u32],
    /// Those that it has passed, and no catch has taken.
    uncaught: Vec<u32>,
    /// How many other faults no catch has taken.
    pub faults: u32,
    /// How many of them came before the frame that closed last.
    pub earlier_faults: u32,
    /// For each stack, the places of its absent values.
    absent: Vec<Vec<u32>>,
}

impl<'a> Ledger<'a> {
    /// `missing` has the places of the missing named tokens, in order.
    pub fn new(effects: &'a Lists, missing: &'a [u32], touches: Option<Touches<'a>>) -> Self {
        debug_assert!(missing.is_sorted());
        Self {
            effects,
            touches,
            ahead: missing,
            uncaught: Vec::new(),
            faults: 0,
            earlier_faults: 0,
            absent: Vec::new(),
        }
    }

    /// Whether every action can run, and no catch has anything to do.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.touches.is_none() && self.faults == 0
    }

    /// Whether the root has a value, once the walk has ended.
    pub fn has_value(&self) -> bool {
        self.faults == 0 && self.uncaught.is_empty() && self.ahead.is_empty()
    }

    /// How many absent values a stack has.
    #[inline(always)]
    pub fn absent_count(&self, stack: u16) -> u32 {
        let places = self.absent.get(usize::from(stack));
        places.map_or(0, |places| places.len() as u32)
    }

    /// If `action` is to run, gives the subject to run it on. Otherwise does to the stacks what it
    /// would have done, with an absent result.
    #[inline(never)]
    pub fn admit(
        &mut self,
        action: u16,
        mut subject: Subject,
        stacks: &mut dyn AnyStacks,
    ) -> Option<Subject> {
        let effect = Effect::decode(self.effects.get(action));
        let can_run = match effect.purpose {
            Purpose::Catch => return self.catch(effect, subject, stacks).then_some(subject),
            Purpose::List => self.has_items(effect.pops[0], &mut subject, stacks),
            Purpose::Move => self.has_arguments(effect.pops, stacks),
            Purpose::Text => self.has_text(subject),
            Purpose::Block => !self.holds_fault(subject),
            Purpose::BlockOnText => !self.holds_fault(subject) && self.has_text(subject),
        };
        if can_run {
            return Some(subject);
        }
        if effect.purpose == Purpose::List {
            while self.height(effect.pops[0], stacks) > subject.base {
                self.pop(effect.pops[0], stacks);
            }
        } else {
            self.pop_all(effect.pops, stacks);
        }
        self.push_absent(effect.pushes, stacks);
        None
    }

    /// Notes that `action` has taken its arguments and failed.
    pub fn fail(&mut self, action: u16, stacks: &dyn AnyStacks) {
        self.faults += 1;
        self.push_absent(Effect::decode(self.effects.get(action)).pushes, stacks);
    }

    /// Takes the faults of a node and drops its value, if it has any. Tells whether it had.
    fn catch(&mut self, effect: Effect, node: Subject, stacks: &mut dyn AnyStacks) -> bool {
        if !self.holds_fault(node) {
            return false;
        }
        self.faults = self.earlier_faults;
        let outside = self.uncaught.partition_point(|it| *it < node.first_token);
        self.uncaught.truncate(outside);
        // The value is present if the node only passed on that of an intact child.
        self.pop_all(effect.pops, stacks);
        true
    }

    /// Whether the node that has just closed holds a fault.
    fn holds_fault(&mut self, node: Subject) -> bool {
        while let [token, rest @ ..] = self.ahead
            && *token < node.end_token
        {
            self.uncaught.push(*token);
            self.ahead = rest;
        }
        // A node that is one token had no frame, and no action ran inside it.
        let has_others = !node.is_token && self.faults > self.earlier_faults;
        let latest = self.uncaught.last();
        has_others || latest.is_some_and(|token| *token >= node.first_token)
    }

    /// Whether the text of `subject` is just as the input has it. If not, that is a fault.
    fn has_text(&mut self, subject: Subject) -> bool {
        let (first, end) = (subject.first_token, subject.end_token);
        let is_damaged = self.touches.is_some_and(|touches| touches(first, end));
        self.faults += u32::from(is_damaged);
        !is_damaged
    }

    /// Whether the top values of these stacks are all present.
    fn has_arguments(&self, pops: &[u16], stacks: &dyn AnyStacks) -> bool {
        pops.iter().all(|&stack| {
            let Some(place) = self.last_absent(stack) else {
                return true;
            };
            let count = pops.iter().filter(|other| **other == stack).count();
            place + (count as u32) < self.height(stack, stacks)
        })
    }

    /// Whether the items of a list are all present. If so, its base becomes one that leaves out the
    /// absent values below, as the typed stack does.
    fn has_items(&self, stack: u16, list: &mut Subject, stacks: &dyn AnyStacks) -> bool {
        debug_assert!(list.base <= self.height(stack, stacks));
        if self.last_absent(stack) >= Some(list.base) {
            return false;
        }
        list.base -= self.absent_count(stack);
        true
    }

    fn height(&self, stack: u16, stacks: &dyn AnyStacks) -> u32 {
        stacks.present(stack) + self.absent_count(stack)
    }

    fn last_absent(&self, stack: u16) -> Option<u32> {
        self.absent.get(usize::from(stack))?.last().copied()
    }

    fn push_absent(&mut self, stack: Option<u16>, stacks: &dyn AnyStacks) {
        let Some(stack) = stack else {
            return;
        };
        let (place, index) = (self.height(stack, stacks), usize::from(stack));
        if self.absent.len() <= index {
            self.absent.resize(index + 1, Vec::new());
        }
        self.absent[index].push(place);
    }

    fn pop_all(&mut self, pops: &[u16], stacks: &mut dyn AnyStacks) {
        for &stack in pops {
            self.pop(stack, stacks);
        }
    }

    /// Drops the top value of a stack, be it present or absent.
    fn pop(&mut self, stack: u16, stacks: &mut dyn AnyStacks) {
        if self.last_absent(stack) == Some(self.height(stack, stacks) - 1) {
            self.absent[usize::from(stack)].pop();
        } else {
            stacks.drop_present(stack);
        }
    }
}
