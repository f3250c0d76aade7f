//! The forward pass gives the same with shortcuts as without them.

use std::sync::RwLock;

use hop_gen::internal::pipeline::{self, Compiled};
use hop_gen::internal::tables::shortcuts;
use hop_reference::random::Family;
use hop_reference::{Grammar, Parser, Rng};
use hop_runtime::internal::layout::Shortcuts;
use hop_runtime::internal::{Buffer, Code, Forward, Input, MaxDepth, RawToken, Request, Tables};
use hop_runtime::{Schedule, Threads};

use crate::agreement::every_form;
use crate::cases::{self, Outcome, Reach, same};
use crate::threads::describe;

/// What a generated module has in statics. There is one test, so nothing else changes it.
static CURRENT: RwLock<Option<(Tables, Shortcuts)>> = RwLock::new(None);

struct ByShortcuts;

impl Code for ByShortcuts {
    fn forward(
        pass: &mut Forward,
        tokens: &[RawToken],
        records: &mut Buffer<u16>,
    ) -> Result<(), usize> {
        let current = CURRENT.read().unwrap();
        let (tables, shortcuts) = current.as_ref().unwrap();
        pass.read_by_shortcuts((tables, shortcuts), tokens, records)
    }
}

#[test]
fn the_same_trees_and_errors() {
    let wanted = ["adapted", "bracketed", "backward pass", "deferred entries"];
    cases::run(Family::Promised, 25, &wanted, check);
    cases::run(Family::Free, 60, &["as-written"], check);
    cases::run(Family::Operator, 60, &["order above 3"], check);
}

fn check(grammar: &Grammar, rng: &mut Rng, reach: &mut Reach) -> Outcome {
    let Some(compiled) = pipeline::compile(&grammar.to_string(), None).0 else {
        return Ok(());
    };
    let parser = Parser::new(grammar, grammar.starts()[0]);
    for compiled in every_form(compiled)? {
        let Some(shortcuts) = shortcuts::build(&compiled.tables) else {
            continue;
        };
        *CURRENT.write().unwrap() = Some((compiled.tables.clone(), shortcuts));
        reach.parser(&compiled);
        // The long ones fill the buffers, which sends a move the slow way.
        for tokens in parser.sentences([3, 8, 20, 600].into_iter(), rng) {
            for tokens in [grammar.mutate(tokens.clone(), rng), tokens] {
                let text = grammar.write(tokens, rng).text;
                compare(&compiled, &text, Threads::new(1, None))?;
                compare(&compiled, &text, Threads::new(2, Some(rng.usize(2..20))))?;
            }
        }
    }
    Ok(())
}

fn compare(compiled: &Compiled, text: &str, threads: Threads) -> Outcome {
    let start = compiled.grammar.starts().next().unwrap();
    let lexer = compiled.lexer.interpreted();
    let (input, max_depth) = (Input::Text(text), MaxDepth::new::<ByShortcuts>(usize::MAX));
    let request = Request::<ByShortcuts>::new(&compiled.tables, lexer, 0, max_depth, input);
    same(
        &format!("another result\n{}, {threads:?}", compiled.form),
        text,
        &describe(&compiled.tree(start, input)),
        &describe(&threads.tree(request)),
    )
}
