//! Reads on from an edit to the next error.
//!
//! A round does that for each of its edits, over the same tokens, and their stacks mostly differ
//! only deep down. So the input is read in *legs*, and each leg keeps what its last reading did to
//! the top of the stack. A later reading with the same top just does the same.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::candidates::{Stuck, WINDOW};
use super::stacks::{Effect, Stack, Stacks};
use crate::token::RawToken;

/// How many tokens a leg has. The stack at its start is kept, for edits before a later error.
const LEG: usize = 2 * WINDOW;

/// Readings that merge at all mostly do so within this many legs. Later, only so many are checked.
const EARLY_LEGS: usize = 8;

/// How a reading ends.
pub(super) enum Ending {
    Accepted,
    Stuck(Stuck),
    /// It met a cheaper reading of this round, and would only repeat it.
    Merged,
}

/// Reads one input.
pub(super) struct Reader<'a> {
    tokens: &'a [RawToken],
    /// For each leg, once it has been read.
    effects: Vec<Option<Effect>>,
    /// The stacks that this round's readings have had, by token and fingerprint.
    passed: BTreeSet<(usize, u64)>,
}

impl<'a> Reader<'a> {
    pub fn new(tokens: &'a [RawToken]) -> Self {
        Self {
            tokens,
            effects: Vec::new(),
            passed: BTreeSet::new(),
        }
    }

    pub fn begin_round(&mut self) {
        self.passed.clear();
    }

    /// Reads the tokens from `start` on. `earliest` is the first that a later edit may touch.
    pub fn read(
        &mut self,
        stacks: &mut Stacks,
        mut stack: Stack,
        start: usize,
        earliest: usize,
    ) -> Ending {
        // The start of the leg before lies a whole window ahead of any error in this one.
        let mut earlier = (start, stack);
        let mut first = start;
        while first < self.tokens.len() {
            let leg = first / LEG;
            let is_checked = leg - start / LEG < EARLY_LEGS || leg.is_multiple_of(EARLY_LEGS);
            if is_checked && !self.passed.insert((first, stacks.fingerprint(stack))) {
                return Ending::Merged;
            }
            match self.read_leg(stacks, stack, first) {
                Ok(after) => (earlier, stack) = ((first, stack), after),
                Err((at, stack)) => {
                    return Ending::Stuck(Stuck {
                        at,
                        stack,
                        earlier,
                        earliest,
                    });
                }
            }
            first = (leg + 1) * LEG;
        }
        Ending::Accepted
    }

    /// The stack at the end of the leg that `first` lies in. Or else the token that it cannot read,
    /// with the stack before that.
    fn read_leg(
        &mut self,
        stacks: &mut Stacks,
        before: Stack,
        first: usize,
    ) -> Result<Stack, (usize, Stack)> {
        let (leg, is_whole) = (first / LEG, first.is_multiple_of(LEG));
        if is_whole
            && let Some(Some(effect)) = self.effects.get(leg)
            && let Some(after) = stacks.repeat(effect, before)
        {
            return Ok(after);
        }
        let (age, mut stack) = (stacks.age(), before);
        stacks.watch();
        for at in first..self.tokens.len().min((leg + 1) * LEG) {
            let after = stacks.read_in_place(stack, self.tokens[at].label, age);
            stack = after.ok_or((at, stack))?;
        }
        if is_whole {
            self.effects.resize(self.effects.len().max(leg + 1), None);
            self.effects[leg] = Some(stacks.effect(before, stack));
        }
        Ok(stack)
    }
}
