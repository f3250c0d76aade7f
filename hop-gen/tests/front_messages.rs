//! Each kind of message from the front end, as a user sees it.

use hop_gen::internal::check;
use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::pipeline;

/// The reports for `grammars`, each of which must give exactly one.
fn reports(grammars: &[&str]) -> String {
    let report = |text: &&str| {
        let diagnostics = check::read(text).1;
        assert_eq!(diagnostics.len(), 1, "{text}\n{diagnostics:?}");
        diagnostics[0].render("g.hop", text, Style::Plain)
    };
    grammars.iter().map(report).collect::<Vec<_>>().join("\n\n")
}

/// The same for lines of a faulty grammar, `==>`, and that grammar after taking the advice, which
/// must be flawless. What stands in `common` is added to both.
fn reports_with_working_advice(common: &str, lines: &str) -> String {
    let mut faulty = Vec::new();
    for line in lines.trim().lines() {
        let (before, after) = line.split_once("==>").unwrap();
        let diagnostics = pipeline::compile(&format!("{after}\n{common}"), None).1;
        assert!(diagnostics.is_empty(), "{line}\n{diagnostics:?}");
        faulty.push(format!("{}\n{common}", before.trim()));
    }
    reports(&Vec::from_iter(faulty.iter().map(String::as_str)))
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

#[test]
fn patterns_that_look_ahead_or_close() {
    let lines = r##"
        token A = until r"a";                  ==> token A = r"[^a]+";
        token A = until B;                     ==> token A = until "b";
        token A = until ();                    ==> token A = until ("a" | "b");
        token A = until ("a", "b");            ==> token A = until ("a" | "b");
        token A = until "a" | "b";             ==> token A = until ("a" | "b");
        token A = until "a" !"b";              ==> token A = r"[^a]+" !"b";
        token A = "a" until "b";               ==> token A = "a" .. "b";
        token A = (!"x" ~ ANY)*;               ==> token A = until "x" | "x";
        token A = "a" !B;                      ==> token A = "a" !"b";
        token A = "a" !"b" !"c";               ==> token A = "a" !("b" | "c");
        token A = "a" !"b" .. "c";             ==> token A = "a" .. "c";
        token A = "a" &"b";                    ==> token A = "a" !r"[^b]";
        token A = "a" !r"b*";                  ==> token A = "a" !r"b";
        token A = "a" !r" *b+";                ==> token A = "a" !r" {0,8}b";
        token A = "a" .. r"b";                 ==> token A = r"(a)" .. "b$1";
        token A = "a" nested;                  ==> token A = "a" .. "b" nested;
        token A = r"a" .. "b" nested;          ==> token A = "a" .. "b" nested;
        token A = "a" .. "a" nested;           ==> token A = "a" .. "a";
        token A = r"a+" .. "$";                ==> token A = r"a+" .. "$$";
        token A = r"a+" .. "$1";               ==> token A = r"(a+)" .. "$1";
        token A = r"a(=)*" .. "b$1";           ==> token A = r"a(=*)" .. "b$1";
        token A = r"a(=)|b" .. "c$1";          ==> token A = r"a(=)" .. "c$1" | "b" .. "c";
        token A = r"a(=*)" .. "$1";            ==> token A = r"a(=+)" .. "$1";
    "##;
    insta::assert_snapshot!(reports_with_working_advice("pub s = A;", lines));
}

#[test]
fn except_and_glue() {
    let lines = r##"
        token A = r"a+" except r"a";           ==> token A = r"a+" except "a";
        token A = r"a+" except "a" | "aa";     ==> token A = r"a+" except ("a" | "aa");
        token A = !"a" r"a+";                  ==> token A = r"a+" except "a";
        token A = r"a+" pop except "a";        ==> token A = r"a+" except "a" switch main;
        token A = r"a+" except "a" scan f;     ==> token A = r"a+" scan f;
        token A = r"a+" .. "b" except "ab";    ==> token A = r"a+" .. "b";
        token A = "a"; skip r"#+" except "#!"; ==> token A = "a"; skip "#" !"!";
        token A = %glue "a";                   ==> token A = "a"; pub t = %glue A;
    "##;
    let in_tokens = reports_with_working_advice("contextual_lexer; pub s = A;", lines);
    let lines = r##"
        pub s = A %glue;                       ==> pub s = A %glue ".";
        pub s = A %glued A;                    ==> pub s = A %glue ".";
        pub s = %glu A;                        ==> pub s = %glue A;
        pub s = A glue A;                      ==> pub s = A %glue ".";
        pub s = A %glue t; t = "b";            ==> pub s = A t; t = %glue "b";
        pub s = A except "a";                  ==> token B = r"b+" except "b"; pub s = A B;
        pub s = A until "a";                   ==> token B = until "a"; pub s = A B;
        pub s = A (!"b" ~ ANY)*;               ==> token B = until "b"; pub s = A B?;
        pub s = ${ "$" ~ A };                  ==> pub s = "$" %glue A;
        pub s = !{ A };                        ==> pub s = A;
        pub s = _{ A };                        ==> pub s = A;
        pub s = &A A;                          ==> pub s = A;
    "##;
    let in_rules = reports_with_working_advice(r#"contextual_lexer; token A = r"a+";"#, lines);
    insta::assert_snapshot!(in_tokens + "\n\n" + &in_rules);
}

#[test]
fn the_line_of_a_contextual_lexer() {
    let lines = r##"
        pub t = %glue "a" %glue "b";           ==> contextual_lexer; pub t = %glue "a" %glue "b";
        token _A = r"b+" except "b";           ==> contextual_lexer; token _A = r"b+" except "b";
        contextual_lexer; k = 3;               ==> contextual_lexer;
        contextual_lexer; tokens T;            ==> k = any; tokens T;
        tokens T; pub t = %glue "b";           ==> tokens T; pub t = "b";
        mode main { contextual_lexer; }        ==> contextual_lexer; mode main {}
        contextual;                            ==> contextual_lexer;
    "##;
    insta::assert_snapshot!(reports_with_working_advice(r#"pub s = "a";"#, lines));
}

#[test]
fn the_line_is_added_at_the_top_or_in_place_of_the_order() {
    let fixed = |head: &str| {
        let mut text = format!("{head}pub s = %glue \"a\";");
        let (span, new) = check::read(&text).1[0].fixes[0].edits[0].clone();
        text.replace_range(span.start..span.end, &new);
        assert!(check::read(&text).1.is_empty(), "{text}");
        text[..text.find("pub").unwrap()].to_owned()
    };
    assert_eq!(fixed("//! Docs.\n"), "//! Docs.\ncontextual_lexer;\n");
    assert_eq!(fixed("bytes;\nk = 5;\n"), "bytes;\ncontextual_lexer;\n");
}

#[test]
fn the_words_of_the_lexer_can_name_rules() {
    let text = r#"
        contextual_lexer;
        token A = r"a+" except "a";
        pub until = except nested %glue (glue A) contextual_lexer;
        except = until_ "b";
        until_ = "c";
        nested = "d";
        glue = "e";
        contextual_lexer = "f" until?;"#;
    let diagnostics = pipeline::compile(text, None).1;
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
}
