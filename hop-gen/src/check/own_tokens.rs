//! The tokens of a grammar with `tokens Type;`, which all come from the caller's lexer.

use std::collections::BTreeMap;

use super::Report;
use super::tokens::Tokens;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Code, Grammar};
use crate::syntax::rust;
use crate::syntax::tree::{File, LexerItemKind, Listed, OwnToken};

/// Gives the kinds in `tokens` their values and their Rust patterns.
pub(super) fn declare(file: &File, grammar: &Grammar, tokens: &mut Tokens, report: &mut Report) {
    match (&grammar.token_type, &grammar.location) {
        (Some(token_type), _) => check_no_lexer(file, token_type, report),
        (None, Some(location)) if !report.doubts("tokens") => {
            let error = Diagnostic::error("syntax", "Hop's own lexer gives byte offsets")
                .at(location.span, "")
                .help("remove `location`, or name your own lexer's tokens, as in `tokens Token;`");
            report.add(error);
        }
        (None, _) => {}
    }

    let mut literals = BTreeMap::new();
    for own in &file.own_tokens {
        let id = match &own.name {
            // A broken declaration has not declared the name.
            Listed::Name(name) => match tokens.named.get(name.text.as_str()) {
                Some(named) => named.id,
                None => continue,
            },
            Listed::Literal(literal) => {
                let id = tokens.literal(literal);
                tokens.list[id].docs.clone_from(&own.docs);
                if let Some(first) = literals.insert(id, literal.span) {
                    let what = format!("the token `{}`", tokens.list[id].name);
                    let help = "give one declaration all its patterns, with `|` between them";
                    report.duplicate(&what, literal.span, first, help);
                }
                id
            }
        };
        check_variables(own, report);
        tokens.list[id].value.clone_from(&own.value);
        tokens.list[id].own_match.clone_from(&own.pattern);
    }
}

/// Such a grammar has no lexer, so what describes one would be ignored.
fn check_no_lexer(file: &File, token_type: &Code, report: &mut Report) {
    for item in &file.lexer_items {
        let help = match item.kind {
            LexerItemKind::Token(..) if item.patterns.is_empty() => continue,
            LexerItemKind::Token(..) => "write a Rust pattern after the `=`, such as `Token::Plus`",
            _ => "remove it, and have your lexer do this",
        };
        let message = "a grammar with `tokens` has no lexer of Hop's";
        let error = Diagnostic::error("bad-pattern", message)
            .at(item.span, "this is for such a lexer")
            .at(token_type.span, "all tokens are of this type");
        report.add(error.help(help));
    }
}

fn check_variables(own: &OwnToken, report: &mut Report) {
    if let (Some(value), Some(pattern)) = (&own.value, &own.pattern)
        && pattern.variables.is_empty()
        && !rust::is_unit(value)
    {
        let error = Diagnostic::error("no-value", "this pattern binds no value")
            .at(pattern.code.span, "")
            .at(value.span, "the token has this type")
            .help("bind a part, as in `Token::Number(n)`, or all, as in `it @ Token::Plus`");
        report.add(error);
    }
}
