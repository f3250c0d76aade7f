//! The errors of a grammar with `k = N;`, with advice that has been tried.

use super::ambiguity;
use super::conflict::{self, Higher};
use super::show::{Speller, one_line};
use crate::diagnostic::{Diagnostic, Span};
use crate::fit::{self, Misfit};
use crate::forms::adjacency::Adjacent;
use crate::forms::{Form, Rewriter};
use crate::grammar::{Element, ElementKind, Grammar, RuleId};
use crate::network::Network;
use crate::precedence::order::Conflict;

/// What happens without `k`.
enum Unfixed {
    Fits(Form),
    /// The report of one ambiguity.
    Ambiguous(Box<Diagnostic>),
    Fails,
}

impl Unfixed {
    fn of(rewriter: &mut Rewriter, speller: &Speller) -> Self {
        let (fit, mut misfits) = fit::first(rewriter, None);
        if let Some(fit) = fit {
            return Self::Fits(fit.form);
        }
        if let Some((_, Misfit::Form(_))) = misfits.last() {
            match fit::in_form(rewriter, Form::Contextual, None) {
                Ok(fit) => return Self::Fits(fit.form),
                Err(misfit) => misfits.push((Form::Contextual, misfit)),
            }
        }
        let reports = match misfits.last() {
            Some((_, Misfit::Ambiguous(sentences))) => ambiguity::proved(speller, sentences, 1),
            _ => ambiguity::searched(speller, &misfits, 1),
        };
        reports
            .into_iter()
            .next()
            .map_or(Self::Fails, |report| Self::Ambiguous(Box::new(report)))
    }

    fn advice(&self) -> String {
        match self {
            Self::Fits(Form::AsWritten) => {
                "leave `k` out, and Hop finds the order itself".to_owned()
            }
            Self::Fits(Form::Contextual) => {
                "write `k = any;`: Hop then accepts the grammar, though not as HOP(k)".to_owned()
            }
            Self::Fits(form) => {
                format!("leave `k` out: Hop then accepts the grammar, in its {form} form")
            }
            Self::Ambiguous(report) => {
                let example = match &report.example {
                    Some(example) => format!(", as in `{}`", one_line(example)),
                    None => String::new(),
                };
                let advice = "leave `k` out to see why, and mend that first";
                format!("the grammar is also ambiguous{example}\n{advice}")
            }
            Self::Fails => {
                "leaving `k` out is not enough, but the error then names the true cause".to_owned()
            }
        }
    }
}

/// For words that conflict at order `k`.
pub fn conflicts(
    rewriter: &mut Rewriter,
    speller: &Speller,
    network: &Network,
    k: usize,
    conflicts: &[Conflict],
) -> Vec<Diagnostic> {
    let unfixed = Unfixed::of(rewriter, speller);
    let mut help = vec![unfixed.advice()];
    let note = match conflict::higher(network, conflicts) {
        Higher::Fits(order) if fit::in_form(rewriter, Form::AsWritten, Some(order)).is_ok() => {
            help = vec![format!("write `k = {order};`, the least order that works")];
            if matches!(unfixed, Unfixed::Fits(_)) {
                help.push(format!("or {}", unfixed.advice()));
            }
            None
        }
        Higher::Fits(order) => Some(format!(
            "no words conflict at k = {order}, but the grammar has another error there"
        )),
        Higher::Never => {
            let proof = "there are conflicting words of every length";
            Some(format!("no order works as written: {proof}"))
        }
        Higher::NotUpTo(order) => Some(format!("each order up to {order} has a conflict too")),
        Higher::Unknown => Some("higher orders have too many words to try".to_owned()),
    };
    let mut errors = conflict::reports(speller, network, k, conflicts);
    for error in &mut errors {
        error.notes.extend(note.clone());
        error.help.clone_from(&help);
    }
    errors
}

/// For rules that stand side by side.
pub fn adjacent(
    rewriter: &mut Rewriter,
    speller: &Speller,
    places: &[Adjacent],
) -> Vec<Diagnostic> {
    let (grammar, advice) = (speller.grammar, Unfixed::of(rewriter, speller).advice());
    let report = |place: &Adjacent| {
        let [(_, first), (_, second)] = place.calls;
        let error = Diagnostic::error("not-operator-form", side_by_side(grammar, place));
        let error = match first == second {
            true => error.at(first, "this repeats with no token between"),
            false => error
                .at(first, "this rule")
                .at(second, "can be followed at once by this one"),
        };
        let note = "with a fixed k the grammar is taken as written, and a token must stand between \
                    any two rules";
        error.note(note).help(advice.clone())
    };
    places.iter().map(report).collect()
}

/// Says which two rules meet, and where.
pub fn side_by_side(grammar: &Grammar, place: &Adjacent) -> String {
    let ([left, right], rule) = (callees(grammar, place), &grammar.rules[place.rule].name);
    if place.calls[0].1 == place.calls[1].1 {
        return format!("`{left}` repeats in `{rule}` with no token between");
    }
    format!("`{left}` and `{right}` stand side by side in `{rule}`")
}

/// The names that are written at the two calls. The network may call a rule that such a name only
/// refers to.
fn callees<'g>(grammar: &'g Grammar, place: &Adjacent) -> [&'g str; 2] {
    let alternatives = &grammar.rules[place.rule].alternatives;
    place.calls.map(|(callee, site)| {
        let written = alternatives
            .iter()
            .flat_map(|it| &it.elements)
            .find_map(|it| rule_at(it, site));
        grammar.rules[written.unwrap_or(callee)].name.as_str()
    })
}

fn rule_at(element: &Element, site: Span) -> Option<RuleId> {
    match &element.kind {
        ElementKind::Rule(rule) => (element.span == site).then_some(*rule),
        ElementKind::Optional(item) => rule_at(item, site),
        ElementKind::Repeat {
            item, separator, ..
        } => rule_at(item, site).or_else(|| rule_at(separator.as_ref()?, site)),
        ElementKind::Group(choices) => choices.iter().flatten().find_map(|it| rule_at(it, site)),
        ElementKind::Token(_) | ElementKind::Not(_) => None,
    }
}
