//! The table `cells` in the contextual form, where a state says what to do with each token.
//!
//! A state is the offset of its row. Rows overlap as those of [`super::Cells`] do, and a cell
//! holds its column to tell whose it is. A token's column is its kind, and the classes follow.
//!
//! ```text
//! offset + 0         the action for a token that has no cell
//! offset + 1         the offset of a shared row, or 0; and the contextual lexer's view
//! offset + 2 + c     the action on column c
//! ```
//!
//! A column that the row lacks is looked up in its shared row. All states that expect an
//! expression thus share the cells of the tokens that begin one.

use alloc::vec::Vec;

use super::NONE;

/// Stands in a row's first two cells where the others have their column.
const HEADER: u16 = NONE - 1;

/// The cells before column 0.
const HEADER_CELLS: usize = 2;

/// A cell's last two numbers are one of 32 bits: a kind, a count and a target.
const TARGET_BITS: u32 = 21;
const COUNT_BITS: u32 = 8;

/// What the forward pass does with a token, or with the class of a reduced handle.
///
/// The stack holds *callers*: the states in which the handles began that may still be open.
/// `S` stands for a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action<S = u32> {
    /// No sentence goes on so.
    Fail,
    /// Pops callers, and reads the token or class.
    Shift {
        /// How many.
        pops: u8,
        /// What the forward pass notes.
        record: u16,
        /// The next state.
        next: S,
    },
    /// Pushes the state as a caller, since a handle may begin, and reads the token.
    Push {
        /// What the forward pass notes.
        record: u16,
        /// The next state.
        next: S,
    },
    /// Pops the callers of handles that the token rules out, and asks another state.
    Drop {
        /// How many.
        pops: u8,
        /// The state to ask.
        next: S,
    },
    /// Pops callers, and has the one then on top read a class.
    Reduce {
        /// How many.
        pops: u8,
        /// What the forward pass notes, unless it is 0.
        record: u16,
        /// The class's column.
        class: u16,
    },
    /// Has a deeper caller read a class, while the handles above it stay open.
    Peek {
        /// How many callers lie above it.
        depth: u8,
        /// What the forward pass notes, unless it is 0.
        record: u16,
        /// The class's column.
        class: u16,
    },
}

impl<S> Action<S> {
    /// The same action with its state in another numbering.
    pub fn map<T>(self, state: impl FnOnce(S) -> T) -> Action<T> {
        match self {
            Self::Fail => Action::Fail,
            Self::Shift { pops, record, next } => {
                let next = state(next);
                Action::Shift { pops, record, next }
            }
            Self::Push { record, next } => {
                let next = state(next);
                Action::Push { record, next }
            }
            Self::Drop { pops, next } => {
                let next = state(next);
                Action::Drop { pops, next }
            }
            Self::Reduce {
                pops,
                record,
                class,
            } => Action::Reduce {
                pops,
                record,
                class,
            },
            Self::Peek {
                depth,
                record,
                class,
            } => Action::Peek {
                depth,
                record,
                class,
            },
        }
    }
}

impl Action {
    fn encode(self, column: u16) -> [u16; 4] {
        let (kind, count, record, target) = match self {
            Self::Shift { pops, record, next } => (0, pops, record, next),
            Self::Push { record, next } => (1, 0, record, next),
            Self::Drop { pops, next } => (2, pops, 0, next),
            Self::Reduce {
                pops,
                record,
                class,
            } => (3, pops, record, class.into()),
            Self::Peek {
                depth,
                record,
                class,
            } => (4, depth, record, class.into()),
            Self::Fail => (5, 0, 0, 0),
        };
        assert!(target < 1 << TARGET_BITS, "a limit was not checked");
        let bits = (kind << COUNT_BITS | u32::from(count)) << TARGET_BITS | target;
        [column, record, bits as u16, (bits >> 16) as u16]
    }

    #[inline(always)]
    fn decode([_, record, low, high]: [u16; 4]) -> Self {
        let bits = u32::from(high) << 16 | u32::from(low);
        let (next, class) = (bits & ((1 << TARGET_BITS) - 1), low);
        let pops = (bits >> TARGET_BITS) as u8;
        // The commonest kinds come first. Comparing all the bits keeps them out of a jump table.
        let is_before = |kind: u32| bits < kind << (TARGET_BITS + COUNT_BITS);
        if is_before(1) {
            return Self::Shift { pops, record, next };
        }
        if is_before(2) {
            return Self::Push { record, next };
        }
        match bits >> (TARGET_BITS + COUNT_BITS) {
            2 => Self::Drop { pops, next },
            3 => Self::Reduce {
                pops,
                record,
                class,
            },
            4 => Self::Peek {
                depth: pops,
                record,
                class,
            },
            _ => Self::Fail,
        }
    }
}

