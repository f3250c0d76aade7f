//! Automata under construction, and their normal form.

use rustc_hash::FxHashMap;

use super::marks::{GapId, Gaps};
use super::minimize::minimize;
use super::{Automaton, Edge, MAX_EDGES, Nonterminal, State, StateId, Symbol, TooLarge};
use crate::collections::index::{Id, IdVec};
use crate::collections::intern::Interner;
use crate::diagnostic::Span;
use crate::grammar::RuleId;

const MAX_STATES: usize = 20_000;

/// As many idle states in a row as an alternative of a group ends with.
const IDLE_CHAIN: usize = 3;

/// An automaton that may be nondeterministic, and may have links: moves that pass a gap and read
/// nothing.
#[derive(Clone, Debug)]
pub struct Draft {
    origin: RuleId,
    states: IdVec<StateId, DraftState>,
    size: usize,
}

#[derive(Clone, Debug, Default)]
struct DraftState {
    edges: Vec<Edge>,
    links: Vec<(GapId, StateId)>,
}

impl Draft {
    /// The one way out. It has no edges or links.
    pub const EXIT: StateId = StateId(1);

    /// A draft of just [`StateId::START`] and [`Draft::EXIT`], for a rule that comes from `origin`.
    pub fn new(origin: RuleId) -> Self {
        Self {
            origin,
            states: vec![DraftState::default(); 2].into(),
            size: 0,
        }
    }

    /// Adds a state.
    pub fn state(&mut self) -> StateId {
        self.states.add(DraftState::default())
    }

    /// Adds a link.
    pub fn link(&mut self, from: StateId, gap: GapId, to: StateId) {
        self.states[from].links.push((gap, to));
    }

    /// Adds a link to a new state, and returns that state.
    pub fn pass(&mut self, from: StateId, gap: GapId) -> StateId {
        let to = self.state();
        self.link(from, gap, to);
        to
    }

    /// Adds an edge.
    pub fn edge(&mut self, from: StateId, edge: Edge) {
        self.size += 1;
        self.states[from].edges.push(edge);
    }

    /// Adds an edge to a new state, and returns that state.
    pub fn read(&mut self, from: StateId, symbol: Symbol, site: Span) -> StateId {
        let to = self.state();
        self.edge(
            from,
            Edge {
                symbol,
                gap: GapId::EMPTY,
                to,
                site,
            },
        );
        to
    }

    /// Adds a state for each of `automaton`'s, and returns them.
    pub fn states_for(&mut self, automaton: &Automaton) -> IdVec<StateId, StateId> {
        automaton.ids().map(|_| self.state()).collect()
    }

    /// Adds a copy of `automaton` whose exits lead to `next`, and returns its start.
    /// `place` adds each edge in order, given the copy of its source and with its target already
    /// the copy's.
    pub fn copy_with(
        &mut self,
        automaton: &Automaton,
        next: StateId,
        mut place: impl FnMut(&mut Self, StateId, Edge),
    ) -> StateId {
        // `finish` refuses the draft anyway, so stop using memory.
        if self.size > MAX_EDGES {
            return next;
        }
        let copies = self.states_for(automaton);
        for (id, state) in automaton.entries() {
            for edge in &state.edges {
                place(
                    self,
                    copies[id],
                    Edge {
                        to: copies[edge.to],
                        ..*edge
                    },
                );
            }
            for exit in &state.exits {
                self.link(copies[id], *exit, next);
            }
        }
        copies[StateId::START]
    }

    /// Adds a copy of `automaton` whose exits lead to `next`, and returns its start.
    pub fn copy(&mut self, automaton: &Automaton, next: StateId) -> StateId {
        self.copy_with(automaton, next, Self::edge)
    }

    /// Adds a copy of `callee` in place of the call `edge`.
    pub fn inline(&mut self, from: StateId, edge: Edge, callee: &Automaton) {
        let start = self.copy(callee, edge.to);
        self.link(from, edge.gap, start);
    }

    /// A draft of `rule` in which `place` adds each edge, as for [`Draft::copy_with`].
    pub fn rewrite(rule: &Nonterminal, place: impl FnMut(&mut Self, StateId, Edge)) -> Self {
        let mut draft = Self::new(rule.origin);
        let start = draft.copy_with(&rule.states, Self::EXIT, place);
        draft.link(StateId::START, GapId::EMPTY, start);
        draft
    }

