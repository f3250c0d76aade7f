//! What each step makes of the small grammar in its docs.

use super::*;
use crate::grammar::{RuleId, TokenId};
use crate::network::TerminalId;
use crate::network::marks::Key;
use crate::network::{NonterminalId, show};

/// The network that `rewrite` gives, without its root.
fn shown(text: &str, rewrite: impl FnOnce(&mut Rewriter) -> Network) -> String {
    let grammar = show::grammar(text);
    let mut rewriter = Rewriter::new(&grammar);
    let network = rewrite(&mut rewriter);
    network.validate(&rewriter.lowering.gaps).unwrap();
    show::network(&network, &rewriter.lowering)
}

fn in_form(text: &str, form: Form) -> String {
    shown(text, |rewriter| rewriter.network(form).unwrap())
}

#[test]
fn an_empty_match_becomes_marks_in_its_caller() {
    let text = r#"pub s = flags "x"; flags = "!"*;"#;
    let nonempty = shown(text, |it| it.nonempty(Levels::Expanded).unwrap());
    insta::assert_snapshot!(nonempty, @r#"
    s:
      0 {open, close flags, wrap node} "x" -> 1
      0 flags -> 2
      1 {close s} exit
      2 {wrap node} "x" -> 1
    flags:
      0 "!" -> 1
      1 {wrap token} "!" -> 2
      1 {wrap token, close flags} exit
      2 "!" -> 2
      2 {close flags} exit
    "#);
}

#[test]
fn callers_of_a_copy_rule_call_what_it_copies() {
    let text = r#"pub sum = sum "+" term | term; term = "1";"#;
    insta::assert_snapshot!(in_form(text, Form::AsWritten), @r#"
    sum:
      0 sum -> 1
      0 term -> 1
      1 {wrap node} "+" -> 2
      2 term -> 3
      3 {close sum} exit
    term:
      0 "1" -> 1
      1 {wrap token, close term} exit
    "#);
}

#[test]
fn a_rule_is_split_by_the_tokens_that_it_forbids() {
    let text = r#"pub s = a ("x" | "y"); a = "p" !"x" | "q";"#;
    insta::assert_snapshot!(in_form(text, Form::AsWritten), @r#"
    s:
      0 a -> 1
      0 a/2 -> 2
      1 {wrap node} "x" -> 3
      1 {wrap node} "y" -> 3
      2 {wrap node} "y" -> 3
      3 {close s} exit
    a:
      0 "q" -> 1
      1 {wrap token, close a} exit
    a/2:
      0 "p" -> 1
      1 {wrap token, close a} exit
    "#);
}

#[test]
fn one_of_two_neighbours_is_inlined() {
    let text = r#"pub pair = key value; key = "k" ":"; value = "v";"#;
    insta::assert_snapshot!(in_form(text, Form::Adapted), @r#"
    pair:
      0 "k" -> 1
      1 {wrap token} ":" -> 2
      2 {close key, wrap node} value -> 3
      3 {close pair} exit
    value:
      0 "v" -> 1
      1 {wrap token, close value} exit
    "#);
}

#[test]
fn the_previous_token_tells_roles_apart() {
    let text = r#"pub s = "-"? "1" "-" "1";"#;
    insta::assert_snapshot!(in_form(text, Form::Adapted), @r#"
    s:
      0 "-"/1 -> 1
      0 "1"/1 -> 2
      1 {wrap token} "1"/2 -> 3
      2 {wrap token} "-"/2 -> 4
      3 "-"/2 -> 4
      4 "1"/2 -> 5
      5 {close s} exit
    "#);
}

#[test]
fn left_recursion_is_a_loop_with_the_same_marks() {
    let text = r#"pub sum = sum "+" "1" | "1";"#;
    insta::assert_snapshot!(in_form(text, Form::Bracketed), @r#"
    sum:
      0 "1" -> 1
      1 {wrap token, close sum, wrap node} "+" -> 2
      1 {wrap token, close sum} exit
      2 "1" -> 3
      3 {close sum, wrap node} "+" -> 2
      3 {close sum} exit
    "#);
}

#[test]
fn right_recursion_defers_the_marks_after_its_call() {
    let text = r#"pub neg = "-" neg | "1";"#;
    insta::assert_snapshot!(in_form(text, Form::Bracketed), @r#"
    neg:
      0 "-" -> 1
      0 "1" -> 2
      1 {wrap token, defer 2 {close neg}} "-" -> 1
      1 {wrap token, defer 2 {close neg}} "1" -> 2
      2 {wrap token, close neg, unwind 2} exit
    "#);
}

#[test]
fn only_what_brackets_hold_is_still_called() {
    // The content, `item/2`, begins with the marks that stood after the opener.
    let text = r#"pub item = "x" | "(" item ")";"#;
    insta::assert_snapshot!(in_form(text, Form::Bracketed), @r#"
    item:
      0 "x" -> 1
      0 "(" -> 2
      1 {wrap token, close item} exit
      2 item/2 -> 3
      3 ")" -> 4
      4 {close item} exit
    item/2:
      0 {wrap token} "x" -> 1
      0 {wrap token} "(" -> 2
      1 {wrap token, close item} exit
      2 item/2 -> 3
      3 ")" -> 4
      4 {close item} exit
    "#);
}

#[test]
fn two_calls_share_one_copy() {
    let grammar = show::grammar(r#"pub sum = sum "+" term | term; term = "1";"#);
    let mut rewriter = Rewriter::new(&grammar);
    let mut network = rewriter.nonempty(Levels::Looped).unwrap();
    let (sum, gaps) = (NonterminalId(0), rewriter.gaps());
    let cycle = loops::Cycle {
        network: &network,
        members: &[sum],
    };
    let looped = cycle.unrolled(sum, Key::Fixed(2), false, gaps).unwrap();
    // A callee as small as `term` would be copied twice.
    let as_if_large = |_| 100;
    let shared = share::calls(
        looped.finish(gaps).unwrap(),
        as_if_large,
        Key::Fixed(1),
        gaps,
    );
    network.rules[sum] = shared.unwrap();
    insta::assert_snapshot!(show::rule(&network, sum, &rewriter.lowering), @r#"
    sum:
      0 term -> 1
      1 {resume 1 variant 1 else {wrap node}} "+" -> 2
      1 {unwind 1} exit
      2 {defer 1 {close sum} {close sum, wrap node}} term -> 1
    "#);
}

#[test]
fn a_rule_is_split_by_whether_a_tracked_token_follows_it() {
    let text = r#"pub s = "(" x ")" | "[" x "]" | "<" x ">"; x = "-" x | "n";"#;
    let grammar = show::grammar(text);
    let mut rewriter = Rewriter::new(&grammar);
    let network = rewriter.network(Form::Contextual).unwrap();
    let closer = grammar.tokens.iter().position(|it| it.name == r#"")""#);
    let (x, closer) = (RuleId(1), TokenId(closer.unwrap() as u32));
    let split = rewriter.split_by_follow(&network, &[(x, TerminalId(closer.0))]);
    let split = split.unwrap();

    // One copy serves both other pairs, and each calls only itself.
    let follow = split.follow(&split.first());
    let copies = split.rules.ids().filter(|id| split.rules[*id].origin == x);
    let mut sizes =
        Vec::from_iter(copies.map(|id| (follow[id].contains(&closer), follow[id].len())));
    sizes.sort();
    assert_eq!(sizes, [(false, 2), (true, 1)]);
}
