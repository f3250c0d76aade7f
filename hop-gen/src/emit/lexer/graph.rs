//! The part of a mode's automaton that direct code runs.

use super::keywords::{self, KeywordTable};
use super::moves::{Exit, Move, Moves, moves};
use crate::collections::index::{IdVec, ids};
use crate::lexer::Built;
use crate::lexer::dfa::StateId;

ids! {
    /// The direct code of one state.
    NodeId;
}

impl NodeId {
    /// Where a lexeme starts.
    pub const FIRST: Self = Self(0);
}

/// Further states are left to the tables, so that a huge lexer still compiles quickly.
const NODE_LIMIT: usize = 600;

pub(super) struct Graph {
    pub nodes: IdVec<NodeId, Moves>,
    /// The node of each state that a [`Move::Go`] names.
    pub node_of: IdVec<StateId, NodeId>,
    pub keywords: Option<KeywordTable>,
}

impl Graph {
    /// For the lexemes from `start` that begin with a byte which `is_wanted`.
    pub fn new(built: &Built, start: StateId, is_wanted: impl Fn(u8) -> bool) -> Self {
        // The first node is a copy of the start state, since a lexeme that returns to that state
        // must not start anew.
        let mut first = moves(built, start);
        for step in first.iter_mut().filter(|step| **step == Move::Stay) {
            *step = Move::Go(start);
        }

        for byte in (0..=u8::MAX).filter(|byte| !is_wanted(*byte)) {
            first[usize::from(byte)] = Move::Stop(Exit::Tables);
        }

        // Words get one more state, which stands for the name's state and all those inside
        // keywords.
        let mut node_of = built.fast.states.filled(NodeId::FIRST);
        let word_state = node_of.add(NodeId::FIRST);
        let found = keywords::find(built, &first);
        for &byte in found.iter().flat_map(|found| &found.first_bytes) {
            first[usize::from(byte)] = Move::Go(word_state);
        }
        let moves_of = |state| match &found {
            Some(found) if state == word_state => found.name.map(ending_a_word),
            _ => moves(built, state),
        };

        // Breadth first. No move leads to the first node, so in `node_of` it means none yet.
        let mut nodes = IdVec::default();
        let mut states = Vec::new();
        let mut next = Some(first);
        while let Some(mut node) = next {
            for step in &mut node {
                let Move::Go(target) = *step else { continue };
                if node_of[target] != NodeId::FIRST {
                    continue;
                }
                if states.len() < NODE_LIMIT {
                    states.push(target);
                    node_of[target] = NodeId(states.len() as u32);
                } else {
                    *step = Move::Stop(Exit::Tables);
                }
            }
            nodes.add(node);
            next = states.get(nodes.len() - 1).copied().map(moves_of);
        }
        Self {
            nodes,
            node_of,
            keywords: found.map(|found| found.table),
        }
    }

    /// Whether `node` is that of a skip such as `[ \t\n]+`, of which any part is a skip by itself,
    /// and which has a space.
    pub fn is_plain_gap(&self, node: NodeId) -> bool {
        let comes_here = |step: &Move| matches!(*step, Move::Go(it) if self.node_of[it] == node);
        let mut moves = self.nodes[node].iter().zip(&self.nodes[NodeId::FIRST]);
        self.nodes[node][usize::from(b' ')] == Move::Stay
            && moves.all(|(own, first)| match own {
                Move::Stay => comes_here(first),
                _ => *own == Move::Stop(Exit::Skip),
            })
    }

    /// The nodes that `node` goes to, each once.
    pub fn targets(&self, node: NodeId) -> Vec<NodeId> {
        let mut targets = Vec::new();
        for step in &self.nodes[node] {
            match *step {
                Move::Go(state) if !targets.contains(&self.node_of[state]) => {
                    targets.push(self.node_of[state])
                }
                _ => {}
            }
        }
        targets
    }
}

/// A move of the name's state, for the state of all words.
fn ending_a_word(step: Move) -> Move {
    match step {
        Move::Stop(Exit::Token(_)) => Move::Stop(Exit::Word),
        other => other,
    }
}
