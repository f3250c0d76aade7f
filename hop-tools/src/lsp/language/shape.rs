//! What the tree shows of a document: colours, folds and selections.

use std::collections::BTreeMap;

use hop_gen::internal::diagnostic::Span;
use hop_gen::internal::grammar::{Pattern, PatternKind, Token};
use hop_gen::internal::tables::NameId;
use hop_runtime::{Event, Tree};
use serde_json::{Value, json};

use super::parser::{Parser, span_of};
use crate::lsp::colours::Colour;
use crate::lsp::text::{Position, Text};

/// The most ranges around one position. Clients limit how deep JSON may nest.
const MOST_SELECTIONS: usize = 64;

pub fn colours(parser: &Parser, text: &Text) -> Vec<(Span, Colour)> {
    colours_of(parser, text, &parser.tree(text.as_str()))
}

fn colours_of(parser: &Parser, text: &Text, tree: &Tree<NameId>) -> Vec<(Span, Colour)> {
    let grammar = &parser.compiled.grammar;
    let mut by_kind = grammar.tokens.filled(None);
    for (kind, token) in grammar.tokens.entries() {
        by_kind[kind] = colour_of_kind(token);
    }
    // How such text begins says nothing of it.
    let mut is_any_text = grammar.tokens.filled(false);
    for lexeme in grammar.modes.iter().flat_map(|mode| &mode.lexemes) {
        let is_until = |it: &Pattern| matches!(it.kind, PatternKind::Until(_));
        if let Some(kind) = lexeme.token {
            is_any_text[kind] |= lexeme.patterns.iter().any(is_until);
        }
    }
    let of_token = |token: hop_runtime::Token<NameId>| {
        let kind = grammar.unglued(token.kind());
        let by_text = || match token.text() {
            _ if parser.literal(kind).is_some() || is_any_text[kind] => None,
            [b'"' | b'\'' | b'`', ..] => Some(Colour::String),
            [b'0'..=b'9', ..] => Some(Colour::Number),
            _ => None,
        };
        let colour = by_kind[kind].or_else(by_text)?;
        Some((span_of(token.span()), colour))
    };

    let (mut spans, mut end) = (Vec::new(), 0);
    for event in tree.root().events() {
        match event {
            Event::Token(token) if !token.is_missing() => {
                spans.extend(comment(text, end, token.span().start));
                spans.extend(of_token(token));
                end = token.span().end;
            }
            Event::Error(error) => {
                spans.extend(comment(text, end, error.span().start));
                spans.extend(error.tokens().filter_map(of_token));
                end = error.span().end;
            }
            _ => {}
        }
    }
    spans.extend(comment(text, end, text.as_str().len()));
    spans
}

/// A literal is coloured by its text, and a named token by the usual words in its name.
fn colour_of_kind(token: &Token) -> Option<Colour> {
    let has = |words: &[&str]| token.name.split('_').any(|word| words.contains(&word));
    match token.literal.as_deref().map(String::from_utf8_lossy) {
        Some(text) if text.contains(char::is_alphanumeric) => Some(Colour::Keyword),
        Some(text)
            if text
                .chars()
                .all(|it| "()[]{},;".contains(it) || it.is_whitespace()) =>
        {
            None
        }
        Some(_) => Some(Colour::Operator),
        None if has(&["COMMENT"]) => Some(Colour::Comment),
        None if has(&["STRING", "STR", "CHAR", "CHARS"]) => Some(Colour::String),
        None if has(&["NUMBER", "NUM", "INTEGER", "INT", "FLOAT"]) => Some(Colour::Number),
        None if has(&["BOOLEAN", "BOOL", "KEYWORD"]) => Some(Colour::Keyword),
        None if has(&["OPERATOR", "OP"]) => Some(Colour::Operator),
        None => None,
    }
}

/// What is skipped between two offsets, if that is more than white space.
fn comment(text: &Text, start: usize, end: usize) -> Option<(Span, Colour)> {
    let is_blank = |it: char| it.is_whitespace() || it == '\u{feff}';
    let skipped = text.as_str().get(start..end)?.trim_start_matches(is_blank);
    let start = end - skipped.len();
    let end = start + skipped.trim_end_matches(is_blank).len();
    (start < end).then_some((Span { start, end }, Colour::Comment))
}

