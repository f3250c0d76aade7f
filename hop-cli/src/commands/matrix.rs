//! `hop matrix`

use std::io::{self, Write};
use std::path::PathBuf;

use hop_gen::internal::precedence::matrix::Matrix;
use unicode_width::UnicodeWidthStr;

use crate::console::{self, Outcome, Verdict};
use crate::grammar_file::{Features, GrammarFile, Reporting};

#[derive(clap::Args)]
pub struct Args {
    /// The .hop file
    grammar: PathBuf,
    #[command(flatten)]
    features: Features,
}

pub fn run(args: &Args) -> Outcome {
    let file = GrammarFile::read(&args.grammar, &args.features, Reporting::Text)?;
    let matrix = file.compile()?.matrix();
    let matrix = matrix.or_else(|error| file.accept(None, &[*error]))?;
    console::print(|out| write(&matrix, out))?;
    Ok(Verdict::Yes)
}

fn write(
    Matrix {
        columns,
        rows,
        roles,
    }: &Matrix,
    out: &mut impl Write,
) -> io::Result<()> {
    let margin = rows
        .iter()
        .map(|(context, _)| context.width())
        .max()
        .unwrap_or(0);
    writeln!(out, "{:margin$} {}", "", columns.join(" "))?;
    for (context, tags) in rows {
        let mut line = context.clone() + &" ".repeat(margin - context.width());
        for (tag, column) in tags.iter().zip(columns) {
            line += &format!(
                " {:^1$}",
                tag.map_or("", |tag| tag.symbol()),
                column.width()
            );
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    if !roles.is_empty() {
        writeln!(out)?;
    }
    roles
        .iter()
        .try_for_each(|(role, before)| writeln!(out, "{role} follows {}", before.join(" ")))
}
