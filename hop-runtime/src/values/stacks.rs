//! Typed stacks of values. A grammar's are a balanced tree of pairs, so that generated code declares only its type.

use alloc::vec::Vec;

/// Lists at least this long keep the stack's buffer, as copying them would touch new memory.
const LONG_LIST: usize = 4096;

/// One stack of values.
pub struct Stack<T>(pub(crate) Vec<T>);

impl<T> Stack<T> {
    /// Pushes a value.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        self.0.push(value);
    }

    /// Pops a value.
    #[inline(always)]
    pub fn pop(&mut self) -> T {
        self.0.pop().expect("an action runs after those that make its arguments")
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
        let mut list = core::mem::take(&mut self.0);
        self.0 = list.drain(..base).collect();
        list.shrink_to_fit();
        list
    }
}

/// All the stacks of a grammar, numbered from left to right.
pub trait Stacks {
    /// How many there are.
    const COUNT: usize;
    /// All empty.
    fn new() -> Self;
    /// How many values one of them has.
    fn height(&self, stack: usize) -> usize;
}

impl Stacks for () {
    const COUNT: usize = 0;

    fn new() -> Self {}

    fn height(&self, _: usize) -> usize {
        0
    }
}

impl<T> Stacks for Stack<T> {
    const COUNT: usize = 1;

    #[inline(always)]
    fn new() -> Self {
        Self(Vec::new())
    }

    #[inline(always)]
    fn height(&self, _: usize) -> usize {
        self.0.len()
    }
}

impl<A: Stacks, B: Stacks> Stacks for (A, B) {
    const COUNT: usize = A::COUNT + B::COUNT;

    #[inline(always)]
    fn new() -> Self {
        (A::new(), B::new())
    }

    #[inline(always)]
    fn height(&self, stack: usize) -> usize {
        if stack < A::COUNT { self.0.height(stack) } else { self.1.height(stack - A::COUNT) }
    }
}
