//! A grammar as one finite automaton for each rule. Every form is a rewriting of such a network.
//!
//! Edges carry *marks*, the operations that build the user's tree and values. A rewriting keeps the
//! marks along every derivation, and keeps two derivations distinct. So no form shows in a result,
//! and none hides an ambiguity.
//!
#![doc = include_str!("README.md")]

mod draft;
mod growth;
pub mod marks;
mod minimize;
pub mod neighbours;
pub mod shortest;
#[cfg(test)]
pub(crate) mod show;
pub mod split;
#[cfg(test)]
mod tests;
mod trim;
#[cfg(any(test, feature = "validate"))]
mod validate;

pub use draft::Draft;
pub use growth::{Extent, Growth, MAX_EDGES, TooLarge};
use marks::GapId;

use crate::collections::graph::set;
use crate::collections::index::{IdVec, ids, pack};
use crate::diagnostic::Span;
use crate::grammar::{RuleId, TokenId};

ids! {
    /// A rule of a network.
    NonterminalId;
    /// A state of one automaton.
    StateId;
    /// A kind of token in one role. Until roles are split, it has the number of its [`TokenId`].
    TerminalId;
}

impl StateId {
    /// Where an automaton starts. No edge leads here.
    pub const START: Self = Self(0);
}

impl TerminalId {
    /// The paper's `#`.
    pub const END: Self = Self(0);
}

/// How many ways to one place make an ambiguity. No automaton counts further.
const AMBIGUOUS: usize = 2;

/// A grammar as automata.
///
/// # Invariants
///
/// Every stage takes and gives a network for which these hold, and those of [`Automaton`] and of
/// [`marks::Gap`]. [`Network::validate`] checks them.
///
/// - Every id is in range.
/// - There is a root, no root is listed twice, and nothing calls one.
/// - Only a root reads [`TerminalId::END`]. It does so last, on every path.
/// - The first terminals are the tokens, in order. Any others are further roles of those, and no
///   two roles of a token can follow the same token.
///
/// The stages establish more, each with a check of its own:
///
/// | property | from | check |
/// | --- | --- | --- |
/// | trimmed | lowering | [`Network::check_trimmed`] |
/// | no empty match | `forms::empties` | [`Network::check_no_empty_match`] |
/// | no `!token` | `forms::forbidden` | [`Network::check_no_forbidden_token`] |
/// | no copy rule | `forms::copies`, or flattening | [`Network::check_no_copy_rule`] |
/// | operator form | `forms::adjacency`, or flattening | [`Network::check_operator_form`] |
/// | fixed keys | flattening, where levels are loops | [`Network::check_fixed_keys`] |
#[derive(Clone, Debug, Default)]
pub struct Network {
    /// The rules.
    pub rules: IdVec<NonterminalId, Nonterminal>,
    /// For each start rule, a rule that calls it and then reads [`TerminalId::END`]. Nothing calls
    /// a root.
    pub roots: Vec<NonterminalId>,
    /// The terminals.
    pub terminals: IdVec<TerminalId, Terminal>,
}

/// A kind of token in one role.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terminal {
    /// Its kind.
    pub token: TokenId,
    /// The kinds after which the token has this role. `None` if it has no other.
    pub after: Option<Vec<TokenId>>,
}

/// A rule of a network.
#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// The user's rule that it came from.
    pub origin: RuleId,
    /// Its right part.
    pub states: Automaton,
}

/// The right part of a rule, as [`Draft::finish`] makes it.
///
/// # Invariants
///
/// - A state's edges are sorted by symbol and then gap, so calls come last. A loop over terminals
///   stops at the first call, and [`State::calls`] reads from the back.
/// - It is deterministic: no two edges of a state have the same gap and symbol.
/// - A state's exits are sorted, and none stands more than twice.
/// - No edge leads to [`StateId::START`], so an edge from there is the first of its match.
/// - Every other state has an edge from a state with a lower number, as in breadth-first order. So
///   one pass in order can carry a value from the start to every state.
/// - Every state lies on a path to an exit. A rule that matches nothing is just a bare start.
///
/// It is also minimal, or nearly so after a rewriting in place. Only sizes depend on that.
pub type Automaton = IdVec<StateId, State>;

