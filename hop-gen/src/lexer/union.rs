//! The patterns of a mode, run side by side as one automaton.

use super::dfa::{AcceptId, Dfa, State, StateId};
use std::collections::HashMap;

/// How many states a lexer may have, over all modes. The tables number them in 16 bits.
pub(super) const STATE_LIMIT: usize = 30_000;
/// How many pattern states those may be made of, counted once for each edge.
const WORK_LIMIT: usize = 5_000_000;

/// The union of some patterns, starting in state 0.
pub(super) struct Union {
    /// Each state accepts the least of what its patterns accept.
    pub dfa: Dfa,
    /// Pairs of what a state accepts and what it could have accepted, sorted. Every winner is
    /// paired with itself.
    pub contests: Vec<(AcceptId, AcceptId)>,
}

/// Joins the automata of `patterns` that begin at `starts`, in at most `limit` states.
///
/// # Errors
/// The pattern states that were active when it grew too large.
pub(super) fn join(
    patterns: &Dfa,
    starts: &[StateId],
    limit: usize,
) -> Result<Union, Vec<StateId>> {
    let mut union = Union {
        dfa: Dfa::default(),
        contests: Vec::new(),
    };
    let mut sets: Vec<Vec<u32>> = vec![starts.iter().map(|start| start.0).collect()];
    let mut ids = HashMap::from([(sets[0].clone(), StateId(0))]);
    let (mut work, mut targets) = (0, Vec::new());
    while let Some(set) = sets.get(union.dfa.states.len()) {
        if sets.len() > limit || work > WORK_LIMIT {
            return Err(set.iter().map(|&state| StateId(state)).collect());
        }
        let members: Vec<&State> = set
            .iter()
            .map(|&state| &patterns.states[StateId(state)])
            .collect();
        let accepts = || members.iter().filter_map(|member| member.accept);
        let mut state = State {
            edges: Vec::new(),
            accept: accepts().min(),
        };
        if let Some(winner) = state.accept {
            union
                .contests
                .extend(accepts().map(|other| (winner, other)));
        }

        // Sweeps the bytes upwards, from one end of an edge to the next.
        let mut rests: Vec<_> = members
            .iter()
            .map(|member| member.edges.as_slice())
            .collect();
        let mut first = 0;
        loop {
            let mut last = u8::MAX;
            targets.clear();
            for rest in &mut rests {
                if !rest.is_empty() && rest[0].last < first {
                    *rest = &rest[1..];
                }
                match rest {
                    [edge, ..] if edge.first <= first => {
                        targets.push(edge.target.0);
                        last = last.min(edge.last);
                    }
                    [edge, ..] => last = last.min(edge.first - 1),
                    [] => {}
                }
            }
            work += rests.len();
            if !targets.is_empty() {
                let target = ids.get(&targets).copied().unwrap_or_else(|| {
                    let id = StateId(sets.len() as u32);
                    sets.push(targets.clone());
                    ids.insert(targets.clone(), id);
                    id
                });
                state.push(first, last, target);
            }
            let Some(next) = last.checked_add(1) else {
                break;
            };
            first = next;
        }
        union.dfa.states.add(state);
    }
    union.contests.sort_unstable();
    union.contests.dedup();
    Ok(union)
}
