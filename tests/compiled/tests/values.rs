//! Generated parsers against the general parser, on one thread and in slices.

use hop_compiled_tests::{CASES, fails};
use hop_reference::grammar::Action;
use hop_reference::{Parser, Rng, Verdict};
use hop_runtime::{ErrorKind, Threads};

const ONE: Threads = Threads::new(1, None);

#[test]
fn trees_values_action_order_and_depth() {
    assert!(
        CASES.len() >= 20
            && CASES.iter().any(|case| case.order > Some(3))
            && CASES.iter().any(|case| case.hoists)
    );
    let contextual = || CASES.iter().filter(|case| case.order.is_none());
    assert!(contextual().count() >= 8 && contextual().any(|case| case.hoists));
    assert!(contextual().any(|case| case.family.grammar(case.seed).has_state));
    let (mut values, mut failures) = (0, 0);
    for case in CASES {
        let (grammar, rng) = (
            case.family.grammar(case.seed),
            &mut Rng::with_seed(case.seed),
        );
        let parser = Parser::new(&grammar, 0);
        let sentences = parser.sentences((1..=16).map(|size| 4 * size), rng);
        let mutants: Vec<_> = sentences
            .iter()
            .map(|tokens| grammar.mutate(tokens.clone(), rng))
            .collect();
        for tokens in [parser.prefixes(10), sentences, mutants].concat() {
            let text = grammar.write(tokens, rng);
            let (verdict, input) = (parser.parse(&text.tokens), text.text.as_str());
            for threads in [
                ONE,
                Threads::new(2, Some(rng.usize(1..=input.len().max(1)))),
            ] {
                let about = format!("{input:?} on {threads:?} by\n{grammar}");
                assert_eq!(
                    (case.tree)(input, threads),
                    parser.expectation(&text, &verdict),
                    "{about}"
                );
                let mut calls = Vec::new();
                let parsed = (case.parse)(input, threads, usize::MAX, &mut calls);
                let Verdict::Sentence(decisions) = &verdict else {
                    assert!(parsed.is_err() && calls.is_empty(), "{about}");
                    continue;
                };
                let meaning = parser.meaning(&text, decisions);
                let failed = meaning
                    .calls
                    .iter()
                    .position(|call| call.action == Action::Fallible && fails(&call.span));
                let wanted = failed.map_or(Ok(meaning.value), |it| {
                    Err((ErrorKind::Action, meaning.calls[it].span.clone()))
                });
                assert_eq!(parsed, wanted, "{about}");
                let ran = meaning
                    .calls
                    .iter()
                    .take(failed.map_or(usize::MAX, |it| it + 1))
                    .map(|call| &call.value);
                assert!(!grammar.has_state || ran.eq(&calls), "{about}");
                (values, failures) = (values + 1, failures + usize::from(failed.is_some()));

                calls.clear();
                let too_deep = (case.parse)(input, threads, meaning.depth - 1, &mut calls);
                assert!(
                    matches!(too_deep, Err((ErrorKind::TooDeep, _))) && calls.is_empty(),
                    "{about}"
                );
                assert_eq!(
                    (case.parse)(input, threads, meaning.depth, &mut calls),
                    wanted,
                    "{about}"
                );
            }
        }
    }
    assert!(
        values > 500 && failures > 10,
        "{values} values, {failures} failed actions"
    );
}

#[test]
fn long_inputs_in_slices() {
    for case in CASES {
        let (grammar, rng) = (
            case.family.grammar(case.seed),
            &mut Rng::with_seed(case.seed),
        );
        for tokens in Parser::new(&grammar, 0).sentences([400, 2000].into_iter(), rng) {
            let text = grammar.write(tokens, rng).text;
            let parse = |threads| (case.parse)(&text, threads, usize::MAX, &mut Vec::new());
            for slices in [2, rng.usize(3..60)] {
                assert!(
                    parse(Threads::new(2, Some(slices))) == parse(ONE),
                    "{slices} slices of {text:?} by\n{grammar}"
                );
            }
        }
    }
}
