//! Modules of each released format, exactly as that release's `hop generate` wrote them. None is
//! ever generated again.
//!
//! The modules of a format together use each of its tables, each operation, and each item of the
//! runtime that its generator could name. The comment above each grammar says what it adds.
#![cfg(test)]

mod format_1_tests;

fn rest_of_line(rest: &str) -> usize {
    rest.find('\n').unwrap_or(rest.len())
}

/// A byte 0xff, a count, and that many bytes.
fn counted_blob(rest: &[u8]) -> Option<usize> {
    let length = 2 + usize::from(*rest.get(1)?);
    (length <= rest.len()).then_some(length)
}
