//! What can be typed at the cursor, judged by the lexemes before it.

use std::collections::BTreeMap;

use hop_gen::internal::diagnostic::Span;
use hop_gen::internal::syntax::concrete::{ItemKind, Lexeme, Usage};
use hop_gen::internal::syntax::tree::is_token_name;
use serde_json::Value;

use super::file::{File, MAIN, Scope};
use super::names::{Names, mentions};
use crate::comments;
use crate::lsp::protocol::{Suggestion, completion};
use crate::lsp::text::Range;

const ITEMS: &str = "pub token skip mode include use k ignore_case bytes contextual_lexer state \
                     error tokens location grammar";

/// The completions so far, by their labels.
struct Offers<'a> {
    names: &'a Names<'a>,
    typed: Range,
    items: BTreeMap<String, Value>,
}

pub fn at(names: &Names, cursor: usize) -> Vec<Value> {
    let file = &**names.file;
    if is_unread(file, cursor) {
        return Vec::new();
    }
    let lexemes = &file.concrete().lexemes;
    let (before, _) = split(lexemes, cursor);
    let quoted = before.last().filter(|it| is_inside(file, it, cursor));
    let (start, end) = (file.text.word_start(cursor), cursor);
    let span = quoted.map_or(Span { start, end }, |it| it.span);
    let mut offers = Offers {
        names,
        typed: file.text.range(span),
        items: BTreeMap::new(),
    };

    let (earlier, later) = split(lexemes, span.start);
    let (kind, own) = item_so_far(file, earlier);
    let is_in_rule = kind == ItemKind::Rule && own.iter().any(|it| it.usage == Usage::Equals);
    let is_in_lexeme = matches!(kind, ItemKind::Token | ItemKind::Lexer);
    let next = later.iter().find(|it| it.usage != Usage::Comment);
    let is_in_action = next.is_some_and(|it| it.usage == Usage::Action);
    match own.last().map(|last| (last.usage, file.text.at(last.span))) {
        _ if quoted.is_some() => {
            let is_literal = quoted.is_some_and(|it| it.usage == Usage::Literal);
            if is_literal && is_in_rule && offers.typed.start.line == offers.typed.end.line {
                offers.literals(span);
            }
        }
        None if is_in_mode(file, span.start) => {
            offers.keywords("token skip");
            offers.symbols(Scope::Grammar, is_token_name);
        }
        None => offers.keywords(ITEMS),
        Some((Usage::Action, last)) if is_in_action && !matches!(last, "." | ":") => {
            offers.bindings(&own);
        }
        Some((Usage::Action | Usage::Arrow, _)) => {}
        Some((Usage::Prefix, "%")) => match own.iter().rev().nth(1).map(|it| it.usage) {
            Some(Usage::Equals | Usage::Level | Usage::Bar) => {
                offers.keywords("left right nonassoc error glue");
            }
            _ => offers.keywords("glue"),
        },
        Some((Usage::Keyword, "push" | "switch")) => {
            offers.add(MAIN, Suggestion::Module);
            offers.symbols(Scope::Mode, |_| true);
        }
        Some((Usage::Equals, _)) if file.text.at(own[0].span) == "k" => offers.keywords("any"),
        Some(_) if is_in_rule => {
            offers.symbols(Scope::Grammar, |_| true);
            for parameter in own.iter().filter(|it| it.usage == Usage::Parameter) {
                offers.add(file.text.at(parameter.span), Suggestion::TypeParameter);
            }
        }
        Some(_) if is_in_lexeme => offers.in_lexeme(&own),
        Some(_) => {}
    }
    offers.items.into_values().collect()
}

/// Whether `cursor` is on the line of a string or comment that is not yet closed, and inside it.
fn is_unread(file: &File, cursor: usize) -> bool {
    let line = file.text.line(cursor);
    let mut unread = file.unread();
    unread.any(|it| it.start < cursor && cursor <= it.end && file.text.line(it.start) == line)
}

/// The lexemes that begin before `offset`, and the others.
fn split(lexemes: &[Lexeme], offset: usize) -> (&[Lexeme], &[Lexeme]) {
    lexemes.split_at(lexemes.partition_point(|it| it.span.start < offset))
}

/// The item that is open after the `earlier` lexemes, and its tokens. Between items there are none.
fn item_so_far(file: &File, earlier: &[Lexeme]) -> (ItemKind, Vec<Lexeme>) {
    let mut parts = earlier.rsplit(|it| matches!(it.usage, Usage::End | Usage::Brace));
    let mut own = parts.next().unwrap_or_default().to_vec();
    own.retain(|it| !matches!(it.usage, Usage::Comment | Usage::Condition));
    // The item before may lack its `;`.
    let item = own.last().and_then(|last| file.item_around(last.span));
    own.retain(|it| item.is_some_and(|item| item.span.contains(it.span)));
    (item.map_or(ItemKind::Other, |item| item.kind), own)
}

