//! Shortest texts in a trimmed network: of each rule, and around each state. `!token` is not taken
//! into account.

use super::{Call, Edge, Network, Nonterminal, NonterminalId, StateId, Symbol, TerminalId};
use crate::collections::graph::Components;
use crate::collections::index::IdVec;

/// Longer than any text that could be shown.
const NEVER: u64 = u64::MAX / 4;

/// Texts are cut here: rules that double one another have no short one.
const MAX_TEXT: usize = 10_000;

/// The shortest ways through a network.
pub struct Shortest<'a> {
    network: &'a Network,
    lengths: IdVec<NonterminalId, u64>,
    /// From the rule's start to each state: the length, and the last edge with its source.
    to_state: IdVec<NonterminalId, IdVec<StateId, Way>>,
    /// From each state out of the rule: the length, and the first edge.
    to_exit: IdVec<NonterminalId, IdVec<StateId, Way>>,
    /// How much text a sentence needs around each rule, and the call that needs no more.
    around: IdVec<NonterminalId, (u64, Option<Call>)>,
}

type Way = (u64, Option<(StateId, Edge)>);

impl<'a> Shortest<'a> {
    /// Finds them all.
    pub fn new(network: &'a Network) -> Self {
        let unknown: IdVec<NonterminalId, _> = network
            .rules
            .iter()
            .map(|rule| rule.states.filled((NEVER, None)))
            .collect();
        let (lengths, around) = (
            network.rules.filled(NEVER),
            network.rules.filled((NEVER, None)),
        );
        let mut found = Self {
            network,
            lengths,
            to_state: unknown.clone(),
            to_exit: unknown,
            around,
        };
        let components = Components::new(&network.callees(|_, _, _| true)).members;
        for members in &components {
            while members
                .iter()
                .filter(|id| found.improve(**id, &network.rules[**id]))
                .count()
                > 0
            {}
        }
        for root in &network.roots {
            found.around[*root].0 = 0;
        }
        for members in components.iter().rev() {
            while members
                .iter()
                .filter(|id| found.surround_callees(**id))
                .count()
                > 0
            {}
        }
        found
    }

    /// Relaxes each edge of a rule once in each direction, and tells whether any way got shorter.
    fn improve(&mut self, id: NonterminalId, rule: &Nonterminal) -> bool {
        let mut changed = false;
        let mut relax = |way: &mut Way, length: u64, via| {
            if length < way.0 {
                (*way, changed) = ((length, via), true);
            }
        };
        self.to_state[id][StateId::START].0 = 0;
        for (from, edge) in rule.edges() {
            let length = self.to_state[id][from].0 + self.length(edge.symbol);
            relax(&mut self.to_state[id][edge.to], length, Some((from, *edge)));
        }
        for (from, state) in rule.states.entries().rev() {
            if !state.exits.is_empty() {
                relax(&mut self.to_exit[id][from], 0, None);
            }
            for edge in &state.edges {
                let length = self.to_exit[id][edge.to].0 + self.length(edge.symbol);
                relax(&mut self.to_exit[id][from], length, Some((from, *edge)));
            }
        }
        self.lengths[id] = self.to_exit[id][StateId::START].0;
        changed
    }

    fn surround_callees(&mut self, id: NonterminalId) -> bool {
        let mut changed = false;
        for (from, edge, callee) in self.network.rules[id].calls() {
            let length =
                self.around[id].0 + self.to_state[id][from].0 + self.to_exit[id][edge.to].0;
            if length < self.around[callee].0 {
                (self.around[callee], changed) = ((length, Some((id, from, *edge))), true);
            }
        }
        changed
    }

    /// The length of the shortest text of `symbol`.
    pub fn length(&self, symbol: Symbol) -> u64 {
        match symbol {
            Symbol::Terminal(_) => 1,
            Symbol::Call(rule) => self.lengths[rule],
        }
    }

    /// The length of the two texts of [`Shortest::complete`].
    pub fn completion_length(&self, rule: NonterminalId, state: StateId) -> u64 {
        self.around[rule].0 + self.to_exit[rule][state].0
    }

    /// The edges of a shortest way from the start of `rule` to `state`.
    pub fn way_to(&self, rule: NonterminalId, mut state: StateId) -> Vec<Edge> {
        let mut edges = Vec::new();
        while let Some((from, edge)) = self.to_state[rule][state].1 {
            edges.push(edge);
            state = from;
        }
        edges.reverse();
        edges
    }

    /// The edges of a shortest way from `state` out of `rule`.
    pub fn way_out(&self, rule: NonterminalId, mut state: StateId) -> Vec<Edge> {
        let mut edges = Vec::new();
        while let Some((_, edge)) = self.to_exit[rule][state].1 {
            edges.push(edge);
            state = edge.to;
        }
        edges
    }

    /// The call of `rule` that needs the least text around it. A root has none.
    pub fn caller(&self, rule: NonterminalId) -> Option<Call> {
        self.around[rule].1
    }

    /// A shortest text of a way.
    pub fn text(&self, way: &[Edge]) -> Vec<TerminalId> {
        let mut pending: Vec<Symbol> = way.iter().rev().map(|edge| edge.symbol).collect();
        let mut text = Vec::new();
        while let Some(symbol) = pending.pop().filter(|_| text.len() < MAX_TEXT) {
            match symbol {
                Symbol::Terminal(terminal) => text.push(terminal),
                Symbol::Call(rule) if self.lengths[rule] == 0 => {}
                Symbol::Call(rule) => {
                    pending.extend(
                        self.way_out(rule, StateId::START)
                            .iter()
                            .rev()
                            .map(|edge| edge.symbol),
                    );
                }
            }
        }
        text
    }

    /// Makes a shortest sentence of `text`, which leads from the start of `rule` to `state`.
    /// Returns the root too. The sentence ends with [`TerminalId::END`].
    pub fn complete(
        &self,
        mut rule: NonterminalId,
        state: StateId,
        mut text: Vec<TerminalId>,
    ) -> (NonterminalId, Vec<TerminalId>) {
        text.extend(self.text(&self.way_out(rule, state)));
        while let Some((caller, from, edge)) = self.caller(rule) {
            text.splice(..0, self.text(&self.way_to(caller, from)));
            text.extend(self.text(&self.way_out(caller, edge.to)));
            rule = caller;
        }
        (rule, text)
    }
}
