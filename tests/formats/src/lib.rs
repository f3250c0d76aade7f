//! Modules of each released format, exactly as that release's `hop generate` wrote them. None is
//! ever generated again.
//!
//! The modules of a format together use each of its tables, each operation, and each item of the
//! runtime that its generator could name. The comment above each grammar says what it adds.
#![cfg(test)]

mod format_1_tests;
mod format_2_tests;

use hop_runtime::Threads;

/// The caller's token, for the grammars that take one.
enum Token {
    Number(u8),
    Name(String),
    OpenParen,
    CloseParen,
    Comma,
}

/// Two threads, with the input cut in each number of slices up to `most`.
fn slicings(most: usize) -> impl Iterator<Item = Threads> {
    (1..=most).map(|slices| Threads::new(2, Some(slices)))
}

fn rest_of_line(rest: &str) -> usize {
    rest.find('\n').unwrap_or(rest.len())
}

/// A byte 0xff, a count, and that many bytes.
fn counted_blob(rest: &[u8]) -> Option<usize> {
    let length = 2 + usize::from(*rest.get(1)?);
    (length <= rest.len()).then_some(length)
}
