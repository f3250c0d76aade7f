//! Reports all the errors of Lua files, or prints the syntax tree of a sample.

use std::path::Path;
use std::process::ExitCode;

const SAMPLE: &[u8] = b"local function twice(n) return n * 2 end print(twice(0x15), [==[done]==])";

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    if paths.is_empty() {
        println!(
            "{:?}",
            example_lua::parse(SAMPLE).expect("the sample is Lua")
        );
    }
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        if !check(path.as_ref()) {
            status = ExitCode::FAILURE;
        }
    }
    status
}

/// Prints the errors of a file, or how many statements it has. Tells whether it is Lua.
fn check(path: &Path) -> bool {
    let name = path.display();
    let file = match std::fs::read(path) {
        Ok(file) => file,
        Err(error) => {
            eprintln!("{name}: {error}");
            return false;
        }
    };
    let source = example_lua::prepare(&file);
    let (block, mut errors) = example_lua::parse_recovering(&source);
    if let (Some(block), []) = (block, &errors[..]) {
        println!("{name}: {} statements", block.stats.len());
        return true;
    }
    // Malformed literals come after the syntax errors.
    errors.sort_by_key(|error| error.span().start);
    for error in errors {
        eprintln!("{}\n", error.render_named(&name, &file));
    }
    false
}
