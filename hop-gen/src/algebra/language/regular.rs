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
    let beginnings = Vec::from_iter(starts.iter().map(|start| (*start, Some(StateId::START))));
    let mut split = Split::new(&mut splitter, &beginnings)?;
    let mut kept = Vec::new();
    for beginning in beginnings {
        for ending in split.endings(beginning) {
            if keep(true, splitter.accepts(ending)) {
                kept.push(split.rule(beginning, ending));
            }
        }
    }
    let restricted = Network {
        rules: split.rules(&mut splitter)?,
        roots: Vec::new(),
        terminals: network.terminals.clone(),
    };
    let keeps_empty = may_be_empty && keep(true, has_empty);
    Ok(plain::rooted(restricted, &kept, keeps_empty)?)
}

impl ByPlace<'_> {
    fn accepts(&self, place: Place) -> bool {
        place.is_some_and(|state| !self.automaton[state].exits.is_empty())
    }

    /// The automaton's state after `terminal`. It reads tokens, and knows no roles.
    fn after(&self, place: Place, terminal: TerminalId) -> Place {
        let token = Symbol::Terminal(TerminalId(self.network.terminals[terminal].token.0));
        let mut edges = self.automaton[place?].edges.iter();
        edges.find(|edge| edge.symbol == token).map(|edge| edge.to)
    }

    /// What stands for `symbol` at `place`, once for each place that it can lead to.
    fn steps(&self, symbol: Symbol, place: Place, split: &mut Split<Self>) -> Vec<(Symbol, Place)> {
        let callee = match symbol {
            Symbol::Terminal(terminal) => return vec![(symbol, self.after(place, terminal))],
            Symbol::Call(callee) => callee,
        };
        let mut steps = Vec::new();
        for ending in split.endings((callee, place)) {
            steps.push((Symbol::Call(split.rule((callee, place), ending)), ending));
        }
        steps
    }
}

impl Splitter for ByPlace<'_> {
    type Beginning = (NonterminalId, Place);
    type Ending = Place;
    type Error = Error;

    fn finish(&mut self, draft: Draft) -> Result<Nonterminal, TooLarge> {
        draft.finish_plain()
    }

    fn walk(
        &mut self,
        (id, initial): Self::Beginning,
        split: &mut Split<Self>,
    ) -> Result<RightPart<Place>, Error> {
        let rule = &self.network.rules[id];
        let mut draft = Draft::new(rule.origin);
        let mut exits = Vec::new();
        // The draft has a state for each pair of the rule's and the automaton's.
        let mut states = FxHashMap::default();
        let mut pending = vec![(StateId::START, initial, StateId::START)];
        while let Some((state, place, from)) = pending.pop() {
            if !rule.states[state].exits.is_empty() {
                exits.push((from, GapId::EMPTY, place));
            }
            for edge in &rule.states[state].edges {
                let steps = self.steps(edge.symbol, place, split);
                let Some(fuel) = self.fuel.checked_sub(steps.len() + 1) else {
                    return Err(Error::too_large("more than 20,000,000 steps"));
                };
                self.fuel = fuel;
                for (symbol, after) in steps {
                    let to = *states.entry((edge.to, after)).or_insert_with(|| {
                        let to = draft.state();
                        pending.push((edge.to, after, to));
                        to
                    });
                    draft.edge(from, plain::edge(symbol, to));
                }
            }
        }
        Ok((draft, exits))
    }
}
