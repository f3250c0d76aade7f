//! Warnings for what was meant to reserve a word, and their advice.

use hop_gen::internal::pipeline::compile;
use hop_runtime::internal::Input;

/// The warnings of a grammar with this `NAME` and these `rules`, and whether it takes `input`.
fn outcome(name: &str, rules: &str, input: &str) -> (Vec<String>, bool) {
    let text = format!(r#"contextual_lexer; skip " "; token NAME = r"[a-z]+" {name}; {rules}"#);
    let (compiled, warnings) = compile(&text, None);
    let compiled = compiled.unwrap();
    let start = compiled.grammar.starts().next().unwrap();
    let messages = warnings.into_iter().map(|it| it.message).collect();
    (messages, compiled.tree(start, Input::Text(input)).is_ok())
}

#[test]
fn a_lookahead_reserves_no_word() {
    let wanted = r#"this `!` does not keep `NAME` from matching "if""#;
    for rules in [
        r#"pub s = "if" !"if" NAME;"#,
        r#"pub s = "if" (!("if" | "+") n)+; n = "-"? NAME;"#,
    ] {
        assert_eq!(outcome("", rules, "if if"), (vec![wanted.into()], true));
    }
    let advised = outcome(r#"except "if""#, r#"pub s = "if" NAME;"#, "if if");
    assert_eq!(advised, (Vec::new(), false));
}

#[test]
fn a_lookahead_that_rules_out_a_token_gets_no_warning() {
    for rules in [
        r#"pub s = "if" !"if" n | "if" "if"; n = NAME | "if";"#,
        r#"pub s = t NAME?; t = "if" t ("else" t | !"else") | "x";"#,
    ] {
        assert_eq!(outcome("", rules, "if x"), (Vec::new(), true));
    }
}

#[test]
fn an_excepted_text_must_be_one_of_the_token() {
    let wanted = r#"token `NAME` never matches "If", which stands after its `except`"#;
    let idle = outcome(r#"except ("if" | "If")"#, "pub s = NAME;", "if");
    assert_eq!(idle, (vec![wanted.into()], false));
    let in_any_case = outcome(r#"except "If""#, "ignore_case; pub s = NAME;", "if");
    assert_eq!(in_any_case, (Vec::new(), false));
}
