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

/// Memory in a caller's frame that a [`Buffer`] can start in.
pub type InlineStorage = [MaybeUninit<u128>];

/// Inline storage of `SIZE` times 16 bytes.
#[inline(always)]
pub const fn inline_storage<const SIZE: usize>() -> [MaybeUninit<u128>; SIZE] {
    [const { MaybeUninit::uninit() }; SIZE]
}

/// The items of a `Vec`, or of inline storage that is borrowed for `'storage`.
pub struct Buffer<'storage, T> {
    raw: Raw,
    owns: PhantomData<(T, &'storage mut InlineStorage)>,
}

/// A buffer without the type of its items, so that growing is compiled once.
///
/// `items` is aligned, and valid for `capacity` items. The first `length` are initialised, and the
/// buffer owns them.
struct Raw {
    items: *mut u8,
    length: usize,
    capacity: usize,
    /// Whether these are the parts of a `Vec` whose capacity is not 0.
    is_on_heap: bool,
}

impl Raw {
    /// Moves to a block of the heap that holds `more` items than there are, or aborts.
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
        let old = self.capacity;
        let step = if old * item.size() >= LARGE {
            old / 4
        } else {
            old.max(4)
        };
        let capacity = self.length.saturating_add(more.max(step));
        let layout =
            Layout::from_size_align(capacity.saturating_mul(item.size()), item.align()).ok();
        let layout = layout
            .filter(|it| it.size() > 0)
            .expect("a buffer fits in memory");
        // SAFETY: the new size is not 0, and a `Vec` has a block for just its capacity.
        let items = unsafe {
            if self.is_on_heap {
                let held = Layout::from_size_align_unchecked(old * item.size(), item.align());
                realloc(self.items, held, layout.size())
            } else {
                alloc(layout)
            }
        };
        if items.is_null() {
            handle_alloc_error(layout);
        } else if !self.is_on_heap {
            // SAFETY: the block is new, and larger than the items.
            unsafe { ptr::copy_nonoverlapping(self.items, items, self.length * item.size()) };
        }
        (self.items, self.capacity, self.is_on_heap) = (items, capacity, true);
    }

    /// Drops the items, and frees their block if it is on the heap.
    ///
    /// # Safety
    /// They are of the type `T`, and are not used again.
    #[inline(never)]
    unsafe fn release<T>(&mut self) {
        let items = self.items.cast::<T>();
        // SAFETY: the buffer owns its items, and on the heap it has the parts of a `Vec`.
        unsafe {
            if self.is_on_heap {
                drop(Vec::from_raw_parts(items, self.length, self.capacity));
            } else {
                ptr::slice_from_raw_parts_mut(items, self.length).drop_in_place();
            }
        }
    }
}

// SAFETY: it owns its items, and nothing else can reach their memory.
unsafe impl<T: Send> Send for Buffer<'_, T> {}
// SAFETY: a shared buffer gives out only shared items.
unsafe impl<T: Sync> Sync for Buffer<'_, T> {}

impl<'storage, T> Buffer<'storage, T> {
    /// An empty buffer that starts in `storage`, as far as its items fit there.
    #[inline(always)]
    pub fn new(storage: &'storage mut InlineStorage) -> Self {
        if size_of::<T>() == 0 || align_of::<T>() > align_of::<u128>() {
            return Self::default();
        }
        Self {
            raw: Raw {
                items: storage.as_mut_ptr().cast(),
                length: 0,
                capacity: size_of_val(storage) / size_of::<T>(),
                is_on_heap: false,
            },
            owns: PhantomData,
        }
    }

    #[inline(always)]
    fn items(&self) -> *mut T {
        self.raw.items.cast()
    }

    /// How many items it can hold before it moves.
    pub(crate) fn capacity(&self) -> usize {
        self.raw.capacity
    }

