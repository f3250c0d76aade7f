//! The places in two derivations at which a `!token` would read naturally.

use std::ops::Range;

use super::Pair;
use crate::diagnostic::Span;
use crate::explain::differences;
use crate::explain::general::{Kind, Node, Term};
use crate::grammar::{Element, ElementKind};

/// Whether only `side` has the production of `node` reach `position` there, with text of the fork
/// still to come.
pub fn is_disputed(pair: &Pair, side: usize, node: &Node, position: usize) -> bool {
    let at = node.bounds[position];
    let is_shared =
        |other: &Node| other.production == node.production && other.bounds[position] == at;
    at < pair.at_fork(0).range().end && !pair.only(1 - side).any(is_shared)
}

/// A position in one node of one side.
#[derive(Clone, Copy)]
pub struct Place<'p> {
    pub side: usize,
    pub node: &'p Node,
    pub position: usize,
}

impl Place<'_> {
    /// How many tokens of the sentence come before it.
    pub fn offset(self) -> usize {
        self.node.bounds[self.position]
    }

    fn is_end(self) -> bool {
        self.position == self.node.children.len()
    }

    pub fn is_start(self) -> bool {
        self.position == 0 && !self.is_end()
    }

    /// Whether a `!token` would read naturally here: before a call that begins an alternative,
    /// between two calls, or at the end of something that nests or could go on.
    fn suits(self, pair: &Pair, is_nesting: bool) -> bool {
        let (node, production) = (self.node, pair.production(self.node));
        let is_row = matches!(production.kind, Kind::Alternative(_) | Kind::Choice);
        // A `!token` that is there already does not stand in the way of another.
        let (before, after) = production.terms.split_at(self.position);
        let is_call = |term: Option<&Term>| matches!(term, Some(Term::Call(_)));
        let matches = |term: &&Term| !matches!(term, Term::Not(_));
        let (previous, next) = (before.iter().rfind(matches), after.iter().find(matches));
        if self.is_start() {
            let (has_left_operand, _) = pair.rules.operands(production);
            let has_text = !node.range().is_empty();
            return is_row
                && is_call(next)
                && !has_left_operand
                && has_text
                && !self.is_bystander(pair);
        }
        let follows_text = is_row && self.offset() > node.bounds[0];
        if !self.is_end() {
            // Two items of a repeat are not one thing that goes on.
            let is_one_match = |it: &Node| {
                let is_item = matches!(pair.production(it).kind, Kind::More | Kind::Present);
                !is_item && it.bounds[0] < self.offset() && self.offset() < it.range().end
            };
            let goes_on = pair.only(1 - self.side).any(is_one_match) || self.is_crossed(pair);
            let is_between_calls = is_call(previous) && is_call(after.first());
            return follows_text
                && is_between_calls
                && goes_on
                && !node.term(self.position).is_empty();
        }
        let is_option = |part: &Element| matches!(part.kind, ElementKind::Optional(_));
        let is_absent = production.kind == Kind::Absent && production.part.is_some_and(is_option);
        if !follows_text {
            return is_absent && is_nesting;
        }
        if is_nesting {
            self.is_crossed(pair) || self.is_cut_short(pair) || self.has_longer_sibling(pair)
        } else {
            self.is_outgrown(pair)
        }
    }

    /// Whether it is before a call, and both sides read the next token alike. That token is then
    /// not what they disagree on.
    fn is_bystander(self, pair: &Pair) -> bool {
        !self.is_end() && reader(pair, 0, self.offset()) == reader(pair, 1, self.offset())
    }

    /// The tokens of each node of the other side, unless this side has a node for just those.
    fn foreign_ranges(self, pair: &Pair) -> impl Iterator<Item = Range<usize>> {
        let theirs = pair.only(1 - self.side).map(Node::range);
        theirs.filter(move |range| pair.only(self.side).all(|it| it.range() != *range))
    }

    /// Whether something goes on across this place on the other side.
    fn is_crossed(self, pair: &Pair) -> bool {
        let at = self.offset();
        self.foreign_ranges(pair)
            .any(|it| it.start < at && at < it.end)
    }

    /// Whether it ends in a repeat that goes on with more items on the other side, as `gap` does in
    /// `s = gap*; gap = "n"+;`.
    fn is_cut_short(self, pair: &Pair) -> bool {
        let Some(last) = pair.child(self.side, self.node, self.position - 1) else {
            return false;
        };
        pair.only(1 - self.side).any(|it| {
            let production = pair.production(it);
            production.kind == Kind::More
                && production.phrase == pair.production(last).phrase
                && it.bounds[..2] == [last.bounds[0], self.offset()]
        })
    }

    /// Whether the other side has another alternative of its rule from the same token, which reads
    /// on.
    fn has_longer_sibling(self, pair: &Pair) -> bool {
        let (own, phrase) = (self.node.range(), pair.production(self.node).phrase);
        pair.only(1 - self.side).any(|it| {
            let is_sibling =
                pair.production(it).phrase == phrase && it.production != self.node.production;
            is_sibling && it.range().start == own.start && it.range().end > own.end
        })
    }

    /// Whether the other side has a longer match from the same token, in place of the node.
    fn is_outgrown(self, pair: &Pair) -> bool {
        let own = self.node.range();
        pair.only(1 - self.side).all(|it| it.range() != own)
            && self
                .foreign_ranges(pair)
                .any(|it| it.start == own.start && it.end > own.end)
    }
}

/// Whether the derivations differ in what holds what, or in the items of a repeat.
pub fn is_nesting(pair: &Pair) -> bool {
    let holds_other_top = |side: usize| {
        let other_top = pair.at_fork(1 - side).production;
        pair.only(side).any(|node| node.production == other_top)
    };
    holds_other_top(0) && holds_other_top(1) || is_repeat(pair)
}

/// Whether they differ in the items of a repeat.
pub fn is_repeat(pair: &Pair) -> bool {
    (0..2).any(|side| pair.production(pair.head(side)).kind == Kind::More)
}

/// The places to try a `!token` at. The likeliest come first.
pub fn places<'p>(pair: &'p Pair, is_nesting: bool) -> Vec<Place<'p>> {
    let mut places = Vec::<Place>::new();
    for (side, node) in pair.differences() {
        for position in 0..=node.children.len() {
            let place = Place {
                side,
                node,
                position,
            };
            // Of the alternatives that begin at one token, the outermost is used in fewest places.
            let is_around =
                |it: &Place| it.is_start() && it.side == side && it.offset() == place.offset();
            if place.suits(pair, is_nesting)
                && is_disputed(pair, side, node, position)
                && !(place.is_start() && places.iter().any(is_around))
            {
                places.push(place);
            }
        }
    }
    // Innermost first: the sort is stable, and children follow their parents.
    places.reverse();
    places.sort_by_cached_key(|place| {
        let is_bystander = place.is_bystander(pair);
        let (offset, length) = (place.offset(), place.node.range().len());
        (
            is_bystander,
            place.is_start(),
            offset,
            !place.is_end(),
            length,
        )
    });
    places
}

/// The element that reads the token at `offset` on one side.
pub fn reader(pair: &Pair, side: usize, offset: usize) -> Option<Span> {
    let (node, position) = differences::reader(pair.rules, &pair.trees[side], offset)?;
    Some(pair.production(node).elements[position].span)
}
