//! A stack that starts in its caller's frame, and moves to the heap when it outgrows that.
//!
//! A parse has four buffers and one more for each type of value. Allocating them would cost a short
//! input more than all else. A small vector would test where its items are at every push; this
//! pushes just as `Vec` does.

use alloc::alloc::{Layout, alloc, handle_alloc_error, realloc};
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ops::{Deref, DerefMut};
use core::{ptr, slice};

/// From this many bytes on a buffer grows by a quarter and not by its size, so that it holds little
/// to spare.
const LARGE: usize = 1 << 20;

/// Memory that a [`Buffer`] can start in.
pub type Room = [MaybeUninit<u128>];

/// A room of `SIZE` times 16 bytes.
#[inline(always)]
pub const fn room<const SIZE: usize>() -> [MaybeUninit<u128>; SIZE] {
    [const { MaybeUninit::uninit() }; SIZE]
}

/// The items of a `Vec`, or of a room that is borrowed for `'room`.
pub struct Buffer<'room, T> {
    raw: Raw,
    owns: PhantomData<(T, &'room mut Room)>,
}

/// A buffer without the type of its items, so that growing is compiled once.
///
/// `items` is aligned, and valid for `capacity` items. The first `length` are initialised, and the
/// buffer owns them.
struct Raw {
    items: *mut u8,
    length: usize,
    capacity: usize,
    /// Whether the three fields above are those of a `Vec`.
    is_heap: bool,
}

impl Raw {
    /// Moves to a block of the heap with room for `more` items, or aborts.
    ///
    /// It cannot unwind, so a value about to be pushed needs no address to be dropped from, and
    /// stays in registers.
    ///
    /// # Safety
    /// `item` is the layout of the items.
    #[cold]
    #[inline(never)]
    #[allow(improper_ctypes_definitions)]
    unsafe extern "C" fn grow(&mut self, item: &Layout, more: usize) {
        let held = self.capacity * item.size();
        let step = if held >= LARGE {
            self.capacity / 4
        } else {
            self.capacity.max(4)
        };
        let capacity = self.length.saturating_add(more.max(step));
        let layout =
            Layout::from_size_align(capacity.saturating_mul(item.size()), item.align()).ok();
        let layout = layout
            .filter(|it| it.size() > 0)
            .expect("a buffer fits in memory");
        let owns_block = self.is_heap && held > 0;
        // SAFETY: the new size is not 0, and a `Vec` has a block of `held` bytes if that is not 0.
        let items = unsafe {
            let old = Layout::from_size_align_unchecked(held, item.align());
            if owns_block {
                realloc(self.items, old, layout.size())
            } else {
                alloc(layout)
            }
        };
        if items.is_null() {
            handle_alloc_error(layout);
        } else if !owns_block {
            // SAFETY: the block is new, and larger than the items.
            unsafe { ptr::copy_nonoverlapping(self.items, items, self.length * item.size()) };
        }
        *self = Self {
            items,
            capacity,
            is_heap: true,
            ..*self
        };
    }
}

// SAFETY: it owns its items, and nothing else can reach their memory.
unsafe impl<T: Send> Send for Buffer<'_, T> {}
// SAFETY: a shared buffer gives out only shared items.
unsafe impl<T: Sync> Sync for Buffer<'_, T> {}

impl<'room, T> Buffer<'room, T> {
    /// An empty buffer that starts in `room`, as far as its items fit there.
    #[inline(always)]
    pub fn new(room: &'room mut Room) -> Self {
        if size_of::<T>() == 0 || align_of::<T>() > align_of::<u128>() {
            return Self::default();
        }
        let capacity = size_of_val(room) / size_of::<T>();
        Self {
            raw: Raw {
                items: room.as_mut_ptr().cast(),
                length: 0,
                capacity,
                is_heap: false,
            },
            owns: PhantomData,
        }
    }

    #[inline(always)]
    fn items(&self) -> *mut T {
        self.raw.items.cast()
    }

    /// Makes room for `more` items.
    #[inline(always)]
    pub(crate) fn reserve(&mut self, more: usize) {
        if more > self.raw.capacity - self.raw.length {
            // SAFETY: that is the layout of the items.
            unsafe { self.raw.grow(const { &Layout::new::<T>() }, more) };
        }
    }

