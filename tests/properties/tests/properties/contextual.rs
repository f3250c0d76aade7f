//! The promise of `k = any;`, against a canonical LR(1) checker and the general parser.

use std::cell::RefCell;

use hop_gen::internal::diagnostic::{Diagnostic, Severity};
use hop_gen::internal::fit::{self, Misfit};
use hop_gen::internal::forms::{Failure, Form, Rewriter};
use hop_gen::internal::pipeline::{self, Compiled};
use hop_gen::internal::tables::Machine;
use hop_reference::lr::{self, Class};
use hop_reference::random::Family;
use hop_reference::{Grammar, Rng, Verdict};

use crate::agreement::{agree, as_hop_reads_it, check_rejection, parsers};
use crate::cases::{self, Outcome, Reach};
use crate::invariants;

#[test]
fn grammars_grown_to_the_edge_of_lr_1() {
    let wanted = ["Lalr", "advice", "ambiguous", "dilemma", "carrying"];
    cases::run(Family::Grown, 100, &wanted, check);
}

#[test]
fn grammars_that_need_exact_lookaheads() {
    let wanted = ["Lalr", "Lr", "carrying", "splitting"];
    cases::run(Family::Crossed, 60, &wanted, check);
}

#[test]
fn choices_that_a_later_token_settles() {
    let wanted = ["advice", "carrying", "peeking", "inlining"];
    cases::run(Family::Twins, 60, &wanted, check);
}

#[test]
fn free_grammars() {
    let wanted = ["Lalr", "advice", "ambiguous", "dilemma"];
    cases::run(Family::Free, 100, &wanted, check);
}

#[test]
fn operator_grammars() {
    cases::run(Family::Operator, 60, &["Lalr", "dilemma"], check);
}

#[test]
fn grammars_within_the_promise_of_the_other_forms() {
    cases::run(Family::Promised, 30, &["Lalr", "Neither"], check);
}

#[test]
fn grammars_with_wrapped_operands() {
    cases::run(Family::Wrapped, 12, &["contextual"], check);
}

fn check(grammar: &Grammar, rng: &mut Rng, reach: &mut Reach) -> Outcome {
    let (without, refusal) = pipeline::compile(&grammar.to_string(), None);
    let (with, diagnostics) = pipeline::compile(&format!("k = any; {grammar}"), None);
    let mut help = refusal.iter().flat_map(|it| it.help.first());
    let is_advised = help.any(|it| it.contains("add `k = any;`"));
    if is_advised {
        reach.note("advice");
    }
    let Some(compiled) = with else {
        return match without {
            Some(_) => Err("accepted only without the line".to_owned()),
            None if is_advised => Err("the advice does not work".to_owned()),
            None => check_refusal(grammar, &diagnostics, reach),
        };
    };
    if without.is_none() && !is_advised {
        return Err("refused without the line, and with no advice".to_owned());
    }

    let class = lr::class(&as_hop_reads_it(grammar, &compiled));
    reach.note(format!("{class:?}"));
    reach.parser(&compiled);
    if compiled.form == Form::Contextual {
        note_means(&compiled, reach);
        invariants::fit(&compiled.grammar, Form::Contextual).expect("it has fitted before");
    } else if class != Class::Neither {
        return Err("LR(1), but not in the contextual form".to_owned());
    }
    invariants::tables(&compiled);
    agree(
        grammar,
        &Vec::from_iter([compiled].into_iter().chain(without)),
        rng,
    )
}

/// Notes what it took to build the automaton.
fn note_means(compiled: &Compiled, reach: &mut Reach) {
    thread_local!(static STEPS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });
    let mut rewriter = Rewriter::new(&compiled.grammar);
    rewriter.observer = |step, _, _| STEPS.with_borrow_mut(|steps| steps.push(step.to_owned()));
    let fit = fit::in_form(&mut rewriter, Form::Contextual, None).expect("it has fitted before");
    let Machine::Contextual { automaton, .. } = fit.machine else {
        panic!("the machine is of another form");
    };
    let steps = STEPS.take();
    let carries = automaton.contexts.iter().flat_map(|it| &it.carries);
    let depths = Vec::from_iter(carries.map(|it| automaton.classes[it.class].depth));
    let means = [
        ("carrying", !depths.is_empty()),
        ("peeking", depths.iter().any(|depth| *depth > 0)),
        ("inlining", steps.iter().any(|it| it == "flatten")),
        ("splitting", steps.iter().any(|it| it == "follow")),
    ];
    for (name, _) in means.iter().filter(|it| it.1) {
        reach.note(name);
    }
}

fn check_refusal(grammar: &Grammar, diagnostics: &[Diagnostic], reach: &mut Reach) -> Outcome {
    let (parsers, code) = (parsers(grammar), diagnostics[0].code);
    reach.note(code);
    for error in diagnostics {
        if error.severity == Severity::Error {
            check_rejection(&parsers, error, false)?;
        }
    }
    if code != "unproductive" && lr::class(grammar) != Class::Neither {
        return Err(format!("LR(1), but refused as {code}"));
    }
    let read = pipeline::read(&grammar.to_string()).0;
    let read = read.ok_or("the grammar has a mistake")?;
    let outcome = fit::in_form(&mut Rewriter::new(&read), Form::Contextual, None);
    let Err(Misfit::Form(Failure::Dilemmas(dilemmas))) = outcome else {
        return Ok(());
    };
    reach.note("dilemma");
    for dilemma in &dilemmas {
        let (point, [one, other]) = (dilemma.point, &dilemma.sides);
        if (0..=point).any(|place| one.tokens.get(place) != other.tokens.get(place)) {
            return Err(format!("a dilemma's inputs part too early\n{dilemma:?}"));
        }
        let start = read.starts().position(|it| it == dilemma.start);
        let parser = &parsers[start.ok_or("a dilemma has no start rule")?];
        for side in &dilemma.sides {
            if side.matched.start > point || side.matched.end < point {
                return Err(format!("a dilemma's rule is not at the point\n{dilemma:?}"));
            }
            let names = Vec::from_iter(side.tokens.iter().map(|it| &read.tokens[*it].name));
            let number = |name: &&String| grammar.tokens.iter().position(|it| it == *name);
            let tokens = Vec::from_iter(names.iter().flat_map(number));
            if let Verdict::Error { .. } = parser.parse(&tokens) {
                return Err(format!("a dilemma's input is no sentence\n{names:?}"));
            }
        }
    }
    Ok(())
}
