//! Builds the tree of all slices at once.

use alloc::vec::Vec;

use super::sentence::Sentence;
use super::walk::{self, Join};
use crate::code::Code;
use crate::segments::Segments;
use crate::tables::Tables;
use crate::team::Team;
use crate::token::RawToken;
use crate::tree::build::{Builder, Nodes, RawNode};
use crate::walk::{Singles, Sink, Start};

/// The join copies a cut of fewer nodes than this, so that a tree has few segments.
const MIN_PIECE: usize = 64;

/// The nodes of a sentence. Leaves and fields are written into its tokens.
pub(super) fn build<C: Code>(tables: &Tables, sentence: &mut Sentence, team: &Team) -> Nodes {
    let Sentence { tokens, steps } = sentence;
    let segments = tokens.earlier.iter_mut().chain([&mut tokens.last]);
    let slices = team.each(segments.zip(&*steps), |(segment, steps)| {
        // One node for each token: pages that stay untouched cost nothing, and growing may copy.
        let (first_token, capacity) = (segment.start, segment.as_slice().len());
        let mut builder = Builder::new((segment.as_mut_slice(), first_token), capacity);
        let rest = walk::slice::<C, _>(tables, first_token, steps, &mut builder, || true);
        (rest, builder.cuts)
    });

    let singles = Singles::new(&tables.tree_ops);
    let mut join = Join::new(tables, &singles);
    let mut builder = Builder::new(tokens, 0);
    let mut nodes = Nodes::default();
    for (mut rest, cuts) in slices {
        let mut cuts = cuts.into_iter();
        let Ok(()) = join.slice::<C, _>(&mut rest, &mut builder, |builder, inherited| {
            let cut = cuts.next().expect("the builder keeps every cut");
            take_cut(builder, &mut nodes, cut, inherited);
        });
    }
    nodes.push(builder.nodes.take(), 0, Start::default());
    nodes
}

/// Appends `cut` to the tree so far, which is `nodes` and then what `builder` holds.
fn take_cut(
    builder: &mut Builder<&mut Segments<RawToken>>,
    nodes: &mut Nodes,
    mut cut: Vec<RawNode>,
    inherited: Start,
) {
    debug_assert_eq!(builder.earlier, nodes.len());
    if cut.len() >= MIN_PIECE {
        // The last node stays with the builder, which may yet give it a field.
        let last = cut.split_off(cut.len() - 1);
        nodes.push(builder.nodes.take(), 0, Start::default());
        nodes.push(cut, 0, inherited);
        builder.earlier = nodes.len();
        cut = last;
    }
    let placed = cut.into_iter().zip(builder.nodes()..);
    let settled = placed.map(|(node, place)| node.settled(place, inherited));
    builder.nodes.extend(settled);
}
