//! Text to a syntax tree.

mod items;
mod lexemes;
mod literal;
mod mistake;
mod rules;
pub mod tree;

use pest::Parser;

use crate::diagnostic::{Diagnostic, Span};
use generated::{HopParser, Rule};
use lexemes::Lexemes;

/// pest's parser for `hop.pest`. It is committed so that users need not build pest's generator.
#[allow(clippy::all, bindings_with_variant_name, dead_code)]
mod generated {
    pub struct HopParser;
    include!("hop.pest.rs");
}

type Pair<'text> = pest::iterators::Pair<'text, Rule>;
type Pairs<'text> = pest::iterators::Pairs<'text, Rule>;
/// A part of the tree, or the error that breaks its item.
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Reads the items of `text`, with one error for each that is broken.
///
/// There is no file if quotes or braces do not pair up, since then nothing tells where items begin.
pub fn parse(text: &str) -> (Option<tree::File>, Vec<Diagnostic>) {
    let read =
        Lexemes::read(text).and_then(|lexemes| Ok(items::file(&lexemes, run(Rule::file, text)?)));
    match read {
        Ok((file, errors)) => (Some(file), errors),
        Err(error) => (None, vec![*error]),
    }
}

/// The value of `text`, if it is one Rust string literal, plain or raw, that is not empty.
pub fn string_value(text: &str) -> Option<String> {
    let pair = run(Rule::lexemes, text)
        .ok()?
        .next()?
        .into_inner()
        .next()
        .filter(|pair| pair.as_str() == text)?;
    match pair.as_rule() {
        Rule::string => String::from_utf8(literal::literal(&pair).ok()?.bytes).ok(),
        Rule::raw_string => Some(literal::quoted(&pair).text),
        _ => None,
    }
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
    pair.clone()
        .into_inner()
        .find(|inner| inner.as_rule() == kind)
}

/// A pair that `hop.pest` guarantees in an item with no mistake.
fn required<'text>(pair: Option<Pair<'text>>) -> Pair<'text> {
    pair.expect("hop.pest puts a `no_*` pair in place of a missing part")
}
