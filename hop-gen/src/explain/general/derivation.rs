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
    /// The position before each piece, and after the last.
    pub bounds: Vec<usize>,
    /// The node of each piece that is a call.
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

    /// The tokens that one piece matches.
    pub fn piece(&self, position: usize) -> Range<usize> {
        self.bounds[position]..self.bounds[position + 1]
    }
}

impl Derivation {
    /// `top` and the nodes below it, in pre-order.
    pub fn below(&self, top: NodeId) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        let descent = std::iter::successors(Some(top), |id| {
            self.nodes[*id].children.iter().flatten().last().copied()
        });
        (top.0..=descent.last().unwrap_or(top).0).map(NodeId)
    }

    /// The node that holds `child`.
    pub fn parent(&self, child: NodeId) -> Option<NodeId> {
        (0..child.0)
            .rev()
            .map(NodeId)
            .find(|id| self.nodes[*id].children.contains(&Some(child)))
    }

    /// The first node at which two derivations of one text part. Pre-order gives it the same id in
    /// both.
    pub fn fork(&self, other: &Self) -> NodeId {
        let differ = |(ours, theirs): (&Node, &Node)| {
            ours.production != theirs.production || ours.bounds != theirs.bounds
        };
        NodeId(
            self.nodes
                .iter()
                .zip(other.nodes.iter())
                .position(differ)
                .unwrap_or_default() as u32,
        )
    }
}
