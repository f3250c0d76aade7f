//! One pattern to an automaton.

use super::dfa::{AcceptId, Dfa, Edge, StateId};
use crate::grammar::{Grammar, PatternKind};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Dot, Hir, Repetition};
use std::collections::HashMap;

/// Limits in bytes on each stage of compiling one regular expression. They bound the time too.
const NFA_LIMIT: usize = 1 << 20;
const SUBSETS_LIMIT: usize = 1 << 20;
const DFA_LIMIT: usize = 4 << 20;

/// An automaton that starts in state 0 and accepts `pattern` as `accept`. `None` if it is too
/// large.
pub(super) fn compile(grammar: &Grammar, pattern: &PatternKind, accept: AcceptId) -> Option<Dfa> {
    match pattern {
        PatternKind::Literal(text) => {
            let (mut dfa, end) = literal(grammar, text);
            dfa.states[end].accept = Some(accept);
            Some(dfa)
        }
        PatternKind::Regex(hir) => Some(regex(hir, accept)?.minimised(&mut [StateId(0)])),
        PatternKind::Delimited(open, close) => {
            // The DFA of `.*close` is the KMP automaton of `close`. Stopping at its first match
            // gives the nearest.
            let any = Hir::dot(if grammar.bytes {
                Dot::AnyByte
            } else {
                Dot::AnyChar
            });
            let mut parts = vec![Hir::repetition(Repetition {
                min: 0,
                max: None,
                greedy: true,
                sub: Box::new(any),
            })];
            let letter =
                |ways: Vec<Vec<u8>>| Hir::alternation(ways.into_iter().map(Hir::literal).collect());
            parts.extend(spellings(grammar, close).into_iter().map(letter));
            let mut search = regex(&Hir::concat(parts), accept)?;
            search
                .states
                .iter_mut()
                .filter(|state| state.accept.is_some())
                .for_each(|state| state.edges.clear());

            let (mut dfa, end) = literal(grammar, open);
            let body = dfa.append(search);
            dfa.states[end] = dfa.states[body].clone();
            Some(dfa.minimised(&mut [StateId(0)]))
        }
    }
}

/// An automaton that reads `text`, and the state where it ends.
fn literal(grammar: &Grammar, text: &[u8]) -> (Dfa, StateId) {
    let mut dfa = Dfa::default();
    let mut from = dfa.add_state();
    for ways in spellings(grammar, text) {
        let to = dfa.add_state();
        for way in ways {
            let mut state = from;
            for (index, &byte) in way.iter().enumerate() {
                state = dfa.states[state].next(byte).unwrap_or_else(|| {
                    let target = if index + 1 == way.len() {
                        to
                    } else {
                        dfa.add_state()
                    };
                    let edges = [
                        &dfa.states[state].edges[..],
                        &[Edge {
                            first: byte,
                            last: byte,
                            target,
                        }],
                    ]
                    .concat();
                    dfa.states[state].set_edges(edges);
                    target
                });
            }
        }
        from = to;
    }
    (dfa, from)
}

/// For each letter of `text`, the ways to write it.
///
/// Case never crosses the edge of ASCII: the Kelvin sign is no `k` in a keyword.
fn spellings(grammar: &Grammar, text: &[u8]) -> Vec<Vec<Vec<u8>>> {
    let byte_ways = |byte: u8| match grammar.ignore_case && byte.is_ascii_alphabetic() {
        true => vec![
            vec![byte.to_ascii_uppercase()],
            vec![byte.to_ascii_lowercase()],
        ],
        false => vec![vec![byte]],
    };
    let char_ways = |character: char| {
        if character.is_ascii() {
            return byte_ways(character as u8);
        }
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
        class.case_fold_simple();
        let cases = class.iter().flat_map(|range| range.start()..=range.end());
        cases
            .filter(|case| !case.is_ascii())
            .map(|case| case.to_string().into_bytes())
            .collect()
    };
    match str::from_utf8(text) {
        Ok(text) if grammar.ignore_case && !grammar.bytes => text.chars().map(char_ways).collect(),
        _ => text.iter().copied().map(byte_ways).collect(),
    }
}

fn regex(hir: &Hir, accept: AcceptId) -> Option<Dfa> {
    let nfa_config = thompson::Config::new()
        .utf8(false)
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(NFA_LIMIT));
    let nfa = thompson::Compiler::new()
        .configure(nfa_config)
        .build_from_hir(hir)
        .ok()?;
    // `All` keeps every alternative alive, where the default would let `a|ab` stop at `a`.
    let config = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .determinize_size_limit(Some(SUBSETS_LIMIT))
        .dfa_size_limit(Some(DFA_LIMIT));
    let dense = dense::Builder::new()
        .configure(config)
        .build_from_nfa(&nfa)
        .ok()?;

    let mut classes: Vec<(u8, u8)> = Vec::new();
    for byte in 0..=u8::MAX {
        match classes.last_mut() {
            Some((first, last))
                if dense.byte_classes().get(*first) == dense.byte_classes().get(byte) =>
            {
                *last = byte
            }
            _ => classes.push((byte, byte)),
        }
    }

    let mut dfa = Dfa::default();
    let mut originals = vec![
        dense
            .start_state(&start::Config::new().anchored(Anchored::Yes))
            .ok()?,
    ];
    let mut ids = HashMap::from([(originals[0], StateId(0))]);
    while let Some(&original) = originals.get(dfa.states.len()) {
        let id = dfa.add_state();
        // regex-automata reports a match one byte late.
        dfa.states[id].accept = dense
            .is_match_state(dense.next_eoi_state(original))
            .then_some(accept);
        for &(first, last) in &classes {
            let next = dense.next_state(original, first);
            if !dense.is_dead_state(next) {
                let target = *ids.entry(next).or_insert_with(|| {
                    originals.push(next);
                    StateId(originals.len() as u32 - 1)
                });
                dfa.states[id].push(first, last, target);
            }
        }
    }
    Some(dfa)
}
