//! Inside a grammar, a name that a glob imports is the user's. Outside it, the name is ours.

use hop_generated_tests::clashes::ast::{Code, Item, Rule, TokenKind};
use hop_generated_tests::clashes::{clashing, clashing_by_macro, ours, ours_by_macro, unclashing};

#[test]
fn a_glob_wins_inside_the_grammar() {
    let (kind, code) = (TokenKind::Word(1), Code);
    let expected = Item::One(Rule { kind, code });
    assert_eq!(clashing::sheet().parse("a").unwrap(), expected);
    assert_eq!(clashing_by_macro::sheet().parse("a").unwrap(), expected);
}

#[test]
fn our_names_win_outside_it() {
    assert_eq!(clashing::Rule::Sheet.name(), "sheet");
    assert_eq!(clashing_by_macro::TokenKind::A.name(), r#""a""#);
    let tree = unclashing::s().tree("a").unwrap();
    assert_eq!(tree.root().rule(), unclashing::Rule::S);
}

#[test]
fn actions_see_our_names_if_no_glob_has_them() {
    let expected = (ours::Rule::S, ours::TokenKind::A);
    assert_eq!(ours::s().parse("b"), Ok(expected));
    let expected = (ours_by_macro::Rule::S, ours_by_macro::TokenKind::A);
    assert_eq!(ours_by_macro::s().parse("b"), Ok(expected));
}