    /// The edges and exits that `from` reaches by links alone.
    ///
    /// Of the ways to one state that forbid the same tokens, two are kept: enough to show an
    /// ambiguity.
    pub fn closure(&self, from: StateId, gaps: &mut Gaps) -> State {
        if self.states[from].links.is_empty() && from != Self::EXIT {
            return State {
                edges: self.states[from].edges.clone(),
                exits: Vec::new(),
            };
        }
        let mut found = State::default();
        let mut visits = FxHashMap::<u64, u8>::default();
        let mut pending = std::collections::VecDeque::from([(GapId::EMPTY, from)]);
        while let Some((gap, id)) = pending.pop_front() {
            let count = visits
                .entry((gaps.split(gap).1.0 as u64) << 32 | id.0 as u64)
                .or_default();
            if *count == 2 {
                continue;
            }
            *count += 1;
            if id == Self::EXIT {
                found.exits.push(gap);
            }
            let state = &self.states[id];
            for edge in &state.edges {
                found.edges.push(Edge {
                    gap: gaps.join(gap, edge.gap),
                    ..*edge
                });
            }
            for (link, to) in &state.links {
                pending.push_back((gaps.join(gap, *link), *to));
            }
        }
        found
    }

    /// The minimal automaton with the same paths, where "two or more" counts as two.
    pub fn finish(self, gaps: &mut Gaps) -> Result<Nonterminal, TooLarge> {
        self.determinize(gaps, 2)
    }

    /// The minimal automaton with the same language, for a draft with no marks.
    #[cfg(feature = "algebra")]
    pub fn finish_plain(self) -> Result<Nonterminal, TooLarge> {
        self.determinize(&mut Gaps::default(), 1)
    }

    /// Leads edges past states that only link on. Else each of a repeat's n alternatives would list
    /// all n again.
    fn skip_idle_states(&mut self) {
        let mut ends: IdVec<StateId, StateId> = self.states.ids().collect();
        for _ in 0..IDLE_CHAIN {
            for (id, state) in self.states.entries() {
                if let ([], [(GapId::EMPTY, next)]) =
                    (state.edges.as_slice(), state.links.as_slice())
                {
                    ends[id] = ends[*next];
                }
            }
        }
        for state in self.states.iter_mut() {
            for edge in &mut state.edges {
                edge.to = ends[edge.to];
            }
        }
    }

    /// Paths are counted up to `most`.
    fn determinize(mut self, gaps: &mut Gaps, most: usize) -> Result<Nonterminal, TooLarge> {
        self.skip_idle_states();
        let too_large = |what| {
            Err(TooLarge {
                rule: self.origin,
                what,
            })
        };
        let mut closures: IdVec<StateId, Option<State>> = self.states.filled(None);
        // A subset lists a state twice if two paths reach it. The empty one stands for the start.
        let mut subsets = Interner::<StateId, Vec<u32>>::starting_with(Vec::new());
        let mut singletons = self.states.filled(StateId::START);
        let (mut automaton, mut seen, mut size) = (Automaton::default(), 0, 0);
        while let Some((id, subset)) = subsets.next_after(&mut seen) {
            let mut all = State::default();
            for member in if id == StateId::START {
                &[0]
            } else {
                subset.as_slice()
            } {
                let member = StateId(*member);
                let closure = closures[member].get_or_insert_with(|| self.closure(member, gaps));
                all.edges.extend_from_slice(&closure.edges);
                all.exits.extend_from_slice(&closure.exits);
            }
            size += all.edges.len();
            if seen > MAX_STATES {
                return too_large("more than 20,000 states");
            } else if size.max(self.size) > MAX_EDGES {
                return too_large("more than 600,000 transitions");
            }
            all.edges.sort_by_key(Edge::letter);
            let mut edges = Vec::with_capacity(all.edges.len());
            for alike in all.edges.chunk_by(|a, b| a.letter() == b.letter()) {
                let first = alike[0];
                let to = if alike.len() > 1 {
                    subsets.intern(capped(alike.iter().map(|edge| edge.to.0).collect(), most))
                } else {
                    if singletons[first.to].index() == 0 {
                        singletons[first.to] = subsets.intern(vec![first.to.0]);
                    }
                    singletons[first.to]
                };
                edges.push(Edge { to, ..first });
            }
            automaton.add(State {
                edges,
                exits: capped(all.exits, most),
            });
        }
        if gaps.overflowed() {
            return too_large("more than 10,000 empty matches in a row");
        }
        Ok(Nonterminal {
            origin: self.origin,
            states: minimize(automaton),
        })
    }
}

/// The items in order, each at most `most` times.
fn capped<T: Ord + Copy>(mut items: Vec<T>, most: usize) -> Vec<T> {
    if items.len() < 2 {
        return items;
    }
    items.sort_unstable();
    items
        .chunk_by(|a, b| a == b)
        .flat_map(|run| run.iter().take(most).copied())
        .collect()
}
