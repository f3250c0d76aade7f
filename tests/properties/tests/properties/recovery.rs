//! Recovery on random grammars and damaged input, in every form that fits.

use hop_gen::internal::pipeline::{self, Compiled};
use hop_gen::internal::tables::NameId;
use hop_reference::random::Family;
use hop_reference::{Grammar, Parser, Rng, Verdict, observe};
use hop_runtime::internal::{Input, ONE_THREAD, recover};
use hop_runtime::{Child, Error, Event, Node, Schedule, Threads, Tree};

use crate::agreement::every_form;
use crate::cases::{self, Outcome, Reach, same};

#[test]
fn free_grammars() {
    let wanted = ["missing", "skipped", "several errors", "contextual"];
    cases::run(Family::Free, 150, &wanted, check);
}

#[test]
fn grammars_within_the_promise() {
    let wanted = ["missing", "skipped", "several errors", "bracketed"];
    cases::run(Family::Promised, 50, &wanted, check);
}

fn check(grammar: &Grammar, rng: &mut Rng, reach: &mut Reach) -> Outcome {
    let Some(compiled) = pipeline::compile(&grammar.to_string(), None).0 else {
        return Ok(());
    };
    let parser = Parser::new(grammar, grammar.starts()[0]);
    let mut texts = vec![String::new()];
    for mut tokens in parser.sentences((1..=8).map(|size| 6 * size), rng) {
        for _ in 0..rng.usize(..4) {
            tokens = grammar.mutate(tokens, rng);
        }
        let mut text = grammar.write(tokens, rng).text;
        if rng.u8(..4) == 0 {
            text.insert(rng.usize(..=text.len()), '§');
        }
        texts.push(text);
    }
    for compiled in every_form(compiled)? {
        reach.note(compiled.form);
        for text in &texts {
            let outcome = check_text(&parser, &compiled, text, reach);
            outcome.map_err(|fault| format!("{fault}\n{}, input {text:?}", compiled.form))?;
        }
    }
    Ok(())
}

fn recovered<'a>(
    compiled: &'a Compiled,
    text: &'a str,
    schedule: impl Schedule,
) -> (Tree<'a, NameId>, Vec<Error>) {
    let start = compiled.grammar.starts().next().unwrap();
    let request = compiled.request(start, Input::Text(text), usize::MAX);
    recover(schedule, request)
}

fn check_text(parser: &Parser, compiled: &Compiled, text: &str, reach: &mut Reach) -> Outcome {
    let start = compiled.grammar.starts().next().unwrap();
    let (tree, errors) = recovered(compiled, text, ONE_THREAD);
    let first = errors.first().map(observe::error);
    let first = first.unwrap_or_else(|| observe::tree(&tree));
    let plain = observe::result(&compiled.tree(start, Input::Text(text)));
    same("not the result of a plain parse", text, &plain, &first)?;

    let shown = |(tree, errors): (Tree<NameId>, Vec<Error>)| format!("{tree} {errors:?}");
    let in_slices = shown(recovered(compiled, text, Threads::new(2, Some(3))));
    let on_one = shown((tree.clone(), errors.clone()));
    same("another result in slices", text, &on_one, &in_slices)?;

    check_cover(&tree, text, reach)?;
    let is_sentence = |names: Vec<&str>| {
        let kind = |name| parser.grammar.tokens.iter().position(|it| it == name);
        let kinds: Option<Vec<_>> = names.into_iter().map(kind).collect();
        kinds.is_some_and(|kinds| matches!(parser.parse(&kinds), Verdict::Sentence(_)))
    };
    if !is_sentence(tree.tokens().map(|token| token.name()).collect()) {
        return Err("the repaired tokens are no sentence".to_owned());
    }
    if errors.len() > 1 {
        reach.note("several errors");
    }
    let mended = with_repairs(text, &errors);
    match compiled.tree(start, Input::Text(&mended)) {
        Ok(_) => Ok(()),
        Err(error) => Err(format!("the advice does not work\n{mended:?}: {error}")),
    }
}

/// Checks that tokens and error nodes hold all but the spaces, once and in order.
fn check_cover(tree: &Tree<NameId>, text: &str, reach: &mut Reach) -> Outcome {
    let (mut held, mut end) = (String::new(), 0);
    for event in tree.root().events() {
        let span = match event {
            Event::Enter(node) if !holds_its_children(node) => {
                return Err(format!("a child is out of place\nin {node:?}"));
            }
            Event::Token(token) if token.is_missing() != token.span().is_empty() => {
                return Err("a token is wrongly marked".to_owned());
            }
            Event::Token(token) => token.span(),
            Event::Error(error) => error.span(),
            _ => continue,
        };
        match event {
            Event::Error(_) => reach.note("skipped"),
            _ if span.is_empty() => reach.note("missing"),
            _ => {}
        }
        held += &" ".repeat(span.start.checked_sub(end).ok_or("two spans overlap")?);
        held += &text[span.clone()];
        end = span.end;
    }
    same(
        "the tree lacks text",
        text,
        text.trim_end(),
        held.trim_end(),
    )?;

    let parts = tree.tokens().flat_map(|it| [it.skipped(), it.text()]);
    let whole = String::from_iter(parts.map(String::from_utf8_lossy));
    let whole = whole + &String::from_utf8_lossy(tree.trailing());
    same("the tokens lack text", text, text, &whole)
}

fn holds_its_children(node: Node<NameId>) -> bool {
    let spans = node.children().map(|child: Child<_>| child.span());
    let mut bounds = vec![node.span().start];
    bounds.extend(spans.flat_map(|span| [span.start, span.end]));
    bounds.push(node.span().end);
    bounds.is_sorted()
}

/// `text` as it is once every error's advice is followed.
fn with_repairs(text: &str, errors: &[Error]) -> String {
    let mut repairs = Vec::from_iter(errors.iter().filter_map(Error::repair));
    repairs.sort_by_key(|repair| repair.span().start);
    let mut mended = text.to_owned();
    for repair in repairs.iter().rev() {
        let words = repair.inserted().iter().map(|it| it.trim_matches('"'));
        let added = format!(" {} ", Vec::from_iter(words).join(" "));
        mended.replace_range(repair.span(), &added);
    }
    mended
}
