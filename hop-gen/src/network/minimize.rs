//! Merges the states of a deterministic automaton that have the same future.

use rustc_hash::FxHashMap;

use super::{Automaton, Edge, State, StateId};
use crate::collections::index::{Id, IdVec};
use crate::collections::partition::{Blocks, refine};

/// The minimal automaton, with its states in breadth-first order so that equal automata compare
/// equal.
pub fn minimize(mut automaton: Automaton) -> Automaton {
    let mut sources: IdVec<StateId, Vec<StateId>> = automaton.filled(Vec::new());
    for (from, state) in automaton.entries() {
        for edge in &state.edges {
            sources[edge.to].push(from);
        }
    }
    remove_dead_ends(&mut automaton, &sources);
    let blocks = partition(&automaton, &sources);

    let mut numbers = vec![None; automaton.len()];
    let mut order = vec![StateId::START];
    let mut minimal = Automaton::default();
    while let Some(&id) = order.get(minimal.len()) {
        let State { mut edges, exits } = std::mem::take(&mut automaton[id]);
        for Edge { to, .. } in &mut edges {
            *to =
                *numbers[blocks[*to].expect("every state has a block")].get_or_insert_with(|| {
                    order.push(*to);
                    StateId::new(order.len() - 1)
                });
        }
        minimal.add(State { edges, exits });
    }
    minimal
}

fn remove_dead_ends(automaton: &mut Automaton, sources: &IdVec<StateId, Vec<StateId>>) {
    let exits = automaton
        .entries()
        .filter(|(_, state)| !state.exits.is_empty())
        .map(|(id, _)| id);
    let live = crate::collections::graph::reachable(sources, exits);
    if live.contains(&false) {
        for state in automaton.iter_mut() {
            state.edges.retain(|edge| live[edge.to]);
        }
    }
}

/// Starts with the states that have the same letters and exits, so that only their targets are left
/// to compare.
fn partition(automaton: &Automaton, sources: &IdVec<StateId, Vec<StateId>>) -> Blocks<StateId> {
    let mut shapes = FxHashMap::<Vec<u64>, usize>::default();
    let block = |(id, state): (StateId, &State)| {
        let mut shape = vec![(id == StateId::START) as u64, state.exits.len() as u64];
        shape.extend(
            state
                .exits
                .iter()
                .map(|exit| exit.0 as u64)
                .chain(state.edges.iter().map(Edge::letter)),
        );
        let fresh = shapes.len();
        Some(*shapes.entry(shape).or_insert(fresh))
    };
    refine(
        automaton.entries().map(block).collect(),
        sources,
        |id, blocks| {
            // A plain loop, as build scripts are not optimised.
            let mut targets = Vec::new();
            for edge in &automaton[id].edges {
                let Some(block) = blocks[edge.to] else {
                    continue;
                };
                targets.push(block);
            }
            targets
        },
    )
}
