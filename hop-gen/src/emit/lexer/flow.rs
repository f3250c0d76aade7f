//! Fitting a graph of gotos into Rust's blocks and loops, by its dominator tree (Ramsey, "Beyond
//! Relooper", 2022).
//!
//! That needs every cycle to have one way in. Nodes of other cycles are reached through a
//! dispatcher: one more node, which matches on a variable.

use super::graph::{Graph, NodeId};
use crate::collections::graph::postorder;
use crate::collections::index::IdVec;

pub(super) struct Flow {
    /// The node after those of the graph.
    pub dispatcher: NodeId,
    /// Whether a node is reached only through the dispatcher.
    pub dispatched: IdVec<NodeId, bool>,
    /// The place of each node in reverse postorder. A jump to an earlier node is a `continue`.
    pub rank: IdVec<NodeId, usize>,
    /// Whether some jump goes back to a node.
    pub is_loop: IdVec<NodeId, bool>,
    /// Whether several jumps go forward to a node. Its code then follows a block that they break
    /// out of.
    pub is_join: IdVec<NodeId, bool>,
    /// The joins whose nearest dominator is this node, by rank.
    pub joins: IdVec<NodeId, Vec<NodeId>>,
}

impl Flow {
    pub fn new(graph: &Graph) -> Self {
        let mut targets: IdVec<NodeId, _> =
            graph.nodes.ids().map(|node| graph.targets(node)).collect();
        let dispatcher = targets.add(Vec::new());
        let mut dispatched = targets.filled(false);
        loop {
            let route = |&target: &NodeId| {
                if dispatched[target] {
                    dispatcher
                } else {
                    target
                }
            };
            let mut jumps: IdVec<NodeId, Vec<_>> = targets
                .iter()
                .map(|list| list.iter().map(route).collect())
                .collect();
            jumps[dispatcher] = targets.ids().filter(|&node| dispatched[node]).collect();

            let mut order = postorder(&jumps, [NodeId(0)]);
            order.reverse();
            let mut rank = targets.filled(0);
            order
                .iter()
                .enumerate()
                .for_each(|(place, &node)| rank[node] = place);
            // Jumps back to a dominator change no dominator, and the others are about to be
            // removed.
            let mut dominator = targets.filled(None);
            let mut is_join = targets.filled(false);
            for &node in &order {
                for &target in jumps[node]
                    .iter()
                    .filter(|&&target| rank[target] > rank[node])
                {
                    is_join[target] = dominator[target].is_some();
                    dominator[target] = Some(common(
                        &dominator,
                        &rank,
                        node,
                        dominator[target].unwrap_or(node),
                    ));
                }
            }

            let (mut is_loop, mut fits) = (targets.filled(false), true);
            for &node in &order {
                for &target in jumps[node]
                    .iter()
                    .filter(|&&target| rank[target] <= rank[node])
                {
                    is_loop[target] = true;
                    if common(&dominator, &rank, node, target) != target {
                        dispatched[if target == dispatcher { node } else { target }] = true;
                        fits = false;
                    }
                }
            }
            if fits {
                let mut joins = targets.filled(Vec::new());
                for &node in order.iter().filter(|&&node| is_join[node]) {
                    joins[dominator[node].unwrap_or_default()].push(node);
                }
                return Self {
                    dispatcher,
                    dispatched,
                    rank,
                    is_loop,
                    is_join,
                    joins,
                };
            }
        }
    }
}

/// The nearest node that dominates both.
fn common(
    dominator: &IdVec<NodeId, Option<NodeId>>,
    rank: &IdVec<NodeId, usize>,
    mut a: NodeId,
    mut b: NodeId,
) -> NodeId {
    while a != b {
        let later = if rank[a] > rank[b] { &mut a } else { &mut b };
        *later = dominator[*later].unwrap_or_default();
    }
    a
}
