//! Something that may end before a token or go on with it, where a `!token` may settle the matter.
//!
//! A `!token` takes away the derivations that have this token next at its place. So the samples'
//! derivations tell what each place would settle and lose, with no parse.

use std::ops::Range;

use super::{Cause, Pair};
use crate::collections::graph::set;
use crate::diagnostic::{Fix, Span};
use crate::explain::advice::Advice;
use crate::explain::advice::edits::start_of;
use crate::explain::advice::samples::{self, Sample};
use crate::explain::differences;
use crate::explain::general::{
    Derivation, Kind, Node, Production, ProductionId, Rules, Term, Texts,
};
use crate::explain::quote::{edited, element, written};
use crate::grammar::{Element, ElementKind, Grammar, TokenId};

/// How many places to weigh.
const PLACES: usize = 24;

/// A longer list is no edit that a user would want.
const MOST_TOKENS: usize = 4;

/// A `!token` that leaves a sentence one derivation.
#[derive(Clone)]
pub struct Guard {
    production: ProductionId,
    position: usize,
    /// That sentence's token, then those that other sentences need at this place.
    tokens: Vec<TokenId>,
    /// The element that reads the first in the derivation that is left.
    rival: Option<Span>,
    /// Whether its place says more of the fault than that two alternatives overlap.
    is_telling: bool,
}

impl Guard {
    /// Where its production is written.
    pub fn span(&self, rules: &Rules) -> Span {
        rules.productions[self.production].span
    }

    /// Whether it comes before all that its production matches.
    pub fn is_at_start(&self) -> bool {
        self.position == 0
    }

