//! What `parse` says of a token that matches, but that the lexer did not give.

use serde_json::{Value, json};

use crate::{Folder, LIST};

const NAME: &str = r#"skip r"\s+"; token NAME = r"[a-z]+";"#;

fn lost(grammar: &str, input: &str) -> Value {
    let run = Folder::new(grammar).hop("parse g.hop - --format json", input);
    run.json(1)["errors"][0]["lost"].take()
}

#[test]
fn each_cause_has_its_note_and_its_advice() {
    let line = "contextual_lexer;";
    #[rustfmt::skip]
    let cases = [
        ("", r#"pub s = "drop" NAME;"#, "drop drop", "won the tie as a literal", line),
        ("", r#"token N = r"-?[0-9]"; pub s = N "-" N;"#, "1-2", r#"`N` won with the longer match "-2""#, line),
        ("", r#"pub s = NAME "=" NAME | "==";"#, "a == b", "longer match", "if the input is right"),
        ("", r#"pub s = NAME "\n" NAME;"#, "a \n b", "a skip took that text", r#"keep "\n" out of the skips"#),
        ("", r#"token N = r"[0-9]" !"."; pub s = N "."?;"#, "1.", "rules out the text that follows", "put a space"),
        (line, r#"token V = r"[0-9].*"; pub s = V ";";"#, "1;", r#"`V` could end after "1""#, "narrow `V`"),
        (line, r#"token H = r"[a-f0-9]+"; pub s = NAME "=" | H ";";"#, "ab;", "won the tie", "declare `H` before `NAME`"),
        (line, r#"pub s = NAME "=" | "if" "(";"#, "if =", "won the tie", r#"take `"if"` where it takes `NAME`"#),
        (line, r#"pub s = "drop" NAME;"#, "dropx", "does not end inside a word", r#"put a space after "drop""#),
        (line, r#"token V = r"[A-Z]+" except ("IF"); pub s = V;"#, "IF", "`except`", r#"take "IF" out"#),
        (line, r#"pub s = NAME %glue "[" "]";"#, "a []", "it is glued", r#"remove " " before it"#),
    ];
    for (line, rules, input, note, help) in cases {
        let lost = lost(&format!("{line} {NAME} {rules}"), input);
        let has = |value: &Value, text| value.as_str().is_some_and(|it| it.contains(text));
        assert!(
            has(&lost["note"], note) && has(&lost["help"][0], help),
            "{rules}\n{lost:#}"
        );
    }
}

#[test]
fn text_and_json_name_both_tokens() {
    let grammar = format!(r#"{NAME} pub s = "drop" NAME;"#);
    let run = Folder::new(&grammar).hop("parse g.hop -", "drop drop");
    run.fails(
        1,
        "  = note: `NAME` also matches \"drop\", but `\"drop\"` won",
    );
    let lost = lost(&grammar, "drop drop");
    assert_eq!(
        json!([lost["token"], lost["winner"], lost["start"], lost["end"]]),
        json!(["NAME", "\"drop\"", 5, 9])
    );
}

#[test]
fn a_plain_mistake_has_no_such_note() {
    for input in ["[12 3]", "[1,", "[?]", "]"] {
        assert_eq!(lost(LIST, input), Value::Null, "{input}");
    }
    let comment = format!(r##"{NAME} skip r"#.*"; pub s = NAME ";" NAME;"##);
    assert_eq!(lost(&comment, "a # ;\n b"), Value::Null);
}
