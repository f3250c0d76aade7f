//! The errors of a grammar that only the contextual form fits, where a HOP form is wanted.
//!
//! Such a grammar has no one fault. A token that closes one construct and opens another is as much
//! to blame in either, so these errors blame none.

use super::limit::{given_up, too_large};
use crate::diagnostic::{Diagnostic, Span};
use crate::fit::Misfit;
use crate::forms::Form;
use crate::grammar::Grammar;
use crate::syntax::fixes::add_directive;

/// For a grammar without `k = any;`. `misfits` has those of the HOP forms.
pub fn advice(grammar: &Grammar, misfits: &[(Form, Misfit)]) -> Diagnostic {
    let help = "add `k = any;` at the top: Hop has tried that, and the grammar is unambiguous";
    let fixes = [add_directive(&grammar.text, "k = any;")];
    let (_, last) = misfits.last().expect("some form was tried");
    if let Some(limit) = last.limit() {
        return too_large(grammar, limit).help(help).fixes(fixes);
    }
    let mut error = Diagnostic::error("conflict", "Hop found no HOP(k) form for this grammar")
        .at(
            start(grammar),
            "its parser needs the whole stack as context",
        )
        .note(
            "in HOP(k) the last few tokens decide where a phrase begins and ends, so a token that\n\
             encloses a nested phrase can serve for little else",
        );
    for (form, misfit) in misfits {
        if let Some(limit) = misfit.limit() {
            error = error.note(given_up(grammar, *form, limit));
        }
    }
    error.help(help).fixes(fixes)
}

/// For an operation that has no use for the contextual form.
pub fn needs_hop_form(grammar: &Grammar) -> Diagnostic {
    let message = "this needs a HOP(k) form, and the grammar has only the contextual one";
    Diagnostic::error("conflict", message)
        .at(
            start(grammar),
            "its parser needs the whole stack as context",
        )
        .note("with `k = any;` there are no tags between tokens, and so no precedence table")
}

fn start(grammar: &Grammar) -> Span {
    grammar.rules[grammar.starts().next().unwrap_or_default()].span
}
