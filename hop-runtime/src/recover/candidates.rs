//! The edits that get the parser past one error.
//!
//! Most slips show a token or two after they were made. So small edits are tried a little before
//! the error too, as Burke and Fisher did (1987). Large ones start at the error.

use alloc::vec::Vec;
use core::ops::Range;

use super::close::Closer;
use super::costs::{Cost, Costs};
use super::edit::Edit;
use super::stacks::{Stack, Stacks};
use crate::driver::exact::END;
use crate::token::RawToken;

/// How many tokens before the error an edit may start.
pub(super) const WINDOW: usize = 16;

/// How many tokens the parser must read after an error or a skip, for the edit to count.
const PROOF: usize = 3;

/// A large edit closes at most this many tokens' worth, unless the input ends.
const MOST_CLOSERS: usize = 12;

/// Any two tokens are tried with a skip of up to this many.
const SHORT_SKIP: usize = 2;

/// Once some skip works, only this many longer ones are tried.
const LONGER_SKIPS: usize = 4;

/// A parser that has found no move.
#[derive(Clone, Copy)]
pub(super) struct Stuck {
    /// The token, and the stack before it.
    pub at: usize,
    pub stack: Stack,
    /// A token that lies a window before it, or as far as there is one, with the stack before that.
    pub earlier: (usize, Stack),
    /// The first token that an edit may touch.
    pub earliest: usize,
}

pub(super) struct Candidate {
    pub edit: Edit,
    /// The stack at the edit's start.
    pub before: Stack,
    pub cost: Cost,
}

/// Some tokens that can be inserted, and the stack after them.
type Insertion = (Vec<u32>, Stack);

pub(super) struct Candidates<'s, 'a, 't> {
    pub tokens: &'a [RawToken],
    pub stacks: &'s mut Stacks<'t>,
    pub costs: &'s Costs<'a>,
    pub closer: &'s mut Closer<'a>,
    /// The work after which no more skips are tried.
    pub work_limit: u64,
}

/// Of the edits that lead to each stack, the cheapest.
#[derive(Default)]
struct Cheapest(Vec<(u64, Candidate)>);

impl Cheapest {
    fn offer(&mut self, fingerprint: u64, cost: Cost, candidate: impl FnOnce() -> Candidate) {
        match self.0.iter_mut().find(|(known, _)| *known == fingerprint) {
            Some((_, known)) if cost < known.cost => *known = candidate(),
            Some(_) => {}
            None => self.0.push((fingerprint, candidate())),
        }
    }

    fn into_vec(self) -> Vec<Candidate> {
        self.0.into_iter().map(|(_, it)| it).collect()
    }
}

