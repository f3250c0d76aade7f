//! The tokens that syntax errors treat as brackets, to point at one that was left open.

use crate::collections::index::IdVec;
use crate::forms::{Rewriter, brackets};
use crate::grammar::TokenId;
use crate::lower::Levels;

/// 1 for each token that opens a bracket, -1 for each that closes one, and 0 for the rest.
///
/// It does not depend on the form, so that the form never shows in an error.
pub fn of_tokens(rewriter: &mut Rewriter) -> IdVec<TokenId, i8> {
    let tokens = &rewriter.lowering.grammar.tokens;
    let Ok(network) = rewriter.nonempty(Levels::Looped) else {
        return tokens.filled(0);
    };
    let mut found: IdVec<TokenId, i8> = brackets::infer(&network)
        .map_or(tokens.filled(0), |brackets| {
            Vec::clone(&brackets.weights).into()
        });

    // Inference needs only the brackets around a recursion, but people see all of these as
    // brackets.
    let balance = brackets::Balance::new(&network);
    let find = |text: u8| {
        tokens
            .ids()
            .find(|id| tokens[*id].literal.as_deref() == Some(&[text]))
    };
    for [open, close] in [*b"()", *b"[]", *b"{}", *b"<>"] {
        if let (Some(open), Some(close)) = (find(open), find(close)) {
            let mut with_pair = found.clone();
            (with_pair[open], with_pair[close]) = (1, -1);
            if balance.holds(&Vec::clone(&with_pair).into()) {
                found = with_pair;
            }
        }
    }
    found
}