/// A row of the table, as the generator writes and checks it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row<S = u32> {
    /// For a token that neither row has a cell for. It is never a shift or a push.
    pub otherwise: Action<S>,
    /// Where to look next. Only that row's own cells count.
    pub shared: S,
    /// Which view a contextual lexer tries first. Without one it is 0.
    pub view: u16,
    /// The actions, by rising column.
    pub cells: Vec<(u16, Action<S>)>,
}

impl<S> Row<S> {
    /// How far each of its cells is from its offset, in rising order.
    pub fn shape(&self) -> impl Iterator<Item = usize> {
        let columns = self.cells.iter().map(|(column, _)| usize::from(*column));
        (0..HEADER_CELLS).chain(columns.map(|column| HEADER_CELLS + column))
    }
}

impl Row {
    /// A cell of no row.
    pub const FREE: [u16; 4] = [NONE, 0, 0, 0];

    /// Writes the row into `cells`, which begin at its offset.
    pub fn encode(&self, cells: &mut [[u16; 4]]) {
        cells[0] = self.otherwise.encode(HEADER);
        let (low, high) = (self.shared as u16, (self.shared >> 16) as u16);
        cells[1] = [HEADER, self.view, low, high];
        for &(column, action) in &self.cells {
            assert!(column < HEADER, "a limit was not checked");
            cells[HEADER_CELLS + usize::from(column)] = action.encode(column);
        }
    }
}

/// The table, for reading.
#[derive(Clone, Copy)]
pub struct Actions<'t>(&'t [[u16; 4]]);

impl<'t> Actions<'t> {
    /// How many cells there is room for.
    pub const MAX_CELLS: usize = 1 << TARGET_BITS;

    /// From the table's numbers.
    #[inline(always)]
    pub fn new(numbers: &'t [u16]) -> Self {
        Self(numbers.as_chunks().0)
    }

    /// The action of `state` on `column`. For a class, any but a shift means that it has none.
    #[inline(always)]
    pub fn get(self, state: u32, column: u16) -> Action {
        let cell = match self.own(state, column) {
            Some(cell) => cell,
            None => match self.own(self.shared(state), column) {
                Some(cell) => cell,
                None => self.0[state as usize],
            },
        };
        Action::decode(cell)
    }

    /// The [`Row::view`] of `state`.
    #[inline(always)]
    pub fn view(self, state: u32) -> u16 {
        // With no way to panic, this costs nothing in a lexer that has only one view.
        self.0.get(state as usize + 1).map_or(0, |cell| cell[1])
    }

    #[inline(always)]
    fn own(self, row: u32, column: u16) -> Option<[u16; 4]> {
        // The table ends with its last cell, so the last rows may reach past it.
        let cell = self.0.get(row as usize + HEADER_CELLS + column as usize)?;
        if cell[0] == column { Some(*cell) } else { None }
    }

    #[inline(always)]
    fn shared(self, state: u32) -> u32 {
        let [marker, _, low, high] = self.0[state as usize + 1];
        debug_assert!(marker == HEADER, "a state is the offset of a row");
        u32::from(high) << 16 | u32::from(low)
    }

    /// Every row with its offset, in order. `None` if some cell belongs to no row.
    pub fn rows(self) -> Option<Vec<(u32, Row)>> {
        let mut rows = Vec::<(u32, Row)>::new();
        let mut cells = (0u32..).zip(self.0);
        while let Some((offset, &cell)) = cells.next() {
            match cell[0] {
                NONE => {}
                HEADER => {
                    cells.next().filter(|(_, second)| second[0] == HEADER)?;
                    let row = Row {
                        otherwise: Action::decode(cell),
                        shared: self.shared(offset),
                        view: self.view(offset),
                        cells: Vec::new(),
                    };
                    rows.push((offset, row));
                }
                column => {
                    let owner = offset.checked_sub(HEADER_CELLS as u32 + u32::from(column))?;
                    let place = rows.binary_search_by_key(&owner, |row| row.0).ok()?;
                    rows[place].1.cells.push((column, Action::decode(cell)));
                }
            }
        }
        Some(rows)
    }
}
