//! Grammars whose tokens overlap, against the plain lexer: trees, errors, prefixes, recovery and the
//! caller's own tokens, on one thread and in slices.

use std::convert::Infallible;

use hop_gen::internal::collections::index::Id;
use hop_gen::internal::forms::Form;
use hop_gen::internal::pipeline::{self, Compiled};
use hop_gen::internal::tables::NameId;
use hop_reference::lexing::{CONTEXT_RULES, PATTERN_RULES, Reading};
use hop_reference::random::Family;
use hop_reference::{Grammar, Parser, Rng, Verdict, observe};
use hop_runtime::internal::{Input, ONE_THREAD, Request, SerialWork, recover};
use hop_runtime::{Error, Event, Schedule, Threads, Tree};

use crate::agreement::as_hop_reads_it;
use crate::cases::{self, Outcome, Reach, same};
use crate::invariants;
use crate::threads::describe;

/// What the cases must reach besides the rules of lexing.
const WAYS: &[&str] = &[
    "sentence",
    "error",
    "adapted",
    "bracketed",
    "bytes",
    "tokens from slices",
];

#[test]
fn grammars_grown_to_the_edge_of_lr_1() {
    run(
        Family::Grown,
        80,
        true,
        &[WAYS, PATTERN_RULES, CONTEXT_RULES].concat(),
    );
}

#[test]
fn free_grammars() {
    run(Family::Free, 100, true, CONTEXT_RULES);
}

#[test]
fn grammars_that_need_exact_lookaheads() {
    run(Family::Crossed, 20, true, &["refused rival"]);
}

#[test]
fn choices_that_a_later_token_settles() {
    run(Family::Twins, 20, true, &["refused rival"]);
}

#[test]
fn lists_and_brackets() {
    run(Family::Promised, 10, true, &["refused rival"]);
}

#[test]
fn patterns_without_the_line() {
    run(
        Family::Grown,
        80,
        false,
        &[WAYS, PATTERN_RULES, &["half a character"]].concat(),
    );
}

fn run(family: Family, count: u64, is_contextual: bool, wanted: &[&str]) {
    cases::run(family, count, wanted, |grammar, rng, reach| {
        let grammar = grammar.with_lexicon(is_contextual, rng);
        check(&grammar, rng, reach).map_err(|fault| format!("{fault}\nwith its tokens:\n{grammar}"))
    });
}

fn check(grammar: &Grammar, rng: &mut Rng, reach: &mut Reach) -> Outcome {
    let (read, diagnostics) = pipeline::read(&grammar.to_string());
    let read =
        read.ok_or_else(|| format!("refused as {}\n{diagnostics:?}", diagnostics[0].code))?;
    // Other tests judge the refusal of rules.
    let in_form = |form| pipeline::in_form(read.clone(), form);
    let Some(first) = in_form(Form::Contextual) else {
        return Ok(());
    };
    let grammar = &as_hop_reads_it(grammar, &first);
    let parser = &Parser::new(grammar, 0);
    let other = in_form(Form::HOP[rng.usize(..Form::HOP.len())]);
    let forms = Vec::from_iter([first].into_iter().chain(other));
    reach.note(if grammar.is_bytes() { "bytes" } else { "text" });
    for compiled in &forms {
        reach.note(compiled.form);
        invariants::tables(compiled);
    }
    let cases = |text| {
        forms.iter().map(move |compiled| Case {
            parser,
            compiled,
            text,
        })
    };

    let short = parser.inputs(16, 32, rng);
    for text in &short {
        let reading = parser.read(text);
        reading.rules.iter().for_each(|rule| reach.note(rule));
        reach.note(reading.error.as_ref().map_or("sentence", |_| "error"));
        for case in cases(text) {
            case.check_result(&reading)?;
            case.check_prefix(&reading)?;
            // Of a keyword's two kinds, only the unglued one may have matched.
            if !reading.rules.contains("keyword before glue") {
                case.check_own_tokens()?;
            }
            case.check_slices(rng)?;
            case.check_recovery(rng)?;
        }
    }
    // These are too long for the plain lexer.
    let long = parser.inputs(2, 400, rng);
    for case in long.iter().flat_map(cases) {
        if case.check_slices(rng)? && case.compiled.form == Form::Contextual {
            reach.note("tokens from slices");
        }
        case.check_recovery(rng)?;
    }
    Ok(())
}

/// One input, and a parser of Hop's for it.
struct Case<'a> {
    parser: &'a Parser<'a>,
    compiled: &'a Compiled,
    text: &'a String,
}

