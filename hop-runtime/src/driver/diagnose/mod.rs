//! Finds the first token that no sentence allows, and those that some sentence does.

mod contextual;
mod precedence;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use crate::error::{Cause, Error};
use crate::tables::Tables;
use crate::tables::layout::Bracket;
use crate::token::{Input, RawToken};

/// The kind of the end of the input.
const END: u32 = 0;

/// A pass that reads only what some sentence begins with.
trait Exact {
    /// Whether some sentence goes on with a token of `kind`.
    fn allows(&mut self, kind: u32) -> bool;

    /// Reads a token, unless no sentence goes on with it.
    fn read(&mut self, kind: u32) -> bool;
}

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
    let exact: &mut dyn Exact = if tables.is_contextual() {
        &mut contextual::Pass::new(tables, start)
    } else {
        &mut precedence::Pass::new(tables, start)
    };
    let mut open_brackets = Vec::new();
    for token in tokens {
        let (kind, span) = (token.label, token.start as usize..token.end as usize);
        if !exact.read(kind) {
            let cause = unexpected(tables, kind, &expected(tables, exact), open_brackets.pop());
            return Error::new(input, span, cause);
        }
        match bracket(tables, kind) {
            Bracket::Neither => {}
            Bracket::Opener => open_brackets.push(span),
            Bracket::Closer => _ = open_brackets.pop(),
        }
    }
    let span = invalid.expect("the forward pass accepts every sentence");
    let expected = names(tables, &expected(tables, exact));
    Error::new(input, span, Cause::InvalidText { expected })
}

/// The kinds that some sentence goes on with.
fn expected(tables: &Tables, exact: &mut dyn Exact) -> Vec<u32> {
    let kinds = 0..tables.brackets.len() as u32;
    kinds.filter(|kind| exact.allows(*kind)).collect()
}

/// The cause of an error at a token of `kind`, inside the bracket at `innermost`.
fn unexpected(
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
        expected: names(tables, expected),
        unclosed: if is_to_blame { innermost } else { None },
    }
}

fn bracket(tables: &Tables, kind: u32) -> Bracket {
    Bracket::decode(tables.brackets[kind as usize])
}

/// The names of `kinds`, sorted.
fn names(tables: &Tables, kinds: &[u32]) -> Vec<String> {
    // Here and below, a library sort or map would be a fifth of all that Hop adds to a program.
    let mut names = Vec::<String>::new();
    for &kind in kinds {
        let name = tables.token_names.get(kind as usize);
        let place = names.partition_point(|other| **other < *name);
        names.insert(place, name.to_string());
    }
    names
}
