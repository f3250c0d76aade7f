//! From the text of a grammar to its parser, for all three faces.

mod brackets;
mod interpret;
mod remedy;
mod views;
mod words;

use hop_runtime::internal::{RecoveryTables, Tables};

pub use remedy::Remedy;
pub use words::words;

use crate::diagnostic::{Diagnostic, Severity};
use crate::fit::{self, Fit, Misfit, Tags};
use crate::forms::{Form, Rewriter};
use crate::grammar::{Grammar, Order, Rule};
use crate::includes::Sources;
use crate::lower::plan::Plan;
use crate::network::Network;
use crate::precedence::matrix::Matrix;
use crate::{check, explain, levels, lexer, tables};

/// A grammar with its parser.
pub struct Compiled {
    /// The grammar.
    pub grammar: Grammar,
    /// The first form that fits.
    pub form: Form,
    /// A line for each earlier form, on why it did not fit.
    pub reasons: Vec<String>,
    /// The lexer.
    pub lexer: lexer::Built,
    /// The parser's tables.
    pub tables: Tables,
    /// Those for values with recovery.
    pub recovery: RecoveryTables,
    /// What the tables' actions mean.
    pub plan: Plan,
    /// The grammar in its form.
    pub network: Network,
    /// Its order and precedence table. The contextual form has none.
    pub tags: Option<Tags>,
}

impl Compiled {
    /// The k of HOP(k), unless the form is contextual.
    pub fn order(&self) -> Option<usize> {
        self.tags.as_ref().map(|tags| tags.order)
    }

    /// The precedence table of the grammar in its HOP form.
    pub fn matrix(&self) -> Result<Matrix, Box<Diagnostic>> {
        self.in_hop_form(|_, network, tags| Matrix::new(&self.grammar, network, &tags.precedence))
    }

    /// Shows `look` the grammar in a HOP form. With `k = any;` that is looked for only now.
    pub fn in_hop_form<T>(
        &self,
        look: impl FnOnce(Form, &Network, &Tags) -> T,
    ) -> Result<T, Box<Diagnostic>> {
        if let Some(tags) = &self.tags {
            return Ok(look(self.form, &self.network, tags));
        }
        match fit::first(&mut Rewriter::new(&self.grammar), None).0 {
            Some(Fit {
                form,
                network,
                tags: Some(tags),
                ..
            }) => Ok(look(form, &network, &tags)),
            _ => Err(explain::needs_hop_form(&self.grammar).into()),
        }
    }
}

/// Compiles a grammar. `order` acts as `k = order;`. There is a parser unless some diagnostic is an
/// error.
pub fn compile(text: &str, order: Option<Order>) -> (Option<Compiled>, Vec<Diagnostic>) {
    compile_sources(&Sources::of_text(text), order)
}

/// [`compile`] for a grammar in files, which may have diagnostics of their own.
pub fn compile_sources(
    sources: &Sources,
    order: Option<Order>,
) -> (Option<Compiled>, Vec<Diagnostic>) {
    let (grammar, mut diagnostics) = read_sources(sources);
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
    if let Some(Compiled { network, .. }) = &compiled {
        diagnostics.extend(lexer::warnings_in_context(&grammar, network));
        remedy::advise(&grammar, &mut diagnostics);
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.severity == Severity::Warning);
    (compiled, diagnostics)
}

/// Reads and checks a grammar, with the warnings of its levels.
pub fn read(text: &str) -> (Option<Grammar>, Vec<Diagnostic>) {
    read_sources(&Sources::of_text(text))
}

/// [`read`] for a grammar in files.
pub fn read_sources(sources: &Sources) -> (Option<Grammar>, Vec<Diagnostic>) {
    let (grammar, mut diagnostics) = match sources.errors.is_empty() {
        true => check::read_sources(sources),
        false => (None, sources.errors.clone()),
    };
    if let Some(grammar) = &grammar {
        diagnostics.extend(levels::warnings(grammar, &sources.off.partial_rules));
    }
    diagnostics.extend_from_slice(&sources.warnings);
    (grammar, diagnostics)
}

/// The parser in `form`, if that fits. Tests use it to see that the form never shows.
pub fn in_form(grammar: Grammar, form: Form) -> Option<Compiled> {
    let lexer = lexer::build(&grammar).0?;
    let mut rewriter = Rewriter::new(&grammar);
    let fit = fit::in_form(&mut rewriter, form, grammar.order.and_then(Order::fixed)).ok()?;
    assemble(rewriter, lexer, fit, Vec::new()).ok()
}

/// The parser in the first form that fits.
fn parser(
    grammar: &Grammar,
    lexer: lexer::Built,
    order: Option<Order>,
) -> Result<Compiled, Vec<Diagnostic>> {
    let order = order.or(grammar.order);
    let mut rewriter = Rewriter::new(grammar);
    let (fit, misfits) = fit::first(&mut rewriter, order);
    let Some(fit) = fit else {
        // No advice on the form would mend a start rule that matches nothing.
        if matches!(misfits.last(), Some((_, Misfit::Form(_))))
            && let Ok(network) = rewriter.network(Form::Contextual)
        {
            check_sentences(grammar, &network)?;
        }
        return Err(explain::rejection(&mut rewriter, &lexer, order, misfits));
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
    check_sentences(grammar, &fit.network)?;

    let brackets = brackets::of_tokens(&mut rewriter);
    let (lexer, views) = match grammar.contextual_lexer {
        true => views::of(grammar, &fit.machine).map_err(|error| vec![*error])?,
        false => (lexer, tables::Views::default()),
    };
    let (tables, recovery) = tables::build(&rewriter.lowering, &fit.machine, &brackets, &views)
        .map_err(|error| vec![explain::too_large(grammar, error)])?;
    Ok(Compiled {
        grammar: grammar.clone(),
        form: fit.form,
        reasons,
        lexer,
        tables,
        recovery,
        plan: rewriter.lowering.plan,
        network: fit.network,
        tags: fit.tags,
    })
}

/// Fails if some start rule has no sentence.
fn check_sentences(grammar: &Grammar, network: &Network) -> Result<(), Vec<Diagnostic>> {
    let roots = network.roots.iter().map(|root| &network.rules[*root]);
    let empty = roots.filter(|root| root.size() == 0);
    let errors = Vec::from_iter(empty.map(|root| no_sentence(&grammar.rules[root.origin])));
    if errors.is_empty() {
        Ok(())
    } else {
        Err(errors)
    }
}

fn no_sentence(rule: &Rule) -> Diagnostic {
    let help = "look for a `!token` in front of that very token, or a precedence level that has \
                no operand";
    Diagnostic::error("unproductive", format!("`{}` matches no input", rule.name))
        .at(rule.span, "every way to match it is ruled out")
        .help(help)
}
