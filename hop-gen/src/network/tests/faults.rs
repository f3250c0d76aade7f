//! Each check passes what the stages make, and notices its own fault.

use super::lowered;
use crate::forms::{Form, Rewriter};
use crate::grammar::TokenId;
use crate::lower::Levels;
use crate::network::marks::{GapId, Gaps, Key, Mark};
use crate::network::{Network, NonterminalId, State, StateId, Symbol, TerminalId, show};

/// State 0 of `s` reads `"a"` or calls `t`, and state 1 is the one after `"a"`.
const SMALL: &str = r#"pub s = "a" "b" | t "c"; t = "d";"#;

fn state(network: &mut Network, id: u32) -> &mut State {
    &mut network.rules[NonterminalId(0)].states[StateId(id)]
}

#[track_caller]
fn assert_fault(wanted: &str, damage: impl FnOnce(&mut Network, &mut Gaps)) {
    let grammar = show::grammar(SMALL);
    let (mut network, mut lowering) = lowered(&grammar);
    assert_eq!(network.validate(&lowering.gaps), Ok(()));
    damage(&mut network, &mut lowering.gaps);
    let fault = network.validate(&lowering.gaps).unwrap_err();
    assert!(fault.contains(wanted), "{fault}");
}

#[test]
fn broken_automata() {
    assert_fault("not sorted", |it, _| state(it, 0).edges.reverse());
    assert_fault("one gap and symbol", |it, _| {
        state(it, 1).edges.extend_from_within(..);
    });
    assert_fault("to the start", |it, _| {
        state(it, 1).edges[0].to = StateId::START;
    });
    assert_fault("nowhere", |it, _| state(it, 1).edges[0].to = StateId(99));
    assert_fault("unknown symbol", |it, _| {
        state(it, 1).edges[0].symbol = Symbol::Call(NonterminalId(99));
    });
    assert_fault("no earlier state", |it, _| _ = state(it, 0).edges.pop());
    assert_fault("no exit", |it, _| state(it, 1).edges.clear());
    assert_fault("more than twice", |it, _| {
        state(it, 1).exits = vec![GapId::EMPTY; 3];
    });
}

#[test]
fn broken_roots_and_terminals() {
    assert_fault("no root", |it, _| it.roots.clear());
    assert_fault("calls a root", |it, _| {
        state(it, 1).edges[0].symbol = Symbol::Call(it.roots[0]);
    });
    assert_fault("outside a root", |it, _| {
        state(it, 1).edges[0].symbol = Symbol::Terminal(TerminalId::END);
    });
    assert_fault("roles", |it, _| it.terminals.extend_from_within(1..2));
}

#[test]
fn broken_gaps() {
    assert_fault("gap is unknown", |it, _| state(it, 1).exits.push(GapId(99)));
    assert_fault("sorted set", |it, gaps| {
        let gap = gaps.forbidding(vec![TokenId(2), TokenId(1)]);
        state(it, 1).exits.push(gap);
    });
    assert_fault("no variant", |it, gaps| {
        let gap = gaps.defer(Vec::new(), Key::Fixed(1));
        state(it, 1).exits.push(gap);
    });
    assert_fault("deals with entries", |it, gaps| {
        let variant = gaps.of(&[Mark::Guard]);
        let gap = gaps.defer(vec![variant], Key::Fixed(1));
        state(it, 1).exits.push(gap);
    });
}

#[test]
fn lowering_has_none_of_the_properties_that_each_form_has() {
    let grammar = show::grammar(
        r#"pub s = t | "(" u e ")" !"x"; t = "t"; u = "u"?; e = %left e "-" e > "-" e > "n";"#,
    );
    let mut rewriter = Rewriter::new(&grammar);
    let network = rewriter.lowering.network(Levels::Looped).unwrap();
    let gaps = &rewriter.lowering.gaps;
    assert_eq!(network.validate(gaps), Ok(()));
    assert!(network.check_no_empty_match().is_err());
    assert!(network.check_no_forbidden_token(gaps).is_err());
    assert!(network.check_no_copy_rule().is_err());
    assert!(network.check_operator_form().is_err());
    assert!(network.check_fixed_keys(gaps).is_err());

    for form in [Form::Adapted, Form::Bracketed] {
        let network = rewriter.network(form).unwrap();
        assert_eq!(network.check_in_form(&rewriter.lowering.gaps), Ok(()));
    }
}
