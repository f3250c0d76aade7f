//! The tables of the forward pass: contexts, columns and states, each with its duplicates merged.

use hop_runtime::internal::{HEADER, NONE, Tables, tag};
use rustc_hash::FxHashMap;

use super::recognizer::{ClassId, Letter, Recognizer, SubsetId};
use super::records::Records;
use crate::collections::index::{Id, IdVec, ids};
use crate::collections::intern::Interner;
use crate::grammar::{Grammar, TokenId};
use crate::network::{Network, TerminalId};
use crate::precedence::Tag;
use crate::precedence::contexts::{ContextId, Precedence};

ids! {
    /// A set of equal things, as the runtime numbers it.
    Number;
}

/// Numbers the distinct keys in the order they appear. Returns each key's number, and the first
/// owner of each number.
fn merge<I: Id, K: Clone + Eq + std::hash::Hash>(
    keys: impl Iterator<Item = K>,
) -> (IdVec<I, u16>, Vec<I>) {
    let (mut distinct, mut owners) = (Interner::<Number, K>::default(), Vec::new());
    let number = |(place, key)| {
        let number = distinct.intern(key).index();
        owners.extend((number == owners.len()).then(|| I::new(place)));
        number as u16
    };
    (keys.enumerate().map(number).collect(), owners)
}

/// Writes them. `members` has the number of each state's list of members.
pub fn write(
    tables: &mut Tables,
    (grammar, network): (&Grammar, &Network),
    precedence: &Precedence,
    recognizer: &Recognizer,
    records: &Records,
    members: &IdVec<SubsetId, u16>,
) {
    let start = |context: ContextId| {
        recognizer.starts[*precedence.contexts[context]
            .last()
            .expect("a context has a terminal")]
    };
    let (contexts, kept_contexts) = merge_contexts(precedence, start);
    // The dead context comes first.
    let cell = |context: ContextId, terminal: TerminalId| {
        let (found, next) = precedence.rows[context][terminal];
        let found = found.map_or(tag::NONE, |it| {
            [tag::OPEN, tag::INSIDE, tag::CLOSE][it as usize]
        });
        (contexts[next] + 1) << tag::BITS | found
    };

    let mut behaviours: IdVec<TerminalId, Vec<u16>> = network
        .terminals
        .ids()
        .map(|it| {
            kept_contexts
                .iter()
                .map(|context| cell(*context, it))
                .collect()
        })
        .collect();
    for (from, moves) in recognizer.moves.entries() {
        for (step, record) in moves.iter().zip(&records.moves[from]) {
            if let Letter::Terminal(terminal) = step.letter {
                behaviours[terminal].extend([from.0 as u16, step.to.0 as u16, *record]);
            }
        }
    }
    let (columns, kept_terminals) = merge::<TerminalId, _>(behaviours.drain(..));
    let width = kept_terminals.len();
    let rows = kept_contexts
        .iter()
        .flat_map(|context| kept_terminals.iter().map(|it| cell(*context, *it)));
    tables.precedence = std::iter::repeat_n(0, width).chain(rows).collect();
    tables.width = width as u16;
    tables.initial = contexts[precedence.initial] + 1;
    tables.is_deep = precedence.contexts.len() > network.terminals.len();
    write_roles(tables, grammar, network, &columns);

    let class_column = |class: ClassId| (width + class.index()) as u16;
    let mut cells = Cells::default();
    let mut offsets = IdVec::<SubsetId, u32>::default();
    for (from, moves) in recognizer.moves.entries() {
        let row = moves
            .iter()
            .zip(&records.moves[from])
            .map(|(step, record)| match step.letter {
                Letter::Terminal(terminal) => [columns[terminal], *record, step.to.0 as u16, 0],
                Letter::Class(class) => [class_column(class), *record, step.to.0 as u16, 0],
            });
        let mut row: Vec<_> = row.collect();
        row.sort_unstable_by_key(|cell| cell[0]);
        row.dedup_by_key(|cell| cell[0]);
        let class = recognizer.exits[from]
            .as_ref()
            .map_or(NONE, |(class, _)| class_column(*class));
        row.insert(0, [HEADER, records.exits[from], class, members[from]]);
        offsets.push(cells.place(row) as u32);
    }
    for [_, _, low, high] in cells.cells.iter_mut().filter(|cell| cell[0] < HEADER) {
        let offset = offsets[SubsetId((*low).into())];
        (*low, *high) = (offset as u16, (offset >> 16) as u16);
    }
    tables.cells = cells.cells.into_flattened().into();
    tables.roots = recognizer.roots.iter().map(|root| offsets[*root]).collect();
    tables.starts = std::iter::once(0)
        .chain(kept_contexts.iter().map(|context| offsets[start(*context)]))
        .collect();
}

