//! Text that can be divided into parts in two ways.

use super::{Cause, OF_A_KIND, Pair, operands};
use crate::diagnostic::{Fix, Span};
use crate::explain::advice::Advice;
use crate::explain::advice::edits::{self, SEPARATORS, new_token, require};
use crate::explain::general::{Kind, Node, Production, Term};
use crate::explain::quote::{edited, element};
use crate::grammar::{Element, ElementKind};

/// An option that a derivation leaves out.
struct Absent<'r> {
    option: &'r Production<'r>,
    item: &'r Element,
}

/// The option at `position` of `node`, if it is left out there.
fn absent<'r>(pair: &Pair<'r>, side: usize, node: &Node, position: usize) -> Option<Absent<'r>> {
    let option = pair.production(pair.child(side, node, position)?);
    match &option.part?.kind {
        ElementKind::Optional(item) if option.kind == Kind::Absent => Some(Absent { option, item }),
        _ => None,
    }
}

/// An optional end, without which the part before it can take the next token or leave it.
pub fn optional_closer(pair: &Pair) -> Option<Cause> {
    let mut nodes = pair.differences();
    nodes.find_map(|(side, node)| optional_closer_of(pair, side, node))
}

fn optional_closer_of(pair: &Pair, side: usize, node: &Node) -> Option<Cause> {
    let (rules, grammar, outer) = (pair.rules, pair.rules.grammar, pair.production(node));
    let inner = node.children.len().checked_sub(2)?;
    let (last, end) = (inner + 1, node.range().end);
    let Absent { option, item } = absent(pair, side, node, last)?;
    let goes_on = |other: &Node| {
        other.production == node.production
            && other.bounds[inner] == node.bounds[inner]
            && other.bounds[last] > end
            && other.term(last).is_empty()
    };
    let (has_left_operand, _) = rules.operands(outer);
    let has_opener = has_left_operand || matches!(outer.terms[0], Term::Token(_));
    if !has_opener || !pair.only(1 - side).any(goes_on) {
        return None;
    }
    // A token that can begin the option is a dangling `else`, which `!token` settles.
    let present = &rules.productions[*rules.phrases[option.phrase].last()?];
    if rules.viable(*pair.sentence.text.get(end)?)[present.first_dot] {
        return None;
    }
    if let Term::Call(closer) = present.terms[0] {
        let mut productions = rules.phrases[closer]
            .iter()
            .map(|id| &rules.productions[*id]);
        if !productions.all(|it| matches!(it.terms.first(), Some(Term::Token(_)))) {
            return None;
        }
    }

    let (item, before) = (
        element(grammar, item),
        element(grammar, outer.elements[inner]),
    );
    let summary = format!("without `{item}`, nothing marks the end of `{before}`");
    let mut cause = Cause::new(pair, option, summary, "this may be left out").and(
        outer.elements[inner].span,
        "and then this can stop or go on",
    );
    cause.blamed.push(outer.span);
    if has_left_operand && outer.terms[inner] == Term::Call(outer.phrase) {
        cause = cause.choices(operands::tighter(
            rules,
            outer,
            outer.elements[inner],
            outer,
        ));
    }
    cause
        .proposals
        .last_resorts
        .extend(edits::close(grammar, outer));
    Some(cause.choices(require(grammar, option)))
}

/// An optional token between the items of a repeat.
pub fn optional_separator(pair: &Pair) -> Option<Cause> {
    let mut nodes = pair.differences();
    nodes.find_map(|(side, node)| optional_separator_of(pair, side, node))
}

fn optional_separator_of(pair: &Pair, side: usize, node: &Node) -> Option<Cause> {
    let list = pair.production(node);
    let last = node.children.len().checked_sub(1)?;
    let Absent { option, item } = match list.kind {
        // `item ++ ","?`
        Kind::More if last == 2 => absent(pair, side, node, 1)?,
        // `item (","? item)*`
        Kind::First | Kind::More => {
            let group = pair.child(side, node, last)?;
            let is_later = group.bounds[0] > pair.at_fork(0).range().start;
            if pair.production(group).kind != Kind::Choice || !is_later {
                return None;
            }
            absent(pair, side, group, 0)?
        }
        _ => return None,
    };
    let is_divided_alike = |other: &Node| {
        other.production == node.production && other.bounds.contains(&node.bounds[last])
    };
    if !matches!(item.kind, ElementKind::Token(_)) || pair.only(1 - side).any(is_divided_alike) {
        return None;
    }

    let token = element(pair.rules.grammar, item);
    let summary = format!("without {token}, nothing marks where one item ends and the next begins");
    let mut cause = Cause::new(pair, option, summary, "this may be left out");
    cause.blamed.push(list.span);
    Some(cause.choices(require(pair.rules.grammar, option)))
}

