//! Text to a syntax tree.

pub mod concrete;
mod conditions;
pub mod fixes;
mod heading;
mod items;
mod lexemes;
mod literal;
mod mistake;
mod mutable;
pub mod off;
mod own_tokens;
mod rules;
pub mod rust;
pub mod selection;
pub mod tree;

use pest::Parser;

use crate::diagnostic::{Diagnostic, Span};
use generated::{HopParser, Rule};
use lexemes::Lexemes;

/// pest's parser for `hop.pest`, apart because the derive makes its `Rule` public.
mod generated {
    #[derive(pest_derive::Parser)]
    #[grammar = "syntax/hop.pest"]
    pub struct HopParser;
}

type Pair<'text> = pest::iterators::Pair<'text, Rule>;
type Pairs<'text> = pest::iterators::Pairs<'text, Rule>;
/// A part of the tree, or the error that breaks its item.
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Reads the items of `text`, with one error for each that is broken.
///
/// There is no file if quotes or braces do not pair up, since then nothing tells where items begin.
pub fn parse(text: &str) -> (Option<tree::File>, Vec<Diagnostic>) {
    match read(text) {
        Ok((file, errors)) => (Some(file), errors),
        Err(error) => (None, vec![*error]),
    }
}

fn read(text: &str) -> Parsed<(tree::File, Vec<Diagnostic>)> {
    let lexemes = Lexemes::read(text)?;
    let (mut file, errors) = items::file(&lexemes, run(Rule::file, text)?);
    file.docs = lexemes.inner_docs();
    mutable::remove_modifiers(&mut file);
    Ok((file, errors))
}

/// The grammar matches any text, so pest fails only at limits of its own.
fn run(entry: Rule, text: &str) -> Parsed<Pairs<'_>> {
    HopParser::parse(entry, text).map_err(|error| {
        let message = format!("the grammar cannot be read: {}", error.variant.message());
        Diagnostic::error("too-large", message)
            .at(Span::default(), "")
            .into()
    })
}

/// A pair's span. It may end in comments and white space, which [`Lexemes::span`] trims.
fn raw_span(pair: &Pair) -> Span {
    Span {
        start: pair.as_span().start(),
        end: pair.as_span().end(),
    }
}

/// The first pair of this `kind` directly inside `pair`.
fn child<'text>(pair: &Pair<'text>, kind: Rule) -> Option<Pair<'text>> {
    children(pair, kind).next()
}

/// The pairs of this `kind` directly inside `pair`.
fn children<'text>(pair: &Pair<'text>, kind: Rule) -> impl Iterator<Item = Pair<'text>> {
    let inner = pair.clone().into_inner();
    inner.filter(move |inner| inner.as_rule() == kind)
}

/// A pair that `hop.pest` guarantees in an item with no mistake.
fn required<'text>(pair: Option<Pair<'text>>) -> Pair<'text> {
    pair.expect("hop.pest puts a `no_*` pair in place of a missing part")
}
