//! The table `choices`, which the backward pass follows.
//!
//! It is rows of triples of numbers. A record is the offset of a row, which has a [`Choice`] for
//! each rank. The triple before a row counts its choices, so no record is 0.

use alloc::vec::Vec;

use super::NONE;

/// Stands for [`Link::Begin`] where a call has its caller's rank.
const BEGIN: u16 = NONE - 1;

/// What a move did, if the path goes through one rank after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    /// The step of the move.
    pub step: u16,
    /// The rank for the record before this one. [`Link::Begin`] overrides it.
    pub previous: u16,
    /// Which handle that record belongs to.
    pub link: Link,
}

/// How the backward pass gets from one handle to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Link {
    /// No rank needs keeping or restoring.
    Plain,
    /// The move read a reduced handle, whose records come before it.
    Call {
        /// The rank to go on with before that handle.
        caller: u16,
    },
    /// The move read a handle's first token, so the pass goes on with the rank of its caller.
    Begin,
}

impl Choice {
    /// As the table holds it.
    pub fn encode(self) -> [u16; 3] {
        let link = match self.link {
            Link::Plain => NONE,
            Link::Begin => BEGIN,
            Link::Call { caller } => {
                debug_assert!(caller < BEGIN);
                caller
            }
        };
        [self.step, self.previous, link]
    }

    /// From the table.
    #[inline(always)]
    pub fn decode([step, previous, link]: [u16; 3]) -> Self {
        let link = match link {
            NONE => Link::Plain,
            BEGIN => Link::Begin,
            caller => Link::Call { caller },
        };
        Self {
            step,
            previous,
            link,
        }
    }
}

/// The table, for reading.
#[derive(Clone, Copy)]
pub struct Choices<'t>(&'t [[u16; 3]]);

impl<'t> Choices<'t> {
    /// Appends `row` to the table's numbers, and returns its record. `None` if 16 bits are too few.
    pub fn push_row(numbers: &mut Vec<u16>, row: &[Choice]) -> Option<u16> {
        let record = u16::try_from(numbers.len() / 3 + 1).ok()?;
        numbers.extend([u16::try_from(row.len()).ok()?, 0, 0]);
        for choice in row {
            numbers.extend(choice.encode());
        }
        Some(record)
    }

    /// From the table's numbers.
    #[inline(always)]
    pub fn new(numbers: &'t [u16]) -> Self {
        Self(numbers.as_chunks().0)
    }

    /// How many triples there are, counts included.
    pub fn triples(self) -> usize {
        self.0.len()
    }

    /// How many choices `record` has.
    #[inline(always)]
    pub fn ranks(self, record: u16) -> u16 {
        self.0[usize::from(record) - 1][0]
    }

    /// The choice of `record` at `rank`.
    #[inline(always)]
    pub fn get(self, record: u16, rank: u16) -> Choice {
        debug_assert!(rank < self.ranks(record));
        Choice::decode(self.0[usize::from(record) + usize::from(rank)])
    }
}
