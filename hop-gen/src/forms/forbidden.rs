//! Removes `!token`, by splitting states and rules on the tokens that may not come next.
//!
//! `network::split` works through an example. A set of such tokens is held as a gap with no marks.

use rustc_hash::FxHashMap;

use crate::collections::index::IdVec;
use crate::grammar::TokenId;
use crate::network::marks::{GapId, Gaps};
use crate::network::neighbours::TokenSets;
use crate::network::split::{RightPart, Split, Splitter};
use crate::network::{Draft, Edge, Network, Nonterminal, NonterminalId, StateId, Symbol, TooLarge};

/// The most copies that rules and one rule's states may have together.
const MAX_COPIES: usize = 20_000;

/// Whether any gap of `network` forbids a token.
pub fn occurs(network: &Network, gaps: &Gaps) -> bool {
    let states = network.rules.iter().flat_map(|rule| rule.states.iter());
    let mut all = states.flat_map(|state| state.gaps());
    all.any(|gap| !gaps[gap].forbidden.is_empty())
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
    let beginnings = Vec::from_iter(network.roots.iter().map(|root| (*root, GapId::EMPTY)));
    let mut split = Split::new(&mut splitter, &beginnings)?;
    let mut roots = Vec::new();
    for beginning in beginnings {
        roots.push(split.rule(beginning, GapId::EMPTY));
    }
    let unguarded = Network {
        rules: split.rules(&mut splitter)?,
        roots,
        terminals: network.terminals.clone(),
    };
    Ok(unguarded.trimmed())
}

struct ByForbidden<'a> {
    network: &'a Network,
    gaps: &'a mut Gaps,
    first: TokenSets,
    follow: TokenSets,
}

impl Splitter for ByForbidden<'_> {
    /// A rule, with the tokens that it may not begin with.
    type Beginning = (NonterminalId, GapId);
    /// The tokens that it leaves forbidden.
    type Ending = GapId;
    type Error = TooLarge;

    fn finish(&mut self, draft: Draft) -> Result<Nonterminal, TooLarge> {
        draft.finish(self.gaps)
    }

    fn walk(
        &mut self,
        (id, initial): Self::Beginning,
        split: &mut Split<Self>,
    ) -> Result<RightPart<GapId>, TooLarge> {
        let rule = &self.network.rules[id];
        let mut copies = Copies::new(rule, initial);
        let mut exits = Vec::new();
        while let Some((state, inherited, from)) = copies.pending.pop() {
            if copies.restricted.len() + split.size() > MAX_COPIES {
                let what = "more than 20,000 combinations of `!token`";
                return Err(TooLarge::of_rule(rule.origin, what));
            }
            for &exit in &rule.states[state].exits {
                let (marks, forbidden) = self.pass(exit, inherited);
                exits.push((from, marks, within(self.gaps, forbidden, &self.follow[id])));
            }
            for edge in &rule.states[state].edges {
                let (gap, forbidden) = self.pass(edge.gap, inherited);
                for (symbol, ending) in self.readings(edge.symbol, forbidden, split) {
                    let (to, site) = (copies.of(edge.to, ending), edge.site);
                    let copy = Edge {
                        symbol,
                        gap,
                        to,
                        site,
                    };
                    copies.draft.edge(from, copy);
                }
            }
        }
        Ok((copies.draft, exits))
    }
}

impl ByForbidden<'_> {
    /// The marks of `gap`, and all that is forbidden after it.
    fn pass(&mut self, gap: GapId, inherited: GapId) -> (GapId, GapId) {
        let (marks, own) = self.gaps.split(gap);
        (marks, self.gaps.join(inherited, own))
    }

    /// What stands for `symbol` where it may not begin with a `forbidden` token, each with the
    /// tokens that it leaves forbidden.
    fn readings(
        &mut self,
        symbol: Symbol,
        forbidden: GapId,
        split: &mut Split<Self>,
    ) -> Vec<(Symbol, GapId)> {
        let mut readings = Vec::new();
        match symbol {
            Symbol::Terminal(terminal) => {
                let token = self.network.terminals[terminal].token;
                if !self.gaps[forbidden].forbidden.contains(&token) {
                    readings.push((symbol, GapId::EMPTY));
                }
            }
            Symbol::Call(callee) => {
                let beginning = (callee, within(self.gaps, forbidden, &self.first[callee]));
                for ending in split.endings(beginning) {
                    readings.push((Symbol::Call(split.rule(beginning, ending)), ending));
                }
            }
        }
        readings
    }
}

/// The part of a forbidden set that can matter, so that rules are not split without need.
fn within(gaps: &mut Gaps, forbidden: GapId, possible: &[TokenId]) -> GapId {
    let mut kept = gaps[forbidden].forbidden.clone();
    kept.retain(|token| possible.contains(token));
    gaps.forbidding(kept)
}

/// A rule's states in a draft, with one copy for each set of tokens that is forbidden there.
struct Copies {
    draft: Draft,
    /// Those where nothing is forbidden. Most are, so they are found without hashing.
    plain: IdVec<StateId, StateId>,
    is_reached: IdVec<StateId, bool>,
    restricted: FxHashMap<(StateId, GapId), StateId>,
    /// The copies that have no edges yet: the original, what is forbidden, and the copy.
    pending: Vec<(StateId, GapId, StateId)>,
}

impl Copies {
    fn new(rule: &Nonterminal, initial: GapId) -> Self {
        let mut draft = Draft::new(rule.origin);
        Self {
            plain: draft.states_for(&rule.states),
            draft,
            is_reached: rule.states.filled(false),
            restricted: FxHashMap::default(),
            pending: vec![(StateId::START, initial, StateId::START)],
        }
    }

    fn of(&mut self, state: StateId, forbidden: GapId) -> StateId {
        if forbidden == GapId::EMPTY {
            if !std::mem::replace(&mut self.is_reached[state], true) {
                self.pending.push((state, forbidden, self.plain[state]));
            }
            return self.plain[state];
        }
        let copy = self.restricted.entry((state, forbidden));
        *copy.or_insert_with(|| {
            let copy = self.draft.state();
            self.pending.push((state, forbidden, copy));
            copy
        })
    }
}