impl Candidates<'_, '_, '_> {
    /// The edits that add, drop or replace one token. At the end of the input, also the one that
    /// closes all that is open.
    pub fn small(&mut self, stuck: &Stuck) -> Vec<Candidate> {
        let mut found = Cheapest::default();
        for (at, stack) in self.window(stuck) {
            self.add_small(&mut found, at, stack, stuck.at);
        }
        let mut found = found.into_vec();
        if stuck.at == self.end() {
            found.extend(self.skip_the_rest(stuck).ok());
        }
        found
    }

    /// The edits of another attempt's `candidates` that get this one past the same token.
    pub fn those_that_fit(&mut self, candidates: &[Candidate], stuck: &Stuck) -> Vec<Candidate> {
        let mut found = Vec::new();
        // What is open counts at the end of the input, however deep down it lies.
        if stuck.at == self.end() {
            return found;
        }
        for (at, before) in self.window(stuck) {
            for Candidate { edit, cost, .. } in candidates {
                if edit.removed.start == at
                    && let Some(stack) = self.stacks.read_all(before, edit.inserted.clone())
                    && self
                        .trial(stack, edit.removed.end..stuck.at + PROOF)
                        .is_some()
                {
                    let (edit, cost) = (edit.clone(), *cost);
                    found.push(Candidate { edit, before, cost });
                }
            }
        }
        found
    }

    /// Each token at which a small edit may start, with the stack before it.
    fn window(&mut self, stuck: &Stuck) -> Vec<(usize, Stack)> {
        let first = stuck.earliest.max(stuck.at.saturating_sub(WINDOW));
        let (start, mut stack) = stuck.earlier;
        let mut window = Vec::new();
        for at in start..=stuck.at {
            if at >= first {
                window.push((at, stack));
            }
            // Only the last token fails.
            let after = self.stacks.read(stack, self.tokens[at].label);
            stack = after.unwrap_or(stack);
        }
        window
    }

    /// The place of the end of the input.
    fn end(&self) -> usize {
        self.tokens.len() - 1
    }

    /// Adds those that start at the token `at`, and get past the one at `error`.
    fn add_small(&mut self, found: &mut Cheapest, at: usize, before: Stack, error: usize) {
        let distance = self.costs.of_distance(error - at);
        let age = self.stacks.age();
        // The end of the input cannot be inserted, so its kind stands for inserting nothing.
        for kind in 0..self.stacks.kinds() {
            let inserted = if kind == END { &[][..] } else { &[kind] };
            let Some(stack) = self.stacks.read_all(before, inserted.iter().copied()) else {
                continue;
            };
            let least = usize::from(kind == END);
            for next in at + least..=self.end().min(at + 1) {
                // Such an edit changes nothing, or does the same as one a token later.
                let is_same = match inserted {
                    [] => at < error && self.tokens[at].label == self.tokens[next].label,
                    _ => kind == self.tokens[at].label,
                };
                if !is_same && let Some(fingerprint) = self.trial(stack, next..error + PROOF) {
                    let cost = self.costs.of(at..next, inserted) + distance;
                    found.offer(fingerprint, cost, || Candidate {
                        edit: Edit {
                            removed: at..next,
                            inserted: inserted.to_vec(),
                        },
                        before,
                        cost,
                    });
                }
            }
            self.stacks.forget_since(age);
        }
    }

    /// The fingerprint of the stack after the tokens in `range`, if it can read them.
    fn trial(&mut self, stack: Stack, range: Range<usize>) -> Option<u64> {
        let age = self.stacks.age();
        let tokens = &self.tokens[range.start..range.end.min(self.tokens.len())];
        let after = self
            .stacks
            .read_all(stack, tokens.iter().map(|it| it.label));
        let fingerprint = after.map(|after| self.stacks.fingerprint(after));
        self.stacks.forget_since(age);
        fingerprint
    }

    /// The shortest skips after which the parser can go on, with any two tokens inserted or with
    /// some of what is open closed. They skip at most `longest` tokens.
    pub fn large(&mut self, stuck: &Stuck, longest: usize) -> Vec<Candidate> {
        let age = self.stacks.age();
        let (closings, pairs) = (self.closings(stuck.stack), self.pairs(stuck.stack));
        let mut found = Vec::new();
        let mut last = self.end().min(stuck.at.saturating_add(longest));
        let mut next = stuck.at;
        // One trial can look at the whole stack, so their number is no bound on the work.
        while next <= last && self.stacks.work() < self.work_limit {
            let skip = next - stuck.at;
            let pairs = if skip <= SHORT_SKIP { &pairs[..] } else { &[] };
            // The more is skipped, the likelier it is that a few tokens fit by chance.
            let proof = PROOF + usize::from(skip > SHORT_SKIP);
            let mut cheapest = Cheapest::default();
            for (inserted, stack) in closings.iter().chain(pairs) {
                if let Some(fingerprint) = self.trial(*stack, next..next + proof) {
                    let candidate = self.candidate(stuck, next, inserted.clone());
                    cheapest.offer(fingerprint, candidate.cost, || candidate);
                    last = last.min(next + LONGER_SKIPS);
                }
            }
            found.append(&mut cheapest.into_vec());
            next += 1;
        }
        self.stacks.forget_since(age);
        if found.is_empty() && next > self.end() {
            found.extend(self.skip_the_rest(stuck).ok());
        }
        found
    }

    /// Each start of the way to close all that is open, the empty one first.
    fn closings(&mut self, mut stack: Stack) -> Vec<Insertion> {
        let kinds = self.closer.close(self.stacks, stack, MOST_CLOSERS);
        let kinds = kinds.unwrap_or_default();
        let mut closings = alloc::vec![(Vec::new(), stack)];
        for (place, &kind) in kinds.iter().enumerate().take(MOST_CLOSERS) {
            stack = self.stacks.read(stack, kind).expect("the closer read it");
            closings.push((kinds[..=place].to_vec(), stack));
        }
        closings
    }

    /// Every insertion of one or two tokens, but only one first token for each stack.
    fn pairs(&mut self, stack: Stack) -> Vec<Insertion> {
        let mut found = Vec::<Insertion>::new();
        let mut seen = alloc::collections::BTreeSet::new();
        for first in END + 1..self.stacks.kinds() {
            let Some(middle) = self.stacks.read(stack, first) else {
                continue;
            };
            found.push((alloc::vec![first], middle));
            for second in END + 1..self.stacks.kinds() {
                if let Some(after) = self.stacks.read(middle, second)
                    && seen.insert(self.stacks.fingerprint(after))
                {
                    found.push((alloc::vec![first, second], after));
                }
            }
        }
        found
    }

    /// The edit that skips all that is left, and closes all that is open. As the `Err`, one that
    /// only skips, if no way was found to do that.
    pub fn skip_the_rest(&mut self, stuck: &Stuck) -> Result<Candidate, Candidate> {
        match self.closer.close(self.stacks, stuck.stack, usize::MAX) {
            Some(closers) => Ok(self.candidate(stuck, self.end(), closers)),
            None => Err(self.candidate(stuck, self.end(), Vec::new())),
        }
    }

    fn candidate(&self, stuck: &Stuck, next: usize, inserted: Vec<u32>) -> Candidate {
        let removed = stuck.at..next;
        Candidate {
            cost: self.costs.of(removed.clone(), &inserted),
            edit: Edit { removed, inserted },
            before: stuck.stack,
        }
    }
}
