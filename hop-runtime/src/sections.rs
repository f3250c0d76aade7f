//! A long input is read in sections, so that memory follows what has been read.
//!
//! Tokens can take twelve times the size of their text. Each section is lexed and then goes through
//! the forward pass, before any memory is spent on the next. Sections double in size, so they are
//! few.
//!
//! They are the same for any number of threads. So an error keeps the same scanner calls from being
//! reached on one thread as on several.

use core::ops::Range;

use crate::token::Input;

/// An input of up to this many bytes needs no memory reserved for its tokens.
pub(crate) const SHORT: usize = 256;

/// An input of up to this many bytes is one section.
pub(crate) const SINGLE: usize = 4 << 20;

/// Up to here, the tokens of an input that begins well get their memory at once. Allocators grow a
/// block of that size by copying it, and a larger one by remapping its pages.
const RESERVED_AT_ONCE: usize = 16 << 20;

/// How many bytes of usual text there are to a token.
pub(crate) const USUAL_TOKEN: usize = 6;

/// The sections of `input`, at least one. With [`SINGLE`] they end at 16 KiB, 4 MiB, 8 MiB and so
/// on.
pub(crate) fn of(input: Input, single: usize) -> impl Iterator<Item = Range<usize>> {
    let length = input.bytes().len();
    // A short first section turns away a file of the wrong kind at almost no cost.
    let first_end = if length <= single {
        length
    } else {
        input.next_boundary(single / 256)
    };
    core::iter::successors(Some(0..first_end), move |previous| {
        if previous.end == length {
            return None;
        }
        let end = previous.end.saturating_mul(2).max(single);
        Some(previous.end..input.next_boundary(end))
    })
}

/// How many tokens so many bytes of usual text have.
#[inline]
pub(crate) fn usual_tokens(bytes: usize) -> usize {
    bytes / USUAL_TOKEN + 16
}

/// How many bytes so many tokens of usual text have.
#[cfg(feature = "parallel")]
pub(crate) fn usual_bytes(tokens: usize) -> usize {
    tokens.saturating_mul(USUAL_TOKEN)
}

/// How many more tokens to reserve at `section`, after `found` in the input before it.
pub(crate) fn tokens_to_reserve(input: Input, section: &Range<usize>, found: usize) -> usize {
    if section.start == 0 {
        return usual_tokens(section.len());
    }
    if section.start < RESERVED_AT_ONCE {
        return usual_tokens(input.bytes().len().min(RESERVED_AT_ONCE) - section.start);
    }
    let at_same_density = (found as u64 * section.len() as u64 / section.start as u64) as usize;
    at_same_density + at_same_density / 16
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn sections_double_and_end_between_characters() {
        let ends = |input, single| Vec::from_iter(of(input, single).map(|section| section.end));
        assert_eq!(ends(Input::Text(""), 512), [0]);
        assert_eq!(ends(Input::Bytes(&[0; 512]), 512), [512]);
        assert_eq!(
            ends(Input::Bytes(&[0; 3000]), 512),
            [2, 512, 1024, 2048, 3000]
        );
        assert_eq!(ends(Input::Text("語語語語語"), 4), [0, 6, 12, 15]);
    }
}
