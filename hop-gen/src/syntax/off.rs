//! What `#[cfg]` has turned off. It is not checked, but no message may ignore the builds that have
//! it.

use std::collections::BTreeSet;

use super::literal::{literal, name};
use super::tree::Name;
use super::{Pair, Pairs, Rule, child, children};
use crate::diagnostic::Span;

/// The traces of all that is turned off.
#[derive(Clone, Debug, Default)]
pub struct Off {
    /// Every name that stands in it.
    pub names: BTreeSet<String>,
    /// Every literal, with its escapes decoded.
    pub literals: BTreeSet<Vec<u8>>,
    /// Its rules, tokens and modes.
    pub declarations: Vec<Declaration>,
    /// The rules that are on, and have lost an alternative.
    pub partial_rules: Vec<Span>,
}

/// A rule, token or mode that is turned off.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// `rule`, `token` or `mode`.
    pub kind: &'static str,
    /// Its name.
    pub name: Name,
    /// Whether it has `pub`.
    pub is_start: bool,
    /// The `#[cfg(...)]` that does not hold.
    pub condition: String,
}

impl Declaration {
    /// The label for its name.
    pub fn remark(&self) -> String {
        format!("declared only with `{}`", self.condition)
    }
}

impl Off {
    /// Adds that of another file, where `place` turns its spans into ours.
    pub fn append(&mut self, mut other: Self, place: impl Fn(Span) -> Span) {
        self.names.append(&mut other.names);
        self.literals.append(&mut other.literals);
        for mut declaration in other.declarations {
            declaration.name.span = place(declaration.name.span);
            self.declarations.push(declaration);
        }
        (self.partial_rules).extend(other.partial_rules.into_iter().map(place));
    }

    /// Notes the names and literals in `part`.
    pub(super) fn mention(&mut self, part: &Pair) {
        for pair in Pairs::single(part.clone()).flatten() {
            match pair.as_rule() {
                Rule::name => self.names.extend(name(&pair).map(|it| it.text)),
                Rule::string => self.literals.extend(literal(&pair).map(|it| it.bytes)),
                _ => {}
            }
        }
    }

    /// Notes what `item` would declare if `condition` held.
    pub(super) fn declare(&mut self, item: &Pair, condition: &str) {
        let kind = match item.as_rule() {
            Rule::rule => "rule",
            Rule::token => "token",
            Rule::mode => "mode",
            _ => return,
        };
        if let Some(Ok(name)) = child(item, Rule::name).map(|it| name(&it)) {
            self.declarations.push(Declaration {
                kind,
                name,
                is_start: child(item, Rule::public).is_some(),
                condition: condition.to_owned(),
            });
        }
        for token in children(item, Rule::token) {
            self.declare(&token, condition);
        }
    }
}
