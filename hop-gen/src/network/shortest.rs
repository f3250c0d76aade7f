//! Shortest texts in a trimmed network: of each rule, and around each state. `!token` is not taken
//! into account.

use super::{Call, Edge, Network, NonterminalId, StateId, Symbol, TerminalId};
use crate::collections::graph::Components;
use crate::collections::index::{IdVec, ids};
use crate::collections::shortest::{ShortestTexts, Unfolded, unfold};
use crate::grammar::{RuleId, TokenId};

ids! {
    /// A state, numbered through all rules.
    PlaceId;
}

/// The most terminals that [`Shortest::text`] gives: rules that double one another have no short
/// text.
pub const MAX_TEXT: usize = 10_000;

/// For each place, one edge of a shortest path with the state that it leaves. A path that is empty
/// has none.
type Paths = ShortestTexts<PlaceId, Option<(StateId, Edge)>>;

/// A sentence with two derivations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguous {
    /// The start rule that it belongs to.
    pub start: RuleId,
    /// The rule near which the derivations meet again.
    pub near: RuleId,
    /// Its tokens, without the end of input.
    pub tokens: Vec<TokenId>,
}

/// The shortest paths through a network, measured in terminals.
///
/// One of more than about 2⁶² is not found. Its length is then `NEVER`, and it has no edges.
pub struct Shortest<'a> {
    places: Places<'a>,
    /// From the rule's start to each state, by the last edge.
    to_state: Paths,
    /// From each state out of the rule, by the first edge.
    to_exit: Paths,
    /// The least text that a sentence needs around each rule, by the call. A root has none.
    around: ShortestTexts<NonterminalId, Option<Call>>,
}

/// The states of all rules in one row.
struct Places<'a> {
    network: &'a Network,
    starts: IdVec<NonterminalId, PlaceId>,
    count: usize,
}

impl<'a> Places<'a> {
    fn new(network: &'a Network) -> Self {
        let mut starts = IdVec::default();
        let mut count = 0;
        for rule in network.rules.iter() {
            starts.push(PlaceId(count as u32));
            count += rule.states.len();
        }
        Self {
            network,
            starts,
            count,
        }
    }

    #[inline(always)]
    fn of(&self, rule: NonterminalId, state: StateId) -> PlaceId {
        PlaceId(self.starts[rule].0 + state.0)
    }

    fn length(&self, symbol: Symbol, to_exit: &Paths) -> u64 {
        match symbol {
            Symbol::Terminal(_) => 1,
            Symbol::Call(rule) => to_exit.length(self.starts[rule]),
        }
    }

    /// Offers each edge of a rule as the last of a path from its start.
    fn offer_to_states(&self, rule: NonterminalId, to_state: &mut Paths, to_exit: &Paths) {
        to_state.offer(self.starts[rule], 0, None);
        for (from, edge) in self.network.rules[rule].edges() {
            let length = to_state.length(self.of(rule, from)) + self.length(edge.symbol, to_exit);
            to_state.offer(self.of(rule, edge.to), length, Some((from, *edge)));
        }
    }

    /// Offers each edge of a rule as the first of a path out. Later states go first, as most edges
    /// lead to them.
    fn offer_to_exits(&self, rule: NonterminalId, to_exit: &mut Paths) {
        for (from, state) in self.network.rules[rule].states.entries().rev() {
            let place = self.of(rule, from);
            if !state.exits.is_empty() {
                to_exit.offer(place, 0, None);
            }
            for edge in &state.edges {
                let rest = to_exit.length(self.of(rule, edge.to));
                let length = self.length(edge.symbol, to_exit) + rest;
                to_exit.offer(place, length, Some((from, *edge)));
            }
        }
    }
}

impl<'a> Shortest<'a> {
    /// Finds them all.
    pub fn new(network: &'a Network) -> Self {
        let places = Places::new(network);
        let mut found = Self {
            to_state: Paths::new(places.count),
            to_exit: Paths::new(places.count),
            around: ShortestTexts::new(network.rules.len()),
            places,
        };
        // A rule's texts depend on those of its callees, and what surrounds it on its callers.
        let callees_first = Components::new(&network.callees(|_, _, _| true)).members;
        for rules in &callees_first {
            found.settle_paths(rules);
        }
        for &root in &network.roots {
            found.around.offer(root, 0, None);
        }
        for rules in callees_first.iter().rev() {
            found.surround_callees(rules);
        }
        found
    }

