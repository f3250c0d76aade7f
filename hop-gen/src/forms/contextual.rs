//! The rewritings of the contextual form. It needs none but the first, unless readings diverge.

use super::flatten::{Round, flatten};
use super::{Rewriter, follow};
use crate::grammar::RuleId;
use crate::lower::Levels;
use crate::network::{Network, NonterminalId, TerminalId, TooLarge};

/// How many edges one inlining may add. More would be a large rule in many places, whose copies
/// each need contexts of their own.
const MAX_GROWTH: usize = 3_000;

impl Rewriter<'_> {
    /// The grammar with no empty match or `!token`. Copy rules stay, and rules may meet.
    pub(super) fn contextual(&mut self) -> Result<Network, TooLarge> {
        let nonempty = self.nonempty(Levels::Expanded)?;
        self.without_forbidden(nonempty)
    }

    /// `network` with copies of rules, so that each `tracked` token has exact lookaheads.
    pub fn split_by_follow(
        &mut self,
        network: &Network,
        tracked: &[(RuleId, TerminalId)],
    ) -> Result<Network, TooLarge> {
        Ok(self.observed("follow", follow::split(network, tracked)?))
    }

    /// `network` with all of `rules` inlined, or else the first of them or of `others` that can be.
    /// `None` if each nests inside itself, or is used too often.
    pub fn inlined(
        &mut self,
        network: &Network,
        rules: &[NonterminalId],
        others: &[NonterminalId],
    ) -> Option<Network> {
        let alone = rules.chunks(1).filter(|_| rules.len() > 1);
        let others = others.chunks(1).filter(|it| !rules.contains(&it[0]));
        for chosen in std::iter::once(rules).chain(alone).chain(others) {
            let mut is_inlined = network.rules.filled(false);
            for &rule in chosen {
                is_inlined[rule] = true;
            }
            if !(1..=MAX_GROWTH).contains(&growth(network, chosen)) {
                continue;
            }
            let flat = flatten(network.clone(), &is_inlined, Round::Unbalanced, self.gaps());
            if let Ok(flat) = flat {
                return Some(self.observed("flatten", flat));
            }
        }
        None
    }
}

/// About how many edges it takes to copy `rules` into their callers. Roots keep their calls.
fn growth(network: &Network, rules: &[NonterminalId]) -> usize {
    let mut growth = 0;
    for (id, caller) in network.rules.entries() {
        for (_, _, callee) in caller.calls() {
            if rules.contains(&callee) && !network.roots.contains(&id) {
                growth += network.rules[callee].size();
            }
        }
    }
    growth
}
