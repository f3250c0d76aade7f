//! Hop against the general parser of `tests/reference`, with no Rust compile.
//!
//! `HOP_SEED=1000 HOP_CASES=5000 cargo test -p hop-property-tests` runs other and more cases.

mod agreement;
mod cases;
mod contextual;
mod grammars;
mod hard_input;
mod invariants;
mod lexing;
mod orders;
mod prefix;
mod recovery;
mod shortcuts;
mod threads;
