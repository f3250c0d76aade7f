//! Warnings for what was meant to keep a word from being a name, and does not.

use super::matches::{Match, Patterns, Refusal};
use super::readable;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Element, ElementKind, Grammar, TokenId};
use crate::levels::FirstTokens;

/// Adds those of a grammar with a contextual lexer.
pub(super) fn warn(grammar: &Grammar, warnings: &mut Vec<Diagnostic>) {
    let lexemes = || grammar.modes.iter().flat_map(|mode| &mode.lexemes);
    let lookaheads = lookaheads(grammar);
    if lookaheads.is_empty() && lexemes().all(|lexeme| lexeme.except.is_empty()) {
        return;
    }
    let Some(patterns) = Patterns::new(grammar) else {
        return;
    };
    let whole_matches = |text: &[u8]| {
        let mut matches = patterns.matches(text, None);
        matches.retain(|it| it.length == text.len());
        matches
    };

    let mut found = Vec::new();
    for lexeme in lexemes() {
        let is_own = |it: &Match| Some(it.token) == lexeme.token;
        let is_matched = |text: &[u8]| whole_matches(text).iter().any(is_own);
        // With `ignore_case;` it may match the text in some case that is not tried here.
        let mut idle = lexeme.except.iter().filter(|_| !grammar.ignore_case);
        if let Some(text) = idle.find(|text| !is_matched(text)) {
            let (token, text) = (readable::describe(grammar, lexeme), readable::literal(text));
            let message = format!("{token} never matches {text}, which stands after its `except`");
            let warning = Diagnostic::warning("unused", message).at(lexeme.span, "");
            found.push(warning.help("remove that text; `except` judges only a whole match"));
        }
    }

    let first = FirstTokens::new(grammar);
    for (not, keyword, rest) in lookaheads {
        let (Some(text), Some(next)) = (&grammar.tokens[keyword].literal, first.of(rest)) else {
            continue;
        };
        let mut matches = whole_matches(text);
        matches.retain(|it| it.refusal != Some(Refusal::Except));
        let takes_text =
            |kind: &&TokenId| matches.iter().any(|it| it.token == grammar.unglued(**kind));
        let is_forbidden = |kind: &TokenId| grammar.unglued(*kind) == grammar.unglued(keyword);
        if let Some(&name) = next.iter().find(takes_text)
            && !next.iter().any(is_forbidden)
        {
            let (name, text) = (&grammar.tokens[name], readable::literal(text));
            let message = format!(
                "this `!` does not keep `{}` from matching {text}",
                name.name
            );
            let warning = Diagnostic::warning("unused", message)
                .at(not.span, "this rules out a token, and not its text")
                .at(name.span, "")
                .help(format!(
                    "remove it, and end this token's patterns with `except {text}`"
                ))
                .help(
                    "to reserve the word only here, use a copy of the token that has the `except`",
                );
            found.push(warning);
        }
    }
    // Modes may share a token, and the instances of a rule its elements.
    found.sort_by_key(|warning| warning.labels[0].0);
    found.dedup_by_key(|warning| warning.labels[0].0);
    warnings.append(&mut found);
}

/// Each `!token` that some element follows in its sequence, with the elements after it.
fn lookaheads(grammar: &Grammar) -> Vec<(&Element, TokenId, &[Element])> {
    let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    let mut pending = Vec::from_iter(alternatives.map(|it| &it.elements[..]));
    let mut found = Vec::new();
    while let Some(sequence) = pending.pop() {
        for (place, element) in sequence.iter().enumerate() {
            match &element.kind {
                ElementKind::Not(token) if place + 1 < sequence.len() => {
                    found.push((element, *token, &sequence[place + 1..]));
                }
                ElementKind::Optional(item) => pending.push(std::slice::from_ref(item)),
                ElementKind::Repeat {
                    item, separator, ..
                } => {
                    let parts = [item].into_iter().chain(separator);
                    pending.extend(parts.map(|part| std::slice::from_ref(&**part)));
                }
                ElementKind::Group(choices) => pending.extend(choices.iter().map(Vec::as_slice)),
                _ => {}
            }
        }
    }
    found
}