/// Merges the contexts that no later terminal tells apart.
fn merge_contexts(
    precedence: &Precedence,
    start: impl Fn(ContextId) -> SubsetId,
) -> (IdVec<ContextId, u16>, Vec<ContextId>) {
    let tags = |row: &IdVec<_, (Option<Tag>, _)>| {
        row.iter()
            .map(|cell| cell.0.map_or(3, |it| it as u8))
            .collect::<Vec<_>>()
    };
    let mut merged = merge::<ContextId, _>(
        precedence
            .rows
            .entries()
            .map(|(id, row)| (start(id), tags(row))),
    );
    loop {
        let targets = |(id, row): (_, &IdVec<_, (_, ContextId)>)| {
            row.iter()
                .map(|cell| merged.0[cell.1])
                .chain([merged.0[id]])
                .collect::<Vec<_>>()
        };
        let finer = merge(precedence.rows.entries().map(targets));
        if finer.1.len() == merged.1.len() {
            return merged;
        }
        merged = finer;
    }
}

fn write_roles(
    tables: &mut Tables,
    grammar: &Grammar,
    network: &Network,
    columns: &IdVec<TerminalId, u16>,
) {
    // For each previous token, the roles other than a token's first that it brings.
    let mut changes: IdVec<TokenId, Vec<TerminalId>> = grammar.tokens.filled(Vec::new());
    for (id, terminal) in network.terminals.entries().skip(grammar.tokens.len()) {
        terminal
            .after
            .iter()
            .flatten()
            .for_each(|previous| changes[*previous].push(id));
    }
    let (rows, kept) = merge::<TokenId, _>(changes.iter());
    let row = |previous: &TokenId| {
        let mut row: IdVec<TokenId, u16> =
            columns.iter().copied().take(grammar.tokens.len()).collect();
        changes[*previous]
            .iter()
            .for_each(|role| row[network.terminals[*role].token] = columns[*role]);
        Vec::clone(&row)
    };
    tables.columns = kept.iter().flat_map(row).collect();
    tables.roles = Vec::clone(&rows).into();
}

/// Rows laid over one another wherever their cells fit between those already there.
#[derive(Default)]
struct Cells {
    cells: Vec<[u16; 4]>,
    rows: FxHashMap<Vec<[u16; 4]>, usize>,
    /// For a set of columns, the offset below which it is known not to fit.
    tried: FxHashMap<Vec<usize>, usize>,
}

impl Cells {
    /// How far back from the end to look for room. Further would take quadratic time for little
    /// gain.
    const REACH: usize = 4096;

    /// Returns the offset of `row`, which begins with its header.
    fn place(&mut self, row: Vec<[u16; 4]>) -> usize {
        if let Some(offset) = self.rows.get(&row) {
            return *offset;
        }
        let shape: Vec<usize> = row
            .iter()
            .map(|it| {
                if it[0] == HEADER {
                    0
                } else {
                    usize::from(it[0]) + 1
                }
            })
            .collect();
        let (cells, places) = (self.cells.as_slice(), shape.as_slice());
        let mut offset = self
            .tried
            .get(&shape)
            .copied()
            .unwrap_or(0)
            .max(cells.len().saturating_sub(Self::REACH));
        // A plain loop, as this is the generator's hottest and build scripts are not optimised.
        let (mut checked, end) = (0, places.len());
        while checked < end {
            let place = offset + places[checked];
            (offset, checked) = if place < cells.len() && cells[place][0] != NONE {
                (offset + 1, 0)
            } else {
                (offset, checked + 1)
            };
        }
        self.cells.resize(
            cells.len().max(offset + places[end - 1] + 1),
            [NONE, 0, 0, 0],
        );
        for (cell, place) in row.iter().zip(places) {
            self.cells[offset + place] = *cell;
        }
        self.tried.insert(shape, offset + 1);
        self.rows.insert(row, offset);
        offset
    }
}
