//! What the forward pass records for each move: its step, or where the backward pass finds its
//! choices.

use hop_runtime::internal::{NONE, RESUME_CALLER};
use rustc_hash::FxHashMap;

use super::ops::Steps;
use super::recognizer::{Letter, Recognizer, SubsetId, Way};
use crate::collections::index::IdVec;
use crate::network::StateId;

/// The records of a recognizer.
#[derive(Default)]
pub struct Records {
    /// One for each move.
    pub moves: IdVec<SubsetId, Vec<u16>>,
    /// One for a handle that ends in each state.
    pub exits: IdVec<SubsetId, u16>,
    /// The backward pass's table. Empty if the ways of every move agree on their step, so no pass
    /// is needed.
    pub choices: Vec<u16>,
    rows: FxHashMap<Vec<u16>, u16>,
}

impl Records {
    /// Numbers the steps of all moves.
    pub fn new(recognizer: &Recognizer, steps: &mut Steps) -> Self {
        let is_decided = recognizer.is_decided();
        let mut records = Self::default();
        for (from, moves) in recognizer.moves.entries() {
            let begins = recognizer.subsets[from]
                .first()
                .is_some_and(|member| member.1 == StateId::START);
            let mut record = |letter: Option<Letter>, ways: &[Way]| {
                if is_decided {
                    return steps.number(ways[0].gap);
                }
                let choice = |way: &Way| match (letter, way.rank as u16) {
                    (Some(Letter::Class(_)), rank) => {
                        [0, way.callee as u16, if begins { NONE } else { rank }]
                    }
                    (Some(_), _) if begins => [steps.number(way.gap), 0, RESUME_CALLER],
                    (_, rank) => [steps.number(way.gap), rank, NONE],
                };
                records.row(ways.iter().flat_map(choice).collect())
            };
            let of_moves = moves
                .iter()
                .map(|it| record(Some(it.letter), &it.ways))
                .collect();
            let of_exit = recognizer.exits[from]
                .as_ref()
                .map_or(0, |(_, ways)| record(None, ways));
            records.moves.push(of_moves);
            records.exits.push(of_exit);
        }
        records
    }

    fn row(&mut self, row: Vec<u16>) -> u16 {
        *self.rows.entry(row).or_insert_with_key(|row| {
            self.choices.extend([(row.len() / 3) as u16, 0, 0]);
            let offset = self.choices.len() / 3;
            self.choices.extend(row);
            offset as u16
        })
    }
}
