//! Lets calls of one nonterminal share an inlined copy when what follows them differs only in
//! marks.
//!
//! In `sum = sum "+" product | product`, the same can follow either `product`, but only one ends
//! a node. Two copies would double the automaton at each level of a ladder. Instead the call defers
//! its marks, with one variant for each move that can follow, and the move resumes its variant:
//!
//! ```text
//! two copies                            one copy
//! 0 product -> 1                        0 product -> 1
//! 1 {wrap} "+" -> 2                     1 {resume variant 1, else {wrap}} "+" -> 2
//! 1 exit                                1 {unwind} exit
//! 2 product -> 3                        2 {defer {close} {close, wrap}} product -> 1
//! 3 {close, wrap} "+" -> 2
//! 3 {close} exit
//! ```

use rustc_hash::FxHashMap;

use super::loops::has_control;
use crate::collections::graph::set;
use crate::network::marks::{GapId, Gaps, Key, Mark};
use crate::network::{Draft, Edge, Nonterminal, NonterminalId, State, StateId, Symbol, TooLarge};

/// A callee with no more edges than this is copied for each call, which costs nothing at run time.
const SMALL: usize = 12;

/// After a last call of a callee with more edges than this, marks are always deferred. Its copies
/// then end alike even where different rules made them, and merge in a rule that calls those.
const LARGE: usize = 2_000;

/// An edge or an exit, without its marks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    /// What it reads and where it leads, or `None` for an exit. So exits sort first.
    edge: Option<(Symbol, StateId)>,
    forbidden: GapId,
}

/// A state that follows a call.
struct Sharer {
    state: StateId,
    /// The marks of each of its moves.
    variants: Vec<GapId>,
}

/// The states that follow calls of one nonterminal and have the same moves.
struct Sharers {
    callee: NonterminalId,
    moves: Vec<Move>,
    states: Vec<Sharer>,
}

/// Merges the states that can share a copy. `size` gives the edges that a call inlines.
pub fn calls(
    rule: Nonterminal,
    size: impl Fn(NonterminalId) -> usize,
    key: Key,
    gaps: &mut Gaps,
) -> Result<Nonterminal, TooLarge> {
    let mut all = find_sharers(&rule, gaps);
    all.retain(|sharers| sharers.is_worth_merging(size(sharers.callee)));
    if all.is_empty() {
        return Ok(rule);
    }

    let mut draft = Draft::new(rule.origin);
    let copies = draft.states_for(&rule.states);
    draft.link(StateId::START, GapId::EMPTY, copies[StateId::START]);
    // For a call and the state that it leads to: the gap to pass before it, and the merged state.
    let mut redirects = FxHashMap::default();
    // Each edge with its source in the draft. Its target is still a state of `rule`.
    let mut edges = Vec::new();
    for sharers in &all {
        let merged = draft.state();
        let default = sharers.default();
        for Sharer { state, variants } in &sharers.states {
            let mut deferred = GapId::EMPTY;
            if default.is_none_or(|default| default.state != *state) {
                deferred = gaps.defer(variants.clone(), key);
            }
            redirects.insert((sharers.callee, *state), (deferred, merged));
        }
        let originals = &rule.states[sharers.states[0].state].edges;
        for (variant, next) in sharers.moves.iter().enumerate() {
            let resume = gaps.of(&[sharers.resume(variant, key)]);
            let gap = gaps.join(resume, next.forbidden);
            let is_next = |edge: &&Edge| Some((edge.symbol, edge.to)) == next.edge;
            match originals.iter().find(is_next) {
                Some(edge) => edges.push((merged, Edge { gap, ..*edge })),
                None => draft.link(merged, gap, Draft::EXIT),
            }
        }
    }
    for (id, state) in rule.states.entries() {
        edges.extend(state.edges.iter().map(|edge| (copies[id], *edge)));
        for exit in &state.exits {
            draft.link(copies[id], *exit, Draft::EXIT);
        }
    }
    for (from, edge) in edges {
        let redirect = edge.callee().and_then(|it| redirects.get(&(it, edge.to)));
        let (deferred, to) = redirect.copied().unwrap_or((GapId::EMPTY, copies[edge.to]));
        let gap = gaps.join(edge.gap, deferred);
        draft.edge(from, Edge { gap, to, ..edge });
    }
    draft.finish(gaps)
}

fn find_sharers(rule: &Nonterminal, gaps: &mut Gaps) -> Vec<Sharers> {
    let mut all = Vec::<Sharers>::new();
    for (callee, state) in set(rule.calls().map(|(_, edge, callee)| (callee, edge.to))) {
        // A variant may not deal with deferred entries itself.
        if has_control(&rule.states[state], gaps) {
            continue;
        }
        let (moves, variants) = moves_and_marks(&rule.states[state], gaps);
        let sharer = Sharer { state, variants };
        let is_alike = |it: &&mut Sharers| it.callee == callee && it.moves == moves;
        match all.iter_mut().find(is_alike) {
            Some(alike) => alike.states.push(sharer),
            None => all.push(Sharers {
                callee,
                moves,
                states: vec![sharer],
            }),
        }
    }
    all
}

/// The moves of `state`, sorted, and the marks of each.
fn moves_and_marks(state: &State, gaps: &mut Gaps) -> (Vec<Move>, Vec<GapId>) {
    let mut moves = Vec::new();
    let mut add = |edge, gap| {
        let (marks, forbidden) = gaps.split(gap);
        moves.push((Move { edge, forbidden }, marks));
    };
    for exit in &state.exits {
        add(None, *exit);
    }
    for edge in &state.edges {
        add(Some((edge.symbol, edge.to)), edge.gap);
    }
    moves.sort();
    moves.into_iter().unzip()
}

impl Sharers {
    fn can_exit(&self) -> bool {
        self.moves[0].edge.is_none()
    }

    fn is_worth_merging(&self, callee_size: usize) -> bool {
        let only_exits = self.can_exit() && self.moves.len() == 1;
        self.states.len() > 1 && callee_size > SMALL || only_exits && callee_size > LARGE
    }

    /// A state that can do without an entry, since it exits with no marks. A whole ladder then
    /// unwinds in one operation.
    fn default(&self) -> Option<&Sharer> {
        let exits_bare = |it: &&Sharer| self.can_exit() && it.variants[0] == GapId::EMPTY;
        self.states.iter().find(exits_bare)
    }

    /// The mark that runs the marks of one move.
    fn resume(&self, variant: usize, key: Key) -> Mark {
        if variant == 0 && self.can_exit() {
            return Mark::Unwind(key);
        }
        let otherwise = self.default().map(|default| default.variants[variant]);
        Mark::Resume(key, variant as u32, otherwise.unwrap_or(GapId::EMPTY))
    }
}
