//! `hop doc`

use std::path::{Path, PathBuf};

use crate::console::{self, Outcome, Verdict};
use crate::grammar_file::{Features, GrammarFile, Reporting};

#[derive(clap::Args)]
pub struct Args {
    /// The .hop file
    grammar: PathBuf,
    /// Where to write the page, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The page's title [default: the name of the grammar's file]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    #[command(flatten)]
    features: Features,
}

pub fn run(args: &Args) -> Outcome {
    let file = GrammarFile::read(&args.grammar, &args.features, Reporting::Text)?;
    let output = file.output(args.output.as_deref())?;
    let name = Path::new(&file.name).file_stem().unwrap_or_default();
    let title = (args.title.clone()).unwrap_or_else(|| name.to_string_lossy().into_owned());
    let page = hop_tools::doc::page(&title, file.compile()?);
    console::write(output, page).map(|()| Verdict::Yes)
}