/// A state of an automaton.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    /// What can be read next.
    pub edges: Vec<Edge>,
    /// The gaps with which the rule can end here. One that stands twice has two derivations.
    pub exits: Vec<GapId>,
}

/// Passes a gap, then reads a symbol.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// What it reads.
    pub symbol: Symbol,
    /// What comes before the symbol.
    pub gap: GapId,
    /// Where it leads.
    pub to: StateId,
    /// One of the places in the grammar that it came from. Comparisons ignore it.
    pub site: Span,
}

impl PartialEq for Edge {
    fn eq(&self, other: &Self) -> bool {
        (self.symbol, self.gap, self.to) == (other.symbol, other.gap, other.to)
    }
}

impl Eq for Edge {}

impl std::hash::Hash for Edge {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(self.letter());
        state.write_u32(self.to.0);
    }
}

impl Edge {
    /// The rule that it calls, if it is a call.
    #[inline(always)]
    pub fn callee(&self) -> Option<NonterminalId> {
        match self.symbol {
            Symbol::Call(callee) => Some(callee),
            Symbol::Terminal(_) => None,
        }
    }

    /// Symbol and gap as one number, which is far quicker to sort and hash in an unoptimised build.
    #[inline(always)]
    fn letter(&self) -> u64 {
        let symbol = match self.symbol {
            Symbol::Terminal(terminal) => terminal.0,
            Symbol::Call(callee) => callee.0 | 1 << 31,
        };
        pack(symbol, self.gap.0)
    }
}

/// A call, as its rule, the state that it leaves and its edge.
pub type Call = (NonterminalId, StateId, Edge);

/// What an edge reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// One token.
    Terminal(TerminalId),
    /// A match of a rule.
    Call(NonterminalId),
}

impl Nonterminal {
    /// Every edge, with the state that it leaves.
    pub fn edges(&self) -> impl Iterator<Item = (StateId, &Edge)> {
        self.states
            .entries()
            .flat_map(|(from, state)| state.edges.iter().map(move |edge| (from, edge)))
    }

    /// Every call, as the state that it leaves, its edge and the rule called.
    pub fn calls(&self) -> impl Iterator<Item = (StateId, &Edge, NonterminalId)> {
        self.states.entries().flat_map(|(from, state)| {
            state
                .calls()
                .map(move |(edge, callee)| (from, edge, callee))
        })
    }

    /// How many edges it has.
    pub fn size(&self) -> usize {
        self.states.iter().map(|state| state.edges.len()).sum()
    }
}

impl State {
    /// The gaps of its edges and exits.
    pub fn gaps(&self) -> impl Iterator<Item = GapId> {
        let of_edges = self.edges.iter().map(|edge| edge.gap);
        of_edges.chain(self.exits.iter().copied())
    }

    /// The edges that are calls, last first, with the rule called.
    pub fn calls(&self) -> impl Iterator<Item = (&Edge, NonterminalId)> {
        // Calls sort last.
        self.edges
            .iter()
            .rev()
            .map_while(|edge| Some((edge, edge.callee()?)))
    }
}

impl Network {
    /// How many edges it has.
    pub fn size(&self) -> usize {
        self.rules.iter().map(Nonterminal::size).sum()
    }

    /// The tokens of `text`, without the end of the input.
    pub fn tokens(&self, text: &[TerminalId]) -> Vec<TokenId> {
        let tokens = text.iter().map(|it| self.terminals[*it].token);
        tokens.filter(|token| *token != TokenId::END).collect()
    }

    /// For each rule, the rules that it calls on edges that `keep` accepts.
    pub fn callees(
        &self,
        keep: impl Fn(&Nonterminal, StateId, &Edge) -> bool,
    ) -> IdVec<NonterminalId, Vec<NonterminalId>> {
        let of_rule = |rule: &Nonterminal| {
            let kept = rule
                .calls()
                .filter(|(from, edge, _)| keep(rule, *from, edge));
            set(kept.map(|(_, _, callee)| callee))
        };
        self.rules.iter().map(of_rule).collect()
    }
}
