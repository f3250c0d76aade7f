//! A name's declaration, its docs, and an example.

use hop_gen::internal::diagnostic::Span;
use hop_gen::internal::syntax::concrete::{Item, Usage};
use serde_json::{Value, json};

use super::checks::Checks;
use super::file::{File, Scope};
use super::names::Names;
use crate::comments;
use crate::format::format;
use crate::lsp::protocol::Client;

/// The most lines of a declaration that are shown.
const MOST_LINES: usize = 16;

pub fn at(client: &Client, names: &Names, checks: &Checks, offset: usize) -> Option<Value> {
    let mention = names.file.mention_at(offset)?;
    let has_markdown = client.prefers_markdown("/textDocument/hover/contentFormat");
    let code = |language: &str, text: &str| match has_markdown {
        true => fenced(language, text),
        false => text.to_owned(),
    };
    let mut parts = Vec::new();
    for (file, declaration) in names.declarations(&mention.symbol) {
        let item = file.item_around(declaration.span)?;
        parts.push(code("hop", &without_actions(file, item)));
        parts.push(match mention.symbol.scope {
            Scope::Rule(_) => "A parameter of this rule.".to_owned(),
            _ => comments::markdown(&item.docs),
        });
    }
    parts.retain(|part| !part.is_empty());
    if parts.is_empty() {
        return None;
    }
    if mention.symbol.scope == Scope::Grammar
        && let Some(example) = checks.example(names.file, &mention.symbol.name)
    {
        parts.push(format!("Example:\n{}", code("text", &example)));
    }
    let kind = if has_markdown {
        "markdown"
    } else {
        "plaintext"
    };
    let contents = json!({"kind": kind, "value": parts.join("\n\n")});
    Some(json!({"contents": contents, "range": names.file.text.range(mention.span)}))
}

/// What `item` matches, formatted if it is whole, and cut short if it is long.
fn without_actions(file: &File, item: &Item) -> String {
    let (mut text, mut end, mut is_in_action) = (String::new(), item.span.start, false);
    for lexeme in file.concrete().within(item.span) {
        is_in_action = match lexeme.usage {
            Usage::Arrow | Usage::Action => true,
            Usage::Suffix | Usage::Comment => is_in_action,
            _ => false,
        };
        let (start, own) = (end, lexeme.span);
        end = own.end;
        // `%error` cannot stand without a block.
        if lexeme.usage == Usage::Arrow && text.ends_with("%error") {
            text += " => { … }";
        } else if !is_in_action {
            text += file.text.at(Span { start, end });
        }
    }
    let text = format(&text).unwrap_or(text);
    let mut lines = Vec::from_iter(text.lines().take(MOST_LINES + 1));
    if lines.len() > MOST_LINES {
        lines[MOST_LINES] = "    …";
    }
    lines.join("\n")
}

/// `text` as a block of code that nothing in it can end.
fn fenced(language: &str, text: &str) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}
