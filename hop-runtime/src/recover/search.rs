//! Finds the fewest and likeliest edits that make a sentence of some tokens.
//!
//! An *attempt* is a list of edits, with which the parser has got to its next error. Each round
//! gives the best few attempts one more edit each, in every way that [`super::candidates`] offers,
//! and sees how far they get. The first to reach the end has the fewest errors.
//!
//! Several attempts are kept because a wrong edit may show only much later. Take
//! `[ a [ b , c ] , , d ]`, which lacks a `,` and has one too many:
//!
//! ```text
//! round  attempt                            gets to
//! 1      insert `,`                         the extra `,`
//! 1      replace `[` with `,`               the `,` after the first `]`, which is as far or nearly
//! 1      remove `a`                         the same stack as the first, at more cost: dropped
//! 2      insert `,`, then remove `,`        the end
//! ```

use alloc::vec::Vec;

use super::candidates::{Candidate, Candidates, Stuck};
use super::close::Closer;
use super::costs::{BIT, Cost, Costs};
use super::edit::{Edit, Fix};
use super::reading::{Ending, Reader};
use super::stacks::{Stack, Stacks};
use crate::tables::Tables;
use crate::token::RawToken;

/// How many attempts go on to the next round, and how many edits a round tries.
const BEAM: usize = 4;
const MAX_CANDIDATES: usize = 64;

/// Attempts that stop within this many tokens of the best have met the same error.
const SAME_ERROR: usize = 10;

/// If no edit of one token gets this far past an error, larger ones are tried too.
const FAR_ENOUGH: usize = 20;

/// If some edit of one token works, a skip of more tokens than this is no rival to it.
const LONGEST_RIVAL: usize = 16;

/// About what the edit for one more error costs.
const ANOTHER_ERROR: Cost = 12 * BIT;

/// The work that any input may take, and that each token adds. After that, the rest is skipped.
const WORK: u64 = 4_000_000;
const WORK_PER_TOKEN: u64 = 16;

/// The work that an input of so many `tokens` may take.
pub(super) fn work_limit(tokens: usize) -> u64 {
    WORK + WORK_PER_TOKEN * tokens as u64
}

/// A place in [`RepairSearch::edits`].
#[derive(Clone, Copy)]
struct EditId(usize);

#[derive(Clone, Copy)]
struct Attempt {
    last: Option<EditId>,
    cost: Cost,
    stuck: Stuck,
}

/// What a search found.
pub(super) struct Found {
    /// The edits in order, which lie apart. If no way was found to close what is open, the last
    /// one only skips the rest.
    pub fixes: Vec<Fix>,
    /// Whether the last edit skips the rest because the work ran out.
    pub is_cut_short: bool,
}

impl Found {
    /// The edits of an attempt that got to the end.
    fn whole(fixes: Vec<Fix>) -> Self {
        Self {
            fixes,
            is_cut_short: false,
        }
    }
}

pub(super) struct RepairSearch<'a, 't> {
    tokens: &'a [RawToken],
    stacks: &'a mut Stacks<'t>,
    costs: Costs<'a>,
    closer: Closer<'a>,
    /// The edits of all attempts, each with the one before it.
    edits: Vec<(Fix, Option<EditId>)>,
    reader: Reader<'a>,
}

impl<'a, 't> RepairSearch<'a, 't> {
    /// `tokens` end with the end of the input.
    pub fn new(tables: &'a Tables, tokens: &'a [RawToken], stacks: &'a mut Stacks<'t>) -> Self {
        Self {
            tokens,
            stacks,
            costs: Costs::new(tables, tokens),
            closer: Closer::new(tables),
            edits: Vec::new(),
            reader: Reader::new(tokens),
        }
    }

    pub fn run(mut self, start: Stack) -> Found {
        let Ending::Stuck(stuck) = self.reader.read(self.stacks, start, 0, 0) else {
            return Found::whole(Vec::new());
        };
        let (last, cost) = (None, 0);
        let mut beam = alloc::vec![Attempt { last, cost, stuck }];
        while self.stacks.work() < self.work_limit() {
            match self.round(&beam) {
                Ok(next) if next.is_empty() => break,
                Ok(next) => beam = next,
                Err(accepted) => return Found::whole(self.edits_up_to(accepted)),
            }
        }
        let (Ok(rest) | Err(rest)) = self.candidates().skip_the_rest(&beam[0].stuck);
        let last = self.add_edit(&beam[0], rest.edit);
        Found {
            fixes: self.edits_up_to(last),
            is_cut_short: self.stacks.work() >= self.work_limit(),
        }
    }

