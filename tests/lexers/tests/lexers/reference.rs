//! Longest match straight from the definition, with no automaton.

use hop_gen::internal::grammar::{CloserPiece, Grammar, ModeChange, ModeId, PatternKind};
use hop_runtime::internal::RawToken;
use regex_syntax::hir::{Class, Hir, HirKind};
use std::collections::BTreeSet;

/// The tokens of `text`, and the offset of the first text that is none.
pub fn lex(grammar: &Grammar, text: &str) -> (Vec<RawToken>, Option<usize>) {
    let (mut tokens, mut start, mut mode, mut stack) = (Vec::new(), 0, ModeId(0), Vec::new());
    while start < text.len() {
        let mut best: Option<(usize, _, _)> = None;
        for lexeme in &grammar.modes[mode].lexemes {
            for pattern in &lexeme.patterns {
                let is_free = |end: &usize| {
                    let mut guards = pattern.not_before.iter();
                    guards.all(|guard| matches(grammar, guard, text, *end).is_empty())
                };
                let end = matches(grammar, &pattern.kind, text, start)
                    .into_iter()
                    .rfind(is_free);
                if end > best.map(|(end, ..)| end) {
                    best = end.map(|end| (end, lexeme, &pattern.kind));
                }
            }
        }
        let Some((end, lexeme, pattern)) = best else {
            return (tokens, Some(start));
        };
        let Some(mut end) = closed(pattern, text, start, end) else {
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

/// Where the text can end by which `pattern` competes.
fn matches(grammar: &Grammar, pattern: &PatternKind, text: &str, start: usize) -> BTreeSet<usize> {
    let literal = |literal: &[u8], at: usize| {
        let here = text.as_bytes().get(at..at + literal.len())?;
        let lower = |bytes| String::from_utf8_lossy(bytes).to_lowercase();
        (here == literal || grammar.ignore_case && lower(here) == lower(literal))
            .then_some(at + literal.len())
    };
    let only = match pattern {
        PatternKind::Literal(bytes) | PatternKind::Nested(bytes, _) => literal(bytes, start),
        PatternKind::Delimited(open, close) => literal(open, start)
            .and_then(|opened| (opened..text.len()).find_map(|at| literal(close, at))),
        PatternKind::Until(closers) => {
            let closes = |at: &usize| closers.iter().any(|it| literal(it, *at).is_some());
            Some((start..text.len()).find(closes).unwrap_or(text.len())).filter(|end| *end > start)
        }
        PatternKind::Regex(hir) => return ends(hir, text, [start].into()),
        PatternKind::Opened(parts, _) => {
            return ends(&Hir::concat(parts.clone()), text, [start].into());
        }
    };
    only.into_iter().collect()
}

/// Where the lexeme ends that `pattern` has won from `start` to `end`. No case ignores case here, or
/// has an opener that can be cut into its parts in two ways.
fn closed(pattern: &PatternKind, text: &str, start: usize, end: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let (opener, closer) = match pattern {
        PatternKind::Nested(opener, closer) => (Some(opener), closer.clone()),
        PatternKind::Opened(parts, pieces) => {
            let bound = |count: usize| {
                let row = Hir::concat(parts[..count].to_vec());
                ends(&row, &text[..end], [start].into()).pop_last().unwrap()
            };
            let texts = pieces.iter().map(|piece| match piece {
                CloserPiece::Text(text) => &text[..],
                CloserPiece::Group(parts) => &bytes[bound(parts.start)..bound(parts.end)],
            });
            (None, Vec::from_iter(texts).concat())
        }
        _ => return Some(end),
    };
    let mut at = end;
    while !bytes.get(at..)?.starts_with(&closer) {
        at = match opener.filter(|it| bytes[at..].starts_with(it)) {
            Some(opener) => closed(pattern, text, at, at + opener.len())?,
            None => at + 1,
        };
    }
    Some(at + closer.len())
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
