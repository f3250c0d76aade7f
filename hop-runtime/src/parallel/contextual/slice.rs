//! Reads one slice on guesses, in stretches that each assume as little as they can.

use alloc::vec::Vec;

use super::guesses::{Guess, Guesses};
use super::probe::Probe;
use super::source::{Source, Stop};
use crate::buffer::Buffer;
use crate::driver::forward::Forward;
use crate::parallel::stretch::Stretch;
use crate::tables::NONE;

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
pub(super) struct Slice<'a, S> {
    pub source: S,
    /// In order, and apart.
    pub stretches: Vec<Stretch>,
    pub records: Buffer<'static, u16>,
    /// The first position not yet read or stepped over.
    next: usize,
    probe: Probe<'a>,
    /// How many callers no move has needed since they were guessed. They are the lowest.
    untried: usize,
    /// How many guesses it has given up in doubt.
    doubted: usize,
    /// See [`ALLOWANCE`]. It counts positions.
    spent: usize,
}

impl<'a, S: Source> Slice<'a, S> {
    pub fn new(forward: Forward<'a>, source: S) -> Self {
        Self {
            next: source.range().start,
            source,
            stretches: Vec::new(),
            records: Buffer::default(),
            probe: Probe::new(forward),
            untried: 0,
            doubted: 0,
            spent: 0,
        }
    }

    /// Reads all that it can, and steps over the rest.
    pub fn read(&mut self, guesses: &Guesses) {
        let range = self.source.range();
        self.records.reserve(range.len() / S::TOKEN * 2);
        while self.next < range.end {
            let anchor = self.source.anchor(self.next);
            let kinds = anchor.kinds.into_iter().flatten();
            self.next = anchor.end;
            match self.best(kinds.flat_map(|kind| guesses.after(kind))) {
                Some(guess) => self.follow(guess),
                None => self.next = anchor.retry,
            }
            let unpaid = self.spent.saturating_sub(ALLOWANCE * S::TOKEN);
            self.next = self.next.max(range.start + unpaid);
        }
    }

    /// The position so many `tokens` on, or the end.
    fn ahead(&self, tokens: usize) -> usize {
        self.source.range().end.min(self.next + tokens * S::TOKEN)
    }

    /// The first of the guesses that get furthest in a trial, unless none reads a token.
    fn best<'g>(&mut self, guesses: impl Iterator<Item = &'g Guess>) -> Option<&'g Guess> {
        let (trial, kept_records) = (self.next..self.ahead(TRIAL), self.records.len());
        let (mut best, mut furthest) = (None, self.next);
        for guess in guesses {
            self.probe.set_stack(&guess.callers, guess.top);
            let pass = &mut self.probe.forward;
            let reading = self.source.read(pass, trial.clone(), &mut self.records);
            self.source.discard();
            self.records.truncate(kept_records);
            self.spent += SET_UP * S::TOKEN + (reading.end - self.next) + reading.waste;
            if reading.end > furthest {
                (best, furthest) = (Some(guess), reading.end);
            }
            if reading.stop.is_none() {
                break;
            }
        }
        best
    }

    /// Reads stretches from `guess` on, until it fails, is used up or is doubted.
    fn follow(&mut self, guess: &Guess) {
        self.probe.set_stack(&guess.callers, guess.top);
        self.untried = guess.callers.len();
        let mut check_at = (DOUBTS.get(self.doubted)).map(|after| self.next + after * S::TOKEN);
        // Where the pass first needed the lowest caller that it has needed.
        let mut latest_risk = self.next;
        while self.next < self.source.range().end {
            let untried = self.untried;
            let length = ((self.next - latest_risk) / S::TOKEN / 2).clamp(SHORTEST, LONGEST);
            self.spent += SET_UP * S::TOKEN;
            if !self.read_stretch(self.ahead(length)) {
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

    /// Reads one stretch, which ends about `end` or before. Returns whether the pass can go on.
    fn read_stretch(&mut self, end: usize) -> bool {
        let (start, first_record) = (self.next, self.records.len());
        self.probe.hide_callers();
        // From the top down, for now.
        let mut assumed = alloc::vec![self.probe.forward.top];

        let can_go_on = loop {
            let pass = &mut self.probe.forward;
            let reading = self.source.read(pass, self.next..end, &mut self.records);
            (self.next, self.spent) = (reading.end, self.spent + reading.waste);
            if reading.stop != Some(Stop::MayNeedCaller) {
                break reading.stop.is_none();
            }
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
        self.source.keep();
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
