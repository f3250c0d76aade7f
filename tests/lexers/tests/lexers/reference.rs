//! Longest match straight from the definition, with no automaton.

use hop_gen::internal::grammar::{Grammar, ModeChange, ModeId, PatternKind};
use hop_runtime::internal::RawToken;
use regex_syntax::hir::{Class, Hir, HirKind};
use std::collections::BTreeSet;

/// The tokens of `text`, and the offset of the first text that is none.
pub fn lex(grammar: &Grammar, text: &str) -> (Vec<RawToken>, Option<usize>) {
    let (mut tokens, mut start, mut mode, mut stack) = (Vec::new(), 0, ModeId(0), Vec::new());
    while start < text.len() {
        let mut best = None;
        for lexeme in &grammar.modes[mode].lexemes {
            let end = lexeme
                .patterns
                .iter()
                .filter_map(|pattern| longest(grammar, &pattern.kind, text, start))
                .max();
            if end > best.map(|(end, _)| end) {
                best = end.map(|end| (end, lexeme));
            }
        }
        let Some((mut end, lexeme)) = best else {
            return (tokens, Some(start));
        };
        if lexeme.scanner.is_some() {
            end = start + hop_lexer_tests::counted(&text[start..]);
            if end == start || !text.is_char_boundary(end) {
                return (tokens, Some(start));
            }
        }
        tokens.extend(lexeme.token.map(|kind| RawToken {
            start: start as u32,
            end: end as u32,
            label: kind.0,
        }));
        match lexeme.change {
            Some(ModeChange::Push(next)) => stack.push(std::mem::replace(&mut mode, next)),
            Some(ModeChange::Pop) => mode = stack.pop().unwrap_or(mode),
            Some(ModeChange::Switch(next)) => mode = next,
            None => {}
        }
        start = end;
    }
    (tokens, None)
}

fn longest(grammar: &Grammar, pattern: &PatternKind, text: &str, start: usize) -> Option<usize> {
    let literal = |literal: &[u8], at: usize| {
        let here = text.as_bytes().get(at..at + literal.len())?;
        let lower = |bytes| String::from_utf8_lossy(bytes).to_lowercase();
        (here == literal || grammar.ignore_case && lower(here) == lower(literal))
            .then_some(at + literal.len())
    };
    match pattern {
        PatternKind::Literal(bytes) => literal(bytes, start),
        PatternKind::Delimited(open, close) => {
            (literal(open, start)?..text.len()).find_map(|at| literal(close, at))
        }
        PatternKind::Regex(hir) => ends(hir, text, [start].into()).pop_last(),
        _ => unreachable!("no case has such a pattern"),
    }
}

/// Where a match of `hir` can end, if it begins at one of `starts`.
fn ends(hir: &Hir, text: &str, starts: BTreeSet<usize>) -> BTreeSet<usize> {
    let step = |length: &dyn Fn(usize) -> Option<usize>| {
        starts
            .iter()
            .filter_map(|&at| Some(at + length(at)?))
            .collect()
    };
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => starts,
        HirKind::Literal(literal) => step(&|at| {
            text.as_bytes()[at..]
                .starts_with(&literal.0)
                .then_some(literal.0.len())
        }),
        HirKind::Class(Class::Unicode(class)) => step(&|at| {
            let next = text.get(at..)?.chars().next()?;
            class
                .iter()
                .any(|range| (range.start()..=range.end()).contains(&next))
                .then_some(next.len_utf8())
        }),
        HirKind::Class(Class::Bytes(class)) => step(&|at| {
            let next = text.as_bytes().get(at)?;
            class
                .iter()
                .any(|range| (range.start()..=range.end()).contains(next))
                .then_some(1)
        }),
        HirKind::Capture(capture) => ends(&capture.sub, text, starts),
        HirKind::Concat(parts) => parts
            .iter()
            .fold(starts, |starts, part| ends(part, text, starts)),
        HirKind::Alternation(parts) => parts
            .iter()
            .flat_map(|part| ends(part, text, starts.clone()))
            .collect(),
        HirKind::Repetition(repeat) => {
            let mut all = (0..repeat.min).fold(starts, |starts, _| ends(&repeat.sub, text, starts));
            let mut fresh = all.clone();
            for _ in repeat.min..repeat.max.unwrap_or(u32::MAX) {
                fresh = ends(&repeat.sub, text, fresh)
                    .into_iter()
                    .filter(|&end| all.insert(end))
                    .collect();
                if fresh.is_empty() {
                    break;
                }
            }
            all
        }
    }
}
