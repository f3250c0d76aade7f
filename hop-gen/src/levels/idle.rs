//! Warns of levels and associativities that order nothing.

use std::collections::BTreeMap;

use super::{Branch, as_written, can_compete, unwrapped};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Associativity, Grammar, Rule, RuleId};

/// A warning for each level that does less than it says, in the order of the text.
///
/// In the `partial_rules`, a level may be there for an operator that `#[cfg]` has turned off.
pub fn warnings(grammar: &Grammar, partial_rules: &[Span]) -> Vec<Diagnostic> {
    // The instances of a rule with parameters share a text, which is idle only if it is in all.
    let mut by_level = BTreeMap::<(Span, usize), Option<Diagnostic>>::new();
    for (own, rule) in grammar.rules.entries() {
        if !rule.opaque_wrappers && partial_rules.iter().any(|it| it.contains(rule.span)) {
            continue;
        }
        for (level, warning) in of_rule(grammar, own).into_iter().enumerate() {
            let is_idle = warning.is_some();
            let known = by_level.entry((rule.span, level)).or_insert(warning);
            if !is_idle {
                *known = None;
            }
        }
    }
    by_level.into_values().flatten().collect()
}

/// The warning of each level, if it has one.
fn of_rule(grammar: &Grammar, own: RuleId) -> Vec<Option<Diagnostic>> {
    let rule = &grammar.rules[own];
    if rule.levels.is_empty() {
        return Vec::new();
    }
    let branches = unwrapped(grammar, own);
    let mut warnings = Vec::new();
    for level in 0..rule.levels.len() {
        let hidden = branches
            .iter()
            .find(|it| it.level == level && it.is_operator() && it.enters());
        warnings.push(match hidden {
            Some(branch) if rule.opaque_wrappers => Some(overridden(rule, branch)),
            _ => of_level(rule, &branches, level).map(|warning| {
                let first = as_written(grammar, own)
                    .into_iter()
                    .find(|it| it.level == level);
                warning.at(first.map_or(rule.span, |it| it.span), "")
            }),
        });
    }
    warnings
}

/// The warning of one level, with no place yet.
fn of_level(rule: &Rule, branches: &[Branch], level: usize) -> Option<Diagnostic> {
    let name = &rule.name;
    let here = Vec::from_iter(branches.iter().filter(|it| it.level == level));
    let has_left = here.iter().any(|it| it.has_left);
    let has_right = here.iter().any(|it| it.has_right);
    let missing = if has_left { "ends" } else { "begins" };
    let has_tighter_operators = branches
        .iter()
        .any(|it| it.level > level && it.is_operator());
    let keyword = rule.levels[level].map(keyword);
    let subject = match keyword {
        Some(keyword) => format!("`{keyword}`"),
        None => "this level".to_owned(),
    };
    let warning = Diagnostic::warning("unused", format!("{subject} orders nothing in `{name}`"));

    let note = match (has_left, has_right, keyword) {
        (true, true, _) => return None,
        // The last level is the usual home of atoms.
        (false, false, None) if level + 1 == rule.levels.len() => return None,
        (false, false, _) => format!(
            "no alternative on this level begins or ends with `{name}`, so none is an operator;\n\
             levels give no priority among alternatives"
        ),
        (_, _, Some(_)) => {
            format!("no alternative on this level {missing} with `{name}`, so nothing can group")
        }
        // Operators above nothing but atoms are harmless.
        _ if can_compete(branches) || !has_tighter_operators => return None,
        _ => format!(
            "no alternative {missing} with `{name}`, so operators apply in the order of the input"
        ),
    };
    let remove = match keyword {
        Some(keyword) => format!("remove `{keyword}`"),
        None => "move its alternatives to the last level".to_owned(),
    };
    let mend =
        format!("or write each operand as `{name}`, or as a rule that is nothing but `{name}`");
    Some(warning.note(note).help(remove).help(mend))
}

fn overridden(rule: &Rule, branch: &Branch) -> Diagnostic {
    let message = format!("the levels of `{}` do not order this operator", rule.name);
    Diagnostic::warning("unused", message)
        .at(branch.span, "")
        .note("a `!token` already settles how it groups, and may say otherwise than the levels")
        .help("to have the levels decide, remove the `!token`s that stand outside the operands")
}

fn keyword(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "%left",
        Associativity::Right => "%right",
        Associativity::Neither => "%nonassoc",
    }
}
