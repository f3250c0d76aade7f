//! The error of a grammar that reached a limit.

use crate::diagnostic::Diagnostic;
use crate::forms::Form;
use crate::grammar::Grammar;
use crate::network::TooLarge;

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

/// The error for a limit that `form` reached, where `conflict` rules out the bracketed form.
pub fn instead_of(
    conflict: Diagnostic,
    grammar: &Grammar,
    form: Form,
    error: TooLarge,
) -> Diagnostic {
    let limit = too_large(grammar, error);
    let mut labels = limit.labels;
    labels.extend(conflict.labels);
    let note = format!(
        "the bracketed form would avoid that, but {}",
        conflict.message
    );
    Diagnostic {
        message: format!("in the {form} form, {}", limit.message),
        labels,
        notes: [vec![note], conflict.notes].concat(),
        help: conflict.help,
        ..limit
    }
}
