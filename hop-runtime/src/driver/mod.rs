//! Tokens to steps: the one precedence driver, for every form and order.
//!
//! The forward pass finds handles and reduces each to the set of rules that fit, leaving a record of every move.
//! Where that does not settle the user's rules, the backward pass follows the one path that ends in acceptance.

pub(crate) mod backward;
pub(crate) mod diagnose;
pub(crate) mod forward;

use alloc::vec::Vec;

use crate::pieces::Pieces;
use crate::token::RawToken;
use backward::Backward;
use forward::Forward;

/// A sentence with the steps that build its tree and its value.
pub struct Derivation {
    /// The last one is the end of the input.
    pub(crate) tokens: Pieces<RawToken>,
    pub(crate) steps: Vec<u16>,
}

/// The steps for `tokens`, if they are a sentence of the start rule followed by the end of the input.
pub(crate) fn derive(mut forward: Forward, tokens: &[RawToken]) -> Option<Vec<u16>> {
    let mut records = Vec::with_capacity(tokens.len() * 2);
    forward.run(tokens, &mut records).ok()?;
    if !forward.tables.choices.is_empty() {
        let mut backward = Backward::new(forward.tables);
        records.iter_mut().rev().for_each(|record| backward.resolve(record));
    }
    Some(records)
}
