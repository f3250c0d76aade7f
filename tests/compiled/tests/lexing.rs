//! The direct code of grammars whose tokens overlap, against the plain lexer.

use std::collections::BTreeSet;
use std::convert::identity;

use hop_compiled_tests::{Value, act, attempt, fails};
use hop_reference::grammar::Action;
use hop_reference::lexing::{CONTEXT_RULES, PATTERN_RULES};
use hop_reference::random::Family;
use hop_reference::{Parser, Rng, Verdict, observe};
use hop_runtime::Threads;

const ONE: Threads = Threads::new(1, None);

/// One generated parser.
struct Case {
    family: Family,
    seed: u64,
    is_contextual: bool,
    tree: fn(&str, Threads) -> String,
    /// The value as `Debug` prints it, or the offset of the error.
    parse: fn(&str, Threads) -> Result<String, usize>,
}

macro_rules! case {
    ($module:ident::$start:ident, $family:expr, $seed:expr, $is_contextual:expr, $input:expr,
     $call:ident $(, $state:expr)?) => {
        Case {
            family: $family,
            seed: $seed,
            is_contextual: $is_contextual,
            tree: |text, threads| {
                let parser = $module::$start().with_schedule(threads);
                observe::lexed(&parser.max_depth(usize::MAX).tree($input(text)))
            },
            parse: |text, threads| {
                let parser = $module::$start().with_schedule(threads);
                let value = parser.max_depth(usize::MAX).$call($input(text) $(, $state)?);
                value.map(|it| format!("{it:?}")).map_err(|it| it.span().start)
            },
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/lexing.rs"));

#[test]
fn trees_values_and_errors() {
    let (mut rules, mut values, mut errors) = (BTreeSet::<&str>::new(), 0, 0);
    for case in CASES {
        let rng = &mut Rng::with_seed(case.seed);
        let grammar = case.family.grammar(case.seed);
        let grammar = grammar.with_lexicon(case.is_contextual, rng);
        let parser = Parser::new(&grammar, 0);
        for text in parser.inputs(60, 40, rng) {
            let reading = parser.read(&text);
            rules.extend(&reading.rules);
            let value = match (&reading.error, &reading.verdict) {
                (None, Verdict::Sentence(decisions)) => {
                    let meaning = parser.meaning(&reading.text, decisions);
                    let mut calls = meaning.calls.iter();
                    let failed = calls.find(|it| it.action == Action::Fallible && fails(&it.span));
                    failed.map_or(Ok(meaning.value), |it| Err(it.span.start))
                }
                (error, _) => Err(error.as_ref().expect("it is not ambiguous").0),
            };
            *if value.is_ok() {
                &mut values
            } else {
                &mut errors
            } += 1;
            let expected = (parser.expectation_of(&reading), value);
            for threads in [ONE, Threads::new(2, Some(rng.usize(1..12)))] {
                let actual = ((case.tree)(&text, threads), (case.parse)(&text, threads));
                assert_eq!(actual, expected, "{text:?} on {threads:?} by\n{grammar}");
            }
        }
        // These are too long for the plain lexer.
        for text in parser.inputs(2, 600, rng) {
            let threads = Threads::new(2, Some(rng.usize(2..12)));
            let is_same = (case.tree)(&text, threads) == (case.tree)(&text, ONE);
            assert!(is_same, "{text:?} on {threads:?} by\n{grammar}");
        }
    }
    println!("{} grammars, {values} values, {errors} errors", CASES.len());
    assert!(values > 500 && errors > 500);
    for rule in [PATTERN_RULES, CONTEXT_RULES].concat() {
        assert!(rules.contains(rule), "no case reached: {rule}");
    }
}
