//! The error type, and the notes of an import with actions.

use crate::{Carried, block};

/// The import of a grammar whose alternatives have these `=>?` actions.
fn failing(actions: &[&str]) -> Carried {
    let alternative = |(place, action)| format!("\"{place}\" =>? {action},");
    let alternatives = String::from_iter(actions.iter().enumerate().map(alternative));
    Carried::new(&format!(
        "use lalrpop_util::ParseError; grammar; extern {{ type Error = E; }}
         pub A: u8 = {{ {alternatives} }};"
    ))
}

#[test]
fn errors_lose_their_wrappers_if_all_can() {
    let it = failing(&[
        "Err(::lalrpop_util::ParseError::User { error: E::A, })",
        "f().map_err(|error| ParseError::User { error })",
        "Ok(g().map_err(|e| { ParseError::User { error: h(e) } })?)",
    ]);
    let wanted = r#"
        error E;
        pub a -> u8
            = "0" =>? { Err(E::A) }
            | "1" =>? { f() }
            | "2" =>? { Ok(g().map_err(|e| { h(e) })?) };"#;
    assert_eq!(it.text, block(wanted));
    assert!(it.says("1: left out the import of `ParseError`"));
    assert!(failing(&["Ok(f()?)"]).says("2: a `?` in a `=>?` action now converts to `E`"));
}

#[test]
fn a_call_names_the_types_that_no_argument_implies() {
    let call = |heading: &str, new: &str| {
        let it = Carried::new(&format!(r#"{heading}; pub A: T = "a" => f(x);"#));
        let wanted = format!("`AParser::new().parse(x, text)` becomes `a().{new}(text, x)`");
        assert!(it.says(&wanted), "{:?}", it.notes);
    };
    call("grammar<'a, T>(x: &'a T)", "parse_with");
    call("grammar<'a, T, U>(x: &'a U)", "parse_with::<T, U>");
}

#[test]
fn an_error_from_elsewhere_keeps_lalrpops_type() {
    let wrapped = "Err(ParseError::User { error: E::A })";
    for actions in [
        &["f()"][..],
        &["Err(ParseError::InvalidToken { location: 0 })"],
        &["{ let error = ParseError::User { error: E::A }; Err(error) }"],
        &[wrapped, "Ok(f()?)"],
    ] {
        let it = failing(actions);
        assert!(it.text.contains("error lalrpop_util::ParseError<usize, "));
        assert!(it.text.contains(actions[0].trim_matches(['{', '}'])));
        assert!(it.says("2: this action may fail with any `ParseError`"));
    }
}

#[test]
fn what_a_program_could_notice_has_its_line() {
    let it = Carried::new(&block(
        r#"
        #![allow(unused)]
        grammar<'a>(
            file: usize,
            log: &'a mut Log,
            names: &Shared,
        );
        pub(crate) Type: u8 = B =>? Ok(0);
        #[inline] B: () = "b" => log.add();
        extern { type Location = Place; enum T { "b" => T::B } }"#,
    ));
    for start in [
        "`TypeParser::new().parse(file, log, names, tokens)` becomes \
         `r#type().parse_with(tokens, file, log, names)`",
        "an error is a `hop_runtime::Error<&'static str, Place>`",
        "1: a `.hop` file has no `#![...]`",
        "4: warning: actions run only once the whole input is read, so `log`",
        "5: warning: actions run only once the whole input is read, so `names` is not changed \
         before a syntax error, and a lexer that shares it",
        "7: a start rule is just `pub`",
        "7: warning: a `=>?` action fails only in input with no syntax error",
        "8: warning: the actions of `#[inline]` rules",
    ] {
        assert!(it.says(start), "{start}\n{:#?}", it.notes);
    }
    assert!(!it.says("3:"));
}

#[test]
fn a_location_that_cannot_be_told_has_its_line() {
    let it = Carried::new(&block(
        r#"
        grammar;
        pub A = { <Here> "a" <Here> ";", <@L> Item <@L> };
        pub B = Item <@R>;
        #[inline] Here = @L;
        pub C = "c" <Here>;
        Item = "i" Tail;
        Tail: () = { (), "t" };"#,
    ));
    assert!(it.says("2: this `@L` is the end of the previous token; where `Item` ends in"));
    assert!(it.says("3: this `@R` is the end of the previous token; where `Item` ends in"));
    assert!(it.says("4: this `@L` may lie at the other end"));
}

#[test]
fn cfg_is_decided_only_if_it_must_be_or_on_request() {
    let levels = block(
        r#"
        grammar;
        pub E: () = {
            #[precedence(level = "0")] "n",
            #[cfg(feature = "x")] #[precedence(level = "1")] "-" E,
            "+" E,
        };"#,
    );
    let it = Carried::new(&levels);
    assert!(it.says("4: every `#[cfg]` is decided by `--features`"));
    assert!(it.text.ends_with(r#"| "+" e;"#), "{}", it.text);

    let kept = levels.replace(r#""+" E,"#, "");
    assert!(
        Carried::new(&kept)
            .text
            .contains(r#"= #[cfg(feature = "x")] "-" e"#)
    );
    let decided = hop_import::import(&kept, &["x".to_owned()]).unwrap();
    assert!(decided.grammar.contains(r#"= "-" e"#));
}

#[test]
fn imports_follow_what_the_rust_names() {
    let it = Carried::new(
        r#"use a::Trait as _; grammar(seen: &mut Vec<Token<'input>>);
           pub A: () = "a" => f(seen, |_| 0);"#,
    );
    let imports = "use a::Trait as _;\nuse lalrpop_util::lexer::Token;\ngrammar(";
    assert!(it.text.starts_with(imports), "{}", it.text);
}
