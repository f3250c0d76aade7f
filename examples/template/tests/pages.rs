//! Templates and what they give.

use example_template::{render, template};

fn filled(text: &str) -> String {
    let page = template::page().parse(text).unwrap();
    render(&page, &mut vec![("name", "Ann".to_owned())]).unwrap()
}

#[test]
fn white_space_is_text_only_outside_the_code() {
    assert_eq!(filled(" a {{  name  }} {{name}} {# no #} "), " a Ann Ann  ");
    assert_eq!(filled("{ } }} %} if end {"), "{ } }} %} if end {");
}

#[test]
fn strings_have_code_that_has_strings() {
    let text = r#"{{ " $ \${ \" ${ "<${name | upper}>" } }} " }}"#;
    assert_eq!(filled(text), r#" $ ${ " <ANN> }} "#);
}

#[test]
fn blocks_nest() {
    let text = r#"{% for in in ["a", name] %}{% if not in == "a" %} {{ in }}{% else %}-{% end %}{% end %}"#;
    assert_eq!(filled(text), "- Ann");
}

#[test]
fn errors_say_what_may_stand_there() {
    let error = |text| template::page().parse(text).unwrap_err().to_string();
    assert!(error("a {{ b c }}").ends_with(r#"expected "==", "|" or "}}", found NAME `c`"#));
    assert!(error("{{ end }}").ends_with(r#"found "end""#));
    assert!(error("{% ifx %}").ends_with(r#"expected "for" or "if", found NAME `ifx`"#));
}

#[test]
fn recovery_lexes_on_as_code_or_as_text() {
    let (tree, errors) = template::page().recover("{{ a b }} one {{ c two {{ d }}");
    let advice = Vec::from_iter(errors.iter().map(|it| it.repair().unwrap().to_string()));
    assert_eq!(advice.len(), 2);
    assert_eq!(advice[1], "insert `}}`");
    let texts = tree.tokens().filter(|token| token.name() == "TEXT");
    assert_eq!(
        Vec::from_iter(texts.map(|it| it.text())),
        [" one ", " two "]
    );
}
