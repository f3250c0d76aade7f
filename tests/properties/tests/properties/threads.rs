//! Any number of slices and sections gives what one thread gives.

use std::cell::Cell;

use hop_gen::internal::forms::Form;
use hop_gen::internal::grammar::RuleId;
use hop_gen::internal::pipeline::{self, Compiled};
use hop_gen::internal::tables::NameId;
use hop_reference::random::Family;
use hop_reference::{Grammar, Parser, Rng, observe};
use hop_runtime::internal::{Input, SerialWork};
use hop_runtime::{Error, Schedule, Threads, Tree};

use crate::agreement::every_form;
use crate::cases::{self, Outcome, Reach, same};

/// The result, with all that an error says.
pub fn describe(result: &Result<Tree<NameId>, Error>) -> String {
    let error = result
        .as_ref()
        .err()
        .map(|error| format!("; {error}, unclosed {:?}", error.unclosed()));
    observe::result(result) + &error.unwrap_or_default()
}

/// Returns whether `text` is a sentence.
fn compare(
    compiled: &Compiled,
    start: RuleId,
    text: &str,
    counts: &[usize],
) -> Result<bool, String> {
    let alone = compiled.tree(start, Input::Text(text));
    let expected = describe(&alone);
    let request = || compiled.request(start, Input::Text(text), usize::MAX);
    let check = |how: &str, result| {
        let (form, bytes) = (&compiled.form, text.len());
        let kind = format!("another result in slices or sections\n{form}, {bytes} bytes {how}");
        same(&kind, text, &expected, &describe(&result))
    };
    for slices in counts {
        let result = Threads::new(2, Some(*slices)).tree(request());
        check(&format!("in {slices} slices"), result)?;
    }
    let single = text.len() / (3 * counts[0]);
    for threads in [
        Threads::new(1, None),
        Threads::new(2, counts.last().copied()),
    ] {
        let result = threads.tree(request().with_sections(single));
        check(&format!("in sections from {single} on {threads:?}"), result)?;
    }
    Ok(alone.is_ok())
}

fn long_inputs(grammar: &Grammar, rng: &mut Rng, reach: &mut Reach) -> Outcome {
    let Some(compiled) = pipeline::compile(&grammar.to_string(), None).0 else {
        return Ok(());
    };
    compare_long_inputs(grammar, &every_form(compiled)?, rng, reach)
}

fn compare_long_inputs(
    grammar: &Grammar,
    forms: &[Compiled],
    rng: &mut Rng,
    reach: &mut Reach,
) -> Outcome {
    let parser = Parser::new(grammar, 0);
    let start = forms[0].grammar.starts().next().unwrap();
    for tokens in parser.sentences([300, 1500, 6000].into_iter(), rng) {
        let mutant = grammar.write(grammar.mutate(tokens.clone(), rng), rng);
        let (text, counts) = (
            grammar.write(tokens, rng),
            [rng.usize(2..6), rng.usize(6..100)],
        );
        for compiled in forms {
            if text.tokens.len() > 1000 {
                reach.parser(compiled);
            }
            if !compare(compiled, start, &text.text, &counts)? {
                return Err(format!("a long sentence is refused\n{}", compiled.form));
            }
            compare(compiled, start, &mutant.text, &counts[..1])?;
        }
    }
    Ok(())
}

#[test]
fn long_lists_and_chains() {
    let wanted = [
        "as-written",
        "adapted",
        "bracketed",
        "contextual",
        "backward pass",
        "deferred entries",
        "hoists",
    ];
    cases::run(Family::Promised, 40, &wanted, long_inputs);
}

#[test]
fn long_inputs_at_higher_orders() {
    cases::run(Family::Operator, 60, &["order above 3"], long_inputs);
}

fn contextual(grammar: &Grammar) -> Option<Compiled> {
    let compiled = pipeline::compile(&format!("k = any;\n{grammar}"), None).0;
    compiled.filter(|compiled| compiled.form == Form::Contextual)
}

#[test]
fn long_inputs_of_free_grammars_in_the_contextual_form() {
    let wanted = ["contextual", "backward pass"];
    cases::run(Family::Free, 100, &wanted, |grammar, rng, reach| {
        let Some(compiled) = contextual(grammar) else {
            return Ok(());
        };
        compare_long_inputs(grammar, &[compiled], rng, reach)
    });
}

