//! Generates the parsers of seeded random grammars, in every kind of form, and a list of them.

mod build_lexing;
mod build_recovering;

use std::collections::BTreeMap;
use std::fmt::Write;

use hop_gen::internal::emit;
use hop_gen::internal::forms::Form;
use hop_gen::internal::includes::{File, Sources};
use hop_gen::internal::pipeline::{self, Compiled};
use hop_reference::random::Family;

/// How many parsers to keep of each kind.
const EACH: usize = 2;

fn main() {
    build_lexing::write();
    build_recovering::write();
    let (mut modules, mut list, mut kinds) = (String::new(), String::new(), BTreeMap::new());
    let families = [
        (Family::Free, 100),
        (Family::Operator, 400),
        (Family::Promised, 120),
        (Family::Wrapped, 30),
    ];
    let for_contextual = [
        (Family::Twins, 24),
        (Family::Crossed, 8),
        (Family::Grown, 12),
        (Family::Promised, 60),
    ];
    let cases = seeded(&families, false).chain(seeded(&for_contextual, true));
    for (seed, family, is_contextual) in cases {
        let grammar = family.grammar(seed);
        let text = grammar.to_string();
        let Some(compiled) = parser(&text, seed, is_contextual) else {
            continue;
        };
        let tables = &compiled.tables;
        let kind = (
            compiled.form,
            compiled.order() > Some(3),
            tables.choices.is_empty(),
            tables.variants.is_empty(),
            tables.hoists,
        );
        // These have so many kinds that one of each is enough.
        let apart = (is_contextual || family == Family::Wrapped).then_some(family as u8);
        let count = kinds.entry((kind, grammar.has_state, apart)).or_insert(0);
        *count += 1;
        if *count > if apart.is_some() { 1 } else { EACH } {
            continue;
        }
        let name = format!("{family:?}_{seed}_{:?}", compiled.form).to_lowercase();
        _ = writeln!(
            modules,
            "mod {name} {{\n{}}}",
            emit::module(&compiled).text("g.hop", &Sources::single(File::new("g.hop", text)))
        );
        let call = if grammar.has_state {
            "parse_with"
        } else {
            "parse"
        };
        _ = writeln!(
            list,
            "case!({name}::{}, Family::{family:?}, {seed}, {:?}, {}, {call}),",
            grammar.rules[0].name,
            compiled.order(),
            tables.hoists
        );
    }
    let path = std::env::var("OUT_DIR").unwrap() + "/cases.rs";
    std::fs::write(
        path,
        format!("{modules}pub static CASES: &[Case] = &[\n{list}];\n"),
    )
    .unwrap();
    println!("cargo::rerun-if-env-changed=HOP_SEED\ncargo::rerun-if-env-changed=HOP_CASES");
}

fn seeded(families: &[(Family, u64)], flag: bool) -> impl Iterator<Item = (u64, Family, bool)> {
    families.iter().flat_map(move |&(family, count)| {
        hop_reference::seeds(count).map(move |seed| (seed, family, flag))
    })
}

/// The parser of a grammar that has actions.
fn parser(text: &str, seed: u64, is_contextual: bool) -> Option<Compiled> {
    if !text.contains("=>") {
        return None;
    }
    // Explaining a rejection is slow, and so is not asked for.
    let grammar = pipeline::read(text).0?;
    let fitting = |form| pipeline::in_form(grammar.clone(), form);
    if is_contextual {
        return fitting(Form::Contextual);
    }
    let first = Form::HOP.into_iter().find_map(fitting)?;
    let prefers_brackets = seed % 2 == 1 && first.order() == Some(3);
    let bracketed = prefers_brackets.then(|| fitting(Form::Bracketed)).flatten();
    Some(bracketed.unwrap_or(first))
}
