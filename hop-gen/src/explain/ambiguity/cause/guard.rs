//! Something that may end before a token or go on with it, where a `!token` is seen to settle the
//! matter.

use super::{Cause, Pair, cuts};
use crate::collections::graph::set;
use crate::diagnostic::Span;
use crate::explain::general::{Kind, Node, Parser, Piece, ProductionId, Texts};
use crate::explain::show::{element, elements};
use crate::grammar::{Element, ElementKind, TokenId};

/// How many places to try a `!token` at.
const PLACES: usize = 12;

/// A `!token` that leaves a sentence one derivation.
pub struct Guard {
    production: ProductionId,
    position: usize,
    token: TokenId,
    /// What to report if other sentences show that this `!token` is not enough.
    pub instead: Option<Box<Cause>>,
}

impl Guard {
    /// If the derivations of `pair` differ at this place too, whether it is before the same token.
    pub fn settles(&self, pair: &Pair) -> Option<bool> {
        let is_here = |(side, node): &(usize, &Node)| {
            node.production == self.production && is_disputed(pair, *side, node, self.position)
        };
        pair.differences()
            .filter(is_here)
            .map(|(_, node)| pair.sentence.text[node.bounds[self.position]] == self.token)
            .max()
    }
}

/// Whether only `side` has the production of `node` reach `position` there, with text of the fork
/// still to come.
fn is_disputed(pair: &Pair, side: usize, node: &Node, position: usize) -> bool {
    let at = node.bounds[position];
    let is_shared =
        |other: &Node| other.production == node.production && other.bounds[position] == at;
    at < pair.at_fork(0).range().end && !pair.only(1 - side).any(is_shared)
}

/// Where a `!token` would read naturally, as a side, a node and a position. The likeliest come
/// first.
fn places<'p>(pair: &'p Pair) -> Vec<(usize, &'p Node, usize)> {
    let holds = |side: usize| {
        pair.only(side)
            .any(|node| node.production == pair.at_fork(1 - side).production)
    };
    let is_nesting = holds(0) && holds(1)
        || (0..2).any(|side| pair.production(pair.head(side)).kind == Kind::More);
    let mut places = Vec::new();
    for (side, node) in pair.differences() {
        let (production, end) = (pair.production(node), node.children.len());
        let is_option = production.kind == Kind::Absent
            && production
                .part
                .is_some_and(|it| matches!(it.kind, ElementKind::Optional(_)));
        for position in 0..=end {
            let is_written = matches!(production.kind, Kind::Alternative(_) | Kind::Choice)
                && node.bounds[position] > node.bounds[0];
            let fits = match position == end {
                true => is_nesting && (is_written || is_option),
                false => {
                    is_written
                        && node.children[position - 1..=position]
                            .iter()
                            .all(Option::is_some)
                }
            };
            places.extend(
                (fits && is_disputed(pair, side, node, position)).then_some((side, node, position)),
            );
        }
    }
    // Innermost first: the sort is stable, and children follow their parents.
    places.reverse();
    places.sort_by_key(|(_, node, position)| {
        (
            node.bounds[*position],
            *position < node.children.len(),
            node.range().len(),
        )
    });
    places
}

/// How many of the productions that the derivations differ in can still be used for a shortest text
/// of their own.
fn usable(pair: &Pair, texts: &Texts, parser: &mut Parser) -> usize {
    let is_usable = |id: &ProductionId| {
        let production = &pair.rules.productions[*id];
        let sentence = texts
            .of(&production.pieces)
            .and_then(|it| texts.sentences(production.phrase, &it).next());
        let trees = sentence
            .map(|sentence| parser.parse(sentence.start, &sentence.text))
            .unwrap_or_default();
        trees.len() > 1
            || trees
                .iter()
                .flat_map(|tree| tree.nodes.iter())
                .any(|node| node.production == *id)
    };
    set(pair.differences().map(|(_, node)| node.production))
        .into_iter()
        .filter(is_usable)
        .count()
}

