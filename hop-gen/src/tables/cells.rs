//! Lays the recognizer's states over one another, as the table `cells`.

use hop_runtime::internal::layout::{Cell, Header, Move};
use rustc_hash::FxHashMap;

use super::recognizer::{Letter, Recognizer, SubsetId};
use super::records::Records;
use crate::collections::index::IdVec;

/// How far back from the end to look for room. Further would take quadratic time for little gain.
const REACH: usize = 4096;

/// The recognizer's states, with all that their cells hold.
pub struct States<'a> {
    /// Their moves and exits.
    pub recognizer: &'a Recognizer,
    /// The records of those.
    pub records: &'a Records,
    /// The list of each one's members.
    pub members: &'a IdVec<SubsetId, u16>,
}

/// The cells of a state, before any state has an offset.
#[derive(PartialEq, Eq, Hash)]
struct Row {
    header: Header,
    /// The column, the record and the target of each move, by column.
    moves: Vec<(u16, u16, SubsetId)>,
}

impl States<'_> {
    /// The table's numbers, and the offset of each state.
    pub fn pack(&self, column: impl Fn(Letter) -> u16) -> (Vec<u16>, IdVec<SubsetId, u32>) {
        let ids = self.recognizer.moves.ids();
        let rows: IdVec<SubsetId, Row> = ids.map(|id| self.row(id, &column)).collect();

        let mut space = Space::default();
        let mut placed = FxHashMap::default();
        let offsets: IdVec<SubsetId, u32> = rows
            .iter()
            .map(|row| *placed.entry(row).or_insert_with(|| space.take(row)))
            .collect();
        assert_eq!(offsets[SubsetId(0)], 0, "the dead state comes first");

        let mut cells = vec![Cell::Free.encode(); space.is_taken.len()];
        for (row, offset) in placed {
            cells[offset as usize] = Cell::Header(row.header).encode();
            for &(column, record, to) in &row.moves {
                let cell = Cell::Move(Move {
                    column,
                    record,
                    next: offsets[to],
                });
                cells[offset as usize + Move::distance(column)] = cell.encode();
            }
        }
        (cells.into_flattened(), offsets)
    }

    fn row(&self, id: SubsetId, column: &impl Fn(Letter) -> u16) -> Row {
        let exit = self.recognizer.exits[id].as_ref();
        let header = Header {
            record: self.records.exits[id],
            class: exit.map(|(class, _)| column(Letter::Class(*class))),
            members: self.members[id],
        };
        let mut moves: Vec<_> = (self.recognizer.moves[id].iter())
            .zip(&self.records.moves[id])
            .map(|(it, record)| (column(it.letter), *record, it.to))
            .collect();
        // Terminals share a column only if all their moves are equal.
        moves.sort_unstable_by_key(|(column, ..)| *column);
        moves.dedup_by_key(|(column, ..)| *column);
        Row { header, moves }
    }
}

/// Which cells belong to a row.
#[derive(Default)]
struct Space {
    is_taken: Vec<bool>,
    /// For the shape of a row, the offset below which it is known not to fit.
    tried: FxHashMap<Vec<usize>, usize>,
}

impl Space {
    /// Takes the cells for `row` at the first offset where all are free, and returns that.
    fn take(&mut self, row: &Row) -> u32 {
        // How far each cell is from the header.
        let mut shape = vec![0];
        shape.extend(row.moves.iter().map(|(column, ..)| Move::distance(*column)));

        let untried = self.tried.get(&shape).copied().unwrap_or(0);
        let offset = self.first_fit(&shape, untried);
        let end = offset + shape[shape.len() - 1] + 1;
        if self.is_taken.len() < end {
            self.is_taken.resize(end, false);
        }
        for distance in &shape {
            self.is_taken[offset + distance] = true;
        }
        self.tried.insert(shape, offset + 1);
        u32::try_from(offset).expect("60,000 rows of 65,000 columns fit in 32 bits")
    }

    /// A plain loop, as this is the generator's hottest and build scripts are not optimised.
    fn first_fit(&self, shape: &[usize], from: usize) -> usize {
        let is_taken = self.is_taken.as_slice();
        let (length, count) = (is_taken.len(), shape.len());
        let mut offset = from.max(length.saturating_sub(REACH));
        let mut checked = 0;
        while checked < count {
            let place = offset + shape[checked];
            if place < length && is_taken[place] {
                offset += 1;
                checked = 0;
            } else {
                checked += 1;
            }
        }
        offset
    }
}
