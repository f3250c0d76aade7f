//! What networks look like, and what the checks make of broken ones.

mod faults;
mod readme;

use super::marks::{Gap, GapId, Gaps, Key, Mark};
use super::shortest::{MAX_TEXT, Shortest};
use super::{Network, StateId, Symbol, TerminalId, show};
use crate::grammar::{Grammar, TokenId};
use crate::lower::{Levels, Lowering};

fn lowered(grammar: &Grammar) -> (Network, Lowering<'_>) {
    let mut lowering = Lowering::new(grammar);
    let network = lowering.network(Levels::Expanded).unwrap();
    (network, lowering)
}

fn shown(text: &str) -> Vec<String> {
    let grammar = show::grammar(text);
    let (network, lowering) = lowered(&grammar);
    let shown = show::network(&network, &lowering);
    shown.lines().map(|line| line.trim().to_owned()).collect()
}

#[test]
fn equal_beginnings_and_equal_futures_share_states() {
    assert_eq!(
        shown(r#"pub s = "a" ("b" "d" | "c" "d");"#),
        [
            "s:",
            r#"0 "a" -> 1"#,
            r#"1 {wrap token} "b" -> 2"#,
            r#"1 {wrap token} "c" -> 2"#,
            r#"2 "d" -> 3"#,
            "3 {close s} exit",
        ]
    );
}

#[test]
fn several_ways_to_match_leave_an_exit_that_stands_twice() {
    assert_eq!(
        shown(r#"pub s = ("a" | "a" | "a");"#),
        [
            "s:",
            r#"0 "a" -> 1"#,
            "1 {wrap token, close s} exit",
            "1 {wrap token, close s} exit",
        ]
    );
}

#[test]
fn a_forbidden_token_is_part_of_a_gap() {
    assert_eq!(
        shown(r#"pub s = "a" !"b";"#),
        [
            "s:",
            r#"0 "a" -> 1"#,
            r#"1 {wrap token, close s, !"b"} exit"#
        ]
    );
}

#[test]
fn trimming_drops_a_rule_that_matches_nothing_with_all_that_needs_it() {
    let grammar = show::grammar(r#"pub s = "a" | "b" t u; t = "t"; u = "u";"#);
    let (mut network, lowering) = lowered(&grammar);
    network.rules.as_mut_slice()[1].states = vec![Default::default()].into();
    assert!(network.check_trimmed().is_err());

    let network = network.trimmed();
    assert_eq!(network.validate(&lowering.gaps), Ok(()));
    assert_eq!(
        show::network(&network, &lowering),
        "s:\n  0 \"a\" -> 1\n  1 {wrap token, close s} exit\n"
    );
}

#[test]
fn joining_keeps_marks_in_order_and_unites_what_is_forbidden() {
    let mut gaps = Gaps::default();
    let gap = |mark, token| Gap {
        marks: vec![mark],
        forbidden: vec![TokenId(token)],
    };
    let first = gaps.add(gap(Mark::Guard, 2));
    let second = gaps.add(gap(Mark::Release, 1));
    let both = gaps.join(first, second);
    assert_eq!(gaps[both].marks, [Mark::Guard, Mark::Release]);
    assert_eq!(gaps[both].forbidden, [TokenId(1), TokenId(2)]);
    assert_eq!(gaps.join(GapId::EMPTY, first), first);
}

#[test]
fn an_unwind_covers_one_with_a_smaller_key_just_before_it() {
    let mut gaps = Gaps::default();
    let [inner, outer] = [3, 5].map(|key| gaps.of(&[Mark::Unwind(Key::Fixed(key))]));
    assert_eq!(gaps.join(inner, outer), outer);
}

#[test]
fn a_shortest_sentence_is_built_around_any_state() {
    let grammar = show::grammar(r#"pub s = "(" t ")" | "x" "y" "z" t; t = "a" "b" | "c";"#);
    let (network, _) = lowered(&grammar);
    let shortest = Shortest::new(&network);
    let name = |it: &TerminalId| show::symbol(&network, Symbol::Terminal(*it), &grammar);

    let t = network.rules.ids().nth(1).unwrap();
    let (_, sentence) = shortest.complete(t, StateId::START, Vec::new());
    let names: Vec<String> = sentence.iter().map(name).collect();
    assert_eq!(names.join(" "), r#""(" "c" ")" #"#);
}

#[test]
fn a_length_tells_that_a_text_was_cut() {
    let rules = (0..20).map(|n| format!("r{n} = r{0} r{0};", n + 1));
    let grammar = show::grammar(&format!("pub {} r20 = \"a\";", String::from_iter(rules)));
    let (network, _) = lowered(&grammar);
    let shortest = Shortest::new(&network);
    let top = network.rules.ids().next().unwrap();
    assert_eq!(shortest.length(Symbol::Call(top)), 1 << 20);
    let text = shortest.text(&shortest.way_out(top, StateId::START));
    assert_eq!(text.len(), MAX_TEXT);
}
