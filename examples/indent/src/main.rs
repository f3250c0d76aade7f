//! Sums a budget that is nested by indentation. Its tokens come from logos, not from Hop's lexer.

mod tokens;

hop_runtime::hop_mod!(outline);

const SAMPLE: &str = "
home:
    rent: 900
    power:
        gas: 40
        light: 25
food: 300
";

fn sums(text: &str) -> Result<Vec<(&str, u128)>, String> {
    outline::budget()
        .parse_tokens(text, tokens::of(text)?)
        .map_err(|error| error.render(text))
}

fn main() -> std::io::Result<std::process::ExitCode> {
    let text = std::env::args_os()
        .nth(1)
        .map_or(Ok(SAMPLE.to_owned()), std::fs::read_to_string)?;
    let sums = sums(&text).inspect_err(|message| eprintln!("{message}"));
    sums.iter()
        .flatten()
        .for_each(|(name, sum)| println!("{name}: {sum}"));
    Ok(u8::from(sums.is_err()).into())
}

#[test]
fn sums_by_indentation() {
    assert_eq!(sums(SAMPLE), Ok(vec![("home", 965), ("food", 300)]));
    assert_eq!(sums("a:\r\n  b:\r\n   c: 1"), Ok(vec![("a", 1)]));
}

#[test]
fn names_what_is_missing() {
    assert!(sums("a:\nb: 1\n").unwrap_err().contains("INDENT"));
    assert!(
        sums("a:\n    b: 1\n  c: 2\n")
            .unwrap_err()
            .starts_with("line 3")
    );
}
