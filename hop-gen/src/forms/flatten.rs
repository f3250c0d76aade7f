//! Inlines a chosen set of nonterminals everywhere, innermost first, minimising as it goes.
//!
//! # Keys
//!
//! Once rules are inlined, their deferred entries share one stack, and an unwind must run those
//! of its own rule and of the rules inside it, but none of its callers'. So every key of a
//! nonterminal is above all keys of those that it inlines. Its *height* is its greatest key. With
//! `below` the greatest height of its callees:
//!
//! | key | for |
//! | --- | --- |
//! | `below + 1` | the marks after a call that shares a copy: see `share` |
//! | `below + 2` and up | its precedence levels, tightest first |
//! | its height | the marks after a right-recursive call: see `loops` |
//!
//! The contents of brackets need no such care: the frame of the node that holds the brackets lies
//! between their entries and the caller's, and no unwind passes a frame.

use rustc_hash::FxHashMap;

use super::loops::Cycle;
use super::{Failure, share};
use crate::collections::graph::Components;
use crate::collections::index::IdVec;
use crate::network::marks::{GapId, Gaps, Key, Mark};
use crate::network::{Draft, Growth, Network, Nonterminal, NonterminalId, TooLarge};

/// Which of the two rounds of inlining this is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Round {
    /// Those with a bracket that they do not match themselves. Their entries may stay on the stack
    /// across a bracket, so their key is above all that its content can unwind. The contextual
    /// form inlines in this way too, as it has no brackets to rely on.
    Unbalanced,
    /// All but the contents of brackets.
    Balanced,
}

/// The key of [`Round::Unbalanced`]. Every height is below it.
const OUTER_KEY: u32 = 0x8000;

/// Replaces each call of a nonterminal in `inlined`, except those in roots.
pub fn flatten(
    network: Network,
    inlined: &IdVec<NonterminalId, bool>,
    round: Round,
    gaps: &mut Gaps,
) -> Result<Network, Failure> {
    let graph = network.callees(|_, _, edge| edge.callee().is_some_and(|callee| inlined[callee]));
    let components = Components::new(&graph);
    let needed = needed(&network, inlined, &graph, &components);
    let mut heights = network.rules.filled(0);
    let mut growth = Growth::default();
    let mut flattener = Flattener {
        network,
        inlined,
        round,
        gaps,
    };

    for members in &components.members {
        if flattener.network.roots.contains(&members[0]) {
            continue;
        }
        let callees = members.iter().flat_map(|id| &graph[*id]);
        let below = callees.map(|callee| heights[*callee]).max().unwrap_or(0);
        let keys = flattener.place_keys(members, below)?;

        // The members are read as they were until all are done.
        let mut flat = Vec::new();
        for &id in members.iter().filter(|id| needed[**id]) {
            let mut rule = flattener.network.rules[id].clone();
            if components.on_cycle(&graph, id) {
                rule = flattener.unroll(members, id, keys.height)?;
            }
            let rule = flattener.inline_callees(rule, keys.shared)?;
            growth.count(&rule)?;
            flat.push((id, rule));
        }
        for (id, rule) in flat {
            flattener.network.rules[id] = rule;
            heights[id] = keys.height;
        }
    }
    Ok(flattener.network.trimmed())
}

/// Which nonterminals need an automaton of their own: inside a cycle, only those that others call.
fn needed(
    network: &Network,
    inlined: &IdVec<NonterminalId, bool>,
    graph: &IdVec<NonterminalId, Vec<NonterminalId>>,
    components: &Components<NonterminalId>,
) -> IdVec<NonterminalId, bool> {
    let mut needed = network.rules.filled(false);
    for (id, callees) in graph.entries() {
        needed[id] |= !inlined[id];
        for &callee in callees {
            needed[callee] |= components.of[callee] != components.of[id];
        }
    }
    needed
}

/// The keys of the nonterminals of one component.
#[derive(Clone, Copy)]
struct Keys {
    shared: u32,
    height: u32,
}

struct Flattener<'a> {
    network: Network,
    inlined: &'a IdVec<NonterminalId, bool>,
    round: Round,
    gaps: &'a mut Gaps,
}

impl Flattener<'_> {
    /// Chooses the keys of `members`, and gives their precedence levels theirs.
    fn place_keys(&mut self, members: &[NonterminalId], below: u32) -> Result<Keys, TooLarge> {
        if self.round == Round::Unbalanced {
            return Ok(Keys {
                shared: OUTER_KEY,
                height: OUTER_KEY,
            });
        }
        let mut height = below + 2;
        for &id in members {
            let rule = &mut self.network.rules[id];
            height = height.max(place_levels(rule, below + 2, self.gaps) + 1);
            if height >= OUTER_KEY {
                let what = "more than 16,000 rules and levels inside one another";
                return Err(TooLarge::of_rule(rule.origin, what));
            }
        }
        let shared = below + 1;
        Ok(Keys { shared, height })
    }

    /// The member `id` of a cycle, with its recursion as a loop.
    fn unroll(
        &mut self,
        members: &[NonterminalId],
        id: NonterminalId,
        key: u32,
    ) -> Result<Nonterminal, Failure> {
        let network = &self.network;
        let is_guarded = self.round == Round::Unbalanced;
        let draft = Cycle { network, members }.unrolled(id, Key::Fixed(key), is_guarded, self.gaps);
        Ok(draft?.finish(self.gaps)?)
    }

    /// `rule` with copies of its callees, which are flat already.
    fn inline_callees(&mut self, mut rule: Nonterminal, key: u32) -> Result<Nonterminal, TooLarge> {
        let (network, inlined) = (&self.network, self.inlined);
        if !rule.calls().any(|(_, _, callee)| inlined[callee]) {
            return Ok(rule);
        }
        if self.round == Round::Balanced {
            let size = |callee| match inlined[callee] {
                true => network.rules[callee].size(),
                false => 0,
            };
            rule = share::calls(rule, size, Key::Fixed(key), self.gaps)?;
        }
        // One copy of a callee serves all the calls that lead to one state.
        let mut copies = FxHashMap::default();
        let draft = Draft::rewrite(&rule, |draft, from, edge| match edge.callee() {
            Some(callee) if inlined[callee] => {
                let copy = copies.entry((callee, edge.to));
                let states = &network.rules[callee].states;
                let start = *copy.or_insert_with(|| draft.copy(states, edge.to));
                draft.link(from, edge.gap, start);
            }
            _ => draft.edge(from, edge),
        });
        draft.finish(self.gaps)
    }
}

/// Gives the keys of a rule's precedence levels their final values, from `base` up. Returns the
/// greatest, or 0 if there is none.
fn place_levels(rule: &mut Nonterminal, base: u32, gaps: &mut Gaps) -> u32 {
    let mut greatest = 0;
    let mut place = |id: &mut GapId| {
        if !gaps[*id].marks.iter().any(|mark| mark.is_control()) {
            return;
        }
        let mut gap = gaps[*id].clone();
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
        for edge in &mut state.edges {
            place(&mut edge.gap);
        }
        state.exits.iter_mut().for_each(&mut place);
        state.edges.sort_by_key(|edge| (edge.symbol, edge.gap));
        state.exits.sort();
    }
    greatest
}
