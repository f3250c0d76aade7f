//! From the text of a grammar to its parser, for all three faces.

mod brackets;
pub mod fit;
mod interpret;

use hop_runtime::internal::Tables;

use crate::diagnostic::{Diagnostic, Severity};
use crate::forms::{Form, Rewriter};
use crate::grammar::Grammar;
use crate::lower::plan::Plan;
use crate::network::{Network, TooLarge};
use crate::precedence::contexts::Precedence;
use crate::precedence::order::Search;
use crate::{check, explain, lexer, tables};
use fit::Misfit;

/// A grammar with its parser.
pub struct Compiled {
    /// The grammar.
    pub grammar: Grammar,
    /// The first form that fits.
    pub form: Form,
    /// The order in that form.
    pub order: usize,
    /// A line for each earlier form, on why it did not fit.
    pub reasons: Vec<String>,
    /// The lexer.
    pub lexer: lexer::Built,
    /// The parser's tables.
    pub tables: Tables,
    /// What the tables' actions mean.
    pub plan: Plan,
    /// The grammar in its form.
    pub network: Network,
    /// Its precedence table.
    pub precedence: Precedence,
}

/// Compiles a grammar. `order` acts as `k = order;`. There is a parser unless some diagnostic is an
/// error.
pub fn compile(text: &str, order: Option<usize>) -> (Option<Compiled>, Vec<Diagnostic>) {
    let (grammar, mut diagnostics) = check::read(text);
    let Some(grammar) = grammar else {
        return (None, diagnostics);
    };
    let (lexer, of_lexer) = lexer::build(&grammar);
    diagnostics.extend(of_lexer);
    let compiled = lexer.and_then(|lexer| {
        parser(grammar, lexer, order, None)
            .map_err(|it| diagnostics.extend(it))
            .ok()
    });
    diagnostics.sort_by_key(|diagnostic| diagnostic.severity == Severity::Warning);
    (compiled, diagnostics)
}

/// The parser in `form`, if that fits. Tests use it to see that the form never shows.
pub fn in_form(grammar: Grammar, form: Form) -> Option<Compiled> {
    let lexer = lexer::build(&grammar).0?;
    parser(grammar, lexer, None, Some(form)).ok()
}

fn parser(
    grammar: Grammar,
    lexer: lexer::Built,
    order: Option<usize>,
    only: Option<Form>,
) -> Result<Compiled, Vec<Diagnostic>> {
    let fixed = order.or(grammar.order.map(|order| order.k));
    let mut rewriter = Rewriter::new(&grammar);
    let (fit, misfits) = match only.map(|form| fit::in_form(&mut rewriter, form, fixed)) {
        Some(Err(_)) => return Err(Vec::new()),
        Some(Ok(fit)) => (Some(fit), Vec::new()),
        None => fit::first(&mut rewriter, fixed),
    };
    let Some(fit::Fit {
        form,
        order,
        network,
        precedence,
        machine,
    }) = fit
    else {
        return Err(explain::rejection(&mut rewriter, &lexer, fixed, &misfits));
    };
    let empty = network
        .roots
        .iter()
        .map(|root| &network.rules[*root])
        .filter(|root| root.size() == 0);
    let errors: Vec<_> = empty
        .map(|root| no_sentence(&grammar.rules[root.origin]))
        .collect();
    if !errors.is_empty() {
        return Err(errors);
    }

    let brackets = brackets::of_tokens(&mut rewriter);
    let tables = tables::build(&rewriter.lowering, &machine, &brackets)
        .map_err(|error| vec![explain::too_large(&grammar, error)])?;
    let reasons = misfits
        .iter()
        .map(|(form, misfit)| explain::reason(&grammar, *form, misfit))
        .collect();
    let plan = rewriter.lowering.plan;
    Ok(Compiled {
        grammar,
        form,
        order,
        reasons,
        lexer,
        tables,
        plan,
        network,
        precedence,
    })
}

fn no_sentence(rule: &crate::grammar::Rule) -> Diagnostic {
    Diagnostic::error("unproductive", format!("`{}` matches no input", rule.name))
        .at(rule.span, "every way to match it is ruled out")
        .help("look for a `!token` in front of that very token, or a precedence level that has no operand")
}

/// The most words that [`words`] lists.
const MAX_WORDS: usize = 2_000_000;

/// The tagged `k`-words of a grammar as written, sorted, and whether any two conflict.
pub fn words(grammar: &Grammar, k: usize) -> Result<(Vec<String>, bool), Box<Diagnostic>> {
    let mut rewriter = Rewriter::new(grammar);
    let network = rewriter.network(Form::AsWritten).map_err(|failure| {
        let (lexer, mut errors) = lexer::build(grammar);
        let misfits = [(Form::AsWritten, Misfit::Form(failure))];
        errors.extend(
            lexer
                .into_iter()
                .flat_map(|it| explain::rejection(&mut rewriter, &it, Some(k), &misfits)),
        );
        errors
            .into_iter()
            .find(|it| it.severity == Severity::Error)
            .expect("a rejection has an error")
    })?;
    let words = Search::new(&network, 100 * MAX_WORDS)
        .words(k, MAX_WORDS)
        .map_err(|_| {
            let rule = network.rules[network.roots[0]].origin;
            explain::too_large(
                grammar,
                TooLarge {
                    rule,
                    what: "more than 2,000,000 tagged words at this order",
                },
            )
        })?;
    let conflicts = words
        .windows(2)
        .any(|pair| pair[0].terminals == pair[1].terminals);
    let mut lines: Vec<String> = words
        .iter()
        .map(|word| word.show(&network, grammar))
        .collect();
    lines.sort_unstable();
    Ok((lines, conflicts))
}
