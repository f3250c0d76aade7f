//! Works out in advance the moves through handles that cannot nest.
//!
//! In JSON a number is a handle, and so is a member. Each is pushed, reduced and read by the handle
//! around it, always in the same way. With such rules inlined the driver makes those moves in one,
//! and uses its stack only at brackets.

use crate::collections::graph::{reachable, reversed};
use crate::collections::index::IdVec;
use crate::network::marks::Gaps;
use crate::network::neighbours::{is_first, is_last};
use crate::network::{Draft, Edge, Network, Nonterminal, NonterminalId, StateId, Symbol};
use crate::precedence::order::Search;

/// The most edges that inlining may lead to. Past that the tables would cost more than the moves.
const MAX_EDGES: usize = 2_000;

/// `network`, which is HOP(3), with as many rules inlined as leaves it so. `None` if that is none.
pub fn handles(network: &Network, gaps: &mut Gaps) -> Option<Network> {
    if network.size() > MAX_EDGES {
        return None;
    }
    let network = &split_off_flat(network, gaps)?;
    let has_no_call = |rule: &Nonterminal| rule.calls().next().is_none();
    let is_open = |rule: &Nonterminal| {
        rule.calls()
            .any(|(from, edge, _)| is_first(rule, from, edge) || is_last(rule, from, edge))
    };
    let choices: [&dyn Fn(&Nonterminal) -> bool; 2] =
        [&|rule| has_no_call(rule) || is_open(rule), &has_no_call];
    let is_order_3 =
        |fused: &Network| matches!(Search::new(fused, MAX_EDGES).least_order(3), Ok(Ok(_)));
    choices
        .into_iter()
        .filter_map(|choice| inline(network, choice, gaps))
        .find(is_order_3)
}

/// Gives the alternatives of a rule that call nothing a rule of their own, as far as their first
/// tokens tell them apart.
fn split_off_flat(network: &Network, gaps: &mut Gaps) -> Option<Network> {
    let mut split = network.clone();
    let mut flat_parts = network.rules.filled(None);
    for (id, rule) in network
        .rules
        .entries()
        .filter(|(id, _)| !network.roots.contains(id))
    {
        let graph = rule
            .states
            .iter()
            .map(|state| state.edges.iter().map(|edge| edge.to).collect())
            .collect();
        let leads_to_call = reachable(&reversed(&graph), rule.calls().map(|(from, _, _)| from));
        let mut flat = rule.clone();
        let first = std::mem::take(&mut flat.states[StateId::START].edges);
        (
            split.rules[id].states[StateId::START].edges,
            flat.states[StateId::START].edges,
        ) = first
            .into_iter()
            .partition(|edge| edge.callee().is_some() || leads_to_call[edge.to]);
        flat_parts[id] = Some(split.rules.add(flat));
    }
    for rule in split.rules.iter_mut() {
        let draft = Draft::rewrite(rule, |draft, from, edge| {
            draft.edge(from, edge);
            if let Some(flat) = edge.callee().and_then(|callee| flat_parts[callee]) {
                draft.edge(
                    from,
                    Edge {
                        symbol: Symbol::Call(flat),
                        ..edge
                    },
                );
            }
        });
        *rule = draft.finish(gaps).ok()?;
    }
    Some(split.trimmed())
}

fn inline(
    network: &Network,
    is_chosen: &dyn Fn(&Nonterminal) -> bool,
    gaps: &mut Gaps,
) -> Option<Network> {
    let mut fused = network.clone();
    let is_root: IdVec<NonterminalId, bool> = network
        .rules
        .ids()
        .map(|id| network.roots.contains(&id))
        .collect();
    let mut changed = false;
    for id in network
        .rules
        .ids()
        .filter(|id| is_chosen(&network.rules[*id]))
    {
        let callee = fused.rules[id].clone();
        let calls_it = |rule: &Nonterminal| rule.calls().any(|call| call.2 == id);
        if calls_it(&callee) {
            continue;
        }
        for (rule, _) in fused
            .rules
            .iter_mut()
            .zip(is_root.iter())
            .filter(|(rule, root)| !**root && calls_it(rule))
        {
            let draft = Draft::rewrite(rule, |draft, from, edge| match edge.callee() {
                Some(called) if called == id => draft.inline(from, edge, &callee.states),
                _ => draft.edge(from, edge),
            });
            (*rule, changed) = (draft.finish(gaps).ok()?, true);
        }
        if fused.size() > MAX_EDGES {
            return None;
        }
    }
    changed.then(|| fused.trimmed())
}
