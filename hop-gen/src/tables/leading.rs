//! Gives the marks before a rule's first call to a copy of the callee.
//!
//! In `decl = modifiers type NAME`, an empty `modifiers` comes before `type`, and a bottom-up
//! parser learns of it only afterwards. With a copy of `type` that begins with those marks, the
//! backward pass puts them in their place. Hoisting them would take a serial pass.

use crate::collections::graph::Components;
use crate::collections::intern::Interner;
use crate::network::marks::{GapId, Gaps};
use crate::network::{Growth, Network, NonterminalId, StateId, Symbol};

/// `network` with the same handles and derivations. `None` if no marks can move, or if the copies
/// are too many.
pub fn push_down(network: &Network, gaps: &mut Gaps) -> Option<Network> {
    let starts = network.rules.iter().map(|it| &it.states[StateId::START]);
    let mut first_calls = starts.flat_map(|start| start.calls());
    if first_calls.all(|(edge, _)| edge.gap == GapId::EMPTY) {
        return None;
    }
    let left_recursion = Components::new(&network.callees(|_, from, _| from == StateId::START));

    // A copy is a rule with the marks to run before it. The rules themselves keep their numbers.
    let mut copies = Interner::<NonterminalId, (NonterminalId, GapId)>::default();
    for id in network.rules.ids() {
        copies.intern((id, GapId::EMPTY));
    }
    let mut pushed = Network {
        rules: Default::default(),
        roots: network.roots.clone(),
        terminals: network.terminals.clone(),
    };
    let mut growth = Growth::default();
    let mut seen = 0;
    while let Some((_, (id, before))) = copies.next_after(&mut seen) {
        let mut rule = network.rules[id].clone();
        let first_edges = &mut rule.states[StateId::START].edges;
        for edge in first_edges.iter_mut() {
            let has_own_marks = edge.gap != GapId::EMPTY;
            edge.gap = gaps.join(before, edge.gap);
            let Some(callee) = edge.callee() else {
                continue;
            };
            // Marks before a left-recursive call would need a copy for each depth.
            if has_own_marks && left_recursion.of[callee] == left_recursion.of[id] {
                continue;
            }
            edge.symbol = Symbol::Call(copies.intern((callee, edge.gap)));
            edge.gap = GapId::EMPTY;
        }
        first_edges.sort_by_key(|edge| (edge.symbol, edge.gap));
        growth.count(&rule).ok()?;
        pushed.rules.push(rule);
    }
    let has_copies = pushed.rules.len() > network.rules.len();
    has_copies.then(|| pushed.trimmed())
}
