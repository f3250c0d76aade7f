//! From the text of a grammar to its parser, for all three faces.

mod brackets;
mod interpret;
mod words;

use hop_runtime::internal::Tables;

pub use words::words;

use crate::diagnostic::{Diagnostic, Severity};
use crate::fit::{self, Fit};
use crate::forms::{Form, Rewriter};
use crate::grammar::{Grammar, Rule, RuleId};
use crate::lower::plan::Plan;
use crate::network::Network;
use crate::precedence::contexts::Precedence;
use crate::precedence::matrix::Matrix;
use crate::{check, explain, levels, lexer, tables};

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

impl Compiled {
    /// The precedence table of the grammar in its form.
    pub fn matrix(&self) -> Matrix {
        Matrix::new(&self.grammar, &self.network, &self.precedence)
    }
}

/// Compiles a grammar. `order` acts as `k = order;`. There is a parser unless some diagnostic is an
/// error.
pub fn compile(text: &str, order: Option<usize>) -> (Option<Compiled>, Vec<Diagnostic>) {
    let (grammar, mut diagnostics) = read(text, order);
    let Some(grammar) = grammar else {
        return (None, diagnostics);
    };
    let (lexer, of_lexer) = lexer::build(&grammar);
    diagnostics.extend(of_lexer);
    let mut compiled = None;
    if let Some(lexer) = lexer {
        match parser(&grammar, lexer, order) {
            Ok(parser) => compiled = Some(parser),
            Err(errors) => diagnostics.extend(errors),
        }
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.severity == Severity::Warning);
    (compiled, diagnostics)
}

/// Reads and checks a grammar, and settles what its levels mean. `order` is as for [`compile`].
pub fn read(text: &str, order: Option<usize>) -> (Option<Grammar>, Vec<Diagnostic>) {
    let (mut grammar, mut diagnostics) = check::read(text);
    if let Some(grammar) = &mut grammar {
        defer_to_lookahead(grammar, order);
        diagnostics.extend(levels::warnings(grammar));
    }
    (grammar, diagnostics)
}

/// Keeps levels from seeing through wrappers where `!token`s settle those operators already.
/// The two might disagree, and together they would then match less than either.
fn defer_to_lookahead(grammar: &mut Grammar, order: Option<usize>) {
    let is_candidate = |rule: &RuleId| levels::may_be_settled_by_lookahead(grammar, *rule);
    let candidates: Vec<RuleId> = grammar.rules.ids().filter(is_candidate).collect();
    if candidates.is_empty() {
        return;
    }
    let mut opaque = grammar.clone();
    for rule in candidates {
        opaque.rules[rule].opaque_wrappers = true;
    }
    let mut rewriter = Rewriter::new(&opaque);
    let mut fits = |fixed| fit::first(&mut rewriter, fixed).0.is_some();
    let fixed = fixed_order(grammar, order);
    if fits(None) || fixed.is_some() && fits(fixed) {
        *grammar = opaque;
    }
}

/// The parser in `form`, if that fits. Tests use it to see that the form never shows.
pub fn in_form(grammar: Grammar, form: Form) -> Option<Compiled> {
    let lexer = lexer::build(&grammar).0?;
    let mut rewriter = Rewriter::new(&grammar);
    let fit = fit::in_form(&mut rewriter, form, fixed_order(&grammar, None)).ok()?;
    assemble(rewriter, lexer, fit, Vec::new()).ok()
}

fn fixed_order(grammar: &Grammar, order: Option<usize>) -> Option<usize> {
    order.or(grammar.order.map(|order| order.k))
}

/// The parser in the first form that fits.
fn parser(
    grammar: &Grammar,
    lexer: lexer::Built,
    order: Option<usize>,
) -> Result<Compiled, Vec<Diagnostic>> {
    let fixed = fixed_order(grammar, order);
    let mut rewriter = Rewriter::new(grammar);
    let (fit, misfits) = fit::first(&mut rewriter, fixed);
    let Some(fit) = fit else {
        return Err(explain::rejection(&mut rewriter, &lexer, fixed, &misfits));
    };
    let mut reasons = Vec::new();
    for (form, misfit) in &misfits {
        reasons.push(explain::reason(grammar, *form, misfit));
    }
    assemble(rewriter, lexer, fit, reasons)
}

fn assemble(
    mut rewriter: Rewriter,
    lexer: lexer::Built,
    fit: Fit,
    reasons: Vec<String>,
) -> Result<Compiled, Vec<Diagnostic>> {
    let grammar = rewriter.lowering.grammar;
    let mut errors = Vec::new();
    for root in &fit.network.roots {
        let root = &fit.network.rules[*root];
        if root.size() == 0 {
            errors.push(no_sentence(&grammar.rules[root.origin]));
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }

    let brackets = brackets::of_tokens(&mut rewriter);
    let tables = tables::build(&rewriter.lowering, &fit.machine, &brackets)
        .map_err(|error| vec![explain::too_large(grammar, error)])?;
    Ok(Compiled {
        grammar: grammar.clone(),
        form: fit.form,
        order: fit.order,
        reasons,
        lexer,
        tables,
        plan: rewriter.lowering.plan,
        network: fit.network,
        precedence: fit.precedence,
    })
}

fn no_sentence(rule: &Rule) -> Diagnostic {
    let help = "look for a `!token` in front of that very token, or a precedence level that has \
                no operand";
    Diagnostic::error("unproductive", format!("`{}` matches no input", rule.name))
        .at(rule.span, "every way to match it is ruled out")
        .help(help)
}
