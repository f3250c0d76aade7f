//! `include` and `#[cfg]`.

use std::io;
use std::path::Path;

use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::includes::{File, Sources};
use hop_gen::internal::pipeline;

/// The grammar in the first of `files`, with only the feature `on`.
fn load(files: &[(&str, &[u8])]) -> Sources {
    let read = |path: &Path| {
        let file = files.iter().find(|file| Path::new(file.0) == path);
        file.map(|file| file.1.to_vec())
            .ok_or(io::Error::other("no such file"))
    };
    let (name, text) = files[0];
    let root = File::new(name, String::from_utf8(text.to_vec()).unwrap());
    Sources::load_with(root, &|name| Ok(name == "on"), &read)
}

/// What is left of `text`, with single spaces. `ON` and `OFF` stand for conditions.
fn selected(text: &str) -> String {
    let text = text.replace("ON", r#"#[cfg(feature = "on")]"#);
    let text = text.replace("OFF", r#"#[cfg(feature = "off")]"#);
    let sources = load(&[("g.hop", text.as_bytes())]);
    assert!(sources.errors.is_empty(), "{:?}", sources.errors);
    assert_eq!(sources.text.len(), text.len());
    Vec::from_iter(sources.text.split_whitespace()).join(" ")
}

#[test]
fn what_is_off_leaves_no_bar_and_no_level_behind() {
    for (text, left) in [
        ("s = OFF a | b | OFF c | ON d | OFF e;", "s = b | d ;"),
        ("s = a OFF | b ON | c;", "s = a | c;"),
        ("s = OFF a | ;", "s = ;"),
        ("s = a | OFF ;", "s = a ;"),
        ("s = OFF a => { é } | ON OFF b | c;", "s = c;"),
        ("s = a | OFF %error => { 1 };", "s = a ;"),
        (
            "s = %left OFF s x s > %right s y s > OFF z > a;",
            "s = %right s y s > a;",
        ),
        ("s = %left OFF s x s | s y s > a;", "s = %left s y s > a;"),
        (
            "//! Top.\n/// A.\nOFF\n/// B.\ns = a; /// C.\nON t = b;",
            "//! Top. /// C. t = b;",
        ),
        (
            "OFF use a::b; mode m { OFF skip \" \"; ON \"x\"; } OFF mode n {}",
            "mode m { \"x\"; }",
        ),
    ] {
        assert_eq!(selected(text), left, "{text}");
    }
}

#[test]
fn conditions_combine_as_in_rust() {
    for (condition, holds) in [
        ("all()", true),
        ("any()", false),
        (r#"not(feature = "off",)"#, true),
        (r#"all(feature = "on", feature = "off")"#, false),
        (r#"any(feature = "off", all(feature = "on",),)"#, true),
    ] {
        assert_eq!(
            selected(&format!("#[cfg({condition})] s = ;")) == "s = ;",
            holds
        );
    }
}

#[test]
fn a_file_stands_in_the_place_of_its_first_include() {
    let utf16 = Vec::from_iter(
        "\u{feff}c = ;\r\n"
            .encode_utf16()
            .flat_map(u16::to_le_bytes),
    );
    let sources = load(&[
        (
            "g.hop",
            br#"a = ; include "d/b.hop"; include "d/c.hop"; e = ;"#,
        ),
        ("d/b.hop", br#"include "c.hop"; b = ; // no line end"#),
        ("d/c.hop", &utf16),
    ]);
    let lines = sources.text.lines().map(|line| line.replace(' ', ""));
    assert_eq!(
        String::from_iter(lines.map(|it| it + "|")),
        "a=;c=;||b=;//nolineend|e=;|"
    );
}

#[test]
fn messages_point_into_the_right_files() {
    let deep =
        Vec::from_iter((0..80).map(|it| (format!("{it}"), format!("include \"{}\";", it + 1))));
    let deep = Vec::from_iter(deep.iter().map(|it| (it.0.as_str(), it.1.as_bytes())));
    let with = |part: &'static [u8]| {
        vec![
            ("g.hop", &b"include \"p.hop\";\npub s = t;"[..]),
            ("p.hop", part),
        ]
    };
    let alone = |text: &'static str| vec![("g.hop", text.as_bytes())];
    let cases = [
        with(b"\nt = u;"),
        with(b"t = \"a\";\ns = \"b\";"),
        with(b"t = \"a\" | \"a\";"),
        with(b"t = \"a\" |"),
        with(b"t = \"a;"),
        with(b"t = \"\xe9\";"),
        with(b"t = \"a\"; include \"g.hop\";"),
        with(b"t = \"a\"; #[cfg(all())]"),
        alone("include \"gone.hop\";"),
        alone("include tokens;"),
        alone("pub s = #[cfg(unix)] \"a\";"),
        alone("pub s = \"a\" | #[cfg(feature = on)] \"b\";"),
        alone("pub s = #[cfg(any())] \"a\";"),
        alone("pub s = \"a\"; #[cfg(any())] t = \"b\" u = \"c\";"),
        alone("#[inline] pub s = \"a\";"),
        deep,
    ];
    let report = |files: &Vec<_>| {
        let sources = load(files);
        let diagnostics = pipeline::compile_sources(&sources, None).1;
        assert_eq!(diagnostics.len(), 1, "{diagnostics:?}");
        sources.render(&diagnostics[0], Style::Plain)
    };
    insta::assert_snapshot!(Vec::from_iter(cases.iter().map(report)).join("\n\n"));
}

#[test]
fn a_text_that_no_file_gave_has_neither() {
    for text in ["include \"a\";", "pub s = #[cfg(all())] \"a\";"] {
        let message = &pipeline::compile(text, None).1[0].message;
        assert!(message.ends_with("a grammar that Hop reads from its file"));
    }
}

#[test]
fn the_new_words_are_still_names() {
    let text = "use a::{b, tokens as c}; use location as d; pub include = tokens location<\"a\"> grammar<\"b\">;
                tokens = \"t\"; location<x> = x; grammar<where> -> u8 = where => { 1 };";
    let sources = load(&[("g.hop", text.as_bytes())]);
    let (compiled, diagnostics) = pipeline::compile_sources(&sources, None);
    assert!(
        compiled.is_some() && diagnostics.is_empty(),
        "{diagnostics:?}"
    );
}
