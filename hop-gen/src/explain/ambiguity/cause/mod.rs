//! Recognises the pattern behind two derivations, and names the edit that removes it.

mod guard;
mod operators;
mod parts;

pub use guard::Guard;

use super::pair::Pair;
use crate::diagnostic::{Fix, Span};
use crate::explain::general::{Kind, Parser, Production, Texts};
use crate::explain::quote::element;
use crate::grammar::{Element, ElementKind};

/// Why a sentence has two derivations.
pub struct Cause {
    /// What is wrong, to follow "`rule` is ambiguous: ".
    pub summary: String,
    /// The rule at fault.
    pub rule: String,
    /// The places to show, the one at fault first.
    pub labels: Vec<(Span, String)>,
    pub help: Vec<String>,
    pub fixes: Vec<Fix>,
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
            summary,
            rule,
            labels: vec![(at.span, remark.into())],
            help: Vec::new(),
            fixes: Vec::new(),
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

    fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    fn fixes(mut self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        self.fixes.extend(fixes);
        self
    }
}

/// Removes the `?` of `part`, if it is an option.
fn require(part: &Element) -> Option<Fix> {
    let (start, end) = (part.span.end - 1, part.span.end);
    let is_option = matches!(part.kind, ElementKind::Optional(_));
    is_option.then(|| Fix::new("remove the `?`", Span { start, end }, ""))
}

/// The first pattern that fits. `parser` tries edits out.
pub fn of(pair: &Pair, texts: &Texts, parser: &mut Parser) -> Cause {
    empty_item(pair)
        .or_else(|| cycle(pair))
        .or_else(|| operators::unordered(pair))
        .or_else(|| operators::open_end(pair))
        .or_else(|| parts::optional_closer(pair))
        .or_else(|| parts::optional_separator(pair))
        .or_else(|| guard::early_end(pair, texts, parser))
        .or_else(|| parts::items(pair))
        .or_else(|| parts::neighbours(pair))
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
    let (item, fix) = match &production.part?.kind {
        ElementKind::Optional(item) => (item, "remove the `?`, or make"),
        ElementKind::Repeat {
            item,
            separator: None,
            ..
        } => (item, "make"),
        ElementKind::Repeat {
            item,
            at_least_one: false,
            ..
        } => (item, "write `++` for `**`, or make"),
        _ => return None,
    };
    let item = element(grammar, item);
    let remark = "an empty match here looks the same as no match";
    let mut cause = Cause::new(
        pair,
        production,
        format!("`{item}` can match nothing"),
        remark,
    );
    let inside = pair
        .differences()
        .map(|(_, it)| it)
        .filter(|it| it.range().is_empty())
        .map(|it| pair.production(it));
    if let Some(empty) = inside
        .into_iter()
        .find(|it| it.is_alternative() && !pair.rules.is_copy(it) && it.rule != production.rule)
    {
        cause = cause.and(empty.span, "this can match nothing");
        cause.blamed.push(empty.span);
    }
    cause = cause.fixes(require(production.part?));
    Some(cause.help(format!("{fix} `{item}` match at least one token")))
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
    Some(cause.help("make this read at least one token of its own, or remove it"))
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
    cause.help("narrow or remove one of them; the order of alternatives gives no priority")
}
