//! Moves a slice's values onto the stacks of the join.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ptr;

use crate::buffer::Buffer;
use crate::team::{Team, panics};
use crate::values::{Stack, Stacks};

/// From this many values on, all threads help to move them.
const MANY: usize = 1 << 14;

/// How many values a thread moves at a time.
const CHUNK: usize = 1 << 12;

/// Stacks whose values can go from one thread to another.
#[diagnostic::on_unimplemented(
    message = "`.threads(n)` needs the value of every rule to be `Send`"
)]
pub trait SendStacks: Stacks + Send {
    /// The same values, to be taken from the bottom.
    type Queues: Send;
    /// All empty, and with no inline storage.
    fn empty() -> Self;
    /// Turns each stack into a queue.
    fn into_queues(self) -> Self::Queues;
    /// Turns queues that have been emptied into stacks again, keeping their memory.
    fn from_queues(queues: Self::Queues) -> Self;
    /// Pushes the first `count` values of one queue on the stack with its number.
    fn receive(&mut self, queues: &mut Self::Queues, stack: usize, count: usize, team: &Team);
    /// Drops the values one by one, and ignores their panics.
    fn discard(queues: Self::Queues);
}

impl SendStacks for () {
    type Queues = ();

    fn empty() {}

    fn into_queues(self) {}

    fn from_queues(_: ()) {}

    fn receive(&mut self, _: &mut (), _: usize, _: usize, _: &Team) {}

    fn discard(_: ()) {}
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

    fn receive(&mut self, queue: &mut VecDeque<T>, _: usize, count: usize, team: &Team) {
        self.0.reserve(count);
        // Moving many at once also moves those that stay, so it must take at least half.
        if count < MANY || count < queue.len() / 2 {
            return self.0.extend(queue.drain(..count));
        }
        let mut values = Vec::from(core::mem::take(queue));
        self.0
            .edit(|stack| move_front(&mut values, count, stack, team));
        *queue = values.into();
    }

    fn discard(queue: VecDeque<T>) {
        if core::mem::needs_drop::<T>() {
            for value in queue {
                _ = panics::catch(|| drop(value));
            }
        }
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

    fn receive(&mut self, queues: &mut Self::Queues, stack: usize, count: usize, team: &Team) {
        if stack < A::COUNT {
            self.0.receive(&mut queues.0, stack, count, team);
        } else {
            self.1.receive(&mut queues.1, stack - A::COUNT, count, team);
        }
    }

    fn discard(queues: Self::Queues) {
        A::discard(queues.0);
        B::discard(queues.1);
    }
}

/// Does `to.extend(from.drain(..count))` on all threads. For a long flat list, the copying and its
/// page faults would otherwise be most of the join. On two threads, it takes 10% to 25% off the
/// time for a JSON array of 25 million numbers.
fn move_front<T: Send>(from: &mut Vec<T>, count: usize, to: &mut Vec<T>, team: &Team) {
    to.reserve(count);
    let sources = from[..count].chunks_mut(CHUNK);
    let targets = to.spare_capacity_mut()[..count].chunks_mut(CHUNK);
    team.each(sources.zip(targets), |(source, target)| {
        // SAFETY: both chunks have the same length, and lie in different vectors. The copies have
        // no owner yet.
        unsafe {
            ptr::copy_nonoverlapping(source.as_ptr(), target.as_mut_ptr().cast(), source.len())
        }
    });
    let staying = from.len() - count;
    // SAFETY: `each` has run on every chunk, so `to` has `count` more values. `from` forgets the
    // same ones, by moving those that stay over them. Nothing here can panic.
    unsafe {
        to.set_len(to.len() + count);
        let front = from.as_mut_ptr();
        ptr::copy(front.add(count), front, staying);
        from.set_len(staying);
    }
}

#[cfg(test)]
mod tests {
    use alloc::sync::Arc;

    use super::*;

    #[test]
    fn moving_on_all_threads_is_draining() {
        let counted = Arc::new(());
        let values = |count| Vec::from_iter((0..count).map(|it| (it, counted.clone())));
        for count in [0, 1, CHUNK, 2 * CHUNK + 1, 3 * CHUNK] {
            let (mut from, mut to) = (values(3 * CHUNK), values(5));
            let (mut safe_from, mut safe_to) = (from.clone(), to.clone());
            move_front(&mut from, count, &mut to, &Team::new(3));
            safe_to.extend(safe_from.drain(..count));
            assert!(from == safe_from && to == safe_to, "{count}");
        }
        assert_eq!(Arc::strong_count(&counted), 1);
    }
}