/// A fold for each comment and token of several lines, and for each node from its first keyword or
/// bracket on. So `if … end` folds, and the list of statements in it does not.
pub fn folds(parser: &Parser, text: &Text) -> Vec<Value> {
    let tree = parser.tree(text.as_str());
    // For each first line, the last line and the kind. Of several, the longest stays.
    let mut folds = BTreeMap::new();
    let mut add = |first: usize, last: usize, kind: Option<&'static str>| {
        if first < last {
            let known = folds.entry(first).or_insert((last, kind));
            *known = (last, kind).max(*known);
        }
    };
    let is_literal = |token: &hop_runtime::Token<NameId>| parser.literal(token.kind()).is_some();
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    // For each open node, where its first keyword or bracket stands.
    let (mut openers, mut previous) = (Vec::new(), None);
    // Whether only closing brackets stand before the previous token on its line.
    let mut begins_line = false;
    for event in tree.root().events() {
        match event {
            Event::Enter(_) => openers.push(None),
            Event::Token(token) if !token.is_missing() => {
                let opener = openers.last_mut().expect("a token lies in a node");
                if is_literal(&token) && !matches!(token.text(), b"," | b";") {
                    opener.get_or_insert(token.span().start);
                } else if token.text().trim_ascii().iter().any(is_line_end) {
                    add(
                        text.line(token.span().start),
                        text.line(token.span().end - 1),
                        None,
                    );
                }
                let from = previous.replace(token).map_or(0, |it| it.span().start);
                let since = &text.as_str().as_bytes()[from..token.span().start];
                let margin = since.iter().rfind(|it| !b" \t)]}".contains(it));
                begins_line = margin.map_or(begins_line, is_line_end);
            }
            Event::Leave(_) => {
                let (Some(start), Some(last)) = (openers.pop().flatten(), previous) else {
                    continue;
                };
                let line = text.line(last.span().end - 1);
                // A line that begins with the closer stays in sight.
                let is_closer = is_literal(&last) && begins_line;
                add(text.line(start), line - usize::from(is_closer), None);
            }
            _ => {}
        }
    }
    for (span, _) in colours_of(parser, text, &tree)
        .iter()
        .filter(|it| it.1 == Colour::Comment)
    {
        add(
            text.line(span.start),
            text.line(span.end - 1),
            Some("comment"),
        );
    }
    let fold = |(first, (last, kind)): (usize, (usize, Option<&str>))| match kind {
        Some(kind) => json!({"startLine": first, "endLine": last, "kind": kind}),
        None => json!({"startLine": first, "endLine": last}),
    };
    folds.into_iter().map(fold).collect()
}

/// For each position, its token and the nodes around that, from the inside out.
pub fn selections(parser: &Parser, text: &Text, positions: Vec<Position>) -> Vec<Value> {
    let tree = parser.tree(text.as_str());
    let one = |position| {
        let mut spans = around(&tree, text.offset(position));
        spans.insert(0, text.whole());
        spans.dedup();
        spans.drain(1..spans.len().saturating_sub(MOST_SELECTIONS).max(1));
        let wrap = |parent: Value, span| {
            let mut range = json!({"range": text.range(span)});
            if !parent.is_null() {
                range["parent"] = parent;
            }
            range
        };
        spans.into_iter().fold(Value::Null, wrap)
    };
    positions.into_iter().map(one).collect()
}

/// The spans that hold `offset`, the outermost first. Of two that touch, the later wins.
fn around(tree: &Tree<NameId>, offset: usize) -> Vec<Span> {
    let holds = |span: Span| span.start <= offset && offset <= span.end && span.start < span.end;
    let root = span_of(tree.root().span());
    let (mut spans, mut node) = (Vec::new(), holds(root).then(|| tree.root()));
    spans.extend(node.map(|_| root));
    while let Some(parent) = node {
        let earlier = parent.children().take_while(|it| it.span().start <= offset);
        let child = earlier.filter(|it| holds(span_of(it.span()))).last();
        spans.extend(child.map(|it| span_of(it.span())));
        node = child.and_then(|it| it.as_node());
    }
    spans
}
