//! The messages about a grammar's heading, its own tokens and its spans.

use hop_gen::internal::check;
use hop_gen::internal::diagnostic::render::Style;

/// The one report for each of `items`, in a grammar that is otherwise sound.
fn reports(items: &[&str]) -> String {
    let report = |items: &&str| {
        let text = format!("{items}\npub start = \"x\";");
        let diagnostics = check::read(&text).1;
        assert_eq!(diagnostics.len(), 1, "{text}\n{diagnostics:?}");
        diagnostics[0].render("g.hop", &text, Style::Plain)
    };
    Vec::from_iter(items.iter().map(report)).join("\n\n")
}

#[test]
fn headings() {
    insta::assert_snapshot!(reports(&[
        "grammar;",
        "grammar<'a, &T>;",
        "grammar<T = u8>;",
        "grammar<T, T>;",
        "grammar(arena);",
        "grammar(state: u8); state u8;",
        "grammar<T> where;",
        "grammar<T>; grammar(x: u8);",
        "pub s -> &'ast str = \"a\";",
        "grammar<T>; error Failure<'e, for<'a> fn(&'a T)>;",
    ]));
}

#[test]
fn own_tokens() {
    insta::assert_snapshot!(reports(&[
        "token NUMBER -> u64;",
        "token PLUS = Token::Plus;",
        "token \"+\" = Token::Plus;",
        "location Place;",
        "tokens Token; skip \" \";",
        "tokens Token; token N -> u8 = r\"[0-9]\";",
        "tokens Token; token N -> u8 = Token::Number(_);",
        "tokens Token; token N = Token::Number(n;",
        "tokens Token; token \"+\" = ;",
        "tokens Token; token \"+\" = Token::A; token \"+\" = Token::B;",
        "tokens Token; location Place; pub s = op:\"+\" => { };",
        "tokens Token; location Place; pub s = both:(\"+\" \"-\")? => { };",
    ]));
}

#[test]
fn spans() {
    insta::assert_snapshot!(reports(&[
        "pub s = at@;",
        "pub s = at@!\"a\" \"b\";",
        "pub s = a@a:\"a\" => { };",
        "pub s -> u8 = at@value:\"a\";",
        "pub s = l:@L \"a\";",
    ]));
}
