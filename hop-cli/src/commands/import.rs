//! `hop import`

use std::path::{Path, PathBuf};

use hop_tools::format::format;

use crate::console::{self, Failure, Outcome, Verdict};
use crate::grammar_file::{Features, GrammarFile};

#[derive(clap::Args)]
pub struct Args {
    /// The .lalrpop file
    grammar: PathBuf,
    /// Write only the rules and tokens, without Rust code
    #[arg(long)]
    no_actions: bool,
    #[command(flatten)]
    features: Features,
    /// Where to write the grammar, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args) -> Outcome {
    if args.grammar.extension().is_some_and(|it| it == "pest") {
        let message = "`hop import` reads lalrpop grammars, and no pest; to port this one by hand, \
                       see \"From pest\" in Hop's docs/migrating.md";
        return Err(Failure::Call(message.into()));
    }
    let output = (args.output.as_deref()).filter(|path| !console::is_standard(path));
    if output.is_some_and(|output| is_input(output, &args.grammar)) {
        let message = "the output would replace the lalrpop grammar; name another file";
        return Err(Failure::Call(message.into()));
    }

    let file = GrammarFile::read_foreign(&args.grammar)?;
    let features = Vec::from_iter(args.features.names().map(str::to_owned));
    let import = match args.no_actions {
        true => hop_import::import_rules,
        false => hop_import::import,
    };
    let imported = match import(file.text(), &features) {
        Ok(imported) => imported,
        Err(error) => return file.accept(None, &[*error]),
    };
    for note in &imported.notes {
        let line = note.line.map(|line| format!(":{line}")).unwrap_or_default();
        console::report(&format!("{}{line}: {}", file.name, note.message));
    }

    let grammar = match args.no_actions {
        true => imported.grammar,
        // Rust that Hop cannot read is still the user's to mend, and `hop check` says where.
        false => format(&imported.grammar).unwrap_or(imported.grammar),
    };
    console::write(output.unwrap_or(Path::new("-")), grammar).map(|()| Verdict::Yes)
}

/// Whether `output` is the file that is read. Standard input may come from any lalrpop file.
fn is_input(output: &Path, input: &Path) -> bool {
    let Ok(output) = output.canonicalize() else {
        return false;
    };
    let is_lalrpop = output.extension().is_some_and(|it| it == "lalrpop");
    let input = match console::is_standard(input) {
        true => Path::new("/dev/stdin"),
        false => input,
    };
    is_lalrpop || input.canonicalize().is_ok_and(|input| input == output)
}
