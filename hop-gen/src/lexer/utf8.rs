//! Dropping the checks of UTF-8 that a `&str` has already passed.

use super::dfa::{Dfa, Edge, State, StateId};

/// Whether `state` is inside a character, in an automaton that accepts only UTF-8.
fn is_inside_character(state: &State) -> bool {
    state
        .edges
        .first()
        .is_some_and(|edge| (0x80..0xc0).contains(&edge.first))
}

/// An automaton that lexes valid UTF-8 as `dfa` does.
///
/// Where all characters with some lead byte go to one state, that byte goes straight there, and the
/// state loops on continuation bytes. So the body of a string is one state, which direct code
/// crosses 16 bytes a step.
pub(super) fn collapse(dfa: &Dfa, starts: &mut [StateId]) -> Dfa {
    let mut result = dfa.clone();
    let mut loops = dfa.states.filled(false);
    for (id, state) in dfa.states.entries() {
        if state.edges.last().is_none_or(|edge| edge.last < 0xc0) {
            continue;
        }
        let mut edges: Vec<Edge> = state
            .edges
            .iter()
            .copied()
            .filter(|edge| edge.last < 0x80)
            .collect();
        for edge in &state.edges[edges.len()..] {
            for lead in edge.first..=edge.last {
                let sole = sole_target(dfa, lead, edge.target);
                sole.inspect(|&target| loops[target] = true);
                // Bytes that never occur join their neighbours, to make the ranges whole.
                let (first, last) = (
                    if lead == 0xc2 { 0xc0 } else { lead },
                    if lead == 0xf4 { 0xff } else { lead },
                );
                edges.push(Edge {
                    first,
                    last,
                    target: sole.unwrap_or(edge.target),
                });
            }
        }
        result.states[id].set_edges(edges);
    }
    for target in dfa.states.ids().filter(|&state| loops[state]) {
        let edges = [
            &result.states[target].edges[..],
            &[Edge {
                first: 0x80,
                last: 0xbf,
                target,
            }],
        ]
        .concat();
        result.states[target].set_edges(edges);
    }
    result.reachable(starts)
}

/// The state that every character beginning with `lead` ends in, if there is one. `state` follows
/// `lead`.
fn sole_target(dfa: &Dfa, lead: u8, mut state: StateId) -> Option<StateId> {
    let mut valid = match lead {
        0xe0 => (0xa0, 0xbf),
        0xed => (0x80, 0x9f),
        0xf0 => (0x90, 0xbf),
        0xf4 => (0x80, 0x8f),
        _ => (0x80, 0xbf),
    };
    // The automaton is minimal, so ways that end alike are one edge.
    while is_inside_character(&dfa.states[state]) {
        match dfa.states[state].edges[..] {
            [edge] if (edge.first, edge.last) == valid => state = edge.target,
            _ => return None,
        }
        valid = (0x80, 0xbf);
    }
    Some(state)
}
