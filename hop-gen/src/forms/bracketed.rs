//! The bracketed form: loops in place of left and right recursion, and calls only inside brackets.
//!
//! Take `list = list "," item | item; item = "x" | "(" list ")";`.
//!
//! | step | result, without marks |
//! | --- | --- |
//! | `brackets` | `(` opens and `)` closes. |
//! | `flatten` | Nothing: it inlines rules with an unmatched bracket, and there is none. |
//! | `contents` | `item = "x" \| "(" inside ")"; inside = list;` |
//! | `thin` | Nothing: it inlines small rules that only lead to another. |
//! | `flatten` | `inside = ("x" \| "(" inside ")") ++ ",";` and `list` likewise. |
//! | `forbidden` | Nothing: there is no `!token`. |
//!
//! An opener then takes `[` before anything but a closer, a closer takes `]` after anything but an
//! opener, and all other tags are `.`. So the result is HOP(3).

use super::brackets::{self, Brackets};
use super::flatten::{Round, flatten};
use super::{Failure, Rewriter, contents, forbidden, roles, thin};
use crate::collections::index::IdVec;
use crate::lower::Levels;
use crate::network::marks::Gaps;
use crate::network::{Network, NonterminalId};

impl Rewriter<'_> {
    /// The grammar in the bracketed form.
    pub(super) fn bracketed(&mut self) -> Result<Network, Failure> {
        let looped = self.nonempty(Levels::Looped)?;
        if let Some(network) = self.with_or_without_forbidden(looped)? {
            return Ok(network);
        }
        let expanded = self.nonempty(Levels::Expanded)?;
        let network = self.with_or_without_forbidden(expanded)?;
        Ok(network.expect("a ladder defers nothing"))
    }

    fn with_or_without_forbidden(&mut self, network: Network) -> Result<Option<Network>, Failure> {
        let outcome = self.with_inferred_brackets(network.clone());
        // Splitting rules on `!token` first makes more copies, but it can undo a recursion that is
        // both left and right.
        if matches!(outcome, Err(Failure::Embedding(_))) && forbidden::occurs(&network, self.gaps())
        {
            let unguarded = self.without_forbidden(network)?;
            return self.with_inferred_brackets(unguarded);
        }
        outcome
    }

    fn with_inferred_brackets(&mut self, network: Network) -> Result<Option<Network>, Failure> {
        if let Ok(brackets) = brackets::infer(&network) {
            return self.with_brackets(network, &brackets);
        }
        // Roles make more terminals and so larger tables. Most grammars need none.
        let network = self.observed("roles", roles::split(network));
        let brackets = brackets::infer(&network)?;
        self.with_brackets(network, &brackets)
    }

    /// Rewrites a network that has no empty match.
    ///
    /// `None` if a rule has its levels as a loop, and a bracket would come between an operator and
    /// its end.
    pub fn with_brackets(
        &mut self,
        network: Network,
        brackets: &Brackets,
    ) -> Result<Option<Network>, Failure> {
        let unbalanced = unbalanced(&network, brackets);
        if defers_across_a_bracket(&network, brackets, &unbalanced, self.gaps()) {
            return Ok(None);
        }
        let balanced = flatten(network, &unbalanced, Round::Unbalanced, self.gaps())?;
        let mut network = self.observed("flatten unbalanced", balanced);

        // The contents of brackets are added at the end, and are the only calls that stay.
        let mut inlined = network.rules.filled(true);
        contents::extract(&mut network, &brackets.weights, self.gaps())?;
        inlined.resize(network.rules.len(), false);
        let mut network = self.observed("contents", network);

        thin::inline(&mut network, &inlined, self.gaps())?;
        let network = self.observed("thin", network);
        let flat = flatten(network, &inlined, Round::Balanced, self.gaps())?;
        let flat = self.observed("flatten", flat);
        Ok(Some(self.without_forbidden(flat)?))
    }
}

/// The nonterminals that leave a bracket open, or close one that they did not open.
fn unbalanced(network: &Network, brackets: &Brackets) -> IdVec<NonterminalId, bool> {
    let depths = &brackets.depths;
    // The least depth inside each, counting what its callees close.
    let mut least = network.rules.filled(0);
    for (id, states) in depths.entries() {
        least[id] = states.iter().copied().fold(0, i64::min);
    }
    let mut changed = true;
    while changed {
        changed = false;
        for (id, rule) in network.rules.entries() {
            for (from, _, callee) in rule.calls() {
                let depth = depths[id][from] + least[callee];
                if depth < least[id] {
                    least[id] = depth;
                    changed = true;
                }
            }
        }
    }

    let is_unbalanced = |id: NonterminalId| {
        let mut states = network.rules[id].states.entries();
        least[id] < 0 || states.any(|(at, state)| !state.exits.is_empty() && depths[id][at] != 0)
    };
    network.rules.ids().map(is_unbalanced).collect()
}

/// Whether a loop of levels defers or unwinds anywhere but at depth 0 of a balanced nonterminal.
/// The keys of an operator and of what a bracket holds could then not be ordered.
fn defers_across_a_bracket(
    network: &Network,
    brackets: &Brackets,
    unbalanced: &IdVec<NonterminalId, bool>,
    gaps: &Gaps,
) -> bool {
    for (id, rule) in network.rules.entries() {
        for (at, state) in rule.states.entries() {
            let is_astray = unbalanced[id] || brackets.depths[id][at] != 0;
            if is_astray && super::loops::has_control(state, gaps) {
                return true;
            }
        }
    }
    false
}
