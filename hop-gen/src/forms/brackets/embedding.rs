//! Finds recursions that have text on both sides and add no depth.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Brackets;
use crate::collections::graph::Components;
use crate::collections::index::IdVec;
use crate::diagnostic::Span;
use crate::grammar::RuleId;
use crate::network::{Call, Network, NonterminalId, StateId};

/// From how many nonterminals a shortest cycle is looked for. Any cycle will do.
const STARTS: usize = 200;

/// A rule that contains itself with text on both sides, where no bracket encloses it.
#[derive(Clone, Debug, Default)]
pub struct Embedding {
    /// The calls that lead from the rule back to it, in order.
    pub calls: Vec<EmbeddedCall>,
}

/// One call of an [`Embedding`].
#[derive(Clone, Copy, Debug)]
pub struct EmbeddedCall {
    /// The rule that holds the call.
    pub caller: RuleId,
    /// Where it stands.
    pub site: Span,
    /// Whether text can come before it in the caller.
    pub preceded: bool,
    /// Whether text can come after it in the caller.
    pub followed: bool,
}

impl Embedding {
    pub(super) fn new(network: &Network, cycle: &[Call]) -> Self {
        let calls = cycle.iter().map(|call| EmbeddedCall::new(network, *call));
        Self {
            calls: calls.collect(),
        }
    }
}

impl EmbeddedCall {
    pub(in crate::forms) fn new(network: &Network, call: Call) -> Self {
        let (caller, _, edge) = call;
        let Sides { preceded, followed } = Sides::of(network, call);
        Self {
            caller: network.rules[caller].origin,
            site: edge.site,
            preceded,
            followed,
        }
    }
}

/// On which sides of a chain of calls there can be text.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Sides {
    preceded: bool,
    followed: bool,
}

impl Sides {
    const BOTH: Self = Self {
        preceded: true,
        followed: true,
    };

    fn of(network: &Network, (caller, from, edge): Call) -> Self {
        Self {
            preceded: from != StateId::START,
            followed: !network.rules[caller].states[edge.to].edges.is_empty(),
        }
    }

    fn and(self, other: Self) -> Self {
        Self {
            preceded: self.preceded || other.preceded,
            followed: self.followed || other.followed,
        }
    }
}

/// A call with its callee and its sides.
type BareCall = (Call, NonterminalId, Sides);

/// The calls that lie on a cycle which adds no depth.
pub(super) struct BareCalls {
    calls: IdVec<NonterminalId, Vec<BareCall>>,
    /// The sets of nonterminals that those cycles connect, if they have text on both sides.
    embedded: Vec<Vec<NonterminalId>>,
}

impl BareCalls {
    /// `least` has the least depth at which each nonterminal can begin.
    pub fn new(network: &Network, brackets: &Brackets, least: &IdVec<NonterminalId, i64>) -> Self {
        // No cycle weighs less than 0, so those that weigh 0 use only calls that give their callee
        // its least depth.
        let mut calls: IdVec<NonterminalId, Vec<BareCall>> = network.rules.filled(Vec::new());
        let mut graph = network.rules.filled(Vec::new());
        for (id, rule) in network.rules.entries() {
            for (from, edge, callee) in rule.calls() {
                if least[id] + brackets.depths[id][from] == least[callee] {
                    let call = (id, from, *edge);
                    calls[id].push((call, callee, Sides::of(network, call)));
                    graph[id].push(callee);
                }
            }
        }
        let components = Components::new(&graph);
        for id in graph.ids() {
            calls[id].retain(|(_, callee, _)| components.of[*callee] == components.of[id]);
        }
        let mut embedded = components.members;
        embedded.retain(|members| {
            let all = members.iter().flat_map(|id| &calls[*id]);
            all.fold(Sides::default(), |sides, call| sides.and(call.2)) == Sides::BOTH
        });
        Self { calls, embedded }
    }

    /// A short cycle with text on both sides, if there is any.
    pub fn shortest_embedding(&self) -> Option<Vec<Call>> {
        let mut best: Option<Vec<Call>> = None;
        for &start in self.embedded.first()?.iter().take(STARTS) {
            let longest = best.as_ref().map_or(usize::MAX, |best| best.len() - 1);
            if let Some(shorter) = self.cycle_from(start, longest) {
                best = Some(shorter);
            }
        }
        best
    }

    /// A cycle with text on both sides through each call that has, and through each nonterminal.
    pub fn many_embeddings(&self) -> Vec<Vec<Call>> {
        let mut cycles = Vec::new();
        for &start in self.embedded.iter().flatten() {
            let known = cycles.len();
            for &(call, callee, sides) in &self.calls[start] {
                if sides == Sides::BOTH {
                    let back = self.path((callee, sides), (start, sides), usize::MAX);
                    cycles.extend(back.map(|back| [vec![call], back].concat()));
                }
            }
            if cycles.len() == known {
                cycles.extend(self.cycle_from(start, usize::MAX));
            }
        }
        cycles
    }

    fn cycle_from(&self, start: NonterminalId, longest: usize) -> Option<Vec<Call>> {
        self.path((start, Sides::default()), (start, Sides::BOTH), longest)
    }

    /// The fewest calls, up to `longest`, between two pairs of a nonterminal and the sides that
    /// have had text.
    fn path(
        &self,
        start: (NonterminalId, Sides),
        goal: (NonterminalId, Sides),
        longest: usize,
    ) -> Option<Vec<Call>> {
        // For each pair found, the call that leads there and the sides before that call.
        let mut came_by = FxHashMap::<(NonterminalId, Sides), (Call, Sides)>::default();
        let mut pending = VecDeque::from([(start, 0)]);
        while start != goal && !came_by.contains_key(&goal) {
            let ((id, sides), length) = pending.pop_front()?;
            if length == longest {
                return None;
            }
            for &(call, callee, own_sides) in &self.calls[id] {
                let next = (callee, sides.and(own_sides));
                if next != start && !came_by.contains_key(&next) {
                    came_by.insert(next, (call, sides));
                    pending.push_back((next, length + 1));
                }
            }
        }
        let (mut path, mut at) = (Vec::new(), goal);
        while let Some(&(call, sides)) = came_by.get(&at) {
            path.push(call);
            at = (call.0, sides);
        }
        path.reverse();
        Some(path)
    }
}
