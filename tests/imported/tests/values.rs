//! Values that lalrpop gives too. `tests/lalrpop` compares far more with lalrpop itself.

use hop_imported_tests::support::{Failure, Place, lex};
use hop_imported_tests::{actions, caught, locations, own_tokens, switches};

#[test]
fn actions_get_their_values() {
    let mut log = Vec::new();
    let mut item = |text| actions::item().parse_with(text, &mut log, 10, text);
    for (text, value) in [
        ("= 9 - -(4 - 1) - 2 # note", "(140)"),
        ("{ a: 1", r#"(Entry { start: 2, key: "a", value: 10 })"#),
        ("[ 1, 2 ;", "([10, 20] [])"),
        ("( 1 Nil x", r#"(11 Some("x"))"#),
        ("< a b, c", r#"(["b", "a"] Some(("c", None)))"#),
        ("> - ; a nil", r#"(() ";" ("a", "nil") ())"#),
        ("! ab ,", r#"(4 "ab ,")"#),
        ("$ a", "two\n  lines a"),
        ("% 3,", "(30)"),
        ("= 7", "(70)"),
    ] {
        assert_eq!(item(text).unwrap().0, value);
    }
    let failure = item("= 1 / 0").unwrap_err().into_action_error();
    assert_eq!(failure.unwrap(), "zero");
    assert_eq!(log, [3, 7, 1, 0]);
}

#[test]
fn locations_have_lalrpops_quirks() {
    for (text, value) in [
        ("0  ;", "(3 None 3)"),
        ("1  ;", "(1 3)"),
        ("2  ;", "(1 3 3)"),
        ("3  ;", "(3 3)"),
        ("3  b  ;", "(3 4)"),
        ("7 b  ;", "(5)"),
    ] {
        assert_eq!(locations::item().parse(text).unwrap().0, value, "{text}");
    }
}

#[test]
fn own_tokens_bring_values_and_errors() {
    let lines = |text| own_tokens::lines().parse_with(lex(text), &7);
    assert_eq!(
        format!("{:?}", lines("let a < , - 6/2 ,").unwrap()),
        r#"[(7, (Place(1) "a" Place(21))), (7, (Place(41) Some(Dash) (3) Place(52)))]"#
    );
    let failure = |text| lines(text).unwrap_err().into_action_error();
    assert_eq!(failure("- 1/0 ,"), Some(Failure::Zero(Place(11))));
    assert_eq!(failure("1 ?"), Some(Failure::Lexer));
}

#[test]
fn recovery_gives_the_value_of_the_alternative_with_the_sign() {
    let (cells, errors) = caught::row().parse_recovering("= 1; = ; = 2;");
    assert_eq!(cells.unwrap(), [Some("1"), None, Some("2")]);
    assert_eq!(errors.len(), 1);
    assert_eq!(caught::check().parse("= 1;"), Ok(()));
}

#[test]
fn features_are_still_tested() {
    let values = ["0", "1", "+ x", "b", "bb -"].map(|text| switches::item().parse(text).ok());
    assert_eq!(
        values.each_ref().map(Option::as_deref),
        [None, Some("second"), Some("xx"), Some("letter"), None]
    );
}
