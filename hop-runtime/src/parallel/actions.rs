//! Runs the actions of all slices at once.
//!
//! A slice cannot know whether an action before it fails. So it keeps its own failure or panic for
//! the join, which meets them in the order of one thread. When the join stops, the true stacks hold
//! just what one thread's would. All else was made in vain, and is discarded with no effect on the
//! result.

use alloc::collections::VecDeque;
use alloc::vec::{self, Vec};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::panic::resume_unwind;

use super::plan::Plan;
use super::sentence::Sentence;
use super::stacks::SendStacks;
use super::walk::{self, Join, Rest};
use crate::code::Code;
use crate::error::Error;
use crate::segments::Segment;
use crate::tables::Tables;
use crate::team::{self, Team, panics};
use crate::text::Text;
use crate::token::RawToken;
use crate::values::{Act, Evaluator, Failed, Growth, Site, Source};
use crate::walk::Singles;

/// The stack that dropping a value may need for each of its tokens, unoptimised.
const STACK_PER_TOKEN: usize = 512;

/// A slice whose own actions have run.
struct Evaluated<'a, S: SendStacks, E> {
    tokens: &'a Segment<RawToken>,
    rest: Rest<'a, Failed<E>>,
    cuts: Cuts<S>,
}

/// The values that a slice made and the join has yet to take.
struct Cuts<S: SendStacks> {
    values: S::Queues,
    growth: vec::IntoIter<Growth>,
}

impl<S: SendStacks> Cuts<S> {
    fn move_next(&mut self, stacks: &mut S, team: &Team) {
        while let Some(growth) = self.growth.next()
            && growth != Growth::END_OF_CUT
        {
            let (stack, count) = (growth.stack as usize, growth.count as usize);
            stacks.receive(&mut self.values, stack, count, team);
        }
    }
}

/// Runs all the actions of a sentence. The start rule's value is left on its stack.
pub(super) fn run<'input, C: Code, T: Text + ?Sized, S: SendStacks, E: Send>(
    tables: &Tables,
    text: &'input T,
    Sentence { tokens, steps }: &Sentence,
    plan: &Plan,
    stacks: &mut S,
    act: &(impl Fn(&mut S, u16, Site<'_, 'input, T>) -> Result<(), E> + Sync),
) -> Result<(), Error<E>> {
    if tables.value_ops.is_empty() {
        return Ok(());
    }
    let slices: Vec<_> = tokens.iter().zip(steps).collect();
    let first_halted = AtomicUsize::new(usize::MAX);
    let evaluate = |(index, mut stacks): (usize, S)| {
        let (segment, steps) = slices[index];
        let mut own = evaluator(Source::new(text, tokens, segment), &mut stacks, act);
        own.floors = alloc::vec![0; S::COUNT];
        let is_wanted = || index < first_halted.load(Relaxed);
        let rest = walk::slice::<C, _>(tables, segment.start, steps, &mut own, is_wanted);
        if rest.has_halted() {
            first_halted.fetch_min(index, Relaxed);
        }
        let growth = core::mem::take(&mut own.growth).into_iter();
        drop(own);
        let values = stacks.into_queues();
        Evaluated::<S, E> {
            tokens: segment,
            rest,
            cuts: Cuts { values, growth },
        }
    };

    let singles = Singles::new(&tables.value_ops);
    let mut join = Join::new(tables, &singles);
    let mut joined = evaluator(Source::new(text, tokens, &tokens.last), stacks, act);
    // Each wave passes its stacks on to the next, so that a long list's items need no second home.
    let mut spare_stacks = Vec::new();
    for first in (0..slices.len()).step_by(plan.wave()) {
        let indices = first..slices.len().min(first + plan.wave());
        spare_stacks.resize_with(indices.len(), S::empty);
        let tasks = indices.zip(spare_stacks.drain(..));
        let mut wave = VecDeque::from(plan.team.each(tasks, evaluate));
        while let Some(mut slice) = wave.pop_front() {
            joined.source = Source::new(text, tokens, slice.tokens);
            let outcome = panics::catch(|| {
                join.slice::<C, _>(&mut slice.rest, &mut joined, |joined, _| {
                    slice.cuts.move_next(joined.stacks, &plan.team);
                })
            });
            if let Ok(Ok(())) = outcome {
                debug_assert_eq!(slice.cuts.growth.len(), 0, "the join takes every cut");
                spare_stacks.push(S::from_queues(slice.cuts.values));
                continue;
            }
            wave.push_front(slice);
            discard(wave);
            return match outcome {
                Ok(result) => result.map_err(|failed| failed.error(text)),
                Err(payload) => resume_unwind(payload),
            };
        }
    }
    Ok(())
}

/// Drops values and errors that one thread would never have made. So their panics do not count, and
/// they may be deeper than the calling thread's stack allows.
fn discard<S: SendStacks, E: Send>(mut slices: VecDeque<Evaluated<S, E>>) {
    let lengths = slices.iter().map(|slice| slice.tokens.as_slice().len());
    let stack = lengths.max().unwrap_or(0).saturating_mul(STACK_PER_TOKEN);
    team::with_more_stack(stack, || {
        for Evaluated { rest, cuts, .. } in slices.drain(..) {
            S::discard(cuts.values);
            _ = panics::catch(|| drop(rest));
        }
    });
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
