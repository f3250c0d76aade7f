//! Every rule can end.

use std::collections::BTreeSet;

use super::{Report, SHOWN_USES};
use crate::collections::index::IdVec;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Element, ElementKind, Grammar, RuleId};

pub(super) fn check(grammar: &Grammar, report: &mut Report) {
    let mut search = Search {
        grammar,
        ends: grammar.rules.filled(false),
        users: grammar.rules.filled(Vec::new()),
    };
    for id in grammar.rules.ids() {
        for (used, _) in search.obstacles(id) {
            search.users[used].push(id);
        }
    }
    search.spread(grammar.rules.ids().collect());

    // A rule that only uses an endless one is not at fault: report a cause, suppose it mended, and
    // see what is left.
    for id in search.causes_first() {
        if search.ends[id] {
            continue;
        }
        let rule = &grammar.rules[id];
        let mut error = Diagnostic::error(
            "unproductive",
            format!("the rule `{}` can never end", rule.name),
        )
        .at(rule.span, "");
        for (used, span) in search.obstacles(id).into_iter().take(SHOWN_USES) {
            let name = &grammar.rules[used].name;
            error = error.at(
                span,
                if used == id {
                    format!("needs `{name}` again")
                } else {
                    format!("`{name}` cannot end either")
                },
            );
        }
        report.add(
            error.help(
                "add an alternative without the recursion, or put `?` after the recursive use",
            ),
        );
        search.ends[id] = true;
        search.spread(search.users[id].iter().copied().collect());
    }
}

struct Search<'a> {
    grammar: &'a Grammar,
    /// Whether each rule is known to end.
    ends: IdVec<RuleId, bool>,
    /// The rules that may have to wait for each rule.
    users: IdVec<RuleId, Vec<RuleId>>,
}

impl Search<'_> {
    /// Marks those of `pending` that can end, and then their users.
    fn spread(&mut self, mut pending: BTreeSet<RuleId>) {
        while let Some(id) = pending.pop_last() {
            if !self.ends[id] && self.obstacles(id).is_empty() {
                self.ends[id] = true;
                pending.extend(&self.users[id]);
            }
        }
    }

    /// The uses of rules not known to end that block `rule`. There are none if some alternative is
    /// free of them.
    fn obstacles(&self, rule: RuleId) -> Vec<(RuleId, Span)> {
        let mut found = Vec::new();
        self.block_choices(
            self.grammar.rules[rule]
                .alternatives
                .iter()
                .map(|one| &one.elements),
            &mut found,
        );
        found
    }

    fn block_choices<'e>(
        &self,
        choices: impl Iterator<Item = &'e Vec<Element>>,
        found: &mut Vec<(RuleId, Span)>,
    ) {
        let before_all = found.len();
        for choice in choices {
            let before = found.len();
            choice.iter().for_each(|element| self.block(element, found));
            if found.len() == before {
                return found.truncate(before_all);
            }
        }
    }

    fn block(&self, element: &Element, found: &mut Vec<(RuleId, Span)>) {
        match &element.kind {
            ElementKind::Rule(rule) if !self.ends[*rule] => found.push((*rule, element.span)),
            ElementKind::Repeat {
                item,
                at_least_one: true,
                ..
            } => self.block(item, found),
            ElementKind::Group(choices) => self.block_choices(choices.iter(), found),
            _ => {}
        }
    }

    /// The endless rules, each cycle before the rules that use it: reverse post-order along
    /// `users`.
    fn causes_first(&self) -> Vec<RuleId> {
        let (mut order, mut seen) = (Vec::new(), self.ends.clone());
        let mut stack: Vec<_> = self
            .grammar
            .rules
            .ids()
            .rev()
            .map(|id| (id, false))
            .collect();
        while let Some((id, finished)) = stack.pop() {
            if finished {
                order.push(id);
            } else if !std::mem::replace(&mut seen[id], true) {
                stack.push((id, true));
                stack.extend(self.users[id].iter().map(|&user| (user, false)));
            }
        }
        order.reverse();
        order
    }
}
