//! The records of one slice, which the backward pass later turns into steps.
//!
//! With a contextual lexer, its tokens are put together in the same way.

use alloc::vec::Vec;
use core::ops::Range;

use crate::buffer::Buffer;

/// Who made some records.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Author {
    /// The slice's own thread.
    Slice,
    Join,
}

/// A run of records in one author's buffer.
#[derive(Clone)]
pub(super) struct Part {
    pub author: Author,
    pub range: Range<usize>,
}

/// Each author has a buffer, so that the join copies nothing. That of the slice also holds the
/// records of stretches that did not fit, which no part covers.
#[derive(Default)]
pub(super) struct Records<T = u16> {
    buffers: [Buffer<'static, T>; 2],
    /// The records that count, in the order of the input.
    pub parts: Vec<Part>,
}

impl<T: Copy> Records<T> {
    pub fn buffer(&mut self, author: Author) -> &mut Buffer<'static, T> {
        &mut self.buffers[author as usize]
    }

    /// Makes what `write` appends to the join's buffer the next records that count.
    pub fn add_own<R>(&mut self, write: impl FnOnce(&mut Buffer<T>) -> R) -> R {
        let own = self.buffer(Author::Join);
        let (first, result) = (own.len(), write(own));
        let added = first..own.len();
        if !added.is_empty() {
            self.add_part(Author::Join, added);
        }
        result
    }

    /// Makes `range` of a buffer the next records that count.
    pub fn add_part(&mut self, author: Author, range: Range<usize>) {
        match self.parts.last_mut() {
            Some(last) if last.author == author && last.range.end == range.start => {
                last.range.end = range.end;
            }
            _ => self.parts.push(Part { author, range }),
        }
    }

    /// The contents of each part.
    pub fn runs(&self) -> impl Iterator<Item = &[T]> {
        let run = |part: &Part| &self.buffers[part.author as usize][part.range.clone()];
        self.parts.iter().map(run)
    }

    /// All that count in one buffer, and how many others come first there. The slice's longest part
    /// stays in place, if those before it fit.
    pub fn in_one_buffer(mut self) -> (Buffer<'static, T>, usize) {
        let of_slice = (self.parts.iter().enumerate()).filter(|it| it.1.author == Author::Slice);
        let longest = of_slice.max_by_key(|(_, part)| part.range.len());
        let Some((place, kept)) = longest.map(|(place, part)| (place, part.range.clone())) else {
            return (core::mem::take(self.buffer(Author::Join)), 0);
        };
        let runs = Vec::from_iter(self.runs());
        let (before, after) = (runs[..place].concat(), runs[place + 1..].concat());

        let mut all = self.buffer(Author::Slice).take();
        all.truncate(kept.end);
        all.reserve_exact(after.len() + before.len().saturating_sub(kept.start));
        all.extend(after);
        let skip = kept.start.saturating_sub(before.len());
        all.splice(skip..kept.start, before);
        (all.into(), skip)
    }
}
