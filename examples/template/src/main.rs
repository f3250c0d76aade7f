//! Fills in the template that is its first argument, or a sample. The others are `name=text`.

use std::process::ExitCode;

use example_template::{render, template};

const SAMPLE: &str = r#"{% for who in ["you", "world"] %}{{ "Hello, ${who | upper}!" }} {% end %}"#;

/// Rendering and dropping are recursive.
const MAX_DEPTH: usize = 200;

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let text = arguments.first().map_or(SAMPLE, String::as_str);
    let settings = arguments.iter().skip(1).filter_map(|it| it.split_once('='));
    let mut variables = Vec::from_iter(settings.map(|(name, text)| (name, text.to_owned())));

    let page = template::page().max_depth(MAX_DEPTH).parse(text);
    let page = page.map_err(|error| error.render(text));
    match page.and_then(|page| render(&page, &mut variables)) {
        Ok(filled) => println!("{filled}"),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
