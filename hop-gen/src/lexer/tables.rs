//! An automaton packed into the runtime's tables.
//!
//! A state's moves on ASCII are a row, with a cell for each class of bytes. Its moves on other
//! bytes are a run of ranges. Equal rows and equal runs are stored once.

use std::collections::HashMap;

use hop_runtime::internal::{LexerAction, LexerState, LexerTables};

use super::budget;
use super::dfa::{AcceptId, Dfa, State, StateId};

/// The number of the dead state in the tables. The automaton's states follow it.
const DEAD: u16 = 0;
/// As [`LexerState::odd_class`], says that the row is exact.
const NO_CLASS: u8 = u8::MAX;

// Each state has a number, and adds at most one row and one action.
const _: () = assert!(budget::STATES < u16::MAX as usize);

pub(super) fn number(state: StateId) -> u16 {
    state.0 as u16 + 1
}

/// As [`LexerState::accept`] holds it.
pub(super) fn accept_number(accept: Option<AcceptId>) -> u16 {
    accept.map_or(0, |accept| accept.0 as u16 + 1)
}

pub(super) fn pack(
    dfa: &Dfa,
    starts: &[StateId],
    actions: Vec<LexerAction>,
    skip_bom: bool,
) -> LexerTables {
    assert!(dfa.states.len() <= budget::STATES && actions.len() <= budget::STATES);
    let (classes, examples) = ascii_classes(dfa);
    let mut rows = Rows::default();
    let mut runs = Runs::default();
    let dead = State::default();
    let mut states = Vec::new();
    for state in [&dead].into_iter().chain(dfa.states.iter()) {
        let (row, odd_class, odd_target) = shared_row(dfa, state, &examples);
        let run = high_ranges(state);
        states.push(LexerState {
            row: rows.add(row),
            odd_class,
            odd_target,
            // There are 128 bytes above ASCII.
            range_count: run.len() as u8,
            first_range: runs.add(run),
            accept: accept_number(state.accept),
        });
    }
    LexerTables {
        classes: classes.into(),
        width: examples.len() as u8,
        rows: rows.cells.into(),
        ranges: runs.ranges.into(),
        states: states.into(),
        starts: starts.iter().copied().map(number).collect(),
        actions: actions.into(),
        skip_bom,
    }
}

/// A row for `state` that others are likely to have too, the class in which its own row differs
/// from that, and its target there.
///
/// After the `i` of the keyword `if`, the row is that of a name, but for `f`.
fn shared_row(dfa: &Dfa, state: &State, examples: &[u8]) -> (Vec<u16>, u8, u16) {
    let row_of = |state: &State| -> Vec<u16> {
        let cell = |&byte: &u8| state.next(byte).map_or(DEAD, number);
        examples.iter().map(cell).collect()
    };
    let own = row_of(state);

    // The state that most bytes lead to is the likeliest to have nearly the same row.
    let ascii_edges = state.edges.iter().take_while(|edge| edge.first.is_ascii());
    let widest = ascii_edges.max_by_key(|edge| edge.last - edge.first);
    let likely = widest.map(|edge| row_of(&dfa.states[edge.target]));
    for model in likely.into_iter().chain([vec![DEAD; own.len()]]) {
        if let Some(class) = sole_difference(&own, &model) {
            return (model, class as u8, own[class]);
        }
    }
    (own, NO_CLASS, DEAD)
}

fn sole_difference(row: &[u16], model: &[u16]) -> Option<usize> {
    let mut differences = (0..row.len()).filter(|&class| row[class] != model[class]);
    match (differences.next(), differences.next()) {
        (Some(class), None) => Some(class),
        _ => None,
    }
}

/// Rows, each stored once.
#[derive(Default)]
struct Rows {
    cells: Vec<u16>,
    numbers: HashMap<Vec<u16>, u16>,
}

impl Rows {
    fn add(&mut self, row: Vec<u16>) -> u16 {
        let next = self.numbers.len() as u16;
        *self.numbers.entry(row).or_insert_with_key(|row| {
            self.cells.extend(row);
            next
        })
    }
}

/// Runs of ranges, each stored once.
#[derive(Default)]
struct Runs {
    ranges: Vec<(u8, u16)>,
    starts: HashMap<Vec<(u8, u16)>, u32>,
}

impl Runs {
    /// Where `run` starts among the ranges.
    fn add(&mut self, run: Vec<(u8, u16)>) -> u32 {
        let next = self.ranges.len() as u32;
        *self.starts.entry(run).or_insert_with_key(|run| {
            self.ranges.extend(run);
            next
        })
    }
}

/// The class of each ASCII byte, and one byte of each class. No state tells the bytes of a class
/// apart.
fn ascii_classes(dfa: &Dfa) -> (Vec<u8>, Vec<u8>) {
    // For each byte, its edges as source and target in one number.
    let mut columns = vec![Vec::new(); 128];
    for (id, state) in dfa.states.entries() {
        for edge in state.edges.iter().take_while(|edge| edge.first.is_ascii()) {
            for column in &mut columns[edge.first.into()..=edge.last.min(0x7f).into()] {
                column.push(id.0 << 16 | edge.target.0);
            }
        }
    }
    let mut classes = Vec::new();
    let mut examples: Vec<u8> = Vec::new();
    for (byte, column) in (0..).zip(&columns) {
        let is_alike = |&example: &u8| columns[usize::from(example)] == *column;
        let class = examples.iter().position(is_alike).unwrap_or(examples.len());
        if class == examples.len() {
            examples.push(byte);
        }
        classes.push(class as u8);
    }
    (classes, examples)
}

/// The moves of `state` on bytes above ASCII, as (last byte, target) with no gaps.
fn high_ranges(state: &State) -> Vec<(u8, u16)> {
    let mut run = Vec::new();
    let mut covered = 0x7f;
    for edge in state.edges.iter().filter(|edge| edge.last >= 0x80) {
        if edge.first > covered + 1 {
            run.push((edge.first - 1, DEAD));
        }
        run.push((edge.last, number(edge.target)));
        covered = edge.last;
    }
    if covered < u8::MAX {
        run.push((u8::MAX, DEAD));
    }
    run
}
