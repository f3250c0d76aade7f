//! Checks Lua files, or prints the syntax tree of a sample.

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
        let file = std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()));
        let statements =
            file.and_then(
                |file| match example_lua::parse(&example_lua::prepare(&file)) {
                    Ok(block) => Ok(block.stats.len()),
                    Err(error) => Err(error.render_named(path.display(), &file)),
                },
            );
        match statements {
            Ok(count) => println!("{}: {count} statements", path.display()),
            Err(message) => {
                eprintln!("{message}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
