//! Byte automata with edges as ranges, which keeps every pass over them quick in a debug build.

use crate::collections::graph::reachable;
use crate::collections::index::{Id, IdVec, ids};
use crate::collections::partition::{Blocks, refine};

ids! {
    /// A state of a [`Dfa`].
    StateId;
    /// What an accepting state accepts. In a finished lexer, an index of its actions.
    AcceptId;
}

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
        match self.edges.last_mut() {
            Some(edge) if edge.target == target && edge.last + 1 == first => edge.last = last,
            _ => self.edges.push(Edge {
                first,
                last,
                target,
            }),
        }
    }

    /// Replaces its edges. `edges` are disjoint, in any order.
    pub(super) fn set_edges(&mut self, mut edges: Vec<Edge>) {
        edges.sort_by_key(|edge| edge.first);
        self.edges.clear();
        edges
            .into_iter()
            .for_each(|edge| self.push(edge.first, edge.last, edge.target));
    }
}

impl Dfa {
    /// Where `bytes` lead from `state`.
    pub fn walk(&self, state: StateId, bytes: &[u8]) -> Option<StateId> {
        bytes
            .iter()
            .try_fold(state, |state, &byte| self.states[state].next(byte))
    }

    /// What the longest accepted prefix of `bytes` is, and its length.
    pub fn longest(&self, mut state: StateId, bytes: &[u8]) -> Option<(AcceptId, usize)> {
        let mut found = None;
        for (index, &byte) in bytes.iter().enumerate() {
            let Some(next) = self.states[state].next(byte) else {
                break;
            };
            state = next;
            found = self.states[state]
                .accept
                .map(|accept| (accept, index + 1))
                .or(found);
        }
        found
    }

    /// Adds a state with no edges.
    pub(super) fn add_state(&mut self) -> StateId {
        self.states.add(State::default())
    }

    /// Adds the states of `other`, and returns the new id of its state 0.
    pub(super) fn append(&mut self, mut other: Self) -> StateId {
        let offset = StateId::new(self.states.len());
        other
            .states
            .iter_mut()
            .flat_map(|state| &mut state.edges)
            .for_each(|edge| edge.target.0 += offset.0);
        self.states.append(&mut other.states);
        offset
    }

    /// The part that `starts` reach, numbered breadth first. `starts` get their new numbers.
    pub(super) fn reachable(&self, starts: &mut [StateId]) -> Self {
        self.quotient(
            starts,
            &self.states.ids().map(|state| Some(state.index())).collect(),
        )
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

        // States that cannot accept stay in no block.
        let live = reachable(
            &sources,
            self.states
                .ids()
                .filter(|&state| self.states[state].accept.is_some()),
        );
        let blocks = live.iter().map(|live| live.then_some(0)).collect();
        self.quotient(
            starts,
            &refine(blocks, &sources, |state, blocks| {
                self.signature(state, blocks)
            }),
        )
    }

    /// Equal for states that the present blocks do not tell apart.
    fn signature(&self, id: StateId, block: &Blocks<StateId>) -> Vec<usize> {
        let state = &self.states[id];
        let mut words = vec![state.accept.map_or(0, |accept| accept.index() + 1)];
        let mut open = None;
        for edge in &state.edges {
            let Some(target) = block[edge.target] else {
                continue;
            };
            if open == Some((usize::from(edge.first), target)) {
                words.pop();
            } else {
                words.extend_from_slice(&[target, edge.first.into()]);
            }
            words.push(edge.last.into());
            open = Some((usize::from(edge.last) + 1, target));
        }
        words
    }

    /// One state for each block that `starts` reach. Block numbers are below the number of states.
    fn quotient(&self, starts: &mut [StateId], block: &Blocks<StateId>) -> Self {
        let mut numbers = vec![None; self.states.len() + 1];
        let mut originals = IdVec::<StateId, StateId>::default();
        let mut number = |state: StateId, originals: &mut IdVec<StateId, StateId>| {
            let slot = block[state].unwrap_or(self.states.len());
            *numbers[slot].get_or_insert_with(|| originals.add(state))
        };
        starts
            .iter_mut()
            .for_each(|start| *start = number(*start, &mut originals));
        let mut result = Self::default();
        while let Some(&original) = originals.get(result.states.len()) {
            let mut state = State {
                edges: Vec::new(),
                accept: self.states[original].accept,
            };
            for edge in &self.states[original].edges {
                if block[edge.target].is_some() {
                    state.push(edge.first, edge.last, number(edge.target, &mut originals));
                }
            }
            result.states.add(state);
        }
        result
    }
}
