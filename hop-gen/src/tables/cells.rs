//! Lays the recognizer's states over one another, as the table `cells`.

use hop_runtime::internal::layout::{Cell, Header, Move};
use rustc_hash::FxHashMap;

use super::recognizer::{Letter, Recognizer, SubsetId};
use super::records::Records;
use super::space::Space;
use crate::collections::index::IdVec;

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

impl Row {
    /// How far each of its cells is from the header.
    fn shape(&self) -> Vec<usize> {
        let moves = self
            .moves
            .iter()
            .map(|(column, ..)| Move::distance(*column));
        std::iter::once(0).chain(moves).collect()
    }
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
            .map(|row| *placed.entry(row).or_insert_with(|| space.take(row.shape())))
            .collect();
        assert_eq!(offsets[SubsetId(0)], 0, "the dead state comes first");

        let mut cells = vec![Cell::Free.encode(); space.len()];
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
