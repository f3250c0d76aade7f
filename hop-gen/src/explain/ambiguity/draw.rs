//! Two derivations as two lines, cut to where they differ.

use std::ops::Range;

use super::pair::Pair;
use crate::explain::general::{Kind, NodeId, Piece};
use crate::explain::quote::element;
use crate::explain::show::{Drawing, Speller};
use crate::grammar::{ElementKind, RuleId};

/// How much of a derivation shows. Each adds to the one before.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Detail {
    /// The nodes of the user's tree.
    Nodes,
    /// The alternatives that only refer to another rule.
    Copies,
    /// Groups, options and repeats.
    Parts,
    /// The number of each alternative.
    Numbers,
}

/// A heading, then each side with the least detail that tells them apart.
pub fn trees(pair: &Pair, speller: &Speller) -> String {
    let tree = &pair.trees[0];
    let mut ancestors = std::iter::successors(Some(pair.fork), |id| tree.parent(*id));
    let top = ancestors
        .find(|id| pair.production(&tree.nodes[*id]).is_alternative())
        .unwrap_or_default();
    let draw = |detail| [0, 1].map(|side| side_of(pair, side, top, detail, speller));
    let mut drawings = [Detail::Nodes, Detail::Copies, Detail::Parts]
        .into_iter()
        .map(draw);
    let sides = drawings
        .find(|[one, other]| one != other)
        .unwrap_or_else(|| draw(Detail::Numbers));
    let input = speller.quoted(&pair.sentence.text);
    let heading = if nodes(pair, 0).eq(nodes(pair, 1)) {
        "matches in two ways"
    } else {
        "has two trees"
    };
    let [one, other] = Drawing::around_difference(sides);
    format!("{input} {heading}:\n  {one}\n  {other}")
}

/// The nodes that the user's tree has on one side.
fn nodes(pair: &Pair, side: usize) -> impl Iterator<Item = (RuleId, Range<usize>)> {
    let all = pair.trees[side]
        .nodes
        .iter()
        .map(|node| (pair.production(node), node.range()));
    all.filter(|(it, _)| it.is_alternative() && !pair.rules.is_copy(it))
        .map(|(it, range)| (it.rule, range))
}

fn side_of(pair: &Pair, side: usize, top: NodeId, detail: Detail, speller: &Speller) -> Drawing {
    enum Step {
        /// With whether it is inside a node that both sides share.
        Node(NodeId, bool),
        Token(usize),
        Close,
    }
    let (rules, tree) = (pair.rules, &pair.trees[side]);
    let (mut drawing, mut pending) = (Drawing::default(), vec![Step::Node(top, false)]);
    while let Some(step) = pending.pop() {
        let (id, mut is_inside_shared) = match step {
            Step::Node(id, is_inside_shared) => (id, is_inside_shared),
            Step::Token(position) => {
                drawing.token(speller.token(pair.sentence.text[position]));
                continue;
            }
            Step::Close => {
                drawing.close();
                continue;
            }
        };
        let (node, production) = (&tree.nodes[id], pair.production(&tree.nodes[id]));
        let needs = match production.part {
            Some(_) => Detail::Parts,
            None if rules.is_copy(production) => Detail::Copies,
            None => Detail::Nodes,
        };
        // What both sides share shows as one node at most, and a repeat shows through its items.
        let is_own = pair.own[side].binary_search(&id).is_ok();
        let is_item = || {
            tree.parent(id).is_some_and(|it| {
                matches!(
                    pair.production(&tree.nodes[it]).kind,
                    Kind::First | Kind::More
                )
            })
        };
        let is_outline = !is_own
            && id != top
            && !is_inside_shared
            && (needs == Detail::Nodes || needs == Detail::Copies && is_item());
        let is_top_again = production.phrase == pair.production(&tree.nodes[top]).phrase
            && node.range() == tree.nodes[top].range();
        is_inside_shared |= is_outline;
        let is_wrapper = production.kind == Kind::Present
            && production
                .part
                .is_some_and(|it| matches!(it.kind, ElementKind::Repeat { .. }));
        if id == top
            || is_own && needs <= detail && !is_wrapper
            || is_outline && (node.range().len() > 1 || is_item() || is_top_again)
        {
            let name = &rules.grammar.rules[production.rule].name;
            let mut name = production
                .part
                .map_or(name.clone(), |part| element(rules.grammar, part));
            if detail == Detail::Numbers && is_own {
                let number = rules.phrases[production.phrase]
                    .iter()
                    .take_while(|it| **it != node.production)
                    .count();
                name += &format!(", alternative {}", number + 1);
            }
            drawing.open(&format!("{name}: "));
            pending.push(Step::Close);
        }
        for (position, piece) in production.pieces.iter().enumerate().rev() {
            pending
                .extend(node.children[position].map(|child| Step::Node(child, is_inside_shared)));
            pending.extend(
                matches!(piece, Piece::Token(_)).then(|| Step::Token(node.bounds[position])),
            );
        }
    }
    drawing
}
