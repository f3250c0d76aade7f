//! Each kind of message from the front end, as a user sees it.

use hop_gen::internal::check;
use hop_gen::internal::diagnostic::render::Style;

/// The reports for `grammars`, each of which must give exactly one.
fn reports(grammars: &[&str]) -> String {
    let report = |text: &&str| {
        let diagnostics = check::read(text).1;
        assert_eq!(diagnostics.len(), 1, "{text}\n{diagnostics:?}");
        diagnostics[0].render("g.hop", text, Style::Plain)
    };
    grammars.iter().map(report).collect::<Vec<_>>().join("\n\n")
}

#[test]
fn syntax() {
    let shown = reports(&[
        "pub s = \"a\" t\nt = \"b\";",
        "token A = r\"a\"\npub s = A;",
        "pub s = \"a\"",
        "pub s = \"a\"\n  | ( \"b\" ;",
        "pub s = \"a\" );",
        "pub s = \"a;\nt = \"b\";",
        r#"token S = r""[^"]*"";  pub s = S;"#,
        "pub s = \"a\"; /* /* */",
        "pub s = \"a\" => { f(1 };",
        "pub s = \"a\" => { 1 ;",
        "pub s -> = \"a\";",
        "pub s -> Vec<u8 = \"a\";",
        "pub s = \"a\" ** ;",
        "pub s = x: ;",
        "pub s = %lft s \"+\" s | \"a\";",
        "pub s = \"a\" | %left s \"+\" s;",
        "pub s = (\"a\" => { 1 });",
        "pub s = r\"[0-9]+\";",
        "pub s = “a”;",
        "pub s = !t \"a\"; t = \"b\";",
        "k = \"a\"; pub s = \"a\";",
        "k = 4; pub s = \"a\";",
        "ignorecase; pub s = \"a\";",
        "token number = \"1\"; pub s = number;",
        "token A = \"a\" \"b\"; pub s = A;",
        "token A = \"a\"; token B = A | \"b\"; pub s = A B;",
        "mode m { pub s = \"a\"; }",
        "pub list<item> = item*;",
        "pub s = \"a\"; }",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn habits_from_other_generators() {
    let shown = reports(&[
        "pub s = \"a\" ~ \"b\";",
        "s = { \"a\" ~ \"b\" }",
        "s = @{ \"a\"+ }",
        "pub s = 'a'..'z';",
        "pub s = \"a\" EOI;",
        "pub s = '+';",
        "grammar;\npub s = \"a\";",
        "pub Term: i32 = { <n:Num> => n };",
        "pub s = \"(\" <e:s> \")\";",
        "pub s = \"(\" t <e:s> \")\";",
        "pub s -> u8 = \"a\" => 1;",
        "#[precedence(level=\"1\")]\npub s = \"a\";",
        "pub TopLevel = \"a\";",
        "pub s : \"a\" | \"b\" ;",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn misplaced_error_alternatives() {
    let shown = reports(&[
        "pub s = \"a\" | %error;",
        "pub s = \"a\" | %error t => {};",
        "pub s = \"a\" | %error \";\" => {};",
        "pub s = \"a\" | %error =>? { Ok(()) };",
        "pub s = \"a\" | %error => 1;",
        "pub s = \"a\" %error => {};",
        "pub s = \"a\" => {} %error => {};",
        "pub s = (\"a\" | %error => {});",
        "pub s = \"a\" | e:%error => {};",
        "pub s = %error => {} | \"a\" | %error => {};",
        "pub s = %error => {};",
        "pub s = \"a\" > %left %error => {};",
        "pub s = \"a\" | ! => {};",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn names() {
    let shown = reports(&[
        "pub s = exrp; expr = \"a\";",
        "token NUMBER = \"1\"; pub s = number;",
        "pub s = NAME;",
        "pub s = \"a\"; _list<item> = itme*;",
        "pub s = \"a\"\nskip \" \";",
        "pub s = \"a\";\ns = \"b\";",
        "token A = \"a\";\ntoken A = \"b\";\npub s = A;",
        "k = 3;\nk = 5;\npub s = \"a\";",
        "pub s = list; list<item> = item*;",
        "token A = \"a\"; pub s = A<A>;",
        "\"a\" push strnig;\nmode string { \"b\" pop; }\npub s = \"a\" \"b\";",
        "\"a\";\n\"a\" pop;\npub s = \"a\";",
        "s = \"a\";",
        "",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn patterns() {
    let shown = reports(&[
        r#"token A = r"x[a-"; pub s = A;"#,
        r#"token A = r"a*"; pub s = A;"#,
        r#"skip r"/\*.*?\*/"; pub s = "a";"#,
        r#"token A = r"(?U)a+"; pub s = A;"#,
        r#"token A = r"^a"; pub s = A;"#,
        r#"token A = r"a$"; pub s = A;"#,
        r#"token A = r"if\b"; pub s = A;"#,
        r#"token A = r"a(?!b)"; pub s = A;"#,
        r#"token A = r"(a)\1"; pub s = A;"#,
        r#"token A = r"\p{Nope}"; pub s = A;"#,
        r#"token A = r"[^\s\S]"; pub s = A;"#,
        r#"token A = r"(?-u:\xff)"; pub s = A;"#,
        r#"bytes; token A = r"\p{L}"; pub s = A;"#,
        r#"token A = r"(a{1000}){1000}"; pub s = A;"#,
        r#"token A = "\d+"; pub s = A;"#,
        r#"pub s = "\xff";"#,
        r#"pub s = b"a";"#,
        r#"pub s = "";"#,
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn rules_and_values() {
    let shown = reports(&[
        "pub s -> u8 = x:t* => { 1 };\nt = \"a\";",
        "pub s -> u8 = t;\nt = \"a\";",
        "pub s -> u8 = \"a\" \"b\";",
        "pub s -> u8 = a:\"a\" b:\"b\";",
        "pub s -> u8 = ;",
        "pub s = x:(a:\"a\" | \"b\") => {};",
        "pub s = x:\"a\" x:\"b\" => {};",
        "pub s = \"a\" x:!\"b\";",
        "pub s = list<t>;\nlist<item> -> Vec<item> = item*;\nt = \"a\";",
        "pub e = e \"+\" e | e \"-\" e\n  > \"1\";",
        "pub s = a;\na = \"(\" b \")\";\nb = \"[\" a \"]\";",
        "pub s = f<\"a\">;\nf<x> = x | f<(x x)>;",
        "pub s = f<\"a\">;\nf<x> = x | f<g<x>>;\ng<x> = x;",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn warnings() {
    let shown = reports(&[
        "pub s = \"a\";\nt = \"b\" t?;",
        "token B = \"b\";\npub s = \"a\";",
        "token SIGN = \"+\" | \"-\";\npub s = \"-\"? SIGN;",
        "mode m { \"b\"; }\npub s = \"a\" \"b\";",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn a_warning_does_not_hide_the_lack_of_rules() {
    let (grammar, diagnostics) = check::read("use 'a;");
    assert!(grammar.is_none());
    assert_eq!(diagnostics[0].code, "no-start");
}

#[test]
fn a_skip_with_an_equals_sign_is_told_to_lose_it() {
    let shown = reports(&["skip = \" \";\npub s = \"a\";"]);
    assert!(shown.contains("leave out the `=`"), "{shown}");
}
