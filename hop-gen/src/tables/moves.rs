//! The tables of the forward pass: contexts, columns and states, each with its duplicates merged.

use hop_runtime::internal::{NONE, Tables, tag};
use rustc_hash::FxHashMap;

use super::recognizer::{ClassId, Letter, Recognizer};
use super::records::Records;
use crate::grammar::{Grammar, TokenId};
use crate::index::{Id, IdVec, ids};
use crate::intern::Interner;
use crate::network::{Network, TerminalId};
use crate::precedence::Tag;
use crate::precedence::contexts::{ContextId, Precedence};

ids! {
    /// A set of equal things, as the runtime numbers it.
    Number;
}

/// Numbers the distinct keys in the order they appear. Returns each key's number, and the first owner of each number.
fn merge<I: Id, K: Clone + Eq + std::hash::Hash>(keys: impl Iterator<Item = K>) -> (IdVec<I, u16>, Vec<I>) {
    let (mut distinct, mut owners) = (Interner::<Number, K>::default(), Vec::new());
    let number = |(place, key)| {
        let number = distinct.intern(key).index();
        owners.extend((number == owners.len()).then(|| I::new(place)));
        number as u16
    };
    (keys.enumerate().map(number).collect(), owners)
}

/// Writes them.
pub fn write(
    tables: &mut Tables,
    (grammar, network): (&Grammar, &Network),
    precedence: &Precedence,
    recognizer: &Recognizer,
    records: &Records,
) {
    let start = |context: ContextId| {
        recognizer.starts[*precedence.contexts[context].last().expect("a context has a terminal")].0 as u16
    };
    let (contexts, kept_contexts) = merge_contexts(precedence, start);
    // The dead context comes first.
    let cell = |context: ContextId, terminal: TerminalId| {
        let (found, next) = precedence.rows[context][terminal];
        let found = found.map_or(tag::NONE, |it| [tag::OPEN, tag::INSIDE, tag::CLOSE][it as usize]);
        (contexts[next] + 1) << tag::BITS | found
    };

    let mut behaviours: IdVec<TerminalId, Vec<u16>> =
        network.terminals.ids().map(|it| kept_contexts.iter().map(|context| cell(*context, it)).collect()).collect();
    for (from, moves) in recognizer.moves.entries() {
        for (step, record) in moves.iter().zip(&records.moves[from]) {
            if let Letter::Terminal(terminal) = step.letter {
                behaviours[terminal].extend([from.0 as u16, step.to.0 as u16, *record]);
            }
        }
    }
    let (columns, kept_terminals) = merge::<TerminalId, _>(behaviours.drain(..));
    let width = kept_terminals.len();
    let rows = kept_contexts.iter().flat_map(|context| kept_terminals.iter().map(|it| cell(*context, *it)));
    tables.precedence = std::iter::repeat_n(0, width).chain(rows).collect();
    tables.starts = std::iter::once(0).chain(kept_contexts.iter().map(|context| start(*context))).collect();
    tables.width = width as u16;
    tables.initial = contexts[precedence.initial] + 1;
    tables.is_deep = precedence.contexts.len() > network.terminals.len();
    tables.roots = recognizer.roots.iter().map(|root| root.0 as u16).collect();
    write_roles(tables, grammar, network, &columns);

    let class_column = |class: ClassId| (width + class.index()) as u16;
    let mut cells = Cells::default();
    let mut states = Vec::new();
    for (from, moves) in recognizer.moves.entries() {
        let row = moves.iter().zip(&records.moves[from]).map(|(step, record)| match step.letter {
            Letter::Terminal(terminal) => [columns[terminal], step.to.0 as u16, *record],
            Letter::Class(class) => [class_column(class), step.to.0 as u16, *record],
        });
        let mut row: Vec<_> = row.collect();
        row.sort_unstable_by_key(|cell| cell[0]);
        row.dedup_by_key(|cell| cell[0]);
        let offset = cells.place(row);
        let class = recognizer.exits[from].as_ref().map_or(NONE, |(class, _)| class_column(*class));
        states.extend([offset as u16, (offset >> 16) as u16, class, records.exits[from]]);
    }
    tables.states = states.into();
    tables.cells = cells.cells.into_flattened().into();
}

