//! Dropping the checks of UTF-8 that a `&str` has already passed.

use super::dfa::{AcceptId, Dfa, State, StateId};

// A character above ASCII is a lead byte, and then continuation bytes.
const FIRST_CONTINUATION: u8 = 0x80;
const LAST_CONTINUATION: u8 = 0xbf;
const FIRST_LEAD: u8 = 0xc0;

/// Whether `state` is inside a character, in an automaton that accepts only UTF-8.
fn is_inside_character(state: &State) -> bool {
    state
        .edges
        .first()
        .is_some_and(|edge| (FIRST_CONTINUATION..FIRST_LEAD).contains(&edge.first))
}

/// An automaton that lexes valid UTF-8 as `dfa` does.
///
/// Where all characters with some lead byte go to one state, that byte goes straight there, and the
/// state loops on continuation bytes. So the body of a string is one state, which direct code
/// crosses 16 bytes a step. A state with a guard is left out, as that must not look at the rest of a
/// character.
pub(super) fn collapse(
    dfa: &Dfa,
    starts: &mut [StateId],
    is_guarded: impl Fn(AcceptId) -> bool,
) -> Dfa {
    let mut result = dfa.clone();
    let mut loops = dfa.states.filled(false);
    for (id, state) in dfa.states.entries() {
        if state.edges.last().is_none_or(|edge| edge.last < FIRST_LEAD) {
            continue;
        }
        let ascii = state
            .edges
            .partition_point(|edge| edge.last < FIRST_CONTINUATION);
        let collapsed = &mut result.states[id];
        collapsed.edges.truncate(ascii);
        for edge in &state.edges[ascii..] {
            for lead in edge.first..=edge.last {
                let mut target = edge.target;
                if let Some(sole) = sole_target(dfa, lead, target)
                    && !dfa.states[sole].accept.is_some_and(&is_guarded)
                {
                    loops[sole] = true;
                    target = sole;
                }
                // Bytes that never occur join their neighbours, to make the ranges whole.
                let first = if lead == 0xc2 { FIRST_LEAD } else { lead };
                let last = if lead == 0xf4 { u8::MAX } else { lead };
                collapsed.push(first, last, target);
            }
        }
    }
    for id in dfa.states.ids() {
        if loops[id] {
            result.states[id].insert(FIRST_CONTINUATION, LAST_CONTINUATION, id);
        }
    }
    result.reachable(starts)
}

/// The state that every character beginning with `lead` ends in, if there is one. `state` follows
/// `lead`.
fn sole_target(dfa: &Dfa, lead: u8, mut state: StateId) -> Option<StateId> {
    // These leads allow fewer second bytes, which rules out overlong forms, surrogates and
    // numbers past Unicode.
    let mut valid = match lead {
        0xe0 => (0xa0, 0xbf),
        0xed => (0x80, 0x9f),
        0xf0 => (0x90, 0xbf),
        0xf4 => (0x80, 0x8f),
        _ => (0x80, 0xbf),
    };
    // The automaton is minimal, so bytes that end alike are on one edge.
    while is_inside_character(&dfa.states[state]) {
        match dfa.states[state].edges[..] {
            [edge] if (edge.first, edge.last) == valid => state = edge.target,
            _ => return None,
        }
        valid = (FIRST_CONTINUATION, LAST_CONTINUATION);
    }
    Some(state)
}
