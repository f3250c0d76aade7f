//! A grammar's own rules as `.hop` text, with no types, bindings or actions.

use super::tokens;
use crate::algebra::print;
use crate::collections::index::ids;
use crate::collections::intern::Interner;
use crate::grammar::{Associativity, Element, ElementKind, Grammar, RuleId};

ids! {
    /// A rule of the result.
    UsedId;
}

/// The rules that `start` uses, in the order they are first met.
pub fn rules(grammar: &Grammar, start: RuleId) -> String {
    let mut writer = Writer {
        grammar,
        used: Interner::starting_with(start),
        names: Default::default(),
    };
    let (mut out, mut seen) = (String::from("pub "), 0);
    while let Some((_, id)) = writer.used.next_after(&mut seen) {
        let rule = &grammar.rules[id];
        out += &writer.name(id);
        let mut level = None;
        for alternative in &rule.alternatives {
            let associativity = match rule.levels.get(alternative.level) {
                Some(Some(Associativity::Left)) => "%left ",
                Some(Some(Associativity::Right)) => "%right ",
                Some(Some(Associativity::Neither)) => "%nonassoc ",
                Some(None) | None => "",
            };
            out += &match level.replace(alternative.level) {
                None if rule.alternatives.len() == 1 => format!(" = {associativity}"),
                None => format!("\n    = {associativity}"),
                Some(previous) if previous == alternative.level => "\n    | ".to_owned(),
                Some(_) => format!("\n    > {associativity}"),
            };
            out += &writer.sequence(&alternative.elements);
        }
        out += ";\n";
    }
    out
}

struct Writer<'g> {
    grammar: &'g Grammar,
    used: Interner<UsedId, RuleId>,
    /// Those of the rules in `used`. The copies of a rule with parameters each need their own.
    names: Interner<UsedId, String>,
}

impl Writer<'_> {
    fn name(&mut self, rule: RuleId) -> String {
        let id = self.used.intern(rule);
        if self.names.len() < self.used.len() {
            print::add_name(&mut self.names, &self.grammar.rules[rule].name);
        }
        self.names[id].clone()
    }

    fn sequence(&mut self, elements: &[Element]) -> String {
        Vec::from_iter(elements.iter().map(|element| self.element(element))).join(" ")
    }

    fn element(&mut self, element: &Element) -> String {
        match &element.kind {
            ElementKind::Token(token) => tokens::in_rule(&self.grammar.tokens[*token]),
            ElementKind::Not(token) => {
                format!("!{}", tokens::in_rule(&self.grammar.tokens[*token]))
            }
            ElementKind::Rule(rule) => self.name(*rule),
            ElementKind::Optional(item) => self.operand(item) + "?",
            ElementKind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                let (item, sign) = (self.operand(item), if *at_least_one { '+' } else { '*' });
                match separator {
                    Some(separator) => format!("{item} {sign}{sign} {}", self.operand(separator)),
                    None => format!("{item}{sign}"),
                }
            }
            ElementKind::Group(choices) => {
                format!(
                    "({})",
                    Vec::from_iter(choices.iter().map(|choice| self.sequence(choice))).join(" | ")
                )
            }
        }
    }

    /// `element`, so that it can take a suffix.
    fn operand(&mut self, element: &Element) -> String {
        let is_primary = matches!(
            element.kind,
            ElementKind::Token(_) | ElementKind::Rule(_) | ElementKind::Group(_)
        );
        if is_primary {
            self.element(element)
        } else {
            format!("({})", self.element(element))
        }
    }
}
