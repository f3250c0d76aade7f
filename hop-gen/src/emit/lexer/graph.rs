//! The part of a mode's automaton that direct code runs.

use super::keywords::{self, KeywordTable};
use crate::collections::index::{IdVec, ids};
use crate::lexer::Built;
use crate::lexer::dfa::StateId;
use hop_runtime::internal::{LexerAction, ModeStep};

ids! {
    /// A piece of direct code. A lexeme starts in node 0.
    NodeId;
}

/// Further states are left to the tables, so that a huge lexer still compiles quickly.
const NODE_LIMIT: usize = 600;
/// How many lead bytes of a state may need the tables before all of its bytes above ASCII go there.
const SCATTER_LIMIT: u8 = 8;

/// How direct code is done with a lexeme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    Token(u16),
    Skip,
    /// A name or a keyword, as [`Graph::keywords`] says.
    Word,
    /// The tables lex it again from its start.
    Tables,
}

/// What a byte does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// It is taken, and the state stays.
    Stay,
    /// It is taken.
    Go(StateId),
    /// It is taken, and ends the lexeme.
    Last(Exit),
    /// It is not taken.
    Stop(Exit),
}

/// The move of each byte.
pub(super) type Moves = [Move; 256];

pub(super) struct Graph {
    pub nodes: IdVec<NodeId, Moves>,
    /// The node of each state that a [`Move::Go`] names.
    pub node_of: IdVec<StateId, NodeId>,
    pub keywords: Option<KeywordTable>,
}

impl Graph {
    pub fn new(built: &Built, start: StateId) -> Self {
        // Node 0 is a copy of the start state, since a lexeme that returns to that state must not
        // start anew.
        let mut first = moves(built, start).map(|step| {
            if step == Move::Stay {
                Move::Go(start)
            } else {
                step
            }
        });
        let mut node_of = built.fast.states.filled(NodeId(0));
        let mut states = Vec::new();
        let mut nodes = IdVec::default();

        // Words get one more state, which stands for the name's state and all those inside
        // keywords.
        let mut word = None;
        let keywords = keywords::find(built, &first).map(|found| {
            let state = node_of.add(NodeId(0));
            found
                .first_bytes
                .iter()
                .for_each(|&byte| first[usize::from(byte)] = Move::Go(state));
            let is_end = |step| matches!(step, Move::Stop(Exit::Token(_)));
            word = Some((
                state,
                found.name.map(|step| {
                    if is_end(step) {
                        Move::Stop(Exit::Word)
                    } else {
                        step
                    }
                }),
            ));
            found.table
        });

        let mut next = Some(first);
        while let Some(mut node) = next {
            for step in &mut node {
                let Move::Go(target) = *step else { continue };
                if node_of[target] == NodeId(0) && states.len() < NODE_LIMIT {
                    states.push(target);
                    node_of[target] = NodeId(states.len() as u32);
                } else if node_of[target] == NodeId(0) {
                    *step = Move::Stop(Exit::Tables);
                }
            }
            nodes.add(node);
            next = states.get(nodes.len() - 1).map(|&state| match word {
                Some((word, moves)) if word == state => moves,
                _ => moves(built, state),
            });
        }
        Self {
            nodes,
            node_of,
            keywords,
        }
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

pub(super) fn moves(built: &Built, id: StateId) -> Moves {
    let mut moves = [Move::Stop(exit(built, id)); 256];
    let mut scattered = 0;
    for edge in &built.fast.states[id].edges {
        let onward = &built.fast.states[edge.target].edges;
        // In text, a state that needs continuation bytes to go on is part of a Unicode class, and
        // those are large.
        let is_inside_character = !built.bytes
            && edge.first >= 0xc0
            && onward.first().is_some_and(|next| {
                (0x80..0xc0).contains(&next.first) && next.target != edge.target
            });
        moves[edge.first.into()..=edge.last.into()].fill(match edge.target {
            target if target == id => Move::Stay,
            _ if is_inside_character => Move::Stop(Exit::Tables),
            target if onward.is_empty() => Move::Last(exit(built, target)),
            target => Move::Go(target),
        });
        scattered += if is_inside_character {
            edge.last - edge.first + 1
        } else {
            0
        };
    }
    // What is left of a class such as `\w` above ASCII is too ragged to be worth testing for.
    if scattered > SCATTER_LIMIT {
        moves[0x80..].fill(Move::Stop(Exit::Tables));
    }
    moves
}

/// What happens when the match can go no further than `state`.
pub(super) fn exit(built: &Built, state: StateId) -> Exit {
    match built.fast.states[state]
        .accept
        .map(|accept| built.action(accept))
    {
        Some(LexerAction {
            token: 0,
            scanner: None,
            change: ModeStep::Stay,
        }) => Exit::Skip,
        Some(LexerAction {
            token,
            scanner: None,
            change: ModeStep::Stay,
        }) => Exit::Token(token),
        _ => Exit::Tables,
    }
}
