//! The forward pass in slices, in the contextual form.
//!
//! Here no few tokens tell a slice what to do, so it guesses the top of the stack. Its [`guesses`]
//! come from a *sample*: the stacks that the true pass will have over its next tokens, filed under
//! the token just read. The [`Slice`] follows the one that fits its own next tokens best.
//!
//! A guess is seldom right all the way down. But a state depends little on the callers under it,
//! so the handles that begin in the slice soon have their true states. The slice therefore cuts
//! its work into many stretches, and each assumes only the callers that its own moves needed.
//!
//! # Example
//!
//! Take `value = NAME | "[" value ++ "," "]" | "(" value ++ "," ")"`. The sample saw a `,` only
//! between square brackets, but the slice begins between round ones:
//!
//! ```text
//! tokens      , [ a , b , c , d , e , f , g , h , i ] , j ) , k , [ l ]
//! stretches     \______1______/ \______2______/ \___3___/     \___4___/
//! ```
//!
//! The slice steps over the `,`, and guesses that it is in a list with `[`. Stretch 1 assumes that,
//! so the join reads its tokens itself. Stretch 2 assumes only the inner list, which the slice saw
//! begin, and the join skips it. Stretch 3 needs the guessed list again, and ends at the `)`, which
//! does not fit. The slice steps on to a token that it has a guess for, and this time it is right.
//!
//! In a long list every stretch needs the list's handle, so a wrong guess at that spoils them all.
//! That happens when the list begins after the sample. The join then reads most of one slice, takes
//! a new sample, and has the following slices read again.
//!
//! With a contextual lexer a slice has no tokens yet, and reads [`text`].

mod guesses;
mod probe;
mod slice;
mod source;
#[cfg(test)]
mod tests;
pub(super) mod text;

use alloc::vec::Vec;

use super::plan::Plan;
use super::records::Records;
use super::stretch::{Join, Refused};
use crate::driver::forward::Forward;
use crate::request::Call;
use crate::token::RawToken;
use guesses::Guesses;
use slice::Slice;

/// A slice has missed if the join reads more than one in so many of its tokens.
const MISS: usize = 4;

/// A true pass that takes slices in waves. A `Cut` is the input of one slice.
trait Waves<Cut> {
    type Slice;
    /// Why the true pass can fail.
    type Stop;

    /// Reads all `cuts` at once. There are some, and the true pass stands at the first.
    fn speculate(&mut self, cuts: &[Cut]) -> Vec<Self::Slice>;

    /// Takes the true pass through `slice`. Returns how much of it that had to read, and its length.
    fn join(&mut self, slice: Self::Slice) -> Result<(usize, usize), Self::Stop>;

    fn run(&mut self, cuts: &[Cut], plan: &Plan) -> Result<(), Self::Stop> {
        // Waves keep the samples fresh, and bound what is read again.
        for wave in cuts.chunks(plan.wave()) {
            let rest = &wave[self.run_until_miss(wave)?..];
            // No slice is read a third time, so that the time stays linear.
            if !rest.is_empty() {
                for slice in self.speculate(rest) {
                    self.join(slice)?;
                }
            }
        }
        Ok(())
    }

    /// Joins the slices of `wave` up to the first that has missed, and returns how many those are.
    fn run_until_miss(&mut self, wave: &[Cut]) -> Result<usize, Self::Stop> {
        for (index, slice) in self.speculate(wave).into_iter().enumerate() {
            let (read, length) = self.join(slice)?;
            if read > length / MISS {
                return Ok(index + 1);
            }
        }
        Ok(wave.len())
    }
}

/// The forward pass of a sentence, between two sections.
pub(super) struct Pass<'a> {
    call: &'a Call<'a>,
    plan: &'a Plan,
    true_pass: Forward<'a>,
    guesses: Guesses,
}

impl<'a> Pass<'a> {
    pub fn new(call: &'a Call, plan: &'a Plan) -> Self {
        Self {
            call,
            plan,
            true_pass: call.forward(&mut []),
            guesses: Guesses::new(call.tables),
        }
    }

    /// Goes over `slices`, and adds the records of each to `done`.
    pub fn run(&mut self, slices: &[&[RawToken]], done: &mut Vec<Records>) -> Result<(), Refused> {
        let (plan, pass) = (self.plan, self);
        Section { pass, done }.run(slices, plan)
    }
}

/// A pass in one section.
struct Section<'s, 'a> {
    pass: &'s mut Pass<'a>,
    done: &'s mut Vec<Records>,
}

impl<'s, 'a: 's> Waves<&'s [RawToken]> for Section<'s, 'a> {
    type Slice = Slice<'s, &'s [RawToken]>;
    type Stop = Refused;

    fn speculate(&mut self, cuts: &[&'s [RawToken]]) -> Vec<Self::Slice> {
        let (call, all_tokens) = (self.pass.call, cuts.iter().map(|it| it.len()).sum());
        let sample = &cuts[0][..cuts[0].len().min(Guesses::sample_length(all_tokens))];
        let guesses = &mut self.pass.guesses;
        guesses.learn(&self.pass.true_pass, call.forward(&mut []), sample);
        self.pass.plan.team.each(cuts.iter(), |&tokens| {
            let mut slice = Slice::new(call.forward(&mut []), tokens);
            slice.read(guesses);
            slice
        })
    }

    fn join(&mut self, mut slice: Self::Slice) -> Result<(usize, usize), Refused> {
        let mut join = Join::new(&mut self.pass.true_pass, slice.source);
        join.catch_up(&mut slice.stretches, slice.source.len())?;
        let read = join.read;
        self.done.push(join.finish(slice.records));
        Ok((read, slice.source.len()))
    }
}
