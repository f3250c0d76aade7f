//! Operators whose reach is not settled.

use super::{Cause, Pair};
use crate::explain::general::{Kind, Node};
use crate::explain::show::{element, elements};

/// Two operators of one rule, either of which can be the other's operand.
pub fn unordered(pair: &Pair) -> Option<Cause> {
    let (rules, grammar) = (pair.rules, pair.rules.grammar);
    let (later, earlier) = (0..2).find_map(|side| {
        let (top, other) = (pair.at_fork(side), pair.at_fork(1 - side));
        let holds = |side, inner: &Node| {
            pair.only(side)
                .skip(1)
                .any(|node| node.production == inner.production)
        };
        let (later, earlier) = (pair.production(top), pair.production(other));
        (rules.operands(later).0
            && rules.operands(earlier).1
            && holds(side, other)
            && holds(1 - side, top))
        .then_some((later, earlier))
    })?;
    let (rule, own) = (&grammar.rules[later.rule], &rules.phrases[later.phrase]);
    let siblings = || own.iter().map(|id| &rules.productions[*id]);
    let mut cause = if later.span == earlier.span {
        let remark = format!("begins and ends with `{}`", rule.name);
        Cause::new(
            pair,
            later,
            "nothing says which way this operator groups",
            remark,
        )
    } else {
        let [first, second] = if earlier.span < later.span {
            [earlier, later]
        } else {
            [later, earlier]
        };
        let summary = "nothing says which of two operators binds tighter";
        Cause::new(pair, first, summary, "this operator").and(second.span, "and this one")
    };
    let operators: Vec<_> = siblings()
        .filter(|it| rules.operands(it) != (false, false))
        .collect();
    let infix: Vec<_> = operators
        .iter()
        .filter(|it| rules.operands(it) == (true, true))
        .collect();
    if !rule.levels.is_empty() {
        cause.blamed.extend([earlier.span, later.span]);
        return Some(cause.help(
            "put `>` between them, the looser first, or begin their level with `%left` or `%right`",
        ));
    }
    cause.blamed.extend(operators.iter().map(|it| it.span));
    let tighter = siblings()
        .find(|it| rules.is_copy(it))
        .filter(|_| siblings().count() == operators.len() + 1);
    if let ([only], Some(tighter)) = (infix.as_slice(), tighter) {
        let mut edited = only.elements.clone();
        edited.splice(edited.len() - 1.., tighter.elements.iter().copied());
        cause = cause.help(format!(
            "to group to the left, write `{}`",
            elements(grammar, edited)
        ));
    }
    let or = if cause.help.is_empty() { "" } else { "or " };
    Some(cause.help(match (infix.as_slice(), operators.len()) {
        ([only], 1) => {
            let text = elements(grammar, only.elements.iter().copied());
            let rest = if only.span == rules.productions[own[0]].span { "" } else { ", as the first alternative" };
            format!("{or}write `%left {text}`{rest}; `%right` groups to the right, and `%nonassoc` allows no chain")
        }
        ([], _) => format!("{or}put `>` between them, the looser first"),
        _ => format!(
            "{or}list the operators from loosest to tightest, with `>` between levels\n\
             and `%left`, `%right` or `%nonassoc` before each level that has an infix one"
        ),
    }))
}

/// An operand that ends in a looser rule, which can take the next operator for itself.
pub fn open_end(pair: &Pair) -> Option<Cause> {
    let (rules, grammar) = (pair.rules, pair.rules.grammar);
    (0..2).find_map(|side| {
        let (top, operator) = (pair.head(side), pair.production(pair.head(side)));
        let is_list = operator.kind == Kind::More && operator.pieces.len() == 3;
        (rules.operands(operator).0 || is_list).then_some(())?;
        let stretches = |short: &&Node| {
            let is_longer = |long: &Node| long.bounds[0] == short.bounds[0] && long.range().end > short.range().end;
            pair.only(1 - side).any(|long| long.production == short.production && is_longer(long))
        };
        let mut inner = pair.only(side).filter(|node| node.range().end == top.bounds[1]).filter(stretches);
        let short = inner.rfind(|node| {
            let last = node.children.len().saturating_sub(1);
            node.children.get(last).is_some_and(Option::is_some)
                && !node.piece(last).is_empty()
                && node.bounds[last] > node.bounds[0]
        })?;
        // The operator must be inside it on the other side.
        pair.only(1 - side)
            .any(|node| node.production == top.production && node.bounds[0] > short.bounds[0])
            .then_some(())?;
        let production = pair.production(short);
        let (last, name) = (element(grammar, production.elements.last()?), &grammar.rules[operator.rule].name);
        let what = if is_list { "separator" } else { "operator" };
        let mut cause = Cause::new(
            pair,
            production,
            format!("nothing marks the end of this `{last}`"),
            format!("ends in `{last}`"),
        )
        .and(operator.span, format!("so this {what} can stand inside it or after it"));
        // One closing token would end every part of the alternative.
        let mut alternatives = rules.grammar.rules[production.rule].alternatives.iter().map(|it| it.span);
        cause.blamed.extend(alternatives.find(|it| it.start <= production.span.start && production.span.end <= it.end));
        Some(match (is_list, grammar.rules[operator.rule].levels.is_empty()) {
            (true, _) => cause.help("end it with a closing token, or give the two lists different separators"),
            (_, true) => cause
                .help(format!("end it with a closing token, or with a rule that binds tighter than `{name}`"))
                .help("or, to have it reach as far as it can, make it a prefix operator of the loosest rule"),
            (_, false) => cause
                .help(format!(
                    "to have it reach as far as it can, write it on the first level of `{name}`, ending in `{name}`"
                ))
                .help("or end it with a closing token"),
        })
    })
}