/// Whether `cursor` is inside a comment or a string that begins before it.
fn is_inside(file: &File, lexeme: &Lexeme, cursor: usize) -> bool {
    let text = file.text.at(lexeme.span);
    match lexeme.usage {
        Usage::Comment if text.starts_with("//") => cursor <= lexeme.span.end,
        Usage::Comment => cursor < lexeme.span.end,
        _ => text.contains('"') && cursor < lexeme.span.end,
    }
}

fn is_in_mode(file: &File, offset: usize) -> bool {
    let mut modes = file
        .concrete()
        .items
        .iter()
        .filter(|it| it.kind == ItemKind::Mode);
    modes.any(|it| it.span.start < offset && offset < it.span.end)
}

impl Offers<'_> {
    fn add(&mut self, label: &str, kind: Suggestion) -> &mut Value {
        let item = self.items.entry(label.to_owned());
        item.or_insert_with(|| completion(label, kind, self.typed))
    }

    fn keywords(&mut self, words: &str) {
        for word in words.split_whitespace() {
            self.add(word, Suggestion::Keyword);
        }
    }

    /// The keywords that can follow the `own` tokens of a token, a skip or a listing.
    fn in_lexeme(&mut self, own: &[Lexeme]) {
        use Usage::*;
        let file = self.names.file;
        let has =
            |word| (own.iter()).any(|it| it.usage == Keyword && file.text.at(it.span) == word);
        let has_patterns = has("token") || has("skip");
        let usages = Vec::from_iter(own.iter().map(|it| it.usage));
        let count = |usage| usages.iter().filter(|it| **it == usage).count();
        match usages[..] {
            [Keyword] if has("skip") => return self.keywords("until"),
            [.., Equals | Bar] if has_patterns => return self.keywords("until"),
            _ if count(Open) > count(Close) => return,
            [.., Literal, Infix, Suffix, Literal] => self.keywords("nested"),
            [.., Literal | Regex | Reference | Close] => {}
            [.., Suffix, Literal, Keyword] if has("nested") => {}
            _ => return,
        }
        self.keywords("push pop switch");
        if has_patterns && !has("except") {
            self.keywords(if has("token") { "except scan" } else { "scan" });
        }
    }

    fn symbols(&mut self, scope: Scope, is_wanted: fn(&str) -> bool) {
        for (file, mention) in mentions(&self.names.relatives) {
            let name = &mention.symbol.name;
            if !(mention.declares && mention.symbol.scope == scope && is_wanted(name)) {
                continue;
            }
            let kind = match scope {
                Scope::Mode => Suggestion::Module,
                _ if is_token_name(name) => Suggestion::Constant,
                _ => Suggestion::Function,
            };
            let offer = self.add(name, kind);
            if let Some(item) = file.item_around(mention.span) {
                offer["detail"] = file.head(item).into();
                if !item.docs.is_empty() {
                    offer["documentation"] = comments::markdown(&item.docs).into();
                }
            }
        }
    }

    /// The literals that the grammar's rules have, but for the one being `typed`.
    fn literals(&mut self, typed: Span) {
        for file in self.names.relatives.values() {
            let rules = file
                .concrete()
                .items
                .iter()
                .filter(|it| it.kind == ItemKind::Rule);
            for lexeme in rules.flat_map(|rule| file.concrete().within(rule.span)) {
                let is_typed = file.key == self.names.file.key && lexeme.span == typed;
                if lexeme.usage == Usage::Literal && !is_typed {
                    self.add(file.text.at(lexeme.span), Suggestion::Constant);
                }
            }
        }
    }

    /// What the action at the end of `own` sees: no binding inside a group, for one.
    fn bindings(&mut self, own: &[Lexeme]) {
        let is_sign = |it: &Lexeme| matches!(it.usage, Usage::Equals | Usage::Bar | Usage::Level);
        let (alternative, mut depth) = (own.rsplit(is_sign).next().unwrap_or_default(), 0);
        for lexeme in alternative {
            depth +=
                i32::from(lexeme.usage == Usage::Open) - i32::from(lexeme.usage == Usage::Close);
            if lexeme.usage == Usage::Binding && depth == 0 {
                self.add(self.names.file.text.at(lexeme.span), Suggestion::Variable);
            }
        }
        self.add("span", Suggestion::Variable);
    }
}
