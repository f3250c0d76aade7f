//! The tokens of an `extern` block.

use std::collections::{BTreeMap, BTreeSet};

use hop_gen::internal::emit::names::camel_case;

use super::conversion::Pattern;
use super::lexer::Lexeme;
use super::{Declaration, DeclarationKind};
use crate::attributes;
use crate::code::layout::on_one_line;
use crate::macros::Expanded;
use crate::report::{self, Fallible, Report};
use crate::syntax::{Conversion, Terminal, TokenEnum};

/// The entries that count: as in lalrpop the last of each terminal, unless that has a `#[cfg]`.
pub fn conversions<'a>(
    tokens: &'a TokenEnum,
    expanded: &Expanded,
    report: &mut Report,
) -> Fallible<Vec<&'a Conversion>> {
    let mut is_settled = BTreeMap::new();
    let mut kept = Vec::new();
    for conversion in tokens.conversions.iter().rev() {
        let terminal = &conversion.terminal;
        if is_settled.get(terminal) == Some(&true) {
            let what = format!("this entry for `{terminal}`");
            report.leave_out(conversion.span, &what, "the block has a later one");
            continue;
        }
        is_settled.insert(terminal, conversion.attributes.is_empty());
        kept.push(conversion);
    }
    let missing = (expanded.terminals.iter()).filter(|(it, _)| !is_settled.contains_key(it));
    if let Some((terminal, &span)) = missing.min_by_key(|(_, span)| **span) {
        let message = format!("the `extern` block has no entry for `{terminal}`");
        return Err(report::coded("undefined", span, message).into());
    }
    kept.reverse();
    Ok(kept)
}

/// One lexeme for each terminal. A string stays a literal if it can be the token's text.
pub fn lexemes(conversions: &[&Conversion]) -> Vec<Lexeme> {
    let lexeme = |conversion: &&Conversion| {
        let terminal = &conversion.terminal;
        let has_value = Pattern::of(conversion).value_type.is_some();
        let is_text = |text: &str| !text.is_empty() && !text.trim().contains(' ');
        let is_literal = !has_value && matches!(terminal, Terminal::Quoted(text) if is_text(text));
        Lexeme {
            terminal: Some(terminal.clone()),
            patterns: Vec::from_iter(is_literal.then(|| terminal.clone())),
            entries: vec![conversion.span],
        }
    };
    let mut seen = BTreeSet::new();
    let firsts = conversions.iter().filter(|it| seen.insert(&it.terminal));
    firsts.map(lexeme).collect()
}

/// What the rules take of a terminal, if anything.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Taken {
    /// Only whether it is there.
    Presence,
    /// What its pattern names, or else the whole token.
    Value,
}

/// Writes the declarations that match the user's tokens and take their values.
pub struct Matcher<'a> {
    pub tokens: &'a TokenEnum,
    pub conversions: &'a [&'a Conversion],
    pub spellings: &'a BTreeMap<Terminal, String>,
    pub valued: &'a BTreeMap<Terminal, Taken>,
    /// The terminals that are used whatever the features.
    pub used: &'a BTreeSet<&'a Terminal>,
}

impl Matcher<'_> {
    pub fn declarations(&self) -> Vec<Declaration> {
        let token_type = on_one_line(&self.tokens.token_type.text);
        let patterns = Vec::from_iter(self.conversions.iter().map(|it| Pattern::of(it)));
        let variants = Vec::from_iter(self.conversions.iter().map(|it| self.variant(it)));
        let enum_path = token_type.split('<').next().unwrap_or_default();

        let mut declarations = Vec::new();
        for (place, (conversion, pattern)) in self.conversions.iter().zip(&patterns).enumerate() {
            let (terminal, variant) = (&conversion.terminal, &variants[place]);
            let spelling = &self.spellings[terminal];
            let (value_type, takes_all) = match (&pattern.value_type, self.valued.get(terminal)) {
                (None, Some(Taken::Value)) => (Some(&*token_type), true),
                (None, Some(Taken::Presence)) => (Some("()"), false),
                (written, _) => (written.as_deref(), false),
            };

            // Hop tries the patterns that it makes itself last, and warns if such a token is idle.
            let (path, fields) = pattern.split();
            let may_overlap = |later: &Pattern| {
                let (other, _) = later.split();
                other == path || !other.contains("::")
            };
            let is_default = path == format!("{enum_path}::{variant}")
                && matches!(fields.as_str(), "" | "(value)" | "(_)" | "(..)" | "{..}")
                && !takes_all
                && self.used.contains(terminal)
                && variants.iter().filter(|it| *it == variant).count() == 1
                && !patterns[place + 1..].iter().any(may_overlap);
            if is_default && value_type.is_none() && spelling.starts_with('"') {
                continue;
            }

            let arrow = value_type.map(|it| format!(" -> {it}")).unwrap_or_default();
            let text = &pattern.text;
            let written = match takes_all {
                true => format!("it @ {text}"),
                // After a name, Hop would take a string for a pattern of its own lexer.
                false if text.starts_with('"') && !spelling.starts_with('"') => {
                    format!("_it @ {text}")
                }
                false => text.clone(),
            };
            declarations.push(Declaration {
                kind: DeclarationKind::Token(format!("{spelling}{arrow}")),
                patterns: Vec::from_iter((!is_default).then_some(written)),
                entries: vec![conversion.span],
                conditions: attributes::conditions(&conversion.attributes),
            });
        }
        declarations
    }

    /// The variant that Hop takes a token to be, unless it is told otherwise.
    fn variant(&self, conversion: &Conversion) -> String {
        let spelling = &self.spellings[&conversion.terminal];
        match &conversion.terminal {
            Terminal::Quoted(text) if spelling.starts_with('"') => camel_case(text),
            _ => camel_case(spelling),
        }
    }
}
