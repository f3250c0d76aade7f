//! Joins the slices' forward passes: the true pass goes through them in order, and skips each
//! stretch that fits it. See [`super::speculate`] for an example.

use alloc::vec::Vec;

use super::records::{Author, Records};
use super::speculate::{ListGuess, Speculation, Stretch, UNKNOWN};
use crate::driver::forward::Forward;
use crate::driver::moves::Handle;
use crate::pieces::Pieces;
use crate::request::Call;
use crate::tables::NONE;
use crate::team::Team;
use crate::token::RawToken;

/// How often one slice may set the others guessing. After that the join reads the rest of it.
const MAX_ROUNDS: usize = 6;

/// How many handles a guess may have: one for each level that a chain of operators is inside.
const MAX_GUESS_DEPTH: usize = 12;

/// How many different stacks a sample may note.
const MAX_TOPS: usize = 256;

/// The terminals of a context at the highest order, and one to give the first its role.
const LONGEST_CONTEXT: u32 = 16;

/// The true pass found no move, so no sentence begins with these tokens.
pub(super) struct Refused;

/// The forward pass of a sentence, between two sections.
pub(super) struct Pass<'a> {
    call: &'a Call<'a>,
    team: Team,
    true_pass: Forward<'a>,
    /// Those of the latest list, which is likely to go on in the next section.
    guesses: Vec<ListGuess>,
}

impl<'a> Pass<'a> {
    pub fn new(call: &'a Call, team: Team) -> Self {
        Self {
            call,
            team,
            true_pass: call.forward(&mut []),
            guesses: Vec::new(),
        }
    }

    /// Goes over the pieces of `tokens` that are not yet `done`, and adds the records of each.
    pub fn run(
        &mut self,
        tokens: &Pieces<RawToken>,
        done: &mut Vec<Records>,
    ) -> Result<(), Refused> {
        // The one piece of an empty sequence is no slice.
        if tokens.len() == 0 {
            return Ok(());
        }
        if self.call.tables.is_contextual() {
            for piece in tokens.iter().skip(done.len()) {
                let mut join = Join {
                    forward: &mut self.true_pass,
                    tokens: piece.as_slice(),
                    next: 0,
                    records: Records::default(),
                };
                join.read_to(join.tokens.len())?;
                done.push(join.records);
            }
            return Ok(());
        }
        let mut slices = Vec::new();
        for piece in tokens.iter().skip(done.len()) {
            let before = piece.start.saturating_sub(LONGEST_CONTEXT)..piece.start;
            let kinds = before.map(|index| tokens.get(index).label);
            slices.push(Speculation::new(
                self.call.forward(&mut []),
                piece.as_slice(),
                kinds,
            ));
        }
        self.team
            .each(slices.iter_mut(), |slice| slice.start(&self.guesses));
        for index in 0..slices.len() {
            done.push(self.join_first(&mut slices[index..])?);
        }
        Ok(())
    }

    /// Takes the true pass through the first of `slices`. The lists that it meets help the others
    /// too.
    fn join_first(&mut self, slices: &mut [Speculation]) -> Result<Records, Refused> {
        let mut join = Join {
            forward: &mut self.true_pass,
            tokens: slices[0].tokens,
            next: 0,
            records: Records::default(),
        };
        join.catch_up(&mut slices[0])?;
        for _ in 0..MAX_ROUNDS {
            if slices[0].is_done() {
                break;
            }
            // The slice stopped in a list. It is likely that the later ones stopped in the same.
            self.guesses = join.sample(slices[0].patience())?;
            slices[0].skip_to(join.next, join.forward.top.context);
            let stopped = slices.iter_mut().filter(|slice| !slice.is_done());
            self.team.each(stopped, |slice| slice.go_on(&self.guesses));
            join.catch_up(&mut slices[0])?;
        }
        join.read_to(join.tokens.len())?;
        *join.records.buffer(Author::Slice) = core::mem::take(&mut slices[0].records);
        Ok(join.records)
    }
}

