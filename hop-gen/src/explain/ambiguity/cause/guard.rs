//! Something that may end before a token or go on with it, where a `!token` is seen to settle the
//! matter.

use super::{Cause, Pair, parts, require};
use crate::collections::graph::set;
use crate::diagnostic::{Fix, Span};
use crate::explain::general::{Kind, Node, Parser, ProductionId, Term, Texts};
use crate::explain::quote::{element, replaced, written};
use crate::grammar::{Element, ElementKind, Grammar, TokenId};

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

/// A position in one node of one side.
#[derive(Clone, Copy)]
struct Place<'p> {
    side: usize,
    node: &'p Node,
    position: usize,
}

impl Place<'_> {
    /// How many tokens of the sentence come before it.
    fn offset(self) -> usize {
        self.node.bounds[self.position]
    }

    fn is_end(self) -> bool {
        self.position == self.node.children.len()
    }

    /// Whether a `!token` would read naturally here: between two calls, or at the end of something
    /// that nests.
    fn suits(self, pair: &Pair, is_nesting: bool) -> bool {
        let (node, production) = (self.node, pair.production(self.node));
        let follows_text = matches!(production.kind, Kind::Alternative(_) | Kind::Choice)
            && self.offset() > node.bounds[0];
        if !self.is_end() {
            let is_call = |position: usize| node.children[position].is_some();
            return follows_text && is_call(self.position - 1) && is_call(self.position);
        }
        let is_option = |part: &Element| matches!(part.kind, ElementKind::Optional(_));
        let is_absent = production.kind == Kind::Absent && production.part.is_some_and(is_option);
        is_nesting && (follows_text || is_absent)
    }
}

/// The places to try a `!token` at. The likeliest come first.
fn places<'p>(pair: &'p Pair) -> Vec<Place<'p>> {
    let holds_other_top = |side: usize| {
        let other_top = pair.at_fork(1 - side).production;
        pair.only(side).any(|node| node.production == other_top)
    };
    let is_repeat = |side| pair.production(pair.head(side)).kind == Kind::More;
    let is_nesting = holds_other_top(0) && holds_other_top(1) || is_repeat(0) || is_repeat(1);
    let mut places = Vec::new();
    for (side, node) in pair.differences() {
        for position in 0..=node.children.len() {
            let place = Place {
                side,
                node,
                position,
            };
            if place.suits(pair, is_nesting) && is_disputed(pair, side, node, position) {
                places.push(place);
            }
        }
    }
    // Innermost first: the sort is stable, and children follow their parents.
    places.reverse();
    places.sort_by_cached_key(|place| {
        // Between two calls, a token that both sides read alike is not what they disagree on.
        let [one, other] = [0, 1].map(|side| reader(pair, side, place.offset()));
        let is_bystander = !place.is_end() && one == other;
        let length = place.node.range().len();
        (is_bystander, place.offset(), !place.is_end(), length)
    });
    places
}

/// How many of the productions that the derivations differ in can still be used for a shortest text
/// of their own.
fn usable(pair: &Pair, texts: &Texts, parser: &mut Parser) -> usize {
    let mut count = 0;
    for id in set(pair.differences().map(|(_, node)| node.production)) {
        let production = &pair.rules.productions[id];
        let Some(text) = texts.of(&production.terms) else {
            continue;
        };
        let Some(sentence) = texts.sentences(production.phrase, &text).next() else {
            continue;
        };
        let trees = parser.parse(sentence.start, &sentence.text);
        let mut nodes = trees.iter().flat_map(|tree| tree.nodes.iter());
        if trees.len() > 1 || nodes.any(|node| node.production == id) {
            count += 1;
        }
    }
    count
}

