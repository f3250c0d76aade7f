//! Checks files of the C-like language, or prints the syntax tree of a sample.

use std::path::Path;
use std::process::ExitCode;

const SAMPLE: &str = "List<List<int>> halves = rows.map(|row| row.map(|n| n < 0 ? 0 : n >> 1));";

fn count_items(path: &Path) -> Result<usize, String> {
    let name = path.display();
    let source = std::fs::read_to_string(path).map_err(|error| format!("{name}: {error}"))?;
    match example_c_like::parse(&source) {
        Ok(items) => Ok(items.len()),
        Err(error) => Err(error.render_named(name, &source)),
    }
}

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    if paths.is_empty() {
        let items = example_c_like::parse(SAMPLE).expect("the sample is a file");
        println!("{items:?}");
    }
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        match count_items(path.as_ref()) {
            Ok(count) => println!("{}: {count} items", path.display()),
            Err(message) => {
                eprintln!("{message}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
