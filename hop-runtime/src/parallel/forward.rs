//! The forward pass in slices, in a HOP form: the true pass goes through them in order, and takes a
//! sample where one has stopped in a list. See [`super::speculate`] for an example.

use alloc::vec::Vec;

use super::records::Records;
use super::speculate::{ListGuess, Speculation};
use super::stretch::{Join, Refused};
use crate::driver::forward::Forward;
use crate::driver::moves::Handle;
use crate::request::Call;
use crate::segments::Segments;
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

/// The forward pass of a sentence, between two sections.
pub(super) struct Pass<'a> {
    call: &'a Call<'a>,
    team: &'a Team,
    true_pass: Forward<'a>,
    /// Those of the latest list, which is likely to go on in the next section.
    guesses: Vec<ListGuess>,
}

impl<'a> Pass<'a> {
    pub fn new(call: &'a Call, team: &'a Team) -> Self {
        Self {
            call,
            team,
            true_pass: call.forward(&mut []),
            guesses: Vec::new(),
        }
    }

    /// Goes over the segments of `tokens` that are not yet `done`, and adds the records of each.
    pub fn run(
        &mut self,
        tokens: &Segments<RawToken>,
        done: &mut Vec<Records>,
    ) -> Result<(), Refused> {
        let mut slices = Vec::new();
        for segment in tokens.iter().skip(done.len()) {
            let before = segment.start.saturating_sub(LONGEST_CONTEXT)..segment.start;
            let kinds = before.map(|index| tokens.get(index).label);
            slices.push(Speculation::new(
                self.call.forward(&mut []),
                segment.as_slice(),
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
        let mut join = Join::new(&mut self.true_pass, slices[0].tokens);
        join.catch_up(&mut slices[0].stretches, slices[0].next)?;
        for _ in 0..MAX_ROUNDS {
            if slices[0].is_done() {
                break;
            }
            // The slice stopped in a list. It is likely that the later ones stopped in the same.
            self.guesses = sample(&mut join, slices[0].patience())?;
            slices[0].skip_to(join.next, join.forward.top.context);
            let stopped = slices.iter_mut().filter(|slice| !slice.is_done());
            self.team.each(stopped, |slice| slice.go_on(&self.guesses));
            join.catch_up(&mut slices[0].stretches, slices[0].next)?;
        }
        join.read_to(join.tokens.len())?;
        Ok(join.finish(core::mem::take(&mut slices[0].records)))
    }
}

/// Reads `count` tokens, and returns what the stack looks like in the list that they are in.
fn sample(join: &mut Join, count: usize) -> Result<Vec<ListGuess>, Refused> {
    let mut tops = Vec::<Top>::new();
    // The least height that the top handle had.
    let mut lowest = usize::MAX;
    for end in (join.next + 1..=join.tokens.len()).take(count) {
        join.read_to(end)?;
        let below = &join.forward.below;
        lowest = lowest.min(below.len());
        let base = below.len().saturating_sub(MAX_GUESS_DEPTH);
        let (under, top) = (&below[base..], &join.forward.top);
        let is_same = |it: &Top| it.base == base && it.handles.split_last() == Some((top, under));
        if tops.len() < MAX_TOPS && !tops.iter().any(is_same) {
            let handles = under.iter().chain([top]).copied().collect();
            tops.push(Top { base, handles });
        }
    }
    Ok(guesses(&tops, lowest))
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
