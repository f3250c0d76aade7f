//! The records of one slice, which the backward pass later turns into steps.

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
pub(super) struct Records {
    buffers: [Buffer<'static, u16>; 2],
    /// The records that count, in the order of the input.
    pub parts: Vec<Part>,
}

impl Records {
    pub fn buffer(&mut self, author: Author) -> &mut Buffer<'static, u16> {
        &mut self.buffers[author as usize]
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
    pub fn runs(&self) -> impl Iterator<Item = &[u16]> {
        let run = |part: &Part| &self.buffers[part.author as usize][part.range.clone()];
        self.parts.iter().map(run)
    }
}