/// Finds a `!token` that leaves one derivation and makes no production useless.
pub fn early_end(pair: &Pair, texts: &Texts, parser: &mut Parser) -> Option<Cause> {
    let (text, usable_before) = (&pair.sentence.text, usable(pair, texts, parser));
    let found = places(pair).into_iter().take(PLACES).find(|place| {
        let dot = pair.production(place.node).first_dot + place.position;
        parser.guard = Some((dot, text[place.offset()]));
        parser.parse(pair.sentence.start, text).len() == 1
            && usable(pair, texts, parser) >= usable_before
    });
    parser.guard = None;
    let place = found?;

    let token = text[place.offset()];
    let mut cause = describe(pair, place.node, place.position);
    if let Some(span) = reader(pair, 1 - place.side, place.offset())
        && !overlaps(span, pair.production(place.node).span)
    {
        let name = &pair.rules.grammar.tokens[token].name;
        cause = cause.and(span, format!("{name} may be read here instead"));
    }
    let instead = parts::items(pair).or_else(|| parts::neighbours(pair));
    cause.guard = Some(Guard {
        production: place.node.production,
        position: place.position,
        token,
        instead: instead.map(Box::new),
    });
    Some(cause)
}

/// The cause of a sentence that a `!token` at `position` of `node` settles.
fn describe(pair: &Pair, node: &Node, position: usize) -> Cause {
    let (grammar, production) = (pair.rules.grammar, pair.production(node));
    let token = &grammar.tokens[pair.sentence.text[node.bounds[position]]].name;
    if let Some(option) = production.part
        && let ElementKind::Optional(item) = &option.kind
    {
        let inner = without_brackets(grammar, item);
        let fix = match has_binding(option) {
            true => format!("write the alternative twice: with `{inner}`, and with `!{token}`"),
            false => format!("write `({inner} | !{token})` in its place"),
        };
        let new = format!("({inner} | !{token})");
        let edit = Fix::new(format!("take {token} whenever it comes"), option.span, new);
        let summary = format!("{token} can begin this optional part, or come after it");
        let remark = format!("may be left out even before {token}");
        return Cause::new(pair, production, summary, remark)
            .help(format!("to take {token} here whenever it comes, {fix}"))
            .help("or remove the `?`")
            .fixes((!has_binding(option)).then_some(edit))
            .fixes(require(option));
    }

    // A `!token` is tried only after some text, so an element comes before it.
    let previous = production.elements[position - 1].span;
    let guarded = format!("{} !{token}", written(grammar, previous));
    let edited = replaced(grammar, production.span, previous, &guarded).unwrap_or(guarded);
    let (title, end) = (format!("add `!{token}`"), Span::empty(previous.end));
    let fix = Fix::new(title, end, format!(" !{token}"));
    // An argument stands elsewhere, and can be only one element.
    let fix = production.span.contains(previous).then_some(fix);
    if let Some(next) = production.elements.get(position) {
        let next = element(grammar, next);
        let summary = format!("{token} can continue what is before it, or begin `{next}`");
        let remark = format!("`{next}` can begin with {token}");
        let help = format!("to have {token} continue what is before it, write `{edited}`");
        Cause::new(pair, production, summary, remark)
            .help(help)
            .fixes(fix)
    } else {
        let summary = format!("it can end before {token}, or go on with it");
        let remark = format!("may end even before {token}");
        let help =
            format!("to go on whenever {token} comes, add `!{token}` at the end: `{edited}`");
        Cause::new(pair, production, summary, remark)
            .help(help)
            .fixes(fix)
    }
}

/// The element that reads the token at `offset` on one side.
fn reader(pair: &Pair, side: usize, offset: usize) -> Option<Span> {
    for node in pair.trees[side].nodes.iter() {
        let production = pair.production(node);
        for (position, term) in production.terms.iter().enumerate() {
            if matches!(term, Term::Token(_)) && node.bounds[position] == offset {
                return Some(production.elements[position].span);
            }
        }
    }
    None
}

/// The text of an element, without the brackets if it is a group.
fn without_brackets(grammar: &Grammar, item: &Element) -> String {
    let text = written(grammar, item.span);
    let inside = text.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    inside.unwrap_or(&text).trim_matches(' ').to_owned()
}

fn has_binding(element: &Element) -> bool {
    element.binding.is_some()
        || element.span_binding.is_some()
        || match &element.kind {
            ElementKind::Optional(item) | ElementKind::Repeat { item, .. } => has_binding(item),
            ElementKind::Group(choices) => choices.iter().flatten().any(has_binding),
            _ => false,
        }
}

fn overlaps(one: Span, other: Span) -> bool {
    one.start < other.end && other.start < one.end
}
