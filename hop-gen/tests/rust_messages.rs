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

#[test]
fn tokens_that_share_a_variant() {
    insta::assert_snapshot!(reports(&[
        "tokens T;\ntoken STRING -> u8;\npub s = \"string\" STRING;",
        "tokens T;\ntoken A = T::Plus;\ntoken B = T::Plus;",
        "tokens T;\ntoken \"+\" = T::Plus;\ntoken PLUS;\npub s = PLUS;",
    ]));
}

#[test]
fn a_pattern_is_shadowed_only_by_one_that_surely_covers_it() {
    for (first, second, is_shadowed) in [
        ("T::Name(text)", r#"T::Name("async")"#, true),
        (r#"T::Name("async")"#, "T::Name(text)", false),
        (r#"T::Name("a")"#, r#"it @ lexer::T::Name("a")"#, true),
        (r#"T::Name("a")"#, r#"T::Name("b")"#, false),
        ("T::A | T::B(..)", "T::B(1) | T::A", true),
        ("T::A", "T::A | T::B", false),
        ("T::S { quote: _, text }", "T::S { quote: '/', .. }", true),
        ("T { kind: K::A, .. }", "T { kind: K::B, .. }", false),
        ("T::N(n) if n > 1", "T::N(n)", false),
        ("T::N(n) if n > 1", "T::N(n) if n > 1", true),
        ("T::N(n, _) if n > 1", "T::N(_, n) if n > 1", false),
        ("T::N(n)", "T::N(n) if n > 1", true),
        ("T::B(true)", "T::B(false)", false),
        ("(K::A, _)", "(K::B, _)", false),
        ("'a'..='z'", "'0'", false),
        ("any if any.is_word()", "T::A", false),
    ] {
        let text = format!("tokens T; token A = {first}; token B = {second}; pub s = A B;");
        let codes = Vec::from_iter(check::read(&text).1.into_iter().map(|it| it.code));
        assert_eq!(
            codes,
            Vec::from_iter(is_shadowed.then_some("shadowed")),
            "{text}"
        );
    }
    let mended = r#"tokens T; token STRING; token "string" = T::Word; pub s = "string" STRING;"#;
    assert!(check::read(mended).1.is_empty());
}