/// A repeat whose text can be divided into items in two ways.
pub fn items(pair: &Pair) -> Option<Cause> {
    let grammar = pair.rules.grammar;
    let side = (0..2).find(|side| pair.production(pair.at_fork(*side)).kind == Kind::More)?;
    let node = pair.at_fork(side);
    let list = pair.production(node);
    let ElementKind::Repeat {
        item,
        separator,
        at_least_one,
    } = &list.part?.kind
    else {
        return None;
    };
    let item = element(grammar, item);
    let summary = format!("nothing marks where one `{item}` ends and the next begins");
    let remark = "the same text can be cut into items in two ways";
    let mut cause = Cause::new(pair, list, summary, remark);

    let last_item = |list: &Node| pair.child(side, list, list.children.len().checked_sub(1)?);
    if let (Some(before), Some(after)) = (last_item(pair.child(side, node, 0)?), last_item(node)) {
        let [before, after] = [before, after].map(|it| pair.production(it).span);
        let remark = match before == after {
            true => "this can end early, and another follow it",
            false => "this can end early",
        };
        cause = cause
            .and(before, remark)
            .and(after, "and this can follow it");
    }

    // The usual comma may serve for something else too, which a new token does not.
    let (start, end) = (list.span.end - 1, list.span.end);
    let repeat = if *at_least_one { "++" } else { "**" };
    let separated = |token: String| {
        let (purpose, span, new) = match separator {
            Some(old) => ("use a separator that no item holds", old.span, token),
            None => (
                "put a separator between the items",
                Span { start, end },
                format!(" {repeat} {token}"),
            ),
        };
        let fix = Fix::new(purpose, span, new);
        let text = format!(
            "{purpose}, as in `{}`",
            edited(grammar, list.span, &fix.edits)
        );
        Advice::new(text, fix).sketch()
    };
    let comma = separator
        .is_none()
        .then(|| separated("\",\"".to_owned()).needing_proof());
    let rows = pair
        .only(side)
        .filter(|it| it.range().end == node.bounds[1]);
    let closers = rows.filter_map(|it| edits::close(grammar, pair.production(it)));
    let last_resorts = &mut cause.proposals.last_resorts;
    last_resorts.extend(comma);
    last_resorts.extend(closers.take(OF_A_KIND));
    last_resorts.extend(new_token(grammar, &SEPARATORS).map(separated));
    Some(cause)
}

/// Two parts of one production, either of which can match some text.
pub fn neighbours(pair: &Pair) -> Option<Cause> {
    let (first, second) = (pair.at_fork(0), pair.at_fork(1));
    if first.production != second.production {
        return None;
    }
    let production = pair.production(first);
    let mut positions = 0..production.terms.len();
    let left = positions.find(|at| first.term(*at) != second.term(*at))?;
    let right = positions.find(|at| first.term(*at).len() != second.term(*at).len())?;
    let [left, right] = [left, right].map(|position| production.elements[position]);
    let [one, other] = [left, right].map(|it| element(pair.rules.grammar, it));

    let summary = format!("`{one}` and `{other}` can match the same text");
    let mut cause = Cause::new(pair, production, summary, "");
    cause.labels = vec![(left.span, "the text can go to this part".into())];
    let grammar = pair.rules.grammar;
    if let Some(token) = new_token(grammar, &SEPARATORS)
        && production.span.contains(left.span)
    {
        let fix = Fix::new(
            "add a token",
            Span::empty(left.span.end),
            format!(" {token}"),
        );
        let text = edited(grammar, production.span, &fix.edits);
        let advice = Advice::new(format!("put a token between them, as in `{text}`"), fix);
        cause.proposals.last_resorts.push(advice.sketch());
    }
    Some(cause.and(right.span, "or to this one"))
}
