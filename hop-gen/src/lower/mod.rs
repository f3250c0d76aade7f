//! The checked grammar to its first network.
//!
//! Each rule becomes one nonterminal with the rule's own number, and each start rule gets a root.
//! A rule with precedence levels is written in one of two ways: see [`Levels`].

mod alternatives;
mod elements;
mod ladder;
mod late;
mod operator_loop;
pub mod plan;

use plan::Plan;

use crate::grammar::{Grammar, RuleId};
use crate::levels::{self, Branch};
use crate::network::marks::{GapId, Gaps};
use crate::network::{
    Draft, Growth, Network, Nonterminal, NonterminalId, StateId, Symbol, Terminal, TerminalId,
    TooLarge,
};

/// How to write precedence levels in a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Levels {
    /// As a ladder of nonterminals.
    Expanded,
    /// As a loop over operands and operators, which defers each operator until a looser one comes.
    Looped,
}

/// Makes networks of one grammar, and keeps what their marks refer to.
pub struct Lowering<'g> {
    /// The grammar.
    pub grammar: &'g Grammar,
    /// The gaps of all its networks.
    pub gaps: Gaps,
    /// What the marks refer to.
    pub plan: Plan,
}

impl<'g> Lowering<'g> {
    /// Starts on `grammar`.
    pub fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            gaps: Gaps::default(),
            plan: Plan::new(grammar),
        }
    }

    /// The grammar as a trimmed network, still with its empty matches, copy rules and `!token`.
    pub fn network(&mut self, levels: Levels) -> Result<Network, TooLarge> {
        let grammar = self.grammar;
        let terminal = |token| Terminal { token, after: None };
        let placeholder = |origin| Nonterminal {
            origin,
            states: Default::default(),
        };
        let mut network = Network {
            rules: grammar.rules.ids().map(placeholder).collect(),
            roots: Vec::new(),
            terminals: grammar.tokens.ids().map(terminal).collect(),
        };
        let mut growth = Growth::default();
        for (own, rule) in grammar.rules.entries() {
            let branches = levels::branches(grammar, own);
            let lowered = if rule.levels.is_empty() {
                self.without_levels(own, &branches)?
            } else if levels == Levels::Looped && operator_loop::suits(&branches) {
                self.operator_loop(own, &branches)?
            } else {
                self.ladder(own, &branches, &mut network, &mut growth)?;
                continue;
            };
            growth.count(&lowered)?;
            network.rules[nonterminal_of(own)] = lowered;
        }
        for start in grammar.starts() {
            let root = network.rules.add(self.root(start)?);
            network.roots.push(root);
        }
        Ok(network.trimmed())
    }

    fn without_levels(
        &mut self,
        own: RuleId,
        branches: &[Branch<'g>],
    ) -> Result<Nonterminal, TooLarge> {
        let mut draft = Draft::new(own);
        for branch in branches {
            let ends = (StateId::START, Draft::EXIT);
            self.branch(&mut draft, ends, own, branch, [nonterminal_of(own); 2])?;
        }
        draft.finish(&mut self.gaps)
    }

    /// The nonterminal that calls `start` and then reads the end of the input.
    fn root(&mut self, start: RuleId) -> Result<Nonterminal, TooLarge> {
        let site = self.grammar.rules[start].span;
        let mut draft = Draft::new(start);
        let called = draft.read(StateId::START, Symbol::Call(nonterminal_of(start)), site);
        let ended = draft.read(called, Symbol::Terminal(TerminalId::END), site);
        draft.link(ended, GapId::EMPTY, Draft::EXIT);
        draft.finish(&mut self.gaps)
    }
}

/// The nonterminal of a rule, until the network is trimmed.
fn nonterminal_of(rule: RuleId) -> NonterminalId {
    NonterminalId(rule.0)
}
