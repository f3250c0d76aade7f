//! The forward pass over a slice whose stack is not known, in a HOP form.
//!
//! A handle that begins in the slice needs only the context under it, so the slice reduces those
//! and leaves the tokens between them to the join. In a long list or a chain of operators that
//! would be most tokens. There the slice stops, and later goes on from a guess at the top of the
//! stack, taken from where the join met such a list.
//!
//! # Example
//!
//! Take `value = NAME | "[" value ("," value)* "]"`, and a slice from the middle of a long list:
//!
//! ```text
//! tokens      , [ a , b ] , c , [ d ] , e , f , g , [ h ] , i ]
//! at first      \___1___/   2   \_3_/   4 |
//! on a guess                              | warm-up \____5____/
//! ```
//!
//! Each `,` outside the inner brackets belongs to a handle that began before the slice, so the
//! slice steps over it. The `[` after it starts a handle whatever the stack holds, provided that
//! the context is that of a `,`. So the slice assumes only this, and reads *stretch* 1. It leaves
//! no handle, and a reduced `value`. When the join gets to that `[`, it checks the context, takes
//! the `value`, and goes on at the next `,`.
//!
//! That way the join would still read every second token. So after a few stretches the slice's
//! patience ends. The join reads a sample of what follows, and notes the stacks that it sees from
//! the list's handle up: here that handle after a `,`, and the same with an item's handles on it.
//! Every slice that has stopped tries these as guesses. It warms up on a few tokens, whose records
//! it drops. If they fit, it reads stretch 5, assuming the handles that it then has. The join
//! compares those with its own. If they differ, it reads the stretch itself: a wrong guess costs
//! only time.

use alloc::vec::Vec;

use super::stretch::Stretch;
use crate::buffer::Buffer;
use crate::driver::forward::Forward;
use crate::driver::moves::{Handle, Moves};
use crate::tables::NONE;
use crate::token::RawToken;

/// Stands under the handles that a slice knows or guesses. Nothing can be read in its state, so the
/// pass stops where it would need the true handle. With the dead context it fits any stack.
const UNKNOWN: Handle = Handle {
    state: 0,
    context: Stretch::ANY_CONTEXT,
};

/// What the top of the stack may be, inside a list.
#[derive(PartialEq)]
pub(super) struct ListGuess {
    pub handles: Vec<Handle>,
    /// How few of them are left between the list's items.
    pub floor: usize,
}

/// What is known of one slice.
pub(super) struct Speculation<'a> {
    pub tokens: &'a [RawToken],
    /// Those that the join has yet to see. They are in order, apart, and before `next`.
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
        let (mut context, mut previous) = (forward.top.context, 0);
        for kind in before {
            context = context_after(&forward, context, previous, kind);
            previous = kind;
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

    pub fn is_done(&self) -> bool {
        self.next == self.tokens.len()
    }

    /// How many tokens the slice leaves to the join before it takes them for a list.
    pub fn patience(&self) -> usize {
        (self.tokens.len() / 512).clamp(4, 512)
    }

    /// Goes on from where the join is.
    pub fn skip_to(&mut self, next: usize, context: u16) {
        debug_assert!(self.next <= next && self.stretches.is_empty());
        (self.next, self.context) = (next, context);
    }

    /// Reads from the slice's start until its end, or until a list that none of `guesses` fits.
    pub fn start(&mut self, guesses: &[ListGuess]) {
        self.records.reserve(self.tokens.len() * 2);
        self.read_inner_handles();
        self.go_on(guesses);
    }

    /// The same, from the list where it stopped.
    pub fn go_on(&mut self, guesses: &[ListGuess]) {
        while !self.is_done() && guesses.iter().any(|guess| self.warm_up(guess)) {
            self.read_stretch();
            self.read_inner_handles();
        }
    }

    /// Reads stretches that assume only a context, until its patience ends.
    fn read_inner_handles(&mut self) {
        for _ in 0..self.patience() {
            if self.is_done() {
                return;
            }
            let context = self.context;
            self.set_stack(Handle { context, ..UNKNOWN }, &[]);
            self.read_stretch();
        }
    }

    /// Tries `guess` on a few tokens. If they fit, the slice and its pass stand after them.
    ///
    /// A wrong guess mostly fails soon, and one that is nearly right falls into step.
    fn warm_up(&mut self, guess: &ListGuess) -> bool {
        let top_context = guess.handles.last().map(|top| top.context);
        if top_context != Some(self.context) {
            return false;
        }
        let end = self.tokens.len().min(self.next + self.patience());
        let kept_records = self.records.len();
        self.set_stack(UNKNOWN, &guess.handles);
        let fits = self.reads_as_list(&self.tokens[self.next..end], guess.floor);
        self.records.truncate(kept_records);
        if fits {
            self.next = end;
        }
        fits
    }

    /// Whether the pass can read `tokens`, and gets down to `floor` handles on the way. A guess
    /// that is too deep inside an item may never fail, but it never gets back to the list.
    fn reads_as_list(&mut self, mut tokens: &[RawToken], floor: usize) -> bool {
        while self.forward.below.len() > floor {
            let Some((first, rest)) = tokens.split_at_checked(1) else {
                return false;
            };
            if self.forward.run(first, &mut self.records).is_err() {
                return false;
            }
            tokens = rest;
        }
        self.forward.run(tokens, &mut self.records).is_ok()
    }

    /// Sets the pass up at `next`, with `handles` on `bottom`.
    fn set_stack(&mut self, bottom: Handle, handles: &[Handle]) {
        self.forward.previous = self.kind_before(self.next);
        let forward = &mut self.forward;
        forward.below.truncate(0);
        (forward.top, forward.reduced) = (bottom, NONE);
        for handle in handles {
            forward.below.push(forward.top);
            forward.top = *handle;
        }
    }

    /// Reads until the pass needs the bottom handle, and steps over the token that does.
    fn read_stretch(&mut self) {
        let bottom = *self.forward.below.first().unwrap_or(&self.forward.top);
        debug_assert_eq!(bottom.state, UNKNOWN.state);
        let (start, first_record) = (self.next, self.records.len());
        let assumed = self.handles_above_bottom();
        let (end, is_usable) = match self.forward.run(&self.tokens[start..], &mut self.records) {
            Ok(()) => (self.tokens.len(), true),
            // A stop above the bottom handle is an error, in the input or in the assumption.
            Err(read) => (start + read, self.forward.below.is_empty()),
        };
        if is_usable && end > start {
            self.stretches.push(Stretch {
                tokens: start..end,
                records: first_record..self.records.len(),
                context: bottom.context,
                assumed,
                left: self.handles_above_bottom(),
                reduced: self.forward.reduced,
            });
        } else {
            self.records.truncate(first_record);
        }

        self.next = end;
        if let Some(token) = self.tokens.get(end) {
            let previous = self.kind_before(end);
            self.context = context_after(&self.forward, self.context, previous, token.label);
            self.next += 1;
        }
    }

    fn handles_above_bottom(&self) -> Vec<Handle> {
        let stack = self.forward.below.iter().chain([&self.forward.top]);
        stack.skip(1).copied().collect()
    }

    fn kind_before(&self, token: usize) -> u32 {
        match token {
            0 => self.previous,
            _ => self.tokens[token - 1].label,
        }
    }
}

/// The context once a token of `kind` is on the stack, if `context` is the one under it.
fn context_after(forward: &Forward, context: u16, previous: u32, kind: u32) -> u16 {
    let moves = Moves::new(forward.tables);
    moves
        .relation(context, moves.column(previous, kind))
        .context
}
