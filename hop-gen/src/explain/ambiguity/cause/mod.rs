//! Recognises the pattern behind two derivations, and proposes edits that may remove it.

mod guard;
mod operands;
mod operators;
mod parts;

use guard::Guard;

use super::pair::Pair;
use crate::collections::graph::set;
use crate::diagnostic::Span;
use crate::explain::advice::samples::{self, Sample};
use crate::explain::advice::{Advice, Proposals, edits};
use crate::explain::differences::omits_tokens;
use crate::explain::general::{Kind, Parser, Production, ProductionId, Sentence, Texts};
use crate::explain::quote::element;
use crate::grammar::ElementKind;

/// How many edits of one kind are proposed.
const OF_A_KIND: usize = 2;

/// Other sentences, by which to choose among `!token`s.
pub struct Evidence<'a> {
    pub texts: &'a Texts<'a>,
    pub samples: &'a [Sample],
    /// The samples that are ambiguous.
    pub pairs: &'a [Pair<'a>],
}

/// The kinds of cause. Each has a function of its name, which recognises it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pattern {
    EmptyItem,
    Cycle,
    Middle,
    Unordered,
    OpenEnd,
    OptionalCloser,
    OptionalSeparator,
    EarlyEnd,
    Items,
    Neighbours,
    Overlap,
}

/// Why a sentence has two derivations.
pub struct Cause {
    pattern: Pattern,
    /// What is wrong, to follow "`rule` is ambiguous: ".
    pub summary: String,
    /// The rule at fault.
    pub rule: String,
    /// The places to show, the one at fault first.
    pub labels: Vec<(Span, String)>,
    pub note: Option<&'static str>,
    pub proposals: Proposals,
    /// The productions that the edit changes.
    pub blamed: Vec<Span>,
    /// Set if the edit is a `!token`.
    pub guard: Option<Guard>,
}

impl Cause {
    fn new(
        pair: &Pair,
        at: &Production,
        summary: impl Into<String>,
        remark: impl Into<String>,
    ) -> Self {
        let (summary, rule) = (
            summary.into(),
            pair.rules.grammar.rules[at.rule].name.clone(),
        );
        Self {
            pattern: Pattern::Overlap,
            summary,
            rule,
            labels: vec![(at.span, remark.into())],
            note: None,
            proposals: Proposals::default(),
            blamed: vec![at.span],
            guard: None,
        }
    }

    fn and(mut self, span: Span, remark: impl Into<String>) -> Self {
        if self.labels.iter().all(|(known, _)| *known != span) {
            self.labels.push((span, remark.into()));
        }
        self
    }

    fn choices(mut self, advice: impl IntoIterator<Item = Advice>) -> Self {
        self.proposals.choices.extend(advice);
        self
    }

    fn spares(mut self, advice: impl IntoIterator<Item = Advice>) -> Self {
        self.proposals.spares.extend(advice);
        self
    }
}

/// The sentence of `pair`, and one for each production that its derivations differ in.
pub fn seeds(pair: &Pair, texts: &Texts) -> Vec<Sentence> {
    let mut seeds = vec![pair.sentence.clone()];
    for id in set(pair.differences().map(|(_, node)| node.production)) {
        seeds.extend(samples::using(&pair.rules.productions[id], texts, 1));
    }
    seeds
}

/// The cause as few sentences show it, which is enough to tell it from others.
pub fn in_brief(pair: &Pair, texts: &Texts, parser: &mut Parser) -> Cause {
    let seeds = seeds(pair, texts);
    let most = seeds.len();
    let samples = samples::around(seeds, most, texts, parser);
    pattern(pair, &guard::ranked(pair, &samples, &[]))
}

/// Whether `pair` has a cause like `known`, whose place is now at `place`.
pub fn recurs(known: &Cause, place: Span, pair: &Pair) -> bool {
    let Some(guard) = &known.guard else {
        let cause = pattern(pair, &[]);
        return cause.pattern == known.pattern && cause.labels[0].0.overlaps(place);
    };
    let is_like =
        |it: &Guard| it.is_at_start() == guard.is_at_start() && place.contains(it.span(pair.rules));
    guard::ranked(pair, &[], &[]).iter().any(is_like)
}

/// The cause, with all the edits that may remove it.
pub fn in_full(pair: &Pair, evidence: &Evidence) -> Cause {
    let grammar = pair.rules.grammar;
    let guards = guard::ranked(pair, evidence.samples, evidence.pairs);
    let mut cause = pattern(pair, &guards);
    let mut guards = (guards.iter()).filter_map(|it| guard::advice(it, evidence.texts));
    if cause.guard.is_some() {
        cause = cause.choices(guards.next());
    }

    let own = Vec::from_iter(pair.differences().map(|(_, node)| pair.production(node)));
    let tree = &pair.trees[0];
    let all = tree
        .below(pair.fork)
        .map(|id| pair.production(&tree.nodes[id]));
    let omissions = own.iter().copied().chain(all).filter(|it| omits_tokens(it));
    let required = omissions.filter_map(|it| edits::require(grammar, it));
    cause = cause.spares(required.take(OF_A_KIND));
    let guards = Vec::from_iter(guards.take(OF_A_KIND));
    match cause.guard {
        Some(_) => cause.proposals.spares.extend(guards),
        None => cause.proposals.last_resorts = [guards, cause.proposals.last_resorts].concat(),
    }

    cause
        .proposals
        .if_lossless
        .extend(redundant(pair, evidence.samples));

    let rows = own.iter().filter(|it| !pair.rules.operands(it).0);
    let openers = rows.filter_map(|it| edits::open(grammar, it));
    cause.proposals.last_resorts.extend(openers.take(OF_A_KIND));
    cause
}

