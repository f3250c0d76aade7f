//! Merges the states of a deterministic automaton that have the same future.

use rustc_hash::FxHashMap;

use super::{Automaton, Edge, State, StateId};
use crate::index::{Id, IdVec};

/// The minimal automaton, with its states in breadth-first order so that equal automata compare equal.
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
            *to = *numbers[blocks[*to]].get_or_insert_with(|| {
                order.push(*to);
                StateId::new(order.len() - 1)
            });
        }
        minimal.add(State { edges, exits });
    }
    minimal
}

fn remove_dead_ends(automaton: &mut Automaton, sources: &IdVec<StateId, Vec<StateId>>) {
    let exits = automaton.entries().filter(|(_, state)| !state.exits.is_empty()).map(|(id, _)| id);
    let live = super::graph::reachable(sources, exits);
    if live.contains(&false) {
        for state in automaton.iter_mut() {
            state.edges.retain(|edge| live[edge.to]);
        }
    }
}

/// Splits blocks until the states of each lead to the same blocks. Only states whose targets moved are looked at again.
fn partition(automaton: &Automaton, sources: &IdVec<StateId, Vec<StateId>>) -> IdVec<StateId, usize> {
    let mut shapes = FxHashMap::<Vec<u64>, usize>::default();
    let mut sizes = Vec::new();
    let mut blocks = automaton.filled(0);
    for (id, state) in automaton.entries() {
        let mut shape = vec![(id == StateId::START) as u64, state.exits.len() as u64];
        shape.extend(state.exits.iter().map(|exit| exit.0 as u64).chain(state.edges.iter().map(Edge::letter)));
        blocks[id] = *shapes.entry(shape).or_insert_with(|| {
            sizes.push(0);
            sizes.len() - 1
        });
        sizes[blocks[id]] += 1;
    }

    let mut dirty: Vec<StateId> = automaton.ids().collect();
    let mut is_dirty = automaton.filled(true);
    while !dirty.is_empty() {
        let mut group_of = FxHashMap::<Vec<usize>, usize>::default();
        let mut groups: Vec<Vec<StateId>> = Vec::new();
        for id in dirty.drain(..) {
            is_dirty[id] = false;
            if sizes[blocks[id]] > 1 {
                let mut signature = vec![blocks[id]];
                for edge in &automaton[id].edges {
                    signature.push(blocks[edge.to]);
                }
                let group = *group_of.entry(signature).or_insert(groups.len());
                groups.resize(groups.len().max(group + 1), Vec::new());
                groups[group].push(id);
            }
        }
        // The largest group moves last, so it stays put if it is all that is left of its block.
        groups.sort_by_key(Vec::len);
        for group in groups {
            let old = blocks[group[0]];
            if sizes[old] == group.len() {
                continue;
            }
            sizes[old] -= group.len();
            sizes.push(group.len());
            for id in group {
                blocks[id] = sizes.len() - 1;
                for &source in &sources[id] {
                    if !std::mem::replace(&mut is_dirty[source], true) {
                        dirty.push(source);
                    }
                }
            }
        }
    }
    blocks
}
