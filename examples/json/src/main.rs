//! Prints the value of a JSON file, or of a sample.

use std::io::Write;
use std::process::ExitCode;

const SAMPLE: &str = r#"{"name": "Hop", "forms": 3, "tags": ["[", "\u2299", "]"]}"#;

fn main() -> ExitCode {
    run().map_or_else(
        |message| {
            eprintln!("{message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run() -> Result<(), String> {
    let (name, text) = match std::env::args_os().nth(1) {
        Some(path) => {
            let text = std::fs::read_to_string(&path)
                .map_err(|error| format!("{}: {error}", path.display()))?;
            (path.display().to_string(), text)
        }
        None => ("sample".to_owned(), SAMPLE.to_owned()),
    };
    // Printing and dropping a `Value` recurse, so its depth needs a limit.
    let parsed = example_json::json::value().max_depth(512).parse(&text);
    let value = parsed.map_err(|error| error.render_named(name, &text))?;
    // The reader may have seen enough and closed the pipe.
    _ = writeln!(std::io::stdout(), "{value:?}");
    Ok(())
}
