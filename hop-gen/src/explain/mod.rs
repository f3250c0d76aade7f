//! Says in the user's terms why a grammar has no parser, and what to change.
//!
//! | the grammar | code | module |
//! | --- | --- | --- |
//! | has a sentence with two derivations | `ambiguous` | `ambiguity`, on the parser in `general` |
//! | has a fixed order and conflicting words | `conflict` | `fixed` and `conflict` |
//! | has a fixed order and two rules in a row | `not-operator-form` | `fixed` |
//! | fits no form | `conflict` | `recursion` |
//! | reached a limit | `too-large` | `limit` |
//!
//! Every search counts its steps, so a report is the same on every machine.

mod ambiguity;
mod conflict;
mod fixed;
mod general;
mod limit;
mod quote;
mod recursion;
mod show;

pub use limit::too_large;
use show::Speller;

use crate::diagnostic::Diagnostic;
use crate::fit::Misfit;
use crate::forms::{Failure, Form, Rewriter};
use crate::grammar::Grammar;
use crate::lexer;

/// The most reports for one grammar. More would push the first ones out of the terminal.
const MOST: usize = 8;

/// The errors of a grammar that no form fits. `fixed` is the order that it must have as written.
pub fn rejection(
    rewriter: &mut Rewriter,
    lexer: &lexer::Built,
    fixed: Option<usize>,
    misfits: &[(Form, Misfit)],
) -> Vec<Diagnostic> {
    let speller = &Speller::new(rewriter.lowering.grammar, lexer);
    let (_, last) = misfits.last().expect("some form was tried");
    let mut errors = match last {
        Misfit::Ambiguous(sentences) => ambiguity::proved(speller, sentences),
        Misfit::Form(Failure::Adjacent(places)) if fixed.is_some() => {
            fixed::adjacent(rewriter, speller, places)
        }
        Misfit::Form(Failure::Conflicts(network, k, conflicts)) if fixed.is_some() => {
            fixed::conflicts(rewriter, speller, network, *k, conflicts)
        }
        Misfit::Form(failure) => {
            let mut errors = ambiguity::searched(speller, misfits);
            if errors.is_empty() {
                errors.push(no_form(speller, failure, misfits));
            }
            errors
        }
    };
    if errors.len() > MOST {
        let more = errors.split_off(MOST).len();
        let note = format!("not shown: {more} more of this kind");
        errors[MOST - 1].notes.push(note);
    }
    errors
}

/// The error of a grammar in which no ambiguity was found. `failure` is that of the last form.
fn no_form(speller: &Speller, failure: &Failure, misfits: &[(Form, Misfit)]) -> Diagnostic {
    let grammar = speller.grammar;
    let conflict = match failure {
        Failure::TooLarge(error) => return too_large(grammar, *error),
        Failure::Embedding(embedding) => recursion::report(speller, embedding, misfits),
        _ => recursion::report(speller, &Default::default(), misfits),
    };
    // A form that reached a limit might have fitted, so the conflict is no verdict.
    match misfits
        .iter()
        .find_map(|(form, it)| Some((*form, it.limit()?)))
    {
        Some((form, error)) => limit::instead_of(conflict, grammar, form, error),
        None => conflict,
    }
}

/// One line on why a form does not fit.
pub fn reason(grammar: &Grammar, form: Form, misfit: &Misfit) -> String {
    let why = match misfit {
        Misfit::Ambiguous(_) => "a sentence has two trees".to_owned(),
        Misfit::Form(Failure::Adjacent(places)) if form == Form::AsWritten => {
            fixed::side_by_side(grammar, &places[0])
        }
        Misfit::Form(Failure::Adjacent(_)) => {
            "inlining still leaves two rules side by side".to_owned()
        }
        Misfit::Form(Failure::Conflicts(network, k, conflicts)) => {
            format!(
                "{}, even at k = {k}",
                conflict::in_brief(&conflicts[0], network, grammar)
            )
        }
        Misfit::Form(Failure::Embedding(embedding)) => match embedding.calls.first() {
            Some(call) => format!(
                "no brackets enclose the recursion of `{}`",
                grammar.rules[call.caller].name
            ),
            None => "no brackets enclose a recursion".to_owned(),
        },
        Misfit::Form(Failure::TooLarge(error)) => too_large(grammar, *error).message,
    };
    format!("not {form}: {why}")
}
