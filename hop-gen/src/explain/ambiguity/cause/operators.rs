//! Operators whose reach is not settled.

use super::{Cause, Pair};
use crate::explain::general::{Kind, Node, Production, Rules};
use crate::explain::quote::{element, replaced, written};
use crate::grammar::{Alternative, ElementKind};
use crate::syntax::fixes;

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
    let level = alternative(rules, later).map(|it| it.level);
    let open_level = level.filter(|level| rule.levels[*level].is_none());
    let fixes = open_level.map(|level| fixes::associativities(rules.grammar, rule, level));
    cause = cause.fixes(fixes.into_iter().flatten());
    if earlier.kind != later.kind {
        // `%nonassoc` is no advice for a prefix and a postfix operator.
        cause.fixes.truncate(2);
        let help = "put `>` between them, the looser first, or begin their level with `%left` or \
                    `%right`";
        return Some(cause.help(help));
    }
    // One alternative holds both, so no `>` can part them.
    let holder = alternative(rules, later)?.span;
    let held = siblings.iter().filter(|it| it.kind == later.kind);
    cause.blamed.extend(held.map(|it| it.span));
    let help = "begin the level with `%left`, `%right` or `%nonassoc`";
    Some(cause.and(holder, "on this level").help(help))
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
    cause = cause.fixes(match operators.len() {
        1 => fixes::associativities(rules.grammar, rule, 0),
        _ => {
            let mut operands = vec![(false, false); rule.alternatives.len()];
            for operator in &operators {
                if let Kind::Alternative(index) = operator.kind {
                    operands[index] = operands[index].max(rules.operands(operator));
                }
            }
            Vec::from_iter(fixes::level_each(rules.grammar, rule, &operands))
        }
    });

    let mut or = "";
    if let ([only], [tighter]) = (&infix[..], &atoms[..])
        && let Some(text) = with_tighter_operand(rules, only, tighter)
    {
        cause = cause.help(format!("to group to the left, write `{text}`"));
        or = "or ";
    }
    let advice = match (&infix[..], operators.len()) {
        ([only], 1) => {
            let span = alternative(rules, only).map_or(only.span, |it| it.span);
            let text = written(rules.grammar, span);
            cause = cause.and(span, "it is used here");
            let place = match only.kind {
                Kind::Alternative(0) => "",
                _ => ", as the first alternative",
            };
            format!(
                "write `%left {text}`{place}; `%right` groups to the right, and `%nonassoc` \
                 allows no chain"
            )
        }
        ([], _) => "put `>` between them, the looser first".to_owned(),
        _ => "list the operators from loosest to tightest, with `>` between levels\n\
              and `%left`, `%right` or `%nonassoc` before each level that has an infix one"
            .to_owned(),
    };
    cause.help(format!("{or}{advice}"))
}

/// The text of `infix` with the rule that `tighter` refers to as its right operand, unless that
/// operand is wrapped or `tighter` is more than a rule.
fn with_tighter_operand(rules: &Rules, infix: &Production, tighter: &Production) -> Option<String> {
    let operand = alternative(rules, infix)?.elements.last()?;
    let is_plain = matches!(operand.kind, ElementKind::Rule(rule) if rule == infix.rule);
    if !is_plain || !rules.is_copy(tighter) {
        return None;
    }
    let tighter = written(rules.grammar, tighter.span);
    replaced(rules.grammar, infix.span, operand.span, &tighter)
}

/// The alternative of its own rule that `production` is, or lies behind.
fn alternative<'r>(rules: &Rules<'r>, production: &Production) -> Option<&'r Alternative> {
    let Kind::Alternative(index) = production.kind else {
        return None;
    };
    Some(&rules.grammar.rules[production.rule].alternatives[index])
}

/// An operand that ends in a looser rule, which can take the next operator for itself.
pub fn open_end(pair: &Pair) -> Option<Cause> {
    (0..2).find_map(|side| open_end_on(pair, side))
}

/// The same where the operator is on top on `side`.
fn open_end_on(pair: &Pair, side: usize) -> Option<Cause> {
    let (rules, grammar) = (pair.rules, pair.rules.grammar);
    let top = pair.head(side);
    let operator = pair.production(top);
    let is_list = operator.kind == Kind::More && operator.terms.len() == 3;
    if !rules.operands(operator).0 && !is_list {
        return None;
    }
    let short = stretching_operand(pair, side, top)?;
    let is_inside =
        |node: &Node| node.production == top.production && node.bounds[0] > short.bounds[0];
    if !pair.only(1 - side).any(is_inside) {
        return None;
    }

    let production = pair.production(short);
    let last = element(grammar, production.elements.last()?);
    let what = if is_list { "separator" } else { "operator" };
    let summary = format!("nothing marks the end of this `{last}`");
    let remark = format!("so this {what} can stand inside it or after it");
    let mut cause = Cause::new(pair, production, summary, format!("ends in `{last}`"))
        .and(operator.span, remark);
    // One closing token would end every part of the alternative.
    let mut alternatives = grammar.rules[production.rule].alternatives.iter();
    let holder = alternatives.find(|it| it.span.contains(production.span));
    cause.blamed.extend(holder.map(|it| it.span));

    let rule = &grammar.rules[operator.rule];
    let name = &rule.name;
    Some(if is_list {
        cause.help("end it with a closing token, or give the two lists different separators")
    } else if rule.levels.is_empty() {
        let tighter = format!("with a rule that binds tighter than `{name}`");
        let prefix = "make it a prefix operator of the loosest rule";
        cause
            .help(format!("end it with a closing token, or {tighter}"))
            .help(format!("or, to have it reach as far as it can, {prefix}"))
    } else {
        let prefix = format!("write it on the first level of `{name}`, ending in `{name}`");
        cause
            .help(format!("to have it reach as far as it can, {prefix}"))
            .help("or end it with a closing token")
    })
}

/// The innermost node on `side` that ends the first part of `top` with a call, and that is longer
/// on the other side.
fn stretching_operand<'p>(pair: &'p Pair, side: usize, top: &Node) -> Option<&'p Node> {
    let stretches = |short: &Node| {
        pair.only(1 - side).any(|long| {
            long.production == short.production
                && long.bounds[0] == short.bounds[0]
                && long.range().end > short.range().end
        })
    };
    let ends_in_call = |node: &Node| {
        let last = node.children.len().saturating_sub(1);
        node.children.get(last).is_some_and(Option::is_some)
            && !node.term(last).is_empty()
            && node.bounds[last] > node.bounds[0]
    };
    pair.only(side)
        .rfind(|node| node.range().end == top.bounds[1] && stretches(node) && ends_in_call(node))
}
