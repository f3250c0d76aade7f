//! The tokens that syntax errors treat as brackets, to point at one that was left open.

use crate::collections::index::IdVec;
use crate::forms::Rewriter;
use crate::forms::brackets::{Balance, infer};
use crate::grammar::TokenId;
use crate::lower::Levels;

/// Inference needs only the brackets around a recursion, but people see all of these as brackets.
const USUAL_PAIRS: [[u8; 2]; 4] = [*b"()", *b"[]", *b"{}", *b"<>"];

/// 1 for each token that opens a bracket, -1 for each that closes one, and 0 for the rest.
///
/// It does not depend on the form, so that the form never shows in an error. It serves only a hint,
/// so a limit that is reached here costs brackets and no more.
pub fn of_tokens(rewriter: &mut Rewriter) -> IdVec<TokenId, i8> {
    let tokens = &rewriter.lowering.grammar.tokens;
    let Ok(network) = rewriter.nonempty(Levels::Looped) else {
        return tokens.filled(0);
    };
    // There are no roles yet, so each terminal has its token's number.
    let mut weights = match infer(&network) {
        Ok(brackets) => brackets.weights,
        Err(_) => network.terminals.filled(0),
    };

    let balance = Balance::new(&network);
    let find = |text: u8| {
        let mut terminals = network.terminals.entries();
        let found = terminals.find(|(_, it)| tokens[it.token].literal.as_deref() == Some(&[text]));
        found.map(|(id, _)| id)
    };
    for [open, close] in USUAL_PAIRS {
        if let (Some(open), Some(close)) = (find(open), find(close)) {
            let mut with_pair = weights.clone();
            with_pair[open] = 1;
            with_pair[close] = -1;
            if balance.holds(&with_pair) {
                weights = with_pair;
            }
        }
    }
    weights.iter().copied().collect()
}
