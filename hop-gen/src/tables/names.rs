//! The tables by which trees and errors name things.

use hop_runtime::internal::layout::Label;
use hop_runtime::internal::{Names, Tables};

use super::limit::Limit;
use crate::collections::index::{Id, IdVec, ids};
use crate::collections::intern::Interner;
use crate::grammar::{Grammar, RuleId};
use crate::lower::plan::Plan;

ids! {
    /// A rule as trees show it: all the instances of a rule with parameters are one.
    NameId;
}

/// The distinct names of the rules, and the name of each.
pub fn rule_names(grammar: &Grammar) -> (Interner<NameId, &str>, IdVec<RuleId, NameId>) {
    let mut names = Interner::default();
    let of_rule = grammar
        .rules
        .iter()
        .map(|rule| names.intern(rule.name.as_str()))
        .collect();
    (names, of_rule)
}

/// Writes the labels, and the names of tokens, rules and fields.
pub fn write(tables: &mut Tables, grammar: &Grammar, plan: &Plan) -> Result<(), Limit> {
    let (names, name_of) = rule_names(grammar);
    for planned in plan.labels.iter() {
        let label = Label {
            rule: Limit::LABELS.index(name_of[planned.rule].index())?,
            alternative: Limit::LABELS.index(planned.alternative)?,
        };
        tables.labels.to_mut().extend(label.encode());
    }
    tables.token_names = Names::from_iter(grammar.tokens.iter().map(|token| &token.name));
    tables.rule_names = Names::from_iter(names.iter());
    tables.field_names = Names::from_iter(plan.fields.iter().map(|names| names.join(" ")));
    Ok(())
}
