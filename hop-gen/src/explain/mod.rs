//! Says in the user's terms why a grammar has no parser, and what to change.
//!
//! | the grammar | code | module |
//! | --- | --- | --- |
//! | has a sentence with two derivations | `ambiguous` | `ambiguity`, on the parser in `general` |
//! | has a fixed order and conflicting words | `conflict` | `fixed` and `conflict` |
//! | has a fixed order and two rules in a row | `not-operator-form` | `fixed` |
//! | fits only the contextual form, and does not ask for it | `conflict` | `any` |
//! | fits no form | `conflict` | `dilemma` |
//! | reached a limit | `too-large` | `limit` |
//!
//! `advice` tries each edit before it is advised. Every search counts its steps, so a report is the
//! same on every machine.

mod advice;
mod ambiguity;
mod any;
mod conflict;
mod differences;
mod dilemma;
mod fixed;
mod general;
mod limit;
mod quote;
mod show;

pub use any::needs_hop_form;
pub use limit::too_large;
use rustc_hash::FxHashSet;
use show::Speller;

use crate::diagnostic::Diagnostic;
use crate::fit::{self, Misfit, Misfits};
use crate::forms::{Failure, Form, Rewriter};
use crate::grammar::{Grammar, Order};
use crate::lexer;

/// The most reports for one grammar. More would push the first ones out of the terminal.
const MOST: usize = 8;

/// The errors of a grammar that none of the forms fits which its `order` allows.
pub fn rejection(
    rewriter: &mut Rewriter,
    lexer: &lexer::Built,
    order: Option<Order>,
    mut misfits: Misfits,
) -> Vec<Diagnostic> {
    let grammar = rewriter.lowering.grammar;
    // The contextual form takes the most, so what it refuses is the true cause.
    if order.is_none() && matches!(misfits.last(), Some((_, Misfit::Form(_)))) {
        match fit::in_form(rewriter, Form::Contextual, None) {
            Ok(_) => return vec![any::advice(grammar, &misfits)],
            Err(misfit) => misfits.push((Form::Contextual, misfit)),
        }
    }

    let speller = &Speller::new(grammar, lexer);
    let (_, last) = misfits.last().expect("some form was tried");
    let mut errors = match last {
        Misfit::Ambiguous(sentences) => ambiguity::proved(speller, sentences, MOST),
        Misfit::Form(Failure::Adjacent(places)) => fixed::adjacent(rewriter, speller, places),
        Misfit::Form(Failure::Conflicts(network, k, conflicts)) => {
            fixed::conflicts(rewriter, speller, network, *k, conflicts)
        }
        Misfit::Form(_) => {
            let errors = ambiguity::searched(speller, &misfits, MOST);
            if errors.is_empty() {
                no_form(speller, &misfits)
            } else {
                errors
            }
        }
    };
    // The instances of a rule with parameters, and the start rules, can each show one fault.
    let mut shown = FxHashSet::default();
    errors.retain(|it| shown.insert((it.message.clone(), it.labels[0].0)));
    if errors.len() > MOST {
        let more = errors.split_off(MOST).len();
        let note = format!("not shown: {more} more of this kind");
        errors[MOST - 1].notes.push(note);
    }
    errors
}

/// The errors of a grammar in which no ambiguity was found. The last form reached a limit, or else
/// it is the contextual one.
fn no_form(speller: &Speller, misfits: &[(Form, Misfit)]) -> Vec<Diagnostic> {
    // The form before may count too: the bracketed one takes some grammars that the contextual one
    // does not, and so might have fitted.
    let mut last_two = misfits.iter().rev().take(2);
    let limit = last_two.find_map(|(form, misfit)| Some((*form, misfit.limit()?)));
    let Some((_, Misfit::Form(Failure::Dilemmas(dilemmas)))) = misfits.last() else {
        return Vec::from_iter(limit.map(|(_, limit)| limit::with_advice(speller, limit)));
    };
    // That form is tried only because of the conflict, which is therefore the error.
    let mut errors = dilemma::reports(speller, dilemmas);
    let note = limit.map(|(form, limit)| limit::given_up(speller.grammar, form, limit));
    errors[0].notes.extend(note);
    errors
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
        Misfit::Form(Failure::Dilemmas(dilemmas)) => dilemma::question(grammar, &dilemmas[0]),
        Misfit::Form(Failure::TooLarge(error)) => too_large(grammar, *error).message,
    };
    format!("not {form}: {why}")
}
