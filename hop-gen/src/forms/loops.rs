//! Turns a group of rules that call one another only first, or only last, into one automaton.

use crate::collections::index::ids;
use crate::collections::intern::Interner;
use crate::network::marks::{GapId, Gaps, Key, Mark};
use crate::network::{Draft, Edge, Network, NonterminalId, StateId};

ids! {
    /// A rule of the group, with the tokens that its callers forbid after it.
    CopyId;
}

/// Rules that can all reach one another.
pub struct Group<'a> {
    /// Their network.
    pub network: &'a Network,
    /// The rules, sorted.
    pub members: &'a [NonterminalId],
}

impl Group<'_> {
    fn member(&self, edge: &Edge) -> Option<usize> {
        self.members.binary_search(&edge.callee()?).ok()
    }

    /// The member `entry` with no call of a member left. `None` if the recursion is not all left or
    /// all right.
    ///
    /// What is deferred gets `key`. With `guarded`, unwinding it leaves the caller's entries alone
    /// whatever their keys.
    pub fn unrolled(
        &self,
        entry: NonterminalId,
        key: Key,
        guarded: bool,
        gaps: &mut Gaps,
    ) -> Option<Draft> {
        let rules = self.members.iter().map(|id| &self.network.rules[*id]);
        let mut calls = rules
            .flat_map(|rule| rule.calls())
            .filter(|(_, edge, _)| self.member(edge).is_some());
        if calls
            .all(|(from, edge, _)| from == StateId::START && gaps[edge.gap].forbidden.is_empty())
        {
            Some(self.left(entry, gaps))
        } else {
            self.right(entry, key, guarded, gaps)
        }
    }

    /// Any member may come first. When one ends, any member that begins with it goes on.
    fn left(&self, entry: NonterminalId, gaps: &mut Gaps) -> Draft {
        let mut draft = Draft::new(self.network.rules[entry].origin);
        let ends: Vec<StateId> = self.members.iter().map(|_| draft.state()).collect();
        for (&id, &end) in self.members.iter().zip(&ends) {
            let start = draft.copy_with(
                &self.network.rules[id].states,
                end,
                |draft, from, edge| match self.member(&edge) {
                    Some(callee) => draft.link(ends[callee], gaps.hoist(edge.gap), edge.to),
                    None => draft.edge(from, edge),
                },
            );
            draft.link(StateId::START, GapId::EMPTY, start);
            if id == entry {
                draft.link(end, GapId::EMPTY, Draft::EXIT);
            }
        }
        draft
    }

    /// A last call is a jump, and the marks that follow it are deferred to the end.
    fn right(
        &self,
        entry: NonterminalId,
        key: Key,
        guarded: bool,
        gaps: &mut Gaps,
    ) -> Option<Draft> {
        let mut draft = Draft::new(self.network.rules[entry].origin);
        let (before, after): (&[Mark], &[Mark]) = if guarded {
            (&[Mark::Guard], &[Mark::Unwind(key), Mark::Release])
        } else {
            (&[], &[Mark::Unwind(key)])
        };
        let end = draft.state();
        draft.link(end, gaps.of(after), Draft::EXIT);

        let mut copies = Interner::<CopyId, _>::starting_with((entry, GapId::EMPTY));
        let mut starts = vec![draft.pass(StateId::START, gaps.of(before))];
        let mut seen = 0;
        while let Some((copy, (id, inherited))) =
            copies.next_after(&mut seen).filter(|_| seen < 20_000)
        {
            let states = &self.network.rules[id].states;
            let own = draft.states_for(states);
            draft.link(starts[copy.0 as usize], GapId::EMPTY, own[StateId::START]);
            for (from, state) in states.entries() {
                for exit in &state.exits {
                    draft.link(own[from], gaps.join(*exit, inherited), end);
                }
                for edge in &state.edges {
                    let Some(callee) = self.member(edge) else {
                        draft.edge(
                            own[from],
                            Edge {
                                to: own[edge.to],
                                ..*edge
                            },
                        );
                        continue;
                    };
                    if !states[edge.to].edges.is_empty() {
                        return None;
                    }
                    for exit in &states[edge.to].exits {
                        let (marks, forbidden) = gaps.split(*exit);
                        let deferred = defer(marks, key, gaps)?;
                        let next = copies
                            .intern((self.members[callee], gaps.join(inherited, forbidden)))
                            .0 as usize;
                        if next == starts.len() {
                            starts.push(draft.state());
                        }
                        draft.link(own[from], gaps.join(edge.gap, deferred), starts[next]);
                    }
                }
            }
        }
        (seen == copies.len()).then_some(draft)
    }
}

fn defer(gap: GapId, key: Key, gaps: &mut Gaps) -> Option<GapId> {
    let mut marks = gaps[gap].marks.clone();
    // The unwinding at the end of the group covers that of a member's levels.
    marks.pop_if(|mark| matches!(mark, Mark::Unwind(_)));
    if marks.iter().any(|mark| mark.is_control()) {
        return None;
    }
    let deferred = gaps.of(&marks);
    Some(if marks.is_empty() {
        GapId::EMPTY
    } else {
        gaps.defer(vec![deferred], key)
    })
}
