//! Says in the user's terms why a grammar has no parser, and what to change.
//!
//! | the grammar | code | module |
//! | --- | --- | --- |
//! | has a sentence with two derivations | `ambiguous` | `ambiguity`, on the parser in `general` |
//! | has a fixed order and conflicting words | `conflict` | `fixed` and `conflict` |
//! | has a fixed order and two rules in a row | `not-operator-form` | `fixed` |
//! | fits no form | `conflict` | `recursion` |
//!
//! Every search counts its steps, so a report is the same on every machine.

mod ambiguity;
mod conflict;
mod fixed;
mod general;
mod recursion;
mod show;

use show::Speller;

use crate::diagnostic::Diagnostic;
use crate::forms::{Failure, Form, Rewriter};
use crate::grammar::{Grammar, RuleId};
use crate::lexer;
use crate::network::TooLarge;
use crate::pipeline::fit::Misfit;

/// The most reports for one grammar. More would push the first ones out of the terminal.
const MOST: usize = 8;

/// The errors of a grammar that no form fits. `fixed` is the order that it must have as written.
pub fn rejection(
    rewriter: &mut Rewriter,
    lexer: &lexer::Built,
    fixed: Option<usize>,
    misfits: &[(Form, Misfit)],
) -> Vec<Diagnostic> {
    let grammar = rewriter.lowering.grammar;
    let speller = &Speller::new(grammar, lexer);
    let unless_ambiguous = |error: &dyn Fn() -> Diagnostic| {
        let found = ambiguity::searched(speller, &suspects(misfits));
        if found.is_empty() {
            vec![error()]
        } else {
            found
        }
    };
    let mut errors = match &misfits.last().expect("some form was tried").1 {
        Misfit::Ambiguous(sentences) => ambiguity::proved(speller, sentences),
        Misfit::Form(Failure::TooLarge(error)) => unless_ambiguous(&|| too_large(grammar, *error)),
        Misfit::Form(Failure::Embedding(embedding)) => {
            unless_ambiguous(&|| recursion::report(speller, embedding, misfits))
        }
        Misfit::Form(Failure::Adjacent(places)) if fixed.is_some() => {
            fixed::adjacent(rewriter, speller, places)
        }
        Misfit::Form(Failure::Conflicts(network, k, conflicts)) if fixed.is_some() => {
            fixed::conflicts(rewriter, speller, network, *k, conflicts)
        }
        Misfit::Form(_) => {
            unless_ambiguous(&|| recursion::report(speller, &Default::default(), misfits))
        }
    };
    let more = errors.len().saturating_sub(MOST);
    errors.truncate(MOST);
    if let Some(last) = errors.last_mut().filter(|_| more > 0) {
        last.notes
            .push(format!("not shown: {more} more of this kind"));
    }
    errors
}

/// The rules in which the last form met its obstacle.
fn suspects(misfits: &[(Form, Misfit)]) -> Vec<RuleId> {
    match misfits.last() {
        Some((_, Misfit::Form(Failure::Embedding(embedding)))) => {
            embedding.calls.iter().map(|it| it.caller).collect()
        }
        Some((_, Misfit::Form(Failure::TooLarge(error)))) => vec![error.rule],
        _ => Vec::new(),
    }
}

/// The error for a limit that was passed.
pub fn too_large(grammar: &Grammar, error: TooLarge) -> Diagnostic {
    let rule = &grammar.rules[error.rule];
    let help = if error.what.contains("order") {
        "use a lower order"
    } else {
        "look for long runs of optional parts and for rules that are used many times over;\n\
         write them as repeats, and check their number and order in an action"
    };
    Diagnostic::error("too-large", format!("`{}` needs {}", rule.name, error.what))
        .at(rule.span, "the limit was reached in this rule")
        .help(help)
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
