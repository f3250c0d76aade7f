//! Finds tokens that close what is open, until the input can end.
//!
//! The tables do not say which, so this searches, best first. A token costs a little, and a level
//! on the stack costs more. After `f ( [ a +` in a language of calls and lists:
//!
//! ```text
//! tried                    levels   cost
//! NAME, "(", "[", ...      more     each opens a handle for an operand; NAME is tried first
//! NAME "]"                 fewer    the cheapest so far, so the search goes on from here
//! NAME "]" ")" #           none
//! ```
//!
//! Each search only has to lower the stack, and its result is kept for the levels that were on
//! top. So a million open brackets take a million look-ups.

use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap};
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::stacks::{LinkId, Stack, Stacks};
use crate::driver::diagnose::bracket;
use crate::driver::exact::END;
use crate::tables::Tables;
use crate::tables::layout::Bracket;

/// A search ends once it has popped this many levels. One would not tell `]` from `,`, as both end
/// an item.
const LOOKAHEAD: u32 = 3;

/// What a token costs, beside its place in [`preference`]; and what a level does.
const TOKEN_COST: u64 = 4;
const LEVEL_COST: u64 = 8;

/// What is added inside a handle once some way out of it is known. Other ways are rarely needed.
const DETOUR_COST: u64 = 32;

/// The most stacks that one search makes. Only rules that double one another need more.
const MAX_TRIALS: usize = 1_000_000;

/// Closes stacks of one parser.
pub(super) struct Closer<'t> {
    tables: &'t Tables,
    /// Earlier results of [`Self::lower`], by the top levels.
    known: BTreeMap<u64, Vec<u32>>,
    /// Set once a search has passed its limit, so that no other takes as long.
    has_failed: bool,
}

/// A stack that some tokens lead to.
struct Trial {
    stack: Stack,
    /// The last of them, and the trial before it. The first trial has none.
    step: Option<(u32, usize)>,
    cost_of_tokens: u64,
}

impl<'t> Closer<'t> {
    pub fn new(tables: &'t Tables) -> Self {
        Self {
            tables,
            known: BTreeMap::new(),
            has_failed: false,
        }
    }

    /// Tokens after which the input can end, or at least the first `most` of them.
    pub fn close(
        &mut self,
        stacks: &mut Stacks,
        mut stack: Stack,
        most: usize,
    ) -> Option<Vec<u32>> {
        let mut kinds = Vec::new();
        let first_age = stacks.age();
        while kinds.len() < most && kinds.last() != Some(&END) {
            let lowering = self.lower(stacks, stack)?;
            for &kind in lowering {
                stack = stacks.read_in_place(stack, kind, first_age)?;
            }
            kinds.extend_from_slice(lowering);
        }
        stacks.forget_since(first_age);
        kinds.pop_if(|kind| *kind == END);
        kinds.shrink_to_fit();
        Some(kinds)
    }

    /// Tokens that leave `stack` lower, or that end with the end of the input.
    fn lower(&mut self, stacks: &mut Stacks, stack: Stack) -> Option<&[u32]> {
        let key = stacks.fingerprint_of_top(stack, LOOKAHEAD as usize + 1);
        let age = stacks.age();
        // One token can pop more levels than the key knows of.
        let still_holds = self.known.get(&key).is_some_and(|kinds| {
            stacks
                .read_all(stack, kinds.iter().copied())
                .is_some_and(|after| {
                    kinds.last() == Some(&END)
                        || stacks.height(after.top) < stacks.height(stack.top)
                })
        });
        if !still_holds {
            let found = if self.has_failed {
                None
            } else {
                self.search(stacks, stack)
            };
            self.has_failed = found.is_none();
            self.known.insert(key, found?);
        }
        stacks.forget_since(age);
        Some(&self.known[&key])
    }

    fn search(&self, stacks: &mut Stacks, stack: Stack) -> Option<Vec<u32>> {
        let height = stacks.height(stack.top);
        let mut trials = alloc::vec![Trial {
            stack,
            step: None,
            cost_of_tokens: 0,
        }];
        // Each trial with its cost, and whether that includes a detour.
        let mut pending = BinaryHeap::from([Reverse((0, 0, true))]);
        let mut seen = BTreeSet::new();
        // The callers that some trial has returned to.
        let mut left = BTreeSet::new();
        while trials.len() < MAX_TRIALS {
            let Reverse((cost, place, has_detour)) = pending.pop()?;
            let (from, cost_so_far) = (trials[place].stack, trials[place].cost_of_tokens);
            if stacks.height(from.top) + LOOKAHEAD <= height {
                return Some(first_lowering(stacks, &trials, place));
            }
            if !has_detour && lies_on_any(stacks, from, &left, height) {
                pending.push(Reverse((cost + DETOUR_COST, place, true)));
                continue;
            }
            for kind in 0..stacks.kinds() {
                let age = stacks.age();
                let Some(stack) = stacks.read(from, kind) else {
                    continue;
                };
                if kind != END && !seen.insert(stacks.fingerprint(stack)) {
                    stacks.forget_since(age);
                    continue;
                }
                let caller = stacks.below(from.top);
                if !lies_on(stacks, stack, caller) {
                    left.insert(caller);
                }
                let cost_of_tokens = cost_so_far + TOKEN_COST + preference(self.tables, kind);
                let cost = cost_of_tokens + LEVEL_COST * u64::from(stacks.height(stack.top));
                pending.push(Reverse((cost, trials.len(), false)));
                trials.push(Trial {
                    stack,
                    step: Some((kind, place)),
                    cost_of_tokens,
                });
                if kind == END {
                    return Some(first_lowering(stacks, &trials, trials.len() - 1));
                }
            }
        }
        None
    }
}

/// Of tokens that do equally well, a closing bracket is the likeliest. A named token comes before
/// a literal such as `nil`, which would pass for a value that the user wrote.
fn preference(tables: &Tables, kind: u32) -> u64 {
    if bracket(tables, kind) == Bracket::Closer {
        0
    } else if tables.token_names.get(kind as usize).starts_with('"') {
        2
    } else {
        1
    }
}

fn lies_on(stacks: &Stacks, stack: Stack, link: LinkId) -> bool {
    let mut id = stack.top;
    while id > link {
        id = stacks.below(id);
    }
    id == link
}

/// Whether one of `links` is under the top of `stack`, and not far under `height`.
fn lies_on_any(stacks: &Stacks, stack: Stack, links: &BTreeSet<LinkId>, height: u32) -> bool {
    let mut id = stacks.below(stack.top);
    while stacks.height(id) > height.saturating_sub(LOOKAHEAD) {
        if links.contains(&id) {
            return true;
        }
        id = stacks.below(id);
    }
    false
}

/// The tokens that lead to the trial `last`, up to the first that lowers the first trial's stack.
fn first_lowering(stacks: &Stacks, trials: &[Trial], last: usize) -> Vec<u32> {
    let height = stacks.height(trials[0].stack.top);
    let (mut kinds, mut trial) = (Vec::new(), &trials[last]);
    while let Some((kind, before)) = trial.step {
        if stacks.height(trial.stack.top) < height {
            kinds.clear();
        }
        kinds.push(kind);
        trial = &trials[before];
    }
    kinds.reverse();
    kinds
}
