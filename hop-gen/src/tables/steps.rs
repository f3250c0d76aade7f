//! Moves all marks to where the driver makes its records: onto the edges that read a terminal, and
//! onto exits.
//!
//! A callee's records come before the record of its call, so marks that stand before a call must
//! run earlier than that:
//!
//! ```text
//! as lowered   "(" {wrap token} sum {name node} ")" {close}
//! attached     "("{take, wrap token} sum ")"{name node, take} exit{close}
//! advanced     "("{take, wrap token} sum ")"{name node, take, close} exit
//! ```

use crate::collections::graph::set;
use crate::collections::index::IdVec;
use crate::network::marks::{Child, Frame, GapId, Gaps, Mark};
use crate::network::{
    Automaton, Draft, Edge, Network, Nonterminal, State, StateId, Symbol, TooLarge,
};

/// Whether a form makes a record with marks when it reads a class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Calls {
    /// It does not, and no call follows a call.
    Bare,
    /// It does. A call's marks then run after its callee's.
    Marked,
}

/// A network in which an edge's marks run once its symbol is read. Those of a terminal include
/// [`Mark::Take`] for the token itself.
///
/// The marks before a call go to the edge before it, or are hoisted if the call is first. The
/// automata keep their paths, but need not be minimal or deterministic.
pub fn attach(network: &Network, calls: Calls, gaps: &mut Gaps) -> Network {
    let rules = network.rules.iter().map(|rule| Nonterminal {
        origin: rule.origin,
        states: attach_rule(rule, calls, gaps),
    });
    Network {
        rules: rules.collect(),
        roots: network.roots.clone(),
        terminals: network.terminals.clone(),
    }
}

/// The parts that a state is split in, each with the marks that the edge into it has already run.
type Parts = Vec<(GapId, StateId)>;

fn attach_rule(rule: &Nonterminal, calls: Calls, gaps: &mut Gaps) -> Automaton {
    let mut split = Automaton::default();
    let mut parts = IdVec::<StateId, Parts>::default();
    for (id, state) in rule.states.entries() {
        parts.push(split_state(state, id == StateId::START, &mut split, gaps));
    }
    // A rule that matches nothing still has its start.
    if split.is_empty() {
        split.add(State::default());
    }

    // So far edges lead to states of `rule`. Each becomes one edge for every part of its target.
    let take = gaps.of(&[Mark::Take]);
    for state in split.iter_mut() {
        for edge in std::mem::take(&mut state.edges) {
            for &(early, to) in &parts[edge.to] {
                let mut gap = edge.gap;
                if let Symbol::Terminal(_) = edge.symbol {
                    gap = gaps.join(gap, take);
                    gap = gaps.join(gap, early);
                } else if calls == Calls::Marked {
                    // Only a first call still has marks before it.
                    gap = gaps.hoist(gap);
                    gap = gaps.join(gap, early);
                } else {
                    assert!(early == GapId::EMPTY, "no call follows a call");
                }
                state.edges.push(Edge { gap, to, ..edge });
            }
        }
    }
    if calls == Calls::Bare {
        hoist_first_calls(&mut split, gaps);
    }
    split
}

/// Adds the parts of `state` to `split`: one for each gap that it has before a call, and one for
/// the edges and exits that begin with none of those.
fn split_state(state: &State, is_start: bool, split: &mut Automaton, gaps: &mut Gaps) -> Parts {
    // No edge leads to a start, so none could run its marks.
    let before_calls = if is_start {
        Vec::new()
    } else {
        set(state.calls().map(|(edge, _)| edge.gap))
    };
    let mut parts = Parts::new();
    // The part for an edge or exit, and the marks that are left to it.
    let mut place = |gap: GapId, is_call: bool, split: &mut Automaton| {
        let begins_with = |early: &GapId| gaps[gap].marks.starts_with(&gaps[*early].marks);
        let early = if is_call && !is_start {
            gap
        } else {
            let shared = before_calls.iter().copied().find(begins_with);
            shared.unwrap_or(GapId::EMPTY)
        };
        let part = match parts.iter().find(|(known, _)| *known == early) {
            Some((_, part)) => *part,
            None => {
                let part = split.add(State::default());
                parts.push((early, part));
                part
            }
        };
        if early == GapId::EMPTY {
            return (part, gap);
        }
        let (_, rest) = gaps.cut(gap, gaps[early].marks.len());
        (part, rest)
    };
    for edge in &state.edges {
        let (part, gap) = place(edge.gap, edge.callee().is_some(), split);
        split[part].edges.push(Edge { gap, ..*edge });
    }
    for exit in &state.exits {
        let (part, gap) = place(*exit, false, split);
        split[part].exits.push(gap);
    }
    parts
}

