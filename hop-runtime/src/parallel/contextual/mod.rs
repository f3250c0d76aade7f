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

mod guesses;
mod probe;
mod slice;
#[cfg(test)]
mod tests;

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
        // Waves keep the samples fresh, and bound what is read again.
        for wave in slices.chunks(self.plan.wave()) {
            let joined = self.run_until_miss(wave, done)?;
            // No slice is read a third time, so that the time stays linear.
            for slice in self.speculate(&wave[joined..]) {
                self.join(slice, done)?;
            }
        }
        Ok(())
    }

    /// Joins the slices of `wave` up to the first that has missed, and returns how many those are.
    fn run_until_miss(
        &mut self,
        wave: &[&[RawToken]],
        done: &mut Vec<Records>,
    ) -> Result<usize, Refused> {
        for (index, slice) in self.speculate(wave).into_iter().enumerate() {
            if self.join(slice, done)? > wave[index].len() / MISS {
                return Ok(index + 1);
            }
        }
        Ok(wave.len())
    }

    /// Reads all `slices` at once. The true pass stands at the first.
    fn speculate<'s>(&mut self, slices: &[&'s [RawToken]]) -> Vec<Slice<'s>>
    where
        'a: 's,
    {
        let Some(first) = slices.first() else {
            return Vec::new();
        };
        let (call, all_tokens) = (self.call, slices.iter().map(|it| it.len()).sum());
        let sample = &first[..first.len().min(Guesses::sample_length(all_tokens))];
        self.guesses
            .learn(&self.true_pass, call.forward(&mut []), sample);

        let slices = slices.iter();
        let slices = slices.map(|tokens| Slice::new(call.forward(&mut []), tokens));
        self.plan.team.each(slices, |mut slice| {
            slice.read(&self.guesses);
            slice
        })
    }

    /// Takes the true pass through `slice`, and returns how many tokens it had to read.
    fn join(&mut self, mut slice: Slice, done: &mut Vec<Records>) -> Result<usize, Refused> {
        let mut join = Join::new(&mut self.true_pass, slice.tokens);
        join.catch_up(&mut slice.stretches, slice.tokens.len())?;
        let read = join.read;
        done.push(join.finish(slice.records));
        Ok(read)
    }
}
