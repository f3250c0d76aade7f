//! `hop lsp`

use std::io::{self, BufReader};
use std::path::PathBuf;

use hop_tools::lsp::{self, Ending, Options};

use crate::console::{self, Failure, Outcome, Verdict};
use crate::grammar_file::Features;

#[derive(clap::Args)]
pub struct Args {
    /// Serve the language of this .hop file, in place of .hop files themselves
    #[arg(long, value_name = "FILE")]
    grammar: Option<PathBuf>,
    /// That language's start rule [default: the first `pub` rule]
    #[arg(long, value_name = "NAME", requires = "grammar")]
    rule: Option<String>,
    #[command(flatten)]
    features: Features,
    /// Some clients add this. There is no other transport
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(args: &Args) -> Outcome {
    if let Some(path) = &args.grammar {
        if console::is_standard(path) {
            let message = "the grammar must be a file, since the editor writes to standard input";
            return Err(Failure::Call(message.into()));
        }
        // A wrong path is a wrong call. Any other fault can be mended while the server runs.
        console::read(path)?;
    }
    let options = Options {
        grammar: args.grammar.clone(),
        rule: args.rule.clone(),
        features: args.features.names().map(String::from).collect(),
    };
    match lsp::serve(BufReader::new(io::stdin()), io::stdout().lock(), options) {
        Ok(Ending::ShutDown) => Ok(Verdict::Yes),
        Ok(Ending::Abrupt) => Ok(Verdict::No),
        Err(error) => Err(Failure::Call(format!("cannot talk to the editor: {error}"))),
    }
}
