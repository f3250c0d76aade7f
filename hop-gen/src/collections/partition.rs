//! Finds the states of an automaton that have the same future.
//!
//! States start in *blocks* that look alike, and a block splits when its states lead to different
//! blocks. In the chain `0 -> 1 -> 2 -> 3` with `4 -> 3` beside it, where only 3 is final:
//!
//! ```text
//! {0 1 2 4} {3}
//! {0 1} {2 4} {3}       2 and 4 lead to the final block
//! {0} {1} {2 4} {3}     1 leads to the block of 2, and 0 does not
//! ```

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::index::{Id, IdVec};

/// The block of each state, or `None` for one that takes no part.
pub type Blocks<I> = IdVec<I, Option<usize>>;

/// Moore's refinement: splits blocks until the states of each have one `signature`.
///
/// A signature depends on the blocks of a state's targets, so only the `sources` of a state that
/// moved are looked at again. Blocks are numbered from 0 with none left out, before and after.
pub fn refine<I: Id, S: Eq + Hash>(
    blocks: Blocks<I>,
    sources: &IdVec<I, Vec<I>>,
    signature: impl Fn(I, &Blocks<I>) -> S,
) -> Blocks<I> {
    let mut refinement = Refinement::new(blocks);
    while !refinement.stale.is_empty() {
        let mut parts = refinement.stale_parts(&signature);
        // The largest part moves last, so it stays put if it is all that is left of its block.
        parts.sort_by_key(|(_, states)| states.len());
        for (block, states) in parts {
            if states.len() < refinement.sizes[block] {
                refinement.split_off(block, states, sources);
            }
        }
    }
    refinement.blocks
}

struct Refinement<I> {
    blocks: Blocks<I>,
    /// How many states each block has.
    sizes: Vec<usize>,
    /// The states whose signatures may have changed.
    stale: Vec<I>,
    is_stale: IdVec<I, bool>,
}

impl<I: Id> Refinement<I> {
    fn new(blocks: Blocks<I>) -> Self {
        let count = blocks.iter().flatten().max().map_or(0, |last| last + 1);
        let mut sizes = vec![0; count];
        for &block in blocks.iter().flatten() {
            sizes[block] += 1;
        }
        Self {
            sizes,
            stale: blocks.ids().collect(),
            is_stale: blocks.filled(true),
            blocks,
        }
    }

    /// Takes the stale states, in groups of one block and one signature.
    fn stale_parts<S: Eq + Hash>(
        &mut self,
        signature: &impl Fn(I, &Blocks<I>) -> S,
    ) -> Vec<(usize, Vec<I>)> {
        let mut numbers = FxHashMap::default();
        let mut parts: Vec<(usize, Vec<I>)> = Vec::new();
        for state in self.stale.drain(..) {
            self.is_stale[state] = false;
            if let Some(block) = self.blocks[state]
                && self.sizes[block] > 1
            {
                let kind = (block, signature(state, &self.blocks));
                let part = *numbers.entry(kind).or_insert(parts.len());
                if part == parts.len() {
                    parts.push((block, Vec::new()));
                }
                parts[part].1.push(state);
            }
        }
        parts
    }

    /// Moves `states` from `block` to a new one.
    fn split_off(&mut self, block: usize, states: Vec<I>, sources: &IdVec<I, Vec<I>>) {
        let new = self.sizes.len();
        self.sizes[block] -= states.len();
        self.sizes.push(states.len());
        for state in states {
            self.blocks[state] = Some(new);
            for &source in &sources[state] {
                if !self.is_stale[source] {
                    self.is_stale[source] = true;
                    self.stale.push(source);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::collections::graph::{reversed, set};
    use crate::collections::index::ids;

    ids! {
        /// A state of the module's example.
        StateId;
    }

    #[test]
    fn states_as_far_from_the_end_stay_together() {
        let next = [Some(1), Some(2), Some(3), None, Some(3)];
        let graph: IdVec<StateId, Vec<StateId>> = next
            .iter()
            .map(|to| Vec::from_iter(to.map(StateId)))
            .collect();
        let by_finality = next.iter().map(|to| Some(usize::from(to.is_none())));
        let blocks = refine(by_finality.collect(), &reversed(&graph), |id, blocks| {
            graph[id].first().map(|to| blocks[*to])
        });
        assert_eq!(blocks[StateId(2)], blocks[StateId(4)]);
        assert_eq!(set(blocks.iter().flatten().copied()), [0, 1, 2, 3]);
    }
}
