//! The limits on the size of a network, and the error for any limit.

use rustc_hash::FxHashMap;

use super::{Network, Nonterminal};
use crate::grammar::RuleId;

/// The most edges that a network may have.
pub const MAX_EDGES: usize = 600_000;

/// Something outgrew its limit.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge {
    /// The rule to look at. `extent` says why.
    pub rule: RuleId,
    /// What there is too much of, with the limit: "more than 20,000 states".
    pub what: &'static str,
    /// What the limit applies to.
    pub extent: Extent,
}

/// What a limit applies to. The blame and the advice depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// One rule, with all that was inlined into it.
    Rule,
    /// All rules together. The error has the largest.
    Grammar,
    /// A search through the whole grammar, for its order or its brackets.
    Search,
}

impl TooLarge {
    /// `rule` alone needs `what`.
    pub fn of_rule(rule: RuleId, what: &'static str) -> Self {
        let extent = Extent::Rule;
        Self { rule, what, extent }
    }

    /// The rules of `network` together need `what`.
    pub fn of_grammar(network: &Network, what: &'static str) -> Self {
        let mut growth = Growth::default();
        for rule in network.rules.iter() {
            growth.add(rule);
        }
        growth.too_large(what)
    }

    /// A search in `network` needs `what`.
    pub fn of_search(network: &Network, what: &'static str) -> Self {
        let rule = network.rules[network.roots[0]].origin;
        let extent = Extent::Search;
        Self { rule, what, extent }
    }
}

/// Counts the edges that a rewriting has made, to stop one that grows without need.
#[derive(Default)]
pub struct Growth {
    total: usize,
    /// How many of them each of the user's rules gave rise to.
    shares: FxHashMap<RuleId, usize>,
}

impl Growth {
    /// Counts the edges of `rule`.
    pub fn count(&mut self, rule: &Nonterminal) -> Result<(), TooLarge> {
        self.add(rule);
        if self.total > MAX_EDGES {
            return Err(self.too_large("more than 600,000 transitions"));
        }
        Ok(())
    }

    fn add(&mut self, rule: &Nonterminal) {
        let size = rule.size();
        self.total += size;
        *self.shares.entry(rule.origin).or_default() += size;
    }

    fn too_large(&self, what: &'static str) -> TooLarge {
        // Of equal shares the first rule's wins, so that the map's order does not show.
        let shares = self.shares.iter();
        let largest = shares.max_by_key(|(rule, share)| (**share, std::cmp::Reverse(**rule)));
        let (&rule, _) = largest.expect("some rule was counted");
        let extent = Extent::Grammar;
        TooLarge { rule, what, extent }
    }
}
