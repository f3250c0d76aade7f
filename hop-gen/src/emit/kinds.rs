//! The enums `Rule` and `TokenKind`.

use std::fmt::Write;

use super::names::{camel_case, code_span, distinct, docs, token_variants};
use crate::grammar::Grammar;
use crate::tables::rule_names;

/// A variant, with the name that messages give it.
struct Variant<'a> {
    identifier: String,
    name: &'a str,
    docs: &'a [String],
}

/// Both enums, and the trait that trees need of them.
pub fn enums(grammar: &Grammar, text_type: &str) -> String {
    let (names, _) = rule_names(grammar);
    let rule = |(identifier, name): (String, &&str)| {
        let rule = grammar
            .rules
            .iter()
            .find(|rule| rule.name == *name)
            .expect("the name is a rule's");
        Variant {
            identifier,
            name: &rule.name,
            docs: &rule.docs,
        }
    };
    let identifiers = distinct(names.iter().map(|name| camel_case(name)));
    let rules: Vec<_> = identifiers
        .into_iter()
        .zip(names.iter())
        .map(rule)
        .collect();

    // The end of the input is no token of a tree.
    let real = &grammar.tokens.as_slice()[1..];
    let tokens = token_variants(real).into_iter().zip(real);
    let tokens: Vec<_> = tokens
        .map(|(identifier, it)| Variant {
            identifier,
            name: &it.name,
            docs: &it.docs,
        })
        .collect();
    let mut literals = String::new();
    for (variant, token) in tokens.iter().zip(real) {
        if let Some(text) = &token.literal {
            _ = writeln!(
                literals,
                "b\"{}\" => Some(Self::{}),",
                text.escape_ascii(),
                variant.identifier
            );
        }
    }

    let rules = one_enum("Rule", "The rules of the grammar.", "rule", &rules);
    let tokens = one_enum(
        "TokenKind",
        "The kinds of token of the grammar.",
        "token",
        &tokens,
    );
    format!(
        r#"{rules}{tokens}
impl TokenKind {{
    /// The kind of a literal, spelled as in the grammar.
    pub fn literal(text: impl AsRef<[u8]>) -> Option<Self> {{
        match text.as_ref() {{
{literals}_ => None,
        }}
    }}
}}

impl ::hop_runtime::Rule for Rule {{
    type TokenKind = TokenKind;
    type Text = {text_type};
    fn rule(index: usize) -> Self {{ Self::ALL[index] }}
    fn token_kind(index: usize) -> TokenKind {{ TokenKind::ALL[index - 1] }}
}}
"#
    )
}

fn one_enum(name: &str, summary: &str, noun: &str, variants: &[Variant]) -> String {
    let (mut declared, mut all, mut names) = (String::new(), String::new(), String::new());
    for Variant {
        identifier,
        name,
        docs: lines,
    } in variants
    {
        _ = writeln!(
            declared,
            "{}{identifier},",
            docs(lines, &format!("The {noun} {}.", code_span(name)))
        );
        _ = writeln!(all, "Self::{identifier},");
        _ = writeln!(names, "Self::{identifier} => {name:?},");
    }
    format!(
        r#"
/// {summary}
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum {name} {{
{declared}}}

impl {name} {{
    const ALL: &'static [Self] = &[
{all}];

    /// Its name, as trees and errors show it.
    pub const fn name(self) -> &'static str {{
        match self {{
{names}}}
    }}
}}
"#
    )
}
