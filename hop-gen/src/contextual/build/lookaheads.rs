//! The terminals that can follow each rule where it is used, merged as LALR(1) merges them.
//!
//! The sets are nodes of a graph, and flow along its edges. Both grow while the automaton does.

use std::collections::VecDeque;

use crate::collections::index::{IdVec, ids};
use crate::contextual::automaton::ContextId;
use crate::contextual::terminals::Terminals;

ids! {
    /// The lookahead of a member, of a predicted rule or of a carried member.
    LookaheadId;
}

impl LookaheadId {
    /// The one that was added `distance` after it.
    #[inline(always)]
    pub fn plus(self, distance: usize) -> Self {
        Self(self.0 + distance as u32)
    }
}

struct Node {
    terminals: Terminals,
    /// The nodes that have all that it has.
    heirs: Vec<LookaheadId>,
    /// The context whose reductions depend on it.
    watcher: Option<ContextId>,
    is_queued: bool,
}

/// The graph.
pub struct Lookaheads {
    empty: Terminals,
    nodes: IdVec<LookaheadId, Node>,
    /// The nodes that have something that an heir may lack.
    queue: VecDeque<LookaheadId>,
}

impl Lookaheads {
    pub fn new(empty: Terminals) -> Self {
        Self {
            empty,
            nodes: IdVec::default(),
            queue: VecDeque::new(),
        }
    }

    /// Adds `count` empty sets in a row, and returns the first.
    pub fn add(&mut self, count: usize) -> LookaheadId {
        let first = LookaheadId(self.nodes.len() as u32);
        for _ in 0..count {
            self.nodes.push(Node {
                terminals: self.empty.clone(),
                heirs: Vec::new(),
                watcher: None,
                is_queued: false,
            });
        }
        first
    }

    /// Has [`Self::settle`] name `context` whenever `id` may have grown.
    pub fn watch(&mut self, id: LookaheadId, context: ContextId) {
        self.nodes[id].watcher = Some(context);
    }

    pub fn include(&mut self, id: LookaheadId, terminals: &Terminals) {
        if self.nodes[id].terminals.add(terminals) {
            self.enqueue(id);
        }
    }

    /// From now on `to` has all that `from` has.
    #[inline(always)]
    pub fn flow(&mut self, from: LookaheadId, to: LookaheadId) {
        if from.0 != to.0 {
            let terminals = std::mem::take(&mut self.nodes[from].terminals);
            self.include(to, &terminals);
            let node = &mut self.nodes[from];
            node.terminals = terminals;
            node.heirs.push(to);
        }
    }

    #[inline(always)]
    fn enqueue(&mut self, id: LookaheadId) {
        let node = &mut self.nodes[id];
        if !node.is_queued {
            node.is_queued = true;
            self.queue.push_back(id);
        }
    }

    /// Lets all sets flow, and adds to `changed` the contexts that watch one which may have grown.
    pub fn settle(&mut self, changed: &mut Vec<ContextId>) {
        while let Some(id) = self.queue.pop_front() {
            let node = &mut self.nodes[id];
            node.is_queued = false;
            if let Some(context) = node.watcher {
                changed.push(context);
            }
            // No node is its own heir, so it can do without these meanwhile.
            let heirs = std::mem::take(&mut node.heirs);
            let terminals = std::mem::take(&mut node.terminals);
            for &heir in &heirs {
                self.include(heir, &terminals);
            }
            let node = &mut self.nodes[id];
            (node.heirs, node.terminals) = (heirs, terminals);
        }
    }
}

impl std::ops::Index<LookaheadId> for Lookaheads {
    type Output = Terminals;

    fn index(&self, id: LookaheadId) -> &Terminals {
        &self.nodes[id].terminals
    }
}
