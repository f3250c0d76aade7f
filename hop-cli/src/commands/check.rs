//! `hop check`

use std::io::Write;
use std::path::PathBuf;

use hop_gen::internal::grammar::Order;
use hop_gen::internal::pipeline::{self, Compiled};
use serde_json::json;

use crate::console::{self, Outcome, Verdict};
use crate::grammar_file::{self, Features, GrammarFile, Reporting};

#[derive(clap::Args)]
pub struct Args {
    /// The .hop file
    grammar: PathBuf,
    /// Act as `k = N;` (be HOP(N) as written) or `k = any;` (need not be HOP(k)) does
    #[arg(short, value_name = "N|any", value_parser = grammar_file::order)]
    k: Option<Order>,
    /// How to report
    #[arg(long, value_enum, default_value = "text")]
    format: Reporting,
    #[command(flatten)]
    features: Features,
}

pub fn run(args: &Args) -> Outcome {
    let file = GrammarFile::read(&args.grammar, &args.features, args.format)?;
    let (compiled, diagnostics) = pipeline::compile_sources(&file.sources, args.k);
    let compiled = file.accept(compiled, &diagnostics)?;
    let order = compiled.order();
    let Compiled {
        form,
        reasons,
        tables,
        lexer,
        ..
    } = compiled;
    match args.format {
        Reporting::Text => console::print(|out| {
            let k = order.map_or("any".to_owned(), |k| k.to_string());
            writeln!(out, "{}: ok, form {form}, k = {k}", file.name)?;
            reasons
                .iter()
                .try_for_each(|reason| writeln!(out, "  {reason}"))
        }),
        Reporting::Json => console::print_json(&json!({
            "ok": true, "form": form.to_string(), "k": order, "reasons": reasons,
            "table_bytes": tables.size() + lexer.size(),
            "diagnostics": file.json(&diagnostics),
        })),
    }?;
    Ok(Verdict::Yes)
}
