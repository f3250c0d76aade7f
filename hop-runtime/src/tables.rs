//! A parser's tables. They are plain numbers, so generated code holds them as static data.

use alloc::borrow::Cow;

/// A table of 16-bit numbers.
pub type Numbers = Cow<'static, [u16]>;

/// A table of places in another.
pub type Offsets = Cow<'static, [u32]>;

/// Marks the first cell of a row.
pub const HEADER: u16 = NONE - 1;

/// Stands where there is no number.
pub const NONE: u16 = u16::MAX;

/// The tags of the precedence table.
pub mod tag {
    /// No sentence has these terminals in a row.
    pub const NONE: u16 = 0;
    /// `[`
    pub const OPEN: u16 = 1;
    /// `.`
    pub const INSIDE: u16 = 2;
    /// `]`
    pub const CLOSE: u16 = 3;
    /// How many bits a tag takes. The context stands above them.
    pub const BITS: u16 = 2;
}

/// In a choice, says that the handle begins here, so its caller's rank comes next.
pub const RESUME_CALLER: u16 = NONE - 1;

/// Everything about a grammar that the driver, the tree builder and the evaluator need.
///
/// A *column* is a set of terminals that no table tells apart, or after those, a class of rules.
/// State 0 and context 0 are dead: nothing can be read in them.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    /// How many columns are terminals.
    pub width: u16,
    /// The context at the start of the input.
    pub initial: u16,
    /// Whether any context is more than one terminal.
    pub is_deep: bool,
    /// The first state for each start rule.
    pub roots: Offsets,
    /// For each kind of previous token, its row of `columns`.
    pub roles: Numbers,
    /// Rows of one column for each kind of token.
    pub columns: Numbers,
    /// For each context and terminal column, the next context and the tag.
    pub precedence: Numbers,
    /// For each context, the state in which a new handle starts.
    pub starts: Offsets,
    /// Overlapping rows of cells, four numbers each. A state is the offset of its row's first
    /// cell, which holds [`HEADER`], the record and the class of a handle that ends there, and
    /// its list of members: pairs of a rule and the list of rules that it predicts. The cell
    /// for a column is that far after the next one, if it holds the column. Then come the
    /// move's record, and the low and high half of the next state.
    pub cells: Numbers,
    /// Empty if a record is a step. Else a record is an offset here, of one choice for each rank:
    /// the step, the previous rank, and a rank to resume later, [`RESUME_CALLER`] or [`NONE`].
    /// The entry before it counts them.
    pub choices: Numbers,
    /// Lists of numbers, for finding errors.
    pub lists: Lists,
    /// For each kind of token, 1 if it opens a bracket, [`NONE`] if it closes one, and else 0.
    pub brackets: Numbers,
    /// The operations that build a tree.
    pub tree_ops: Numbers,
    /// The operations that compute values. Empty if there is no action.
    pub value_ops: Numbers,
    /// The steps that deferred entries choose among.
    pub variants: Numbers,
    /// Whether any operation is a hoist.
    pub hoists: bool,
    /// For each label, its rule and its alternative.
    pub labels: Numbers,
    /// For each kind of node that is just one token, its label and that token's field.
    pub leaves: Numbers,
    /// The name of each kind of token. Kind 0 is the end of the input.
    pub token_names: Names,
    /// The name of each rule.
    pub rule_names: Names,
    /// The names of each field, with spaces between.
    pub field_names: Names,
}

/// Lists of numbers, end to end.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    /// The numbers.
    pub items: Numbers,
    /// Where each list ends.
    pub ends: Offsets,
}

/// Names, end to end.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// The text.
    pub text: Cow<'static, str>,
    /// Where each name ends.
    pub ends: Offsets,
}

fn range(ends: &[u32], index: usize) -> core::ops::Range<usize> {
    index
        .checked_sub(1)
        .map_or(0, |previous| ends[previous] as usize)..ends[index] as usize
}

impl Lists {
    pub(crate) fn get(&self, index: u16) -> &[u16] {
        &self.items[range(&self.ends, index.into())]
    }
}

impl Names {
    pub(crate) fn get(&self, index: usize) -> &str {
        &self.text[range(&self.ends, index)]
    }
}

impl Tables {
    /// The tables of plain numbers, with their names.
    pub fn numbers(&self) -> [(&'static str, &[u16]); 11] {
        [
            ("roles", &self.roles),
            ("columns", &self.columns),
            ("precedence", &self.precedence),
            ("cells", &self.cells),
            ("choices", &self.choices),
            ("brackets", &self.brackets),
            ("tree_ops", &self.tree_ops),
            ("value_ops", &self.value_ops),
            ("variants", &self.variants),
            ("labels", &self.labels),
            ("leaves", &self.leaves),
        ]
    }

    /// Their size in bytes.
    pub fn size(&self) -> usize {
        let numbers = self
            .numbers()
            .iter()
            .map(|(_, table)| table.len())
            .sum::<usize>()
            + self.lists.items.len();
        let names = [&self.token_names, &self.rule_names, &self.field_names];
        2 * numbers
            + 4 * (self.roots.len() + self.starts.len() + self.lists.ends.len())
            + names
                .iter()
                .map(|it| it.text.len() + 4 * it.ends.len())
                .sum::<usize>()
    }
}
