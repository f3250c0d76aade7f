//! What a slice reads: tokens that are lexed already, or [text](super::text).

use core::ops::Range;

use crate::buffer::Buffer;
use crate::driver::forward::Forward;
use crate::token::RawToken;

/// The input of one slice. A *position* in it counts tokens or bytes.
pub(super) trait Source {
    /// About how many positions a token takes.
    const TOKEN: usize;

    /// The positions of the slice.
    fn range(&self) -> Range<usize>;

    /// Takes a token at `at` for granted, so that a guess can begin after it.
    fn anchor(&mut self, at: usize) -> Anchor;

    /// Has `forward` read from the start of `range` to about its end.
    fn read(
        &mut self,
        forward: &mut Forward,
        range: Range<usize>,
        records: &mut Buffer<u16>,
    ) -> Reading;

    /// Ends a stretch with what has been read since the last one.
    fn keep(&mut self) {}

    /// Forgets that instead, and all else that followed from the guess.
    fn discard(&mut self) {}
}

/// A token that a guess can follow.
pub(super) struct Anchor {
    /// What kinds it may have.
    pub kinds: [Option<u32>; 2],
    pub end: usize,
    /// Where to look for another, if no guess fits.
    pub retry: usize,
}

/// How far a pass got.
pub(super) struct Reading {
    pub end: usize,
    /// Why it stopped early, if it did.
    pub stop: Option<Stop>,
    /// The work that was spent past `end`, in positions.
    pub waste: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    /// With one more caller it might go on.
    MayNeedCaller,
    Failed,
}

impl Source for &[RawToken] {
    const TOKEN: usize = 1;

    fn range(&self) -> Range<usize> {
        0..self.len()
    }

    fn anchor(&mut self, at: usize) -> Anchor {
        Anchor {
            kinds: [Some(self[at].label), None],
            end: at + 1,
            retry: at + 1,
        }
    }

    fn read(
        &mut self,
        forward: &mut Forward,
        range: Range<usize>,
        records: &mut Buffer<u16>,
    ) -> Reading {
        let stopped = forward.run(&self[range.clone()], records).err();
        Reading {
            end: stopped.map_or(range.end, |read| range.start + read),
            stop: stopped.map(|_| Stop::MayNeedCaller),
            waste: 0,
        }
    }
}
