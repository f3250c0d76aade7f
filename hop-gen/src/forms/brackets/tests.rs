use super::solver::Solver;
use super::sum::Sum;
use super::*;
use crate::forms::Rewriter;
use crate::lower::Levels;
use crate::network::{TerminalId, show};

/// The openers and the closers, or the rules of the recursion that has none.
fn inferred(text: &str) -> Result<[String; 2], Vec<String>> {
    let grammar = show::grammar(text);
    let network = Rewriter::new(&grammar).nonempty(Levels::Looped).unwrap();
    match infer(&network) {
        Ok(brackets) => Ok([1, -1].map(|weight| {
            let terminals = network.terminals.entries();
            let found = terminals.filter(|(id, _)| brackets.weights[*id] == weight);
            let names = found.map(|(_, it)| grammar.tokens[it.token].name.trim_matches('"'));
            Vec::from_iter(names).join(" ")
        })),
        Err(NoBrackets::Embedding(embedding)) => {
            let callers = embedding.calls.iter().map(|it| &grammar.rules[it.caller]);
            Err(callers.map(|rule| rule.name.clone()).collect())
        }
        Err(NoBrackets::TooLarge(error)) => panic!("{error:?}"),
    }
}

#[test]
fn the_example_of_the_docs() {
    let found = inferred(r#"pub s = "x" | "let" s "in" s | "(" s ")";"#);
    assert_eq!(found.unwrap(), ["let (", "in )"]);
}

#[test]
fn a_pair_around_no_recursion_is_no_bracket() {
    assert_eq!(
        inferred(r#"pub s = "(" "x" ")" s | "y";"#).unwrap(),
        ["", ""]
    );
}

#[test]
fn a_token_on_both_sides_encloses_nothing() {
    let found = inferred(r#"pub a = "|" b | "x"; b = a "|";"#);
    assert_eq!(found.unwrap_err(), ["a", "b"]);
}

#[test]
fn hundreds_of_pairs_are_found_even_where_each_takes_a_guess() {
    let pairs = (0..150).map(|n| format!(r#"| "o{n}" "a{n}" s "c{n}""#));
    let text = format!(r#"pub s = "x" {};"#, String::from_iter(pairs));
    let [openers, closers] = inferred(&text).unwrap();
    assert_eq!(openers.split(' ').count(), 150);
    assert_eq!(closers.split(' ').count(), 150);
}

#[test]
fn running_out_of_fuel_is_no_verdict() {
    // Twice a sum is never 1, but only trying every weight of every terminal shows it.
    let mut twice = Sum::default();
    for terminal in 0..40 {
        let once = Sum::of(TerminalId(terminal));
        twice = twice.plus(&once).plus(&once);
    }
    let mut solver = Solver::new(40, &[]);
    solver.require(Sum::default().minus(&twice), -1);
    solver.require(twice, 1);
    assert!(solver.solve().is_err());
}
