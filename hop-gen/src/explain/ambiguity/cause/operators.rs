//! Operators whose order is not settled.

use super::{Cause, Pair};
use crate::diagnostic::Fix;
use crate::explain::advice::Advice;
use crate::explain::general::{Kind, Node, Production, Rules};
use crate::explain::quote::{edited, written};
use crate::grammar::{Alternative, ElementKind};
use crate::syntax::fixes;

/// The words that [`fixes::associativities`] write, in their order.
const WORDS: [&str; 3] = ["%left", "%right", "%nonassoc"];

/// What each is for, with one operator.
const GROUPINGS: &[&str] = &[
    "to group to the left",
    "to group to the right",
    "to allow no chain",
];

/// The same with a prefix and a postfix operator, for which `%nonassoc` is no advice.
const ORDERS: &[&str] = &[
    "to apply the left one first",
    "to apply the right one first",
];

/// Two operators of one rule, either of which can be the other's operand.
pub fn unordered(pair: &Pair) -> Option<Cause> {
    let (earlier, later) = (0..2).find_map(|side| competitors(pair, side))?;
    let rules = pair.rules;
    let rule = &rules.grammar.rules[later.rule];
    let mut cause = if later.span == earlier.span {
        let summary = "nothing says which way this operator groups";
        let remark = format!("begins and ends with `{}`", rule.name);
        Cause::new(pair, later, summary, remark)
    } else {
        let mut both = [earlier, later];
        both.sort_by_key(|operator| operator.span);
        let summary = "nothing says which of two operators binds tighter";
        Cause::new(pair, both[0], summary, "this operator").and(both[1].span, "and this one")
    };

    let siblings = rules.phrases[later.phrase].iter();
    let siblings = Vec::from_iter(siblings.map(|id| &rules.productions[*id]));
    if rule.levels.is_empty() {
        return Some(advise_levels(cause, rules, &siblings));
    }
    cause.blamed.extend([earlier.span, later.span]);
    // Levels that do order the two are not at fault.
    let holder = alternative(rules, later)?;
    if rule.levels[holder.level].is_some() || alternative(rules, earlier)?.level != holder.level {
        return None;
    }
    let first = rule
        .alternatives
        .iter()
        .find(|it| it.level == holder.level)?;
    if earlier.kind != later.kind {
        return Some(cause.choices(associativities(rules, later, first, ORDERS)));
    }
    let choices = associativities(rules, later, first, GROUPINGS);
    let held = siblings.iter().filter(|it| it.kind == later.kind);
    cause.blamed.extend(held.map(|it| it.span));
    Some(cause.and(holder.span, "on this level").choices(choices))
}

/// The ways to give an associativity to the level of `operator`, which begins with `first`.
fn associativities(
    rules: &Rules,
    operator: &Production,
    first: &Alternative,
    aims: &'static [&'static str],
) -> impl Iterator<Item = Advice> + use<> {
    let (grammar, text) = (rules.grammar, written(rules.grammar, first.span));
    let fixes = fixes::associativities(grammar, &grammar.rules[operator.rule], first.level);
    let both = fixes.into_iter().zip(aims.iter().zip(WORDS));
    both.map(move |(fix, (aim, word))| Advice::new(format!("{aim}, write `{word} {text}`"), fix))
}

/// The operator with a right operand and the one with a left, if the second is on top on `side`
/// and the first on the other.
fn competitors<'r>(
    pair: &Pair<'r>,
    side: usize,
) -> Option<(&'r Production<'r>, &'r Production<'r>)> {
    let (top, other_top) = (pair.at_fork(side), pair.at_fork(1 - side));
    let (later, earlier) = (pair.production(top), pair.production(other_top));
    let holds = |side, inner: &Node| {
        let mut below = pair.only(side).skip(1);
        below.any(|node| node.production == inner.production)
    };
    let ((has_left, _), (_, has_right)) =
        (pair.rules.operands(later), pair.rules.operands(earlier));
    if has_left && has_right && holds(side, other_top) && holds(1 - side, top) {
        return Some((earlier, later));
    }
    None
}

/// Adds the advice for a rule with no levels, whose productions are `siblings`.
fn advise_levels(mut cause: Cause, rules: &Rules, siblings: &[&Production]) -> Cause {
    let (operators, atoms): (Vec<&Production>, Vec<&Production>) = siblings
        .iter()
        .partition(|it| rules.operands(it) != (false, false));
    let mut infix = operators.clone();
    infix.retain(|it| rules.operands(it) == (true, true));
    cause.blamed.extend(operators.iter().map(|it| it.span));

    let rule = &rules.grammar.rules[siblings[0].rule];
    if let ([only], [tighter]) = (&infix[..], &atoms[..]) {
        cause = cause.choices(with_tighter_operand(rules, only, tighter));
    }
    if let ([only], 1) = (&infix[..], operators.len()) {
        let span = alternative(rules, only).map_or(only.span, |it| it.span);
        let choices = associativities(rules, only, &rule.alternatives[0], GROUPINGS);
        // The left is served if there is a choice already.
        let served = cause.proposals.choices.len();
        return cause
            .and(span, "it is used here")
            .choices(choices.skip(served));
    }
    let mut operands = vec![(false, false); rule.alternatives.len()];
    for operator in &operators {
        if let Kind::Alternative(index) = operator.kind {
            operands[index] = operands[index].max(rules.operands(operator));
        }
    }
    let text = match infix.is_empty() {
        true => "list the operators from loosest to tightest, with `>` between them",
        false => {
            "list the operators from loosest to tightest, with `>` between levels\n\
                  and `%left`, `%right` or `%nonassoc` before each level that has an infix one"
        }
    };
    let fix = fixes::level_each(rules.grammar, rule, &operands);
    cause.choices(fix.map(|fix| Advice::new(text, fix)))
}

/// Makes the rule that `tighter` refers to the right operand of `infix`, unless that operand is
/// wrapped or `tighter` is more than a rule.
fn with_tighter_operand(rules: &Rules, infix: &Production, tighter: &Production) -> Option<Advice> {
    let operand = alternative(rules, infix)?.elements.last()?;
    let is_plain = matches!(operand.kind, ElementKind::Rule(rule) if rule == infix.rule);
    if !is_plain || !rules.is_copy(tighter) || !infix.span.contains(operand.span) {
        return None;
    }
    let name = written(rules.grammar, tighter.span);
    let fix = Fix::new(
        format!("make `{name}` the right operand"),
        operand.span,
        name,
    );
    let text = edited(rules.grammar, infix.span, &fix.edits);
    Some(Advice::new(
        format!("to group to the left, write `{text}`"),
        fix,
    ))
}

/// The alternative of its own rule that `production` is, or lies behind.
fn alternative<'r>(rules: &Rules<'r>, production: &Production) -> Option<&'r Alternative> {
    let Kind::Alternative(index) = production.kind else {
        return None;
    };
    Some(&rules.grammar.rules[production.rule].alternatives[index])
}
