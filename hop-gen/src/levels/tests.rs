use super::*;
use crate::check;

/// The branches of the first rule, drawn as in the module's docs.
fn drawn(rules: &str) -> Vec<String> {
    let text = format!("token N = r\"[0-9]+\"; pub {rules}");
    let grammar = check::read(&text).0.unwrap();
    let written = |element: &Element| &text[element.span.start..element.span.end];
    let draw = |branch: &Branch| {
        let mut drawing = branch.level.to_string();
        for segment in &branch.segments {
            drawing += &match segment {
                Segment::Enter(element, _) => match element.kind {
                    ElementKind::Rule(rule) => format!(" <{}", grammar.rules[rule].name),
                    _ => " <group".to_owned(),
                },
                Segment::Leave => ">".to_owned(),
                Segment::Operand(..) => " OPERAND".to_owned(),
                Segment::Element(element) => format!(" {}", written(element)),
            };
        }
        drawing
    };
    branches(&grammar, RuleId(0)).iter().map(draw).collect()
}

#[test]
fn the_example_of_the_docs() {
    let rules = r#"e = %left sum > N; sum = at<e> "+" at<e> | "zero"; at<x> = here x; here = ;"#;
    let infix = r#"0 <sum <at <here> OPERAND> "+" <at <here> OPERAND>>"#;
    assert_eq!(drawn(rules), [infix, r#"0 <sum "zero">"#, "1 N"]);
}

#[test]
fn only_what_hides_an_operand_is_entered() {
    let rules = r#"e = %left e "+" (e) > atom; atom = N | "(" e ")";"#;
    assert_eq!(drawn(rules), [r#"0 OPERAND "+" <group OPERAND>"#, "1 atom"]);
}

#[test]
fn nothing_is_entered_where_no_operators_compete() {
    assert_eq!(drawn(r#"e = neg > N; neg = "-" e;"#), ["0 neg", "1 N"]);
}

#[test]
fn a_rule_with_levels_or_with_a_choice_of_operands_stays_closed() {
    let with_levels = r#"e = %left e "+" e > f; f = "-" e > N;"#;
    assert_eq!(drawn(with_levels)[1], "1 f");
    let with_choice = r#"e = %left e "+" e > "-" w > N; w = e | "x";"#;
    assert_eq!(drawn(with_choice)[1], r#"1 "-" w"#);
}
