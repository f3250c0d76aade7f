//! Tokens to steps: the one driver, for every form and order.
//!
//! The [`forward`] pass finds handles and reduces each to the class of rules that fit, leaving a
//! record of every move. Where that does not settle the user's rules, the [`backward`] pass follows
//! the one path that ends in acceptance. If the input is no sentence, [`diagnose`] finds the error.
//!
//! Only the forward pass and the error pass know how handles are found: by the precedence table,
//! in [`moves`], or by the state, in [`contextual`]. All that follows them needs just the records:
//! one for each token, in order, with a handle's exit after its last, and then the call that reads
//! it.
//!
//! With a contextual lexer, [`text`] takes turns between that and the forward pass.

pub(crate) mod asked;
pub(crate) mod backward;
pub(crate) mod contextual;
pub(crate) mod diagnose;
pub(crate) mod exact;
pub(crate) mod forward;
pub(crate) mod moves;
mod shortcuts;
pub(crate) mod text;

use crate::buffer::Buffer;
use crate::token::RawToken;
use forward::Forward;

/// Writes the steps for `tokens`, and tells whether they are a sentence followed by the end of the
/// input.
#[inline]
pub(crate) fn derive(forward: &mut Forward, tokens: &[RawToken], steps: &mut Buffer<u16>) -> bool {
    steps.reserve(tokens.len() * 2);
    let is_sentence = forward.run(tokens, steps).is_ok();
    if is_sentence && !forward.tables.choices.is_empty() {
        backward::run(forward.tables, steps);
    }
    is_sentence
}