/// A join that read every token itself would pass all other tests.
#[test]
fn slices_do_most_of_the_contextual_forward_pass() {
    let (all, serial) = (Cell::new(0), Cell::new(0));
    cases::run(Family::Promised, 30, &["long"], |grammar, rng, reach| {
        let Some(compiled) = contextual(grammar) else {
            return Ok(());
        };
        let start = compiled.grammar.starts().next().unwrap();
        for tokens in Parser::new(grammar, 0).sentences([20_000].into_iter(), rng) {
            let text = grammar.write(tokens, rng);
            if text.tokens.len() < 10_000 {
                continue;
            }
            reach.note("long");
            let request = compiled.request(start, Input::Text(&text.text), usize::MAX);
            SerialWork::take();
            let tree = Threads::new(2, Some(4)).tree::<_, NameId>(request);
            tree.map_err(|error| format!("a long sentence is refused\n{error}"))?;
            all.set(all.get() + text.tokens.len());
            serial.set(serial.get() + SerialWork::take().tokens);
        }
        Ok(())
    });
    // The bound is wide, as slices and samples this short guess worse than real ones.
    assert!(serial.get() <= all.get() / 4, "{serial:?} of {all:?}");
}

const TEMPLATES: &str = r##"
    skip r"\s+" | "/*" .. "*/" | r"//[^\n]*";
    token NAME = r"\p{L}+";
    token STRING = r#""([^"\\]|\\.)*""#;
    "<" push template;
    "{" push main;
    "}" pop;
    mode template { token TEXT = r"[^>$]+"; "${" push main; ">" pop; }
    pub list = value ** ",";
    value = %left value "/" value > NAME | STRING | "{" list "}" | "<" (TEXT | "${" value "}")* ">";
"##;

/// Text that looks like other tokens, to stand inside strings, comments and templates.
fn decoy(rng: &mut Rng, without: &str) -> String {
    let pieces = [
        "é", "語", "🦀", "a", " ", ", ", "\"", "/*", "//", "<", ">", "{", "}", "${", "\n", "*/ ",
    ];
    let pieces: Vec<&str> = pieces
        .into_iter()
        .filter(|piece| !piece.contains(|c| without.contains(c)))
        .collect();
    (0..rng.usize(..12))
        .map(|_| pieces[rng.usize(..pieces.len())])
        .collect()
}

fn value(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..if depth == 0 { 2 } else { 7 }) {
        0 => "naïve語".to_owned(),
        1 => format!("\"{}\"", decoy(rng, "").replace('"', "\\\"")),
        2 => format!("/*{}*/{}", decoy(rng, "*"), value(rng, depth - 1)),
        3 => format!("{} //{}\n", value(rng, depth - 1), decoy(rng, "\n")),
        4 => format!("{} / {}", value(rng, depth - 1), value(rng, depth - 1)),
        5 => format!("{{{}, {}}}", value(rng, depth - 1), value(rng, depth - 1)),
        _ => format!(
            "<{}${{{}}}{}>",
            decoy(rng, ">$"),
            value(rng, depth - 1),
            decoy(rng, ">$")
        ),
    }
}

#[test]
fn slices_that_start_inside_strings_comments_characters_and_modes() {
    let compiled = pipeline::compile(TEMPLATES, None).0.unwrap();
    let start = compiled.grammar.starts().next().unwrap();
    for seed in hop_reference::seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let mut text = (0..rng.usize(1..8))
            .map(|_| value(rng, 4))
            .collect::<Vec<_>>()
            .join(", ");
        let counts = [2, 3, rng.usize(4..20), text.len() / 3 + 1, text.len()];
        let check = |text: &str| {
            compare(&compiled, start, text, &counts)
                .unwrap_or_else(|it| panic!("seed {seed}: {it}"))
        };
        assert!(check(&text), "{text}");
        let places: Vec<usize> = text.char_indices().map(|it| it.0).collect();
        text.insert_str(places[rng.usize(..places.len())], &decoy(rng, ""));
        check(&text);
    }
}
