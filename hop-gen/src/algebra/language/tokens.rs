//! The tokens of two grammars: which are the same, how they differ, and how a result declares them.

use super::Language;
use crate::algebra::print;
use crate::grammar::{Grammar, PatternKind, Token, TokenId};
use crate::network::{Network, Symbol};
use crate::precedence::order::MAX_ORDER;
use crate::syntax::tree::{LexerItem, LexerItemKind};

/// What makes a token the same in two grammars: whether it is a literal, and its text or name.
pub fn identity(token: &Token, ignore_case: bool) -> (bool, Vec<u8>) {
    match &token.literal {
        Some(text) if ignore_case => (true, text.to_ascii_lowercase()),
        Some(text) => (true, text.clone()),
        None => (false, token.name.clone().into_bytes()),
    }
}

/// A token as a rule writes it.
pub fn in_rule(token: &Token) -> String {
    token
        .literal
        .as_ref()
        .filter(|_| token.name.ends_with('"'))
        .map_or(token.name.clone(), |text| print::literal(text))
}

/// The patterns and scanners of a token, or of the skips.
fn patterns(grammar: &Grammar, token: Option<TokenId>) -> Vec<(&str, &PatternKind, Option<&str>)> {
    let lexemes = grammar
        .modes
        .iter()
        .flat_map(|mode| mode.lexemes.iter().map(move |lexeme| (mode, lexeme)));
    let own = lexemes
        .filter(|(_, lexeme)| lexeme.token == token)
        .flat_map(|(mode, lexeme)| {
            lexeme.patterns.iter().map(|it| {
                (
                    &*mode.name,
                    &it.kind,
                    lexeme.scanner.as_ref().map(|path| &*path.text),
                )
            })
        });
    own.collect()
}

pub fn differences(first: &Grammar, second: &Grammar) -> Vec<String> {
    let mut lines = Vec::new();
    for (id, token) in first
        .tokens
        .entries()
        .filter(|(_, token)| token.literal.is_none())
    {
        let same = second
            .tokens
            .ids()
            .find(|other| second.tokens[*other].name == token.name);
        if same.is_some_and(|same| patterns(first, Some(id)) != patterns(second, Some(same))) {
            lines.push(format!("the patterns of the token {} differ", token.name));
        }
    }
    let others = [
        (
            patterns(first, None) != patterns(second, None),
            "the skips differ",
        ),
        (
            first.ignore_case != second.ignore_case,
            "only one has `ignore_case;`",
        ),
        (first.bytes != second.bytes, "only one has `bytes;`"),
    ];
    lines.extend(
        others
            .iter()
            .filter(|other| other.0)
            .map(|other| other.1.to_owned()),
    );
    lines
}

/// The directives and lexer items for `result`: the first side's, and those of the second that add
/// something.
pub fn header(sides: &[&Language], both: &Grammar, result: &Network) -> String {
    let first = &sides[0].grammar;
    let mut lines = Vec::new();
    let order = sides
        .iter()
        .flat_map(|side| &side.compiled)
        .map(|it| it.order)
        .max();
    lines.extend(
        order
            .filter(|k| *k > MAX_ORDER)
            .map(|k| format!("k = {k};")),
    );
    lines.extend(first.ignore_case.then(|| "ignore_case;".to_owned()));
    lines.extend(first.bytes.then(|| "bytes;".to_owned()));
    let mut add = |line: String| lines.extend((!lines.contains(&line)).then_some(line));
    for (place, side) in sides.iter().enumerate() {
        if !side.lexer.scanners.is_empty() {
            side.grammar
                .uses
                .iter()
                .for_each(|item| add(item.text.clone()));
        }
        let is_new = |item: &&LexerItem| match &item.kind {
            LexerItemKind::Token(name, _) => {
                place == 0 || first.tokens.iter().all(|token| token.name != name.text)
            }
            _ => true,
        };
        for item in crate::syntax::parse(&side.text)
            .0
            .iter()
            .flat_map(|file| &file.lexer_items)
            .filter(is_new)
        {
            let text = side.text[item.span.start..item.span.end].trim_end_matches(';');
            add(item.mode.as_ref().map_or(format!("{text};"), |mode| {
                format!("mode {mode} {{ {text}; }}")
            }));
        }
    }

    // A keyword that no rule uses any more must not turn into a name.
    let mut is_used = both.tokens.filled(false);
    for (_, edge) in result.rules.iter().flat_map(|rule| rule.edges()) {
        if let Symbol::Terminal(terminal) = edge.symbol {
            is_used[TokenId(terminal.0)] = true;
        }
    }
    let has_patterns = first
        .tokens
        .iter()
        .skip(1)
        .any(|token| token.literal.is_none())
        && first.modes.len() == 1;
    let lost = first
        .tokens
        .entries()
        .filter(|(id, token)| has_patterns && !is_used[*id] && token.name.ends_with('"'));
    let lost: Vec<String> = lost
        .map(|(_, token)| in_rule(token))
        .filter(|it| !lines.concat().contains(it))
        .collect();
    lines.extend((!lost.is_empty()).then(|| lost.join(" | ") + ";"));
    lines
        .iter()
        .map(|line| format!("{line}\n"))
        .chain((!lines.is_empty()).then(|| "\n".to_owned()))
        .collect()
}
