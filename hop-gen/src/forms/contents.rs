//! Makes what stands between two brackets a rule of its own.

use rustc_hash::FxHashMap;

use super::solver::Weights;
use crate::collections::graph::set;
use crate::collections::index::IdVec;
use crate::network::marks::{GapId, Gaps};
use crate::network::{
    Automaton, Draft, Edge, Growth, Network, Nonterminal, NonterminalId, StateId, Symbol, TooLarge,
};

/// Rewrites rules that are all balanced so that an opener is followed by its closer, with at most a
/// call between.
///
/// The rules so called are added at the end. Equal ones are added once.
pub fn extract(network: &mut Network, weights: &Weights, gaps: &mut Gaps) -> Result<(), TooLarge> {
    let mut known = FxHashMap::<Automaton, NonterminalId>::default();
    let mut growth = Growth::default();
    let mut id = NonterminalId(0);
    while let Some(rule) = network.rules.get(id.0 as usize).cloned() {
        if rule.edges().any(|(_, edge)| weight(edge, weights) != 0) {
            let mut add = |content: Nonterminal| {
                growth.count(&content)?;
                Ok(*known
                    .entry(content.states.clone())
                    .or_insert_with(|| network.rules.add(content)))
            };
            network.rules[id] = Extraction::new(&rule, weights).outer_level(gaps, &mut add)?;
        }
        id.0 += 1;
    }
    Ok(())
}

fn weight(edge: &Edge, weights: &Weights) -> i64 {
    match edge.symbol {
        Symbol::Terminal(terminal) => weights[terminal].into(),
        Symbol::Call(_) => 0,
    }
}

struct Extraction<'a> {
    rule: &'a Nonterminal,
    weights: &'a Weights,
    depths: IdVec<StateId, i64>,
}

impl<'a> Extraction<'a> {
    fn new(rule: &'a Nonterminal, weights: &'a Weights) -> Self {
        let mut depths = rule.states.filled(0);
        // States are in breadth-first order, and all ways to one weigh the same.
        for (from, edge) in rule.edges() {
            depths[edge.to] = depths[from] + weight(edge, weights);
        }
        Self {
            rule,
            weights,
            depths,
        }
    }

    /// The rule's states of depth 0, with a call of a rule from `add` for each way through a
    /// bracket.
    fn outer_level(
        &self,
        gaps: &mut Gaps,
        add: &mut impl FnMut(Nonterminal) -> Result<NonterminalId, TooLarge>,
    ) -> Result<Nonterminal, TooLarge> {
        let mut draft = Draft::new(self.rule.origin);
        let copies = draft.states_for(&self.rule.states);
        draft.link(StateId::START, GapId::EMPTY, copies[StateId::START]);
        let mut opened = Vec::new();
        for (id, state) in self
            .rule
            .states
            .entries()
            .filter(|(id, _)| self.depths[*id] == 0)
        {
            for edge in &state.edges {
                draft.edge(
                    copies[id],
                    Edge {
                        to: copies[edge.to],
                        ..*edge
                    },
                );
                opened.extend((self.depths[edge.to] > 0).then_some(edge.to));
            }
            for exit in &state.exits {
                draft.link(copies[id], *exit, Draft::EXIT);
            }
        }
        for entry in set(opened) {
            for closer in self.closers(entry) {
                draft.edge(
                    copies[entry],
                    Edge {
                        to: copies[closer.to],
                        ..*closer
                    },
                );
            }
            let inside = self.inside(entry);
            let mut closers: Vec<&Edge> = inside
                .iter()
                .flat_map(|state| self.closers(*state))
                .collect();
            closers.sort_by_key(|closer| (closer.symbol, closer.to));
            closers.dedup_by_key(|closer| (closer.symbol, closer.to));
            for closer in closers {
                let content = add(self.content(entry, &inside, closer).finish(gaps)?)?;
                let before = draft.read(copies[entry], Symbol::Call(content), closer.site);
                draft.edge(
                    before,
                    Edge {
                        gap: GapId::EMPTY,
                        to: copies[closer.to],
                        ..*closer
                    },
                );
            }
        }
        draft.finish(gaps)
    }

    /// The edges from `state` back to depth 0.
    fn closers(&self, state: StateId) -> impl Iterator<Item = &'a Edge> {
        let is_closer = |edge: &&Edge| self.depths[edge.to] == 0 && weight(edge, self.weights) < 0;
        self.rule.states[state].edges.iter().filter(is_closer)
    }

    /// The states that one or more edges reach from `entry` before its bracket closes.
    fn inside(&self, entry: StateId) -> Vec<StateId> {
        let mut seen = self.rule.states.filled(false);
        let mut pending = vec![entry];
        while let Some(id) = pending.pop() {
            for edge in &self.rule.states[id].edges {
                if self.depths[edge.to] > 0 && !std::mem::replace(&mut seen[edge.to], true) {
                    pending.push(edge.to);
                }
            }
        }
        seen.ids().filter(|id| seen[*id]).collect()
    }

    /// The ways from `entry` to `closer` that read something.
    fn content(&self, entry: StateId, inside: &[StateId], closer: &Edge) -> Draft {
        let mut draft = Draft::new(self.rule.origin);
        let copies = draft.states_for(&self.rule.states);
        for (id, from) in inside
            .iter()
            .map(|id| (*id, copies[*id]))
            .chain([(entry, StateId::START)])
        {
            for edge in &self.rule.states[id].edges {
                if self.depths[edge.to] > 0 {
                    draft.edge(
                        from,
                        Edge {
                            to: copies[edge.to],
                            ..*edge
                        },
                    );
                } else if from != StateId::START
                    && (edge.symbol, edge.to) == (closer.symbol, closer.to)
                {
                    draft.link(from, edge.gap, Draft::EXIT);
                }
            }
        }
        draft
    }
}
