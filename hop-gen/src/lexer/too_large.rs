//! The errors for a lexer that passes a limit.

use super::budget::{self, Limit};
use super::readable::describe;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Lexeme, Mode, Pattern};

/// Whether a pattern passes a limit by itself.
#[derive(Clone, Copy)]
pub(super) enum Share {
    Alone,
    WithOthers,
}

/// The error for a `limit` that `pattern` is the main cause of.
pub(super) fn of_pattern(
    grammar: &Grammar,
    lexeme: &Lexeme,
    pattern: &Pattern,
    share: Share,
    limit: Limit,
) -> Box<Diagnostic> {
    let message = format!("{} makes the lexer too large", describe(grammar, lexeme));
    let subject = match share {
        Share::Alone => "this pattern",
        Share::WithOthers => "with the other tokens, this",
    };
    let error = Diagnostic::error("too-large", message)
        .at(pattern.span, format!("{subject} {}", needs(limit)))
        .note(format!(
            "a lexer may have {} states; a counted repeat such as `{{50}}` copies what it repeats, \
             and `\\w` alone takes 300 for all of Unicode",
            budget::STATES
        ))
        .help(
            "repeat with `+` and check the length in an action, use an ASCII class, or match the \
             token with `scan`",
        );
    Box::new(error)
}

/// The error for a `limit` that no single pattern is to blame for. It is shown at one of them.
pub(super) fn of_all(limit: Limit, place: Option<&Pattern>) -> Box<Diagnostic> {
    let message = format!(
        "the tokens together are too large: the lexer {}",
        needs(limit)
    );
    let mut error = Diagnostic::error("too-large", message).help(
        "match a family of words with one pattern, and tell them apart in an action; or use ASCII \
         classes",
    );
    if let Some(pattern) = place {
        error = error.at(pattern.span, "this is one of many that add to it");
    }
    Box::new(error)
}

/// The error for the first `mode` past the limit.
pub(super) fn of_modes(mode: &Mode) -> Box<Diagnostic> {
    let (name, limit) = (&mode.name, budget::MODES);
    let message = format!("the mode `{name}` is past the limit of {limit} modes");
    let mut error = Diagnostic::error("too-large", message).help("join modes that are alike");
    if let Some(lexeme) = mode.lexemes.first() {
        error = error.at(lexeme.span, "");
    }
    Box::new(error)
}

fn needs(limit: Limit) -> String {
    match limit {
        Limit::States(states) => {
            format!("needs {states} states, and the limit is {}", budget::STATES)
        }
        Limit::UnmergedStates => format!(
            "passes the limit of {} states before equal ones are merged",
            budget::UNMERGED_STATES
        ),
        Limit::Steps => format!("passes the limit of {} steps to build", budget::STEPS),
    }
}
