//! A regular expression to a deterministic automaton.
//!
//! Thompson's construction gives a graph with one node for each class, and the subset construction
//! runs on that. A member of a subset is a node, and a state of the automaton of the node's class.
//! So `\w{1,30}` has 30 such nodes that share the 300 states of `\w`. For `é?a`, with `é` as the
//! bytes C3 A9:
//!
//! ```text
//! node 0   accept               subset                       moves
//! node 1   read `a`, then 0     A = {1, 2}                   `a` to B, C3 to C
//! node 2   read `é`, then 1     B = {0}
//! node 3   fork to 2 and 1      C = {2 after its C3}         A9 to D
//!                               D = {1}                      `a` to B
//! ```
//!
//! regex-automata would copy each class and try each byte of each state, which is too slow for a
//! build script well before the limit on states.

use std::ptr;

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use rustc_hash::FxHashMap;

use super::budget::{Budget, Limit};
use super::classes::Classes;
use super::dfa::{AcceptId, Dfa, State, StateId, sweep};
use crate::collections::index::{IdVec, ids, pack};
use crate::collections::subsets::Subsets;

ids! {
    /// A node of Thompson's graph.
    NodeId;
}

enum Node {
    /// Reads one character by the automaton that starts at `class`.
    Read { class: StateId, then: NodeId },
    /// Goes on at any of these. With none, this is [`ACCEPT`].
    Fork(Vec<NodeId>),
}

const ACCEPT: NodeId = NodeId(0);

/// A node and a state of its class, packed. That of [`ACCEPT`] is the lowest.
type Member = u64;

fn unpack(member: Member) -> (NodeId, StateId) {
    (NodeId((member >> 32) as u32), StateId(member as u32))
}

/// An automaton for `hir` that starts in its first state. It need not be minimal.
pub(super) fn compile(hir: &Hir, classes: &mut Classes, budget: &mut Budget) -> Result<Dfa, Limit> {
    let mut thompson = Thompson {
        nodes: vec![Node::Fork(Vec::new())].into(),
        classes,
        known: FxHashMap::default(),
        budget,
    };
    let start = thompson.add(hir, ACCEPT)?;
    let nodes = thompson.nodes;
    determinise(&nodes, start, &classes.dfa, budget)
}

/// Builds the graph from its end to its start, so that each node can name what follows it.
struct Thompson<'a> {
    nodes: IdVec<NodeId, Node>,
    classes: &'a mut Classes,
    /// The classes by their address, since a repeat meets one many times and hashing it is slow.
    known: FxHashMap<*const Class, StateId>,
    budget: &'a mut Budget,
}

impl Thompson<'_> {
    /// A node that matches `hir` and goes on at `then`. The limit on nesting bounds the recursion.
    fn add(&mut self, hir: &Hir, mut then: NodeId) -> Result<NodeId, Limit> {
        match hir.kind() {
            HirKind::Empty => Ok(then),
            HirKind::Look(_) => unreachable!("a checked pattern has no anchor"),
            HirKind::Capture(capture) => self.add(&capture.sub, then),
            HirKind::Literal(literal) => {
                for &byte in literal.0.iter().rev() {
                    let class = self.classes.of_byte(byte, self.budget)?;
                    then = self.node(Node::Read { class, then })?;
                }
                Ok(then)
            }
            HirKind::Class(class) => {
                let class = self.class(class)?;
                self.node(Node::Read { class, then })
            }
            HirKind::Concat(parts) => {
                for part in parts.iter().rev() {
                    then = self.add(part, then)?;
                }
                Ok(then)
            }
            HirKind::Alternation(alternatives) => {
                let starts = alternatives.iter().map(|hir| self.add(hir, then));
                let starts = starts.collect::<Result<_, _>>()?;
                self.node(Node::Fork(starts))
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, then),
        }
    }

    /// `x{2,4}` becomes `xx(x(x)?)?`, and `x{2,}` becomes `xx+`.
    fn repeat(&mut self, repetition: &Repetition, end: NodeId) -> Result<NodeId, Limit> {
        let Repetition { min, max, sub, .. } = repetition;
        let mut required = *min;
        let mut start = end;
        if let Some(max) = *max {
            for _ in required..max {
                let copy = self.add(sub, start)?;
                start = self.node(Node::Fork(vec![copy, end]))?;
            }
        } else {
            start = self.node(Node::Fork(Vec::new()))?;
            let copy = self.add(sub, start)?;
            self.nodes[start] = Node::Fork(vec![copy, end]);
            // The loop's copy serves as a required one, or else nested `+` would double each time.
            if required > 0 {
                required -= 1;
                start = copy;
            }
        }
        for _ in 0..required {
            start = self.add(sub, start)?;
        }
        Ok(start)
    }

    fn class(&mut self, class: &Class) -> Result<StateId, Limit> {
        if let Some(&start) = self.known.get(&ptr::from_ref(class)) {
            return Ok(start);
        }
        let start = self.classes.of_class(class, self.budget)?;
        self.known.insert(class, start);
        Ok(start)
    }

    fn node(&mut self, node: Node) -> Result<NodeId, Limit> {
        self.budget.spend(10)?;
        Ok(self.nodes.add(node))
    }
}

