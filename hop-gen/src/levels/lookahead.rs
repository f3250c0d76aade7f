//! Finds the rules whose `!token`s already say how their wrapped operators group.
//!
//! Two operators compete for the `b` of `a - b * c`. A `!"*"` at the end of `-` rules out
//! `(a - b) * c`. Levels that saw through the wrappers might rule out `a - (b * c)` as well, and the
//! rule would lose the sentence. So they stand back where they are not needed:
//!
//! ```text
//! e = %left at<e> "-" at<e> !"-" > N;                           the `!` decides
//! e = %left at<e> "-" at<e> !"-" > %left at<e> "*" at<e> > N;   `*` needs the levels
//! ```
//!
//! This is read from the text of the rule and of those that it reaches, and from nothing else.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use super::first::FirstTokens;
use super::{Branch, Side, branches, operand_levels};
use crate::grammar::{Element, ElementKind, Grammar, RuleId, TokenId};

/// Sets `opaque_wrappers` in each such rule.
pub fn defer_to_lookahead(grammar: &mut Grammar) {
    let first = LazyCell::new(|| FirstTokens::new(grammar));
    let is_settled = |own: &RuleId| {
        let branches = branches(grammar, *own);
        branches.iter().any(Branch::enters)
            && branches.iter().any(Branch::looks_outside)
            && is_settled(grammar, *own, &branches, &first)
    };
    for own in Vec::from_iter(grammar.rules.ids().filter(is_settled)) {
        grammar.rules[own].opaque_wrappers = true;
    }
}

/// Whether `!token`s settle every two `branches` of `own` that compete for a wrapped operand.
fn is_settled(grammar: &Grammar, own: RuleId, branches: &[Branch], first: &FirstTokens) -> bool {
    let rule = &grammar.rules[own];
    let written = |branch: &Branch| rule.alternatives[branch.alternative].operands(own);
    let with_left = || branches.iter().filter(|it| it.has_left);
    let with_right = || branches.iter().filter(|it| it.has_right);
    let can_be_operand = |earlier: &Branch, later: &Branch| {
        earlier.level >= operand_levels(rule, later.level).0
            && !ends_against(earlier, later, first)
            && !begins_against(earlier, later, first)
    };
    with_right().all(|earlier| {
        // A `!` sees one token, so a third operator can hide the other from it. In `- a ++ ?` the
        // `-` does not see the `?`, and in `a + - b ?` the `?` does not see the `-`.
        let sees_later = !with_left().any(|it| !it.has_right && can_be_operand(earlier, it));
        let sees_earlier = |later| !with_right().any(|it| can_be_operand(it, later));
        with_left().all(|later| {
            written(earlier).1 && written(later).0
                || ends_against(earlier, later, first) && sees_later
                || begins_against(earlier, later, first) && sees_earlier(later)
        })
    })
}

/// Whether the `!`s that end `earlier` forbid all that can follow the left operand of `later`.
fn ends_against(earlier: &Branch, later: &Branch, first: &FirstTokens) -> bool {
    let at_end = forbidden(earlier.elements().into_iter().rev().map(|it| it.0));
    let later = later.elements().into_iter();
    let after_operand = later.skip_while(|it| it.1 != Some(Side::Left)).skip(1);
    first.are_among(after_operand.map(|it| it.0), &at_end)
}

/// Whether the `!`s that begin `later` forbid all that can begin `earlier`.
fn begins_against(earlier: &Branch, later: &Branch, first: &FirstTokens) -> bool {
    let at_start = forbidden(later.elements().into_iter().map(|it| it.0));
    first.are_among(earlier.elements().into_iter().map(|it| it.0), &at_start)
}

/// The tokens of the `!`s with which `elements` begin.
fn forbidden<'g>(elements: impl Iterator<Item = &'g Element>) -> BTreeSet<TokenId> {
    let token = |element: &Element| match element.kind {
        ElementKind::Not(token) => Some(token),
        _ => None,
    };
    elements.map_while(token).collect()
}
