//! Finds nonterminals that stand side by side, and inlines one of them.
//!
//! The paper's operator form has a terminal between any two calls. In `pair = key value`, with
//! `key = NAME ":"`, inlining `key` gives `pair = NAME ":" value`. A state that one call enters and
//! another leaves is a *meeting*.

use super::{Effort, Failure};
use crate::collections::graph::{Components, reachable, reversed, set};
use crate::collections::index::IdVec;
use crate::diagnostic::Span;
use crate::grammar::RuleId;
use crate::network::marks::Gaps;
use crate::network::neighbours::{is_first, is_last};
use crate::network::{Draft, Network, Nonterminal, NonterminalId, StateId, TooLarge};

/// Inlining may grow a network by this many edges. Past that the bracketed form is the smaller one.
const QUICK_GROWTH: usize = 5_000;

/// The same when there is no bracketed form.
const FULL_GROWTH: usize = 50_000;

/// Two calls with no token between them.
#[derive(Clone, Copy, Debug)]
pub struct Adjacent {
    /// The rule that holds them.
    pub rule: RuleId,
    /// Each callee, with the place of its call.
    pub calls: [(RuleId, Span); 2],
}

/// Every place where two calls meet. A network with none is in operator form.
pub fn find(network: &Network) -> Vec<Adjacent> {
    let origin = |id: NonterminalId| network.rules[id].origin;
    let mut found = Vec::<Adjacent>::new();
    for rule in network.rules.iter() {
        for (_, first, left) in rule.calls() {
            let next = &rule.states[first.to].edges;
            let terminals = next.partition_point(|edge| edge.callee().is_none());
            if let Some(second) = next.get(terminals)
                && let Some(right) = second.callee()
            {
                found.push(Adjacent {
                    rule: rule.origin,
                    calls: [(origin(left), first.site), (origin(right), second.site)],
                });
            }
        }
    }
    found.sort_by_key(|adjacent| (adjacent.calls[0].1, adjacent.calls[1].1));
    found.dedup_by_key(|adjacent| adjacent.calls[0].1);
    found
}

/// Inlines until no two calls meet. `network` has no empty match, copy rule or `!token`.
pub fn separate(mut network: Network, effort: Effort, gaps: &mut Gaps) -> Result<Network, Failure> {
    let mut size = network.size();
    let (growth, what) = match effort {
        Effort::Quick => (QUICK_GROWTH, "more than 5,000 transitions of inlined rules"),
        Effort::Full => (FULL_GROWTH, "more than 50,000 transitions of inlined rules"),
    };
    let limit = size + growth;
    while let Some(&obstacle) = find(&network).first() {
        let inlinable = Inlinable::new(&network);
        let mut progressed = false;
        for id in network.rules.ids() {
            let rule = &network.rules[id];
            let Some(draft) = inlinable.inline_at_meetings(rule, &network) else {
                continue;
            };
            let inlined = draft.finish(gaps)?;
            size = size + inlined.size() - rule.size();
            network.rules[id] = inlined;
            if size > limit {
                return Err(TooLarge::of_grammar(&network, what).into());
            }
            progressed = true;
        }
        if !progressed {
            return Err(Failure::Adjacent(vec![obstacle]));
        }
    }
    Ok(network.trimmed())
}

/// Which nonterminals can be inlined in one round. None has a meeting of its own.
struct Inlinable {
    /// Before a meeting: inlining it again and again brings a terminal to its end.
    on_left: IdVec<NonterminalId, bool>,
    /// After one: the same for its beginning.
    on_right: IdVec<NonterminalId, bool>,
    is_recursive: IdVec<NonterminalId, bool>,
}

impl Inlinable {
    fn new(network: &Network) -> Self {
        let mut on_left = reaches_cycle(&network.callees(is_last));
        let mut on_right = reaches_cycle(&network.callees(is_first));
        for (id, rule) in network.rules.entries() {
            let has_no_meeting = meetings(rule).is_empty();
            on_left[id] = has_no_meeting && !on_left[id];
            on_right[id] = has_no_meeting && !on_right[id];
        }
        Self {
            on_left,
            on_right,
            is_recursive: reaches_cycle(&network.callees(|_, _, _| true)),
        }
    }

    /// `rule` with one side of each meeting inlined, where one can be. `None` if that is nowhere.
    fn inline_at_meetings(&self, rule: &Nonterminal, network: &Network) -> Option<Draft> {
        let mut inline_before = rule.states.filled(false);
        let mut inline_after = rule.states.filled(false);
        let mut entered_by = rule.states.filled(Vec::new());
        for (_, edge, callee) in rule.calls() {
            entered_by[edge.to].push(callee);
        }
        for meeting in meetings(rule) {
            let left = &entered_by[meeting];
            let mut right = rule.states[meeting].calls();
            let left_fits = left.iter().all(|callee| self.on_left[*callee]);
            let right_fits = right.all(|(_, callee)| self.on_right[callee]);
            // What has no recursion leaves no call behind, so it is the better choice.
            let left_is_finite = left.iter().all(|callee| !self.is_recursive[*callee]);
            if left_fits && (left_is_finite || !right_fits) {
                inline_before[meeting] = true;
            } else if right_fits {
                inline_after[meeting] = true;
            }
        }
        if !inline_before.contains(&true) && !inline_after.contains(&true) {
            return None;
        }

        // The draft's edges come in the same order as the rule's.
        let mut originals = rule.edges();
        Some(Draft::rewrite(rule, |draft, from, edge| {
            let (source, original) = originals.next().expect("each edge is copied once");
            match edge.callee() {
                Some(callee) if inline_after[source] || inline_before[original.to] => {
                    draft.inline(from, edge, &network.rules[callee].states);
                }
                _ => draft.edge(from, edge),
            }
        }))
    }
}

fn meetings(rule: &Nonterminal) -> Vec<StateId> {
    let entered = rule.calls().map(|(_, edge, _)| edge.to);
    set(entered.filter(|state| rule.states[*state].calls().next().is_some()))
}

fn reaches_cycle(graph: &IdVec<NonterminalId, Vec<NonterminalId>>) -> IdVec<NonterminalId, bool> {
    let components = Components::new(graph);
    let on_cycle = graph.ids().filter(|id| components.on_cycle(graph, *id));
    reachable(&reversed(graph), on_cycle)
}
