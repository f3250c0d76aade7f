//! Something that may end before a token or go on with it, where a `!token` may settle the matter.
//!
//! A `!token` takes away the derivations that have this token next at its place. So the samples'
//! derivations tell what each place would settle and lose, with no parse.

mod edit;
mod places;

pub use edit::advice;

use places::{is_disputed, is_nesting, is_repeat, places, reader};

use super::{Cause, Pair};
use crate::collections::graph::set;
use crate::diagnostic::Span;
use crate::explain::advice::samples::Sample;
use crate::explain::general::{Derivation, Kind, Node, Production, ProductionId, Rules};
use crate::explain::quote::element;
use crate::grammar::{ElementKind, TokenId};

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

    /// Whether `token` belongs in it. One that keeps an option from being left out has only tokens
    /// that can begin that.
    fn is_for(&self, token: TokenId, rules: &Rules) -> bool {
        let production = &rules.productions[self.production];
        let present = rules.phrases[production.phrase].last();
        let dot = present.map_or(0, |it| rules.productions[*it].first_dot);
        production.kind != Kind::Absent || rules.viable(token)[dot]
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
                let token = guard
                    .disputed(other)
                    .find(|it| guard.is_for(*it, pair.rules));
                guard
                    .tokens
                    .extend(token.filter(|it| !guard.tokens.contains(it)));
            }
        }
        // Items that run together before other tokens too need more than one option mended.
        let is_partial = |other: &Pair| {
            guard
                .disputed(other)
                .any(|it| !guard.is_for(it, pair.rules))
        };
        if is_repeat(pair) && others.iter().any(is_partial) {
            continue;
        }
        if guard.tokens.len() <= MOST_TOKENS
            && guard.is_for(guard.tokens[0], pair.rules)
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
