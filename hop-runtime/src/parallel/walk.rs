//! Builds the tree, or runs the actions, of all slices at once. The join runs what each postponed,
//! between its results.

use alloc::vec::Vec;

use super::{Records, SLICES_PER_THREAD, SendStacks, Sliced, pool};
use crate::code::{Code, Interpreted};
use crate::error::Error;
use crate::pieces::Pieces;
use crate::tables::Tables;
use crate::text::Text;
use crate::token::RawToken;
use crate::tree::build::{Builder, Nodes, RawNode};
use crate::values::{Act, END_OF_CUT, Evaluator, Site, Source};
use crate::walk::{Entry, Postponed, Sink, Start, Walk, counted_back, with_singles};

/// The join copies fewer nodes than this, so that a tree has few pieces.
const MIN_PIECE: usize = 64;

/// After this many steps, a slice looks at how much it has had to postpone.
const BATCH: usize = 2048;

/// What the walk of a slice leaves to the join.
struct Rest<'a, Stop> {
    postponed: Vec<Postponed>,
    /// The entries still open at its end, counted back, or why it stopped.
    entries: Result<Vec<Entry>, Stop>,
    /// The steps that it did not run, as it was postponing so many that the join is quicker alone.
    steps: Vec<&'a [u16]>,
}

fn walk_slice<'a, C: Code, S: Sink>(
    tables: &Tables,
    ops: &[u16],
    first_token: u32,
    steps: &'a Records,
    sink: &mut S,
) -> Rest<'a, S::Stop> {
    let mut walk = Walk::new(ops.as_chunks().0, &tables.variants, first_token, &mut []);
    let mut batches = steps.parts().flat_map(|part| part.chunks(BATCH)).peekable();
    let mut outcome = Ok(());
    while let Some(batch) = batches.next_if(|_| {
        outcome.is_ok() && walk.postponed.len() <= BATCH + (walk.token - first_token) as usize / 3
    }) {
        outcome = walk.run::<C, S, true>(batch, sink);
    }
    let entries = outcome.map(|()| {
        let entries = walk
            .entries
            .iter()
            .map(|entry| entry.counted_back(sink))
            .collect();
        walk.postpone(0, walk.token, walk.last, sink);
        entries
    });
    Rest {
        postponed: walk.postponed,
        entries,
        steps: batches.collect(),
    }
}

/// Runs what a slice postponed. `absorb` adds its next cut to `sink`, given the start of the last
/// node before that.
fn join<C: Code, S: Sink>(
    walk: &mut Walk,
    singles: u16,
    rest: Rest<S::Stop>,
    sink: &mut S,
    mut absorb: impl FnMut(&mut S, Start),
) -> Result<(), S::Stop> {
    let mut inherited = walk.last;
    for Postponed {
        op,
        cut,
        token,
        last,
    } in rest.postponed
    {
        inherited = walk.last;
        if cut {
            absorb(sink, inherited);
        }
        if last != Start::INHERITED {
            walk.last = counted_back(last, sink.mark());
        }
        walk.token = token;
        walk.run::<Interpreted, S, false>(&[singles + op], sink)?;
    }
    let settle = |entry: Entry| match entry.start {
        Start::INHERITED => Entry {
            start: inherited,
            ..entry
        },
        _ => entry.counted_back(sink),
    };
    walk.entries.extend(rest.entries?.into_iter().map(settle));
    rest.steps
        .into_iter()
        .try_for_each(|steps| walk.run::<C, S, false>(steps, sink))
}

/// The nodes of a sentence. Leaves and fields are written into its tokens.
pub(super) fn nodes<C: Code>(tables: &Tables, Sliced { tokens, steps }: &mut Sliced) -> Nodes {
    let pieces = tokens.earlier.iter_mut().chain([&mut tokens.last]);
    let slices = pool::each(pieces.zip(&*steps), |(piece, steps)| {
        // Room for a node a token: pages that stay untouched cost nothing, and growing may copy.
        let (first_token, capacity) = (piece.start, piece.as_slice().len());
        let mut builder = Builder::new((piece.as_mut_slice(), first_token), capacity);
        (
            walk_slice::<C, _>(tables, &tables.tree_ops, first_token, steps, &mut builder),
            builder.cuts,
        )
    });

    let ops = with_singles(tables.tree_ops.as_chunks().0);
    let (mut walk, mut builder) = (
        Walk::new(&ops, &tables.variants, 0, &mut []),
        Builder::new(tokens, 0),
    );
    let mut nodes = Nodes::default();
    for (rest, cuts) in slices {
        let mut cuts = cuts.into_iter();
        let Ok(()) = join::<C, _>(
            &mut walk,
            (ops.len() / 2) as u16,
            rest,
            &mut builder,
            |builder, inherited| {
                absorb_nodes(
                    builder,
                    &mut nodes,
                    cuts.next().unwrap_or_default(),
                    inherited,
                );
            },
        );
    }
    nodes.push(builder.nodes, 0, Start::default());
    nodes
}

