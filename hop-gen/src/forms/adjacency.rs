//! Finds rules that stand side by side, and inlines one of them.

use crate::collections::graph::{Components, reachable, reversed};
use crate::collections::index::IdVec;
use crate::diagnostic::Span;
use crate::grammar::RuleId;
use crate::network::marks::Gaps;
use crate::network::neighbours::{is_first, is_last};
use crate::network::{Draft, Edge, Network, Nonterminal, NonterminalId, StateId};

/// Inlining may grow a network by this many edges. Past that the bracketed form is the smaller one.
const MAX_GROWTH: usize = 5_000;

/// Two calls with no token between them.
#[derive(Clone, Copy, Debug)]
pub struct Adjacent {
    /// The rule that holds them.
    pub rule: RuleId,
    /// Each callee, with the place of its call.
    pub calls: [(RuleId, Span); 2],
}

/// Every place where two calls meet. A network with none is in the paper's operator form.
pub fn find(network: &Network) -> Vec<Adjacent> {
    let mut found = Vec::<Adjacent>::new();
    for rule in network.rules.iter() {
        for (_, first, left) in rule.calls() {
            if let Some((second, right)) = rule.states[first.to].calls().last() {
                let calls = [
                    (network.rules[left].origin, first.site),
                    (network.rules[right].origin, second.site),
                ];
                found.push(Adjacent {
                    rule: rule.origin,
                    calls,
                });
            }
        }
    }
    found.sort_by_key(|adjacent| (adjacent.calls[0].1, adjacent.calls[1].1));
    found.dedup_by_key(|adjacent| adjacent.calls[0].1);
    found
}

/// Inlines until no two calls meet, if that can be done. `network` has no empty match, copy rule or
/// `!token`.
pub fn separate(mut network: Network, gaps: &mut Gaps) -> Result<Network, Adjacent> {
    let limit = network.size() + MAX_GROWTH;
    loop {
        let Some(&obstacle) = find(&network).first() else {
            return Ok(network.trimmed());
        };
        let is_clean: IdVec<NonterminalId, bool> = network
            .rules
            .iter()
            .map(|rule| meetings(rule).is_empty())
            .collect();
        // Inlining a rule that begins with itself would never bring a token to the front.
        let usable = |mut blocked: IdVec<NonterminalId, bool>| {
            blocked
                .iter_mut()
                .zip(is_clean.iter())
                .for_each(|(it, clean)| *it = !*it && *clean);
            blocked
        };
        let as_right = usable(reaches_cycle(&network.callees(is_first)));
        let as_left = usable(reaches_cycle(&network.callees(is_last)));
        let recursive = reaches_cycle(&network.callees(|_, _, _| true));

        let mut size = network.size();
        let mut progressed = false;
        for id in network.rules.ids().filter(|id| !is_clean[*id]) {
            let rule = &network.rules[id];
            let (mut inline_into, mut inline_from) =
                (rule.states.filled(false), rule.states.filled(false));
            for meeting in meetings(rule) {
                let mut left = rule
                    .calls()
                    .filter(|(_, edge, _)| edge.to == meeting)
                    .map(|(_, _, callee)| callee);
                let mut right = rule.states[meeting].calls().map(|(_, callee)| callee);
                let left_is_finite = rule
                    .calls()
                    .all(|(_, edge, callee)| edge.to != meeting || !recursive[callee]);
                let (left_fits, right_fits) =
                    (left.all(|it| as_left[it]), right.all(|it| as_right[it]));
                inline_into[meeting] = left_fits && (left_is_finite || !right_fits);
                inline_from[meeting] = right_fits && !inline_into[meeting];
            }
            if !inline_into.contains(&true) && !inline_from.contains(&true) {
                continue;
            }
            let chosen = rule
                .edges()
                .map(|(from, edge)| inline_from[from] || inline_into[edge.to]);
            let inlined = inline(rule, chosen, &network)
                .finish(gaps)
                .map_err(|_| obstacle)?;
            size = size + inlined.size() - rule.size();
            if size > limit {
                return Err(obstacle);
            }
            (network.rules[id], progressed) = (inlined, true);
        }
        if !progressed {
            return Err(obstacle);
        }
    }
}

/// The states that a call enters and another leaves.
fn meetings(rule: &Nonterminal) -> Vec<StateId> {
    let entered = rule.calls().map(|(_, edge, _)| edge.to);
    crate::collections::graph::set(
        entered.filter(|state| rule.states[*state].calls().next().is_some()),
    )
}

fn reaches_cycle(graph: &IdVec<NonterminalId, Vec<NonterminalId>>) -> IdVec<NonterminalId, bool> {
    let components = Components::new(graph);
    reachable(
        &reversed(graph),
        graph.ids().filter(|id| components.on_cycle(graph, *id)),
    )
}

/// `chosen` tells for each edge of `rule`, in order, whether to inline it if it is a call.
fn inline(rule: &Nonterminal, mut chosen: impl Iterator<Item = bool>, network: &Network) -> Draft {
    Draft::rewrite(rule, |draft, from, edge: Edge| {
        match (chosen.next(), edge.callee()) {
            (Some(true), Some(callee)) => draft.inline(from, edge, &network.rules[callee].states),
            _ => draft.edge(from, edge),
        }
    })
}
