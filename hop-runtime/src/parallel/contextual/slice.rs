//! Reads one slice on guesses, in stretches that each assume as little as they can.

use alloc::vec::Vec;

use super::guesses::{Guess, Guesses};
use super::probe::Probe;
use crate::buffer::Buffer;
use crate::driver::forward::Forward;
use crate::parallel::stretch::Stretch;
use crate::tables::NONE;
use crate::token::RawToken;

/// On how many tokens a guess is tried.
const TRIAL: usize = 32;

/// The length of a stretch that relies on a new part of a guess. Those after it grow.
const SHORTEST: usize = 8;

/// A longer stretch would save the join little, and lose more if its assumption is wrong.
const LONGEST: usize = 512;

/// After how many tokens the slice gives up a guess that has not needed just the callers which its
/// sample did. It may have taken a long list for one inside it or around it. But the input may as
/// well be unlike the sample, so the slice doubts only a few times.
const DOUBTS: [usize; 4] = [512, 1024, 2048, 4096];

/// Trials and short stretches are paid for in tokens. So many are free, and each token of the slice
/// earns one more. So where no guess fits, the slice steps over most tokens without a trial.
const ALLOWANCE: usize = 8192;

/// What setting up a trial or a stretch costs, in tokens.
const SET_UP: usize = 8;

/// What is known of one slice.
pub(super) struct Slice<'a> {
    pub tokens: &'a [RawToken],
    /// In order, and apart.
    pub stretches: Vec<Stretch>,
    pub records: Buffer<'static, u16>,
    /// The first token not yet read or stepped over.
    next: usize,
    probe: Probe<'a>,
    /// How many callers no move has needed since they were guessed. They are the lowest.
    untried: usize,
    /// How many guesses it has given up in doubt.
    doubted: usize,
    /// See [`ALLOWANCE`].
    spent: usize,
}

impl<'a> Slice<'a> {
    pub fn new(forward: Forward<'a>, tokens: &'a [RawToken]) -> Self {
        Self {
            tokens,
            stretches: Vec::new(),
            records: Buffer::default(),
            // A guess needs a token before it.
            next: 1,
            probe: Probe::new(forward),
            untried: 0,
            doubted: 0,
            spent: 0,
        }
    }

    /// Reads all that it can, and steps over the rest.
    pub fn read(&mut self, guesses: &Guesses) {
        self.records.reserve(self.tokens.len() * 2);
        while self.next < self.tokens.len() {
            match self.best(guesses.after(&self.tokens[self.next - 1])) {
                Some(guess) => self.follow(guess),
                None => self.next += 1,
            }
            self.next = self.next.max(self.spent.saturating_sub(ALLOWANCE));
        }
    }

    /// The first of the guesses that get furthest in a trial, unless none reads a token.
    fn best<'g>(&mut self, guesses: &'g [Guess]) -> Option<&'g Guess> {
        let trial = &self.tokens[self.next..self.tokens.len().min(self.next + TRIAL)];
        let kept_records = self.records.len();
        let (mut best, mut furthest) = (None, 0);
        for guess in guesses {
            self.probe.set_stack(&guess.callers, guess.top);
            let outcome = self.probe.forward.run(trial, &mut self.records);
            self.records.truncate(kept_records);
            let read = outcome.err().unwrap_or(trial.len());
            self.spent += SET_UP + read;
            if read > furthest {
                (best, furthest) = (Some(guess), read);
            }
            if outcome.is_ok() {
                break;
            }
        }
        best
    }

    /// Reads stretches from `guess` on, until it fails, is used up or is doubted.
    fn follow(&mut self, guess: &Guess) {
        self.probe.set_stack(&guess.callers, guess.top);
        self.untried = guess.callers.len();
        let mut check_at = DOUBTS.get(self.doubted).map(|after| self.next + after);
        // Where the pass first needed the lowest caller that it has needed.
        let mut latest_risk = self.next;
        while self.next < self.tokens.len() {
            let untried = self.untried;
            let length = ((self.next - latest_risk) / 2).clamp(SHORTEST, LONGEST);
            self.spent += SET_UP;
            if !self.read_stretch(self.tokens.len().min(self.next + length)) {
                self.next += 1;
                return;
            }
            if self.untried < untried {
                latest_risk = self.next;
            }
            let is_due = check_at.take_if(|at| self.next >= *at).is_some();
            if is_due && guess.base + self.untried != guess.floor {
                self.doubted += 1;
                return;
            }
        }
    }

    /// Reads one stretch, which ends at `end` or before. Returns whether the pass can go on.
    fn read_stretch(&mut self, end: usize) -> bool {
        let (start, first_record) = (self.next, self.records.len());
        self.probe.hide_callers();
        // From the top down, for now.
        let mut assumed = alloc::vec![self.probe.forward.top];

        let can_go_on = loop {
            let tokens = &self.tokens[self.next..end];
            let Err(read) = self.probe.forward.run(tokens, &mut self.records) else {
                self.next = end;
                break true;
            };
            self.next += read;
            // A caller that may be wrong must not spoil what was read without it.
            if self.untried > 0 && self.probe.hidden() == self.untried && self.next > start {
                break true;
            }
            let Some(caller) = self.probe.hand_back_caller() else {
                break false;
            };
            assumed.push(caller);
            self.untried = self.untried.min(self.probe.hidden());
        };

        if self.next == start {
            self.records.truncate(first_record);
            return false;
        }
        assumed.reverse();
        let Forward { below, top, .. } = &self.probe.forward;
        self.stretches.push(Stretch {
            tokens: start..self.next,
            records: first_record..self.records.len(),
            context: Stretch::ANY_CONTEXT,
            assumed,
            left: [&below[..], &[*top]].concat(),
            reduced: NONE,
        });
        can_go_on
    }
}
