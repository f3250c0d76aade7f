//! Inlines a chosen set of rules everywhere, innermost first, minimising as it goes.

use rustc_hash::FxHashMap;

use super::loops::Group;
use super::weights::{EmbeddedCall, Embedding};
use super::{Failure, share};
use crate::collections::graph::Components;
use crate::collections::index::IdVec;
use crate::network::marks::{Gap, GapId, Gaps, Key, Mark};
use crate::network::{Draft, Growth, Network, Nonterminal, NonterminalId, StateId};

/// Which of the two rounds of inlining this is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Round {
    /// Rules with a bracket that they do not match themselves. Their entries may stay on the stack
    /// across a bracket, so their keys are above all that its content can unwind.
    Unbalanced,
    /// All rules but the contents of brackets.
    Balanced,
}

/// The key of [`Round::Unbalanced`].
const OUTER_KEY: u32 = 0x8000;

/// Replaces each call of a rule in `inlined`, except those in roots.
pub fn flatten(
    mut network: Network,
    inlined: &IdVec<NonterminalId, bool>,
    round: Round,
    gaps: &mut Gaps,
) -> Result<Network, Failure> {
    let graph = network.callees(|_, _, edge| edge.callee().is_some_and(|callee| inlined[callee]));
    let components = Components::new(&graph);
    // Inside a loop, only the rules that others call need an automaton of their own.
    let mut needed: IdVec<NonterminalId, bool> = inlined.iter().map(|inlined| !inlined).collect();
    for (id, callees) in graph.entries() {
        callees
            .iter()
            .for_each(|callee| needed[*callee] |= components.of[*callee] != components.of[id]);
    }

    let mut heights = network.rules.filled(0);
    let mut growth = Growth::default();
    for members in components
        .members
        .iter()
        .filter(|members| !network.roots.contains(&members[0]))
    {
        let below = members
            .iter()
            .flat_map(|id| graph[*id].iter())
            .map(|callee| heights[*callee])
            .max()
            .unwrap_or(0);
        let mut height = below + 2;
        if round == Round::Balanced {
            for id in members {
                height = height.max(place_levels(&mut network.rules[*id], below + 2, gaps) + 1);
            }
        }
        let (shared_key, tail_key) = match round {
            Round::Balanced => (Key::Fixed(below + 1), Key::Fixed(height)),
            Round::Unbalanced => (Key::Fixed(OUTER_KEY), Key::Fixed(OUTER_KEY)),
        };

        let mut flat = Vec::new();
        for &id in members.iter().filter(|id| needed[**id]) {
            let mut rule = network.rules[id].clone();
            if components.on_cycle(&graph, id) {
                let group = Group {
                    network: &network,
                    members,
                };
                let unrolled = group.unrolled(id, tail_key, round == Round::Unbalanced, gaps);
                rule = unrolled
                    .ok_or_else(|| Failure::Embedding(embedding(&group)))?
                    .finish(gaps)?;
            }
            if rule.calls().any(|(_, _, callee)| inlined[callee]) {
                if round == Round::Balanced {
                    let size = |callee| {
                        if inlined[callee] {
                            network.rules[callee].size()
                        } else {
                            0
                        }
                    };
                    rule = share::calls(rule, size, shared_key, gaps)?;
                }
                rule = inline(&rule, &network, inlined).finish(gaps)?;
            }
            growth.count(&rule)?;
            flat.push((id, rule));
        }
        for (id, rule) in flat {
            (network.rules[id], heights[id]) = (rule, height);
        }
    }
    Ok(network.trimmed())
}

/// One copy of a callee serves all the calls that lead to one state.
fn inline(rule: &Nonterminal, network: &Network, inlined: &IdVec<NonterminalId, bool>) -> Draft {
    let mut copies = FxHashMap::default();
    Draft::rewrite(rule, |draft, from, edge| {
        match edge.callee().filter(|callee| inlined[*callee]) {
            Some(callee) => {
                let copy = copies.entry((callee, edge.to));
                let start =
                    *copy.or_insert_with(|| draft.copy(&network.rules[callee].states, edge.to));
                draft.link(from, edge.gap, start);
            }
            None => draft.edge(from, edge),
        }
    })
}

/// Gives the keys of a rule's precedence levels their final values, from `base` up. Returns the
/// greatest.
fn place_levels(rule: &mut Nonterminal, base: u32, gaps: &mut Gaps) -> u32 {
    let mut greatest = 0;
    let mut place = |id: &mut GapId| {
        if !gaps[*id].marks.iter().any(|mark| mark.is_control()) {
            return;
        }
        let mut gap: Gap = gaps[*id].clone();
        for mark in &mut gap.marks {
            if let Mark::Defer(_, key) | Mark::Unwind(key) = mark
                && let Key::Level(level) = *key
            {
                *key = Key::Fixed(base + level);
                greatest = greatest.max(base + level);
            }
        }
        *id = gaps.add(gap);
    };
    for state in rule.states.iter_mut() {
        state
            .edges
            .iter_mut()
            .map(|edge| &mut edge.gap)
            .chain(&mut state.exits)
            .for_each(&mut place);
        state.edges.sort_by_key(|edge| (edge.symbol, edge.gap));
        state.exits.sort();
    }
    greatest
}

fn embedding(group: &Group) -> Embedding {
    let mut calls = Vec::new();
    for rule in group.members.iter().map(|id| &group.network.rules[*id]) {
        calls.extend(
            rule.calls()
                .find(|call| group.members.contains(&call.2))
                .map(|(from, edge, _)| EmbeddedCall {
                    caller: rule.origin,
                    site: edge.site,
                    preceded: from != StateId::START,
                    followed: !rule.states[edge.to].edges.is_empty(),
                }),
        );
    }
    Embedding { calls }
}
