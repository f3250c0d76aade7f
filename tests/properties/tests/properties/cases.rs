//! Runs seeded cases, and counts what they reach.

use std::any::Any;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use hop_gen::internal::pipeline::Compiled;
use hop_reference::random::{Family, simpler};
use hop_reference::{Grammar, Rng};

/// How long to spend on making one failing grammar smaller.
const SHRINKING: Duration = Duration::from_secs(3);

/// What went wrong, if anything. The first line names the kind of fault.
pub type Outcome = Result<(), String>;

/// How often each thing was seen.
#[derive(Debug, Default)]
pub struct Reach(BTreeMap<String, usize>);

impl Reach {
    pub fn note(&mut self, what: impl ToString) {
        *self.0.entry(what.to_string()).or_default() += 1;
    }

    /// Notes the parts of the driver that a parser needs.
    pub fn parser(&mut self, compiled: &Compiled) {
        let Compiled { form, tables, .. } = compiled;
        self.note(form);
        let parts = [
            ("order above 3", compiled.order() > Some(3)),
            ("backward pass", !tables.choices.is_empty()),
            ("deferred entries", !tables.variants.is_empty()),
            ("hoists", tables.hoists),
        ];
        parts
            .iter()
            .filter(|part| part.1)
            .for_each(|part| self.note(part.0));
    }
}

/// Checks `count` grammars, which together must reach all that is `wanted`. Shows the shortest
/// failures of each kind.
pub fn run(
    family: Family,
    count: u64,
    wanted: &[&str],
    check: impl Fn(&Grammar, &mut Rng, &mut Reach) -> Outcome,
) {
    let (seeds, mut reach) = (hop_reference::seeds(count), Reach::default());
    let fault = |grammar: &Grammar, seed, reach: &mut Reach| {
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            check(grammar, &mut Rng::with_seed(seed), reach)
        }));
        let fault = outcome
            .unwrap_or_else(|panic| Err(panic_text(&*panic)))
            .err()?;
        let (kind, details) = fault.split_once('\n').unwrap_or((&fault, ""));
        Some((kind.to_owned(), details.to_owned()))
    };
    let mut failures = BTreeMap::<String, Vec<_>>::new();
    for seed in seeds.clone() {
        let grammar = family.grammar(seed);
        if let Some((kind, details)) = fault(&grammar, seed, &mut reach) {
            failures
                .entry(kind)
                .or_default()
                .push((grammar, seed, details));
        }
    }
    println!("{family:?}: {reach:?}");
    for (kind, cases) in &mut failures {
        println!("\n== {kind}, in {} cases", cases.len());
        cases.sort_by_cached_key(|case| case.0.to_string().len());
        for (mut grammar, seed, mut details) in cases.drain(..).take(3) {
            let began = Instant::now();
            while let Some(smaller) = simpler(&grammar).into_iter().find_map(|other| {
                let is_worth_trying = began.elapsed() < SHRINKING
                    && other.to_string().len() < grammar.to_string().len();
                let (own, details) =
                    is_worth_trying.then(|| fault(&other, seed, &mut Reach::default()))??;
                (own == *kind).then_some((other, details))
            }) {
                (grammar, details) = smaller;
            }
            println!("HOP_SEED={seed} HOP_CASES=1, made smaller:\n{grammar}{details}\n");
        }
    }
    assert!(failures.is_empty(), "{:?}", failures.keys());
    if seeds.end - seeds.start >= count {
        wanted
            .iter()
            .for_each(|what| assert!(reach.0.contains_key(*what), "no case reached: {what}"));
    }
}

fn panic_text(panic: &dyn Any) -> String {
    let text = panic
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(panic.downcast_ref::<&str>().copied());
    format!(
        "a panic: {}",
        text.unwrap_or_default().replace(char::is_numeric, "")
    )
}

/// Fails with `kind` unless the two are equal. Long texts are shown from just before they differ.
pub fn same(kind: &str, input: &str, expected: &str, actual: &str) -> Outcome {
    if expected == actual {
        return Ok(());
    }
    let common = expected
        .chars()
        .zip(actual.chars())
        .take_while(|(left, right)| left == right)
        .count();
    let part = |text: &str, from| text.chars().skip(from).take(400).collect::<String>();
    let [expected, actual] = [expected, actual].map(|text| part(text, common.saturating_sub(200)));
    Err(format!(
        "{kind}\ninput    {:?}\nexpected {expected}\nactual   {actual}",
        part(input, 0)
    ))
}
