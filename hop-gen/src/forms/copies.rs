//! Removes copy rules: where a rule can be just another rule, its callers call that one directly.

use rustc_hash::FxHashMap;

use crate::collections::index::IdVec;
use crate::network::marks::{GapId, Gaps};
use crate::network::{
    Draft, Edge, Growth, Network, Nonterminal, NonterminalId, StateId, Symbol, TooLarge,
};

/// A rule that stands for another, with the marks before and after it.
#[derive(Clone, Copy)]
struct CopyRule {
    before: GapId,
    rule: NonterminalId,
    after: GapId,
}

/// A network in which every match of a rule has two symbols or a terminal. `network` has no empty
/// match or `!token`.
pub fn remove(mut network: Network, gaps: &mut Gaps) -> Result<Network, TooLarge> {
    let direct: IdVec<NonterminalId, Vec<CopyRule>> =
        network.rules.iter().map(direct_copies).collect();
    let all: IdVec<NonterminalId, Vec<CopyRule>> =
        direct.ids().map(|id| closure(id, &direct, gaps)).collect();
    let mut growth = Growth::default();
    for rule in network.rules.iter_mut() {
        if rule.calls().all(|(_, _, callee)| direct[callee].is_empty())
            && direct_copies(rule).is_empty()
        {
            continue;
        }
        let mut draft = Draft::new(rule.origin);
        let states = draft.states_for(&rule.states);
        // Where a first call leads, the rule may not end at once.
        let unfinished = draft.states_for(&rule.states);
        draft.link(StateId::START, GapId::EMPTY, unfinished[StateId::START]);
        for (id, state) in rule.states.entries() {
            draft.link(states[id], GapId::EMPTY, unfinished[id]);
            for exit in &state.exits {
                draft.link(states[id], *exit, Draft::EXIT);
            }
            for edge in &state.edges {
                let Some(callee) = edge.callee() else {
                    draft.edge(
                        unfinished[id],
                        Edge {
                            to: states[edge.to],
                            ..*edge
                        },
                    );
                    continue;
                };
                let next = if id == StateId::START {
                    unfinished[edge.to]
                } else {
                    states[edge.to]
                };
                for copy in &all[callee] {
                    let (gap, to) = (gaps.join(edge.gap, copy.before), draft.state());
                    draft.edge(
                        unfinished[id],
                        Edge {
                            symbol: Symbol::Call(copy.rule),
                            gap,
                            to,
                            site: edge.site,
                        },
                    );
                    draft.link(to, copy.after, next);
                }
            }
        }
        *rule = draft.finish(gaps)?;
        growth.count(rule)?;
    }
    Ok(network.trimmed())
}

fn direct_copies(rule: &Nonterminal) -> Vec<CopyRule> {
    let mut copies = Vec::new();
    for (edge, callee) in rule.states[StateId::START].calls() {
        copies.extend(rule.states[edge.to].exits.iter().map(|&after| CopyRule {
            before: edge.gap,
            rule: callee,
            after,
        }));
    }
    copies
}

/// `rule` itself and all that it can stand for, each by at most two ways: enough to show an
/// ambiguity.
fn closure(
    rule: NonterminalId,
    direct: &IdVec<NonterminalId, Vec<CopyRule>>,
    gaps: &mut Gaps,
) -> Vec<CopyRule> {
    let mut found = vec![CopyRule {
        before: GapId::EMPTY,
        rule,
        after: GapId::EMPTY,
    }];
    let mut ways = FxHashMap::from_iter([(rule, 1)]);
    let mut next = 0;
    while let Some(&outer) = found.get(next) {
        next += 1;
        for inner in &direct[outer.rule] {
            let count = ways.entry(inner.rule).or_insert(0);
            if *count < 2 {
                *count += 1;
                let (before, after) = (
                    gaps.join(outer.before, inner.before),
                    gaps.join(inner.after, outer.after),
                );
                found.push(CopyRule {
                    before,
                    rule: inner.rule,
                    after,
                });
            }
        }
    }
    found
}