/// Removes an alternative that only one side uses and no sample needs, the last written first.
fn redundant(pair: &Pair, samples: &[Sample]) -> Vec<Advice> {
    let is_needed = |id: ProductionId| {
        samples.iter().any(|sample| match &sample.trees[..] {
            [only] => only.nodes.iter().any(|it| it.production.0 == id.0),
            _ => false,
        })
    };
    let mut ids = set(pair.differences().map(|(_, node)| node.production));
    ids.retain(|id| !is_needed(*id));
    let productions = ids.iter().rev().map(|id| &pair.rules.productions[*id]);
    let removals = productions.filter_map(|it| edits::remove(pair.rules.grammar, it));
    removals.take(OF_A_KIND).collect()
}

/// The first pattern that fits.
fn pattern(pair: &Pair, guards: &[Guard]) -> Cause {
    let named = |pattern, cause: Option<Cause>| Some(Cause { pattern, ..cause? });
    named(Pattern::EmptyItem, empty_item(pair))
        .or_else(|| named(Pattern::Cycle, cycle(pair)))
        .or_else(|| named(Pattern::Middle, operands::middle(pair)))
        .or_else(|| named(Pattern::Unordered, operators::unordered(pair)))
        .or_else(|| named(Pattern::OpenEnd, operands::open_end(pair)))
        .or_else(|| named(Pattern::OptionalCloser, parts::optional_closer(pair)))
        .or_else(|| named(Pattern::OptionalSeparator, parts::optional_separator(pair)))
        .or_else(|| named(Pattern::EarlyEnd, guard::early_end(pair, guards)))
        .or_else(|| named(Pattern::Items, parts::items(pair)))
        .or_else(|| named(Pattern::Neighbours, parts::neighbours(pair)))
        .unwrap_or_else(|| overlap(pair))
}

/// An option or a repeat of something that can be empty.
fn empty_item(pair: &Pair) -> Option<Cause> {
    let (_, node) = pair
        .differences()
        .find(|(_, node)| match pair.production(node).kind {
            Kind::Present | Kind::First => node.range().is_empty(),
            Kind::More => node.bounds[1] == node.range().end,
            _ => false,
        })?;
    let (production, grammar) = (pair.production(node), pair.rules.grammar);
    let (ElementKind::Optional(item) | ElementKind::Repeat { item, .. }) = &production.part?.kind
    else {
        return None;
    };
    // With `++`, each separator shows an item, however empty.
    if let ElementKind::Repeat {
        separator: Some(_),
        at_least_one: true,
        ..
    } = production.part?.kind
    {
        return None;
    }
    let item = element(grammar, item);
    let remark = "an empty match here looks the same as no match";
    let mut cause = Cause::new(
        pair,
        production,
        format!("`{item}` can match nothing"),
        remark,
    );
    let empty = pair.differences().filter(|(_, it)| it.range().is_empty());
    let inside = Vec::from_iter(empty.map(|(_, it)| pair.production(it)));
    if let Some(empty) = inside
        .iter()
        .find(|it| it.is_alternative() && !pair.rules.is_copy(it) && it.rule != production.rule)
    {
        cause = cause.and(empty.span, "this can match nothing");
        cause.blamed.push(empty.span);
    }
    // The part itself comes first, then what makes its item empty.
    let mut parts = inside.clone();
    parts.sort_by_key(|it| it.span != production.span);
    let edit = |it: &&Production| match it.kind {
        Kind::Absent => edits::require(grammar, it),
        _ if it.terms.is_empty() => edits::remove(grammar, it),
        _ => None,
    };
    Some(cause.spares(parts.iter().filter_map(edit)))
}

/// A rule that can be nothing but itself.
fn cycle(pair: &Pair) -> Option<Cause> {
    let (production, side) = (0..2).find_map(|side| {
        let (tree, top) = (&pair.trees[side], pair.at_fork(side));
        let mut whole = tree
            .below(pair.fork)
            .skip(1)
            .filter(|id| tree.nodes[*id].range() == top.range());
        let inner = whole
            .find(|id| pair.production(&tree.nodes[*id]).phrase == pair.production(top).phrase)?;
        Some((pair.production(&tree.nodes[tree.parent(inner)?]), side))
    })?;
    let name = &pair.rules.grammar.rules[pair.production(pair.at_fork(side)).rule].name;
    let remark = format!("this leads back to `{name}` and reads no token");
    let mut cause = Cause::new(
        pair,
        production,
        "it can consist of nothing but itself",
        remark,
    );
    cause.rule.clone_from(name);
    let grammar = pair.rules.grammar;
    let required = pair
        .only(side)
        .filter_map(|it| edits::require(grammar, pair.production(it)));
    Some(
        cause
            .spares(required.take(OF_A_KIND))
            .spares(edits::remove(grammar, production)),
    )
}

/// Two productions that match the same text.
fn overlap(pair: &Pair) -> Cause {
    let mut sides = [0, 1];
    sides.sort_by_key(|side| std::cmp::Reverse(pair.production(pair.at_fork(*side)).span));
    let [later, earlier] = sides.map(|side| pair.production(pair.at_fork(side)));
    let mut cause = Cause::new(
        pair,
        later,
        "two alternatives match the same text",
        "this matches it",
    );
    cause = cause.and(earlier.span, "and so does this");
    for head in sides.map(|side| pair.production(pair.head(side))) {
        if head.is_alternative() && head.rule != later.rule && head.calls().next().is_none() {
            cause = cause.and(head.span, "by way of this");
        }
    }
    cause.note = Some("the order of alternatives gives no priority");
    let own = pair.differences().map(|(_, node)| pair.production(node));
    let lists = own.filter_map(|it| edits::two_items(pair.rules.grammar, it));
    cause.proposals.if_lossless.extend(lists.take(1));
    cause
}
