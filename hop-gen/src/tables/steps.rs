//! Moves all marks onto the edges that read a terminal and onto exits, where the driver makes its
//! records.

use crate::collections::graph::set;
use crate::collections::index::IdVec;
use crate::network::marks::{GapId, Gaps, Mark};
use crate::network::{
    Automaton, Draft, Edge, Network, Nonterminal, State, StateId, Symbol, TooLarge,
};

/// A network in which a call has no marks, and a terminal's marks include [`Mark::Take`] for the
/// token itself.
///
/// The marks before a call go to the token before it, or are hoisted if the call is first. The
/// automata keep their paths, but need not be minimal or deterministic.
pub fn attach(network: &Network, gaps: &mut Gaps) -> Network {
    let rules = network.rules.iter().map(|rule| Nonterminal {
        origin: rule.origin,
        states: attach_rule(rule, gaps),
    });
    Network {
        rules: rules.collect(),
        roots: network.roots.clone(),
        terminals: network.terminals.clone(),
    }
}

fn attach_rule(rule: &Nonterminal, gaps: &mut Gaps) -> Automaton {
    // Each state is split by the marks that the edge into it has already run.
    let mut parts: IdVec<StateId, Vec<(GapId, StateId)>> = rule.states.filled(Vec::new());
    let mut split = Automaton::default();
    for (id, state) in rule.states.entries() {
        let early = set(state
            .calls()
            .filter(|_| id != StateId::START)
            .map(|(edge, _)| edge.gap));
        let mut part = |gap: GapId, is_call: bool, split: &mut Automaton| {
            let fitting = early
                .iter()
                .copied()
                .find(|early| gaps[gap].marks.starts_with(&gaps[*early].marks));
            let done = if is_call && id != StateId::START {
                gap
            } else {
                fitting.unwrap_or(GapId::EMPTY)
            };
            if !parts[id].iter().any(|part| part.0 == done) {
                parts[id].push((done, split.add(State::default())));
            }
            let part = parts[id]
                .iter()
                .find(|part| part.0 == done)
                .expect("it was just added")
                .1;
            (
                part,
                if done == GapId::EMPTY {
                    gap
                } else {
                    gaps.cut(gap, gaps[done].marks.len()).1
                },
            )
        };
        for edge in &state.edges {
            let (part, gap) = part(edge.gap, edge.callee().is_some(), &mut split);
            split[part].edges.push(Edge { gap, ..*edge });
        }
        for exit in &state.exits {
            let (part, gap) = part(*exit, false, &mut split);
            split[part].exits.push(gap);
        }
    }
    if split.is_empty() {
        split.add(State::default());
    }

    let take = gaps.of(&[Mark::Take]);
    for state in split.iter_mut() {
        for edge in std::mem::take(&mut state.edges) {
            for &(early, to) in &parts[edge.to] {
                let gap = match edge.symbol {
                    Symbol::Terminal(_) => [take, early]
                        .iter()
                        .fold(edge.gap, |gap, next| gaps.join(gap, *next)),
                    Symbol::Call(_) => edge.gap,
                };
                state.edges.push(Edge { gap, to, ..edge });
            }
        }
    }
    hoist_first_calls(&mut split, gaps);
    split
}

fn hoist_first_calls(automaton: &mut Automaton, gaps: &mut Gaps) {
    for place in 0..automaton[StateId::START].edges.len() {
        let edge = automaton[StateId::START].edges[place];
        if edge.callee().is_some() && edge.gap != GapId::EMPTY {
            let hoisted = gaps.hoist(edge.gap);
            let mut next = automaton[edge.to].clone();
            for gap in next
                .edges
                .iter_mut()
                .map(|edge| &mut edge.gap)
                .chain(&mut next.exits)
            {
                *gap = gaps.join(hoisted, *gap);
            }
            automaton[StateId::START].edges[place] = Edge {
                gap: GapId::EMPTY,
                to: automaton.add(next),
                ..edge
            };
        }
    }
}

/// An attached network in which marks run as early as they can: on the terminal before, if all ways
/// on have them.
///
/// States that differed only in such marks then merge, as those after `nil` and after `true` do.
/// The price is that the forward pass more often cannot tell a token's step.
pub fn advance(attached: &Network, gaps: &mut Gaps) -> Result<Network, TooLarge> {
    let mut network = attached.clone();
    for rule in network.rules.iter_mut() {
        let mut is_movable: IdVec<StateId, bool> =
            rule.states.ids().map(|id| id != StateId::START).collect();
        rule.calls()
            .for_each(|(_, edge, _)| is_movable[edge.to] = false);
        let mut moved = rule.states.filled(GapId::EMPTY);
        for (id, state) in rule
            .states
            .ids()
            .zip(rule.states.iter_mut())
            .filter(|(id, _)| is_movable[*id])
        {
            let mut ways: Vec<_> = state
                .edges
                .iter_mut()
                .map(|edge| &mut edge.gap)
                .chain(&mut state.exits)
                .collect();
            let first = &gaps[*ways[0]].marks;
            let mut length = first
                .iter()
                .position(|mark| *mark == Mark::Take)
                .unwrap_or(first.len());
            for way in &ways {
                length = first[..length]
                    .iter()
                    .zip(&gaps[**way].marks)
                    .take_while(|(a, b)| a == b)
                    .count();
            }
            if length > 0 {
                moved[id] = gaps.cut(*ways[0], length).0;
                ways.iter_mut()
                    .for_each(|way| **way = gaps.cut(**way, length).1);
            }
        }
        for edge in rule.states.iter_mut().flat_map(|state| &mut state.edges) {
            edge.gap = gaps.join(edge.gap, moved[edge.to]);
        }
        *rule = Draft::rewrite(rule, Draft::edge).finish(gaps)?;
    }
    Ok(network)
}