    /// The tokens before which the derivations of `pair` differ at this place.
    pub fn disputed<'p>(&'p self, pair: &'p Pair) -> impl Iterator<Item = TokenId> {
        let is_here = |(side, node): &(usize, &Node)| {
            node.production == self.production && is_disputed(pair, *side, node, self.position)
        };
        let nodes = pair.differences().filter(is_here);
        nodes.map(|(_, node)| pair.sentence.text[node.bounds[self.position]])
    }

    /// Whether it leaves `tree`, a derivation of `text`.
    fn allows(&self, tree: &Derivation, text: &[TokenId]) -> bool {
        !tree.nodes.iter().any(|node| {
            node.production.0 == self.production.0
                && (text.get(node.bounds[self.position])).is_some_and(|it| self.tokens.contains(it))
        })
    }

    /// Whether an option that it keeps from being left out can begin with each of its tokens.
    fn is_apt(&self, rules: &Rules) -> bool {
        let production = &rules.productions[self.production];
        let present = rules.phrases[production.phrase].last();
        let dot = present.map_or(0, |it| rules.productions[*it].first_dot);
        production.kind != Kind::Absent || self.tokens.iter().all(|it| rules.viable(*it)[dot])
    }

    fn settles(&self, pair: &Pair) -> bool {
        let [one, other] = &pair.trees;
        self.allows(one, &pair.sentence.text) != self.allows(other, &pair.sentence.text)
    }

    /// How many samples it loses. `None` if a production that `pair` differs in has no use left.
    fn losses(&self, pair: &Pair, samples: &[Sample]) -> Option<usize> {
        let mut unused = set(pair.differences().map(|(_, node)| node.production));
        let mut losses = 0;
        for sample in samples {
            let mut is_lost = true;
            for tree in &sample.trees {
                if self.allows(tree, &sample.sentence.text) {
                    unused.retain(|id| tree.nodes.iter().all(|node| node.production.0 != id.0));
                    is_lost = false;
                }
            }
            losses += usize::from(is_lost);
        }
        (unused.is_empty() || samples.is_empty()).then_some(losses)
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

    fn is_start(self) -> bool {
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
            self.is_crossed(pair)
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
fn is_nesting(pair: &Pair) -> bool {
    let holds_other_top = |side: usize| {
        let other_top = pair.at_fork(1 - side).production;
        pair.only(side).any(|node| node.production == other_top)
    };
    let is_repeat = |side| pair.production(pair.head(side)).kind == Kind::More;
    holds_other_top(0) && holds_other_top(1) || is_repeat(0) || is_repeat(1)
}

/// The places to try a `!token` at. The likeliest come first.
fn places<'p>(pair: &'p Pair, is_nesting: bool) -> Vec<Place<'p>> {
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

/// The guards that leave `pair` one derivation and no production useless, the least harmful first.
/// `others` are the ambiguous ones among `samples`.
pub fn ranked(pair: &Pair, samples: &[Sample], others: &[Pair]) -> Vec<Guard> {
    let (is_nesting, mut found) = (is_nesting(pair), Vec::new());
    for place in places(pair, is_nesting).into_iter().take(PLACES) {
        let mut guard = Guard {
            production: place.node.production,
            position: place.position,
            tokens: vec![pair.sentence.text[place.offset()]],
            rival: reader(pair, 1 - place.side, place.offset()),
            is_telling: is_nesting || !place.is_start(),
        };
        // At its start, a production is in dispute wherever it is used on one side only.
        for other in others.iter().filter(|_| !place.is_start()) {
            if !guard.settles(other) {
                let token = guard.disputed(other).next();
                guard
                    .tokens
                    .extend(token.filter(|it| !guard.tokens.contains(it)));
            }
        }
        if guard.tokens.len() <= MOST_TOKENS
            && guard.is_apt(pair.rules)
            && guard.settles(pair)
            && let Some(losses) = guard.losses(pair, samples)
        {
            // In a rule with parameters it also acts on instances that no sample has.
            let own = pair.production(place.node);
            let is_twin = |it: &Production| it.span == own.span && it.rule != own.rule;
            let is_shared = pair.rules.productions.iter().any(is_twin);
            found.push((
                (is_shared, losses > 0, guard.tokens.len() > 1, losses),
                guard,
            ));
        }
    }
    found.sort_by_key(|(harm, _)| *harm);
    found.into_iter().map(|(_, guard)| guard).collect()
}

/// The cause of a sentence that the best of `guards` settles.
pub fn early_end(pair: &Pair, guards: &[Guard]) -> Option<Cause> {
    let guard = guards.first().filter(|it| it.is_telling)?;
    let (grammar, production) = (
        pair.rules.grammar,
        &pair.rules.productions[guard.production],
    );
    let token = &grammar.tokens[guard.tokens[0]].name;
    let mut rest = production.elements[guard.position..].iter();
    let next = rest.find(|it| !matches!(it.kind, ElementKind::Not(_)));
    let (summary, remark) = match next.map(|it| element(grammar, it)) {
        _ if production.kind == Kind::Absent => (
            format!("{token} can begin this optional part, or come after it"),
            format!("may be left out even before {token}"),
        ),
        Some(next) if guard.position == 0 => (
            format!("{token} can begin `{next}` here, or something else"),
            format!("`{next}` can begin with {token}"),
        ),
        Some(next) => (
            format!("{token} can continue what is before it, or begin `{next}`"),
            format!("`{next}` can begin with {token}"),
        ),
        None => (
            format!("it can end before {token}, or go on with it"),
            format!("may end even before {token}"),
        ),
    };
    let mut cause = Cause::new(pair, production, summary, remark);
    if let Some(span) = guard.rival.filter(|it| !it.overlaps(production.span)) {
        cause = cause.and(span, format!("{token} may be read here instead"));
    }
    cause.guard = Some(guard.clone());
    Some(cause)
}

/// The edit that adds `guard`.
pub fn advice(guard: &Guard, texts: &Texts) -> Option<Advice> {
    let rules = texts.rules;
    let (grammar, production) = (rules.grammar, &rules.productions[guard.production]);
    let names = Vec::from_iter(guard.tokens.iter().map(|it| &*grammar.tokens[*it].name));
    let (token, not) = match names[..] {
        [only] => (only.to_owned(), format!("!{only}")),
        _ => (names.join(" or "), format!("!({})", names.join(" | "))),
    };
    let advice = match production.part.map(|it| &it.kind) {
        Some(ElementKind::Optional(item)) => for_option(grammar, production, item, &token, &not)?,
        _ => in_row(grammar, production, guard.position, &token, &not)?,
    };
    let seeds = |it: &TokenId| samples::continuing(production, guard.position, *it, texts);
    Some(advice.risking(guard.tokens.iter().flat_map(seeds).collect()))
}

fn in_row(
    grammar: &Grammar,
    production: &Production,
    position: usize,
    token: &str,
    not: &str,
) -> Option<Advice> {
    let start = start_of(production.elements[0]).min(production.span.start);
    let whole = Span {
        start,
        ..production.span
    };
    let (at, new, purpose) = match position.checked_sub(1) {
        None => {
            let purpose = format!("to keep {token} from beginning it");
            (start, format!("{not} "), purpose)
        }
        Some(previous) => {
            let purpose = match position < production.elements.len() {
                true => format!("to have {token} continue what is before it"),
                false => format!("to go on whenever {token} comes"),
            };
            (
                production.elements[previous].span.end,
                format!(" {not}"),
                purpose,
            )
        }
    };
    // An argument stands elsewhere, and can be only one element.
    let at = Some(Span::empty(at)).filter(|it| whole.contains(*it))?;
    let fix = Fix::new(format!("add `{not}`"), at, new);
    let (text, rule) = (
        edited(grammar, whole, &fix.edits),
        &grammar.rules[production.rule].name,
    );
    Some(Advice::new(
        format!("{purpose}, write `{text}` in `{rule}`"),
        fix,
    ))
}

/// The edit that lets the option around `item` be left out only where `not` holds.
fn for_option(
    grammar: &Grammar,
    absent: &Production,
    item: &Element,
    token: &str,
    not: &str,
) -> Option<Advice> {
    let (option, inner) = (absent.part?, without_brackets(grammar, item));
    let title = format!("take {token} whenever it comes");
    if !has_binding(option) {
        let new = format!("({inner} | {not})");
        let old = element(grammar, option);
        let text = format!("to {title}, write `{new}` for `{old}`");
        return Some(Advice::new(text, Fix::new(title, option.span, new)));
    }
    // The value must stay an `Option`, so the alternative is written twice.
    let mut alternatives = grammar.rules[absent.rule].alternatives.iter();
    let holder = alternatives.find(|it| it.elements.iter().any(|it| it.span == option.span))?;
    let start = start_of(option);
    let without = edited(
        grammar,
        holder.span,
        &[(
            Span {
                start,
                ..option.span
            },
            not.to_owned(),
        )],
    );
    let action = if holder.action.is_some() {
        " => {}"
    } else {
        ""
    };
    let mut fix = Fix::new(
        &title,
        Span::empty(holder.span.start),
        format!("{without}{action} | "),
    );
    let (start, end) = (option.span.end - 1, option.span.end);
    fix.edits.push((Span { start, end }, String::new()));
    let old = element(grammar, option);
    let text = format!("to {title}, remove the `?` of `{old}` and add the alternative `{without}`");
    Some(Advice::new(text, fix).sketch())
}

/// The element that reads the token at `offset` on one side.
fn reader(pair: &Pair, side: usize, offset: usize) -> Option<Span> {
    let (node, position) = differences::reader(pair.rules, &pair.trees[side], offset)?;
    Some(pair.production(node).elements[position].span)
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
