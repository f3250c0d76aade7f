//! Finds the closer of a lexeme that nests, or whose closer repeats part of its opener.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Closer, Lexer, Piece};
use crate::token::Input;

impl Closer {
    /// What closes this `opener`, which has matched.
    pub fn text(self, lexer: &Lexer, input: Input, opener: Range<usize>) -> Vec<u8> {
        let (bytes, lists) = (input.bytes(), &lexer.extras.lists);
        let bounds = bounds_of_parts(lexer, lists.get(self.parts), input, opener);
        let mut text = Vec::new();
        for &piece in lists.get(self.pieces) {
            match Piece::decode(piece) {
                Piece::Byte(byte) => text.push(byte),
                Piece::Group { first, end } => {
                    text.extend(&bytes[bounds[usize::from(first)]..bounds[usize::from(end)]]);
                }
            }
        }
        text
    }

    /// Where the lexeme with this `opener` ends, if that is not past `limit`.
    pub fn end(
        self,
        lexer: &Lexer,
        input: Input,
        opener: Range<usize>,
        limit: usize,
    ) -> Option<usize> {
        let (bytes, text) = (input.bytes(), self.text(lexer, input, opener.clone()));
        let body = &bytes[opener.end..limit];
        let length = match self.is_nested {
            true => self.through_balancing(&bytes[opener.clone()], &text, body),
            false => self.through_nearest(&text, body),
        };
        Some(opener.end + length?)
    }

    fn are_same(self, first: u8, second: u8) -> bool {
        first == second || self.ignores_case && first.eq_ignore_ascii_case(&second)
    }

    /// The length of `body` through the closer that balances one opener before it.
    fn through_balancing(self, opener: &[u8], closer: &[u8], body: &[u8]) -> Option<usize> {
        let stands_at = |at: usize, text: &[u8]| {
            let here = body.get(at..at + text.len());
            here.is_some_and(|here| here.iter().zip(text).all(|(a, b)| self.are_same(*a, *b)))
        };
        let (mut at, mut depth) = (0, 1);
        while depth > 0 {
            if stands_at(at, closer) {
                (at, depth) = (at + closer.len(), depth - 1);
            } else if stands_at(at, opener) {
                (at, depth) = (at + opener.len(), depth + 1);
            } else if at < body.len() {
                at += 1;
            } else {
                return None;
            }
        }
        Some(at)
    }

    /// The length of `body` through its first `closer`. The input decides how long that is, so only
    /// the search of Knuth, Morris and Pratt keeps the time linear.
    fn through_nearest(self, closer: &[u8], body: &[u8]) -> Option<usize> {
        // For each prefix of the closer, the longest shorter one that it ends with.
        let mut borders = alloc::vec![0; closer.len() + 1];
        let extend = |borders: &[usize], mut matched: usize, byte: u8| {
            while matched > 0 && !self.are_same(closer[matched], byte) {
                matched = borders[matched];
            }
            matched + usize::from(self.are_same(closer[matched], byte))
        };
        for length in 2..=closer.len() {
            borders[length] = extend(&borders, borders[length - 1], closer[length - 1]);
        }

        let (mut at, mut matched) = (0, 0);
        while matched < closer.len() {
            if matched == 0 {
                let begins = |byte: &u8| self.are_same(closer[0], *byte);
                at += body[at..].iter().position(begins)?;
            }
            matched = extend(&borders, matched, *body.get(at)?);
            at += 1;
        }
        Some(at)
    }
}

/// One way to cut the opener's text so far into parts.
struct Cut {
    /// Where each part began. The last is still being read.
    starts: Vec<usize>,
    /// The state of that part's automaton.
    state: u16,
}

/// Where each part of an `opener` starts, and where the last ends. `parts` are their automata.
///
/// All ways to cut the text are followed side by side, the best first: an earlier part takes as
/// much as it can. For the parts `<<-?` and `[A-Z-]+`:
///
/// ```text
/// read     cuts
/// <<       <<      <<|
/// <<-      <<-     <<-|     <<|-
/// <<-A     <<-|A                    `<<|-A` is in the same state, and goes
/// ```
fn bounds_of_parts(lexer: &Lexer, parts: &[u16], input: Input, opener: Range<usize>) -> Vec<usize> {
    let Some(&first) = parts.first() else {
        return Vec::new();
    };
    let state_of = |cut: &Cut| &lexer.tables.states[usize::from(cut.state)];
    let mut cuts = alloc::vec![Cut {
        starts: alloc::vec![opener.start],
        state: first,
    }];
    for at in opener.start..=opener.end {
        let mut place = 0;
        while let Some(cut) = cuts.get(place) {
            place += 1;
            let can_end = state_of(cut).accept != 0 && input.is_boundary(at);
            if can_end && let Some(&state) = parts.get(cut.starts.len()) {
                let starts = [&cut.starts[..], &[at]].concat();
                cuts.insert(place, Cut { starts, state });
            }
        }
        if at == opener.end {
            break;
        }
        for mut cut in core::mem::take(&mut cuts) {
            cut.state = lexer.tables.next(state_of(&cut), input.bytes()[at]);
            let is_alike = |it: &Cut| it.state == cut.state && it.starts.len() == cut.starts.len();
            if cut.state != 0 && !cuts.iter().any(is_alike) {
                cuts.push(cut);
            }
        }
    }
    let is_whole = |cut: &Cut| cut.starts.len() == parts.len() && state_of(cut).accept != 0;
    let best = cuts.into_iter().find(is_whole);
    let mut bounds = best.expect("the opener has matched").starts;
    bounds.push(opener.end);
    bounds
}
