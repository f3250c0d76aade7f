//! Removes `!token`, by splitting states and rules on the tokens that may not come next.

use rustc_hash::FxHashMap;

use crate::grammar::TokenId;
use crate::index::{IdVec, ids};
use crate::intern::Interner;
use crate::network::marks::{GapId, Gaps};
use crate::network::neighbours::TokenSets;
use crate::network::{CoreId, Draft, Edge, Growth, Network, StateId, Symbol, TooLarge};

ids! {
    /// A rule, with the tokens that it may not begin with.
    EntryId;
}

/// Whether any gap of `network` forbids a token.
pub fn occurs(network: &Network, gaps: &Gaps) -> bool {
    let mut states = network.rules.iter().flat_map(|rule| rule.states.iter());
    states.any(|state| {
        state.edges.iter().map(|edge| &edge.gap).chain(&state.exits).any(|gap| !gaps[*gap].forbidden.is_empty())
    })
}

/// A network with the same derivations in which no gap forbids a token. `network` has no empty match.
pub fn remove(network: Network, gaps: &mut Gaps) -> Result<Network, TooLarge> {
    if !occurs(&network, gaps) {
        return Ok(network);
    }
    let first = network.first();
    let follow = network.follow(&first);
    let (entries, endings, variants) = Default::default();
    let mut splitter = Splitter { network: &network, gaps, first, follow, entries, endings, variants };
    let roots: Vec<_> = network.roots.iter().map(|root| splitter.entry(*root, GapId::EMPTY)).collect();

    // A walk can find a new way for its rule to end, which opens new paths in the callers.
    let mut callers: IdVec<EntryId, Vec<EntryId>> = IdVec::default();
    let (mut stale, mut seen) = (Vec::new(), 0);
    while let Some(entry) = splitter.entries.next_after(&mut seen).map(|(id, _)| id).or_else(|| stale.pop()) {
        let walk = splitter.walk(entry)?;
        callers.resize(splitter.entries.len(), Vec::new());
        for callee in walk.callees {
            if !callers[callee].contains(&entry) {
                callers[callee].push(entry);
            }
        }
        for (_, _, ending) in walk.exits {
            if !splitter.endings[entry].contains(&ending) {
                splitter.endings[entry].push(ending);
                stale.retain(|waiting| !callers[entry].contains(waiting));
                stale.extend(&callers[entry]);
            }
        }
    }

    let roots = roots.into_iter().map(|root| splitter.variants.intern((root, GapId::EMPTY))).collect();
    let (mut rules, mut growth, mut seen) = (IdVec::default(), Growth::default(), 0);
    while let Some((_, (entry, wanted))) = splitter.variants.next_after(&mut seen) {
        let Walk { mut draft, exits, .. } = splitter.walk(entry)?;
        for (from, marks, _) in exits.into_iter().filter(|(_, _, ending)| *ending == wanted) {
            draft.link(from, marks, Draft::EXIT);
        }
        let rule = draft.finish(splitter.gaps)?;
        growth.count(&rule)?;
        rules.push(rule);
    }
    Ok(Network { rules, roots, terminals: network.terminals.clone() }.trimmed())
}

/// A set of forbidden tokens is held as a gap with no marks.
struct Splitter<'a> {
    network: &'a Network,
    gaps: &'a mut Gaps,
    first: TokenSets,
    follow: TokenSets,
    entries: Interner<EntryId, (CoreId, GapId)>,
    /// The sets that each entry can leave forbidden.
    endings: IdVec<EntryId, Vec<GapId>>,
    /// The new rules: an entry and one of its endings.
    variants: Interner<CoreId, (EntryId, GapId)>,
}

struct Walk {
    draft: Draft,
    /// Each way out: its state, its marks and what it leaves forbidden.
    exits: Vec<(StateId, GapId, GapId)>,
    callees: Vec<EntryId>,
}

/// The part of a forbidden set that can matter, so that rules are not split without need.
fn within(gaps: &mut Gaps, forbidden: GapId, possible: &[TokenId]) -> GapId {
    let kept = gaps[forbidden].forbidden.iter().copied().filter(|token| possible.contains(token)).collect();
    gaps.forbidding(kept)
}

impl Splitter<'_> {
    fn entry(&mut self, rule: CoreId, forbidden: GapId) -> EntryId {
        let entry = self.entries.intern((rule, within(self.gaps, forbidden, &self.first[rule])));
        self.endings.resize(self.entries.len(), Vec::new());
        entry
    }

    fn walk(&mut self, entry: EntryId) -> Result<Walk, TooLarge> {
        let (id, initial) = self.entries[entry];
        let rule = &self.network.rules[id];
        let mut walk = Walk { draft: Draft::new(rule.origin), exits: Vec::new(), callees: Vec::new() };
        let plain = walk.draft.states_for(&rule.states);
        let mut restricted = FxHashMap::default();
        let mut seen = rule.states.filled(false);
        let mut pending = vec![(StateId::START, initial, StateId::START)];
        while let Some((state, inherited, from)) = pending.pop() {
            if restricted.len() + self.variants.len() + self.entries.len() > 20_000 {
                return Err(TooLarge { rule: rule.origin, what: "more than 20,000 combinations of `!token`" });
            }
            for exit in &rule.states[state].exits {
                let (marks, own) = self.gaps.split(*exit);
                let forbidden = self.gaps.join(inherited, own);
                walk.exits.push((from, marks, within(self.gaps, forbidden, &self.follow[id])));
            }
            for edge in &rule.states[state].edges {
                let (gap, own) = self.gaps.split(edge.gap);
                let forbidden = self.gaps.join(inherited, own);
                let mut go = |draft: &mut Draft, symbol, ending: GapId| {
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
                    draft.edge(from, Edge { symbol, gap, to, site: edge.site });
                };
                match edge.symbol {
                    Symbol::Terminal(terminal) => {
                        if !self.gaps[forbidden].forbidden.contains(&self.network.terminals[terminal].token) {
                            go(&mut walk.draft, edge.symbol, GapId::EMPTY);
                        }
                    }
                    Symbol::Call(callee) => {
                        let callee = self.entry(callee, forbidden);
                        walk.callees.push(callee);
                        for &ending in &self.endings[callee] {
                            go(&mut walk.draft, Symbol::Call(self.variants.intern((callee, ending))), ending);
                        }
                    }
                }
            }
        }
        Ok(walk)
    }
}
