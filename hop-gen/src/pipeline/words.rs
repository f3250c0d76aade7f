//! Lists the tagged words of a grammar, which building a parser never does.

use crate::diagnostic::{Diagnostic, Severity};
use crate::fit::Misfit;
use crate::forms::{Failure, Form, Rewriter};
use crate::grammar::{Grammar, Order};
use crate::network::TooLarge;
use crate::precedence::order::OrderSearch;
use crate::{explain, lexer};

/// The most words that are listed.
const MAX_WORDS: usize = 2_000_000;

/// The tagged `k`-words of a grammar as written, sorted, and whether any two conflict.
pub fn words(grammar: &Grammar, k: usize) -> Result<(Vec<String>, bool), Box<Diagnostic>> {
    let mut rewriter = Rewriter::new(grammar);
    let network = match rewriter.network(Form::AsWritten) {
        Ok(network) => network,
        Err(failure) => return Err(first_error(&mut rewriter, k, failure).into()),
    };
    let Ok(words) = OrderSearch::new(&network, 100 * MAX_WORDS).words(k, MAX_WORDS) else {
        let what = "more than 2,000,000 tagged words at this order";
        let error = TooLarge::of_search(&network, what);
        return Err(explain::too_large(grammar, error).into());
    };
    let mut neighbours = words.windows(2);
    let has_conflict = neighbours.any(|pair| pair[0].terminals == pair[1].terminals);
    let mut lines = Vec::from_iter(words.iter().map(|word| word.show(&network, grammar)));
    lines.sort_unstable();
    Ok((lines, has_conflict))
}

/// Why a grammar has no words.
fn first_error(rewriter: &mut Rewriter, k: usize, failure: Failure) -> Diagnostic {
    let (lexer, mut diagnostics) = lexer::build(rewriter.lowering.grammar);
    if let Some(lexer) = lexer {
        let misfits = vec![(Form::AsWritten, Misfit::Form(failure))];
        diagnostics.extend(explain::rejection(
            rewriter,
            &lexer,
            Some(Order::Fixed(k)),
            misfits,
        ));
    }
    let mut errors = diagnostics.into_iter();
    let error = errors.find(|it| it.severity == Severity::Error);
    let mut error = error.expect("a rejection has an error");
    // The usual advice is to change `k`, which gives this grammar no words.
    if rewriter.lowering.grammar.order == Some(Order::Any) && error.code == "not-operator-form" {
        let note = "listing words needs a HOP(k) form as written, with no two rules in a row";
        error.notes = vec![note.to_owned()];
        error.help = vec!["put a token between them".to_owned()];
    }
    error
}
