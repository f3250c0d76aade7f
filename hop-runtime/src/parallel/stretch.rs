//! What a slice's forward pass hands to the join, and how the join checks it. This is the same in
//! every form, and is all that the result rests on: the rest only makes guesses.
//!
//! A *stretch* is a run of a slice's tokens that it read on one assumption about the stack.

use alloc::vec::Vec;
use core::ops::Range;

use super::profile;
use super::records::{Author, Records};
use crate::buffer::Buffer;
use crate::driver::forward::Forward;
use crate::driver::moves::Handle;
use crate::tables::NONE;
use crate::token::RawToken;

/// The true pass found no move, so no sentence begins with these tokens.
pub(super) struct Refused;

/// Tokens that a slice read on an assumption. If that holds, the join need not read them again.
///
/// It may end between two moves for the token after its last.
pub(super) struct Stretch {
    /// Never empty. With a contextual lexer it counts bytes.
    pub tokens: Range<usize>,
    pub records: Range<usize>,
    /// The context under the assumed handles, or [`Stretch::ANY_CONTEXT`].
    pub context: u16,
    /// The handles assumed on top of the stack.
    pub assumed: Vec<Handle>,
    /// What takes their place.
    pub left: Vec<Handle>,
    /// [`Forward::reduced`] at its end.
    pub reduced: u16,
}

impl Stretch {
    /// The dead context, which says that the true one does not matter.
    pub const ANY_CONTEXT: u16 = 0;

    /// Gives `forward` the stack that the stretch leaves, if its assumption holds.
    pub fn apply(&self, forward: &mut Forward) -> bool {
        // For the moment `below` is the whole stack.
        forward.below.push(forward.top);
        let stack = &mut forward.below;
        let kept = stack.len().saturating_sub(self.assumed.len());
        let context_under = stack[..kept].last().map(|under| under.context);
        let context_fits = self.context == Self::ANY_CONTEXT || Some(self.context) == context_under;
        let holds = context_fits && forward.reduced == NONE && stack[kept..] == self.assumed;
        if holds {
            stack.truncate(kept);
            stack.extend(self.left.iter().copied());
            forward.reduced = self.reduced;
        }
        forward.top = stack.pop().expect("the root's handle stays");
        holds
    }
}

/// The true pass in one slice.
pub(super) struct Join<'a, 't> {
    pub forward: &'a mut Forward<'t>,
    pub tokens: &'a [RawToken],
    /// The first token that it has neither read nor skipped.
    pub next: usize,
    /// How many it has read.
    pub read: usize,
    records: Records,
}

impl<'a, 't> Join<'a, 't> {
    pub fn new(forward: &'a mut Forward<'t>, tokens: &'a [RawToken]) -> Self {
        Self {
            forward,
            tokens,
            next: 0,
            read: 0,
            records: Records::default(),
        }
    }

    /// Goes on to `end`, and skips those of `stretches` that it can. They are in order, and apart.
    pub fn catch_up(&mut self, stretches: &mut Vec<Stretch>, end: usize) -> Result<(), Refused> {
        for stretch in stretches.drain(..) {
            self.read_to(stretch.tokens.start)?;
            self.try_skip(stretch);
        }
        self.read_to(end)
    }

    pub fn read_to(&mut self, end: usize) -> Result<(), Refused> {
        debug_assert!(self.next <= end, "stretches are in order, and apart");
        if self.next == end {
            return Ok(());
        }
        let tokens = &self.tokens[self.next..end];
        let outcome = self.records.add_own(|own| self.forward.run(tokens, own));
        outcome.map_err(|_| Refused)?;
        self.read += end - self.next;
        self.next = end;
        Ok(())
    }

    /// Takes over the result of `stretch`, if its assumption holds.
    fn try_skip(&mut self, stretch: Stretch) {
        debug_assert_eq!(self.next, stretch.tokens.start);
        if stretch.apply(self.forward) {
            self.next = stretch.tokens.end;
            self.forward.previous = self.tokens[self.next - 1].label;
            self.records.add_part(Author::Slice, stretch.records);
        }
    }

    /// All the slice's records, given those that its stretches refer to.
    pub fn finish(mut self, of_stretches: Buffer<'static, u16>) -> Records {
        debug_assert_eq!(self.next, self.tokens.len());
        profile::count(|serial| serial.tokens += self.read);
        *self.records.buffer(Author::Slice) = of_stretches;
        self.records
    }
}
