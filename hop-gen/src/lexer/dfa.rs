//! Byte automata with edges as ranges, which keeps every pass over them quick in a debug build.

use crate::collections::graph::reachable;
use crate::collections::index::{Id, IdVec, ids};
use crate::collections::partition::{Blocks, refine};

ids! {
    /// A state of a [`Dfa`].
    StateId;
    /// What an accepting state accepts: one of a mode's branches, or in a finished lexer one of
    /// its actions.
    AcceptId;
}

/// Where an automaton starts, if it has only one start.
pub(super) const START: StateId = StateId(0);

/// A deterministic automaton over bytes. Its start states are kept beside it.
#[derive(Clone, Debug, Default)]
pub struct Dfa {
    /// The states. There is no dead one.
    pub states: IdVec<StateId, State>,
}

/// A state of a [`Dfa`].
#[derive(Clone, Debug, Default)]
pub struct State {
    /// Sorted and disjoint. Two that touch have different targets.
    pub edges: Vec<Edge>,
    /// What it accepts.
    pub accept: Option<AcceptId>,
}

/// The move on a range of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The lowest byte.
    pub first: u8,
    /// The highest byte.
    pub last: u8,
    /// Where they lead.
    pub target: StateId,
}

impl State {
    /// Where `byte` leads.
    pub fn next(&self, byte: u8) -> Option<StateId> {
        let edge = self
            .edges
            .get(self.edges.partition_point(|edge| edge.last < byte))?;
        (edge.first <= byte).then_some(edge.target)
    }

    /// Adds an edge above all present ones.
    pub(super) fn push(&mut self, first: u8, last: u8, target: StateId) {
        debug_assert!(first <= last);
        if let Some(edge) = self.edges.last_mut() {
            debug_assert!(edge.last < first);
            if edge.target == target && edge.last + 1 == first {
                edge.last = last;
                return;
            }
        }
        self.edges.push(Edge {
            first,
            last,
            target,
        });
    }

    /// Adds an edge on bytes that have none yet.
    pub(super) fn insert(&mut self, first: u8, last: u8, target: StateId) {
        let place = self.edges.partition_point(|edge| edge.last < first);
        let above = self.edges.split_off(place);
        self.push(first, last, target);
        for edge in above {
            self.push(edge.first, edge.last, edge.target);
        }
    }
}

/// Cuts the bytes into ranges on which each of `states` has one edge or none, and calls `visit`
/// with each range that has any, upwards. It also gets the index and the target of each such edge.
/// Returns the steps that this took.
///
/// ```text
/// state 0     a-z -> 7                     a-h   (0, 7)
/// state 1     i -> 8                       i     (0, 7) (1, 8)
///                                          j-z   (0, 7)
/// ```
pub(super) fn sweep(
    states: &[&State],
    mut visit: impl FnMut(u8, u8, &[(usize, StateId)]),
) -> usize {
    // The edges of each state that end at `first` or above.
    let mut rests: Vec<&[Edge]> = states.iter().map(|state| &state.edges[..]).collect();
    let mut targets = Vec::new();
    let mut steps = 0;
    let mut first = 0;
    loop {
        let mut last = u8::MAX;
        targets.clear();
        for (index, rest) in rests.iter_mut().enumerate() {
            if let [edge, above @ ..] = rest
                && edge.last < first
            {
                *rest = above;
            }
            let [edge, ..] = rest else { continue };
            let unchanged_until = if edge.first <= first {
                targets.push((index, edge.target));
                edge.last
            } else {
                edge.first - 1
            };
            if unchanged_until < last {
                last = unchanged_until;
            }
        }
        steps += rests.len();
        if !targets.is_empty() {
            visit(first, last, &targets);
        }
        if last == u8::MAX {
            return steps;
        }
        first = last + 1;
    }
}

impl Dfa {
    /// Where `bytes` lead from `state`.
    pub fn walk(&self, state: StateId, bytes: &[u8]) -> Option<StateId> {
        bytes
            .iter()
            .try_fold(state, |state, &byte| self.states[state].next(byte))
    }

    /// Whether it accepts `bytes` from [`START`].
    pub(super) fn accepts(&self, bytes: &[u8]) -> bool {
        let end = self.walk(START, bytes);
        end.is_some_and(|end| self.states[end].accept.is_some())
    }

    /// Panics unless each state's edges are as [`State::edges`] says, and lead to states.
    #[cfg(any(test, feature = "validate"))]
    pub fn validate(&self) {
        for (id, state) in self.states.entries() {
            for edge in &state.edges {
                assert!(edge.first <= edge.last, "{id:?} has an edge on no byte");
                assert!(
                    edge.target.index() < self.states.len(),
                    "{id:?} has an edge to no state"
                );
            }
            for pair in state.edges.windows(2) {
                let (low, high) = (pair[0], pair[1]);
                assert!(low.last < high.first, "{id:?} has edges out of order");
                let are_one = low.last + 1 == high.first && low.target == high.target;
                assert!(!are_one, "{id:?} has an edge in two parts");
            }
        }
    }

    /// What the longest accepted prefix of `bytes` is, and its length.
    pub fn longest(&self, mut state: StateId, bytes: &[u8]) -> Option<(AcceptId, usize)> {
        let mut found = None;
        for (index, &byte) in bytes.iter().enumerate() {
            let Some(next) = self.states[state].next(byte) else {
                break;
            };
            state = next;
            if let Some(accept) = self.states[state].accept {
                found = Some((accept, index + 1));
            }
        }
        found
    }

