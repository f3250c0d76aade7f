//! Typed stacks of values. A grammar's are a balanced tree of pairs, so that generated code
//! declares only its type.

use alloc::vec::Vec;

use crate::buffer::{Buffer, InlineStorage};

/// Lists at least this long keep the stack's buffer, as copying them would touch new memory.
const LONG_LIST: usize = 4096;

/// One stack of values.
pub struct Stack<'storage, T>(pub(crate) Buffer<'storage, T>);

impl<T> Stack<'_, T> {
    /// Pushes a value.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        self.0.push(value);
    }

    /// Pops a value.
    #[inline(always)]
    pub fn pop(&mut self) -> T {
        self.0.pop().unwrap_or_else(|| no_argument())
    }

    /// Pops the values above `base`, into a `Vec` of just their size.
    #[inline]
    pub fn list(&mut self, base: usize) -> Vec<T> {
        let length = self.0.len() - base;
        if length >= LONG_LIST && length >= base {
            return self.long_list(base);
        }
        self.0.split_off(base)
    }

    #[cold]
    fn long_list(&mut self, base: usize) -> Vec<T> {
        let mut list = self.0.take();
        self.0.extend(list.drain(..base));
        list.shrink_to_fit();
        list
    }
}

/// Aborts. If it could unwind, the arguments popped so far would each need an address, and not stay
/// in registers.
#[cold]
extern "C" fn no_argument() -> ! {
    unreachable!("an action runs after those that make its arguments")
}

/// All the stacks of a grammar, numbered from left to right.
pub trait Stacks {
    /// How many there are.
    const COUNT: usize;
    /// How many values one of them has.
    fn height(&self, stack: usize) -> usize;
    /// Drops the top value of one of them.
    fn drop_top(&mut self, stack: usize);
}

/// Stacks that can share inline storage.
pub trait FromStorage<'storage>: Stacks {
    /// All empty, each with an equal part of `storage`.
    fn new(storage: &'storage mut InlineStorage) -> Self;
}

impl Stacks for () {
    const COUNT: usize = 0;

    fn height(&self, _: usize) -> usize {
        0
    }

    fn drop_top(&mut self, _: usize) {}
}

impl FromStorage<'_> for () {
    fn new(_: &mut InlineStorage) {}
}

impl<T> Stacks for Stack<'_, T> {
    const COUNT: usize = 1;

    #[inline(always)]
    fn height(&self, _: usize) -> usize {
        self.0.len()
    }

    fn drop_top(&mut self, _: usize) {
        self.pop();
    }
}

impl<'storage, T> FromStorage<'storage> for Stack<'storage, T> {
    #[inline]
    fn new(storage: &'storage mut InlineStorage) -> Self {
        Self(Buffer::new(storage))
    }
}

impl<A: Stacks, B: Stacks> Stacks for (A, B) {
    const COUNT: usize = A::COUNT + B::COUNT;

    #[inline(always)]
    fn height(&self, stack: usize) -> usize {
        if stack < A::COUNT {
            self.0.height(stack)
        } else {
            self.1.height(stack - A::COUNT)
        }
    }

    fn drop_top(&mut self, stack: usize) {
        if stack < A::COUNT {
            self.0.drop_top(stack);
        } else {
            self.1.drop_top(stack - A::COUNT);
        }
    }
}

impl<'storage, A: FromStorage<'storage>, B: FromStorage<'storage>> FromStorage<'storage>
    for (A, B)
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(storage: &'storage mut InlineStorage) -> Self {
        let (left, right) = storage.split_at_mut(storage.len() * A::COUNT / Self::COUNT);
        (A::new(left), B::new(right))
    }
}