/// Merges the contexts that no later terminal tells apart.
fn merge_contexts(
    precedence: &Precedence,
    start: impl Fn(ContextId) -> u16,
) -> (IdVec<ContextId, u16>, Vec<ContextId>) {
    let tags =
        |row: &IdVec<_, (Option<Tag>, _)>| row.iter().map(|cell| cell.0.map_or(3, |it| it as u8)).collect::<Vec<_>>();
    let mut merged = merge::<ContextId, _>(precedence.rows.entries().map(|(id, row)| (start(id), tags(row))));
    loop {
        let targets = |(id, row): (_, &IdVec<_, (_, ContextId)>)| {
            row.iter().map(|cell| merged.0[cell.1]).chain([merged.0[id]]).collect::<Vec<_>>()
        };
        let finer = merge(precedence.rows.entries().map(targets));
        if finer.1.len() == merged.1.len() {
            return merged;
        }
        merged = finer;
    }
}

fn write_roles(tables: &mut Tables, grammar: &Grammar, network: &Network, columns: &IdVec<TerminalId, u16>) {
    // For each previous token, the roles other than a token's first that it brings.
    let mut changes: IdVec<TokenId, Vec<TerminalId>> = grammar.tokens.filled(Vec::new());
    for (id, terminal) in network.terminals.entries().skip(grammar.tokens.len()) {
        terminal.after.iter().flatten().for_each(|previous| changes[*previous].push(id));
    }
    let (rows, kept) = merge::<TokenId, _>(changes.iter());
    let row = |previous: &TokenId| {
        let mut row: IdVec<TokenId, u16> = columns.iter().copied().take(grammar.tokens.len()).collect();
        changes[*previous].iter().for_each(|role| row[network.terminals[*role].token] = columns[*role]);
        Vec::clone(&row)
    };
    tables.columns = kept.iter().flat_map(row).collect();
    tables.roles = Vec::clone(&rows).into();
}

/// Rows laid over one another wherever their cells fit between those already there.
#[derive(Default)]
struct Cells {
    cells: Vec<[u16; 3]>,
    /// No two different rows may start at one offset, since a cell is known as a row's by its column alone.
    is_start: Vec<bool>,
    rows: FxHashMap<Vec<[u16; 3]>, usize>,
    /// For a set of columns, the offset below which it is known not to fit.
    tried: FxHashMap<Vec<u16>, usize>,
}

impl Cells {
    /// How far back from the end to look for room. Further would take quadratic time for little gain.
    const REACH: usize = 4096;

    fn place(&mut self, row: Vec<[u16; 3]>) -> usize {
        if let Some(offset) = self.rows.get(&row) {
            return *offset;
        }
        let columns: Vec<u16> = row.iter().map(|cell| cell[0]).collect();
        let (known, cells) = (self.tried.get(&columns).copied().unwrap_or(0), self.cells.as_slice());
        let mut offset = known.max(cells.len().saturating_sub(Self::REACH));
        let (mut checked, is_start) = (0, self.is_start.as_slice());
        // A plain loop, as this is the generator's hottest and build scripts are not optimised.
        loop {
            let place =
                if checked < columns.len() { offset + columns.as_slice()[checked] as usize } else { usize::MAX };
            if offset < is_start.len() && is_start[offset] || place < cells.len() && cells[place][0] != NONE {
                (offset, checked) = (offset + 1, 0);
            } else if place == usize::MAX {
                break;
            } else {
                checked += 1;
            }
        }
        self.is_start.resize(self.is_start.len().max(offset + 1), false);
        self.is_start[offset] = true;
        for cell in &row {
            let place = offset + usize::from(cell[0]);
            self.cells.resize(self.cells.len().max(place + 1), [NONE, 0, 0]);
            self.cells[place] = *cell;
        }
        self.tried.insert(columns, offset + 1);
        self.rows.insert(row, offset);
        offset
    }
}
