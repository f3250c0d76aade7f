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
    let mut first_calls = network
        .rules
        .iter()
        .flat_map(|rule| rule.states[StateId::START].calls());
    if first_calls.all(|(edge, _)| edge.gap == GapId::EMPTY) {
        return None;
    }
    let components = Components::new(&network.callees(|_, from, _| from == StateId::START));
    let mut copies = Interner::<NonterminalId, (NonterminalId, GapId)>::default();
    network
        .rules
        .ids()
        .for_each(|id| _ = copies.intern((id, GapId::EMPTY)));

    let mut pushed = Network {
        rules: Default::default(),
        roots: network.roots.clone(),
        terminals: network.terminals.clone(),
    };
    let (mut growth, mut seen) = (Growth::default(), 0);
    while let Some((_, (id, before))) = copies.next_after(&mut seen) {
        let mut rule = network.rules[id].clone();
        let first = &mut rule.states[StateId::START].edges;
        for edge in first.iter_mut() {
            // Marks before a left-recursive call would need a copy for each depth.
            let is_stuck =
                |callee| edge.gap != GapId::EMPTY && components.of[callee] == components.of[id];
            let callee = edge.callee().filter(|callee| !is_stuck(*callee));
            edge.gap = gaps.join(before, edge.gap);
            if let Some(callee) = callee {
                edge.symbol = Symbol::Call(
                    copies.intern((callee, std::mem::replace(&mut edge.gap, GapId::EMPTY))),
                );
            }
        }
        first.sort_by_key(|edge| (edge.symbol, edge.gap));
        growth.count(&rule).ok()?;
        pushed.rules.push(rule);
    }
    (pushed.rules.len() > network.rules.len()).then(|| pushed.trimmed())
}
