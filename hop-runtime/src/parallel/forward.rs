//! Joins the slices' forward passes: the true pass goes through them in order, and skips each
//! stretch that fits it.

use alloc::vec::Vec;

use super::speculate::{Guess, Speculation, Stretch, UNKNOWN};
use super::{Records, pool};
use crate::driver::forward::{Forward, Handle};
use crate::pieces::Pieces;
use crate::request::Call;
use crate::tables::NONE;
use crate::token::RawToken;

/// How often one slice may set the others guessing. After that the join reads the rest of it.
const MAX_ROUNDS: usize = 6;

/// How many handles a guess may have: one for each level that a chain of operators is inside.
const MAX_GUESS_DEPTH: usize = 12;

const MAX_GUESSES: usize = 256;

/// The terminals of a context at the highest order, and one to give the first its role.
const LONGEST_CONTEXT: u32 = 16;

/// The records of each piece of `tokens`, if they are a sentence.
pub(super) fn run(request: &Call, tokens: &Pieces<RawToken>) -> Option<Vec<Records>> {
    let mut forward = request.forward(&mut []);
    let before = |token: u32| {
        (token.saturating_sub(LONGEST_CONTEXT)..token).map(|index| tokens.get(index).label)
    };
    let slices = tokens
        .iter()
        .map(|it| Speculation::new(request.forward(&mut []), it.as_slice(), before(it.start)));
    let mut slices: Vec<_> = slices.collect();
    pool::each(slices.iter_mut(), |slice| slice.run(&[]));

    let mut all = Vec::with_capacity(slices.len());
    for index in 0..slices.len() {
        let mut join = Join {
            forward: &mut forward,
            tokens: slices[index].tokens,
            next: 0,
            records: Records::default(),
        };
        for round in 0..=MAX_ROUNDS {
            let slice = &mut slices[index];
            for stretch in slice.stretches.drain(..) {
                join.read_to(stretch.tokens.start)?;
                join.skip(stretch);
            }
            join.read_to(slice.next)?;
            if round == MAX_ROUNDS || join.next == join.tokens.len() {
                break;
            }
            let guesses = join.sample(slice.patience())?;
            slice.skip_to(join.next, join.forward.top.context);
            pool::each(
                slices[index..]
                    .iter_mut()
                    .filter(|it| it.next < it.tokens.len()),
                |slice| slice.run(&guesses),
            );
        }
        join.read_to(join.tokens.len())?;
        join.records.buffers[0] = core::mem::take(&mut slices[index].records);
        all.push(join.records);
    }
    Some(all)
}

/// The true pass in one slice.
struct Join<'a, 't> {
    forward: &'a mut Forward<'t>,
    tokens: &'a [RawToken],
    next: usize,
    records: Records,
}

impl Join<'_, '_> {
    fn read_to(&mut self, end: usize) -> Option<()> {
        if end > self.next {
            let own = &mut self.records.buffers[1];
            let first = own.len();
            self.forward.run(&self.tokens[self.next..end], own).ok()?;
            self.next = end;
            match self.records.parts.last_mut() {
                Some((1, part)) => part.end = own.len(),
                _ => self.records.parts.push((1, first..own.len())),
            }
        }
        Some(())
    }

    /// Takes over the result of `stretch`, if its assumption holds.
    fn skip(&mut self, stretch: Stretch) {
        let forward = &mut *self.forward;
        forward.below.push(forward.top);
        let stack = &mut forward.below;
        let kept = stack.len().saturating_sub(stretch.assumed.len());
        let under = stack[..kept].last().map(|under| under.context);
        let fits = stretch.context == UNKNOWN.context || Some(stretch.context) == under;
        if fits && forward.reduced == NONE && stack[kept..] == stretch.assumed {
            stack.truncate(kept);
            stack.extend(stretch.left);
            self.next = stretch.tokens.end;
            (forward.reduced, forward.previous) =
                (stretch.reduced, self.tokens[self.next - 1].label);
            self.records.parts.push((0, stretch.records));
        }
        forward.top = stack.pop().expect("the root's handle stays");
    }

    /// Reads `count` tokens, and returns the stacks that it saw, cut off at the list that those
    /// tokens are in.
    fn sample(&mut self, count: usize) -> Option<Vec<Guess>> {
        // Each as the place of its lowest handle, and the handles.
        let mut tops = Vec::<(usize, Vec<Handle>)>::new();
        let mut lowest = usize::MAX;
        for end in (self.next + 1..=self.tokens.len()).take(count) {
            self.read_to(end)?;
            let (below, top) = (&self.forward.below, [&self.forward.top]);
            let base = below.len().saturating_sub(MAX_GUESS_DEPTH);
            let handles = || below[base..].iter().chain(top);
            lowest = lowest.min(below.len());
            if tops.len() < MAX_GUESSES
                && !tops
                    .iter()
                    .any(|(at, known)| *at == base && known.iter().eq(handles()))
            {
                tops.push((base, handles().copied().collect()));
            }
        }
        // A list is the lowest handle that was on top. A chain of operators also needs the one
        // under that.
        let mut guesses = Vec::new();
        for bottom in [Some(lowest), lowest.checked_sub(1)].into_iter().flatten() {
            for (base, handles) in tops.iter().filter(|(base, _)| *base <= bottom) {
                let guess = Guess {
                    handles: handles[bottom - base..].to_vec(),
                    floor: lowest - bottom + 1,
                };
                guesses.extend((!guesses.contains(&guess)).then_some(guess));
            }
        }
        Some(guesses)
    }
}
