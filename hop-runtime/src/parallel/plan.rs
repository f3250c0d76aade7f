//! Whether to use threads, and how many slices to make.

use crate::request::Threads;
use crate::team::Team;

/// A smaller slice costs more to hand over than to parse.
const MIN_SLICE: usize = 48 << 10;

/// A slice of this size stays in the cache through a pass.
const LARGE_SLICE: usize = 1 << 20;

/// Several slices a thread even out slices of unequal cost.
const SLICES_PER_THREAD: usize = 8;

/// How one input is shared out. Dropping it ends the helpers.
pub(super) struct Plan {
    pub team: Team,
    /// The length of the input.
    length: usize,
    /// The number of slices that a test wants for all of the input.
    forced: Option<usize>,
}

impl Plan {
    /// `None` if an input of this `length` is best left to the calling thread.
    pub fn new(threads: Threads, length: usize) -> Option<Self> {
        let forced = threads.slices;
        if forced.is_none() && length < 2 * MIN_SLICE {
            return None;
        }
        let team = Team::new(threads.count);
        if forced.is_none() && team.size() == 1 {
            return None;
        }
        Some(Self {
            team,
            length,
            forced,
        })
    }

    /// How many slices to make of a section of so many bytes. At least 1.
    pub fn slices(&self, bytes: usize) -> usize {
        let share_of = |all: usize| {
            let exact = all as u128 * bytes as u128;
            exact.div_ceil(self.length.max(1) as u128) as usize
        };
        if let Some(all) = self.forced {
            return share_of(all).max(1);
        }
        // Their size follows the whole input, since longer slices guess better.
        let all = self.wave().max(self.length / LARGE_SLICE);
        let two_each = 2 * self.team.size();
        share_of(all).max(two_each).min(bytes / MIN_SLICE).max(1)
    }

    /// How many slices keep the team busy. A pass that needs memory for each slice at work takes
    /// them in *waves* of this many.
    pub fn wave(&self) -> usize {
        self.team.size() * SLICES_PER_THREAD
    }
}
