//! Renames a rule, token, mode or parameter, unless that would change what the grammar means.

use std::sync::Arc;

use hop_gen::internal::diagnostic::Span;
use hop_gen::internal::syntax;
use hop_gen::internal::syntax::concrete::{Concrete, ItemKind};
use hop_gen::internal::syntax::tree::is_token_name;
use serde_json::json;

use super::file::{File, MAIN, Mention, Scope, Symbol};
use super::names::{Names, mentions};
use super::workspace::Files;
use crate::lsp::protocol::{Answer, Client, Edits, Refusal};
use crate::lsp::text::is_in_word;

/// The range of the name at `offset`.
pub fn prepare(names: &Names, offset: usize) -> Answer {
    Ok(json!(names.file.text.range(target(names, offset)?.span)))
}

fn target<'a>(names: &'a Names, offset: usize) -> Result<&'a Mention, Refusal> {
    let only = "only a rule, a token, a mode or a parameter can be renamed";
    let mention = names.file.mention_at(offset).ok_or(Refusal::failed(only))?;
    if mention.symbol.scope == Scope::Mode && mention.symbol.name == MAIN {
        return Err(Refusal::failed(
            "the lexer starts in `main`, so that mode keeps its name",
        ));
    }
    Ok(mention)
}

pub fn edit(client: &Client, names: &Names, offset: usize, new: &str) -> Answer {
    let (symbol, new) = (&target(names, offset)?.symbol, new.trim_start_matches("r#"));
    let files = names.extent(symbol);
    if new != symbol.name {
        check_name(new).map_err(Refusal::failed)?;
        check_free(&files, symbol, new).map_err(Refusal::failed)?;
    }
    let mut edits = Edits::default();
    for file in files.values() {
        check_read(file, symbol).map_err(Refusal::failed)?;
        let own = file.mentions().iter().filter(|it| it.symbol == *symbol);
        let changes = Vec::from_iter(own.map(|it| (it.span, new)));
        if !changes.is_empty() && !reads_alike(file, &file.edited(&changes)) {
            return Err(Refusal::failed(format!(
                "`{new}` would be read as a keyword here"
            )));
        }
        for (span, new) in changes {
            edits.add(&file.uri, file.version, file.text.range(span), new);
        }
    }
    Ok(client.workspace_edit(&edits))
}

/// Fails if a syntax error may hide a use of `symbol`, which would then keep its old name.
fn check_read(file: &File, symbol: &Symbol) -> Result<(), String> {
    let has_name = |span: &Span| {
        let mut words = file.text.at(*span).split(|it| !is_in_word(it));
        words.any(|word| word == symbol.name)
    };
    match file.unread().find(has_name) {
        Some(span) => Err(format!(
            "a syntax error may hide a use of `{}` after {}:{}; mend it first",
            symbol.name,
            file.path.display(),
            file.text.line(span.start) + 1
        )),
        None => Ok(()),
    }
}

/// Hop's own reader says what a name is.
fn check_name(new: &str) -> Result<(), String> {
    let file = syntax::parse(&format!("{new}<x> = x;"))
        .0
        .unwrap_or_default();
    match &file.rules[..] {
        [rule] if rule.name.text == new => Ok(()),
        _ => Err(format!("`{new}` cannot be a name")),
    }
}

/// Fails if `new` would clash with another name, hide one, or be hidden.
fn check_free(files: &Files, symbol: &Symbol, new: &str) -> Result<(), String> {
    let is_used_in = |file: &File, rule: Span| {
        let mut mentions = file.mentions().iter();
        mentions.any(|it| it.symbol == *symbol && rule.contains(it.span))
    };
    let clashes = |(file, other): (&Arc<File>, &Mention)| match (symbol.scope, other.symbol.scope) {
        _ if other.symbol.name != new => false,
        (Scope::Mode, _) | (_, Scope::Mode) => symbol.scope == other.symbol.scope && other.declares,
        (Scope::Rule(rule), _) => rule.contains(other.span),
        (Scope::Grammar, Scope::Rule(rule)) => is_used_in(file, rule),
        (Scope::Grammar, Scope::Grammar) => other.declares,
    };
    let is_reserved = matches!(
        (symbol.scope, new),
        (Scope::Mode, MAIN) | (Scope::Grammar, "k")
    );
    if is_reserved || mentions(files).any(clashes) {
        return Err(format!("the name `{new}` is taken"));
    }
    let mut declarations = mentions(files).filter(|it| it.1.declares && it.1.symbol == *symbol);
    let item = declarations.find_map(|(file, it)| file.item_around(it.span));
    match item
        .map(|item| item.kind)
        .filter(|_| symbol.scope == Scope::Grammar)
    {
        Some(ItemKind::Rule) if is_token_name(new) => Err("a rule's name is lower case".into()),
        Some(ItemKind::Token) if !is_token_name(new) => Err("a token's name is upper case".into()),
        _ => Ok(()),
    }
}

/// Whether each lexeme of `new` does what it did in `file`.
fn reads_alike(file: &File, new: &str) -> bool {
    let usages = |concrete: &Concrete| Vec::from_iter(concrete.lexemes.iter().map(|it| it.usage));
    usages(file.concrete()) == usages(&Concrete::read(new))
}
