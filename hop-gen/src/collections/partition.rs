//! Finds the states of an automaton that have the same future.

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
    mut blocks: Blocks<I>,
    sources: &IdVec<I, Vec<I>>,
    signature: impl Fn(I, &Blocks<I>) -> S,
) -> Blocks<I> {
    let mut sizes = vec![0; blocks.iter().flatten().max().map_or(0, |last| last + 1)];
    blocks.iter().flatten().for_each(|block| sizes[*block] += 1);
    let (mut stale, mut is_stale) = (Vec::from_iter(blocks.ids()), blocks.filled(true));
    while !stale.is_empty() {
        let mut part_of = FxHashMap::default();
        let mut parts: Vec<(usize, Vec<I>)> = Vec::new();
        for state in stale.drain(..) {
            is_stale[state] = false;
            let Some(block) = blocks[state].filter(|block| sizes[*block] > 1) else {
                continue;
            };
            let part = *part_of
                .entry((block, signature(state, &blocks)))
                .or_insert_with(|| {
                    parts.push((block, Vec::new()));
                    parts.len() - 1
                });
            parts[part].1.push(state);
        }
        // The largest part moves last, so it stays put if it is all that is left of its block.
        parts.sort_by_key(|(_, states)| states.len());
        for (old, states) in parts {
            if sizes[old] == states.len() {
                continue;
            }
            sizes[old] -= states.len();
            sizes.push(states.len());
            for state in states {
                blocks[state] = Some(sizes.len() - 1);
                for &source in &sources[state] {
                    if !std::mem::replace(&mut is_stale[source], true) {
                        stale.push(source);
                    }
                }
            }
        }
    }
    blocks
}
