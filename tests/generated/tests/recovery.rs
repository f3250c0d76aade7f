//! Which actions run on damaged input, and what `%error` stands in for.

use std::rc::Rc;

use hop_generated_tests::quiet::{caught, caught_by_macro, only_catches};
use hop_runtime::{Error, ErrorKind};

fn kinds<E>(errors: &[Error<E>]) -> Vec<ErrorKind> {
    errors.iter().map(Error::kind).collect()
}

/// Checks the values of the lines of `text` and how many errors it has, in both faces.
#[track_caller]
fn check(text: &str, lines: &str, errors: usize) {
    let recovered = caught::lines().parse_recovering(text);
    assert_eq!(recovered, caught_by_macro::lines().parse_recovering(text));
    let plain = caught::lines().parse(text);
    assert_eq!(
        recovered.1.first().map(Error::span),
        plain.err().map(|it| it.span())
    );
    let value = recovered.0.expect("a line catches every fault").join(" ");
    assert_eq!((value.as_str(), recovered.1.len()), (lines, errors));
}

#[test]
fn valid_input_gives_the_plain_value() {
    check("let a = 1 + 2 * 3; error b;", "a=(1+(2*3)) b", 0);
    check("", "", 0);
}

#[test]
fn the_nearest_rule_catches_a_missing_named_token() {
    check("let a = 1; let = 2; let c = 3;", "a=1 line@11..19 c=3", 1);
    check("let a = 2 * ;", "a=(2*expr@11..11)", 1);
}

#[test]
fn a_missing_named_token_counts_even_if_it_is_not_bound() {
    check("use ; use a;", "line@0..5 use", 1);
}

#[test]
fn a_catch_reaches_through_rules_that_make_no_node() {
    check("error ;", "line@0..7", 1);
    check("let a = 1 + 300 + 2;", "a=((1+expr@12..15)+2)", 1);
}

#[test]
fn missing_literals_and_skipped_text_stop_no_action() {
    check("let a 1;", "a=1", 1);
    check("let a = (1 + 2;", "a=(1+2)", 1);
    check("let a = 1 ? + 2;", "a=(1+2)", 1);
}

#[test]
fn a_name_for_a_literal_is_a_literal() {
    check("let a = 1 let b = 2;", "a=1 b=2", 1);
}

#[test]
fn no_action_sees_damaged_text() {
    check("end !; end ;", "! line@7..12", 1);
    check("say a ? b;", "line@0..10", 1);
    check("say ? a b;", "<a b>", 1);
}

#[test]
fn a_rule_with_parameters_catches() {
    check("all [1, 2]; all [3, 400, 5]; all [6];", "[1, 2] [] [6]", 1);
}

#[test]
fn failed_actions_follow_the_syntax_errors() {
    let (value, errors) = caught::bare().parse_recovering("[300, 1, 400 2]");
    let places = Vec::from_iter(errors.iter().map(|it| (it.kind(), it.column())));
    let failed = |column| (ErrorKind::Action, column);
    assert_eq!(
        places,
        [(ErrorKind::UnexpectedToken, 14), failed(2), failed(10)]
    );
    assert_eq!(value, None);
}

#[test]
fn every_failed_action_has_its_place() {
    let text = format!("\u{feff}[{}1]", "300, 400,\n".repeat(5000));
    let (_, errors) = caught::bare().parse_recovering(&text);
    assert_eq!(errors[0], caught::bare().parse(&text).unwrap_err());
    let places = Vec::from_iter(errors.iter().map(|it| (it.line(), it.column())));
    assert_eq!(places[..4], [(1, 2), (1, 7), (2, 1), (2, 6)]);
    assert_eq!(places[9999..], [(5000, 6)]);
}

#[test]
fn a_start_rule_with_no_type_tells_whether_it_is_whole() {
    let value = |text| caught::unit().parse_recovering(text).0;
    assert_eq!(
        [value("(a)"), value("(a"), value("()")],
        [Some(()), Some(()), None]
    );
    let (value, errors) = only_catches::list().parse_recovering("(()");
    assert_eq!((value, errors.len()), (Some(()), 1));
}

