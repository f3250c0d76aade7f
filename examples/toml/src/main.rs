//! Lists the headers and keys of a TOML file, or of a sample. The grammar shows the contextual lexer.

use std::process::ExitCode;

hop_runtime::hop_mod!(toml);

const SAMPLE: &str =
    "1.5 = 1.5 # a dotted key, and a float\n\n[[servers]]\nports = [[80], { tls = 443 }]\n";

fn outline(text: &str) -> Result<Vec<&str>, hop_runtime::Error> {
    let tree = toml::document().tree(text)?;
    Ok(tree
        .root()
        .nodes()
        .map(|line| line.field("key").map_or(line.text(), |key| key.text()))
        .collect())
}

fn main() -> ExitCode {
    let text = std::env::args_os()
        .nth(1)
        .map_or(Ok(SAMPLE.to_owned()), std::fs::read_to_string);
    let text = text.map_err(|error| format!("cannot read the file: {error}"));
    match text.and_then(|text| {
        outline(&text)
            .map(|lines| lines.join("\n"))
            .map_err(|error| error.render(&text))
    }) {
        Ok(lines) => println!("{lines}"),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn one_text_is_a_key_or_a_value_by_its_place() {
    assert_eq!(outline(SAMPLE).unwrap(), ["1.5", "[[servers]]", "ports"]);
    let tree = toml::document()
        .tree("true.1979-05-27 = { 1 = [true, 1979-05-27 07:32:00Z,\n] }")
        .unwrap();
    let kinds: Vec<_> = tree
        .tokens()
        .map(|token| token.name())
        .filter(|name| !name.starts_with('"'))
        .collect();
    assert_eq!(
        kinds,
        [
            "BARE_KEY",
            "BARE_KEY",
            "BARE_KEY",
            "BOOLEAN",
            "DATE_TIME",
            "BREAK"
        ]
    );
}

#[test]
fn refuses_what_is_not_toml() {
    let values = [
        "",
        "01",
        "1__0",
        "1.",
        ".5",
        "tru",
        "1 2",
        "\"\\q\"",
        "'a\nb'",
        "[1,,]",
        "{a = 1,}",
        "{\n}",
        "2020-13-01",
    ];
    let lines = [
        "a",
        "[a",
        "[[a] ]",
        "[]",
        "a.= 1",
        "a = 1 b = 2",
        "[a] b = 1",
        "# \u{7f}",
        "a = 1\r",
        "\"\"\"a\"\"\" = 1",
    ];
    for text in values
        .map(|value| format!("a = {value}"))
        .into_iter()
        .chain(lines.map(String::from))
    {
        assert!(outline(&text).is_err(), "{text:?}");
    }
}
