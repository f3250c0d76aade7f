//! Every rule can end.

use std::collections::BTreeSet;

use super::{Report, SHOWN_USES};
use crate::collections::index::IdVec;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Element, ElementKind, Grammar, RuleId};

pub(super) fn check(grammar: &Grammar, report: &mut Report) {
    let mut productivity = Productivity {
        grammar,
        ends: grammar.rules.filled(false),
        users: grammar.rules.filled(Vec::new()),
    };
    for id in grammar.rules.ids() {
        for (used, _) in productivity.obstacles(id) {
            productivity.users[used].push(id);
        }
    }
    productivity.spread(grammar.rules.ids().collect());

    // A rule that only uses an endless one is not at fault: report a cause, suppose it mended, and
    // see what is left.
    for id in productivity.causes_first() {
        if productivity.ends[id] {
            continue;
        }
        report.add(productivity.error(id));
        productivity.ends[id] = true;
        productivity.spread(productivity.users[id].iter().copied().collect());
    }
}

/// Which rules can end, found from the rules that need no other.
struct Productivity<'a> {
    grammar: &'a Grammar,
    /// Whether each rule is known to end.
    ends: IdVec<RuleId, bool>,
    /// The rules that may have to wait for each rule.
    users: IdVec<RuleId, Vec<RuleId>>,
}

impl Productivity<'_> {
    fn error(&self, id: RuleId) -> Diagnostic {
        let rule = &self.grammar.rules[id];
        let message = format!("the rule `{}` can never end", rule.name);
        let mut error = Diagnostic::error("unproductive", message).at(rule.span, "");
        for (used, span) in self.obstacles(id).into_iter().take(SHOWN_USES) {
            let name = &self.grammar.rules[used].name;
            let label = if used == id {
                format!("needs `{name}` again")
            } else {
                format!("`{name}` cannot end either")
            };
            error = error.at(span, label);
        }
        error.help("add an alternative without the recursion, or put `?` after the recursive use")
    }

    /// Notes those of `pending` that can end, and then their users.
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
        let alternatives = self.grammar.rules[rule].alternatives.iter();
        self.block_choices(alternatives.map(|it| &it.elements), &mut found);
        found
    }

    /// Adds the obstacles of all `choices`, unless one of them has none.
    fn block_choices<'e>(
        &self,
        choices: impl Iterator<Item = &'e Vec<Element>>,
        found: &mut Vec<(RuleId, Span)>,
    ) {
        let before_all = found.len();
        for choice in choices {
            let before = found.len();
            for element in choice {
                self.block(element, found);
            }
            if found.len() == before {
                found.truncate(before_all);
                return;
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
