//! Turns nonterminals that call one another only first, or only last, into one automaton.
//!
//! Left recursion needs no new marks, because a node opens after its first child. In right
//! recursion the marks after the call must wait until the innermost match ends, so they are
//! deferred:
//!
//! ```text
//! sum  = sum Wrap "+" N Close  |  N Leaf     becomes   N Leaf (Wrap "+" N Close)*
//! neg  = "-" Wrap neg Close    |  N Leaf     becomes   ("-" Wrap Defer(Close))* N Leaf Unwind
//! ```

use super::Failure;
use super::brackets::{EmbeddedCall, Embedding};
use crate::collections::index::{IdVec, ids};
use crate::collections::intern::Interner;
use crate::network::marks::{GapId, Gaps, Key, Mark};
use crate::network::{Draft, Edge, Network, NonterminalId, State, StateId, TooLarge};

ids! {
    /// A member of a cycle, with the tokens that its callers forbid after it.
    CopyId;
}

/// The most copies of the members of one right-recursive cycle.
const MAX_COPIES: usize = 20_000;

/// Nonterminals that can all reach one another.
pub struct Cycle<'a> {
    /// Their network.
    pub network: &'a Network,
    /// The nonterminals, sorted.
    pub members: &'a [NonterminalId],
}

impl Cycle<'_> {
    /// The member `first` with no call of a member left, if the recursion is all left or all right.
    ///
    /// What is deferred gets `key`. If it `is_guarded`, unwinding it leaves the caller's entries
    /// alone whatever their keys.
    pub fn unrolled(
        &self,
        first: NonterminalId,
        key: Key,
        is_guarded: bool,
        gaps: &mut Gaps,
    ) -> Result<Draft, Failure> {
        if self.is_left_recursive(gaps) {
            Ok(self.left(first, gaps))
        } else {
            self.right(first, key, is_guarded, gaps)
        }
    }

    /// The place in `members` of what `edge` calls.
    fn member(&self, edge: &Edge) -> Option<usize> {
        self.members.binary_search(&edge.callee()?).ok()
    }

    fn is_left_recursive(&self, gaps: &Gaps) -> bool {
        let rules = self.members.iter().map(|id| &self.network.rules[*id]);
        rules.flat_map(|rule| rule.calls()).all(|(from, edge, _)| {
            let is_first = from == StateId::START && gaps[edge.gap].forbidden.is_empty();
            is_first || self.member(edge).is_none()
        })
    }

    /// Any member may come first. When one ends, any member that begins with it goes on.
    fn left(&self, wanted: NonterminalId, gaps: &mut Gaps) -> Draft {
        let mut draft = Draft::new(self.network.rules[wanted].origin);
        let ends: Vec<StateId> = self.members.iter().map(|_| draft.state()).collect();
        for (&id, &end) in self.members.iter().zip(&ends) {
            let states = &self.network.rules[id].states;
            let start =
                draft.copy_with(states, end, |draft, from, edge| match self.member(&edge) {
                    Some(callee) => draft.link(ends[callee], gaps.hoist(edge.gap), edge.to),
                    None => draft.edge(from, edge),
                });
            draft.link(StateId::START, GapId::EMPTY, start);
            if id == wanted {
                draft.link(end, GapId::EMPTY, Draft::EXIT);
            }
        }
        draft
    }

    /// A last call is a jump, and the marks that follow it are deferred to the end.
    fn right(
        &self,
        first: NonterminalId,
        key: Key,
        is_guarded: bool,
        gaps: &mut Gaps,
    ) -> Result<Draft, Failure> {
        let origin = self.network.rules[first].origin;
        let (before, after) = if is_guarded {
            (vec![Mark::Guard], vec![Mark::Unwind(key), Mark::Release])
        } else {
            (Vec::new(), vec![Mark::Unwind(key)])
        };
        let mut draft = Draft::new(origin);
        let end = draft.state();
        draft.link(end, gaps.of(&after), Draft::EXIT);

        let mut copies = Interner::<CopyId, _>::starting_with((first, GapId::EMPTY));
        let mut starts = IdVec::<CopyId, StateId>::default();
        starts.add(draft.pass(StateId::START, gaps.of(&before)));
        let mut seen = 0;
        while let Some((copy, (id, inherited))) = copies.next_after(&mut seen) {
            if seen > MAX_COPIES {
                let what = "more than 20,000 combinations of `!token`";
                return Err(TooLarge::of_rule(origin, what).into());
            }
            let states = &self.network.rules[id].states;
            let own = draft.states_for(states);
            draft.link(starts[copy], GapId::EMPTY, own[StateId::START]);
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
                        return Err(self.embedding());
                    }
                    for exit in &states[edge.to].exits {
                        let (marks, forbidden) = gaps.split(*exit);
                        let deferred = defer(marks, key, gaps).ok_or_else(|| self.embedding())?;
                        let forbidden = gaps.join(inherited, forbidden);
                        let next = copies.intern((self.members[callee], forbidden));
                        if starts.len() < copies.len() {
                            starts.add(draft.state());
                        }
                        draft.link(own[from], gaps.join(edge.gap, deferred), starts[next]);
                    }
                }
            }
        }
        Ok(draft)
    }

    /// The failure of a cycle that is neither all left nor all right.
    fn embedding(&self) -> Failure {
        let mut calls = Vec::new();
        for &id in self.members {
            let mut own_calls = self.network.rules[id].calls();
            if let Some((from, edge, _)) = own_calls.find(|call| self.member(call.1).is_some()) {
                calls.push(EmbeddedCall::new(self.network, (id, from, *edge)));
            }
        }
        Failure::Embedding(Embedding { calls })
    }
}

/// A gap that defers the marks of `gap`. `None` if they deal with deferred entries themselves.
fn defer(gap: GapId, key: Key, gaps: &mut Gaps) -> Option<GapId> {
    let mut marks = gaps[gap].marks.clone();
    // The unwinding at the end of the cycle covers that of a member's levels.
    marks.pop_if(|mark| matches!(mark, Mark::Unwind(_)));
    if marks.iter().any(|mark| mark.is_control()) {
        return None;
    }
    if marks.is_empty() {
        return Some(GapId::EMPTY);
    }
    let deferred = gaps.of(&marks);
    Some(gaps.defer(vec![deferred], key))
}

/// Whether any edge or exit of `state` deals with deferred entries.
pub fn has_control(state: &State, gaps: &Gaps) -> bool {
    let mut all = state.edges.iter().map(|edge| &edge.gap).chain(&state.exits);
    all.any(|gap| gaps[*gap].marks.iter().any(|mark| mark.is_control()))
}
