//! Generates the parsers of seeded random grammars, in every kind of form, and a list of them.

mod build_recovering;

use std::collections::BTreeMap;
use std::fmt::Write;

use hop_gen::internal::forms::Form;
use hop_gen::internal::{emit, pipeline};
use hop_reference::random::Family;

/// How many parsers to keep of each kind.
const EACH: usize = 2;

fn main() {
    build_recovering::write();
    let (mut modules, mut list, mut kinds) = (String::new(), String::new(), BTreeMap::new());
    let families = [
        (Family::Free, 100),
        (Family::Operator, 400),
        (Family::Promised, 120),
        (Family::Wrapped, 30),
    ];
    for (seed, family) in families
        .into_iter()
        .flat_map(|(family, count)| hop_reference::seeds(count).map(move |seed| (seed, family)))
    {
        let grammar = family.grammar(seed);
        let text = grammar.to_string();
        // Explaining a rejection is slow, and so is not asked for.
        let fitting = |form| pipeline::in_form(pipeline::read(&text, None).0?, form);
        let Some(first) = text
            .contains("=>")
            .then(|| Form::HOP.into_iter().find_map(fitting))
            .flatten()
        else {
            continue;
        };
        let bracketed = (seed % 2 == 1 && first.order() == Some(3))
            .then(|| pipeline::in_form(first.grammar.clone(), Form::Bracketed))
            .flatten();
        let compiled = bracketed.unwrap_or(first);
        let tables = &compiled.tables;
        let kind = (
            compiled.form,
            compiled.order() > Some(3),
            tables.choices.is_empty(),
            tables.variants.is_empty(),
            tables.hoists,
        );
        let count = kinds
            .entry((kind, grammar.has_state, family == Family::Wrapped))
            .or_insert(0);
        *count += 1;
        if *count > EACH || family == Family::Wrapped && *count > 1 {
            continue;
        }
        let name = format!("{family:?}_{seed}").to_lowercase();
        _ = writeln!(
            modules,
            "mod {name} {{\n{}}}",
            emit::module(&compiled).text("g.hop", &text)
        );
        let call = if grammar.has_state {
            "parse_with"
        } else {
            "parse"
        };
        _ = writeln!(
            list,
            "case!({name}::{}, Family::{family:?}, {seed}, {}, {}, {call}),",
            grammar.rules[0].name,
            compiled.order().unwrap_or(0),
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
