//! What precedence levels mean: which alternatives are operators, and what their operands may be.
//!
//! An *operand* is a use of the rule itself at either end of one of its alternatives. Levels see
//! through three things that can hide one:
//!
//! | what | example |
//! | --- | --- |
//! | a *wrapper*: a rule or group that is one alternative of one element | `at<e>` |
//! | an alternative that is one rule or group, whose alternatives then count | `sum` |
//! | a *marker*: a rule with one empty alternative, beside any of these | `here` |
//!
//! ```text
//! e = %left sum > N;
//! sum = at<e> "+" at<e> | "zero";
//! at<x> = here x;
//! here = ;
//! ```
//!
//! Here `e` has three [`Branch`]es. With angle brackets for what is seen through, they are:
//!
//! ```text
//! level 0, infix   <sum <at <here> OPERAND> "+" <at <here> OPERAND>>
//! level 0, atom    <sum "zero">
//! level 1, atom    N
//! ```
//!
//! A rule with levels of its own is never seen through.

mod first;
mod idle;
mod lookahead;
#[cfg(test)]
mod tests;
mod wrappers;

pub use first::FirstTokens;
pub use idle::warnings;
pub use lookahead::defer_to_lookahead;

use crate::diagnostic::Span;
use crate::grammar::{Associativity, Element, ElementKind, Grammar, Rule, RuleId};

/// One alternative of a rule, or one way through the rules that it consists of.
#[derive(Clone, Debug)]
pub struct Branch<'g> {
    /// The alternative of the rule itself.
    pub alternative: usize,
    /// That alternative's level.
    pub level: usize,
    /// What it matches. Each segment but [`Segment::Leave`] stands for the next element of the
    /// alternative that was entered last.
    pub segments: Vec<Segment<'g>>,
    /// Whether it begins with an operand.
    pub has_left: bool,
    /// Whether it ends with one.
    pub has_right: bool,
    /// The innermost alternative that holds all that it matches.
    pub span: Span,
    /// How many rules and groups are entered on the way to that alternative.
    depth: usize,
}

/// A part of a [`Branch`].
#[derive(Clone, Copy, Debug)]
pub enum Segment<'g> {
    /// Goes into a rule or a group, by the alternative with this number.
    Enter(&'g Element, usize),
    /// Comes out of it.
    Leave,
    /// A use of the rule itself, which the levels restrict.
    Operand(&'g Element, Side),
    /// Any other element.
    Element(&'g Element),
}

/// The end of an operator at which an operand stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Its beginning. An operand that is all of its alternative is here.
    Left,
    /// Its end.
    Right,
}

/// The branches of the rule `own`, in the order written.
///
/// Wrappers are entered only if the levels then have something to order.
pub fn branches(grammar: &Grammar, own: RuleId) -> Vec<Branch<'_>> {
    let rule = &grammar.rules[own];
    if !rule.levels.is_empty() && !rule.opaque_wrappers {
        let unwrapped = unwrapped(grammar, own);
        if can_compete(&unwrapped) {
            return unwrapped;
        }
    }
    as_written(grammar, own)
}

/// The branches that advice is about. A rule with no levels and a hidden infix operator has those
/// that it would have with levels, which are then the thing to advise.
pub fn for_advice(grammar: &Grammar, own: RuleId) -> Vec<Branch<'_>> {
    if grammar.rules[own].levels.is_empty() {
        let unwrapped = unwrapped(grammar, own);
        let is_hidden_infix = |it: &Branch| it.has_left && it.has_right && it.enters();
        if unwrapped.iter().any(is_hidden_infix) {
            return unwrapped;
        }
    }
    branches(grammar, own)
}

/// The branches of `own` with every hidden operand laid open, whether or not it has levels.
fn unwrapped(grammar: &Grammar, own: RuleId) -> Vec<Branch<'_>> {
    let mut branches = Vec::new();
    for written in as_written(grammar, own) {
        match wrappers::open(grammar, own, written.alternative) {
            Some(opened) => branches.extend(opened),
            None => branches.push(written),
        }
    }
    branches
}

/// One branch for each alternative, which enters nothing.
fn as_written(grammar: &Grammar, own: RuleId) -> Vec<Branch<'_>> {
    let mut branches = Vec::new();
    for (index, alternative) in grammar.rules[own].alternatives.iter().enumerate() {
        let (has_left, has_right) = alternative.operands(own);
        let elements = &alternative.elements;
        let mut segments: Vec<Segment> = elements.iter().map(Segment::Element).collect();
        if has_right && let Some(last) = elements.iter().rposition(|it| !is_lookahead(it)) {
            segments[last] = Segment::Operand(&elements[last], Side::Right);
        }
        if has_left && let Some(first) = elements.iter().position(|it| !is_lookahead(it)) {
            segments[first] = Segment::Operand(&elements[first], Side::Left);
        }
        branches.push(Branch {
            alternative: index,
            level: alternative.level,
            segments,
            has_left,
            has_right,
            span: alternative.span,
            depth: 0,
        });
    }
    branches
}

/// Whether one operand can stand between two operators, so that either may take it.
fn can_compete(branches: &[Branch]) -> bool {
    branches.iter().any(|it| it.has_left) && branches.iter().any(|it| it.has_right)
}

/// The loosest level that an operator's left and right operand may have, on the edge that
/// touches it.
pub fn operand_levels(rule: &Rule, level: usize) -> (usize, usize) {
    match rule.levels[level] {
        Some(Associativity::Left) => (level, level + 1),
        Some(Associativity::Right) => (level + 1, level),
        Some(Associativity::Neither) => (level + 1, level + 1),
        None => (level, level),
    }
}

impl<'g> Branch<'g> {
    /// Whether it has an operand.
    pub fn is_operator(&self) -> bool {
        self.has_left || self.has_right
    }

    /// Whether it sees through anything.
    pub fn enters(&self) -> bool {
        let is_enter = |segment: &Segment| matches!(segment, Segment::Enter(..));
        self.segments.iter().any(is_enter)
    }

    /// What it reads: each element, and for an operand the side. An operand is given as the
    /// outermost of its wrappers, which is what the operator has written.
    pub fn elements(&self) -> Vec<(&'g Element, Option<Side>)> {
        let mut elements = Vec::new();
        let mut entered: Vec<&Element> = Vec::new();
        for segment in &self.segments {
            match *segment {
                Segment::Enter(element, _) => entered.push(element),
                Segment::Leave => drop(entered.pop()),
                Segment::Element(element) => elements.push((element, None)),
                Segment::Operand(element, side) => {
                    let written = entered.get(self.depth).copied().unwrap_or(element);
                    elements.push((written, Some(side)));
                }
            }
        }
        elements
    }

    /// Whether a `!token` stands before its left operand or after its right one.
    pub fn looks_outside(&self) -> bool {
        let elements = self.elements();
        let looks = |end: Option<&(&Element, _)>| end.is_some_and(|end| is_lookahead(end.0));
        self.has_left && looks(elements.first()) || self.has_right && looks(elements.last())
    }

    /// Whether one operand is all that it matches.
    pub fn is_bare_operand(&self) -> bool {
        let is_right = |segment: &Segment| matches!(segment, Segment::Operand(_, Side::Right));
        self.has_right && !self.segments.iter().any(is_right)
    }
}

fn is_lookahead(element: &Element) -> bool {
    matches!(element.kind, ElementKind::Not(_))
}
