//! What the forward pass records for each move: its step, or a row of choices.
//!
//! A move has one [`Way`] for each rank after it. If all the ways of every move have the same
//! marks, a record is just that step. Otherwise each way becomes a [`Choice`], and the backward
//! pass picks one. The runtime's `driver/backward.rs` follows an example through them.

use hop_runtime::internal::layout::{Choice, Choices, Link};
use rustc_hash::FxHashMap;

use super::limit::Limit;
use super::ops::Steps;
use super::recognizer::{Letter, Recognizer, SubsetId, Way};
use crate::collections::index::IdVec;
use crate::network::marks::GapId;

/// The records of a recognizer.
#[derive(Default)]
pub struct Records {
    /// One for each move.
    pub moves: IdVec<SubsetId, Vec<u16>>,
    /// One for a handle that ends in each state, or 0 if none does.
    pub exits: IdVec<SubsetId, u16>,
    /// What they stand for, unless they are steps.
    pub rows: Rows,
}

/// The rows of choices, each once.
#[derive(Default)]
pub struct Rows {
    /// The backward pass's table.
    pub choices: Vec<u16>,
    records: FxHashMap<Vec<Choice>, u16>,
}

impl Rows {
    /// The record of `row`, which is added if it is new.
    pub fn record(&mut self, row: Vec<Choice>) -> Result<u16, Limit> {
        if let Some(record) = self.records.get(&row) {
            return Ok(*record);
        }
        let record = Choices::push_row(&mut self.choices, &row).ok_or(Limit::ROWS)?;
        Limit::ROWS.check(Choices::new(&self.choices).triples())?;
        self.records.insert(row, record);
        Ok(record)
    }
}

/// Where in its handle a move stands, and what it reads.
#[derive(Clone, Copy)]
enum Position {
    FirstToken,
    FirstCall,
    LaterToken,
    LaterCall,
    Exit,
}

impl Records {
    /// Numbers the steps of all moves.
    pub fn new(recognizer: &Recognizer, steps: &mut Steps) -> Result<Self, Limit> {
        let is_decided = recognizer.is_decided();
        let mut records = Self::default();
        for (from, moves) in recognizer.moves.entries() {
            let mut record = |position, ways: &[Way]| {
                if is_decided {
                    steps.number(ways[0].gap)
                } else {
                    records.row(position, ways, steps)
                }
            };
            let is_start = recognizer.is_start(from);
            let mut of_moves = Vec::with_capacity(moves.len());
            for it in moves {
                let position = match (is_start, it.letter) {
                    (true, Letter::Terminal(_)) => Position::FirstToken,
                    (true, Letter::Class(_)) => Position::FirstCall,
                    (false, Letter::Terminal(_)) => Position::LaterToken,
                    (false, Letter::Class(_)) => Position::LaterCall,
                };
                of_moves.push(record(position, &it.ways)?);
            }
            let of_exit = match &recognizer.exits[from] {
                Some((_, ways)) => record(Position::Exit, ways)?,
                None => 0,
            };
            records.moves.push(of_moves);
            records.exits.push(of_exit);
        }
        Ok(records)
    }

    /// The record of the row that has a choice for each of `ways`.
    fn row(&mut self, position: Position, ways: &[Way], steps: &mut Steps) -> Result<u16, Limit> {
        let mut row = Vec::with_capacity(ways.len());
        for way in ways {
            row.push(choice(position, way, steps)?);
        }
        self.rows.record(row)
    }
}

fn choice(position: Position, way: &Way, steps: &mut Steps) -> Result<Choice, Limit> {
    let rank = Limit::ROWS.index(way.rank as usize)?;
    let callee = Limit::ROWS.index(way.callee as usize)?;
    if let Position::FirstCall | Position::LaterCall = position {
        assert!(way.gap == GapId::EMPTY, "an attached call has no marks");
    }
    let (previous, link) = match position {
        Position::FirstToken => (0, Link::Begin),
        // The callee's first token is this handle's too, so the two return to one caller.
        Position::FirstCall => (callee, Link::Plain),
        Position::LaterCall => (callee, Link::Call { caller: rank }),
        Position::LaterToken | Position::Exit => (rank, Link::Plain),
    };
    Ok(Choice {
        step: steps.number(way.gap)?,
        previous,
        link,
    })
}
