//! Inlines the small nonterminals that only lead to another, before anything else is inlined.
//!
//! In `sum = at<sum> "+" at<product> | product`, flattening would copy `product` once for itself
//! and once inside `at<product>`, and so double a ladder at each level. With the wrapper gone, both
//! calls are of `product`, and `share` gives them one copy. The same holds for
//! `sum = sum tail | product; tail = "+" product;`.

use super::loops::has_control;
use crate::collections::graph::postorder;
use crate::collections::index::IdVec;
use crate::network::marks::Gaps;
use crate::network::{Draft, Network, Nonterminal, NonterminalId, TooLarge};

/// The most edges of a thin nonterminal.
const THIN: usize = 12;

/// Replaces the calls of each thin nonterminal among `inlined`, except those in roots.
pub fn inline(
    network: &mut Network,
    inlined: &IdVec<NonterminalId, bool>,
    gaps: &mut Gaps,
) -> Result<(), TooLarge> {
    let graph = network.callees(|_, _, _| true);
    // Callees come first, so that a wrapper of a wrapper goes too. A call that closes a cycle
    // meets a callee that has not had its turn, and that stays for the second pass.
    let mut is_thin = network.rules.filled(false);
    let order = postorder(&graph, network.roots.iter().copied());
    for &id in order.iter().chain(&order) {
        let rule = &network.rules[id];
        let is_replaced = |callee: NonterminalId| is_thin[callee] && callee != id;
        if !network.roots.contains(&id) && rule.calls().any(|call| is_replaced(call.2)) {
            let draft = Draft::rewrite(rule, |draft, from, edge| match edge.callee() {
                Some(callee) if is_replaced(callee) => {
                    draft.inline(from, edge, &network.rules[callee].states);
                }
                _ => draft.edge(from, edge),
            });
            network.rules[id] = draft.finish(gaps)?;
        }
        is_thin[id] = inlined[id] && only_leads_on(network, id, inlined, gaps);
    }
    Ok(())
}

/// Whether `id` is small, and calls one other nonterminal of `inlined`, always last. Inlining it
/// then adds no call and splits no state that follows one. Calls of small leaves do not count.
fn only_leads_on(
    network: &Network,
    id: NonterminalId,
    inlined: &IdVec<NonterminalId, bool>,
    gaps: &Gaps,
) -> bool {
    let rule = &network.rules[id];
    if rule.size() > THIN || rule.states.iter().any(|state| has_control(state, gaps)) {
        return false;
    }
    let is_small_leaf = |it: &Nonterminal| it.size() <= THIN && it.calls().next().is_none();
    let mut led_to = None;
    for (_, edge, callee) in rule.calls() {
        if !inlined[callee] || is_small_leaf(&network.rules[callee]) {
            continue;
        }
        let is_last = rule.states[edge.to].edges.is_empty();
        if callee == id || !is_last || *led_to.get_or_insert(callee) != callee {
            return false;
        }
    }
    led_to.is_some()
}
