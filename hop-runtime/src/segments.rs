//! A sequence held in the buffers that threads filled, so that joining them copies nothing.
//! Each buffer is a *segment*.

use alloc::vec::Vec;

/// Capacity for this many items is not worth a call of the allocator.
const MAX_SLACK: usize = 64;

/// One buffer of a sequence.
#[derive(Clone, Debug, Default)]
pub(crate) struct Segment<T, X = ()> {
    /// The place in the sequence of the first item that counts.
    pub start: u32,
    /// How many items at the front do not count.
    pub skip: u32,
    pub items: Vec<T>,
    /// What the items need to be read.
    pub extra: X,
}

impl<T, X> Segment<T, X> {
    pub fn end(&self) -> u32 {
        self.start + self.items.len() as u32 - self.skip
    }

    pub fn as_slice(&self) -> &[T] {
        &self.items[self.skip as usize..]
    }

    pub fn as_mut_slice(&mut self) -> &mut [T] {
        &mut self.items[self.skip as usize..]
    }

    #[inline]
    pub fn get(&self, index: u32) -> &T {
        &self.items[(index - self.start + self.skip) as usize]
    }

    #[inline]
    pub fn get_mut(&mut self, index: u32) -> &mut T {
        &mut self.items[(index - self.start + self.skip) as usize]
    }
}

/// A sequence in segments. With one thread there is only the last.
///
/// The first segment starts at 0, and each other where the one before ends. Only the last can be
/// empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Segments<T, X = ()> {
    pub earlier: Vec<Segment<T, X>>,
    pub last: Segment<T, X>,
}

impl<T, X> Segments<T, X> {
    pub fn whole(items: Vec<T>, extra: X) -> Self {
        Self {
            earlier: Vec::new(),
            last: Segment {
                start: 0,
                skip: 0,
                items,
                extra,
            },
        }
    }

    pub fn len(&self) -> u32 {
        self.last.end()
    }

    #[cfg(feature = "parallel")]
    pub fn iter(&self) -> impl Iterator<Item = &Segment<T, X>> {
        self.earlier.iter().chain([&self.last])
    }

    /// Gives back the capacity that was reserved and not used, where that is much.
    pub fn shrink(&mut self) {
        for Segment { items, .. } in self.earlier.iter_mut().chain([&mut self.last]) {
            if items.capacity() - items.len() > MAX_SLACK + items.len() / 8 {
                items.shrink_to_fit();
            }
        }
    }

    /// Which of the earlier segments holds `index`.
    fn place(&self, index: u32) -> usize {
        self.earlier
            .partition_point(|segment| segment.start <= index)
            - 1
    }

    /// The segment that holds `index`.
    #[inline]
    pub fn segment(&self, index: u32) -> &Segment<T, X> {
        if index >= self.last.start {
            &self.last
        } else {
            &self.earlier[self.place(index)]
        }
    }

    #[inline]
    pub fn get(&self, index: u32) -> &T {
        self.segment(index).get(index)
    }

    #[inline]
    pub fn get_mut(&mut self, index: u32) -> &mut T {
        if index >= self.last.start {
            return self.last.get_mut(index);
        }
        let place = self.place(index);
        self.earlier[place].get_mut(index)
    }

    /// Appends the items of `items` after the first `skip`.
    #[cfg(feature = "parallel")]
    pub fn push(&mut self, items: Vec<T>, skip: u32, extra: X) {
        debug_assert!(skip as usize <= items.len());
        let segment = Segment {
            start: self.len(),
            skip,
            items,
            extra,
        };
        let previous = core::mem::replace(&mut self.last, segment);
        if !previous.as_slice().is_empty() {
            self.earlier.push(previous);
        }
    }
}
