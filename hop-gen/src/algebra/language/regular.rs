//! Intersection with a regular language, or with its complement.
//!
//! Each rule is split by the states that the regular language's automaton has before and after it.

use rustc_hash::FxHashMap;

use super::Keep;
use crate::algebra::{Error, plain};
use crate::network::marks::GapId;
use crate::network::split::{RightPart, Split, Splitter};
use crate::network::{
    Automaton, Draft, Network, Nonterminal, NonterminalId, StateId, Symbol, TerminalId, TooLarge,
};

/// A state of the automaton, or `None` once it has failed.
type Place = Option<StateId>;

/// How many edges the construction may look at.
const FUEL: usize = 20_000_000;

struct ByPlace<'a> {
    network: &'a Network,
    automaton: Automaton,
    fuel: usize,
}

/// The sentences of `network` that `keep` wants, given whether `regular` has them. Both are plain,
/// with one root.
pub fn restrict(network: &Network, regular: &Network, keep: Keep) -> Result<Network, Error> {
    let (starts, has_empty) = plain::starts(regular, &regular.roots);
    let mut draft = Draft::new(Default::default());
    for start in starts {
        let copy = draft.copy(&regular.rules[start].states, Draft::EXIT);
        draft.link(StateId::START, GapId::EMPTY, copy);
    }
    let mut splitter = ByPlace {
        network,
        automaton: draft.finish_plain()?.states,
        fuel: FUEL,
    };

    let (starts, may_be_empty) = plain::starts(network, &network.roots);
    let entries: Vec<_> = starts
        .into_iter()
        .map(|start| (start, Some(StateId::START)))
        .collect();
    let mut split = Split::new(&mut splitter, &entries)?;
    let is_kept = |place: &Place| {
        keep(
            true,
            place.is_some_and(|it| !splitter.automaton[it].exits.is_empty()),
        )
    };
    let mut starts = Vec::new();
    for entry in entries {
        starts.extend(
            split
                .endings(entry)
                .into_iter()
                .filter(is_kept)
                .map(|ending| split.rule(entry, ending)),
        );
    }
    let (rules, terminals) = (split.rules(&mut splitter)?, network.terminals.clone());
    Ok(plain::rooted(
        Network {
            rules,
            roots: Vec::new(),
            terminals,
        },
        &starts,
        may_be_empty && keep(true, has_empty),
    )?)
}

impl Splitter for ByPlace<'_> {
    type Entry = (NonterminalId, Place);
    type Ending = Place;
    type Error = Error;

    fn finish(&mut self, draft: Draft) -> Result<Nonterminal, TooLarge> {
        draft.finish_plain()
    }

    fn walk(
        &mut self,
        (id, initial): Self::Entry,
        split: &mut Split<Self>,
    ) -> Result<RightPart<Place>, Error> {
        let rule = &self.network.rules[id];
        let (mut draft, mut exits, mut states) =
            (Draft::new(rule.origin), Vec::new(), FxHashMap::default());
        let mut pending = vec![(StateId::START, initial, StateId::START)];
        while let Some((state, place, from)) = pending.pop() {
            exits.extend(
                rule.states[state]
                    .exits
                    .first()
                    .map(|_| (from, GapId::EMPTY, place)),
            );
            for edge in &rule.states[state].edges {
                let ways: Vec<(Symbol, Place)> = match edge.symbol {
                    Symbol::Terminal(terminal) => {
                        let token =
                            Symbol::Terminal(TerminalId(self.network.terminals[terminal].token.0));
                        let next = place.and_then(|it| {
                            self.automaton[it]
                                .edges
                                .iter()
                                .find(|it| it.symbol == token)
                        });
                        vec![(edge.symbol, next.map(|next| next.to))]
                    }
                    Symbol::Call(callee) => {
                        let endings = split.endings((callee, place)).into_iter();
                        endings
                            .map(|ending| {
                                (Symbol::Call(split.rule((callee, place), ending)), ending)
                            })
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
