//! The table `cells`: the recognizer's states, as rows that overlap.
//!
//! A state is the offset of its [`Header`]. Its [`Move`] on column `c` stands `c + 1` cells after
//! that. Most states have few moves, so the cells between them are lent to other rows:
//!
//! ```text
//! offset      4        5        6          7          8
//! state 4     header            column 1              column 3
//! state 5              header              column 1
//! ```
//!
//! A move holds its column, which tells whose it is. State 4 looks for column 2 at offset 7, finds
//! column 1 there, and so has no such move.

use super::{NONE, decode_optional, encode_optional};

/// Stands in a header where a move has its column.
const HEADER: u16 = NONE - 1;

/// Four numbers of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// Part of no row.
    Free,
    /// The first cell of a row.
    Header(Header),
    /// A later cell of a row.
    Move(Move),
}

/// What a state has apart from its moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Header {
    /// The record of a handle that ends here.
    pub record: u16,
    /// The column of that handle's class, or `None` if no handle ends here.
    pub class: Option<u16>,
    /// Which of `lists` has the state's [members](super::Member).
    pub members: u16,
}

/// A move of a state, on a terminal or a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// What it reads.
    pub column: u16,
    /// What the forward pass notes for it.
    pub record: u16,
    /// The state that it leads to.
    pub next: u32,
}

impl Cell {
    /// As the table holds it.
    pub fn encode(self) -> [u16; 4] {
        match self {
            Self::Free => [NONE, 0, 0, 0],
            Self::Header(it) => [HEADER, it.record, encode_optional(it.class), it.members],
            Self::Move(it) => {
                debug_assert!(it.column < HEADER);
                let (low, high) = (it.next as u16, (it.next >> 16) as u16);
                [it.column, it.record, low, high]
            }
        }
    }

    /// From the table.
    pub fn decode(numbers: [u16; 4]) -> Self {
        match numbers[0] {
            NONE => Self::Free,
            HEADER => Self::Header(Header::decode(numbers)),
            _ => Self::Move(Move::decode(numbers)),
        }
    }
}

impl Header {
    #[inline(always)]
    fn decode([_, record, class, members]: [u16; 4]) -> Self {
        Self {
            record,
            class: decode_optional(class),
            members,
        }
    }
}

impl Move {
    /// How many cells after its header a state has its move on `column`.
    #[inline(always)]
    pub fn distance(column: u16) -> usize {
        column as usize + 1
    }

    #[inline(always)]
    fn decode([column, record, low, high]: [u16; 4]) -> Self {
        Self {
            column,
            record,
            next: u32::from(high) << 16 | u32::from(low),
        }
    }
}

/// The table, for reading.
#[derive(Clone, Copy)]
pub struct Cells<'t>(&'t [[u16; 4]]);

impl<'t> Cells<'t> {
    /// From the table's numbers.
    #[inline(always)]
    pub fn new(numbers: &'t [u16]) -> Self {
        Self(numbers.as_chunks().0)
    }

    /// The header of `state`.
    #[inline(always)]
    pub fn header(self, state: u32) -> Header {
        let numbers = self.0[state as usize];
        debug_assert!(numbers[0] == HEADER, "a state is the offset of a header");
        Header::decode(numbers)
    }

    /// The move of `state` on `column`, if it has one.
    #[inline(always)]
    pub fn next(self, state: u32, column: u16) -> Option<Move> {
        // The table ends with its last move, so the last rows may reach past it.
        let found = Move::decode(*self.0.get(state as usize + Move::distance(column))?);
        if found.column == column {
            Some(found)
        } else {
            None
        }
    }
}
