//! Removes copy rules: where a nonterminal can be just another, its callers call that one directly.
//!
//! With `sum = sum "+" term | term`, the caller `"(" sum ")"` becomes `"(" (sum | term) ")"`, and
//! `sum` becomes `(sum | term) "+" term`. The marks of the copy rule go around the new call.

use rustc_hash::FxHashMap;

use crate::collections::index::IdVec;
use crate::network::marks::{GapId, Gaps};
use crate::network::{
    Draft, Edge, Growth, Network, Nonterminal, NonterminalId, StateId, Symbol, TooLarge,
};

/// What a nonterminal can be just, with the marks before and after it.
#[derive(Clone, Copy)]
struct Substitute {
    before: GapId,
    callee: NonterminalId,
    after: GapId,
}

type Substitutes = IdVec<NonterminalId, Vec<Substitute>>;

/// A network in which every match has two symbols or a terminal. `network` has no empty match or
/// `!token`.
pub fn remove(mut network: Network, gaps: &mut Gaps) -> Result<Network, TooLarge> {
    let direct: Substitutes = network.rules.iter().map(direct_substitutes).collect();
    let all: Substitutes = direct.ids().map(|id| closure(id, &direct, gaps)).collect();
    let mut growth = Growth::default();
    for id in network.rules.ids() {
        let rule = &mut network.rules[id];
        let calls_a_copy_rule = rule.calls().any(|call| !direct[call.2].is_empty());
        if calls_a_copy_rule || !direct[id].is_empty() {
            *rule = substitute(rule, &all, gaps).finish(gaps)?;
            growth.count(rule)?;
        }
    }
    Ok(network.trimmed())
}

/// `rule` with a call of each substitute for each call, and with no match that is just one call.
fn substitute(rule: &Nonterminal, substitutes: &Substitutes, gaps: &mut Gaps) -> Draft {
    let mut draft = Draft::new(rule.origin);
    // Each state twice: with its exits, and without them for after a first call.
    let may_end = draft.states_for(&rule.states);
    let must_go_on = draft.states_for(&rule.states);
    draft.link(StateId::START, GapId::EMPTY, must_go_on[StateId::START]);
    for (id, state) in rule.states.entries() {
        draft.link(may_end[id], GapId::EMPTY, must_go_on[id]);
        for exit in &state.exits {
            draft.link(may_end[id], *exit, Draft::EXIT);
        }
        for edge in &state.edges {
            let Some(callee) = edge.callee() else {
                let to = may_end[edge.to];
                draft.edge(must_go_on[id], Edge { to, ..*edge });
                continue;
            };
            let next = match id {
                StateId::START => must_go_on[edge.to],
                _ => may_end[edge.to],
            };
            for substitute in &substitutes[callee] {
                let call = Edge {
                    symbol: Symbol::Call(substitute.callee),
                    gap: gaps.join(edge.gap, substitute.before),
                    to: draft.state(),
                    site: edge.site,
                };
                draft.edge(must_go_on[id], call);
                draft.link(call.to, substitute.after, next);
            }
        }
    }
    draft
}

fn direct_substitutes(rule: &Nonterminal) -> Vec<Substitute> {
    let mut substitutes = Vec::new();
    for (edge, callee) in rule.states[StateId::START].calls() {
        for &after in &rule.states[edge.to].exits {
            substitutes.push(Substitute {
                before: edge.gap,
                callee,
                after,
            });
        }
    }
    substitutes
}

/// `own` itself and all that it can be, each by at most two chains: enough to show an ambiguity.
fn closure(own: NonterminalId, direct: &Substitutes, gaps: &mut Gaps) -> Vec<Substitute> {
    let mut found = vec![Substitute {
        before: GapId::EMPTY,
        callee: own,
        after: GapId::EMPTY,
    }];
    let mut chains = FxHashMap::from_iter([(own, 1)]);
    let mut next = 0;
    while let Some(&outer) = found.get(next) {
        next += 1;
        for inner in &direct[outer.callee] {
            let count = chains.entry(inner.callee).or_insert(0);
            if *count < 2 {
                *count += 1;
                found.push(Substitute {
                    before: gaps.join(outer.before, inner.before),
                    callee: inner.callee,
                    after: gaps.join(inner.after, outer.after),
                });
            }
        }
    }
    found
}
