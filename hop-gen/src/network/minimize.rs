//! Merges the states of a deterministic automaton that have the same future.

use rustc_hash::FxHashMap;

use super::{Automaton, State, StateId};
use crate::collections::graph::reachable;
use crate::collections::index::{Id, IdVec};
use crate::collections::partition::{Blocks, refine};

/// For each state, those with an edge to it.
type Sources = IdVec<StateId, Vec<StateId>>;

/// The minimal automaton, with its states in breadth-first order so that equal automata compare
/// equal.
pub fn minimize(mut automaton: Automaton) -> Automaton {
    let mut sources: Sources = automaton.filled(Vec::new());
    for (from, state) in automaton.entries() {
        for edge in &state.edges {
            sources[edge.to].push(from);
        }
    }
    remove_dead_ends(&mut automaton, &sources);
    let blocks = refine(by_shape(&automaton), &sources, |id, blocks| {
        target_blocks(&automaton[id], blocks)
    });
    one_state_per_block(automaton, &blocks)
}

/// Removes the edges to states from which no exit can be reached.
fn remove_dead_ends(automaton: &mut Automaton, sources: &Sources) {
    let can_end = |id: &StateId| !automaton[*id].exits.is_empty();
    let live = reachable(sources, automaton.ids().filter(can_end));
    if live.contains(&false) {
        for state in automaton.iter_mut() {
            state.edges.retain(|edge| live[edge.to]);
        }
    }
}

/// Groups the states that have the same exits and letters, so that only their targets are left to
/// compare. The start is alone, since no edge may lead to it.
fn by_shape(automaton: &Automaton) -> Blocks<StateId> {
    let mut shapes = FxHashMap::<Vec<u64>, usize>::default();
    let mut blocks = Blocks::default();
    for (id, state) in automaton.entries() {
        let mut shape = Vec::with_capacity(2 + state.exits.len() + state.edges.len());
        shape.push(u64::from(id == StateId::START));
        shape.push(state.exits.len() as u64);
        for exit in &state.exits {
            shape.push(u64::from(exit.0));
        }
        for edge in &state.edges {
            shape.push(edge.letter());
        }
        let fresh = shapes.len();
        blocks.push(Some(*shapes.entry(shape).or_insert(fresh)));
    }
    blocks
}

fn target_blocks(state: &State, blocks: &Blocks<StateId>) -> Vec<usize> {
    // A plain loop, as build scripts are not optimised.
    let mut targets = Vec::with_capacity(state.edges.len());
    for edge in &state.edges {
        if let Some(block) = blocks[edge.to] {
            targets.push(block);
        }
    }
    targets
}

/// Keeps the state of each block that a breadth-first search meets first.
fn one_state_per_block(mut automaton: Automaton, blocks: &Blocks<StateId>) -> Automaton {
    let mut number_of_block = vec![None; automaton.len()];
    let mut kept = vec![StateId::START];
    let mut minimal = Automaton::default();
    while let Some(&id) = kept.get(minimal.len()) {
        let mut state = std::mem::take(&mut automaton[id]);
        for edge in &mut state.edges {
            let block = blocks[edge.to].expect("every state has a block");
            edge.to = *number_of_block[block].get_or_insert_with(|| {
                kept.push(edge.to);
                StateId::new(kept.len() - 1)
            });
        }
        minimal.push(state);
    }
    minimal
}
