//! The states of all rules in one list, each with what it can read next.

use super::terminals::Terminals;
use crate::collections::graph::{Components, set};
use crate::collections::index::{IdVec, ids};
use crate::network::marks::GapId;
use crate::network::{Network, Nonterminal, NonterminalId, State, StateId, Symbol, TerminalId};

ids! {
    /// A state of some rule. Those of a rule follow one another.
    PlaceId;
}

/// An edge of an attached network. Its marks run once it has read `symbol`.
#[derive(Clone, Copy)]
pub struct Step<S> {
    pub symbol: S,
    pub gap: GapId,
    pub to: PlaceId,
}

/// A state of some rule.
pub struct Place {
    pub rule: NonterminalId,
    pub state: StateId,
    pub shifts: Vec<Step<TerminalId>>,
    pub calls: Vec<Step<NonterminalId>>,
    pub exits: Vec<GapId>,
    /// The terminals that its calls can begin with.
    pub predicted: Terminals,
    /// Those, and the terminals of its shifts.
    pub first: Terminals,
    /// No path here that passes each state once reads more symbols.
    pub reach: usize,
}

impl Place {
    /// Whether the rule can go on from here.
    #[inline(always)]
    pub fn goes_on(&self) -> bool {
        !self.shifts.is_empty() || !self.calls.is_empty()
    }
}

/// An attached network with no empty match, `!token` or role.
pub struct Places<'a> {
    pub network: &'a Network,
    places: IdVec<PlaceId, Place>,
    starts: IdVec<NonterminalId, PlaceId>,
}

impl<'a> Places<'a> {
    pub fn new(network: &'a Network) -> Self {
        let mut found = Self {
            network,
            places: IdVec::default(),
            starts: IdVec::default(),
        };
        let mut first = IdVec::<NonterminalId, Terminals>::default();
        for tokens in network.first().iter() {
            let mut terminals = found.no_terminals();
            for token in tokens {
                terminals.insert(TerminalId(token.0));
            }
            first.push(terminals);
        }
        for (rule, nonterminal) in network.rules.entries() {
            found.starts.push(PlaceId(found.places.len() as u32));
            for (state, &reach) in reaches(nonterminal).entries() {
                let place = found.place(rule, state, &first);
                found.places.push(Place { reach, ..place });
            }
        }
        found
    }

    fn place(
        &self,
        rule: NonterminalId,
        state: StateId,
        first: &IdVec<NonterminalId, Terminals>,
    ) -> Place {
        let original = &self.network.rules[rule].states[state];
        let mut place = Place {
            rule,
            state,
            shifts: Vec::new(),
            calls: Vec::new(),
            exits: original.exits.clone(),
            predicted: self.no_terminals(),
            first: self.no_terminals(),
            reach: 0,
        };
        for edge in &original.edges {
            let (gap, to) = (edge.gap, self.of(rule, edge.to));
            match edge.symbol {
                Symbol::Terminal(symbol) => {
                    place.shifts.push(Step { symbol, gap, to });
                    place.first.insert(symbol);
                }
                Symbol::Call(symbol) => {
                    place.calls.push(Step { symbol, gap, to });
                    place.predicted.add(&first[symbol]);
                }
            }
        }
        place.first.add(&place.predicted);
        place
    }

    /// The place of `state` in `rule`.
    #[inline(always)]
    pub fn of(&self, rule: NonterminalId, state: StateId) -> PlaceId {
        PlaceId(self.starts[rule].0 + state.0)
    }

    /// Where `rule` starts.
    pub fn start(&self, rule: NonterminalId) -> &Place {
        &self.places[self.starts[rule]]
    }

    /// An empty set with room for all terminals.
    pub fn no_terminals(&self) -> Terminals {
        Terminals::none(self.network.terminals.len())
    }
}

/// The [`Place::reach`] of each state. A loop counts with all its states.
fn reaches(rule: &Nonterminal) -> IdVec<StateId, usize> {
    let targets = |state: &State| set(state.edges.iter().map(|edge| edge.to));
    let graph: IdVec<StateId, Vec<StateId>> = rule.states.iter().map(targets).collect();
    let components = Components::new(&graph);
    let mut before = vec![0; components.members.len()];
    let mut reaches = rule.states.filled(0);
    for (component, members) in components.members.iter().enumerate().rev() {
        let reach = before[component] + members.len();
        for &member in members {
            reaches[member] = reach;
            for &next in &graph[member] {
                let later = &mut before[components.of[next]];
                *later = reach.max(*later);
            }
        }
    }
    reaches
}

impl std::ops::Index<PlaceId> for Places<'_> {
    type Output = Place;

    #[inline(always)]
    fn index(&self, id: PlaceId) -> &Place {
        &self.places[id]
    }
}
