//! Checks networks after each step of a form, and tables once they are built. A fault panics.

use hop_gen::internal::fit::{self, Misfit};
use hop_gen::internal::forms::{Form, Rewriter};
use hop_gen::internal::grammar::Grammar;
use hop_gen::internal::network::Network;
use hop_gen::internal::network::marks::Gaps;
use hop_gen::internal::pipeline::Compiled;
use hop_gen::internal::tables::{self, Machine};

/// Tries `form`, and checks all that is made on the way.
pub fn fit(grammar: &Grammar, form: Form) -> Result<(), Misfit> {
    let mut rewriter = Rewriter::new(grammar);
    rewriter.observer = |step, network, gaps| {
        if let Err(fault) = after_step(step, network, gaps) {
            panic!("after {step}: {fault}");
        }
    };
    let fit = fit::in_form(&mut rewriter, form, None)?;
    let (gaps, machine) = (&rewriter.lowering.gaps, &fit.machine);
    machine.attached().validate_attached(gaps).unwrap();
    if let Some(tags) = &fit.tags {
        fit.network.check_in_form(gaps).unwrap();
        tags.precedence.validate(&fit.network).unwrap();
    }
    if let Machine::Tags { precedence, .. } = machine {
        precedence.validate(machine.attached()).unwrap();
    }
    Ok(())
}

fn after_step(step: &str, network: &Network, gaps: &Gaps) -> Result<(), String> {
    network.validate(gaps)?;
    if step != "lower" {
        network.check_no_empty_match()?;
    }
    match step {
        "forbidden" => network.check_no_forbidden_token(gaps),
        "copies" => network.check_no_copy_rule(),
        "adjacency" => network.check_operator_form(),
        "flatten" => network.check_fixed_keys(gaps),
        _ => Ok(()),
    }
}

/// Checks the tables of a parser.
pub fn tables(compiled: &Compiled) {
    tables::validate(&compiled.tables).unwrap();
    compiled.lexer.validate();
}
