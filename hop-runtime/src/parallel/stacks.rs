//! Moves a slice's values onto the stacks of the join.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use rayon::prelude::*;

use super::pool;
use crate::buffer::Buffer;
use crate::values::{Stack, Stacks};

/// From this many values on, all threads help to move them.
const MANY: usize = 1 << 14;

/// Stacks whose values can go from one thread to another.
#[diagnostic::on_unimplemented(
    message = "`.threads(n)` needs the value of every rule to be `Send`"
)]
pub trait SendStacks: Stacks + Send {
    /// The same values, to be taken from the bottom.
    type Queues: Send;
    /// All empty, and with no room.
    fn empty() -> Self;
    /// Turns each stack into a queue.
    fn into_queues(self) -> Self::Queues;
    /// Turns queues that have been emptied into stacks again, keeping their memory.
    fn from_queues(queues: Self::Queues) -> Self;
    /// Pushes the first `count` values of one queue on the stack with its number.
    fn receive(&mut self, queues: &mut Self::Queues, stack: usize, count: usize);
}

impl SendStacks for () {
    type Queues = ();

    fn empty() {}

    fn into_queues(self) {}

    fn from_queues(_: ()) {}

    fn receive(&mut self, _: &mut (), _: usize, _: usize) {}
}

impl<T: Send> SendStacks for Stack<'_, T> {
    type Queues = VecDeque<T>;

    fn empty() -> Self {
        Self(Buffer::default())
    }

    fn into_queues(mut self) -> VecDeque<T> {
        self.0.take().into()
    }

    fn from_queues(queue: VecDeque<T>) -> Self {
        Self(Vec::from(queue).into())
    }

    fn receive(&mut self, queue: &mut VecDeque<T>, _: usize, count: usize) {
        self.0.reserve(count);
        if count < MANY || count < queue.len() / 2 {
            return self.0.extend(queue.drain(..count));
        }
        let mut values = Vec::from(core::mem::take(queue));
        self.0
            .edit(|stack| pool::shared(|| stack.par_extend(values.par_drain(..count))));
        *queue = values.into();
    }
}

impl<A: SendStacks, B: SendStacks> SendStacks for (A, B) {
    type Queues = (A::Queues, B::Queues);

    fn empty() -> Self {
        (A::empty(), B::empty())
    }

    fn into_queues(self) -> Self::Queues {
        (self.0.into_queues(), self.1.into_queues())
    }

    fn from_queues(queues: Self::Queues) -> Self {
        (A::from_queues(queues.0), B::from_queues(queues.1))
    }

    fn receive(&mut self, queues: &mut Self::Queues, stack: usize, count: usize) {
        if stack < A::COUNT {
            self.0.receive(&mut queues.0, stack, count);
        } else {
            self.1.receive(&mut queues.1, stack - A::COUNT, count);
        }
    }
}