    fn work_limit(&self) -> u64 {
        work_limit(self.tokens.len())
    }

    fn candidates(&mut self) -> Candidates<'_, 'a, 't> {
        Candidates {
            work_limit: self.work_limit(),
            tokens: self.tokens,
            stacks: self.stacks,
            costs: &self.costs,
            closer: &mut self.closer,
        }
    }

    /// The attempts for the next round, or as the `Err` the last edit of one that is accepted.
    fn round(&mut self, beam: &[Attempt]) -> Result<Vec<Attempt>, EditId> {
        self.reader.begin_round();
        let best = &beam[0];
        let of_best = self.candidates().small(&best.stuck);
        let mut candidates = Vec::new();
        for attempt in &beam[1..] {
            // Attempts that stop at one token mostly differ too deep down for another edit to fit.
            let mut small = Vec::new();
            if attempt.stuck.at == best.stuck.at {
                small = self.candidates().those_that_fit(&of_best, &attempt.stuck);
            }
            if small.is_empty() {
                small = self.candidates().small(&attempt.stuck);
            }
            candidates.extend(small.into_iter().map(|it| (attempt, it)));
        }
        candidates.splice(..0, of_best.into_iter().map(|it| (best, it)));
        let mut next = Vec::new();
        self.try_all(candidates, &mut next)?;

        if next
            .iter()
            .all(|it| it.stuck.at < best.stuck.at + FAR_ENOUGH)
        {
            let longest = if next.is_empty() {
                usize::MAX
            } else {
                LONGEST_RIVAL
            };
            let mut large = self.candidates().large(&best.stuck, longest);
            // Two small edits close together are likelier than one long skip over both.
            if let Some(small) = next.iter().map(|it| it.cost).min() {
                large.retain(|it| best.cost + it.cost <= small + ANOTHER_ERROR);
            }
            self.try_all(large.into_iter().map(|it| (best, it)).collect(), &mut next)?;
        }

        let furthest = next.iter().map(|it| it.stuck.at).max().unwrap_or(0);
        next.retain(|it| it.stuck.at + SAME_ERROR >= furthest);
        next.sort_by_key(|it| it.cost);
        next.truncate(BEAM);
        Ok(next)
    }

    /// Runs each candidate to its next error, the cheapest first.
    fn try_all(
        &mut self,
        mut candidates: Vec<(&Attempt, Candidate)>,
        next: &mut Vec<Attempt>,
    ) -> Result<(), EditId> {
        let total = |attempt: &Attempt, it: &Candidate| attempt.cost + it.cost;
        candidates.sort_by_key(|(attempt, it)| total(attempt, it));
        for (attempt, candidate) in candidates.into_iter().take(MAX_CANDIDATES) {
            let cost = total(attempt, &candidate);
            let Candidate { edit, before, .. } = candidate;
            let stack = self.stacks.read_all(before, edit.inserted.iter().copied());
            let stack = stack.expect("a candidate has been read before");
            // The next edit must leave a token between itself and this one.
            let next_token = edit.removed.end;
            match self
                .reader
                .read(self.stacks, stack, next_token, next_token + 1)
            {
                Ending::Accepted => return Err(self.add_edit(attempt, edit)),
                Ending::Merged => {}
                Ending::Stuck(stuck) => {
                    let last = Some(self.add_edit(attempt, edit));
                    next.push(Attempt { last, cost, stuck });
                }
            }
        }
        Ok(())
    }

    fn add_edit(&mut self, attempt: &Attempt, edit: Edit) -> EditId {
        let (error, stack) = (attempt.stuck.at, attempt.stuck.stack);
        self.edits.push((
            Fix {
                edit,
                error,
                stack,
                opener: None,
            },
            attempt.last,
        ));
        EditId(self.edits.len() - 1)
    }

    fn edits_up_to(&self, last: EditId) -> Vec<Fix> {
        let ids = core::iter::successors(Some(last), |id| self.edits[id.0].1);
        let mut edits = Vec::from_iter(ids.map(|id| self.edits[id.0].0.clone()));
        edits.reverse();
        edits
    }
}
