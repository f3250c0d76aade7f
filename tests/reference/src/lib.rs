//! What the property tests hold Hop against: random grammars, and a slow, plain reading of
//! `docs/language.md`.
//!
//! A [`Grammar`] becomes plain productions (`plain`), Earley's algorithm finds a sentence's
//! derivations (`earley`), and the one derivation is replayed on the grammar to give the tree and
//! the values (`replay`). [`lr`] tells which grammars an LR(1) parser generator takes, and [`lexing`]
//! finds the tokens of a grammar whose patterns overlap.

mod earley;
pub mod grammar;
mod inputs;
pub mod lexing;
pub mod lr;
pub mod observe;
mod plain;
mod print;
pub mod random;
mod replay;
pub mod words;

pub use earley::Verdict;
pub use fastrand::Rng;
pub use grammar::Grammar;
pub use inputs::Text;
pub use plain::Parser;
pub use replay::{Call, Meaning};

/// The seeds of a test's cases. `HOP_SEED` sets the first, and `HOP_CASES` how many.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let setting = |name| {
        std::env::var(name)
            .ok()
            .map(|text| text.parse::<u64>().expect("the setting is a number"))
    };
    let first = setting("HOP_SEED").unwrap_or(0);
    first..first + setting("HOP_CASES").unwrap_or(count)
}
