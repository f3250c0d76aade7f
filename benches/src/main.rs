//! Measures Hop beside its peers, and prints the tables of `docs/performance.md`.

mod build_cost;
mod c_like;
mod editor;
mod inputs;
mod json;
mod lexing;
// The Lua grammar names this module and `ast` from the root of its crate.
#[path = "../../examples/lua/src/literal.rs"]
mod literal;
mod lua;
mod measure;
mod memory;
mod recovery;
mod report;
mod scaling;

use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::{Parser, ValueEnum};
// The grammars name these from the root of their crates.
use example_json::{LoneSurrogate, Value, unescape};
use example_lua::ast;
use inputs::Input;

/// Measures Hop beside its peers.
#[derive(Parser)]
struct Options {
    /// .json, .lua and .nse files, or folders of them. Input is generated for a language that has
    /// none
    paths: Vec<PathBuf>,
    /// What to measure
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "json,small,lua,lexing,recovery,editor,scaling"
    )]
    sections: Vec<Section>,
    /// Rounds on JSON files. Larger inputs get a fifth as many
    #[arg(long, default_value_t = 31, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// The size of the large inputs, in MB
    #[arg(long, default_value_t = 100, value_parser = clap::value_parser!(u16).range(1..4000))]
    large: u16,
    /// Put the results and the chart into docs/
    #[arg(long)]
    write: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Section {
    Json,
    Small,
    Lua,
    Lexing,
    Recovery,
    Editor,
    Scaling,
    /// Builds crates from cold, which takes minutes
    Build,
}

fn main() -> io::Result<()> {
    let options = Options::parse();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let or_generated = |inputs: Vec<Input>, generate: fn(usize) -> String| {
        if inputs.is_empty() {
            vec![Input {
                name: "generated".to_owned(),
                text: generate(2_000_000),
            }]
        } else {
            inputs
        }
    };
    let json_files = or_generated(
        inputs::read(&options.paths, &["json"])?,
        inputs::nested_json,
    );
    let mut lua_files = inputs::read(&options.paths, &["lua", "nse"])?;
    lua::keep_common(&mut lua_files);
    let lua_files = or_generated(lua_files, inputs::lua);

    let rounds = usize::from(options.rounds);
    for section in options.sections {
        let tables = match section {
            Section::Json => {
                let values = json::values(&json_files, rounds);
                if options.write {
                    fs::write(root.join("docs/json-values.svg"), values.chart())?;
                }
                values.table() + &json::trees(&json_files, rounds).table()
            }
            Section::Small => json::small(rounds).table(),
            Section::Lua => lua::speeds(&lua_files, rounds.div_ceil(5))
                .map(|speeds| speeds.table())
                .concat(),
            Section::Lexing => lexing::tables(
                &json_files,
                &lua_files,
                usize::from(options.large) * 1_000_000,
                rounds,
            ),
            Section::Recovery => recovery::tables(&lua_files, rounds.div_ceil(5)),
            Section::Editor => editor::tables(&root, &lua_files, rounds)?,
            Section::Scaling => scaling::tables(
                &json_files,
                &lua_files,
                usize::from(options.large) * 1_000_000,
                rounds.div_ceil(5),
            ),
            Section::Build => build_cost::tables(&root),
        };
        print!("{tables}");
        if options.write {
            replace(
                &root.join("docs/performance.md"),
                &format!("{section:?}").to_lowercase(),
                &tables,
            )?;
        }
    }
    Ok(())
}

/// Puts `tables` between the page's comments `<!-- section -->` and `<!-- end -->`.
fn replace(page: &Path, section: &str, tables: &str) -> io::Result<()> {
    let (text, marker) = (fs::read_to_string(page)?, format!("<!-- {section} -->"));
    let parts = text
        .split_once(&marker)
        .and_then(|(before, rest)| Some((before, rest.split_once("<!-- end -->")?.1)));
    let (before, after) =
        parts.ok_or_else(|| io::Error::other(format!("{} lacks {marker}", page.display())))?;
    fs::write(
        page,
        format!("{before}{marker}\n\n{tables}<!-- end -->{after}"),
    )
}
