//! `hop parse`

use std::io::Write;
use std::path::PathBuf;

use hop_gen::internal::source::{self, Undecodable};
use hop_gen::internal::tables::NameId;
use hop_runtime::internal::{Input, ONE_THREAD, Request, recover};
use hop_runtime::{Error, Schedule, Threads, Tree};
use hop_tools::runnable;
use serde_json::json;

use crate::console::{self, Failure, Outcome, Verdict};
use crate::grammar_file::{Features, GrammarFile, Reporting};
use crate::input_errors::Errors;
use crate::{lost_token, tree};

#[derive(clap::Args)]
pub struct Args {
    /// The .hop file
    grammar: PathBuf,
    /// The file to parse
    input: PathBuf,
    /// The start rule [default: the first `pub` rule]
    #[arg(long, value_name = "NAME")]
    rule: Option<String>,
    /// How many threads to parse on; 0 means one for each core
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
    /// Repair syntax errors, and print the tree with all of them
    #[arg(long)]
    recover: bool,
    /// How to print the tree
    #[arg(long, value_enum, default_value = "tree")]
    format: Format,
    #[command(flatten)]
    features: Features,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// A line for each node and token, indented
    Tree,
    /// One S-expression
    Sexp,
    /// One JSON object, also for errors
    Json,
    /// A graph for Graphviz
    Dot,
    /// Nothing: the exit status is the answer
    None,
}

pub fn run(args: &Args) -> Outcome {
    console::check_distinct(&args.grammar, &args.input)?;
    let reporting = if args.format == Format::Json {
        Reporting::Json
    } else {
        Reporting::Text
    };
    let compiled = GrammarFile::read(&args.grammar, &args.features, reporting)?.compile()?;
    let start = runnable::start(&compiled.grammar, args.rule.as_deref()).map_err(Failure::Call)?;

    let (name, bytes) = (console::name(&args.input), console::read(&args.input)?);
    let text;
    let input = if compiled.grammar.bytes {
        Input::Bytes(&bytes)
    } else {
        match source::decode_input(bytes) {
            Ok(decoded) => text = decoded,
            Err(error) => return reject_encoding(&error, &name, reporting),
        }
        Input::Text(&text)
    };

    let request = compiled.request(start, input, usize::MAX);
    let (parsed, errors) = match args.threads {
        1 => parse(ONE_THREAD, request, args.recover),
        count => parse(Threads::new(count, None), request, args.recover),
    };
    let errors = Errors {
        lost: errors
            .first()
            .and_then(|it| lost_token::find(&compiled, start, input, it)),
        list: errors,
        name: &name,
        input,
    };
    match &parsed {
        Some(parsed) => print_tree(parsed, args, &errors)?,
        None if reporting == Reporting::Json => {
            console::print_json(&json!({"errors": errors.json()}))?;
        }
        None => {}
    }
    if reporting == Reporting::Text {
        errors.report();
    }
    Ok(if errors.list.is_empty() {
        Verdict::Yes
    } else {
        Verdict::No
    })
}

fn parse(
    schedule: impl Schedule,
    request: Request<'_>,
    recovers: bool,
) -> (Option<Tree<'_, NameId>>, Vec<Error>) {
    if recovers {
        let (tree, errors) = recover(schedule, request);
        return (Some(tree), errors);
    }
    match schedule.tree(request) {
        Ok(tree) => (Some(tree), Vec::new()),
        Err(error) => (None, vec![error]),
    }
}

fn print_tree(parsed: &Tree<NameId>, args: &Args, errors: &Errors) -> Outcome<()> {
    let events = tree::events(parsed);
    console::print(|out| match args.format {
        Format::Tree => tree::outline::write(events, out),
        Format::Sexp => writeln!(out, "{parsed}"),
        Format::Json => tree::json::write(events, args.recover.then(|| errors.json()), out),
        Format::Dot => tree::dot::write(events, out),
        Format::None => Ok(()),
    })
}

fn reject_encoding(error: &Undecodable, name: &str, reporting: Reporting) -> Outcome {
    match reporting {
        Reporting::Text => console::report(&error.render(name)),
        Reporting::Json => console::print_json(&json!({"errors": [{
            "offset": error.offset,
            "end": error.offset + 1,
            "line": error.place.line,
            "column": error.place.column,
            "found": null,
            "expected": [],
            "message": error.to_string(),
        }]}))?,
    }
    Ok(Verdict::No)
}
