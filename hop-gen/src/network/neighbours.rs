//! The tokens that can begin, end, precede and follow each rule of a network with no empty match.
//!
//! `!token` is not taken into account, so a set may be too large.

use super::{Edge, Network, Nonterminal, NonterminalId, StateId, Symbol};
use crate::collections::graph::{gather, reversed, set};
use crate::collections::index::IdVec;
use crate::grammar::TokenId;

/// A sorted set of tokens for each rule.
pub type TokenSets = IdVec<NonterminalId, Vec<TokenId>>;

/// Whether an edge is the first of its rule.
pub fn is_first(_: &Nonterminal, from: StateId, _: &Edge) -> bool {
    from == StateId::START
}

/// Whether an edge can be the last of its rule.
pub fn is_last(rule: &Nonterminal, _: StateId, edge: &Edge) -> bool {
    !rule.states[edge.to].exits.is_empty()
}

impl Network {
    /// The tokens that each rule can begin with.
    pub fn first(&self) -> TokenSets {
        self.outermost(is_first)
    }

    /// The tokens that each rule can end with.
    pub fn last(&self) -> TokenSets {
        self.outermost(is_last)
    }

    /// The tokens on the edges that `at_end` accepts, in each rule and in those that they call.
    fn outermost(&self, at_end: fn(&Nonterminal, StateId, &Edge) -> bool) -> TokenSets {
        let own = |rule: &Nonterminal| {
            set(rule.edges().filter_map(|(from, edge)| match edge.symbol {
                Symbol::Terminal(terminal) if at_end(rule, from, edge) => {
                    Some(self.terminals[terminal].token)
                }
                _ => None,
            }))
        };
        gather(&self.callees(at_end), self.rules.iter().map(own).collect())
    }

    /// The token of `edge`, or the set that `sets` has for its callee.
    pub fn tokens_of<'a>(&'a self, edge: &Edge, sets: &'a TokenSets) -> &'a [TokenId] {
        match edge.symbol {
            Symbol::Terminal(terminal) => std::slice::from_ref(&self.terminals[terminal].token),
            Symbol::Call(callee) => &sets[callee],
        }
    }

    /// The tokens that can follow each rule, given what each begins with.
    pub fn follow(&self, first: &TokenSets) -> TokenSets {
        let mut direct = self.rules.filled(Vec::new());
        for rule in self.rules.iter() {
            for (_, edge, callee) in rule.calls() {
                for next in &rule.states[edge.to].edges {
                    direct[callee].extend(self.tokens_of(next, first));
                }
            }
        }
        // What follows a rule also follows each rule that it can end with.
        gather(&reversed(&self.callees(is_last)), sets(direct))
    }

    /// The tokens that can come just before each state.
    pub fn preceding(&self) -> IdVec<NonterminalId, IdVec<StateId, Vec<TokenId>>> {
        let last = self.last();
        let mut before_rule = self.rules.filled(Vec::new());
        let mut before_state = IdVec::<NonterminalId, _>::default();
        for rule in self.rules.iter() {
            let mut tokens = rule.states.filled(Vec::new());
            for (_, edge) in rule.edges() {
                tokens[edge.to].extend(self.tokens_of(edge, &last));
            }
            let tokens = sets(tokens);
            for (from, _, callee) in rule.calls() {
                before_rule[callee].extend(&tokens[from]);
            }
            before_state.add(tokens);
        }
        for root in &self.roots {
            before_rule[*root].push(TokenId::END);
        }
        // What precedes a rule also precedes each rule that it can begin with.
        let mut before_rule = gather(&reversed(&self.callees(is_first)), sets(before_rule));
        for (states, tokens) in before_state.iter_mut().zip(before_rule.drain(..)) {
            states[StateId::START] = tokens;
        }
        before_state
    }
}

fn sets<I>(mut lists: IdVec<I, Vec<TokenId>>) -> IdVec<I, Vec<TokenId>> {
    lists.drain(..).map(set).collect()
}
