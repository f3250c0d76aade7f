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

/// `text` with conditions in place of `ON` and `OFF`.
fn with_conditions(text: &str) -> String {
    let text = text.replace("ON", r#"#[cfg(feature = "on")]"#);
    text.replace("OFF", r#"#[cfg(feature = "off")]"#)
}

/// The messages for `root`, which may include `part` as `p.hop`.
fn messages(root: &str, part: &str) -> Vec<String> {
    let [root, part] = [root, part].map(with_conditions);
    let sources = load(&[("g.hop", root.as_bytes()), ("p.hop", part.as_bytes())]);
    let diagnostics = pipeline::compile_sources(&sources, None).1;
    diagnostics.into_iter().map(|it| it.message).collect()
}

/// What is left of `text`, with single spaces.
fn selected(text: &str) -> String {
    let text = with_conditions(text);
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
        ("s = a > OFF %right s x s | s y s > b;", "s = a > b;"),
        (
            "s = a > ON %right s x s | OFF c > b;",
            "s = a > %right s x s > b;",
        ),
        ("s = OFF %left s x s > OFF b > a;", "s = a;"),
        (
            "s = a > %left OFF s x s | %error => {};",
            "s = a > %error => {};",
        ),
        (
            "s = (OFF a | b OFF | c | l<(d | OFF e)>);",
            "s = ( b | l<(d )>);",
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
        alone("pub e = \"n\" #[cfg(all())] > %right e \"^\" e;"),
        alone("pub s = (#[cfg(any())] \"a\");"),
        alone("pub s = t t;\n#[cfg(feature = \"off\")]\nt = \"a\";"),
        alone("pub s = A;\n#[cfg(not(feature = \"on\"))] mode m { token A = \"a\"; }"),
        alone("\"a\" push m; pub s = \"a\";\n#[cfg(any())] mode m {}"),
        alone("#[cfg(feature = \"off\")] pub s = t;\nt = \"a\";"),
        vec![
            (
                "g.hop",
                b"#[cfg(feature = \"off\")] include \"p.hop\";\npub s = t;",
            ),
            ("p.hop", b"t = \"a\";"),
        ],
        vec![
            ("g.hop", b"k = 3; include \"p.hop\";"),
            ("p.hop", b"k = any; pub s = \"a\";"),
        ],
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
fn what_another_build_uses_is_not_unused() {
    for root in [
        r#"token A = "a"; pub s = "x" | OFF A;"#,
        r#"token A = "a"; pub s = ("x" | OFF "\x61");"#,
        r#"pub s = "x"; OFF pub t = u; u = v; v = "v";"#,
        r#"pub s = "x"; OFF "y" push m; mode m { "x" push n; } mode n { "x"; }"#,
        r#"pub e = %left OFF e "+" e | "-" e > "n";"#,
        r#"token A = "a"; pub s = "x"; OFF include "p.hop";"#,
    ] {
        assert_eq!(messages(root, "pub t = A;"), [""; 0], "{root}");
    }
    let root = r#"token A = "a"; token B = "b"; pub s = "x" | OFF A;"#;
    assert_eq!(messages(root, ""), ["no rule uses the token `B`"]);
}

#[test]
fn a_file_that_is_off_gives_nothing_and_may_be_broken() {
    let root = r#"OFF include "p.hop"; OFF include "gone.hop"; pub s = "x";"#;
    for part in [
        "s = \"",
        "s = ) é",
        r#"include "g.hop"; include "p.hop"; s = ;"#,
    ] {
        assert_eq!(messages(root, part), [""; 0], "{part}");
    }
    let root = r#"OFF include "p.hop"; ON include "p.hop"; pub s = t;"#;
    assert_eq!(messages(root, r#"t = "x";"#), [""; 0]);
}

#[test]
fn an_included_file_may_have_more_than_one_grammar_needs() {
    let part = r#"token A = "a"; t = "t"; spare = hook; mode m { A; }"#;
    let root = r#"include "p.hop"; pub s = t; hook = "h"; own = "o";"#;
    assert_eq!(messages(root, part), ["no start rule uses the rule `own`"]);
}

#[test]
fn a_directive_may_be_repeated_with_the_same_value() {
    let all = "k = any; ignore_case; bytes; state Vec<u8>; error E; grammar<T>(x: T);
               tokens Token; location u8; use a::b;";
    let root = format!(r#"{all} include "p.hop"; pub s = "x";"#);
    let part = all.replace('<', " /* the same */ < ");
    assert_eq!(messages(&root, &part), [""; 0]);
    assert_eq!(messages(&root, "error F;"), ["`error` is declared twice"]);

    // rustc refuses a second import of one name.
    let sources = load(&[("g.hop", root.as_bytes()), ("p.hop", part.as_bytes())]);
    assert_eq!(pipeline::read_sources(&sources).0.unwrap().uses.len(), 1);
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
