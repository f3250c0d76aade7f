//! Labels the alternatives and elements in which two derivations differ.
//!
//! The place that a report blames is often an old and innocent one, such as `stmt*`. The user's
//! latest edit is then among these.

use super::general::{Derivation, Kind, Node, Production, Rules, Term};
use super::show::{Speller, cut};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{ElementKind, Grammar, TokenId};

/// The most labels of a report, so that it fits a screen.
const MOST: usize = 7;

/// Alternatives of one element or no token say little, and only fill up to this many labels.
const FEW: usize = 4;

/// The most characters of input in a label.
const INPUT_WIDTH: usize = 30;

/// One of two derivations.
pub struct Reading<'a> {
    pub text: &'a [TokenId],
    /// The nodes that the other lacks, outermost first.
    pub own: Vec<&'a Node>,
    /// The other nodes that lie near those.
    pub shared: Vec<&'a Node>,
}

/// The node that reads the token at `offset`, and the position of that in it.
pub fn reader<'a>(rules: &Rules, tree: &'a Derivation, offset: usize) -> Option<(&'a Node, usize)> {
    tree.nodes.iter().find_map(|node| {
        let terms = &rules.productions[node.production].terms;
        let reads = |at: &usize| node.bounds[*at] == offset && matches!(terms[*at], Term::Token(_));
        Some((node, (0..terms.len()).find(reads)?))
    })
}

/// Whether `production` leaves out an option that has no rule in it. Nothing in an input or in its
/// tree shows that.
pub fn omits_tokens(production: &Production) -> bool {
    fn has_only_tokens(kind: &ElementKind) -> bool {
        match kind {
            ElementKind::Token(_) | ElementKind::Not(_) => true,
            ElementKind::Optional(item) => has_only_tokens(&item.kind),
            ElementKind::Group(choices) => {
                choices.iter().flatten().all(|it| has_only_tokens(&it.kind))
            }
            ElementKind::Rule(_) | ElementKind::Repeat { .. } => false,
        }
    }
    production.kind == Kind::Absent && production.part.is_some_and(|it| has_only_tokens(&it.kind))
}

/// Adds labels for the two `readings`, which the report calls the first and the second `noun`.
pub fn label(
    error: &mut Diagnostic,
    rules: &Rules,
    speller: &Speller,
    readings: &[Reading; 2],
    noun: &str,
) {
    let production = |node: &Node| &rules.productions[node.production];
    let name = |side: usize| format!("the {} {noun}", ["first", "second"][side]);
    let is_full = |error: &Diagnostic| error.labels.len() >= MOST;
    let add = |error: &mut Diagnostic, span: Span, remark: String| {
        let is_near = |known: &(Span, String)| are_near(rules.grammar, known.0, span);
        if !is_full(error) && !error.labels.iter().any(is_near) {
            error.labels.push((span, remark));
        }
    };
    let omissions = |nodes: &[&Node]| {
        let all = nodes.iter().map(|node| production(node));
        Vec::from_iter(all.filter(|it| omits_tokens(it)).map(|it| it.span))
    };
    let matches = |side: usize, node: &Node| {
        let tokens = readings[side].text[node.range()].iter().take(INPUT_WIDTH);
        let input = Vec::from_iter(tokens.map(|it| speller.token(*it))).join(" ");
        match input.is_empty() {
            true => format!("matches nothing in {}", name(side)),
            false => format!("matches `{}` in {}", cut(&input, INPUT_WIDTH), name(side)),
        }
    };

    for (side, reading) in readings.iter().enumerate() {
        for span in omissions(&reading.own) {
            if !is_full(error) && error.labels.iter().all(|it| it.0 != span) {
                error
                    .labels
                    .push((span, format!("left out in {}", name(side))));
            }
        }
    }
    // The alternatives that only one side uses, the minor ones last.
    let is_only_in = |side: usize, node: &Node| {
        let mut others = readings[1 - side].own.iter();
        others.all(|other| other.production != node.production)
    };
    let mut alternatives = Vec::new();
    for (side, reading) in readings.iter().enumerate() {
        let own = reading.own.iter().filter(|node| is_only_in(side, node));
        for (rank, node) in own
            .filter(|it| !rules.is_wrapper(production(it)))
            .enumerate()
        {
            let it = production(node);
            let token = it.terms.iter().position(|it| matches!(it, Term::Token(_)));
            let is_whole = it.is_alternative() || it.kind == Kind::More;
            if token.is_some() || is_whole && !node.range().is_empty() {
                let span = one_line(rules.grammar, it, token.unwrap_or(0));
                let is_minor = token.is_none() || it.terms.len() == 1;
                alternatives.push((is_minor, rank, span, matches(side, node)));
            }
        }
    }
    alternatives.sort();
    let major = alternatives.partition_point(|it| !it.0);
    let minor = alternatives.split_off(major);
    for (_, _, span, remark) in alternatives {
        add(error, span, remark);
    }
    for (side, reading) in readings.iter().enumerate() {
        for span in omissions(&reading.shared) {
            let is_in_both = omissions(&readings[1 - side].shared).contains(&span);
            let name = if is_in_both {
                format!("both {noun}s")
            } else {
                name(side)
            };
            add(error, span, format!("left out in {name}"));
        }
    }
    for (_, _, span, remark) in minor {
        if error.labels.len() < FEW {
            add(error, span, remark);
        }
    }
}

/// All of `production` if that is on one line, and otherwise its element at `position`.
fn one_line(grammar: &Grammar, production: &Production, position: usize) -> Span {
    match is_one_line(grammar, production.span) {
        true => production.span,
        false => production.elements[position].span,
    }
}

fn is_one_line(grammar: &Grammar, span: Span) -> bool {
    !grammar.text[span.start..span.end].contains('\n')
}

/// Whether two places begin on one line of one alternative, so that a label for one shows both.
fn are_near(grammar: &Grammar, one: Span, other: Span) -> bool {
    let between = Span {
        start: one.start.min(other.start),
        end: one.start.max(other.start),
    };
    let mut alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    is_one_line(grammar, between) && alternatives.any(|it| it.span.contains(between))
}
