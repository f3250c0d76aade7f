//! Automata under construction, and their normal form.
//!
//! A rewriting builds a [`Draft`] with no care for its shape, and [`Draft::finish`] makes a rule of
//! it in three steps:
//!
//! 1. Links vanish, and their gaps join that of the next edge or exit ([`Draft::closure`]).
//! 2. Edges with the same gap and symbol merge, by the subset construction.
//! 3. States with the same future merge ([`minimize`]).
//!
//! The usual construction would make one path of `"a" | "a"`, and so hide its ambiguity. Here a
//! subset lists a state twice if two ways reach it, and the result has an exit that stands twice.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::marks::{GapId, Gaps};
use super::minimize::minimize;
use super::{AMBIGUOUS, Automaton, Edge, MAX_EDGES, Nonterminal, State, StateId, Symbol, TooLarge};
use crate::collections::index::{Id, IdVec, pack};
use crate::collections::subsets::{Subsets, by_letter};
use crate::diagnostic::Span;
use crate::grammar::RuleId;

/// The most states that a rule may have before it is minimised.
const MAX_STATES: usize = 20_000;

/// As many idle states in a row as an alternative of a group ends with.
const IDLE_CHAIN: usize = 3;

/// An automaton that may be nondeterministic, and may have links: moves that pass a gap and read
/// nothing.
#[derive(Clone, Debug)]
pub struct Draft {
    origin: RuleId,
    states: IdVec<StateId, DraftState>,
    /// How many edges it has.
    size: usize,
}

#[derive(Clone, Debug, Default)]
struct DraftState {
    edges: Vec<Edge>,
    links: Vec<(GapId, StateId)>,
}

impl Draft {
    /// The state in which every path ends. It has no edges or links.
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
        let edge = Edge {
            symbol,
            gap: GapId::EMPTY,
            to,
            site,
        };
        self.edge(from, edge);
        to
    }

    /// Adds a state for each of `automaton`'s, and returns them.
    pub fn states_for(&mut self, automaton: &Automaton) -> IdVec<StateId, StateId> {
        automaton.ids().map(|_| self.state()).collect()
    }

    /// Adds a copy of `automaton` whose exits lead to `next`, and returns its start.
    ///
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
                let to = copies[edge.to];
                place(self, copies[id], Edge { to, ..*edge });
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

    /// The edges and exits that `from` reaches by links alone, each with the gaps of those links
    /// before its own.
    ///
    /// Of the ways to one state that forbid the same tokens, two are kept: enough to show an
    /// ambiguity, and few enough for a cycle of links to end.
    pub fn closure(&self, from: StateId, gaps: &mut Gaps) -> State {
        if self.states[from].links.is_empty() && from != Self::EXIT {
            return State {
                edges: self.states[from].edges.clone(),
                exits: Vec::new(),
            };
        }
        let mut found = State::default();
        let mut visits = FxHashMap::<u64, usize>::default();
        let mut pending = VecDeque::from([(GapId::EMPTY, from)]);
        while let Some((passed, id)) = pending.pop_front() {
            let (_, forbidden) = gaps.split(passed);
            let ways = visits.entry(pack(forbidden.0, id.0)).or_default();
            if *ways == AMBIGUOUS {
                continue;
            }
            *ways += 1;

            if id == Self::EXIT {
                found.exits.push(passed);
            }
            let state = &self.states[id];
            for edge in &state.edges {
                let gap = gaps.join(passed, edge.gap);
                found.edges.push(Edge { gap, ..*edge });
            }
            for &(gap, to) in &state.links {
                pending.push_back((gaps.join(passed, gap), to));
            }
        }
        found
    }

    /// The minimal automaton with the same paths, where "two or more" counts as two.
    pub fn finish(self, gaps: &mut Gaps) -> Result<Nonterminal, TooLarge> {
        self.finish_counting(AMBIGUOUS, gaps)
    }

    /// The minimal automaton with the same language, for a draft with no marks.
    #[cfg(feature = "algebra")]
    pub fn finish_plain(self) -> Result<Nonterminal, TooLarge> {
        self.finish_counting(1, &mut Gaps::default())
    }

    /// Ways that read the same are counted up to `most_ways`.
    fn finish_counting(
        mut self,
        most_ways: usize,
        gaps: &mut Gaps,
    ) -> Result<Nonterminal, TooLarge> {
        if self.size > MAX_EDGES {
            return Err(self.too_large("more than 600,000 transitions"));
        }
        self.skip_idle_states();
        let automaton = self.determinize(most_ways, gaps)?;
        if gaps.overflowed() {
            return Err(self.too_large("more than 10,000 empty matches in a row"));
        }
        Ok(Nonterminal {
            origin: self.origin,
            states: minimize(automaton),
        })
    }

    /// Leads edges past states that only link on. Else each of a repeat's n alternatives would list
    /// all n again.
    fn skip_idle_states(&mut self) {
        let mut ends: IdVec<StateId, StateId> = self.states.ids().collect();
        for _ in 0..IDLE_CHAIN {
            for (id, state) in self.states.entries() {
                if state.edges.is_empty()
                    && let [(GapId::EMPTY, next)] = state.links.as_slice()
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

    /// The subset construction, over letters that are a gap and a symbol.
    ///
    /// A subset lists a state once for each way to it. Its members are bare numbers, which an
    /// unoptimised build hashes far faster than ids.
    fn determinize(&self, most_ways: usize, gaps: &mut Gaps) -> Result<Automaton, TooLarge> {
        let mut subsets = Subsets::<StateId, u32>::default();
        // The empty subset stands for the start, so that no edge can lead back to it.
        subsets.number(&[]);
        let mut closures: IdVec<StateId, Option<State>> = self.states.filled(None);
        // Most subsets have one member, and are found here without hashing.
        let mut singletons: IdVec<StateId, Option<StateId>> = self.states.filled(None);
        let mut size = 0;

        subsets.explore(|subsets, id, members| {
            let members = match members {
                [] => &[StateId::START.0],
                _ => members,
            };
            let mut all = self.united(members, &mut closures, gaps);
            size += all.edges.len();
            if id.index() >= MAX_STATES {
                return Err(self.too_large("more than 20,000 states"));
            }
            if size > MAX_EDGES {
                return Err(self.too_large("more than 600,000 transitions"));
            }

            let mut edges = Vec::with_capacity(all.edges.len());
            for alike in by_letter(&mut all.edges, Edge::letter) {
                let to = if let [only] = alike {
                    *singletons[only.to].get_or_insert_with(|| subsets.number(&[only.to.0]))
                } else {
                    let targets = alike.iter().map(|edge| edge.to.0).collect();
                    subsets.number(&capped(targets, most_ways))
                };
                edges.push(Edge { to, ..alike[0] });
            }
            let exits = capped(all.exits, most_ways);
            Ok(State { edges, exits })
        })
    }

    /// The edges and exits of the closures of all `members`. `closures` keeps those worked out.
    fn united(
        &self,
        members: &[u32],
        closures: &mut IdVec<StateId, Option<State>>,
        gaps: &mut Gaps,
    ) -> State {
        let mut all = State::default();
        for &member in members {
            let member = StateId(member);
            let closure = closures[member].get_or_insert_with(|| self.closure(member, gaps));
            all.edges.extend_from_slice(&closure.edges);
            all.exits.extend_from_slice(&closure.exits);
        }
        all
    }

    fn too_large(&self, what: &'static str) -> TooLarge {
        TooLarge::of_rule(self.origin, what)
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
