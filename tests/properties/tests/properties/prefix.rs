//! The longest sentence at the start of an input, in every form that fits.

use std::convert::Infallible;

use hop_gen::internal::pipeline;
use hop_reference::random::Family;
use hop_reference::{Grammar, Parser, Rng, Verdict};
use hop_runtime::internal::Input;

use crate::agreement::{as_hop_reads_it, every_form};
use crate::cases::{self, Outcome, Reach, same};

#[test]
fn free_grammars() {
    cases::run(Family::Free, 100, &["none", "whole", "part"], check);
}

#[test]
fn grammars_within_the_promise() {
    cases::run(Family::Promised, 30, &["none", "whole", "part"], check);
}

fn check(grammar: &Grammar, rng: &mut Rng, reach: &mut Reach) -> Outcome {
    let Some(compiled) = pipeline::compile(&grammar.to_string(), None).0 else {
        return Ok(());
    };
    let grammar = &as_hop_reads_it(grammar, &compiled);
    let parser = Parser::new(grammar, grammar.starts()[0]);
    let forms = every_form(compiled)?;
    for sentence in parser.sentences((1..=6).map(|size| 4 * size), rng) {
        let rest = grammar.mutate(sentence.clone(), rng);
        let tokens = match rng.u8(..4) {
            0 => sentence,
            1 => rest,
            _ => [sentence, rest].concat(),
        };
        let text = grammar.write(tokens, rng);
        let is_sentence =
            |end: &usize| matches!(parser.parse(&text.tokens[..*end]), Verdict::Sentence(_));
        let longest = (0..=text.tokens.len()).rfind(is_sentence);
        reach.note(match longest {
            None => "none",
            Some(count) if count == text.tokens.len() => "whole",
            Some(_) => "part",
        });
        let end_of = |count: usize| text.spans[..count].last().map_or(0, |span| span.end);
        let input = Input::Text(&text.text);
        for compiled in &forms {
            let start = compiled.grammar.starts().next().unwrap();
            let expected = longest
                .map(end_of)
                .ok_or_else(|| compiled.tree(start, input).err());
            let mut request = compiled.request(start, input, usize::MAX);
            let actual = request.keep_prefix::<Infallible>().map_err(Some);
            let kind = format!("another prefix, {}", compiled.form);
            same(
                &kind,
                &text.text,
                &format!("{expected:?}"),
                &format!("{actual:?}"),
            )?;
        }
    }
    Ok(())
}
