//! Generates the parsers of random grammars that are given named tokens and `%error`.

use std::collections::BTreeMap;
use std::fmt::Write;

use hop_gen::internal::forms::Form;
use hop_gen::internal::includes::{File, Sources};
use hop_gen::internal::pipeline::Compiled;
use hop_gen::internal::{emit, pipeline};
use hop_reference::random::Family;
use hop_reference::{Grammar, Rng};

/// Writes `recovering.rs`, with one parser of each kind and a list of them.
pub fn write() {
    let (mut modules, mut list, mut kinds) = (String::new(), String::new(), BTreeMap::new());
    let families = [
        (Family::Free, 60),
        (Family::Operator, 150),
        (Family::Promised, 60),
        (Family::Wrapped, 20),
    ];
    for (family, count) in families {
        for seed in hop_reference::seeds(count) {
            let (grammar, rng) = (family.grammar(seed), &mut Rng::with_seed(seed));
            let named = Vec::from_iter((0..grammar.tokens.len()).filter(|_| rng.u8(..3) == 0));
            let names = grammar.rules.iter().map(|rule| rule.name.as_str());
            let catching = Vec::from_iter(names.filter(|_| rng.bool()));
            let plain = with_names(&grammar, &named);
            let text = with_catches(&grammar, &plain, &catching);
            let Some(compiled) = text.contains("=>").then(|| compile(&text, seed)).flatten() else {
                continue;
            };
            let tables = &compiled.tables;
            let has_catches = !compiled.plan.catches.is_empty();
            let kind = (compiled.form, tables.hoists, has_catches, family as u8);
            let count = kinds.entry(kind).or_insert(0);
            *count += 1;
            if *count > 1 + usize::from(has_catches && family == Family::Promised) {
                continue;
            }
            let shape = |it: &Compiled| (it.form, it.order());
            let without = compile(&plain, seed);
            assert_eq!(
                without.as_ref().map(shape),
                Some(shape(&compiled)),
                "{text}"
            );

            let name = format!("{family:?}_{seed}").to_lowercase();
            let module = emit::module(&compiled)
                .text("g.hop", &Sources::single(File::new("g.hop", text.clone())));
            _ = writeln!(modules, "mod {name} {{\n{module}}}");
            let with = if grammar.has_state { "with" } else { "plain" };
            _ = writeln!(
                list,
                "case!({name}::{}, {with}, Family::{family:?}, {seed}, {named:?}, {catching:?}, \
                 {text:?}),",
                grammar.rules[0].name,
            );
        }
    }
    let path = std::env::var("OUT_DIR").unwrap() + "/recovering.rs";
    let code = format!("{modules}static CASES: &[Case] = &[\n{list}];\n");
    std::fs::write(path, code).unwrap();
}

/// The parser in the first form that fits, of some that the seed chooses.
fn compile(text: &str, seed: u64) -> Option<Compiled> {
    let forms: &[Form] = match seed % 3 {
        0 => &Form::HOP,
        1 => &[Form::Bracketed],
        _ => &[Form::Contextual],
    };
    let grammar = pipeline::read(text).0?;
    let fitting = |form: &Form| pipeline::in_form(grammar.clone(), *form);
    forms.iter().find_map(fitting)
}

/// `grammar` as text, in which each of the `named` tokens is `T` and its number.
fn with_names(grammar: &Grammar, named: &[usize]) -> String {
    let (mut renamed, mut declarations) = (grammar.clone(), String::new());
    for token in grammar.used_tokens() {
        if named.contains(&token) {
            let letters = grammar.tokens[token].trim_matches('"').chars();
            let pattern = String::from_iter(letters.map(|it| format!("\\x{{{:x}}}", it as u32)));
            _ = writeln!(declarations, "token T{token} = r\"{pattern}\";");
            renamed.tokens[token] = format!("T{token}");
        }
    }
    format!("{renamed}{declarations}")
}

/// `text`, which has a line for each rule, with `%error` in the `catching` ones.
fn with_catches(grammar: &Grammar, text: &str, catching: &[&str]) -> String {
    let state = if grammar.has_state {
        "Some(state)"
    } else {
        "None"
    };
    let mut result = String::new();
    for line in text.lines() {
        let mut words = line.trim_start_matches("pub ").split([' ', '<']);
        match words.next().filter(|name| catching.contains(name)) {
            Some(name) => {
                let end = if line.contains("-> crate::") { "" } else { ";" };
                let block = format!("crate::act(\"{name}.error\", span, &[], {state}){end}");
                let rule = line.trim_end_matches(';');
                _ = writeln!(result, "{rule} | %error => {{ {block} }};");
            }
            None => _ = writeln!(result, "{line}"),
        }
    }
    result
}
