//! The row of one context, and how it takes in the drop to its rest.

use hop_runtime::internal::layout::Action;

use crate::collections::index::{Id, ids};
use crate::contextual::automaton::ContextId;
use crate::network::TerminalId;
use crate::tables::limit::narrow;

/// A context with no more cells than this lends them to those that drop to it, which saves a move.
const FEW_CELLS: usize = 4;

ids! {
    /// A row that contexts share. The first is empty, and is the dead state too.
    SharedId;
}

/// The cells of a row, by rising column.
pub type Cells = Vec<(u16, Action<ContextId>)>;

/// A context's row, before any row has an offset.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Draft {
    pub otherwise: Action<ContextId>,
    pub shared: SharedId,
    pub view: u16,
    pub cells: Cells,
}

/// The way from a context to its rest.
pub struct Drop<'a> {
    pub pops: u8,
    pub to: ContextId,
    /// The rest's row, and the cells that it shares.
    pub next: &'a Draft,
    pub shared: &'a Cells,
}

impl Drop<'_> {
    /// Dropping and then `action`, as one action if there is such a one.
    fn then(&self, action: Action<ContextId>) -> Action<ContextId> {
        let mut fused = action;
        match &mut fused {
            Action::Shift { pops, .. }
            | Action::Drop { pops, .. }
            | Action::Reduce { pops, .. } => {
                *pops += self.pops;
                fused
            }
            _ => self.alone(),
        }
    }

    fn alone(&self) -> Action<ContextId> {
        Action::Drop {
            pops: self.pops,
            next: self.to,
        }
    }
}

impl Draft {
    pub fn add_all(&mut self, terminals: Vec<TerminalId>, action: Action<ContextId>) {
        let columns = terminals.iter().map(|it| narrow(it.index()));
        self.cells.extend(columns.map(|column| (column, action)));
    }

    /// Makes the row drop for `terminals`, and with `is_usual` for any other that has no cell.
    pub fn add_drops(&mut self, drop: &Drop, terminals: Vec<TerminalId>, is_usual: bool) {
        let mut cells = Vec::new();
        let usual = drop.then(drop.next.otherwise);
        for terminal in terminals {
            let column = narrow(terminal.index());
            let cell = find(&drop.next.cells, column).or_else(|| find(drop.shared, column));
            let action = cell.map_or(usual, |action| drop.then(action));
            if !is_usual || action != usual {
                cells.push((column, action));
            }
            if is_usual && cells.len() > FEW_CELLS {
                self.otherwise = drop.alone();
                return;
            }
        }
        self.cells.append(&mut cells);
        if is_usual {
            self.otherwise = usual;
        }
    }
}

pub fn find(cells: &Cells, column: u16) -> Option<Action<ContextId>> {
    let place = cells.binary_search_by_key(&column, |(own, _)| *own).ok()?;
    Some(cells[place].1)
}