/// The true pass in one slice.
struct Join<'a, 't> {
    forward: &'a mut Forward<'t>,
    tokens: &'a [RawToken],
    /// The first token that it has neither read nor skipped.
    next: usize,
    records: Records,
}

impl Join<'_, '_> {
    /// Goes as far as `slice` has, skipping what it can.
    fn catch_up(&mut self, slice: &mut Speculation) -> Result<(), Refused> {
        for stretch in slice.stretches.drain(..) {
            self.read_to(stretch.tokens.start)?;
            self.try_skip(stretch);
        }
        self.read_to(slice.next)
    }

    fn read_to(&mut self, end: usize) -> Result<(), Refused> {
        debug_assert!(self.next <= end, "stretches are in order, and apart");
        if self.next == end {
            return Ok(());
        }
        let own = self.records.buffer(Author::Join);
        let first = own.len();
        if self.forward.run(&self.tokens[self.next..end], own).is_err() {
            return Err(Refused);
        }
        let added = first..own.len();
        self.records.add_part(Author::Join, added);
        self.next = end;
        Ok(())
    }

    /// Takes over the result of `stretch`, if its assumption holds.
    fn try_skip(&mut self, stretch: Stretch) {
        debug_assert_eq!(self.next, stretch.tokens.start);
        let forward = &mut *self.forward;
        // For the moment `below` is the whole stack.
        forward.below.push(forward.top);
        let stack = &mut forward.below;
        let kept = stack.len().saturating_sub(stretch.assumed.len());
        let context_under = stack[..kept].last().map(|under| under.context);
        let context_fits =
            stretch.context == UNKNOWN.context || Some(stretch.context) == context_under;
        if context_fits && forward.reduced == NONE && stack[kept..] == stretch.assumed {
            stack.truncate(kept);
            stack.extend(stretch.left);
            self.next = stretch.tokens.end;
            forward.reduced = stretch.reduced;
            forward.previous = self.tokens[self.next - 1].label;
            self.records.add_part(Author::Slice, stretch.records);
        }
        forward.top = stack.pop().expect("the root's handle stays");
    }

    /// Reads `count` tokens, and returns what the stack looks like in the list that they are in.
    fn sample(&mut self, count: usize) -> Result<Vec<ListGuess>, Refused> {
        let mut tops = Vec::<Top>::new();
        // The least height that the top handle had.
        let mut lowest = usize::MAX;
        for end in (self.next + 1..=self.tokens.len()).take(count) {
            self.read_to(end)?;
            let below = &self.forward.below;
            lowest = lowest.min(below.len());
            let base = below.len().saturating_sub(MAX_GUESS_DEPTH);
            let (under, top) = (&below[base..], &self.forward.top);
            let is_same =
                |it: &Top| it.base == base && it.handles.split_last() == Some((top, under));
            if tops.len() < MAX_TOPS && !tops.iter().any(is_same) {
                let handles = under.iter().chain([top]).copied().collect();
                tops.push(Top { base, handles });
            }
        }
        Ok(guesses(&tops, lowest))
    }
}

/// The top of a stack that a sample saw.
struct Top {
    /// How many handles lay under these.
    base: usize,
    handles: Vec<Handle>,
}

/// Each of `tops` from the handle of the list on, which is the lowest that was on top. A chain of
/// operators also needs the one under that, so then each again from there.
fn guesses(tops: &[Top], list: usize) -> Vec<ListGuess> {
    let mut guesses = Vec::new();
    for bottom in (list.saturating_sub(1)..=list).rev() {
        for top in tops.iter().filter(|top| top.base <= bottom) {
            let guess = ListGuess {
                handles: top.handles[bottom - top.base..].to_vec(),
                floor: list - bottom + 1,
            };
            if !guesses.contains(&guess) {
                guesses.push(guess);
            }
        }
    }
    guesses
}
