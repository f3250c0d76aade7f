//! Decides the conditions of macros, and leaves out what cannot match without error recovery.
//!
//! A macro stays a rule with parameters as far as it can. It gets a *copy* for each list of those
//! arguments that change its alternatives: strings that conditions test, and symbols that match
//! nothing.
//!
//! ```text
//! List<T, Kind> = { T+, () if Kind == "any" };        list_any<t> = t+ | ();
//! pub S = List<"a", "any"> List<"b", "some">          list_some<t> = t+;
//!       | List<!, "some">;                            pub s = list_any<"a"> list_some<"b">;
//! ```

mod conditions;
mod copies;
mod parameters;

use std::collections::{BTreeMap, BTreeSet};

use hop_gen::internal::collections::graph;
use hop_gen::internal::collections::index::IdVec;

use crate::grammar::{Rule, RuleId, Rules, SymbolKind};
use crate::report::{self, Fallible, Report};
use crate::syntax::{File, Span, Terminal};
pub use conditions::Conditions;
use copies::{Copy, Obstacle, Omission, Task};

/// A grammar with no condition and no `!`.
pub struct Expanded<'file> {
    /// Only those in `order` belong to the grammar, and they use no others.
    pub rules: Rules<'file>,
    /// In the order of the file.
    pub order: Vec<RuleId>,
    /// Every terminal that lalrpop's rules match, those left out too, with its first use.
    pub terminals: BTreeMap<Terminal, Span>,
    /// Whether lalrpop's rules have a `!`.
    pub recovers: bool,
}

impl<'file> Expanded<'file> {
    /// The rules of the grammar, in order.
    pub fn rules(&self) -> impl Iterator<Item = &Rule<'file>> {
        self.order.iter().map(|&id| &self.rules[id])
    }
}

/// `rules` with no condition. Each copy can then get a type and actions of its own.
pub fn decide<'file>(rules: &Rules<'file>) -> Fallible<Rules<'file>> {
    let (copies, _) = copies::make(rules, Task::Conditions)?;
    let all = Vec::from_iter(copies.ids());
    let decided = named(rules, &copies, &all);
    parameters::check_growth(&decided, &all)?;
    Ok(decided)
}

pub fn expand<'file>(
    file: &'file File,
    rules: &Rules<'file>,
    report: &mut Report,
) -> Fallible<Expanded<'file>> {
    let (copies, terminals) = copies::make(rules, Task::All)?;
    let order = kept(&copies);
    report_omissions(file, &copies, &order, report);

    let expanded = Expanded {
        rules: named(rules, &copies, &order),
        order,
        terminals,
        recovers: (rules.iter().flat_map(Rule::symbols))
            .any(|symbol| matches!(symbol.kind, SymbolKind::Recovery)),
    };
    parameters::check_growth(&expanded.rules, &expanded.order)?;
    check_start(file, &expanded)?;
    Ok(expanded)
}

/// The rules of `copies`. One that is the only copy of its original among `kept` has its name.
fn named<'file>(
    originals: &Rules,
    copies: &IdVec<RuleId, Copy<'file>>,
    kept: &[RuleId],
) -> Rules<'file> {
    let mut counts = originals.filled(0_usize);
    kept.iter().for_each(|&id| counts[copies[id].original] += 1);
    let rule = |copy: &Copy<'file>| {
        let mut rule = copy.rule.clone();
        if counts[copy.original] == 1 {
            rule.suffix.clone_from(&originals[copy.original].suffix);
        }
        rule
    };
    copies.iter().map(rule).collect()
}

/// The rules that match something and the copies of macros that they use, in the file's order.
fn kept(copies: &IdVec<RuleId, Copy>) -> Vec<RuleId> {
    let callees = |copy: &Copy| copy.rule.calls().map(|(callee, _)| callee).collect();
    let calls: IdVec<RuleId, Vec<RuleId>> = copies.iter().map(callees).collect();
    let roots = (copies.ids()).filter(|&id| !copies[id].rule.is_optional && copies[id].can_match());
    let is_reached = graph::reachable(&calls, roots);
    let mut order: Vec<_> = copies.ids().filter(|&id| is_reached[id]).collect();
    order.sort_by_key(|&id| (copies[id].rule.source.span, copies[id].original, id));
    order
}

fn report_omissions(
    file: &File,
    copies: &IdVec<RuleId, Copy>,
    order: &[RuleId],
    report: &mut Report,
) {
    let kept = || order.iter().map(|&id| &copies[id]);
    let failed = (copies.iter()).filter(|copy| !copy.rule.is_optional && !copy.can_match());
    for (omission, obstacle) in kept().chain(failed).flat_map(|copy| &copy.omissions) {
        let reason = match obstacle {
            Obstacle::Recovery => "Hop recovers from errors without it".to_owned(),
            Obstacle::NoMatch(span) => format!("{} cannot match", report.quote(*span)),
        };
        match omission {
            Omission::Alternative(source) => report.leave_out_alternative(source, &reason),
            Omission::Symbol(span) => report.leave_out(*span, &report.quote(*span), &reason),
        }
    }

    let kept_rules: BTreeSet<_> = kept().map(|copy| copy.rule.source.span).collect();
    let kept_alternatives: BTreeSet<_> = kept()
        .flat_map(|copy| copy.rule.alternatives.iter().chain(&copy.rule.catch))
        .filter_map(|alternative| Some(alternative.source?.span))
        .collect();
    for rule in &file.rules {
        if !kept_rules.contains(&rule.span) {
            let reason = match rule.parameters[..] {
                [] => "none of its alternatives is left",
                _ => "it is a macro that no rule uses",
            };
            report.leave_out_rule(rule, reason);
            continue;
        }
        for alternative in &rule.alternatives {
            if let Some(condition) = &alternative.condition
                && !kept_alternatives.contains(&alternative.span)
            {
                let reason = format!("{} never holds", report.quote(condition.span));
                report.leave_out_alternative(alternative, &reason);
            }
        }
    }
}

/// Notes each macro of the file that has copies in the result, whose rules have these `names`.
pub fn report_copies(expanded: &Expanded, names: &IdVec<RuleId, String>, report: &mut Report) {
    let mut copies = BTreeMap::<Span, BTreeSet<String>>::new();
    for &id in &expanded.order {
        let Rule {
            parameters, source, ..
        } = &expanded.rules[id];
        if parameters.len() < source.parameters.len() {
            let of_macro = copies.entry(source.name.span).or_default();
            of_macro.insert(format!("`{}`", names[id]));
        }
    }
    for (span, names) in copies {
        let message = format!(
            "the macro {} has a copy for each choice of the arguments that decide its \
             alternatives: {}",
            report.quote(span),
            Vec::from_iter(names).join(", ")
        );
        report.note(span, message);
    }
}

fn check_start(file: &File, expanded: &Expanded) -> Fallible<()> {
    if expanded.rules().any(|rule| rule.is_public) {
        return Ok(());
    }
    let error = match file.rules.iter().find(|rule| rule.visibility.is_some()) {
        Some(rule) => {
            let message = "no `pub` rule matches anything, once error recovery is left out";
            report::coded("unproductive", rule.name.span, message)
        }
        None => report::coded(
            "no-start",
            file.header.span,
            "the grammar has no `pub` rule",
        ),
    };
    Err(error.into())
}