impl<'a> Case<'a> {
    fn request(&self) -> Request<'a> {
        let input = match self.parser.grammar.is_bytes() {
            true => Input::Bytes(self.text.as_bytes()),
            false => Input::Text(self.text),
        };
        let start = self.compiled.grammar.starts().next().unwrap();
        self.compiled.request(start, input, usize::MAX)
    }

    fn tree(&self) -> Result<Tree<'a, NameId>, Error> {
        ONE_THREAD.tree(self.request())
    }

    fn same(&self, kind: &str, expected: &str, actual: &str) -> Outcome {
        let outcome = same(kind, self.text, expected, actual);
        outcome.map_err(|fault| format!("{fault}\n{}", self.compiled.form))
    }

    fn check_result(&self, reading: &Reading) -> Outcome {
        let expected = self.parser.expectation_of(reading);
        self.same("another result", &expected, &observe::lexed(&self.tree()))
    }

    fn check_prefix(&self, reading: &Reading) -> Outcome {
        let mut text = reading.text.clone();
        let expected = loop {
            if let verdict @ Verdict::Sentence(_) = self.parser.parse(&text.tokens) {
                let end = text.spans[..text.tokens.len()]
                    .last()
                    .map_or(0, |it| it.end);
                break format!("{end}{}", self.parser.expectation(&text, &verdict));
            } else if text.tokens.pop().is_none() {
                break describe(&self.tree());
            }
        };
        let mut request = self.request();
        let actual = match request.keep_prefix::<Infallible>() {
            Ok(end) => format!("{end}{}", describe(&ONE_THREAD.tree(request))),
            Err(error) => describe(&Err(error)),
        };
        self.same("another prefix", &expected, &actual)
    }

    /// The tokens of a tree give that tree again, though the caller has no glued kinds.
    fn check_own_tokens(&self) -> Outcome {
        let Ok(tree) = self.tree() else {
            return Ok(());
        };
        let kind = |kind| self.compiled.grammar.unglued(kind).index() as u32;
        let tokens = tree.tokens().map(|it| (kind(it.kind()), it.span()));
        let again =
            observe::result(&ONE_THREAD.tree::<_, NameId>(self.request().with_tokens(tokens)));
        self.same(
            "another tree from its tokens",
            &observe::tree(&tree),
            &again,
        )
    }

    /// Returns whether slices lexed most of a long sentence.
    fn check_slices(&self, rng: &mut Rng) -> Result<bool, String> {
        let (alone, length) = (self.tree(), self.text.len());
        let expected = describe(&alone);
        let few = Threads::new(2, Some(rng.usize(2..6)));
        let many = Threads::new(2, Some(rng.usize(1..=length.max(1))));
        let section = rng.usize(..=length / 3);
        let mut serial = 0;
        for (threads, section) in [
            (Threads::new(1, None), section),
            (many, length),
            (few, section),
            (few, length),
        ] {
            SerialWork::take();
            let result = threads.tree(self.request().with_sections(section));
            serial = SerialWork::take().tokens;
            let kind = format!("another result in slices\n{threads:?}, sections from {section}");
            self.same(&kind, &expected, &describe(&result))?;
        }
        Ok(alone.is_ok_and(|tree| tree.tokens().len() > 100.max(2 * serial)))
    }

    fn check_recovery(&self, rng: &mut Rng) -> Outcome {
        let (tree, errors) = recover::<_, NameId, _>(ONE_THREAD, self.request());
        let first = errors.first().map(observe::error);
        let first = first.unwrap_or_else(|| observe::tree(&tree));
        self.same(
            "not the result of a plain parse",
            &observe::result(&self.tree()),
            &first,
        )?;
        errors.iter().for_each(|error| _ = error.render(self.text));

        let parts = tree.tokens().flat_map(|it| [it.skipped(), it.text()]);
        let whole = Vec::from_iter(parts.chain([tree.trailing()])).concat();
        self.same(
            "the tokens lack text",
            self.text,
            &String::from_utf8_lossy(&whole),
        )?;
        let spans = tree.root().events().filter_map(|event| match event {
            Event::Token(token) => Some(token.span()),
            Event::Error(error) => Some(error.span()),
            _ => None,
        });
        let bounds = Vec::from_iter(spans.flat_map(|span| [span.start, span.end]));
        let is_cut = |at: &usize| self.parser.grammar.is_bytes() || self.text.is_char_boundary(*at);
        if !bounds.is_sorted() || !bounds.iter().all(is_cut) {
            return Err(format!("the spans are unfit\n{:?}: {bounds:?}", self.text));
        }

        if rng.u8(..4) > 0 {
            return Ok(());
        }
        let shown = |(tree, errors): (Tree<NameId>, Vec<Error>)| format!("{tree} {errors:?}");
        let in_slices = shown(recover(Threads::new(2, Some(3)), self.request()));
        self.same(
            "another recovery in slices",
            &shown((tree, errors)),
            &in_slices,
        )
    }
}
