//! The tokens that syntax errors treat as brackets, to point at one that was left open.

use std::collections::BTreeMap;

use crate::collections::index::IdVec;
use crate::forms::Rewriter;
use crate::forms::brackets::{Balance, infer};
use crate::grammar::{Element, ElementKind, Grammar, TokenId};
use crate::lower::Levels;
use crate::network::TerminalId;

/// Inference needs only the brackets around a recursion, but people see all of these as brackets.
const USUAL_PAIRS: [[u8; 2]; 4] = [*b"()", *b"[]", *b"{}", *b"<>"];

/// 1 for each token that opens a bracket, -1 for each that closes one, and 0 for the rest.
///
/// It does not depend on the form, so that the form never shows in an error. It serves only a hint,
/// so a limit that is reached here costs brackets and no more.
pub fn of_tokens(rewriter: &mut Rewriter) -> IdVec<TokenId, i8> {
    let grammar = rewriter.lowering.grammar;
    let tokens = &grammar.tokens;
    let Ok(network) = rewriter.nonempty(Levels::Looped) else {
        return tokens.filled(0);
    };
    // There are no roles yet, so each terminal has its token's number.
    let (mut weights, words) = match infer(&network) {
        Ok(brackets) => (brackets.weights, BTreeMap::new()),
        Err(_) => (network.terminals.filled(0), enclosing_words(grammar)),
    };

    let balance = Balance::new(&network);
    // A token that is also glued has two terminals.
    let find = |text: u8| {
        let terminals = network.terminals.entries();
        let found =
            terminals.filter(|(_, it)| tokens[it.token].literal.as_deref() == Some(&[text]));
        Vec::from_iter(found.map(|(id, _)| id))
    };
    // Closers with their openers. They become brackets if every sentence stays balanced.
    let mut candidates = Vec::new();
    for [open, close] in USUAL_PAIRS {
        let (openers, closers) = (find(open), find(close));
        if !openers.is_empty() && !closers.is_empty() {
            candidates.push((closers, openers));
        }
    }
    candidates.extend(words.into_iter().map(|(it, openers)| (vec![it], openers)));
    for (closers, openers) in candidates {
        let mut with_these = weights.clone();
        for closer in closers {
            with_these[closer] = -1;
        }
        for opener in openers {
            with_these[opener] = 1;
        }
        if balance.holds(&with_these) {
            weights = with_these;
        }
    }
    weights.iter().copied().collect()
}

/// Each word that ends an alternative, as `end` does, with the words that begin those. Punctuation
/// may follow it.
fn enclosing_words(grammar: &Grammar) -> BTreeMap<TerminalId, Vec<TerminalId>> {
    let literal = |element: &Element| match element.kind {
        ElementKind::Token(token) if grammar.tokens[token].literal.is_some() => Some(token),
        _ => None,
    };
    let is_word = |token: &TokenId| {
        let text = grammar.tokens[*token].literal.as_deref();
        text.is_some_and(|text| text.iter().all(u8::is_ascii_alphabetic))
    };
    let mut words = BTreeMap::<_, Vec<_>>::new();
    for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        let elements = &alternative.elements;
        let opener = elements.iter().filter_map(literal).find(is_word);
        let closer = elements.iter().rev().map_while(literal).find(is_word);
        if let (Some(opener), Some(closer)) = (opener, closer)
            && opener != closer
        {
            words
                .entry(TerminalId(closer.0))
                .or_default()
                .push(TerminalId(opener.0));
        }
    }
    words
}
