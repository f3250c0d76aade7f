//! Text that can be cut into parts in two ways.

use super::{Cause, Pair};
use crate::explain::general::{Kind, Node, Piece, Production};
use crate::explain::quote::{element, written};
use crate::grammar::{Element, ElementKind};

/// The option at `position` of `node` with its item, if it is left out there.
fn absent<'r>(
    pair: &Pair<'r>,
    side: usize,
    node: &Node,
    position: usize,
) -> Option<(&'r Production<'r>, &'r Element)> {
    let production = pair.production(&pair.trees[side].nodes[(*node.children.get(position)?)?]);
    let ElementKind::Optional(item) = &production.part?.kind else {
        return None;
    };
    (production.kind == Kind::Absent).then_some((production, item))
}

/// An optional end, without which the part before it can take the next token or leave it.
pub fn optional_closer(pair: &Pair) -> Option<Cause> {
    let (rules, grammar) = (pair.rules, pair.rules.grammar);
    pair.differences().find_map(|(side, node)| {
        let (outer, last) = (pair.production(node), node.children.len().checked_sub(2)? + 1);
        let ((option, item), end) = (absent(pair, side, node, last)?, node.range().end);
        let goes_on = |other: &Node| {
            other.production == node.production
                && other.bounds[last - 1] == node.bounds[last - 1]
                && other.bounds[last] > end
                && other.piece(last).is_empty()
        };
        let has_opener = matches!(outer.pieces[0], Piece::Token(_)) || rules.operands(outer).0;
        (has_opener && pair.only(1 - side).any(goes_on)).then_some(())?;
        // A token that can begin the option is a dangling `else`, which `!token` settles.
        let present = &rules.productions[*rules.phrases[option.phrase].last()?];
        (!rules.viable(*pair.sentence.text.get(end)?)[present.first_dot]).then_some(())?;
        let starts_with_token = |id: &_| matches!(rules.productions[*id].pieces.first(), Some(Piece::Token(_)));
        if matches!(present.pieces[0], Piece::Call(inner) if !rules.phrases[inner].iter().all(starts_with_token)) {
            return None;
        }

        let (item, before) = (element(grammar, item), element(grammar, outer.elements[last - 1]));
        let summary = format!("without `{item}`, nothing marks the end of `{before}`");
        let mut cause = Cause::new(pair, option, summary, "this may be left out")
            .and(outer.elements[last - 1].span, "and then this can stop or go on");
        cause.blamed.push(outer.span);
        if outer.pieces[last - 1] == Piece::Call(outer.phrase) && rules.operands(outer).0 {
            return Some(
                cause.help(format!("write a tighter rule in place of the second `{before}`, or remove the `?`")),
            );
        }
        Some(cause.help("remove the `?`, or end the alternative with a closing token"))
    })
}

/// An optional token between the items of a repeat.
pub fn optional_separator(pair: &Pair) -> Option<Cause> {
    let fork = pair.at_fork(0).range();
    let (list, (option, token)) = pair.differences().find_map(|(side, node)| {
        let list = pair.production(node);
        let found = match (list.kind, node.children.as_slice()) {
            (Kind::More, [_, _, _]) => absent(pair, side, node, 1)?,
            // `item (","? item)*`
            (Kind::First | Kind::More, [.., Some(item)]) => {
                let item = &pair.trees[side].nodes[*item];
                (pair.production(item).kind == Kind::Choice && item.bounds[0] > fork.start)
                    .then_some(())?;
                absent(pair, side, item, 0)?
            }
            _ => return None,
        };
        let cut = node.bounds[node.bounds.len() - 2];
        let is_shared =
            |other: &Node| other.production == node.production && other.bounds.contains(&cut);
        (matches!(found.1.kind, ElementKind::Token(_)) && !pair.only(1 - side).any(is_shared))
            .then_some((list, found))
    })?;
    let token = element(pair.rules.grammar, token);
    let summary = format!("without {token}, nothing marks where one item ends and the next begins");
    let mut cause = Cause::new(pair, option, summary, "this may be left out");
    cause.blamed.push(list.span);
    Some(cause.help(format!("remove the `?`, so that {token} is always there")))
}

/// A repeat whose text can be cut into items in two ways.
pub fn items(pair: &Pair) -> Option<Cause> {
    let grammar = pair.rules.grammar;
    let side = (0..2).find(|side| pair.production(pair.at_fork(*side)).kind == Kind::More)?;
    let (node, tree) = (pair.at_fork(side), &pair.trees[side]);
    let list = pair.production(node);
    let ElementKind::Repeat {
        item,
        separator,
        at_least_one,
    } = &list.part?.kind
    else {
        return None;
    };
    let (item, pasted) = (element(grammar, item), written(grammar, item.span));
    let summary = format!("nothing marks where one `{item}` ends and the next begins");
    let mut cause = Cause::new(
        pair,
        list,
        summary,
        "the same text can be cut into items in two ways",
    );
    let last_item = |list: &Node| Some(&tree.nodes[(*list.children.last()?)?]);
    if let (Some(before), Some(after)) =
        (last_item(&tree.nodes[node.children[0]?]), last_item(node))
    {
        let [before, after] = [before, after].map(|it| pair.production(it).span);
        let remark = if before == after {
            "this can end early, and another follow it"
        } else {
            "this can end early"
        };
        cause = cause
            .and(before, remark)
            .and(after, "and this can follow it");
    }
    Some(cause.help(match separator {
        Some(separator) => {
            format!("use a separator that `{item}` cannot hold, in place of `{}`", element(grammar, separator))
        }
        None => {
            let repeat = if *at_least_one { "++" } else { "**" };
            format!(
                "put a separator between the items, as in `{pasted} {repeat} \",\"`, or end each with a token of its own"
            )
        }
    }))
}

/// Two parts of one production, either of which can match some text.
pub fn neighbours(pair: &Pair) -> Option<Cause> {
    let (first, second, grammar) = (pair.at_fork(0), pair.at_fork(1), pair.rules.grammar);
    (first.production == second.production).then_some(())?;
    let production = pair.production(first);
    let mut moved = (0..production.pieces.len())
        .filter(|position| first.piece(*position) != second.piece(*position));
    let left = moved.next()?;
    let right =
        moved.find(|position| first.piece(*position).len() != second.piece(*position).len())?;
    let [left, right] = [left, right].map(|position| production.elements[position]);
    let [one, other] = [left, right].map(|it| element(grammar, it));
    let mut cause = Cause::new(
        pair,
        production,
        format!("`{one}` and `{other}` can match the same text"),
        "",
    );
    cause.labels = vec![(left.span, "the text can go to this part".into())];
    let fix =
        "put a token between them that neither can hold, or change one so that they do not overlap";
    Some(cause.and(right.span, "or to this one").help(fix))
}