fn absorb_nodes(
    builder: &mut Builder<&mut Pieces<RawToken>>,
    nodes: &mut Nodes,
    mut cut: Vec<RawNode>,
    inherited: Start,
) {
    if cut.len() >= MIN_PIECE {
        // The last node stays with the builder, which may yet give it a field.
        let last = cut.split_off(cut.len() - 1);
        nodes.push(core::mem::take(&mut builder.nodes), 0, Start::default());
        nodes.push(core::mem::replace(&mut cut, last), 0, inherited);
        builder.earlier = nodes.len();
    }
    let places = builder.mark()..;
    builder.nodes.extend(
        cut.into_iter()
            .zip(places)
            .map(|(node, index)| node.settled(index, inherited)),
    );
}

/// Runs all the actions of a sentence. Of those that fail, the one that comes first is reported.
pub(super) fn values<'input, C: Code, T: Text + ?Sized, S: SendStacks, E: Send>(
    tables: &Tables,
    text: &'input T,
    Sliced { tokens, steps }: &Sliced,
    stacks: &mut S,
    act: &(impl Fn(&mut S, u16, Site<'_, 'input, T>) -> Result<(), E> + Sync),
) -> Result<(), Error<E>> {
    if tables.value_ops.is_empty() {
        return Ok(());
    }
    let ops = with_singles(tables.value_ops.as_chunks().0);
    let mut walk = Walk::new(&ops, &tables.variants, 0, &mut []);
    let mut joined = evaluator(Source::new(text, tokens, &tokens.last), stacks, act);

    // Slices take turns in waves and pass their stacks on, so that a long list's items need no
    // second home.
    let slices: Vec<_> = tokens.iter().zip(steps).collect();
    let mut spare = Vec::new();
    for wave in slices.chunks(rayon::current_num_threads() * SLICES_PER_THREAD) {
        spare.resize_with(wave.len(), S::empty);
        let results = pool::each(
            wave.iter().zip(spare.drain(..)),
            |(&(piece, steps), mut stacks)| {
                let mut own = evaluator(Source::new(text, tokens, piece), &mut stacks, act);
                own.floors = alloc::vec![0; S::COUNT];
                let rest =
                    walk_slice::<C, _>(tables, &tables.value_ops, piece.start, steps, &mut own);
                let growth = core::mem::take(&mut own.growth);
                drop(own);
                (piece, rest, stacks.into_queues(), growth)
            },
        );
        for (piece, rest, mut queues, growth) in results {
            let mut growth = growth.into_iter();
            joined.source = Source::new(text, tokens, piece);
            let outcome = join::<C, _>(
                &mut walk,
                (ops.len() / 2) as u16,
                rest,
                &mut joined,
                |joined, _| {
                    for (stack, count) in growth.by_ref().take_while(|grown| *grown != END_OF_CUT) {
                        joined
                            .stacks
                            .receive(&mut queues, stack as usize, count as usize);
                    }
                },
            );
            outcome.map_err(|failed| failed.error(text))?;
            spare.push(S::from_queues(queues));
        }
    }
    Ok(())
}

fn evaluator<'a, 'input, T: Text + ?Sized, S: SendStacks, E>(
    source: Source<'a, 'input, T>,
    stacks: &'a mut S,
    act: &impl Fn(&mut S, u16, Site<'_, 'input, T>) -> Result<(), E>,
) -> Evaluator<'a, 'input, T, S, impl Act<'input, T, S, E>, E> {
    // Through the reference, the call would not be inlined.
    Evaluator::new(
        source,
        stacks,
        #[inline(always)]
        |stacks: &mut S, action, site: Site<'_, 'input, T>| (*act)(stacks, action, site),
    )
}
