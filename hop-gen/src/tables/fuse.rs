//! Works out in advance the moves through handles that cannot nest.
//!
//! In JSON a number is a handle, and so is a member. Each is pushed, reduced and read by the handle
//! around it, always in the same way. With such rules inlined the driver makes those moves in one,
//! and uses its stack only at brackets.

use crate::collections::graph::{reachable, reversed};
use crate::network::marks::Gaps;
use crate::network::neighbours::{is_first, is_last};
use crate::network::{Draft, Edge, Network, Nonterminal, NonterminalId, StateId, Symbol};
use crate::precedence::order::OrderSearch;

/// The most edges that inlining may lead to. Past that the tables would cost more than the moves.
const MAX_EDGES: usize = 2_000;

/// `network`, which is HOP(3), with as many rules inlined as leaves it so. `None` if that is none.
pub fn handles(network: &Network, gaps: &mut Gaps) -> Option<Network> {
    if network.size() > MAX_EDGES {
        return None;
    }
    let network = split_off_flat(network, gaps)?;
    // The bolder choice comes first.
    let choices: [fn(&Nonterminal) -> bool; 2] =
        [|rule| is_flat(rule) || has_outer_call(rule), is_flat];
    for is_chosen in choices {
        if let Some(fused) = inline(&network, is_chosen, gaps)
            && let Ok(Ok(_)) = OrderSearch::new(&fused, MAX_EDGES).least_order(3)
        {
            return Some(fused);
        }
    }
    None
}

fn is_flat(rule: &Nonterminal) -> bool {
    rule.calls().next().is_none()
}

/// Whether a match can begin or end with a call, so that the rule is no pair of brackets.
fn has_outer_call(rule: &Nonterminal) -> bool {
    rule.calls()
        .any(|(from, edge, _)| is_first(rule, from, edge) || is_last(rule, from, edge))
}

/// Gives the alternatives of a rule that call nothing a rule of their own, as far as their first
/// tokens tell them apart.
fn split_off_flat(network: &Network, gaps: &mut Gaps) -> Option<Network> {
    let mut split = network.clone();
    let mut flat_parts = network.rules.filled(None);
    for id in network.rules.ids() {
        if !network.roots.contains(&id) {
            let flat = take_flat_part(&mut split.rules[id]);
            flat_parts[id] = Some(split.rules.add(flat));
        }
    }
    // Each call becomes two, one for each part.
    for rule in split.rules.iter_mut() {
        let draft = Draft::rewrite(rule, |draft, from, edge| {
            draft.edge(from, edge);
            if let Some(callee) = edge.callee()
                && let Some(flat) = flat_parts[callee]
            {
                let symbol = Symbol::Call(flat);
                draft.edge(from, Edge { symbol, ..edge });
            }
        });
        *rule = draft.finish(gaps).ok()?;
    }
    Some(split.trimmed())
}

/// Moves the first edges that lead to no call into a copy of `rule`.
fn take_flat_part(rule: &mut Nonterminal) -> Nonterminal {
    let mut targets = rule.states.filled(Vec::new());
    for (from, edge) in rule.edges() {
        targets[from].push(edge.to);
    }
    let callers = rule.calls().map(|(from, _, _)| from);
    let leads_to_call = reachable(&reversed(&targets), callers);
    let is_nested = |edge: &Edge| edge.callee().is_some() || leads_to_call[edge.to];

    let mut flat = rule.clone();
    flat.states[StateId::START]
        .edges
        .retain(|edge| !is_nested(edge));
    rule.states[StateId::START].edges.retain(is_nested);
    flat
}

/// Inlines each chosen rule that does not call itself, except in the roots. `None` if there is no
/// such call, or if the result is too large.
fn inline(
    network: &Network,
    is_chosen: fn(&Nonterminal) -> bool,
    gaps: &mut Gaps,
) -> Option<Network> {
    let mut fused = network.clone();
    let mut changed = false;
    for (id, original) in network.rules.entries() {
        if !is_chosen(original) || calls(&fused.rules[id], id) {
            continue;
        }
        let callee = fused.rules[id].states.clone();
        for caller in network.rules.ids() {
            if network.roots.contains(&caller) || !calls(&fused.rules[caller], id) {
                continue;
            }
            let draft = Draft::rewrite(&fused.rules[caller], |draft, from, edge| {
                if edge.callee() == Some(id) {
                    draft.inline(from, edge, &callee);
                } else {
                    draft.edge(from, edge);
                }
            });
            fused.rules[caller] = draft.finish(gaps).ok()?;
            changed = true;
        }
        if fused.size() > MAX_EDGES {
            return None;
        }
    }
    changed.then(|| fused.trimmed())
}

fn calls(rule: &Nonterminal, id: NonterminalId) -> bool {
    rule.calls().any(|(_, _, callee)| callee == id)
}
