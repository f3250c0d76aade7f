//! Two derivations as two lines, cut to where they differ.

use std::ops::Range;

use super::pair::Pair;
use crate::explain::general::{Kind, Node, NodeId, Production, Term};
use crate::explain::quote::element;
use crate::explain::show::{Drawing, Speller};
use crate::grammar::{Element, ElementKind, RuleId};

/// How much of a derivation shows. Each adds to the one before.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Detail {
    /// The alternatives that are no wrappers.
    Nodes,
    /// The outermost of each chain of wrappers.
    Wrappers,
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
    let draw = |detail| {
        [0, 1].map(|side| {
            Sketch {
                pair,
                side,
                top,
                detail,
            }
            .draw(speller)
        })
    };
    let mut drawings = [Detail::Nodes, Detail::Wrappers, Detail::Parts]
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

/// One side, from the node `top` down.
struct Sketch<'p, 'r> {
    pair: &'p Pair<'r>,
    side: usize,
    top: NodeId,
    detail: Detail,
}

/// What is still to be drawn.
enum Task {
    /// With whether it is inside a node that both sides share.
    Node(NodeId, bool),
    Token(usize),
    Close,
}

impl Sketch<'_, '_> {
    fn draw(&self, speller: &Speller) -> Drawing {
        let mut drawing = Drawing::default();
        let mut pending = vec![Task::Node(self.top, false)];
        while let Some(task) = pending.pop() {
            match task {
                Task::Token(at) => drawing.token(speller.token(self.pair.sentence.text[at])),
                Task::Close => drawing.close(),
                Task::Node(id, is_inside_shared) => {
                    let is_outline = !is_inside_shared && self.is_shared_node(id);
                    if self.shows(id, is_outline) {
                        drawing.open(&format!("{}: ", self.name(id)));
                        pending.push(Task::Close);
                    }
                    self.push_children(id, is_inside_shared || is_outline, &mut pending);
                }
            }
        }
        drawing
    }

    fn push_children(&self, id: NodeId, is_inside_shared: bool, pending: &mut Vec<Task>) {
        let node = self.node(id);
        for (position, term) in self.production(id).terms.iter().enumerate().rev() {
            if let Some(child) = node.children[position] {
                pending.push(Task::Node(child, is_inside_shared));
            } else if matches!(term, Term::Token(_)) {
                pending.push(Task::Token(node.bounds[position]));
            }
        }
    }

    /// Whether `id` gets brackets. What both sides share shows as one node at most, its outline.
    fn shows(&self, id: NodeId, is_outline: bool) -> bool {
        let (production, range) = (self.production(id), self.node(id).range());
        if is_outline {
            let is_top_again = production.phrase == self.production(self.top).phrase
                && range == self.node(self.top).range();
            return range.len() > 1 || self.is_item(id) || is_top_again;
        }
        // A repeat that may be empty is an option around one that may not, and shows only once.
        let is_repeat = |part: &Element| matches!(part.kind, ElementKind::Repeat { .. });
        let is_doubled = production.kind == Kind::Present && production.part.is_some_and(is_repeat);
        let is_wanted = self.is_own(id) && self.detail_of(id) <= self.detail;
        id == self.top || is_wanted && !is_doubled && !self.is_inner_wrapper(id)
    }

    /// Whether `id` is a wrapper in another that is drawn. Where two chains of them part, the
    /// outermost differ.
    fn is_inner_wrapper(&self, id: NodeId) -> bool {
        let is_wrapper = |id| self.detail_of(id) == Detail::Wrappers;
        let parent = || self.pair.trees[self.side].parent(id);
        is_wrapper(id) && parent().is_some_and(|it| it != self.top && is_wrapper(it))
    }

    /// Whether both sides have `id`, and it is a node of the tree or an item of a repeat.
    fn is_shared_node(&self, id: NodeId) -> bool {
        if self.is_own(id) || id == self.top {
            return false;
        }
        let needs = self.detail_of(id);
        needs == Detail::Nodes || needs == Detail::Wrappers && self.is_item(id)
    }

    fn name(&self, id: NodeId) -> String {
        let (rules, production) = (self.pair.rules, self.production(id));
        let name = match production.part {
            Some(part) => element(rules.grammar, part),
            None => rules.grammar.rules[production.rule].name.clone(),
        };
        if self.detail < Detail::Numbers || !self.is_own(id) {
            return name;
        }
        let siblings = rules.phrases[production.phrase].iter();
        let earlier = siblings.take_while(|it| **it != self.node(id).production);
        format!("{name}, alternative {}", earlier.count() + 1)
    }

    /// The least detail at which `id` shows.
    fn detail_of(&self, id: NodeId) -> Detail {
        let production = self.production(id);
        match production.part {
            Some(_) => Detail::Parts,
            None if self.pair.rules.is_wrapper(production) => Detail::Wrappers,
            None => Detail::Nodes,
        }
    }

    fn is_own(&self, id: NodeId) -> bool {
        self.pair.own[self.side].binary_search(&id).is_ok()
    }

    fn is_item(&self, id: NodeId) -> bool {
        let parent = self.pair.trees[self.side].parent(id);
        parent.is_some_and(|it| matches!(self.production(it).kind, Kind::First | Kind::More))
    }

    fn node(&self, id: NodeId) -> &Node {
        &self.pair.trees[self.side].nodes[id]
    }

    fn production(&self, id: NodeId) -> &Production<'_> {
        self.pair.production(self.node(id))
    }
}
