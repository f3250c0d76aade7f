//! A grammar is accepted and agrees with the general parser in every form that fits, or is rightly
//! rejected.

use hop_gen::internal::diagnostic::{Diagnostic, Severity};
use hop_gen::internal::fit::Misfit;
use hop_gen::internal::forms::Form;
use hop_gen::internal::pipeline::{self, Compiled};
use hop_gen::internal::tables::NameId;
use hop_reference::random::Family;
use hop_reference::{Grammar, Parser, Rng, Verdict, observe};
use hop_runtime::internal::Input;
use hop_runtime::{Schedule, Threads};

use crate::cases::{self, Outcome, Reach, same};
use crate::invariants;

#[test]
fn free_grammars() {
    let wanted = [
        "as-written",
        "adapted",
        "bracketed",
        "backward pass",
        "ambiguous",
    ];
    cases::run(Family::Free, 300, &wanted, |grammar, rng, reach| {
        check(grammar, false, rng, reach)
    });
}

#[test]
fn operator_grammars() {
    let wanted = ["as-written", "order above 3", "backward pass"];
    cases::run(Family::Operator, 120, &wanted, |grammar, rng, reach| {
        check(grammar, false, rng, reach)
    });
}

#[test]
fn grammars_within_the_promise() {
    let wanted = [
        "as-written",
        "adapted",
        "bracketed",
        "backward pass",
        "deferred entries",
        "hoists",
        "ambiguous",
    ];
    cases::run(Family::Promised, 120, &wanted, |grammar, rng, reach| {
        check(grammar, true, rng, reach)
    });
}

#[test]
fn grammars_with_wrapped_operands() {
    let wanted = [
        "adapted",
        "bracketed",
        "deferred entries",
        "hoists",
        "ambiguous",
    ];
    cases::run(Family::Wrapped, 80, &wanted, |grammar, rng, reach| {
        check(grammar, true, rng, reach)
    });
}

fn check(grammar: &Grammar, is_promised: bool, rng: &mut Rng, reach: &mut Reach) -> Outcome {
    let (compiled, diagnostics) = pipeline::compile(&grammar.to_string(), None);
    let Some(compiled) = compiled else {
        reach.note(diagnostics[0].code);
        let parsers = parsers(grammar);
        let is_error = |it: &&Diagnostic| it.severity == Severity::Error;
        let mut errors = diagnostics.iter().filter(is_error);
        return errors.try_for_each(|error| check_rejection(&parsers, error, is_promised));
    };
    let forms = every_form(compiled)?;
    forms.iter().for_each(|compiled| reach.parser(compiled));
    agree(grammar, &forms, rng)
}

/// Checks that `forms`, which are parsers of `grammar`, give the general parser's results.
pub fn agree(grammar: &Grammar, forms: &[Compiled], rng: &mut Rng) -> Outcome {
    let grammar = &as_hop_reads_it(grammar, &forms[0]);
    for (parser, start) in parsers(grammar).iter().zip(forms[0].grammar.starts()) {
        if parser.is_empty() {
            return Err("accepted with no sentence".to_owned());
        }
        let sentences = parser.sentences((1..=16).map(|size| 4 * size), rng);
        let mutants = Vec::from_iter(sentences.iter().map(|it| grammar.mutate(it.clone(), rng)));
        for tokens in [parser.prefixes(40), sentences, mutants].concat() {
            let text = grammar.write(tokens, rng);
            let expected = parser.expectation(&text, &parser.parse(&text.tokens));
            let input = Input::Text(&text.text);
            let slices = rng.usize(1..=text.text.len().max(1));
            for compiled in forms {
                let kind = format!("another result, {}", compiled.form);
                let actual = observe::result(&compiled.tree(start, input));
                same(&kind, &text.text, &expected, &actual)?;
                if text.tokens.len() > 3 && rng.u8(..4) == 0 {
                    let request = compiled.request(start, input, usize::MAX);
                    let tree = Threads::new(2, Some(slices)).tree(request);
                    let form = compiled.form;
                    let kind = format!("another result in slices\n{form}, {slices} slices");
                    let actual = observe::result::<NameId>(&tree);
                    same(&kind, &text.text, &expected, &actual)?;
                }
            }
        }
    }
    Ok(())
}

pub fn parsers(grammar: &Grammar) -> Vec<Parser<'_>> {
    let starts = grammar.starts().into_iter();
    starts.map(|start| Parser::new(grammar, start)).collect()
}

/// The general parser takes Hop's word on whether `!token`s stand in for a rule's levels.
pub fn as_hop_reads_it(grammar: &Grammar, compiled: &Compiled) -> Grammar {
    let mut grammar = grammar.clone();
    for rule in &mut grammar.rules {
        let mut own = compiled.grammar.rules.iter();
        rule.is_opaque = own.any(|own| own.name == rule.name && own.opaque_wrappers);
    }
    grammar
}

/// The parser of an accepted grammar, and one for each later form that fits.
pub fn every_form(first: Compiled) -> Result<Vec<Compiled>, String> {
    let (grammar, first_form) = (first.grammar.clone(), first.form);
    let mut forms = vec![first];
    for form in Form::ALL {
        match invariants::fit(&grammar, form) {
            Err(Misfit::Ambiguous(_)) => {
                return Err(format!("accepted, but ambiguous when {form}"));
            }
            Ok(()) if form > first_form => forms.extend(pipeline::in_form(grammar.clone(), form)),
            _ => {}
        }
    }
    forms.iter().for_each(invariants::tables);
    Ok(forms)
}

pub fn check_rejection(parsers: &[Parser], error: &Diagnostic, is_promised: bool) -> Outcome {
    let grammar = parsers[0].grammar;
    let is_right = match (error.code, &error.example) {
        ("ambiguous", Some(example)) => {
            let token = |word| {
                grammar
                    .tokens
                    .iter()
                    .position(|name| name.trim_matches('"') == word)
            };
            let tokens: Option<Vec<_>> = example.split_whitespace().map(token).collect();
            tokens.is_some_and(|tokens| {
                parsers
                    .iter()
                    .any(|parser| parser.parse(&tokens) == Verdict::Ambiguous)
            })
        }
        ("unproductive", _) => parsers.iter().any(Parser::is_empty),
        ("conflict" | "too-large", _) => !is_promised,
        _ => false,
    };
    if is_right {
        return Ok(());
    }
    let is_ambiguous = |it: &Parser| {
        it.prefixes(3000)
            .iter()
            .any(|tokens| it.parse(tokens) == Verdict::Ambiguous)
    };
    let hint = if parsers.iter().any(is_ambiguous) {
        "is ambiguous"
    } else {
        "has no short ambiguous sentence"
    };
    Err(format!(
        "wrongly rejected as {}, and {hint}\n{}\nexample {:?}",
        error.code, error.message, error.example
    ))
}
