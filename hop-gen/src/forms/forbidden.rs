//! Removes `!token`, by splitting states and rules on the tokens that may not come next.

use rustc_hash::FxHashMap;

use crate::grammar::TokenId;
use crate::network::marks::{GapId, Gaps};
use crate::network::neighbours::TokenSets;
use crate::network::split::{RightPart, Split, Splitter};
use crate::network::{Draft, Edge, Network, Nonterminal, NonterminalId, StateId, Symbol, TooLarge};

/// Whether any gap of `network` forbids a token.
pub fn occurs(network: &Network, gaps: &Gaps) -> bool {
    let mut states = network.rules.iter().flat_map(|rule| rule.states.iter());
    states.any(|state| {
        state
            .edges
            .iter()
            .map(|edge| &edge.gap)
            .chain(&state.exits)
            .any(|gap| !gaps[*gap].forbidden.is_empty())
    })
}

/// A network with the same derivations in which no gap forbids a token. `network` has no empty
/// match.
pub fn remove(network: Network, gaps: &mut Gaps) -> Result<Network, TooLarge> {
    if !occurs(&network, gaps) {
        return Ok(network);
    }
    let first = network.first();
    let follow = network.follow(&first);
    let mut splitter = ByForbidden {
        network: &network,
        gaps,
        first,
        follow,
    };
    let roots: Vec<_> = network
        .roots
        .iter()
        .map(|root| (*root, GapId::EMPTY))
        .collect();
    let mut split = Split::new(&mut splitter, &roots)?;
    let roots = roots
        .into_iter()
        .map(|root| split.rule(root, GapId::EMPTY))
        .collect();
    Ok(Network {
        rules: split.rules(&mut splitter)?,
        roots,
        terminals: network.terminals.clone(),
    }
    .trimmed())
}

/// A set of forbidden tokens is held as a gap with no marks.
struct ByForbidden<'a> {
    network: &'a Network,
    gaps: &'a mut Gaps,
    first: TokenSets,
    follow: TokenSets,
}

/// The part of a forbidden set that can matter, so that rules are not split without need.
fn within(gaps: &mut Gaps, forbidden: GapId, possible: &[TokenId]) -> GapId {
    let kept = gaps[forbidden]
        .forbidden
        .iter()
        .copied()
        .filter(|token| possible.contains(token))
        .collect();
    gaps.forbidding(kept)
}

impl Splitter for ByForbidden<'_> {
    /// A rule, with the tokens that it may not begin with.
    type Entry = (NonterminalId, GapId);
    /// The tokens that it leaves forbidden.
    type Ending = GapId;
    type Error = TooLarge;

    fn finish(&mut self, draft: Draft) -> Result<Nonterminal, TooLarge> {
        draft.finish(self.gaps)
    }

    fn walk(
        &mut self,
        (id, initial): Self::Entry,
        split: &mut Split<Self>,
    ) -> Result<RightPart<GapId>, TooLarge> {
        let rule = &self.network.rules[id];
        let (mut draft, mut exits) = (Draft::new(rule.origin), Vec::new());
        let plain = draft.states_for(&rule.states);
        let mut restricted = FxHashMap::default();
        let mut seen = rule.states.filled(false);
        let mut pending = vec![(StateId::START, initial, StateId::START)];
        while let Some((state, inherited, from)) = pending.pop() {
            if restricted.len() + split.size() > 20_000 {
                return Err(TooLarge {
                    rule: rule.origin,
                    what: "more than 20,000 combinations of `!token`",
                });
            }
            for exit in &rule.states[state].exits {
                let (marks, own) = self.gaps.split(*exit);
                let forbidden = self.gaps.join(inherited, own);
                exits.push((from, marks, within(self.gaps, forbidden, &self.follow[id])));
            }
            for edge in &rule.states[state].edges {
                let (gap, own) = self.gaps.split(edge.gap);
                let forbidden = self.gaps.join(inherited, own);
                let mut go = |symbol, ending: GapId| {
                    let to = if ending == GapId::EMPTY {
                        if !std::mem::replace(&mut seen[edge.to], true) {
                            pending.push((edge.to, ending, plain[edge.to]));
                        }
                        plain[edge.to]
                    } else {
                        *restricted.entry((edge.to, ending)).or_insert_with(|| {
                            let to = draft.state();
                            pending.push((edge.to, ending, to));
                            to
                        })
                    };
                    draft.edge(
                        from,
                        Edge {
                            symbol,
                            gap,
                            to,
                            site: edge.site,
                        },
                    );
                };
                match edge.symbol {
                    Symbol::Terminal(terminal) => {
                        if !self.gaps[forbidden]
                            .forbidden
                            .contains(&self.network.terminals[terminal].token)
                        {
                            go(edge.symbol, GapId::EMPTY);
                        }
                    }
                    Symbol::Call(callee) => {
                        let callee = (callee, within(self.gaps, forbidden, &self.first[callee]));
                        for ending in split.endings(callee) {
                            go(Symbol::Call(split.rule(callee, ending)), ending);
                        }
                    }
                }
            }
        }
        Ok((draft, exits))
    }
}
