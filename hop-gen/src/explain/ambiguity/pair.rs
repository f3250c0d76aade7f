//! Two derivations of one sentence, and where they differ.

use rustc_hash::FxHashMap;

use crate::explain::differences::Reading;
use crate::explain::general::{Derivation, Node, NodeId, Production, Rules, Sentence};

/// A sentence with two derivations. A *side* is 0 or 1.
pub struct Pair<'r> {
    pub rules: &'r Rules<'r>,
    pub sentence: Sentence,
    pub trees: [Derivation; 2],
    /// Where they part.
    pub fork: NodeId,
    /// For each side, the nodes from the fork down that the other side lacks, in pre-order.
    pub own: [Vec<NodeId>; 2],
}

impl<'r> Pair<'r> {
    pub fn new(rules: &'r Rules<'r>, sentence: Sentence, trees: [Derivation; 2]) -> Self {
        let fork = trees[0].fork(&trees[1]);
        let own = [0, 1].map(|side| {
            let (ours, theirs) = (&trees[side], &trees[1 - side]);
            let mut counts = FxHashMap::<_, isize>::default();
            for node in theirs.below(fork).map(|id| &theirs.nodes[id]) {
                *counts.entry((node.production, &node.bounds)).or_default() += 1;
            }
            let is_own = |id: &NodeId| {
                let count = counts
                    .entry((ours.nodes[*id].production, &ours.nodes[*id].bounds))
                    .or_default();
                *count -= 1;
                *count < 0 || *id == fork
            };
            let mut own: Vec<NodeId> = ours.below(fork).rev().filter(is_own).collect();
            own.reverse();
            own
        });
        Self {
            rules,
            sentence,
            trees,
            fork,
            own,
        }
    }

    /// The first two of `trees`, if there are two.
    pub fn among(rules: &'r Rules<'r>, sentence: &Sentence, trees: &[Derivation]) -> Option<Self> {
        let trees = trees.first_chunk()?.clone();
        Some(Self::new(rules, sentence.clone(), trees))
    }

    /// One side from the fork down.
    pub fn reading(&self, side: usize) -> Reading<'_> {
        let tree = &self.trees[side];
        let is_shared = |id: &NodeId| self.own[side].binary_search(id).is_err();
        let shared = tree.below(self.fork).filter(is_shared);
        Reading {
            text: &self.sentence.text,
            own: self.only(side).collect(),
            shared: shared.map(|id| &tree.nodes[id]).collect(),
        }
    }

    /// The node of one side at the fork.
    pub fn at_fork(&self, side: usize) -> &Node {
        &self.trees[side].nodes[self.fork]
    }

    pub fn production(&self, node: &Node) -> &'r Production<'r> {
        &self.rules.productions[node.production]
    }

    /// The node of one side that matches the call at `position` of `node`.
    pub fn child(&self, side: usize, node: &Node, position: usize) -> Option<&Node> {
        let child = (*node.children.get(position)?)?;
        Some(&self.trees[side].nodes[child])
    }

    /// The nodes that only `side` has, outermost first.
    pub fn only(&self, side: usize) -> impl DoubleEndedIterator<Item = &Node> + Clone {
        self.own[side]
            .iter()
            .map(move |id| &self.trees[side].nodes[*id])
    }

    /// The nodes that only one side has, each with that side.
    pub fn differences(&self) -> impl Iterator<Item = (usize, &Node)> {
        (0..2).flat_map(|side| self.only(side).map(move |node| (side, node)))
    }

    /// The first node of one side, from the fork down, that does more than pass its whole text to
    /// one child.
    pub fn head(&self, side: usize) -> &Node {
        let passes_on = |node: &&Node| node.children.len() == 1 && node.children[0].is_some();
        self.only(side)
            .find(|node| !passes_on(node))
            .unwrap_or(self.at_fork(side))
    }
}
