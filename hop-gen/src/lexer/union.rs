//! Several automata, run side by side as one.

use std::collections::BTreeSet;

use super::budget::{Budget, Limit};
use super::dfa::{AcceptId, Dfa, START, State, StateId, sweep};
use crate::collections::index::{Id, IdVec, pack};
use crate::collections::subsets::Subsets;

/// One of the automata and its state, packed. A subset lists them by rising automaton.
type Member = u64;

fn unpack(member: Member) -> (AcceptId, StateId) {
    (AcceptId((member >> 32) as u32), StateId(member as u32))
}

/// The union of some automata, which are numbered as what it accepts. It begins at [`START`].
#[derive(Default)]
pub(super) struct Union {
    /// Each state accepts the first of the automata that accept there.
    pub dfa: Dfa,
    /// All the automata that accept in each state, in order.
    pub accepted: IdVec<StateId, Vec<AcceptId>>,
    subsets: Subsets<StateId, Member>,
}

impl Union {
    /// Joins `automata`. After an error, only [`Self::weights`] has a meaning.
    pub fn join(&mut self, automata: &[&Dfa], budget: &mut Budget) -> Result<(), Limit> {
        let mut next: Vec<Member> = (0..automata.len())
            .map(|index| pack(index as u32, START.0))
            .collect();
        self.subsets.number(&next);
        self.dfa.states = self.subsets.explore(|subsets, _, members| {
            let mut states = Vec::with_capacity(members.len());
            let mut accepted = Vec::new();
            for &member in members {
                let (automaton, id) = unpack(member);
                let state = &automata[automaton.index()].states[id];
                states.push(state);
                if state.accept.is_some() {
                    accepted.push(automaton);
                }
            }

            let mut state = State {
                edges: Vec::new(),
                accept: accepted.first().copied(),
            };
            let steps = sweep(&states, |first, last, targets| {
                next.clear();
                for &(index, target) in targets {
                    next.push(pack(unpack(members[index]).0.0, target.0));
                }
                state.push(first, last, subsets.number(&next));
            });
            self.accepted.push(accepted);
            budget.spend(steps)?;
            budget.add_state(subsets.len(), state.edges.len())?;
            Ok(state)
        })?;
        Ok(())
    }

    /// The automata that accept in `state`, in order, each with its own state.
    pub fn accepting(&self, state: StateId) -> impl Iterator<Item = (AcceptId, StateId)> {
        let members = self.members(state);
        members.filter(move |(automaton, _)| self.accepted[state].contains(automaton))
    }

    /// The same for all that have not failed there.
    pub fn members(&self, state: StateId) -> impl Iterator<Item = (AcceptId, StateId)> {
        self.subsets[state].iter().map(|member| unpack(*member))
    }

    /// How much each of the `count` automata adds to the union's size, as a number of its states.
    ///
    /// It counts those that occur in the later half of the union. An automaton that multiplies the
    /// states is still in many of its own there, while a large one that does no harm is in few.
    pub fn weights(&self, count: usize) -> IdVec<AcceptId, usize> {
        let later_half = &self.subsets.as_slice()[self.subsets.len() / 2..];
        let members: BTreeSet<Member> = later_half.iter().flatten().copied().collect();
        let mut weights = IdVec::from(vec![0; count]);
        for member in members {
            weights[unpack(member).0] += 1;
        }
        weights
    }
}
