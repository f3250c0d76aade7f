//! Two derivations as two lines, cut to where they differ.

use super::pair::Pair;
use crate::explain::general::{NodeId, Piece};
use crate::explain::show::{Drawing, Speller, element};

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
    let top = ancestors.find(|id| pair.production(&tree.nodes[*id]).is_alternative()).unwrap_or_default();
    let draw = |detail| (detail, [0, 1].map(|side| side_of(pair, side, top, detail, speller)));
    let mut drawings = [Detail::Nodes, Detail::Copies, Detail::Parts].into_iter().map(draw);
    let (detail, sides) = drawings.find(|(_, [one, other])| one != other).unwrap_or_else(|| draw(Detail::Numbers));
    let input = speller.quoted(&pair.sentence.text);
    let heading =
        if detail == Detail::Nodes { "has two trees" } else { "matches in two ways, though its tree is the same" };
    let [one, other] = Drawing::around_difference(sides);
    format!("{input} {heading}:\n  {one}\n  {other}")
}

fn side_of(pair: &Pair, side: usize, top: NodeId, detail: Detail, speller: &Speller) -> Drawing {
    enum Step {
        Node(NodeId),
        Token(usize),
        Close,
    }
    let (rules, tree) = (pair.rules, &pair.trees[side]);
    let (mut drawing, mut pending) = (Drawing::default(), vec![Step::Node(top)]);
    while let Some(step) = pending.pop() {
        let id = match step {
            Step::Node(id) => id,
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
        if (id == top || pair.own[side].binary_search(&id).is_ok()) && needs <= detail {
            let name = &rules.grammar.rules[production.rule].name;
            let mut name = production.part.map_or(name.clone(), |part| element(rules.grammar, part));
            if detail == Detail::Numbers {
                let number = rules.phrases[production.phrase].iter().take_while(|it| **it != node.production).count();
                name += &format!(", alternative {}", number + 1);
            }
            drawing.open(&format!("{name}: "));
            pending.push(Step::Close);
        }
        for (position, piece) in production.pieces.iter().enumerate().rev() {
            pending.extend(node.children[position].map(Step::Node));
            pending.extend(matches!(piece, Piece::Token(_)).then(|| Step::Token(node.bounds[position])));
        }
    }
    drawing
}
