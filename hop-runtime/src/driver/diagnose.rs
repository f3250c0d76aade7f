//! Finds the first token that no sentence allows, and those that some sentence does.
//!
//! The forward pass finds an error late, as it knows no context. This one makes the same moves, but
//! also keeps for each handle the rules that its callers can use. A handle with none of them left
//! is the error.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use super::forward::{Handle, Moves};
use crate::error::{Cause, Error};
use crate::tables::{NONE, Tables, tag};
use crate::token::{Input, RawToken};

/// The error in `tokens`. They stop at text that is no token, `invalid`, or else end with the end
/// of the input.
#[cold]
pub(crate) fn error(
    tables: &Tables,
    start: usize,
    input: Input,
    tokens: &mut dyn Iterator<Item = &RawToken>,
    invalid: Option<Range<usize>>,
) -> Error {
    let mut exact = Exact::new(tables, start);
    let mut open = Vec::new();
    for token in tokens {
        let span = token.start as usize..token.end as usize;
        let Some((kept, top)) = exact.after(token.label) else {
            let expected = exact.expected();
            // A bracket is to blame only if the input ends, or closes another, where it could be
            // closed.
            let is_closer = |kind: u32| tables.brackets[kind as usize] == NONE;
            let unclosed = open.pop().filter(|_| {
                token.label == 0
                    || is_closer(token.label) && expected.iter().any(|kind| is_closer(*kind))
            });
            let found = (token.label != 0)
                .then(|| tables.token_names.get(token.label as usize).to_string());
            return Error::new(
                input,
                span,
                Cause::Syntax {
                    found,
                    expected: names(tables, &expected),
                    unclosed,
                },
            );
        };
        exact.stack.truncate(kept);
        exact.stack.push(top);
        exact.previous = token.label;
        match tables.brackets[token.label as usize] {
            0 => {}
            NONE => drop(open.pop()),
            _ => open.push(span),
        }
    }
    let span = invalid.expect("the forward pass accepts every sentence");
    Error::new(
        input,
        span,
        Cause::InvalidText {
            expected: names(tables, &exact.expected()),
        },
    )
}

fn names(tables: &Tables, kinds: &[u32]) -> Vec<String> {
    // Here and below, a library sort or map would be a fifth of all that Hop adds to a program.
    let mut names = Vec::<String>::new();
    for name in kinds
        .iter()
        .map(|kind| tables.token_names.get(*kind as usize))
    {
        names.insert(
            names.partition_point(|other| **other < *name),
            name.to_string(),
        );
    }
    names
}

#[inline(never)]
fn allow(set: &mut Vec<bool>, rules: &[u16]) {
    for rule in rules.iter().map(|rule| usize::from(*rule)) {
        set.resize(set.len().max(rule + 1), false);
        set[rule] = true;
    }
}

/// A handle, with the place in [`Exact::allowed`] of the rules that it may turn out to be.
type Known = (Handle, usize);

struct Exact<'t> {
    tables: &'t Tables,
    moves: Moves<'t>,
    stack: Vec<Known>,
    previous: u32,
    /// Sets of rules, each as a flag for every rule up to its last.
    allowed: Vec<Vec<bool>>,
    /// For each list of members, pairs of their allowed rules and those allowed in a handle that
    /// begins there.
    predictions: Vec<Vec<(usize, usize)>>,
}

impl<'t> Exact<'t> {
    fn new(tables: &'t Tables, start: usize) -> Self {
        let root = Handle {
            state: tables.roots[start],
            context: tables.initial,
        };
        let (moves, mut rules) = (Moves::new(tables), Vec::new());
        allow(
            &mut rules,
            &tables.lists.get(moves.members(root.state))[..1],
        );
        let predictions = tables.lists.ends.iter().map(|_| Vec::new()).collect();
        Self {
            tables,
            moves,
            stack: alloc::vec![(root, 0)],
            previous: 0,
            allowed: alloc::vec![rules],
            predictions,
        }
    }

    /// The allowed members of a handle, each as its rule and the list of rules that it predicts.
    fn members(&self, (handle, allowed): Known) -> impl Iterator<Item = &[u16; 2]> {
        let members = self
            .tables
            .lists
            .get(self.moves.members(handle.state))
            .as_chunks()
            .0;
        members
            .iter()
            .filter(move |[rule, _]| self.allowed[allowed].get(usize::from(*rule)) == Some(&true))
    }

    fn predict(&mut self, caller: Known) -> usize {
        let members = usize::from(self.moves.members(caller.0.state));
        if let Some((_, known)) = self.predictions[members]
            .iter()
            .find(|pair| pair.0 == caller.1)
        {
            return *known;
        }
        let mut rules = Vec::new();
        self.members(caller)
            .for_each(|[_, list]| allow(&mut rules, self.tables.lists.get(*list)));
        let place = self
            .allowed
            .iter()
            .position(|known| *known == rules)
            .unwrap_or_else(|| {
                self.allowed.push(rules);
                self.allowed.len() - 1
            });
        self.predictions[members].push((caller.1, place));
        place
    }

    /// If some sentence goes on with `kind`: how much of the stack stays, and what goes on top of
    /// that.
    fn after(&mut self, kind: u32) -> Option<(usize, Known)> {
        let column = self.moves.column(self.previous, kind);
        let (mut kept, mut reduced) = (self.stack.len(), NONE);
        loop {
            let caller = self.stack[kept.checked_sub(1)?];
            let (Handle { mut state, context }, mut allowed) = caller;
            let (tag, next_context) = self.moves.relation(context, column);
            match tag {
                tag::NONE => return None,
                tag::OPEN => (state, allowed) = (self.moves.start(context), self.predict(caller)),
                _ => kept -= 1,
            }
            if reduced != NONE {
                state = self.moves.next(state, reduced)?.0;
            }
            if tag != tag::CLOSE {
                let top = (
                    Handle {
                        state: self.moves.next(state, column)?.0,
                        context: next_context,
                    },
                    allowed,
                );
                return self.members(top).next().map(|_| (kept, top));
            }
            reduced = self.moves.exit(state)?.0;
        }
    }

    fn expected(&mut self) -> Vec<u32> {
        (0..self.tables.roles.len() as u32)
            .filter(|kind| self.after(*kind).is_some())
            .collect()
    }
}
