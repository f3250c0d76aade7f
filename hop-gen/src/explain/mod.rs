//! Says in the user's terms why a form does not fit.

use crate::diagnostic::Diagnostic;
use crate::fit::Misfit;
use crate::forms::{Failure, Form, Rewriter};
use crate::grammar::Grammar;
use crate::lexer;
use crate::network::TooLarge;

/// The errors of a grammar that no form fits. `fixed` is the order that it must have as written.
pub fn rejection(
    rewriter: &mut Rewriter,
    lexer: &lexer::Built,
    fixed: Option<usize>,
    misfits: &[(Form, Misfit)],
) -> Vec<Diagnostic> {
    let grammar = rewriter.lowering.grammar;
    let (form, misfit) = misfits.last().expect("some form was tried");
    let start = grammar.rules[grammar.starts().next().expect("there is a start rule")].span;
    let message = reason(grammar, *form, misfit);
    vec![match misfit {
        Misfit::Ambiguous(sentences) => Diagnostic {
            example: Some(lexer.spell(grammar, &sentences[0].tokens)),
            ..Diagnostic::error("ambiguous", message).at(grammar.rules[sentences[0].near].span, "")
        },
        Misfit::Form(Failure::TooLarge(error)) => too_large(grammar, *error),
        Misfit::Form(Failure::Adjacent(places)) if fixed.is_some() => {
            Diagnostic::error("not-operator-form", message).at(places[0].calls[0].1, "")
        }
        Misfit::Form(_) => Diagnostic::error("conflict", message).at(start, ""),
    }]
}

/// The error for a limit that was passed.
pub fn too_large(grammar: &Grammar, error: TooLarge) -> Diagnostic {
    let rule = &grammar.rules[error.rule];
    Diagnostic::error("too-large", format!("`{}` needs {}", rule.name, error.what)).at(rule.span, "")
}

/// One line on why a form does not fit.
pub fn reason(grammar: &Grammar, form: Form, misfit: &Misfit) -> String {
    let why = match misfit {
        Misfit::Ambiguous(_) => "a sentence has two trees".to_owned(),
        Misfit::Form(Failure::Adjacent(places)) => {
            let [left, right] = places[0].calls.map(|(rule, _)| &grammar.rules[rule].name);
            format!("`{left}` and `{right}` stand side by side in `{}`", grammar.rules[places[0].rule].name)
        }
        Misfit::Form(Failure::Conflicts(network, k, conflicts)) => {
            let [first, second] = conflicts[0].words.each_ref().map(|word| word.show(network, grammar));
            format!("at order {k}, `{first}` conflicts with `{second}`")
        }
        Misfit::Form(Failure::Embedding(_)) => "no brackets enclose a recursion".to_owned(),
        Misfit::Form(Failure::TooLarge(error)) => too_large(grammar, *error).message,
    };
    format!("not {form}: {why}")
}
