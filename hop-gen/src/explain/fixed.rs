//! The errors of a grammar with `k = N;`, with advice that has been tried.

use super::conflict::{self, Higher};
use super::show::Speller;
use super::{ambiguity, suspects};
use crate::diagnostic::Diagnostic;
use crate::fit::{self, Misfit};
use crate::forms::adjacency::Adjacent;
use crate::forms::{Form, Rewriter};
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
        let reports = match fit::first(rewriter, None) {
            (Some(fit), _) => return Self::Fits(fit.form),
            (None, misfits) => match misfits.last() {
                Some((_, Misfit::Ambiguous(sentences))) => ambiguity::proved(speller, sentences),
                _ => ambiguity::searched(speller, &suspects(&misfits)),
            },
        };
        reports.into_iter().next().map_or(Self::Fails, |report| Self::Ambiguous(Box::new(report)))
    }

    fn advice(&self) -> String {
        match self {
            Self::Fits(Form::AsWritten) => "leave `k` out, and Hop finds the order itself".to_owned(),
            Self::Fits(form) => format!("leave `k` out: Hop then accepts the grammar, in its {form} form"),
            Self::Ambiguous(report) => {
                let example = report.example.as_ref().map(|it| format!(", as in `{}`", super::show::one_line(it)));
                format!(
                    "the grammar is also ambiguous{}\nleave `k` out to see why, and mend that first",
                    example.unwrap_or_default()
                )
            }
            Self::Fails => {
                "leaving `k` out is not enough, but the error then names the recursion to restate".to_owned()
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
    let (mut note, mut help) = (None, vec![unfixed.advice()]);
    match conflict::higher(network, conflicts) {
        Higher::Fits(order) if fit::in_form(rewriter, Form::AsWritten, Some(order)).is_ok() => {
            help = vec![format!("write `k = {order};`, the least order that works")];
            help.extend(matches!(unfixed, Unfixed::Fits(_)).then(|| format!("or {}", unfixed.advice())));
        }
        Higher::Fits(order) => {
            note = Some(format!("no words conflict at k = {order}, but the grammar has another error there"))
        }
        Higher::Never => {
            note = Some("no order works as written: there are conflicting words of every length".to_owned())
        }
        Higher::NotUpTo(order) => note = Some(format!("each order up to {order} has a conflict too")),
        Higher::Unknown => note = Some("higher orders have too many words to try".to_owned()),
    }
    let mut errors = conflict::reports(speller, network, k, conflicts);
    for error in &mut errors {
        error.notes.extend(note.clone());
        error.help.clone_from(&help);
    }
    errors
}

/// For rules that stand side by side.
pub fn adjacent(rewriter: &mut Rewriter, speller: &Speller, places: &[Adjacent]) -> Vec<Diagnostic> {
    let (grammar, advice) = (speller.grammar, Unfixed::of(rewriter, speller).advice());
    let report = |place: &Adjacent| {
        let [(left, first), (right, second)] = place.calls.map(|(rule, site)| (&grammar.rules[rule].name, site));
        let error = Diagnostic::error("not-operator-form", super::side_by_side(grammar, place));
        let error = match first == second {
            true => error.at(first, "this repeats with no token between"),
            false => error.at(first, "no token need come after this").at(second, "and before this"),
        };
        let inline = if left == right { format!("`{right}`") } else { format!("`{left}` or `{right}`") };
        error
            .note("with a fixed k the grammar is taken as written, and no order allows two rules in a row")
            .help(advice.clone())
            .help(format!("to keep `k`, put a token between them, or write out {inline} here"))
    };
    places.iter().map(report).collect()
}
