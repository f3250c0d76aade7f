//! Fitting a graph of gotos into Rust's blocks and loops, by its dominator tree (Ramsey, "Beyond
//! Relooper", 2022).
//!
//! That needs every cycle to have one way in. Nodes of other cycles are reached through a
//! dispatcher: one more node, which matches on a variable.
//!
//! For `r"[0-9]+(_[0-9]+)*"`, node 1 reads digits and node 2 has read a `_`. Node 2 jumps back to
//! node 1, so that is a loop. If both nodes jumped on to a node 3, it would be a join:
//!
//! ```text
//! 'again1: loop {
//!     'to3: {
//!         node 1, and inside it node 2: they leave by `continue 'again1` or `break 'to3`
//!     }
//!     node 3
//! }
//! ```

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

/// The nodes that each node jumps to.
type Jumps = IdVec<NodeId, Vec<NodeId>>;

impl Flow {
    pub fn new(graph: &Graph) -> Self {
        let mut targets: Jumps = graph.nodes.ids().map(|node| graph.targets(node)).collect();
        let dispatcher = targets.add(Vec::new());
        let mut dispatched = targets.filled(false);
        // Each round that does not fit gives the dispatcher more nodes.
        loop {
            let jumps = reroute(&targets, dispatcher, &dispatched);
            let tree = DominatorTree::new(&jumps);
            let mut is_loop = targets.filled(false);
            let mut fits = true;
            for &node in &tree.order {
                for &target in &jumps[node] {
                    if tree.rank[target] > tree.rank[node] {
                        continue;
                    }
                    is_loop[target] = true;
                    let has_other_way_in = tree.common(node, target) != target;
                    if has_other_way_in {
                        dispatched[if target == dispatcher { node } else { target }] = true;
                        fits = false;
                    }
                }
            }
            if fits {
                return Self {
                    dispatcher,
                    dispatched,
                    is_loop,
                    joins: tree.joins(),
                    rank: tree.rank,
                    is_join: tree.is_join,
                };
            }
        }
    }
}

/// `targets`, with each jump to a dispatched node led through the dispatcher.
fn reroute(targets: &Jumps, dispatcher: NodeId, dispatched: &IdVec<NodeId, bool>) -> Jumps {
    let mut jumps = targets.clone();
    for node in targets.ids() {
        for target in jumps[node].iter_mut().filter(|it| dispatched[**it]) {
            *target = dispatcher;
        }
    }
    jumps[dispatcher] = targets.ids().filter(|&node| dispatched[node]).collect();
    jumps
}

/// The dominators by forward jumps alone. A jump back to a dominator changes no dominator, and any
/// other jump back is about to be removed.
struct DominatorTree {
    /// The nodes in reverse postorder, and the place of each there.
    order: Vec<NodeId>,
    rank: IdVec<NodeId, usize>,
    /// The nearest dominator of each node but the first.
    parent: IdVec<NodeId, Option<NodeId>>,
    is_join: IdVec<NodeId, bool>,
}

impl DominatorTree {
    fn new(jumps: &Jumps) -> Self {
        let mut order = postorder(jumps, [NodeId::FIRST]);
        order.reverse();
        let mut tree = Self {
            order: order.clone(),
            rank: jumps.filled(0),
            parent: jumps.filled(None),
            is_join: jumps.filled(false),
        };
        for (place, &node) in order.iter().enumerate() {
            tree.rank[node] = place;
        }
        for &node in &order {
            for &target in &jumps[node] {
                if tree.rank[target] <= tree.rank[node] {
                    continue;
                }
                let so_far = tree.parent[target];
                tree.is_join[target] = so_far.is_some();
                tree.parent[target] = Some(tree.common(node, so_far.unwrap_or(node)));
            }
        }
        tree
    }

    /// The nearest node that dominates both.
    fn common(&self, mut a: NodeId, mut b: NodeId) -> NodeId {
        while a != b {
            let later = if self.rank[a] > self.rank[b] {
                &mut a
            } else {
                &mut b
            };
            *later = self.parent[*later].unwrap_or(NodeId::FIRST);
        }
        a
    }

    fn joins(&self) -> IdVec<NodeId, Vec<NodeId>> {
        let mut joins = self.rank.filled(Vec::new());
        for &node in self.order.iter().filter(|&&node| self.is_join[node]) {
            joins[self.parent[node].unwrap_or(NodeId::FIRST)].push(node);
        }
        joins
    }
}
