//! What it takes for every sentence of a network to be balanced.

use std::collections::VecDeque;

use super::sum::{Sum, Weights};
use crate::collections::graph::set;
use crate::collections::index::IdVec;
use crate::network::shortest::Shortest;
use crate::network::{Call, Network, Nonterminal, NonterminalId, StateId, Symbol, TerminalId};

/// Weights under which all matches of each nonterminal weigh the same.
pub struct Brackets {
    /// Each terminal's weight.
    pub weights: Weights,
    /// Each state's depth, counted from the start of its nonterminal.
    pub depths: IdVec<NonterminalId, IdVec<StateId, i64>>,
}

/// The equations of one network.
pub struct Balance<'a> {
    network: &'a Network,
    /// The terminals on one path to each state.
    before: IdVec<NonterminalId, IdVec<StateId, Sum>>,
    /// The sums that must be 0 for all other paths to weigh the same.
    zeros: Vec<Sum>,
}

/// The terminals of one match of each nonterminal, once that is known.
type Totals = IdVec<NonterminalId, Option<Sum>>;

impl<'a> Balance<'a> {
    /// For a trimmed network with no empty match.
    pub fn new(network: &'a Network) -> Self {
        let totals = totals(network);
        let mut zeros = vec![Sum::of(TerminalId::END)];
        for root in &network.roots {
            zeros.extend(totals[*root].clone());
        }
        let mut before = IdVec::default();
        for (id, rule) in network.rules.entries() {
            before.add(before_states(rule, &totals[id], &totals, &mut zeros));
        }
        Self {
            network,
            before,
            zeros: set(zeros),
        }
    }

    /// The sums that must be 0.
    pub(super) fn equations(&self) -> &[Sum] {
        &self.zeros
    }

    /// The depths that `weights` give.
    pub fn brackets(&self, weights: Weights) -> Brackets {
        let mut depths = IdVec::default();
        for states in self.before.iter() {
            depths.add(states.iter().map(|sum| sum.value(&weights)).collect());
        }
        Brackets { weights, depths }
    }

    /// Whether every sentence is balanced under `weights`.
    pub fn holds(&self, weights: &Weights) -> bool {
        self.zeros.iter().all(|sum| sum.value(weights) == 0)
            && self.least_depths(&self.brackets(weights.clone())).is_ok()
    }

    /// The terminals that stand before a chain of calls, each inside the one before.
    pub(super) fn before_calls(&self, calls: &[Call]) -> Sum {
        let mut sum = Sum::default();
        for &(caller, from, _) in calls {
            sum = sum.plus(&self.before[caller][from]);
        }
        sum
    }

    /// The least depth at which each nonterminal can begin. The error is the beginning of a
    /// sentence that closes more than it opens.
    pub(super) fn least_depths(
        &self,
        brackets: &Brackets,
    ) -> Result<IdVec<NonterminalId, i64>, Sum> {
        let rules = &self.network.rules;
        let mut least = rules.filled(i64::MAX);
        // The text that leads to each nonterminal at its least depth.
        let mut leads = rules.filled(Sum::default());
        let mut pending = VecDeque::from(self.network.roots.clone());
        for root in &pending {
            least[*root] = 0;
        }
        while let Some(id) = pending.pop_front() {
            let (depths, base, lead) = (&brackets.depths[id], least[id], leads[id].clone());
            if let Some(state) = depths.ids().find(|state| base + depths[*state] < 0) {
                return Err(lead.plus(&self.before[id][state]));
            }
            for (from, _, callee) in rules[id].calls() {
                if base + depths[from] < least[callee] {
                    least[callee] = base + depths[from];
                    leads[callee] = lead.plus(&self.before[id][from]);
                    pending.push_back(callee);
                }
            }
        }
        Ok(least)
    }
}

/// The terminals of a shortest match of each nonterminal.
fn totals(network: &Network) -> Totals {
    let shortest = Shortest::new(network);
    let mut totals: Totals = network.rules.filled(None);
    let mut waiting: Vec<NonterminalId> = network.rules.ids().collect();
    waiting.sort_by_key(|id| shortest.length(Symbol::Call(*id)));
    // A shortest match calls only what is no longer, so each round settles at least one.
    for _ in 0..waiting.len() {
        waiting.retain(|&id| {
            let mut total = Sum::default();
            for edge in shortest.way_out(id, StateId::START) {
                match sum_of(edge.symbol, &totals) {
                    Some(sum) => total = total.plus(&sum),
                    None => return true,
                }
            }
            totals[id] = Some(total);
            false
        });
    }
    totals
}

fn sum_of(symbol: Symbol, totals: &Totals) -> Option<Sum> {
    match symbol {
        Symbol::Terminal(terminal) => Some(Sum::of(terminal)),
        Symbol::Call(callee) => totals[callee].clone(),
    }
}

/// The terminals on one path to each state of `rule`. Adds to `zeros` the difference of every
/// other path from that one, and of every match from `total`.
fn before_states(
    rule: &Nonterminal,
    total: &Option<Sum>,
    totals: &Totals,
    zeros: &mut Vec<Sum>,
) -> IdVec<StateId, Sum> {
    let mut known: IdVec<StateId, Option<Sum>> = rule.states.filled(None);
    known[StateId::START] = Some(Sum::default());
    let mut sums = IdVec::default();
    for (from, state) in rule.states.entries() {
        let before = known[from].clone().expect("states are breadth first");
        if !state.exits.is_empty()
            && let Some(total) = total
        {
            zeros.push(before.minus(total));
        }
        for edge in &state.edges {
            let after = before.plus(&sum_of(edge.symbol, totals).unwrap_or_default());
            let first_found = known[edge.to].get_or_insert_with(|| after.clone());
            zeros.push(after.minus(first_found));
        }
        sums.add(before);
    }
    sums
}
