//! An automaton packed into the runtime's tables.

use super::dfa::{Dfa, State, StateId};
use hop_runtime::internal::{LexerAction, LexerState, LexerTables};
use std::collections::HashMap;

/// The tables keep 0 for the dead state.
fn number(state: StateId) -> u16 {
    state.0 as u16 + 1
}

pub(super) fn pack(
    dfa: &Dfa,
    starts: &[StateId],
    actions: Vec<LexerAction>,
    skip_bom: bool,
) -> LexerTables {
    let (classes, examples) = ascii_classes(dfa);
    let mut rows = Rows::default();
    let mut ranges = vec![(u8::MAX, 0)];
    let mut runs = HashMap::from([(ranges.clone(), 0)]);
    let dead_row = rows.add(vec![0; examples.len()]);
    let mut states = vec![LexerState::new(dead_row, u8::MAX, 0, 0, 1, 0)];

    let row_of = |state: &State| -> Vec<u16> {
        examples
            .iter()
            .map(|&byte| state.next(byte).map_or(0, number))
            .collect()
    };
    for state in dfa.states.iter() {
        let row = row_of(state);
        // The state that most bytes lead to is the likeliest to have nearly the same row.
        let widest = state
            .edges
            .iter()
            .filter(|edge| edge.first < 0x80)
            .max_by_key(|edge| edge.last - edge.first);
        let models = widest
            .map(|edge| row_of(&dfa.states[edge.target]))
            .into_iter()
            .chain([vec![0; row.len()]]);
        let near = models
            .filter_map(|model| Some((sole_difference(&row, &model)?, model)))
            .next();
        let (row, odd_class, odd_target) = match near {
            Some((class, model)) => (rows.add(model), class as u8, row[class]),
            None => (rows.add(row), u8::MAX, 0),
        };
        let run = high_ranges(state);
        let range_count = run.len() as u8;
        let first_range = *runs.entry(run).or_insert_with_key(|run| {
            ranges.extend(run);
            ranges.len() - run.len()
        });
        let accept = state.accept.map_or(0, |accept| accept.0 as u16 + 1);
        states.push(LexerState {
            row,
            odd_class,
            odd_target,
            first_range: first_range as u32,
            range_count,
            accept,
        });
    }
    LexerTables {
        classes: classes.into(),
        width: examples.len() as u8,
        rows: rows.cells.into(),
        ranges: ranges.into(),
        states: states.into(),
        starts: starts.iter().copied().map(number).collect(),
        actions: actions.into(),
        skip_bom,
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

fn sole_difference(row: &[u16], model: &[u16]) -> Option<usize> {
    let mut differences = (0..row.len()).filter(|&class| row[class] != model[class]);
    differences.next().filter(|_| differences.next().is_none())
}

/// The class of each ASCII byte, and one byte of each class. No state tells the bytes of a class
/// apart.
fn ascii_classes(dfa: &Dfa) -> (Vec<u8>, Vec<u8>) {
    let mut columns = vec![Vec::new(); 128];
    for (id, state) in dfa.states.entries() {
        for edge in state.edges.iter().take_while(|edge| edge.first < 0x80) {
            for column in &mut columns[edge.first.into()..=edge.last.min(0x7f).into()] {
                column.push(id.0 << 16 | edge.target.0);
            }
        }
    }
    let mut examples: Vec<u8> = Vec::new();
    let class = |byte: u8| {
        let known = examples
            .iter()
            .position(|&other| columns[usize::from(other)] == columns[usize::from(byte)]);
        known.unwrap_or_else(|| {
            examples.push(byte);
            examples.len() - 1
        }) as u8
    };
    ((0..0x80).map(class).collect(), examples)
}

/// The moves of `state` on bytes above ASCII, as (last byte, target) with no gaps.
fn high_ranges(state: &State) -> Vec<(u8, u16)> {
    let mut run = Vec::new();
    let mut covered = 0x7f;
    for edge in state.edges.iter().filter(|edge| edge.last >= 0x80) {
        if edge.first > covered + 1 {
            run.push((edge.first - 1, 0));
        }
        run.push((edge.last, number(edge.target)));
        covered = edge.last;
    }
    if covered < u8::MAX {
        run.push((u8::MAX, 0));
    }
    run
}