    /// Appends an item.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        let length = self.raw.length;
        self.reserve(1);
        // SAFETY: `length` is below the capacity, and no item is there.
        unsafe { self.items().add(length).write(item) };
        self.raw.length = length + 1;
    }

    /// Removes the last item.
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<T> {
        self.raw.length = self.raw.length.checked_sub(1)?;
        // SAFETY: an item is there, which the buffer no longer counts.
        Some(unsafe { self.items().add(self.raw.length).read() })
    }

    #[inline(always)]
    pub(crate) fn pop_if(&mut self, is_wanted: impl FnOnce(&T) -> bool) -> Option<T> {
        if is_wanted(self.last()?) {
            self.pop()
        } else {
            None
        }
    }

    /// Forgets the items from `at` on.
    #[inline(always)]
    pub(crate) fn truncate(&mut self, at: usize)
    where
        T: Copy,
    {
        self.raw.length = self.raw.length.min(at);
    }

    /// Removes the items from `at` on, into a `Vec` of just their size.
    #[inline]
    pub(crate) fn split_off(&mut self, at: usize) -> Vec<T> {
        let count = self[at..].len();
        let mut moved = Vec::with_capacity(count);
        self.raw.length = at;
        // SAFETY: `count` items lie from `at` on, which the buffer no longer counts, and `moved` is
        // new and has room.
        unsafe {
            ptr::copy_nonoverlapping(self.items().add(at), moved.as_mut_ptr(), count);
            moved.set_len(count);
        }
        moved
    }

    /// Removes all items, with their memory if that is on the heap.
    pub(crate) fn take(&mut self) -> Vec<T> {
        if !self.raw.is_heap {
            return self.split_off(0);
        }
        let taken = ManuallyDrop::new(core::mem::take(self));
        // SAFETY: these are the parts of a `Vec`, and nothing else will use or free them.
        unsafe { Vec::from_raw_parts(taken.items(), taken.raw.length, taken.raw.capacity) }
    }

    /// Moves the items to the heap, and lets `edit` work on them there.
    #[cfg(any(test, feature = "parallel"))]
    pub(crate) fn edit<R>(&mut self, edit: impl FnOnce(&mut Vec<T>) -> R) -> R {
        let mut items = self.take();
        let result = edit(&mut items);
        *self = items.into();
        result
    }
}

impl<T> From<Vec<T>> for Buffer<'_, T> {
    #[inline(always)]
    fn from(items: Vec<T>) -> Self {
        let mut items = ManuallyDrop::new(items);
        let (length, capacity) = (items.len(), items.capacity());
        Self {
            raw: Raw {
                items: items.as_mut_ptr().cast(),
                length,
                capacity,
                is_heap: true,
            },
            owns: PhantomData,
        }
    }
}

impl<T> Extend<T> for Buffer<'_, T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

impl<T> Default for Buffer<'_, T> {
    #[inline(always)]
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> Deref for Buffer<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `length` items are initialised.
        unsafe { slice::from_raw_parts(self.items(), self.raw.length) }
    }
}

impl<T> DerefMut for Buffer<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as above, and the buffer is not shared.
        unsafe { slice::from_raw_parts_mut(self.items(), self.raw.length) }
    }
}

impl<T> Drop for Buffer<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the buffer owns its items, or is a `Vec`, and is not used again.
        unsafe {
            if self.raw.is_heap {
                drop(Vec::from_raw_parts(
                    self.items(),
                    self.raw.length,
                    self.raw.capacity,
                ));
            } else if self.raw.length > 0 {
                ptr::drop_in_place::<[T]>(&mut **self);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::rc::Rc;
    use core::fmt::Debug;

    use super::*;

    /// Does the same to a buffer and to a `Vec`, in rooms of several sizes.
    fn follow<T: Debug + PartialEq>(item: impl Fn(usize) -> T) {
        for seed in 0..300 {
            let (mut room, mut random) = (room::<9>(), fastrand::Rng::with_seed(seed));
            let (mut buffer, mut vec) = (Buffer::new(&mut room[..random.usize(..10)]), Vec::new());
            for turn in 0..random.usize(..80) {
                let at = random.usize(..=vec.len());
                match random.u8(..40) {
                    0 => assert_eq!(buffer.take(), core::mem::take(&mut vec)),
                    1 => buffer.reserve(at),
                    2 => assert_eq!(buffer.edit(|items| items.split_off(at)), vec.split_off(at)),
                    3..6 => assert_eq!(buffer.split_off(at), vec.split_off(at)),
                    6..10 => assert_eq!(buffer.pop(), vec.pop()),
                    10..13 => {
                        assert_eq!(buffer.pop_if(|_| at % 2 == 0), vec.pop_if(|_| at % 2 == 0))
                    }
                    13 => _ = (buffer.reverse(), vec.reverse()),
                    _ => _ = (buffer.push(item(turn)), vec.push(item(turn))),
                }
                assert!(
                    *buffer == *vec && buffer.as_ptr().is_aligned(),
                    "seed {seed}, turn {turn}"
                );
            }
        }
    }

    #[test]
    fn it_acts_as_a_vec_for_items_of_any_layout() {
        #[derive(Debug, PartialEq)]
        #[repr(align(64))]
        struct Aligned(usize);

        follow(|turn| turn as u8);
        follow(|turn| [turn as u32; 3]);
        follow(|turn| [turn as u128; 12]);
        follow(|_| ());
        follow(Aligned);
    }

    #[test]
    fn each_item_is_dropped_once() {
        let counted = Rc::new(());
        follow(|turn| (turn, counted.clone()));
        assert_eq!(Rc::strong_count(&counted), 1);
    }

    #[test]
    fn a_large_buffer_has_little_to_spare() {
        let mut buffer = Buffer::default();
        (0..=4 * LARGE).for_each(|item| buffer.push(item as u8));
        assert!(buffer.take().capacity() <= 5 * LARGE);
    }
}
