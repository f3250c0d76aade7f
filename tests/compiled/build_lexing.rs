//! Generates the parsers of random grammars whose tokens overlap, and a list of them.

use std::fmt::Write;

use hop_gen::internal::emit;
use hop_gen::internal::forms::Form;
use hop_gen::internal::includes::{File, Sources};
use hop_gen::internal::pipeline;
use hop_reference::Rng;
use hop_reference::random::Family;

pub fn write() {
    let (mut modules, mut list) = (String::new(), String::new());
    for (family, count, is_contextual) in [
        (Family::Grown, 36, true),
        (Family::Crossed, 2, true),
        (Family::Grown, 8, false),
    ] {
        for seed in hop_reference::seeds(count) {
            let rng = &mut Rng::with_seed(seed);
            let grammar = family.grammar(seed).with_lexicon(is_contextual, rng);
            let text = grammar.to_string();
            let read = pipeline::read(&text).0.expect("the grammar has no mistake");
            let Some(compiled) = pipeline::in_form(read, Form::Contextual) else {
                continue;
            };
            let name = format!("{family:?}_{seed}_{is_contextual}").to_lowercase();
            let module =
                emit::module(&compiled).text("g.hop", &Sources::single(File::new("g.hop", text)));
            _ = writeln!(modules, "#[allow(dead_code)]\nmod {name} {{\n{module}}}");
            let input = if grammar.is_bytes() {
                "str::as_bytes"
            } else {
                "identity"
            };
            let call = if grammar.has_state {
                "parse_with, &mut Vec::new()"
            } else {
                "parse"
            };
            _ = writeln!(
                list,
                "case!({name}::r0, Family::{family:?}, {seed}, {is_contextual}, {input}, {call}),"
            );
        }
    }
    let path = std::env::var("OUT_DIR").unwrap() + "/lexing.rs";
    let cases = format!("{modules}static CASES: &[Case] = &[\n{list}];\n");
    std::fs::write(path, cases).unwrap();
}
