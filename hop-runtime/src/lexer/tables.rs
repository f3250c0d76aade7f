//! The lexer's automaton as plain data.

use alloc::borrow::Cow;

/// One DFA for all modes. State 0 is dead.
///
/// ASCII bytes go through dense rows that states share. The other bytes go through sorted ranges,
/// which keeps large Unicode classes small.
#[derive(Clone, Debug)]
pub struct LexerTables {
    /// The column of each ASCII byte.
    pub classes: Cow<'static, [u8]>,
    /// The length of a row.
    pub width: u8,
    /// Rows of target states.
    pub rows: Cow<'static, [u16]>,
    /// Runs of (last byte, target), each run sorted and covering 0x80 to 0xff.
    pub ranges: Cow<'static, [(u8, u16)]>,
    /// The states.
    pub states: Cow<'static, [LexerState]>,
    /// The start state of each mode.
    pub starts: Cow<'static, [u16]>,
    /// What the accepting states do.
    pub actions: Cow<'static, [LexerAction]>,
    /// Whether a leading byte-order mark is skipped.
    pub skip_bom: bool,
}

/// One state of [`LexerTables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LexerState {
    /// Its row.
    pub row: u16,
    /// One column where it departs from its row, or 255. The inside of a keyword differs from a
    /// name by one letter.
    pub odd_class: u8,
    /// The target in that column.
    pub odd_target: u16,
    /// Where its ranges start.
    pub first_range: u32,
    /// How many ranges it has.
    pub range_count: u8,
    /// One more than the index of its action, or 0 if it does not accept.
    pub accept: u16,
}

/// What a matched lexeme does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LexerAction {
    /// The kind of its token, or 0 for a skip.
    pub token: u16,
    /// The scanner that gives its length.
    pub scanner: Option<u16>,
    /// What it does to the mode.
    pub change: ModeStep,
}

/// What a lexeme does to the mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModeStep {
    /// Nothing.
    Stay,
    /// Enters a mode and remembers the current one.
    Push(u16),
    /// Returns to the remembered mode, if there is one.
    Pop,
    /// Replaces the current mode.
    Switch(u16),
}

impl LexerState {
    /// The fields in order, which keeps generated tables short.
    pub const fn new(
        row: u16,
        odd_class: u8,
        odd_target: u16,
        first_range: u32,
        range_count: u8,
        accept: u16,
    ) -> Self {
        Self {
            row,
            odd_class,
            odd_target,
            first_range,
            range_count,
            accept,
        }
    }
}

impl LexerTables {
    /// How many bytes the tables take.
    pub fn size(&self) -> usize {
        size_of_val(&*self.classes)
            + size_of_val(&*self.rows)
            + size_of_val(&*self.ranges)
            + size_of_val(&*self.states)
            + size_of_val(&*self.starts)
            + size_of_val(&*self.actions)
    }

    /// Whether the automaton that starts at `state` accepts some start of `bytes`.
    pub(super) fn accepts_a_prefix(&self, state: u16, bytes: &[u8]) -> bool {
        let mut current = &self.states[usize::from(state)];
        for &byte in bytes {
            let next = self.next(current, byte);
            current = &self.states[usize::from(next)];
            if next == 0 || current.accept != 0 {
                break;
            }
        }
        current.accept != 0
    }

    /// The state that `byte` leads to from `state`.
    #[inline(always)]
    pub(super) fn next(&self, state: &LexerState, byte: u8) -> u16 {
        match self.classes.get(usize::from(byte)) {
            Some(&class) if class == state.odd_class => state.odd_target,
            Some(&class) => {
                let row = usize::from(state.row) * usize::from(self.width);
                self.rows[row + usize::from(class)]
            }
            None => {
                let (first, count) = (state.first_range as usize, usize::from(state.range_count));
                let ranges = &self.ranges[first..][..count];
                let (_, target) = ranges[ranges.partition_point(|&(last, _)| last < byte)];
                target
            }
        }
    }
}
