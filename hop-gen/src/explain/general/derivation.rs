//! How a text matches a phrase.

use std::ops::Range;

use super::rules::ProductionId;
use crate::collections::index::{IdVec, ids};

ids! {
    /// A node of a derivation.
    NodeId;
}

/// One use of a production.
#[derive(Clone)]
pub struct Node {
    pub production: ProductionId,
    /// The position before each term, and after the last.
    pub bounds: Vec<usize>,
    /// The node of each term that is a call.
    pub children: Vec<Option<NodeId>>,
}

/// A tree of productions.
#[derive(Clone)]
pub struct Derivation {
    /// In pre-order.
    pub nodes: IdVec<NodeId, Node>,
}

impl Node {
    /// The tokens that it matches.
    pub fn range(&self) -> Range<usize> {
        self.bounds[0]..self.bounds[self.bounds.len() - 1]
    }

    /// The tokens that one term matches.
    pub fn term(&self, position: usize) -> Range<usize> {
        self.bounds[position]..self.bounds[position + 1]
    }
}

impl Derivation {
    /// `top` and the nodes below it, in pre-order.
    pub fn below(&self, top: NodeId) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        let mut last = top;
        while let Some(&child) = self.nodes[last].children.iter().flatten().last() {
            last = child;
        }
        (top.0..=last.0).map(NodeId)
    }

    /// The node that holds `child`.
    pub fn parent(&self, child: NodeId) -> Option<NodeId> {
        let mut earlier = (0..child.0).rev().map(NodeId);
        earlier.find(|id| self.nodes[*id].children.contains(&Some(child)))
    }

    /// The first node at which two derivations of one text part. Pre-order gives it the same id in
    /// both.
    pub fn fork(&self, other: &Self) -> NodeId {
        for ((id, ours), theirs) in self.nodes.entries().zip(other.nodes.iter()) {
            if ours.production != theirs.production || ours.bounds != theirs.bounds {
                return id;
            }
        }
        NodeId(0)
    }
}
