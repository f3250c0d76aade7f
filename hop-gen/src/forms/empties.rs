//! Removes empty matches: a call that can match nothing gains a link with the marks of that match.

use crate::collections::graph::Components;
use crate::collections::index::IdVec;
use crate::network::marks::{GapId, Gaps};
use crate::network::{Draft, Growth, Network, Nonterminal, NonterminalId, StateId, TooLarge};

/// A network in which every rule reads at least one token.
pub fn remove(mut network: Network, gaps: &mut Gaps) -> Result<Network, TooLarge> {
    let mut empties: IdVec<NonterminalId, Vec<GapId>> = network.rules.filled(Vec::new());
    for members in Components::new(&network.callees(|_, _, _| true)).members {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &id in &members {
                let rule = &network.rules[id];
                if rule.states[StateId::START].exits.is_empty() && !calls_empty(rule, &empties) {
                    continue;
                }
                let found = bypass(rule, &empties, gaps)
                    .closure(StateId::START, gaps)
                    .exits;
                // At most two are kept for each set of forbidden tokens, so this ends.
                if found.len() > empties[id].len() {
                    (empties[id], changed) = (
                        found.into_iter().map(|gap| portable(gap, gaps)).collect(),
                        true,
                    );
                }
            }
        }
    }
    let mut growth = Growth::default();
    for rule in network.rules.iter_mut() {
        if calls_empty(rule, &empties) {
            *rule = bypass(rule, &empties, gaps).finish(gaps)?;
            growth.count(rule)?;
        }
        rule.states[StateId::START].exits.clear();
    }
    Ok(network.trimmed())
}

/// An empty match without the unwinding of its own rule's operators: it has none, and a caller's
/// must stay.
fn portable(empty: GapId, gaps: &mut Gaps) -> GapId {
    let mut gap = gaps[empty].clone();
    gap.marks.retain(|mark| !mark.is_control());
    gaps.add(gap)
}

fn calls_empty(rule: &Nonterminal, empties: &IdVec<NonterminalId, Vec<GapId>>) -> bool {
    rule.calls()
        .any(|(_, _, callee)| !empties[callee].is_empty())
}

fn bypass(
    rule: &Nonterminal,
    empties: &IdVec<NonterminalId, Vec<GapId>>,
    gaps: &mut Gaps,
) -> Draft {
    Draft::rewrite(rule, |draft, from, edge| {
        draft.edge(from, edge);
        for empty in edge.callee().iter().flat_map(|callee| &empties[*callee]) {
            draft.link(from, gaps.join(edge.gap, *empty), edge.to);
        }
    })
}