    /// Makes sure that `more` items fit.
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
        // SAFETY: the place at `length` is within the capacity, and no item is there.
        unsafe { self.items().add(length).write(item) };
        self.raw.length = length + 1;
    }

    /// The same stack, for a loop that would rather stop than make it grow.
    #[inline(always)]
    pub fn fixed(&mut self) -> Fixed<'_, T>
    where
        T: Copy,
    {
        const { assert!(size_of::<T>() > 0) };
        let items = self.items();
        // SAFETY: both places lie in the block, or at its end.
        let (top, end) = unsafe { (items.add(self.raw.length), items.add(self.raw.capacity)) };
        Fixed {
            top,
            end,
            raw: &mut self.raw,
        }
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
        // new and holds as many.
        unsafe {
            ptr::copy_nonoverlapping(self.items().add(at), moved.as_mut_ptr(), count);
            moved.set_len(count);
        }
        moved
    }

    /// Removes all items, with their memory if that is on the heap.
    pub(crate) fn take(&mut self) -> Vec<T> {
        if !self.raw.is_on_heap {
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

/// A [`Buffer`] that cannot grow, with items of some size. A loop that uses it calls nothing, so
/// all its variables stay in registers.
///
/// The buffer's items are those before `top`. Its length is put right when this is dropped.
pub struct Fixed<'a, T: Copy> {
    top: *mut T,
    end: *mut T,
    raw: &'a mut Raw,
}

impl<T: Copy> Fixed<'_, T> {
    /// Whether `count` more items fit.
    #[inline(always)]
    pub(crate) fn can_take(&self, count: usize) -> bool {
        self.end.addr() - self.top.addr() >= count * size_of::<T>()
    }

    /// Appends an item, if it fits.
    #[inline(always)]
    #[must_use]
    pub fn push(&mut self, item: T) -> Option<()> {
        if self.top == self.end {
            return None;
        }
        // SAFETY: `top` is a place in the block, with no item.
        unsafe {
            self.top.write(item);
            self.top = self.top.add(1);
        }
        Some(())
    }

    /// The last item.
    #[inline(always)]
    pub(crate) fn last(&self) -> Option<T> {
        // SAFETY: unless `top` is the start of the block, an item lies before it.
        (self.top != self.raw.items.cast()).then(|| unsafe { self.top.sub(1).read() })
    }

    /// Removes the last item.
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<T> {
        let last = self.last()?;
        self.top = self.top.wrapping_sub(1);
        Some(last)
    }
}

impl<T: Copy> Drop for Fixed<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.raw.length = (self.top.addr() - self.raw.items.addr()) / size_of::<T>();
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
                is_on_heap: capacity > 0,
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
        // After a short parse there is nothing to do, and no call is made to find that out.
        if self.raw.is_on_heap || core::mem::needs_drop::<T>() && self.raw.length > 0 {
            // SAFETY: the buffer is not used again.
            unsafe { self.raw.release::<T>() };
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::rc::Rc;
    use core::fmt::Debug;

    use super::*;

    /// Does the same to a buffer and to a `Vec`, with inline storage of several sizes.
    fn follow<T: Debug + PartialEq>(item: impl Fn(usize) -> T) {
        for seed in 0..300 {
            let (mut storage, mut random) = (inline_storage::<9>(), fastrand::Rng::with_seed(seed));
            let (mut buffer, mut vec) =
                (Buffer::new(&mut storage[..random.usize(..10)]), Vec::new());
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
    fn a_fixed_buffer_acts_as_a_vec_until_it_is_full() {
        let (mut storage, mut random) = (inline_storage::<2>(), fastrand::Rng::with_seed(1));
        let (mut buffer, mut vec) = (Buffer::new(&mut storage), Vec::new());
        let mut refusals = 0;
        for turn in 0..200_000_u32 {
            let mut fixed = buffer.fixed();
            assert_eq!(fixed.last(), vec.last().copied());
            if random.u8(..4) == 0 {
                assert_eq!(fixed.pop(), vec.pop());
                continue;
            }
            let (can_take, pushed) = (fixed.can_take(1), fixed.push(turn));
            assert_eq!(can_take, pushed.is_some());
            drop(fixed);
            if pushed.is_none() {
                buffer.push(turn);
                refusals += 1;
            }
            vec.push(turn);
        }
        assert!(*buffer == *vec && (5..50).contains(&refusals), "{refusals}");
    }

    #[test]
    fn a_large_buffer_has_little_to_spare() {
        let mut buffer = Buffer::default();
        (0..=4 * LARGE).for_each(|item| buffer.push(item as u8));
        assert!(buffer.take().capacity() <= 5 * LARGE);
    }
}
