//! Every way of lexing gives the same tokens.

#[path = "../../cases.rs"]
mod cases;
mod reference;
mod scanners;

use cases::Random;
use hop_lexer_tests::LEXERS;
use hop_runtime::internal::{Buffer, FullLexer, Input, RawToken};
use std::ops::Range;

type Outcome = (Vec<RawToken>, Result<(), Range<usize>>);

fn run(lexer: &FullLexer, input: Input) -> Outcome {
    let mut tokens = Buffer::default();
    let result = lexer.run(input, &mut tokens);
    (tokens.to_vec(), result)
}

fn run_slices(lexer: &FullLexer, input: Input, slices: usize, picky: bool) -> Outcome {
    let (slices, result) =
        lexer.run_slices(input, slices, &|first, second| !picky || first != second);
    (
        slices
            .iter()
            .flat_map(|slice| slice.tokens())
            .copied()
            .collect(),
        result,
    )
}

#[test]
fn direct_code_tables_slices_and_the_reference_agree() {
    let mut random = Random(7);
    let (mut accepted, mut refused) = (0, 0);
    for (case, compiled) in cases::all().iter().zip(LEXERS) {
        let grammar = hop_gen::internal::check::read(&case.grammar).0.unwrap();
        let pieces: Vec<&str> = case.pieces.split('¦').collect();
        let interpreted = FullLexer {
            direct: &[],
            ..*compiled
        };
        for round in 0..if case.grammar.contains("T0") { 40 } else { 400 } {
            let text: String = (0..random.below(24))
                .map(|_| random.pick(&pieces))
                .collect();
            let input = if grammar.bytes {
                Input::Bytes(text.as_bytes())
            } else {
                Input::Text(&text)
            };
            let context = format!("{}\n{text:?}", case.grammar);

            let outcome = run(&interpreted, input);
            let error = outcome.1.clone().err();
            assert_eq!(
                (outcome.0.clone(), error.clone().map(|span| span.start)),
                reference::lex(&grammar, &text),
                "{context}"
            );
            assert!(error.as_ref().is_none_or(
                |span| !span.is_empty() && (grammar.bytes || text.get(span.clone()).is_some())
            ));
            *if error.is_some() {
                &mut refused
            } else {
                &mut accepted
            } += 1;

            assert_eq!(run(compiled, input), outcome, "{context}");
            for (lexer, slices) in [
                (compiled, 1 + random.below(5)),
                (compiled, text.len() / 3),
                (&interpreted, 7),
            ] {
                assert_eq!(
                    run_slices(lexer, input, slices, round % 2 == 0),
                    outcome,
                    "{slices} slices\n{context}"
                );
            }
        }
    }
    assert!(
        accepted > 2000 && refused > 1000,
        "{accepted} accepted, {refused} refused"
    );
}

/// Quadratic work on these would not end.
#[test]
fn matches_that_keep_falling_back_take_linear_time() {
    for letter in ["a", "1"] {
        let text = letter.repeat(300_000);
        let outcome = run(&LEXERS[6], Input::Text(&text));
        assert_eq!((outcome.0.len(), &outcome.1), (text.len(), &Ok(())));
        assert!(run_slices(&LEXERS[6], Input::Text(&text), 16, true) == outcome);
    }
}

#[test]
fn an_unterminated_string_spans_from_its_quote() {
    assert_eq!(run(&LEXERS[0], Input::Text("[\"abé\n]")).1, Err(1..6));
    assert_eq!(run(&LEXERS[0], Input::Text("[é]")).1, Err(1..3));
}

/// A slice that was joined late, or never, has few of the tokens or none that its thread lexed.
#[test]
fn guesses_that_start_inside_strings_recover() {
    let text = r#"["some text, with [brackets]","","1"],"#.repeat(2000);
    let kind = |text| run(&LEXERS[0], Input::Text(text)).0[0].label;
    let values = [kind("\"\""), kind("1")];
    let may_follow = |first, second| !(values.contains(&first) && values.contains(&second));
    let (slices, result) = LEXERS[0].run_slices(Input::Text(&text), 37, &may_follow);
    assert_eq!(result, Ok(()));
    for slice in &slices {
        assert!(slice.tokens().len().abs_diff(16_000 / 37) < 20 && slice.skip < 20);
        // Only a guess reserves its buffer by the length of its slice.
        assert!(slice.buffer.capacity() > 512);
    }
}