    /// Finds the paths inside `rules`, which call only one another and rules that are settled.
    fn settle_paths(&mut self, rules: &[NonterminalId]) {
        let places = &self.places;
        self.to_exit.settle_in_rounds(|to_exit| {
            for &rule in rules {
                places.offer_to_states(rule, &mut self.to_state, to_exit);
                places.offer_to_exits(rule, to_exit);
            }
        });
        self.to_state.settle_in_rounds(|to_state| {
            for &rule in rules {
                places.offer_to_states(rule, to_state, &self.to_exit);
            }
        });
    }

    /// Offers each call in `rules` as the place of its callee in a sentence.
    fn surround_callees(&mut self, rules: &[NonterminalId]) {
        let places = &self.places;
        self.around.settle_in_rounds(|around| {
            for &rule in rules {
                for (from, edge, callee) in places.network.rules[rule].calls() {
                    let before = self.to_state.length(places.of(rule, from));
                    let after = self.to_exit.length(places.of(rule, edge.to));
                    let length = around.length(rule) + before + after;
                    around.offer(callee, length, Some((rule, from, *edge)));
                }
            }
        });
    }

    /// The length of the shortest text of `symbol`.
    pub fn length(&self, symbol: Symbol) -> u64 {
        self.places.length(symbol, &self.to_exit)
    }

    /// The length of the shortest text from `state` out of `rule`.
    pub fn length_out(&self, rule: NonterminalId, state: StateId) -> u64 {
        self.to_exit.length(self.places.of(rule, state))
    }

    /// How many terminals [`Shortest::complete`] adds.
    pub fn completion_length(&self, rule: NonterminalId, state: StateId) -> u64 {
        self.around.length(rule) + self.length_out(rule, state)
    }

    /// The edges of a shortest path from the start of `rule` to `state`.
    pub fn way_to(&self, rule: NonterminalId, mut state: StateId) -> Vec<Edge> {
        let mut edges = Vec::new();
        while let Some(&Some((from, edge))) = self.to_state.get(self.places.of(rule, state)) {
            edges.push(edge);
            state = from;
        }
        edges.reverse();
        edges
    }

    /// The edges of a shortest path from `state` out of `rule`.
    pub fn way_out(&self, rule: NonterminalId, mut state: StateId) -> Vec<Edge> {
        let mut edges = Vec::new();
        while let Some(&Some((_, edge))) = self.to_exit.get(self.places.of(rule, state)) {
            edges.push(edge);
            state = edge.to;
        }
        edges
    }

    /// The call of `rule` that needs the least text around it. A root has none.
    pub fn caller(&self, rule: NonterminalId) -> Option<Call> {
        *self.around.get(rule)?
    }

    /// A shortest text of `path`, or its first [`MAX_TEXT`] terminals.
    pub fn text(&self, path: &[Edge]) -> Vec<TerminalId> {
        let symbols = |path: &[Edge]| path.iter().map(|edge| edge.symbol).collect();
        unfold(symbols(path), MAX_TEXT, |symbol| match symbol {
            Symbol::Terminal(terminal) => Unfolded::Letter(terminal),
            // An empty match can have a huge derivation, and no letter would end the work.
            Symbol::Call(_) if self.length(symbol) == 0 => Unfolded::Symbols(Vec::new()),
            Symbol::Call(rule) => Unfolded::Symbols(symbols(&self.way_out(rule, StateId::START))),
        })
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

    /// The same, for a `text` that gets to `state` in two ways.
    pub fn ambiguous(
        &self,
        rule: NonterminalId,
        state: StateId,
        text: Vec<TerminalId>,
    ) -> Ambiguous {
        let network = self.places.network;
        let (root, sentence) = self.complete(rule, state, text);
        Ambiguous {
            start: network.rules[root].origin,
            near: network.rules[rule].origin,
            tokens: network.tokens(&sentence),
        }
    }
}
