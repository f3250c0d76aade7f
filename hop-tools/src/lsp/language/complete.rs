//! The literals that fit at the cursor.
//!
//! A character that is no token is put in place of the word being typed. The error there lists
//! exactly the tokens that can follow what precedes it, after any earlier errors are repaired.
//! Inside a comment or a string there is no such error, and so nothing is offered.
//!
//! With a contextual lexer that is not enough. A token such as `until "{{"` takes the character
//! where a literal fits too, and an error lists a glued token even after a skip. In those cases
//! each literal is tried.

use std::collections::BTreeSet;

use hop_gen::internal::diagnostic::Span;
use hop_gen::internal::grammar::{PatternKind, TokenId};
use serde_json::Value;

use super::parser::Parser;
use crate::lsp::protocol::{Suggestion, completion};
use crate::lsp::text::{Text, is_in_word};

/// No language has a use for it outside comments and strings.
const PROBE: &str = "\u{fffe}";

/// The most literals that are tried where the probe gives no error. Each takes a parse.
const MOST_TRIALS: usize = 32;

pub fn at(parser: &Parser, text: &Text, cursor: usize) -> Vec<Value> {
    let literals = literals(parser);
    let (before, after) = text.as_str().split_at(cursor);
    let start = typed_from(before, text.word_start(cursor), &literals);
    let probed = [&before[..start], PROBE, after].concat();
    let errors = parser.errors(&probed);
    let fits = |kind, literal: &str| {
        let tried = [&before[..start], literal, after].concat();
        parser.reads(&tried, kind, start..start + literal.len())
    };
    let mut fitting = literals;
    match errors.iter().find(|error| error.span().start == start) {
        Some(error) => {
            let expected = error.expected().iter().filter_map(|it| parser.kind(it));
            let expected = BTreeSet::from_iter(expected);
            fitting.retain(|(kind, _)| expected.contains(kind));
            fitting.retain(|&(kind, text)| parser.glued(kind).is_none() || fits(kind, text));
        }
        None if parser.compiled.grammar.contextual_lexer => {
            let typed = before[start..].to_lowercase();
            fitting.retain(|(_, text)| text.to_lowercase().starts_with(&typed));
            fitting.truncate(MOST_TRIALS);
            fitting.retain(|&(kind, text)| fits(kind, text));
        }
        None => fitting.clear(),
    }

    let typed = text.range(Span { start, end: cursor });
    let item = |literal: &str| {
        let is_word = literal.contains(char::is_alphabetic);
        let kind = if is_word {
            Suggestion::Keyword
        } else {
            Suggestion::Operator
        };
        let mut item = completion(literal, kind, typed);
        item["sortText"] = format!("{}{literal}", u8::from(!is_word)).into();
        item
    };
    let texts = BTreeSet::from_iter(fitting.iter().map(|it| it.1));
    texts.into_iter().map(item).collect()
}

/// Each literal that can be seen and typed, with its kind. A named token may have several.
fn literals(parser: &Parser) -> Vec<(TokenId, &str)> {
    let mut literals = Vec::new();
    for lexeme in parser
        .compiled
        .grammar
        .modes
        .iter()
        .flat_map(|it| &it.lexemes)
    {
        for pattern in &lexeme.patterns {
            if let (Some(kind), PatternKind::Literal(bytes)) = (lexeme.token, &pattern.kind)
                && let Ok(text) = str::from_utf8(bytes)
                && !text.trim().is_empty()
                && !text.contains(char::is_control)
            {
                literals.push((kind, text));
            }
        }
    }
    literals
}

/// Where the literal that is being typed begins: at the `word`, or earlier for one like `#include`.
fn typed_from(before: &str, word: usize, literals: &[(TokenId, &str)]) -> usize {
    let mut start = word;
    for (_, literal) in literals
        .iter()
        .filter(|it| it.1.contains(char::is_alphabetic))
    {
        for (length, _) in literal.char_indices().skip(1) {
            let rest = before.strip_suffix(&literal[..length]);
            let is_inside_word =
                |rest: &&str| literal.starts_with(is_in_word) && rest.ends_with(is_in_word);
            // After a space, it is as likely that a new token begins.
            if let Some(rest) =
                rest.filter(|it| !is_inside_word(it) && !literal[..length].contains(' '))
            {
                start = start.min(rest.len());
            }
        }
    }
    start
}
