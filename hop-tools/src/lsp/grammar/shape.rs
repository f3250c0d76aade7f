//! What needs no other file: the outline, folds, colours and formatting.

use std::time::Duration;

use hop_gen::internal::diagnostic::Span;
use hop_gen::internal::source::decode_grammar;
use hop_gen::internal::syntax::concrete::{Item, ItemKind, Usage};
use hop_gen::internal::syntax::tree::is_token_name;
use serde_json::{Value, json};
use similar::{DiffTag, TextDiff};

use super::file::{File, Scope};
use crate::format::{Saving, format};
use crate::lsp::colours::Colour;
use crate::lsp::protocol::Client;
use crate::lsp::text::{Text, is_in_word};

/// The kinds of symbol.
const NAMESPACE: u8 = 3;
const FUNCTION: u8 = 12;
const CONSTANT: u8 = 14;

/// The rules, tokens and modes: as a tree, or as a list if the client takes no other.
pub fn outline(client: &Client, file: &File) -> Vec<Value> {
    let is_tree = client.has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
    symbols(file, &file.concrete().items, is_tree)
}

fn symbols(file: &File, items: &[Item], is_tree: bool) -> Vec<Value> {
    let mut all = Vec::new();
    for item in items {
        let kind = match item.kind {
            ItemKind::Rule => FUNCTION,
            ItemKind::Token => CONSTANT,
            ItemKind::Mode => NAMESPACE,
            _ => continue,
        };
        // A token of the caller's may be a literal.
        let literal = || {
            file.first(item, Usage::Literal)
                .filter(|_| kind == CONSTANT)
        };
        let Some(span) = file.first(item, Usage::Declaration).or_else(literal) else {
            continue;
        };
        let (name, inner) = (file.text.at(span), symbols(file, &item.items, is_tree));
        if is_tree {
            all.push(json!({
                "name": name, "kind": kind, "detail": file.head(item), "children": inner,
                "range": file.text.range(item.span), "selectionRange": file.text.range(span),
            }));
        } else {
            all.push(json!({"name": name, "kind": kind, "location": file.location(item.span)}));
            all.extend(inner);
        }
    }
    all
}

/// A fold for each item of several lines.
pub fn folds(file: &File) -> Vec<Value> {
    let items = file.concrete().items.iter();
    let items = items.flat_map(|item| [item].into_iter().chain(&item.items));
    let lines = items.map(|it| (file.text.line(it.span.start), file.text.line(it.span.end)));
    let fold = |(first, last)| json!({"startLine": first, "endLine": last});
    lines
        .filter(|(first, last)| first < last)
        .map(fold)
        .collect()
}

/// The code of actions gets no colours, so that those of the editor's own rules for Rust stay.
pub fn colours(file: &File) -> Vec<(Span, Colour)> {
    let mut mentions = file.mentions().iter().peekable();
    let mut spans = Vec::new();
    for lexeme in &file.concrete().lexemes {
        let mention = mentions.next_if(|it| lexeme.span.contains(it.span));
        let text = file.text.at(lexeme.span);
        let colour = match (mention.map(|it| it.symbol.scope), lexeme.usage) {
            (Some(Scope::Rule(_)), _) => Colour::Parameter,
            (Some(Scope::Mode), _) => Colour::Mode,
            (Some(Scope::Grammar), _) if is_token_name(text.trim_start_matches("r#")) => {
                Colour::Token
            }
            (Some(Scope::Grammar), _) => Colour::Rule,
            (_, Usage::Comment) => Colour::Comment,
            (_, Usage::Keyword) => Colour::Keyword,
            (_, Usage::Prefix) if text == "%" => Colour::Keyword,
            (_, Usage::Binding) => Colour::Binding,
            (_, Usage::Literal) => Colour::String,
            (_, Usage::Regex) => Colour::Regex,
            (_, Usage::Number) => Colour::Number,
            (_, Usage::Condition) => Colour::Attribute,
            (_, Usage::Type) if text.starts_with(is_in_word) => Colour::Type,
            (_, Usage::Equals | Usage::Bar | Usage::GroupBar | Usage::Level | Usage::Arrow) => {
                Colour::Operator
            }
            (_, Usage::Infix | Usage::Prefix | Usage::Suffix) => Colour::Operator,
            _ => continue,
        };
        spans.push((lexeme.span, colour));
    }
    spans
}

/// The edits of whole lines that format the client's `text`. There are none for a syntax error,
/// which has its diagnostic already.
pub fn formatting(text: &Text) -> Value {
    let old = text.as_str();
    let Some(new) = decode_grammar(old.into())
        .ok()
        .and_then(|it| format(&it).ok())
    else {
        return Value::Null;
    };
    let new = Saving::of(old.as_bytes()).text(&new);
    // Past this time the edits are still right, but no longer the fewest.
    let mut config = TextDiff::configure();
    let lines = config
        .timeout(Duration::from_millis(500))
        .diff_lines(old, &new);
    let (mut edits, mut line) = (Vec::new(), 0);
    for change in lines.ops() {
        let start = text.line_span(line).start;
        line += change.old_range().len();
        if change.tag() != DiffTag::Equal {
            let end = text.line_span(line).start;
            let new = lines.new_slices()[change.new_range()].concat();
            edits.push(json!({"range": text.range(Span { start, end }), "newText": new}));
        }
    }
    edits.into()
}
