//! The commands on a grammar with `contextual_lexer;` and the patterns that look ahead or close.

use crate::{Folder, TEMPLATE};

#[test]
fn every_format_shows_a_glued_token_as_the_token() {
    let folder = Folder::new(TEMPLATE);
    let parse = |options| {
        folder.hop(
            &format!("parse g.hop - --format {options}"),
            " {{b[1] [2]}}",
        )
    };
    let wanted =
        r#"(page " " "{{" (index "b" "[" (value "1") "]") (value "[" (value "2") "]") "}}")"#;
    for options in ["sexp", "sexp --recover", "sexp --threads 2"] {
        assert_eq!(parse(options).ok().trim_end(), wanted);
    }
    assert!(
        parse("tree")
            .ok()
            .contains("\n  TEXT \" \" 0..1\n  \"{{\" 1..3\n")
    );
    assert_eq!(
        parse("json").json(0)["tree"]["children"][0]["token"],
        "TEXT"
    );
    assert!(!parse("dot").ok().contains("glue"));
}

#[test]
fn samples_have_every_token_and_parse_back() {
    let folder = Folder::new(TEMPLATE);
    let mut trees = String::new();
    for line in folder.hop("sample g.hop -n 40 --quote", "").ok().lines() {
        let sample: String = serde_json::from_str(line).unwrap();
        trees += &folder.hop("parse g.hop -", sample).ok();
    }
    for part in [
        "TEXT",
        "NAME",
        "NUMBER",
        "LONG \"<=",
        "\"not\"",
        "\"..\"",
        "index",
    ] {
        assert!(trees.contains(part), "{part}");
    }
}

#[test]
fn the_page_describes_glue_and_patterns() {
    let page = Folder::new(TEMPLATE).hop("doc g.hop", "").ok();
    let page = page
        .replace("<code>", "")
        .replace("</code>", "")
        .replace("&quot;", "'");
    let wanted = [
        "only where the rules allow it",
        "It runs to just before '{{' or '{%', or to the end",
        "It is never 'a' or 'not'.",
        r"r'[0-9]+\.' does not match before '.'.",
        "Each '(*' inside needs a '*)' of its own.",
        "$1 is the opener",
        "<samp>b[b]</samp>",
    ];
    for part in wanted {
        assert!(page.contains(part), "{part}\n{page}");
    }
    assert_eq!(page.matches("glued</text>").count(), 3);
}

#[test]
fn words_and_the_matrix_tell_a_glued_token_apart() {
    let folder = Folder::new(r#"contextual_lexer; pub s = "a" %glue "b" | "a" "b" "c";"#);
    let words = folder.hop("words g.hop", "").ok();
    assert!(
        words.contains("\"a\" . \"b\"\n\"a\" . %glue \"b\"\n"),
        "{words}"
    );
    let matrix = folder.hop("matrix g.hop", "").ok();
    assert!(
        matrix.contains("# \"a\" \"b\" \"c\" %glue \"b\"\n"),
        "{matrix}"
    );
}

#[test]
fn a_comparison_holds_for_texts_or_says_why_not() {
    let head = r#"contextual_lexer; skip " "; token A = r"[a-z]+"; token B = r"[0-9a-z]+" !"%";"#;
    let grammar = format!(r#"{head} pub s = A %glue "[" B | "+";"#);
    let folder = Folder::new(&grammar);
    let compare = |old, new| folder.hop("compare g.hop - --format json", grammar.replace(old, new));
    let same = compare(r#"A %glue "[" B | "+""#, r#""+" | (A %glue "[") B"#).json(0);
    assert_eq!(same["warnings"], serde_json::json!([]));

    let less = compare(r#"A %glue "[" B | "+""#, r#""+""#).json(1);
    assert_eq!(less["only_first"], "a[ 1");
    assert!(
        less["warnings"][0]
            .as_str()
            .unwrap()
            .contains("can take text")
    );
    // Both take `a[ 1`, and both take `if[ 1`.
    compare("%glue", "").fails(2, "is read as other tokens");
    compare("s = A", r#"s = (A | "if")"#).fails(2, "is read as other tokens");

    let warning = |old, new| compare(old, new).json(0)["warnings"][0].to_string();
    assert!(warning(r#"!"%""#, "").contains("token B differ"));
    assert!(warning(r#"!"%""#, r#"!"%" except "c""#).contains("token B differ"));
}

#[test]
fn a_combination_keeps_its_patterns_and_refuses_a_contextual_lexer() {
    let tokens = "token A = r\"[a-z.]+\" !\"..\";\ntoken B = \"(\" .. \")\" nested;\n";
    let folder = Folder::new(format!(r#"{tokens} pub s = A | B | "..";"#));
    let other = format!(r#"{tokens} pub s = "..";"#);
    let result = folder.hop("subtract g.hop -", &other).ok();
    assert!(result.contains(&format!("{tokens}\"..\";")), "{result}");
    for operation in ["union", "intersect", "subtract"] {
        let run = folder.hop(
            &format!("{operation} g.hop -"),
            format!("contextual_lexer; {other}"),
        );
        run.fails(1, "cannot be combined");
    }
}
