//! Removes empty matches: a call that can match nothing gains a link with the marks of that match.
//!
//! With `flags = "!"*`, the caller `flags NAME` becomes `(flags | Open Close) NAME`, and `flags`
//! needs a `"!"`. The empty node is still made, by the marks.

use crate::collections::graph::Components;
use crate::collections::index::IdVec;
use crate::network::marks::{GapId, Gaps};
use crate::network::{Draft, Growth, Network, Nonterminal, NonterminalId, StateId, TooLarge};

/// The empty matches of each nonterminal, as gaps.
type Empties = IdVec<NonterminalId, Vec<GapId>>;

/// A network in which every nonterminal reads at least one token.
pub fn remove(mut network: Network, gaps: &mut Gaps) -> Result<Network, TooLarge> {
    let empties = find(&network, gaps);
    let mut growth = Growth::default();
    for rule in network.rules.iter_mut() {
        if calls_empty(rule, &empties) {
            *rule = with_bypasses(rule, &empties, gaps).finish(gaps)?;
            growth.count(rule)?;
        }
        rule.states[StateId::START].exits.clear();
    }
    Ok(network.trimmed())
}

fn find(network: &Network, gaps: &mut Gaps) -> Empties {
    let mut empties: Empties = network.rules.filled(Vec::new());
    for members in Components::new(&network.callees(|_, _, _| true)).members {
        let mut changed = true;
        while changed {
            changed = false;
            for &id in &members {
                let rule = &network.rules[id];
                if rule.states[StateId::START].exits.is_empty() && !calls_empty(rule, &empties) {
                    continue;
                }
                let draft = with_bypasses(rule, &empties, gaps);
                let found = draft.closure(StateId::START, gaps).exits;
                // At most two are kept for each set of forbidden tokens, so this ends.
                if found.len() > empties[id].len() {
                    empties[id] = found.into_iter().map(|gap| portable(gap, gaps)).collect();
                    changed = true;
                }
            }
        }
    }
    empties
}

/// An empty match without the unwinding of its own rule's operators: it has none, and a caller's
/// must stay.
fn portable(empty: GapId, gaps: &mut Gaps) -> GapId {
    let mut gap = gaps[empty].clone();
    gap.marks.retain(|mark| !mark.is_control());
    gaps.add(gap)
}

fn calls_empty(rule: &Nonterminal, empties: &Empties) -> bool {
    rule.calls().any(|call| !empties[call.2].is_empty())
}

/// `rule` with a link beside each call, for each empty match of the callee.
fn with_bypasses(rule: &Nonterminal, empties: &Empties, gaps: &mut Gaps) -> Draft {
    Draft::rewrite(rule, |draft, from, edge| {
        draft.edge(from, edge);
        if let Some(callee) = edge.callee() {
            for empty in &empties[callee] {
                draft.link(from, gaps.join(edge.gap, *empty), edge.to);
            }
        }
    })
}