/// Turns the marks before a first call into a hoist after it, in a copy of the call's target.
fn hoist_first_calls(automaton: &mut Automaton, gaps: &mut Gaps) {
    for place in 0..automaton[StateId::START].edges.len() {
        let edge = automaton[StateId::START].edges[place];
        if edge.callee().is_none() || edge.gap == GapId::EMPTY {
            continue;
        }
        let hoist = gaps.hoist(edge.gap);
        let mut target = automaton[edge.to].clone();
        for gap in gaps_of(&mut target) {
            *gap = gaps.join(hoist, *gap);
        }
        automaton[StateId::START].edges[place] = Edge {
            gap: GapId::EMPTY,
            to: automaton.add(target),
            ..edge
        };
    }
}

/// An attached network in which marks run as early as they can: on the terminal before, if all that
/// can follow has them.
///
/// States that differed only in such marks then merge, as those after `nil` and after `true` do.
/// The price is that the forward pass more often cannot tell a token's step.
pub fn advance(attached: &Network, gaps: &mut Gaps) -> Result<Network, TooLarge> {
    let mut network = attached.clone();
    for rule in network.rules.iter_mut() {
        // Only a terminal can take marks, so only a state that follows terminals can give them.
        let mut can_give = rule.states.filled(true);
        can_give[StateId::START] = false;
        for (from, edge, _) in rule.calls() {
            // The marks of a call cannot move ahead of its callee's.
            can_give[from] = false;
            can_give[edge.to] = false;
        }
        let mut moved = rule.states.filled(GapId::EMPTY);
        for id in rule.states.ids() {
            if can_give[id] {
                moved[id] = take_common_marks(&mut rule.states[id], gaps);
            }
        }
        for edge in rule.states.iter_mut().flat_map(|state| &mut state.edges) {
            edge.gap = gaps.join(edge.gap, moved[edge.to]);
        }
        *rule = Draft::rewrite(rule, Draft::edge).finish(gaps)?;
    }
    Ok(network)
}

/// Removes the marks that all edges and exits of `state` begin with, up to a token.
fn take_common_marks(state: &mut State, gaps: &mut Gaps) -> GapId {
    let all: Vec<&mut GapId> = gaps_of(state).collect();
    let first = *all[0];
    let mut common = gaps[first].marks.as_slice();
    if let Some(token) = common.iter().position(|mark| *mark == Mark::Take) {
        common = &common[..token];
    }
    for gap in &all {
        let pairs = common.iter().zip(&gaps[**gap].marks);
        common = &common[..pairs.take_while(|(a, b)| a == b).count()];
    }
    // A token that becomes a leaf must get its field in the same step, or its node would get it.
    if let Some(field) = common.iter().position(is_token_field)
        && !wraps_token(common)
        && all.iter().any(|gap| wraps_token(&gaps[**gap].marks))
    {
        common = &common[..field];
    }
    let length = common.len();
    if length == 0 {
        return GapId::EMPTY;
    }
    let (taken, _) = gaps.cut(first, length);
    for gap in all {
        (_, *gap) = gaps.cut(*gap, length);
    }
    taken
}

fn is_token_field(mark: &Mark) -> bool {
    matches!(mark, Mark::Field(Child::Token, _))
}

/// Whether `marks` open a node at the token before them.
fn wraps_token(marks: &[Mark]) -> bool {
    let mut own = marks.iter().take_while(|mark| **mark != Mark::Take);
    own.any(|mark| *mark == Mark::Wrap(Frame::Node, Child::Token))
}

fn gaps_of(state: &mut State) -> impl Iterator<Item = &mut GapId> {
    let of_edges = state.edges.iter_mut().map(|edge| &mut edge.gap);
    of_edges.chain(&mut state.exits)
}
