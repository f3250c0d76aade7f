//! Makes what stands between two brackets a nonterminal of its own, a *content*.
//!
//! `call = NAME "(" (arg ++ ",")? ")"` becomes `call = NAME "(" ")" | NAME "(" inside ")"` with
//! `inside = arg ++ ","`. The marks before the closer become those of the content's exits.

use rustc_hash::FxHashMap;

use super::brackets::Weights;
use crate::collections::graph::set;
use crate::collections::index::{Id, IdVec};
use crate::network::marks::{GapId, Gaps};
use crate::network::{
    Automaton, Draft, Edge, Growth, Network, Nonterminal, NonterminalId, StateId, Symbol, TooLarge,
};

/// Rewrites nonterminals that are all balanced so that an opener is followed by its closer, with
/// at most a call between.
///
/// The contents are added at the end, and equal ones only once.
pub fn extract(network: &mut Network, weights: &Weights, gaps: &mut Gaps) -> Result<(), TooLarge> {
    let mut known = FxHashMap::<Automaton, NonterminalId>::default();
    let mut growth = Growth::default();
    // A content may hold brackets itself, and gets its turn in the same loop.
    let mut next = 0;
    while let Some(rule) = network.rules.get(next).cloned() {
        if rule.edges().any(|(_, edge)| weight(edge, weights) != 0) {
            let mut add = |content: Nonterminal| {
                growth.count(&content)?;
                let id = known.entry(content.states.clone());
                Ok(*id.or_insert_with(|| network.rules.add(content)))
            };
            let outside = Extraction::new(&rule, weights).outside(gaps, &mut add)?;
            network.rules[NonterminalId::new(next)] = outside;
        }
        next += 1;
    }
    Ok(())
}

fn weight(edge: &Edge, weights: &Weights) -> i64 {
    match edge.symbol {
        Symbol::Terminal(terminal) => weights[terminal].into(),
        Symbol::Call(_) => 0,
    }
}

/// One nonterminal, with the depth of each of its states.
struct Extraction<'a> {
    rule: &'a Nonterminal,
    weights: &'a Weights,
    depths: IdVec<StateId, i64>,
}

impl<'a> Extraction<'a> {
    fn new(rule: &'a Nonterminal, weights: &'a Weights) -> Self {
        let mut depths = rule.states.filled(0);
        // States are in breadth-first order, and all paths to one weigh the same.
        for (from, edge) in rule.edges() {
            depths[edge.to] = depths[from] + weight(edge, weights);
        }
        debug_assert!(depths.iter().all(|depth| *depth >= 0), "it is balanced");
        Self {
            rule,
            weights,
            depths,
        }
    }

    /// The states of depth 0, with a call of a content for each path through a bracket.
    fn outside(
        &self,
        gaps: &mut Gaps,
        add: &mut impl FnMut(Nonterminal) -> Result<NonterminalId, TooLarge>,
    ) -> Result<Nonterminal, TooLarge> {
        let mut draft = Draft::new(self.rule.origin);
        let copies = draft.states_for(&self.rule.states);
        let copy = |edge: &Edge| Edge {
            to: copies[edge.to],
            ..*edge
        };
        draft.link(StateId::START, GapId::EMPTY, copies[StateId::START]);
        let mut after_openers = Vec::new();
        for (id, state) in self.rule.states.entries() {
            if self.depths[id] > 0 {
                continue;
            }
            for edge in &state.edges {
                draft.edge(copies[id], copy(edge));
                if self.depths[edge.to] > 0 {
                    after_openers.push(edge.to);
                }
            }
            for exit in &state.exits {
                draft.link(copies[id], *exit, Draft::EXIT);
            }
        }

        for opened in set(after_openers) {
            // Empty brackets need no content.
            for closer in self.closers(opened) {
                draft.edge(copies[opened], copy(closer));
            }
            let inside = self.inside(opened);
            let mut closers = Vec::from_iter(inside.iter().flat_map(|state| self.closers(*state)));
            closers.sort_by_key(|closer| (closer.symbol, closer.to));
            closers.dedup_by_key(|closer| (closer.symbol, closer.to));
            for closer in closers {
                let content = add(self.content(opened, &inside, closer).finish(gaps)?)?;
                let filled = draft.read(copies[opened], Symbol::Call(content), closer.site);
                let gap = GapId::EMPTY;
                draft.edge(
                    filled,
                    Edge {
                        gap,
                        ..copy(closer)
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

    /// The states that one or more edges reach from `opened` before its bracket closes.
    fn inside(&self, opened: StateId) -> Vec<StateId> {
        let mut seen = self.rule.states.filled(false);
        let mut pending = vec![opened];
        while let Some(id) = pending.pop() {
            for edge in &self.rule.states[id].edges {
                if self.depths[edge.to] > 0 && !seen[edge.to] {
                    seen[edge.to] = true;
                    pending.push(edge.to);
                }
            }
        }
        seen.ids().filter(|id| seen[*id]).collect()
    }

    /// The paths from `opened` to `closer` that read something.
    fn content(&self, opened: StateId, inside: &[StateId], closer: &Edge) -> Draft {
        let mut draft = Draft::new(self.rule.origin);
        let copies = draft.states_for(&self.rule.states);
        let sources = inside.iter().map(|id| (*id, copies[*id]));
        for (id, from) in sources.chain([(opened, StateId::START)]) {
            for edge in &self.rule.states[id].edges {
                let is_this_closer = (edge.symbol, edge.to) == (closer.symbol, closer.to);
                if self.depths[edge.to] > 0 {
                    let to = copies[edge.to];
                    draft.edge(from, Edge { to, ..*edge });
                } else if is_this_closer && from != StateId::START {
                    draft.link(from, edge.gap, Draft::EXIT);
                }
            }
        }
        draft
    }
}
