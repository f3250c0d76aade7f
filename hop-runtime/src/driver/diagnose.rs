//! Finds the first token that no sentence allows, and those that some sentence does.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use super::exact::{END, Pass};
use crate::error::{Cause, Error, Expected};
use crate::tables::Tables;
use crate::tables::layout::Bracket;
use crate::token::{Input, RawToken};

/// The error in `tokens`. They stop at text that is no token, `invalid`, or else end with the end
/// of the input.
#[cold]
pub(crate) fn error(
    tables: &Tables,
    start: usize,
    input: Input,
    tokens: &mut dyn Iterator<Item = RawToken>,
    invalid: Option<Range<usize>>,
) -> Error {
    let mut pass = Pass::new(tables, start);
    let (mut open_brackets, mut read) = (Vec::new(), 0);
    for token in tokens {
        let (kind, span) = (token.label, token.span());
        if !pass.read(kind) {
            let cause = unexpected(tables, kind, &pass.expected(), open_brackets.pop());
            return Error::new(input, span, cause).at_token(read);
        }
        read += 1;
        match bracket(tables, kind) {
            Bracket::Neither => {}
            Bracket::Opener => open_brackets.push(span),
            Bracket::Closer => _ = open_brackets.pop(),
        }
    }
    let span = invalid.expect("the forward pass accepts every sentence");
    let expected = named(tables, &pass.expected());
    Error::new(input, span, Cause::InvalidText { expected }).at_token(read)
}

/// How many tokens the longest sentence has that `tokens` begin with, if there is one.
#[cold]
pub(crate) fn longest_sentence(
    tables: &Tables,
    start: usize,
    tokens: &[RawToken],
) -> Option<usize> {
    let mut pass = Pass::new(tables, start);
    let mut longest = pass.can_read(END).then_some(0);
    for (place, token) in tokens.iter().enumerate() {
        if !pass.read(token.label) {
            break;
        }
        if pass.can_read(END) {
            longest = Some(place + 1);
        }
    }
    longest
}

/// The cause of an error at a token of `kind`, inside the bracket at `innermost`.
pub(crate) fn unexpected(
    tables: &Tables,
    kind: u32,
    expected: &[u32],
    innermost: Option<Range<usize>>,
) -> Cause<Infallible> {
    // A bracket is to blame only if the input ends, or closes another, where it could be closed.
    let is_closer = |kind: &u32| bracket(tables, *kind) == Bracket::Closer;
    let is_to_blame = kind == END || is_closer(&kind) && expected.iter().any(is_closer);
    Cause::Syntax {
        found: (kind != END).then(|| tables.token_names.get(kind as usize).to_string()),
        expected: named(tables, expected),
        unclosed: if is_to_blame { innermost } else { None },
    }
}

pub(crate) fn bracket(tables: &Tables, kind: u32) -> Bracket {
    Bracket::decode(tables.brackets[kind as usize])
}

/// `kinds` by name.
pub(crate) fn named(tables: &Tables, kinds: &[u32]) -> Expected {
    // Here a library sort would be a fifth of all that Hop adds to a program.
    let mut names = Vec::<String>::new();
    let mut likely = None;
    for &kind in kinds {
        let name = tables.token_names.get(kind as usize);
        let place = names.partition_point(|other| **other < *name);
        // A glued kind has the name of its token.
        if names.get(place).is_none_or(|other| other != name) {
            names.insert(place, name.to_string());
        }
        if likely.is_none() && bracket(tables, kind) == Bracket::Closer {
            likely = Some(name.to_string());
        }
    }
    Expected { names, likely }
}
