//! The tokens of two grammars: which are the same, how they differ, and how a result declares them.

use std::collections::BTreeSet;

use super::Language;
use crate::algebra::print;
use crate::grammar::{Grammar, PatternKind, Token, TokenId};
use crate::network::{Network, Symbol};
use crate::precedence::order::MAX_ORDER;
use crate::syntax::tree::{LexerItemKind, Listed, Pattern};

/// What makes a token the same in two grammars.
#[derive(PartialEq, Eq, Hash)]
pub struct Identity {
    is_literal: bool,
    is_glued: bool,
    /// Its text, or else its name.
    text: Vec<u8>,
}

pub fn identity(token: &Token, ignore_case: bool) -> Identity {
    Identity {
        is_literal: token.literal.is_some(),
        is_glued: token.unglued.is_some(),
        text: match &token.literal {
            Some(text) if ignore_case => text.to_ascii_lowercase(),
            Some(text) => text.clone(),
            None => token.name.clone().into_bytes(),
        },
    }
}

/// A token as a rule writes it.
pub fn in_rule(token: &Token) -> String {
    match &token.literal {
        Some(text) if is_unnamed(token) => print::literal(text),
        _ => token.name.clone(),
    }
}

/// Whether a token is known only by its text.
fn is_unnamed(token: &Token) -> bool {
    token.name.ends_with('"')
}

/// All that decides what one pattern matches.
#[derive(PartialEq)]
struct Matcher<'g> {
    mode: &'g str,
    kind: &'g PatternKind,
    not_before: &'g [PatternKind],
    except: BTreeSet<&'g Vec<u8>>,
    scanner: Option<&'g str>,
}

/// The patterns of a token, or of the skips.
fn patterns(grammar: &Grammar, token: Option<TokenId>) -> Vec<Matcher<'_>> {
    let mut found = Vec::new();
    for mode in grammar.modes.iter() {
        for lexeme in mode.lexemes.iter().filter(|lexeme| lexeme.token == token) {
            found.extend(lexeme.patterns.iter().map(|pattern| Matcher {
                mode: &mode.name,
                kind: &pattern.kind,
                not_before: &pattern.not_before,
                except: lexeme.except.iter().collect(),
                scanner: lexeme.scanner.as_ref().map(|path| path.text.as_str()),
            }));
        }
    }
    found
}

/// A line for each difference in how the two read text.
pub fn differences(first: &Grammar, second: &Grammar) -> Vec<String> {
    let (mut lines, mut in_second) = (Vec::new(), Vec::new());
    for (id, token) in first.tokens.entries() {
        let has_same_name = |other: &TokenId| second.tokens[*other].name == token.name;
        if token.literal.is_none()
            && token.unglued.is_none()
            && let Some(same) = second.tokens.ids().find(has_same_name)
        {
            in_second.push(same);
            if patterns(first, Some(id)) != patterns(second, Some(same)) {
                lines.push(format!("the patterns of the token {} differ", token.name));
            }
        }
    }
    if first.contextual_lexer != second.contextual_lexer {
        lines.push("only one has `contextual_lexer;`".to_owned());
    } else if first.contextual_lexer && !in_second.is_sorted() {
        lines.push("the order of the tokens, which breaks ties, differs".to_owned());
    }
    if patterns(first, None) != patterns(second, None) {
        lines.push("the skips differ".to_owned());
    }
    if first.ignore_case != second.ignore_case {
        lines.push("only one has `ignore_case;`".to_owned());
    }
    if first.bytes != second.bytes {
        lines.push("only one has `bytes;`".to_owned());
    }
    lines
}

/// The directives and lexer items for `result`: the first side's, and those of the second that add
/// something.
pub fn header(sides: &[&Language], both: &Grammar, result: &Network) -> String {
    let first = &sides[0].grammar;
    let mut lines = directives(sides);
    for (place, side) in sides.iter().enumerate() {
        let declared = if place == 0 {
            &[]
        } else {
            first.tokens.as_slice()
        };
        for line in lexer_items(side, declared) {
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
    }

    // A keyword that no rule uses any more must not turn into a name.
    let mut lost = lost_literals(first, both, result);
    let declared = declared_literals(&lines.join("\n"));
    lost.retain(|literal| !declared.contains(literal));
    if !lost.is_empty() {
        lines.push(lost.join(" | ") + ";");
    }

    if lines.is_empty() {
        return String::new();
    }
    lines.join("\n") + "\n\n"
}

/// The literals that `header` lists or makes a pattern of. One after `!` or `until` is neither.
fn declared_literals(header: &str) -> BTreeSet<String> {
    let mut literals = BTreeSet::new();
    for item in crate::syntax::parse(header)
        .0
        .unwrap_or_default()
        .lexer_items
    {
        for pattern in &item.patterns {
            if let Pattern::Literal(literal) = pattern {
                literals.insert(print::literal(&literal.bytes));
            }
        }
        if let LexerItemKind::Listing(listing) = &item.kind {
            for listed in listing {
                if let Listed::Literal(literal) = listed {
                    literals.insert(print::literal(&literal.bytes));
                }
            }
        }
    }
    literals
}

fn directives(sides: &[&Language]) -> Vec<String> {
    let mut lines = Vec::new();
    let forms = sides.iter().flat_map(|side| side.hop_form());
    if let Some(order) = forms.map(|(_, order)| order).max()
        && order > MAX_ORDER
    {
        lines.push(format!("k = {order};"));
    }
    if sides[0].grammar.ignore_case {
        lines.push("ignore_case;".to_owned());
    }
    if sides[0].grammar.bytes {
        lines.push("bytes;".to_owned());
    }
    lines
}

/// The lexer items of `side` as it writes them, but for the tokens that are `declared` already.
fn lexer_items(side: &Language, declared: &[Token]) -> Vec<String> {
    let mut lines = Vec::new();
    if !side.lexer.scanners.is_empty() {
        lines.extend(side.grammar.uses.iter().map(|item| item.text.clone()));
    }
    let (file, _) = crate::syntax::parse(&side.text);
    for item in file.iter().flat_map(|file| &file.lexer_items) {
        if let LexerItemKind::Token(name, _) = &item.kind
            && declared.iter().any(|token| token.name == name.text)
        {
            continue;
        }
        let text = side.text[item.span.start..item.span.end].trim_end_matches(';');
        lines.push(match &item.mode {
            Some(mode) => format!("mode {mode} {{ {text}; }}"),
            None => format!("{text};"),
        });
    }
    lines
}

/// The literals of `first` that `result` does not read, if a pattern could take their text.
fn lost_literals(first: &Grammar, both: &Grammar, result: &Network) -> Vec<String> {
    // The first token is the end of input.
    let has_patterns = first.tokens.iter().skip(1).any(|it| it.literal.is_none());
    if !has_patterns || first.modes.len() != 1 {
        return Vec::new();
    }
    let mut is_used = both.tokens.filled(false);
    for (_, edge) in result.rules.iter().flat_map(|rule| rule.edges()) {
        if let Symbol::Terminal(terminal) = edge.symbol {
            is_used[TokenId(terminal.0)] = true;
        }
    }
    let mut lost = Vec::new();
    for (id, token) in first.tokens.entries() {
        if !is_used[id] && is_unnamed(token) {
            lost.push(in_rule(token));
        }
    }
    lost
}
