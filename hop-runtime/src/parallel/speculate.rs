//! The forward pass over a slice whose stack is not known.
//!
//! A handle that begins in the slice needs only the context under it, so the slice reduces those
//! and leaves the tokens between them to the join. In a long list or a chain of operators that
//! would be most tokens. There the slice stops, and later goes on from a guess at the top of the
//! stack, taken from where the join met such a list.

use alloc::vec::Vec;
use core::ops::Range;

use crate::buffer::Buffer;
use crate::driver::forward::{Forward, Handle, Moves};
use crate::tables::NONE;
use crate::token::RawToken;

/// Stands under the handles that a slice knows or guesses. With the dead context it fits any stack.
pub(super) const UNKNOWN: Handle = Handle {
    state: 0,
    context: 0,
};

/// Tokens that a slice read on an assumption. If that holds, the join need not read them again.
pub(super) struct Stretch {
    pub tokens: Range<usize>,
    pub records: Range<usize>,
    /// The context under the assumed handles, or the dead one if it does not matter.
    pub context: u16,
    /// The handles assumed on top of the stack.
    pub assumed: Vec<Handle>,
    /// What takes their place.
    pub left: Vec<Handle>,
    pub reduced: u16,
}

/// What the top of the stack may be, inside a list.
#[derive(PartialEq)]
pub(super) struct Guess {
    pub handles: Vec<Handle>,
    /// How few of them are left between the list's items.
    pub floor: usize,
}

/// What is known of one slice.
pub(super) struct Speculation<'a> {
    pub tokens: &'a [RawToken],
    pub stretches: Vec<Stretch>,
    pub records: Buffer<'static, u16>,
    /// The first token not yet looked at.
    pub next: usize,
    /// The likely context there.
    context: u16,
    /// The kind of the token before the slice.
    previous: u32,
    forward: Forward<'a>,
}

impl<'a> Speculation<'a> {
    /// `before` has the kinds of the last tokens before the slice, in order.
    pub fn new(
        forward: Forward<'a>,
        tokens: &'a [RawToken],
        before: impl Iterator<Item = u32>,
    ) -> Self {
        let moves = Moves::new(forward.tables);
        let (mut context, mut previous) = (forward.top.context, 0);
        for kind in before {
            (context, previous) = (
                moves.relation(context, moves.column(previous, kind)).1,
                kind,
            );
        }
        Self {
            tokens,
            stretches: Vec::new(),
            records: Buffer::default(),
            next: 0,
            context,
            previous,
            forward,
        }
    }

    /// How many tokens the slice leaves to the join before it takes them for a list.
    pub fn patience(&self) -> usize {
        (self.tokens.len() / 512).clamp(4, 512)
    }

    /// Goes on from where the join is.
    pub fn skip_to(&mut self, next: usize, context: u16) {
        (self.next, self.context) = (next, context);
    }

    /// Reads on until the end, or until a list that none of `guesses` fits.
    pub fn run(&mut self, guesses: &[Guess]) {
        self.records.reserve((self.tokens.len() - self.next) * 2);
        if guesses.is_empty() {
            return self.read_inner_handles();
        }
        while self.next < self.tokens.len() && guesses.iter().any(|guess| self.try_guess(guess)) {
            self.read_inner_handles();
        }
    }

    fn read_inner_handles(&mut self) {
        for _ in 0..self.patience() {
            if self.next < self.tokens.len() {
                self.place(
                    Handle {
                        state: UNKNOWN.state,
                        context: self.context,
                    },
                    &[],
                );
                self.stretch();
            }
        }
    }

    fn try_guess(&mut self, guess: &Guess) -> bool {
        if guess
            .handles
            .last()
            .is_none_or(|top| top.context != self.context)
        {
            return false;
        }
        // A wrong guess mostly fails soon, and one that is nearly right falls into step.
        let (warm, before) = (
            self.tokens.len().min(self.next + self.patience()),
            self.records.len(),
        );
        self.place(UNKNOWN, &guess.handles);
        // One that is too deep inside an item may never fail, but it never gets back to the list.
        let (mut next, mut fits) = (self.next, true);
        while fits && self.forward.below.len() > guess.floor {
            fits = next < warm
                && self
                    .forward
                    .run(&self.tokens[next..=next], &mut self.records)
                    .is_ok();
            next += 1;
        }
        fits = fits
            && self
                .forward
                .run(&self.tokens[next..warm], &mut self.records)
                .is_ok();
        self.records.truncate(before);
        if fits {
            self.next = warm;
            self.stretch();
        }
        fits
    }

    fn previous_kind(&self, token: usize) -> u32 {
        token
            .checked_sub(1)
            .map_or(self.previous, |previous| self.tokens[previous].label)
    }

    /// Sets the pass up at `next`, with `handles` on `bottom`.
    fn place(&mut self, bottom: Handle, handles: &[Handle]) {
        self.forward.previous = self.previous_kind(self.next);
        let forward = &mut self.forward;
        forward.below.truncate(0);
        (forward.top, forward.reduced) = (bottom, NONE);
        for handle in handles {
            forward
                .below
                .push(core::mem::replace(&mut forward.top, *handle));
        }
    }

    /// Reads until the pass needs the bottom handle, and steps over the token that does.
    fn stretch(&mut self) {
        let known = |forward: &Forward| {
            forward
                .below
                .iter()
                .chain([&forward.top])
                .skip(1)
                .copied()
                .collect()
        };
        let bottom = *self.forward.below.first().unwrap_or(&self.forward.top);
        let (start, first_record, assumed) = (self.next, self.records.len(), known(&self.forward));
        let outcome = self.forward.run(&self.tokens[start..], &mut self.records);
        let end = outcome.map_or_else(|read| start + read, |()| self.tokens.len());

        // A failure anywhere else is an error, in the input or in the assumption.
        let can_resume = outcome.is_ok() || self.forward.below.is_empty();
        if can_resume && end > start {
            let (left, reduced) = (known(&self.forward), self.forward.reduced);
            let (tokens, records) = (start..end, first_record..self.records.len());
            self.stretches.push(Stretch {
                tokens,
                records,
                context: bottom.context,
                assumed,
                left,
                reduced,
            });
        } else {
            self.records.truncate(first_record);
        }
        if let Some(token) = self.tokens.get(end) {
            let moves = Moves::new(self.forward.tables);
            self.context = moves
                .relation(
                    self.context,
                    moves.column(self.previous_kind(end), token.label),
                )
                .1;
        }
        self.next = self.tokens.len().min(end + 1);
    }
}
