//! Gives equal values equal ids.

use std::borrow::Borrow;
use std::hash::Hash;
use std::ops::Deref;

use rustc_hash::FxHashMap;

use crate::collections::index::{Id, IdVec};

/// Distinct values, numbered in the order they were first seen.
#[derive(Clone, Debug)]
pub struct Interner<I, T> {
    items: IdVec<I, T>,
    ids: FxHashMap<T, I>,
}

impl<I: Id, T: Clone + Eq + Hash> Interner<I, T> {
    /// An interner in which `first` has id 0.
    pub fn starting_with(first: T) -> Self {
        let mut interner = Self::default();
        interner.intern(first);
        interner
    }

    /// The id of `item`, which is added if it is new.
    pub fn intern(&mut self, item: T) -> I {
        *self
            .ids
            .entry(item)
            .or_insert_with_key(|item| self.items.add(item.clone()))
    }

    /// The id of `item`, if it has one.
    pub fn find<Q: Eq + Hash + ?Sized>(&self, item: &Q) -> Option<I>
    where
        T: Borrow<Q>,
    {
        self.ids.get(item).copied()
    }

    /// The next value that a worklist has not seen, counting in `seen`.
    pub fn next_after(&self, seen: &mut usize) -> Option<(I, T)> {
        let item = self.items.get(*seen)?.clone();
        *seen += 1;
        Some((I::new(*seen - 1), item))
    }
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self {
            items: IdVec::default(),
            ids: FxHashMap::default(),
        }
    }
}

impl<I, T> Deref for Interner<I, T> {
    type Target = IdVec<I, T>;

    #[inline(always)]
    fn deref(&self) -> &IdVec<I, T> {
        &self.items
    }
}