#[test]
fn too_deep_an_input_has_no_value() {
    let (value, errors) = caught::lines()
        .max_depth(4)
        .parse_recovering("let a = (((1));");
    assert_eq!(
        kinds(&errors),
        [ErrorKind::UnexpectedToken, ErrorKind::TooDeep]
    );
    assert_eq!(value, None);
}

#[test]
fn trees_know_nothing_of_catches() {
    let (tree, errors) = caught::lines().recover("let a = 2 * (3;");
    let line = tree.root().nodes().next().unwrap();
    let product = line.nodes().next().unwrap();
    assert_eq!((product.alternative(), errors.len()), (1, 1));
    assert_eq!(tree.tokens().filter(|it| it.is_missing()).count(), 1);
}

mod own {
    hop_macros::hop_grammar! {
        state Vec<String>;
        token KEY;

        pub keys = entry*;
        entry
            = "[" key:KEY "]" => { state.push(key.to_owned()) }
            | %error => { state.push(format!("{span:?}")) };
    }
}

#[test]
fn state_and_own_tokens() {
    let (open, close) = (own::TokenKind::literal("["), own::TokenKind::literal("]"));
    let (open, key, close) = (open.unwrap(), own::TokenKind::Key, close.unwrap());
    let sentence = [open, key, close, open, close, open, key, close];
    let tokens = || sentence.into_iter().zip((0..).map(|at| at..at + 1));

    let mut seen = Vec::new();
    let (value, errors) = own::keys().parse_tokens_recovering_with("[a][][b]", tokens(), &mut seen);
    assert_eq!(
        (value, kinds(&errors)),
        (Some(()), vec![ErrorKind::UnexpectedToken])
    );
    assert_eq!(seen, ["a", "3..5", "b"]);
    assert_eq!(own::keys().recover_tokens("[a][][b]", tokens()).1, errors);

    seen.clear();
    let (value, errors) = own::keys().parse_tokens_recovering_with("[a]", tokens(), &mut seen);
    assert_eq!((value, kinds(&errors)), (None, vec![ErrorKind::BadToken]));
    assert!(seen.is_empty());
}

mod empty {
    hop_macros::hop_grammar! {
        pub pair -> (&'input str, &'input str) = a:before b:mark => { (a, b) };
        pub late -> &'input str = failing b:mark | %error => { "late" };
        before -> &'input str = failing => { "ran" } | %error => { "before" };
        failing = =>? { Err("no".into()) };
        mark -> &'input str = "x"? "y" => { "mark" } | %error => { "wrong" };
    }
}

#[test]
fn a_failure_with_no_text_belongs_to_the_nodes_around_it_alone() {
    assert_eq!(
        empty::pair().parse_recovering("y").0,
        Some(("before", "mark"))
    );
    assert_eq!(empty::late().parse_recovering("xy").0, Some("late"));
}

mod shared {
    hop_macros::hop_grammar! {
        use std::rc::Rc;
        state Rc<()>;
        skip " ";
        token NAME = r"[a-z]+";

        pub groups -> Vec<Vec<Rc<()>>> = group* ;
        pub strict -> Vec<Rc<()>> = items:item* "." NAME;
        group -> Vec<Rc<()>> = "(" items:item* "." NAME ")" | %error => { Vec::new() };
        item -> Rc<()> = "+" => { Rc::clone(state) };
    }
}

#[test]
fn values_that_are_not_used_are_dropped() {
    let mut owner = Rc::new(());
    let (kept, _) = shared::groups().parse_recovering_with("(+ . a) (+ + . ) (+ . b)", &mut owner);
    assert_eq!(
        Vec::from_iter(kept.iter().flatten().map(Vec::len)),
        [1, 0, 1]
    );
    assert_eq!(Rc::strong_count(&owner), 3);
    drop(kept);

    let (value, _) = shared::strict().parse_recovering_with("+ + .", &mut owner);
    assert_eq!((value, Rc::strong_count(&owner)), (None, 1));
}
