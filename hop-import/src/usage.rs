//! Which rules and tokens a grammar uses, and what its rules are called.
//!
//! Hop warns of what is never used, and lalrpop does not. A `_` before the name says that it is
//! meant, so a rule or token gets one unless it is used whatever the features.

use std::collections::BTreeSet;

use hop_gen::internal::collections::graph;
use hop_gen::internal::collections::index::IdVec;

use crate::code::Code;
use crate::grammar::{self, Alternative, Rule, RuleId, SymbolKind, all_within};
use crate::macros::Expanded;
use crate::names::{Names, snake_case};
use crate::syntax::{File, Terminal};

/// Whether each rule is used whenever it is there.
pub fn used_rules(expanded: &Expanded) -> IdVec<RuleId, bool> {
    let (rules, twins) = (&expanded.rules, grammar::twins(&expanded.rules));
    let callees = |rule: &Rule| {
        let mut callees = Vec::new();
        for alternative in &rule.alternatives {
            let is_sure = is_always_there(rule, alternative);
            for symbol in all_within(&alternative.symbols) {
                // A rule with a condition of its own is taken to have the right one.
                if let SymbolKind::Rule(id, _) = symbol.kind
                    && (is_sure || !rules[id].conditions().is_empty())
                {
                    callees.extend(&twins[id]);
                }
            }
        }
        callees
    };
    let calls: IdVec<RuleId, Vec<RuleId>> = rules.iter().map(callees).collect();
    graph::reachable(&calls, rules.ids().filter(|&id| rules[id].is_public))
}

/// The terminals that some rule holds whatever the features.
pub fn used_terminals<'a>(expanded: &'a Expanded) -> BTreeSet<&'a Terminal> {
    let mut terminals = BTreeSet::new();
    for rule in expanded.rules() {
        let sure = rule
            .alternatives
            .iter()
            .filter(|it| is_always_there(rule, it));
        for symbol in sure.flat_map(|it| all_within(&it.symbols)) {
            if let SymbolKind::Terminal(terminal) = &symbol.kind {
                terminals.insert(terminal);
            }
        }
    }
    terminals
}

fn is_always_there(rule: &Rule, alternative: &Alternative) -> bool {
    rule.conditions().is_empty() && alternative.conditions().is_empty()
}

/// The name of each rule. Only `with_rust` do they matter to the compiler.
pub fn rule_names(file: &File, expanded: &Expanded, with_rust: bool) -> IdVec<RuleId, String> {
    let (rules, twins) = (&expanded.rules, grammar::twins(&expanded.rules));
    let is_used = used_rules(expanded);
    let uses = Vec::from_iter(file.uses.iter().map(|it| Code::new(&it.text)));
    let imported = BTreeSet::from_iter(uses.iter().flat_map(Code::imported).map(|it| it.1));

    // In a clash, start rules keep their names first, and rules that were made up last.
    let mut by_claim = expanded.order.clone();
    by_claim.sort_by_key(|&id| (!rules[id].is_public, !rules[id].suffix.is_empty()));
    let mut taken = Names::for_rules();
    let mut names = rules.filled(String::new());
    for id in by_claim {
        let rule = &rules[id];
        if let Some(named) = twins[id].iter().find(|&&it| !names[it].is_empty()) {
            names[id] = names[*named].clone();
            continue;
        }
        let mark = if with_rust && !is_used[id] { "_" } else { "" };
        let name = snake_case(&format!("{}{}", rule.source.name.text, rule.suffix));
        let wanted = format!("{mark}{name}");
        names[id] = taken.rule(&wanted);
        // An import would hide the function of a start rule.
        while with_rust && rule.is_public && imported.contains(names[id].as_str()) {
            names[id] = taken.rule(&wanted);
        }
    }
    names
}