fn determinise(
    nodes: &IdVec<NodeId, Node>,
    start: NodeId,
    classes: &Dfa,
    budget: &mut Budget,
) -> Result<Dfa, Limit> {
    let mut next = NextSubset {
        nodes,
        members: Vec::new(),
        entered_in: nodes.filled(0),
        round: 1,
        pending: Vec::new(),
        steps: 0,
    };
    let mut subsets = Subsets::<StateId, Member>::default();
    next.enter(start);
    next.finish(&mut subsets);

    let states = subsets.explore(|subsets, _, members| {
        let mut state = State::default();
        let mut readers = members;
        if let [lowest, others @ ..] = members
            && unpack(*lowest).0 == ACCEPT
        {
            state.accept = Some(AcceptId(0));
            readers = others;
        }

        let inside = |&member: &Member| &classes.states[unpack(member).1];
        let class_states: Vec<&State> = readers.iter().map(inside).collect();
        let steps = sweep(&class_states, |first, last, targets| {
            for &(index, target) in targets {
                let node = unpack(readers[index]).0;
                match nodes[node] {
                    Node::Read { then, .. } if classes.states[target].accept.is_some() => {
                        next.enter(then);
                    }
                    _ => next.members.push(pack(node.0, target.0)),
                }
            }
            state.push(first, last, next.finish(subsets));
        });
        budget.spend(steps + std::mem::take(&mut next.steps))?;
        budget.add_state(subsets.len(), state.edges.len())?;
        Ok(state)
    })?;
    Ok(Dfa { states })
}

/// Gathers the members of one subset after another.
struct NextSubset<'a> {
    nodes: &'a IdVec<NodeId, Node>,
    members: Vec<Member>,
    /// The last round that entered each node. Each subset is a round.
    entered_in: IdVec<NodeId, usize>,
    round: usize,
    pending: Vec<NodeId>,
    /// The work that has not been paid for.
    steps: usize,
}

impl NextSubset<'_> {
    /// Adds the members that `node` leads to without reading.
    fn enter(&mut self, node: NodeId) {
        self.pending.push(node);
        while let Some(node) = self.pending.pop() {
            self.steps += 1;
            if self.entered_in[node] == self.round {
                continue;
            }
            self.entered_in[node] = self.round;
            match &self.nodes[node] {
                Node::Read { class, .. } => self.members.push(pack(node.0, class.0)),
                Node::Fork(_) if node == ACCEPT => self.members.push(pack(node.0, 0)),
                Node::Fork(targets) => self.pending.extend_from_slice(targets),
            }
        }
    }

    /// The number of the gathered subset. The next one starts empty.
    fn finish(&mut self, subsets: &mut Subsets<StateId, Member>) -> StateId {
        // Two members of one node can meet where a grammar of bytes has a class of characters.
        self.members.sort_unstable();
        self.members.dedup();
        self.steps += 2 * self.members.len();
        let id = subsets.number(&self.members);
        self.members.clear();
        self.round += 1;
        id
    }
}
