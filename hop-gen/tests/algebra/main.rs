//! Word sets and the operations on grammars.

mod compare;
mod limits;
mod paper;
mod properties;
mod reading;

use std::collections::BTreeSet;

use hop_gen::algebra::{Direction, WordSet};
use hop_gen::internal::pipeline;
use hop_runtime::internal::Input;

/// Every text of these letters, up to a length.
fn texts(letters: &str, longest: usize) -> Vec<String> {
    let longer = |texts: &Vec<String>| {
        Some(
            texts
                .iter()
                .flat_map(|it| letters.chars().map(move |c| format!("{it}{c}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer)
        .take(longest + 1)
        .flatten()
        .collect()
}

/// Those of `texts` that a grammar's parser accepts, if it has one.
fn members(grammar: &str, texts: &[String]) -> Option<BTreeSet<String>> {
    let compiled = pipeline::compile(grammar, None).0?;
    let start = compiled.grammar.starts().next()?;
    Some(
        texts
            .iter()
            .filter(|text| compiled.tree(start, Input::Text(text)).is_ok())
            .cloned()
            .collect(),
    )
}

/// A set in the paper's short writing: `#[a a.b`, with a letter for each terminal.
fn word_set(short: &str) -> WordSet {
    short
        .split_whitespace()
        .map(spelled)
        .collect::<Vec<_>>()
        .join("\n")
        .parse()
        .unwrap()
}

fn spelled(short: &str) -> String {
    let symbol = |c: char| {
        if c.is_alphabetic() {
            format!("\"{c}\"")
        } else {
            c.to_string()
        }
    };
    short.chars().map(symbol).collect::<Vec<_>>().join(" ")
}

fn reduces(words: &WordSet, text: &str, direction: Direction) -> bool {
    words
        .reduce(text, direction)
        .is_ok_and(|steps| steps.last().is_some_and(|last| last == "# . #"))
}
