//! How the numbers of each table are laid out.
//!
//! Each layout has one type here, with its encoder beside its decoder. The generator calls the one
//! and the runtime the other, and no other code shifts or masks a table's numbers.
//!
//! | table | holds | read by |
//! | --- | --- | --- |
//! | `precedence` | [`Relation`]s | the forward pass |
//! | `cells` | [`Cell`]s, or in the contextual form [`Row`]s | the forward pass |
//! | [`Shortcuts`] | [`Shortcut`]s, [`Situation`]s | the forward pass of a small grammar |
//! | `choices` | rows of [`Choice`]s | the backward pass |
//! | `lists`, `brackets` | [`Member`]s and rules, [`Bracket`]s | the error pass |
//! | `tree_ops`, `value_ops` | [`Op`]s | the walk |
//! | `variants` | [`Variants`] | the walk |
//! | `effects` | [`Effect`]s | the evaluator that recovers |
//! | `labels`, `leaves` | [`Label`]s, [`Leaf`]s | the tree |
//!
//! Users commit modules that hold these numbers, so a layout never changes within a format.
//! Format 1 has the HOP forms, and format 2 adds the contextual one, recovery and shortcuts.
//! Format 3 adds views to its rows.

mod actions;
mod cells;
mod choices;
mod effects;
mod errors;
mod labels;
mod ops;
mod precedence;
mod shortcuts;
#[cfg(test)]
mod tests;
mod variants;

pub use actions::{Action, Actions, Row};
pub use cells::{Cell, Cells, Header, Move};
pub use choices::{Choice, Choices, Link};
pub use effects::{Effect, Purpose};
pub use errors::{Bracket, Member};
pub use labels::{Label, Leaf, NodeBits, Stamp, TokenBits};
pub use ops::{GUARD_KEY, Op, Operation, Output};
pub use precedence::{Relation, Tag};
pub use shortcuts::{Ending, Shortcut, Shortcuts, Situation};
pub use variants::{Resumption, Variants};

/// Stands where there is no number.
pub const NONE: u16 = u16::MAX;

fn encode_optional(number: Option<u16>) -> u16 {
    debug_assert_ne!(number, Some(NONE));
    number.unwrap_or(NONE)
}

#[inline(always)]
fn decode_optional(number: u16) -> Option<u16> {
    if number == NONE { None } else { Some(number) }
}
