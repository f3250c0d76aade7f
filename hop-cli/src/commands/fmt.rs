//! `hop fmt`

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::source;
use hop_tools::folders;
use hop_tools::format::{Saving, format};
use similar::TextDiff;

use crate::console::{self, Failure, Outcome, Verdict};

#[derive(clap::Args)]
pub struct Args {
    /// The .hop files, or folders of them. `-` formats standard input to standard output
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Change nothing: print the differences, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

pub fn run(args: &Args) -> Outcome {
    if let [first, second, ..] =
        Vec::from_iter(args.files.iter().filter(|it| console::is_standard(it)))[..]
    {
        console::check_distinct(first, second)?;
    }
    // One bad file does not keep the others from being formatted.
    let (mut verdict, mut failures) = (Verdict::Yes, Vec::new());
    for path in args.files.iter().flat_map(|path| files(path)) {
        match path.and_then(|path| one(&path, args.check)) {
            Ok(Verdict::Yes) => {}
            Ok(Verdict::No) | Err(Failure::Rejected) => verdict = Verdict::No,
            Err(Failure::Call(message)) => failures.push(message),
        }
    }
    match failures.is_empty() {
        true => Ok(verdict),
        false => Err(Failure::Call(failures.join("\nerror: "))),
    }
}

/// The files that an argument stands for.
fn files(path: &Path) -> Vec<Outcome<PathBuf>> {
    if console::is_standard(path) || !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let found = folders::grammars(path, usize::MAX);
    if found.is_empty() {
        let message = format!("there is no .hop file under `{}`", path.display());
        return vec![Err(Failure::Call(message))];
    }
    let failure = |(folder, error): (PathBuf, _)| {
        Failure::Call(format!("cannot read `{}`: {error}", folder.display()))
    };
    found.into_iter().map(|it| it.map_err(failure)).collect()
}

fn one(path: &Path, only_checks: bool) -> Outcome {
    let (name, old) = (console::name(path), console::read(path)?);
    let text = source::decode_grammar(old.clone()).map_err(|error| {
        console::report(&error.render(&name));
        Failure::Rejected
    })?;
    let formatted = format(&text).map_err(|errors| {
        for error in errors {
            console::report(&(error.render(&name, &text, Style::Coloured) + "\n"));
        }
        Failure::Rejected
    })?;
    let new = Saving::of(&old).bytes(&formatted);
    if only_checks && new != old {
        console::print_text(difference(&name, &text, &formatted))?;
        return Ok(Verdict::No);
    }
    if only_checks || new == old && !console::is_standard(path) {
        return Ok(Verdict::Yes);
    }
    // The file may be replaced by a rename, which its own permissions would not stop.
    if !console::is_standard(path) && fs::metadata(path).is_ok_and(|it| it.permissions().readonly())
    {
        return Err(Failure::Call(format!(
            "cannot write `{name}`: it is read-only"
        )));
    }
    console::write(path, new).map(|()| Verdict::Yes)
}

fn difference(name: &str, old: &str, new: &str) -> String {
    if old == new {
        return format!("{name}: its line ends are mixed, or its byte-order mark is repeated\n");
    }
    // Past this time the difference is still right, but no longer the shortest.
    let mut config = TextDiff::configure();
    let lines = config.timeout(Duration::from_secs(1)).diff_lines(old, new);
    lines.unified_diff().header(name, name).to_string()
}
