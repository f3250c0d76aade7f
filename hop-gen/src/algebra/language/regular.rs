//! Intersection with a regular language, or with its complement.
//!
//! Each rule is split by the states that the regular language's automaton has before and after it.

use rustc_hash::FxHashMap;

use super::Keep;
use crate::algebra::{Error, plain};
use crate::index::{IdVec, ids};
use crate::intern::Interner;
use crate::network::marks::GapId;
use crate::network::{Automaton, CoreId, Draft, Growth, Network, StateId, Symbol, TerminalId};

ids! {
    /// A rule, with the automaton's state before it.
    EntryId;
}

/// A state of the automaton, or `None` once it has failed.
type Place = Option<StateId>;

/// How many edges the construction may look at.
const FUEL: usize = 20_000_000;

struct Splitter<'a> {
    network: &'a Network,
    automaton: Automaton,
    entries: Interner<EntryId, (CoreId, Place)>,
    /// Where each entry can leave the automaton.
    endings: IdVec<EntryId, Vec<Place>>,
    rules: Interner<CoreId, (EntryId, Place)>,
    fuel: usize,
}

/// The sentences of `network` that `keep` wants, given whether `regular` has them. Both are plain, with one root.
pub fn restrict(network: &Network, regular: &Network, keep: Keep) -> Result<Network, Error> {
    let (starts, has_empty) = plain::starts(regular, &regular.roots);
    let mut draft = Draft::new(Default::default());
    for start in starts {
        let copy = draft.copy(&regular.rules[start].states, Draft::EXIT);
        draft.link(StateId::START, GapId::EMPTY, copy);
    }
    let (automaton, (entries, endings, rules)) = (draft.finish_plain()?.states, Default::default());
    let mut splitter = Splitter { network, automaton, entries, endings, rules, fuel: FUEL };

    let (starts, may_be_empty) = plain::starts(network, &network.roots);
    let starts: Vec<EntryId> = starts.into_iter().map(|start| splitter.entry(start, Some(StateId::START))).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        let mut seen = 0;
        while let Some((entry, _)) = splitter.entries.next_after(&mut seen) {
            for (_, ending) in splitter.walk(entry)?.1 {
                if !splitter.endings[entry].contains(&ending) {
                    splitter.endings[entry].push(ending);
                    changed = true;
                }
            }
        }
    }

    let is_kept = |place: Place| keep(true, place.is_some_and(|it| !splitter.automaton[it].exits.is_empty()));
    let whole = starts.iter().flat_map(|entry| splitter.endings[*entry].iter().map(|ending| (*entry, *ending)));
    let whole: Vec<_> = whole.filter(|(_, ending)| is_kept(*ending)).collect();
    splitter.rules = Interner::default();
    let starts: Vec<CoreId> = whole.into_iter().map(|rule| splitter.rules.intern(rule)).collect();
    let (mut split, mut growth) =
        (Network { terminals: network.terminals.clone(), ..Network::default() }, Growth::default());
    while let Some(&(entry, wanted)) = splitter.rules.get(split.rules.len()) {
        let (mut draft, exits) = splitter.walk(entry)?;
        exits.iter().filter(|exit| exit.1 == wanted).for_each(|exit| draft.link(exit.0, GapId::EMPTY, Draft::EXIT));
        let rule = split.rules.add(draft.finish_plain()?);
        growth.count(&split.rules[rule])?;
    }
    Ok(plain::rooted(split, &starts, may_be_empty && keep(true, has_empty))?)
}

impl Splitter<'_> {
    fn entry(&mut self, rule: CoreId, place: Place) -> EntryId {
        let entry = self.entries.intern((rule, place));
        self.endings.resize(self.entries.len(), Vec::new());
        entry
    }

    /// The entry's right part, and its ways out with the automaton's state at each.
    fn walk(&mut self, entry: EntryId) -> Result<(Draft, Vec<(StateId, Place)>), Error> {
        let (id, initial) = self.entries[entry];
        let rule = &self.network.rules[id];
        let (mut draft, mut exits, mut states) = (Draft::new(rule.origin), Vec::new(), FxHashMap::default());
        let mut pending = vec![(StateId::START, initial, StateId::START)];
        while let Some((state, place, from)) = pending.pop() {
            exits.extend(rule.states[state].exits.first().map(|_| (from, place)));
            for edge in &rule.states[state].edges {
                let ways: Vec<(Symbol, Place)> = match edge.symbol {
                    Symbol::Terminal(terminal) => {
                        let token = Symbol::Terminal(TerminalId(self.network.terminals[terminal].token.0));
                        let next = place.and_then(|it| self.automaton[it].edges.iter().find(|it| it.symbol == token));
                        vec![(edge.symbol, next.map(|next| next.to))]
                    }
                    Symbol::Call(callee) => {
                        let callee = self.entry(callee, place);
                        self.endings[callee]
                            .iter()
                            .map(|it| (Symbol::Call(self.rules.intern((callee, *it))), *it))
                            .collect()
                    }
                };
                self.fuel = self
                    .fuel
                    .checked_sub(ways.len() + 1)
                    .ok_or_else(|| Error::too_large("more than 20,000,000 steps"))?;
                for (symbol, after) in ways {
                    let to = *states.entry((edge.to, after)).or_insert_with(|| {
                        pending.push((edge.to, after, draft.state()));
                        pending[pending.len() - 1].2
                    });
                    draft.edge(from, plain::edge(symbol, to));
                }
            }
        }
        Ok((draft, exits))
    }
}