/// Finds a `!token` that leaves one derivation and makes no production useless.
pub fn early_end(pair: &Pair, texts: &Texts, parser: &mut Parser) -> Option<Cause> {
    let (text, before) = (&pair.sentence.text, usable(pair, texts, parser));
    let found = places(pair)
        .into_iter()
        .take(PLACES)
        .find(|&(_, node, position)| {
            parser.guard = Some((
                pair.production(node).first_dot + position,
                text[node.bounds[position]],
            ));
            parser.parse(pair.sentence.start, text).len() == 1
                && usable(pair, texts, parser) >= before
        });
    parser.guard = None;
    let (side, node, position) = found?;
    let (production, at) = (pair.production(node), node.bounds[position]);
    let mut cause = describe(pair, node, position);
    if let Some(span) =
        reader(pair, 1 - side, at, text[at]).filter(|span| !overlaps(*span, production.span))
    {
        cause = cause.and(
            span,
            format!(
                "{} may be read here instead",
                pair.rules.grammar.tokens[text[at]].name
            ),
        );
    }
    let instead = cuts::items(pair)
        .or_else(|| cuts::neighbours(pair))
        .map(Box::new);
    cause.guard = Some(Guard {
        production: node.production,
        position,
        token: text[at],
        instead,
    });
    Some(cause)
}

fn describe(pair: &Pair, node: &Node, position: usize) -> Cause {
    let (grammar, production) = (pair.rules.grammar, pair.production(node));
    let token = &grammar.tokens[pair.sentence.text[node.bounds[position]]].name;
    let [before, after] = [
        &production.elements[..position],
        &production.elements[position..],
    ]
    .map(|it| elements(grammar, it.iter().copied()));
    if let Some(
        option @ Element {
            kind: ElementKind::Optional(item),
            ..
        },
    ) = production.part
    {
        let inner = bare(pair, item);
        let summary = format!("{token} can begin this optional part, or come after it");
        let fix = match has_binding(option) {
            true => format!("write the alternative twice: with `{inner}`, and with `!{token}`"),
            false => format!("write `({inner} | !{token})` in its place"),
        };
        let cause = Cause::new(
            pair,
            production,
            summary,
            format!("may be left out even before {token}"),
        );
        cause
            .help(format!("to take {token} here whenever it comes, {fix}"))
            .help("or remove the `?`")
    } else if let Some(next) = production
        .elements
        .get(position)
        .map(|it| element(grammar, it))
    {
        let summary = format!("{token} can continue what is before it, or begin `{next}`");
        let cause = Cause::new(
            pair,
            production,
            summary,
            format!("`{next}` can begin with {token}"),
        );
        cause.help(format!(
            "to have {token} continue what is before it, write `{before} !{token} {after}`"
        ))
    } else {
        let summary = format!("it can end before {token}, or go on with it");
        let cause = Cause::new(
            pair,
            production,
            summary,
            format!("may end even before {token}"),
        );
        cause.help(format!(
            "to go on whenever {token} comes, add `!{token}` at the end: `{before} !{token}`"
        ))
    }
}

/// The element that reads the token at position `at` on one side.
fn reader(pair: &Pair, side: usize, at: usize, token: TokenId) -> Option<Span> {
    pair.trees[side].nodes.iter().find_map(|node| {
        let production = pair.production(node);
        let reads = |position: &usize| {
            production.pieces[*position] == Piece::Token(token) && node.bounds[*position] == at
        };
        (0..production.pieces.len())
            .find(reads)
            .map(|position| production.elements[position].span)
    })
}

/// An element without the brackets of its group.
fn bare(pair: &Pair, item: &Element) -> String {
    match &item.kind {
        ElementKind::Group(choices) => choices
            .iter()
            .map(|choice| elements(pair.rules.grammar, choice))
            .collect::<Vec<_>>()
            .join(" | "),
        _ => element(pair.rules.grammar, item),
    }
}

fn has_binding(element: &Element) -> bool {
    element.binding.is_some()
        || match &element.kind {
            ElementKind::Optional(item) | ElementKind::Repeat { item, .. } => has_binding(item),
            ElementKind::Group(choices) => choices.iter().flatten().any(has_binding),
            _ => false,
        }
}

fn overlaps(one: Span, other: Span) -> bool {
    one.start < other.end && other.start < one.end
}
