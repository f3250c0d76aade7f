//! Choices that only a later token settles, and refusals that once named no cause or too many.

use hop_gen::internal::diagnostic::Severity;
use hop_gen::internal::forms::Form;
use hop_gen::internal::grammar::Order;
use hop_gen::internal::pipeline;

/// The code and message of each error.
fn errors(rules: &str) -> Vec<String> {
    let (compiled, mut diagnostics) = pipeline::compile(rules, Some(Order::Any));
    assert!(compiled.is_none_or(|it| it.form == Form::Contextual));
    diagnostics.retain(|it| it.severity == Severity::Error);
    let lines = diagnostics.iter();
    lines
        .map(|it| format!("{}: {}", it.code, it.message))
        .collect()
}

#[test]
fn parameters_with_patterns_and_defaults_beside_expressions() {
    let rules = r#"
        pub expr = "(" params? ")" "=>" expr | pattern "=" expr | sum;
        params = param | param "," params | "..." "x";
        param = pattern ("=" expr)?;
        pattern = "x" | "[" params? "]" | "{" ("x" (":" param)?) ** "," "}";
        sum = sum "+" call | call;
        call = call "(" args? ")" | "x" | "(" args ")" | "[" args? "]" | "{" field ** "," "}";
        field = "x" (":" expr)?;
        args = args "," expr | expr;"#;
    assert_eq!(errors(rules), [""; 0]);
}

#[test]
fn two_right_recursions_that_each_need_a_round_of_inlining() {
    let rules = r#"
        pub s = one "x" | two "y" | "do" s "while" one | "while" two ":" s | "{" s* "}";
        one = sum ("," sum)*;
        sum = sum "+" signed | signed;
        signed = "-" signed | "n";
        two = terms ++ ",";
        terms = terms "+" term | term;
        term = signs "n";
        signs = "-" signs | ;"#;
    assert_eq!(errors(rules), [""; 0]);
}

#[test]
fn the_same_operators_with_other_levels() {
    let rules = r#"
        pub stmt = pattern "=" expr | expr;
        pattern = %left pattern "*" pattern > %right pattern "+" pattern > "x" | "|" pattern "|";
        expr = %left expr "+" expr > %left expr "*" expr > "x" | "|" expr "|";"#;
    assert_eq!(errors(rules), [""; 0]);
}

/// Each item leaves a dead caller under the next, with no conflict on the way.
#[test]
fn items_that_the_one_before_may_go_on_with_are_a_conflict_and_not_a_limit() {
    for item in [r#""(" e ")" | e ";""#, r#"e ";"?"#, r#"e "(" ")" | e ";""#] {
        let rules = format!(
            r#"pub s = "do" s "while" "(" e ")" ";" | "while" "(" e ")" s | "{{" s* "}}" | {item};
            e = "x" | "(" e ")" | e "(" ")";"#
        );
        let errors = errors(&rules);
        let is_conflict = |it: &String| it.starts_with("conflict");
        assert!(
            matches!(&errors[..], [one] if is_conflict(one)),
            "{errors:?}"
        );
    }
}

#[test]
fn a_cause_that_inlining_moves_to_another_rule_has_one_report() {
    let rules = r#"
        pub s = one "x" | two "y" | "do" s "while" one | "while" two ":" s | "{" s* "}";
        one = item more;
        more = "a" item more | ;
        item = "a" "n" | "(" one ")";
        two = (other "a")* other;
        other = "a" "n" | "(" two ")";"#;
    assert_eq!(errors(rules).len(), 1, "{:?}", errors(rules));
}

#[test]
fn the_line_is_not_advised_for_a_start_rule_that_matches_nothing() {
    let rules = r#"pub s = "c" | "c" t "b"; t = s | never; pub never = !"a" "a";"#;
    let (_, diagnostics) = pipeline::compile(rules, None);
    assert_eq!(diagnostics[0].code, "unproductive");
}