    /// Adds a state with no edges.
    pub(super) fn add_state(&mut self) -> StateId {
        self.states.add(State::default())
    }

    /// Adds a path from `start` to `end` that reads `ranges` of bytes. It follows the edges that
    /// are already there, so each range must be equal to one of those or disjoint from all.
    pub(super) fn add_path(
        &mut self,
        start: StateId,
        mut ranges: impl DoubleEndedIterator<Item = (u8, u8)>,
        end: StateId,
    ) {
        let final_range = ranges.next_back().expect("a path reads something");
        let mut state = start;
        for (first, last) in ranges {
            state = self.states[state].next(first).unwrap_or_else(|| {
                let target = self.add_state();
                self.states[state].insert(first, last, target);
                target
            });
        }
        self.states[state].insert(final_range.0, final_range.1, end);
    }

    /// Adds the states of `other`, and returns the new id of its state 0.
    pub(super) fn append(&mut self, mut other: Self) -> StateId {
        let offset = StateId::new(self.states.len());
        for state in other.states.iter_mut() {
            for edge in &mut state.edges {
                edge.target.0 += offset.0;
            }
        }
        self.states.append(&mut other.states);
        offset
    }

    /// The part that `starts` reach, numbered breadth first. `starts` get their new numbers.
    pub(super) fn reachable(&self, starts: &mut [StateId]) -> Self {
        let each_alone = self.states.ids().map(|state| Some(state.index()));
        self.quotient(starts, &each_alone.collect())
    }

    /// The least automaton that accepts alike. Each state but a start can reach an accepting one.
    pub(super) fn minimised(&self, starts: &mut [StateId]) -> Self {
        let mut sources = self.states.filled(Vec::new());
        for (id, state) in self.states.entries() {
            for edge in &state.edges {
                if sources[edge.target].last() != Some(&id) {
                    sources[edge.target].push(id);
                }
            }
        }

        // States that cannot lead to an accepting one stay in no block.
        let is_accepting = |state: &StateId| self.states[*state].accept.is_some();
        let live = reachable(&sources, self.states.ids().filter(is_accepting));
        let one_block = live.iter().map(|live| live.then_some(0)).collect();
        let blocks = refine(one_block, &sources, |state, blocks| {
            self.signature(state, blocks)
        });
        self.quotient(starts, &blocks)
    }

    /// Equal for states that the present blocks do not tell apart: what the state accepts, and then
    /// the block, first byte and last byte of each run of bytes that lead to one block.
    fn signature(&self, id: StateId, blocks: &Blocks<StateId>) -> Vec<usize> {
        let state = &self.states[id];
        let mut signature = Vec::with_capacity(1 + 3 * state.edges.len());
        signature.push(state.accept.map_or(0, |accept| accept.index() + 1));
        for edge in &state.edges {
            let Some(block) = blocks[edge.target] else {
                continue;
            };
            let (first, last) = (edge.first as usize, edge.last as usize);
            match &mut signature[..] {
                [_, .., run_block, _, run_last]
                    if *run_block == block && *run_last + 1 == first =>
                {
                    *run_last = last;
                }
                _ => signature.extend_from_slice(&[block, first, last]),
            }
        }
        signature
    }

    /// One state for each block that `starts` reach. Block numbers are below the number of states.
    fn quotient(&self, starts: &mut [StateId], blocks: &Blocks<StateId>) -> Self {
        // Starts that are in no block share the last place: a state with no edges.
        let no_block = self.states.len();
        let mut new_ids = vec![None; no_block + 1];
        // For each new state, the first old one of its block that was reached.
        let mut originals = IdVec::<StateId, StateId>::default();
        for start in starts {
            let block = blocks[*start].unwrap_or(no_block);
            *start = *new_ids[block].get_or_insert_with(|| originals.add(*start));
        }

        let mut result = Self::default();
        while let Some(&original) = originals.get(result.states.len()) {
            let mut state = State {
                edges: Vec::new(),
                accept: self.states[original].accept,
            };
            for edge in &self.states[original].edges {
                if let Some(block) = blocks[edge.target] {
                    let target = *new_ids[block].get_or_insert_with(|| originals.add(edge.target));
                    state.push(edge.first, edge.last, target);
                }
            }
            result.states.add(state);
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn state(edges: &[(u8, u8, u32)]) -> State {
        let mut state = State::default();
        for &(first, last, target) in edges {
            state.insert(first, last, StateId(target));
        }
        state
    }

    #[test]
    fn a_sweep_cuts_at_each_end_of_an_edge() {
        let (name, keyword) = (state(&[(b'a', b'z', 7)]), state(&[(b'i', b'i', 8)]));
        let mut ranges = Vec::new();
        sweep(&[&name, &keyword], |first, last, targets| {
            ranges.push((first, last, targets.len()));
        });
        assert_eq!(ranges, [(b'a', b'h', 1), (b'i', b'i', 2), (b'j', b'z', 1)]);
    }

    #[test]
    fn minimising_merges_equal_states_and_drops_dead_ends() {
        let start = state(&[(b'c', b'c', 3), (b'a', b'a', 1), (b'b', b'b', 2)]);
        let end = State {
            edges: Vec::new(),
            accept: Some(AcceptId(0)),
        };
        let states = vec![start, end.clone(), end, state(&[])].into();
        let least = Dfa { states }.minimised(&mut [START]);
        least.validate();
        assert_eq!(least.states.len(), 2);
        assert_eq!(least.states[START].edges, state(&[(b'a', b'b', 1)]).edges);
    }
}
