//! Lets the calls of one rule share an inlined copy when what follows them differs only in its
//! marks.
//!
//! In `sum = sum "+" product | product`, the same can follow either `product`, but only one ends a
//! node. Two copies would double the automaton at each level of a ladder. Instead the call leaves
//! an entry on the run-time stack that says which marks come next.

use rustc_hash::FxHashMap;

use crate::collections::graph::set;
use crate::collections::index::IdVec;
use crate::network::marks::{GapId, Gaps, Key, Mark};
use crate::network::{Draft, Edge, Nonterminal, NonterminalId, State, StateId, Symbol, TooLarge};

/// Where a state can go and what it forbids on the way, with `None` for a way out.
type Outline = Vec<(Option<(Symbol, StateId)>, GapId)>;

/// A state, with the marks of each way in its outline.
type Member = (StateId, Vec<GapId>);

/// A rule with no more edges than this is copied for each call, which costs nothing at run time.
const SMALL: usize = 12;

/// After a last call of a rule with more edges than this, marks are always deferred. Its copies
/// then end alike even where different rules made them, and merge in a rule that calls those.
const LARGE: usize = 2_000;

/// Merges the states that follow calls of one rule and have one outline. `size` gives the edges
/// that a call inlines.
pub fn calls(
    rule: Nonterminal,
    size: impl Fn(NonterminalId) -> usize,
    key: Key,
    gaps: &mut Gaps,
) -> Result<Nonterminal, TooLarge> {
    let mut groups: Vec<(NonterminalId, Outline, Vec<Member>)> = Vec::new();
    for (callee, state) in set(rule.calls().map(|(_, edge, callee)| (callee, edge.to))) {
        let Some((outline, marks)) = dissect(&rule.states[state], gaps) else {
            continue;
        };
        match groups
            .iter_mut()
            .find(|group| group.0 == callee && group.1 == outline)
        {
            Some(group) => group.2.push((state, marks)),
            None => groups.push((callee, outline, vec![(state, marks)])),
        }
    }
    groups.retain(|(callee, outline, members)| {
        members.len() > 1 && size(*callee) > SMALL
            || matches!(outline[..], [(None, _)]) && size(*callee) > LARGE
    });
    if groups.is_empty() {
        return Ok(rule);
    }

    let mut draft = Draft::new(rule.origin);
    let copies: IdVec<StateId, StateId> = draft.states_for(&rule.states);
    draft.link(StateId::START, GapId::EMPTY, copies[StateId::START]);
    // For a call of a rule that leads to a state: the gap to pass before it, and the merged state.
    let mut redirects = FxHashMap::default();
    let mut ways = Vec::new();
    for (callee, outline, members) in &groups {
        let merged = draft.state();
        // One member needs no entry. If it leaves with no marks, a whole ladder can unwind in one
        // operation.
        let plain = members
            .iter()
            .find(|(_, marks)| outline[0].0.is_none() && marks[0] == GapId::EMPTY);
        for (state, marks) in members {
            let is_plain = plain.is_some_and(|plain| plain.0 == *state);
            let entry = if is_plain {
                GapId::EMPTY
            } else {
                gaps.defer(marks.clone(), key)
            };
            redirects.insert((*callee, *state), (entry, merged));
        }
        for (place, (way, forbidden)) in outline.iter().enumerate() {
            let otherwise = plain.map_or(GapId::EMPTY, |(_, marks)| marks[place]);
            let mark = if place == 0 && way.is_none() {
                Mark::Unwind(key)
            } else {
                Mark::Resume(key, place as u32, otherwise)
            };
            let gap = gaps.of(&[mark]);
            let gap = gaps.join(gap, *forbidden);
            let original = rule.states[members[0].0]
                .edges
                .iter()
                .find(|edge| Some((edge.symbol, edge.to)) == *way);
            match original {
                Some(edge) => ways.push((merged, Edge { gap, ..*edge })),
                None => draft.link(merged, gap, Draft::EXIT),
            }
        }
    }
    for (id, state) in rule.states.entries() {
        ways.extend(state.edges.iter().map(|edge| (copies[id], *edge)));
        state
            .exits
            .iter()
            .for_each(|exit| draft.link(copies[id], *exit, Draft::EXIT));
    }
    for (from, edge) in ways {
        let redirect = edge
            .callee()
            .and_then(|callee| redirects.get(&(callee, edge.to)));
        let (entry, to) = redirect.copied().unwrap_or((GapId::EMPTY, copies[edge.to]));
        draft.edge(
            from,
            Edge {
                gap: gaps.join(edge.gap, entry),
                to,
                ..edge
            },
        );
    }
    draft.finish(gaps)
}

/// A state's outline and the marks of each way in it, ways out first. `None` if those marks cannot
/// be deferred.
fn dissect(state: &State, gaps: &mut Gaps) -> Option<(Outline, Vec<GapId>)> {
    let exits = state.exits.iter().map(|exit| (None, *exit));
    let mut ways = Vec::new();
    for (way, gap) in exits.chain(
        state
            .edges
            .iter()
            .map(|edge| (Some((edge.symbol, edge.to)), edge.gap)),
    ) {
        if gaps[gap].marks.iter().any(|mark| mark.is_control()) {
            return None;
        }
        let (marks, forbidden) = gaps.split(gap);
        ways.push(((way, forbidden), marks));
    }
    ways.sort();
    Some(ways.into_iter().unzip())
}
