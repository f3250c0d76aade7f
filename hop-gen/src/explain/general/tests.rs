//! The worked examples of this folder's modules.

use super::{Kind, Parser, PhraseId, Rules, Term, Text, Texts};
use crate::grammar::Grammar;
use crate::network::show;

const FIRST_RULE: PhraseId = PhraseId(0);

/// The tokens of `text`, each of which is one character.
fn tokens(grammar: &Grammar, text: &str) -> Text {
    let tokens = &grammar.tokens;
    let find = |it| {
        tokens
            .ids()
            .find(|id| tokens[*id].name == format!("\"{it}\""))
    };
    text.chars().map(|it| find(it).unwrap()).collect()
}

/// For each derivation of `text`, the positions between the terms of its top node.
fn top_bounds(grammar: &str, text: &str, fuel: usize) -> Vec<Vec<usize>> {
    let grammar = show::grammar(grammar);
    let rules = Rules::new(&grammar);
    let trees = Parser::new(&rules, fuel).parse(FIRST_RULE, &tokens(&grammar, text));
    let tops = trees.iter().map(|tree| tree.nodes.first().unwrap());
    tops.map(|top| top.bounds.clone()).collect()
}

#[test]
fn a_repeat_is_an_option_of_a_list() {
    let grammar = show::grammar(r#"pub s = "[" "x" ** "," "]";"#);
    let rules = Rules::new(&grammar);
    let shapes = rules.productions.iter().map(|it| (it.kind, it.terms.len()));
    let wanted = [
        (Kind::First, 1),
        (Kind::More, 3),
        (Kind::Absent, 0),
        (Kind::Present, 1),
        (Kind::Alternative(0), 3),
    ];
    assert_eq!(Vec::from_iter(shapes), wanted);
}

#[test]
fn a_second_way_gives_a_second_derivation_unless_levels_forbid_it() {
    let (left, right) = ([0, 3, 4, 5], [0, 1, 2, 5]);
    let bounds = |grammar| top_bounds(grammar, "n+n+n", 1_000);
    assert_eq!(bounds(r#"pub e = e "+" e | "n";"#), [left, right]);
    assert_eq!(bounds(r#"pub e = %left e "+" e > "n";"#), [left]);
    assert_eq!(bounds(r#"pub e = %right e "+" e > "n";"#), [right]);
}

#[test]
fn too_little_fuel_never_makes_a_text_look_unambiguous() {
    let count = |fuel| top_bounds(r#"pub e = e "+" e | "n";"#, "n+n+n", fuel).len();
    let mut counts: Vec<usize> = (0..100).map(count).collect();
    counts.dedup();
    assert_eq!(counts, [0, 2]);
}

#[test]
fn texts_are_shortest_inside_and_around_a_phrase() {
    let grammar = show::grammar(r#"pub s = "a" "b" "c" t | "(" t ")"; t = "x" "y" | "z";"#);
    let rules = Rules::new(&grammar);
    let texts = Texts::new(&rules);
    let (t, text) = (PhraseId(1), |it| tokens(&grammar, it));

    assert_eq!(texts.of(&[Term::Call(FIRST_RULE)]), Some(text("(z)")));
    let sentences: Vec<Text> = texts.sentences(t, &text("xy")).map(|it| it.text).collect();
    assert_eq!(sentences, ["(xy)", "abcxy", "(xy)"].map(text));
    assert_eq!(texts.endings(FIRST_RULE)[&t], text("abc"));
    let beginnings = texts.beginning_with(text("a")[0]);
    assert_eq!(Vec::from_iter(beginnings.into_values()), [text("abcz")]);
}
