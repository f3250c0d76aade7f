//! A parser's tables. They are plain numbers, so generated code holds them as static data.

use alloc::borrow::Cow;

/// A table of 16-bit numbers.
pub type Numbers = Cow<'static, [u16]>;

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
    pub roots: Numbers,
    /// For each kind of previous token, its row of `columns`.
    pub roles: Numbers,
    /// Rows of one column for each kind of token.
    pub columns: Numbers,
    /// For each context and terminal column, the next context and the tag.
    pub precedence: Numbers,
    /// For each context, the state in which a new handle starts.
    pub starts: Numbers,
    /// For each state: the low and high half of its row's offset in `cells`, the class of a handle that ends in it,
    /// and the record of that.
    pub states: Numbers,
    /// Overlapping rows of a column, the next state and a record. A cell belongs to a row if its column fits.
    pub cells: Numbers,
    /// Empty if a record is a step. Else a record is an offset here, of one choice for each rank: the step, the
    /// previous rank, and a rank to resume later, [`RESUME_CALLER`] or [`NONE`]. The entry before it counts them.
    pub choices: Numbers,
    /// For each state, its list in `lists`: pairs of a rule and the list of rules that it predicts there.
    pub members: Numbers,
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
    pub ends: Cow<'static, [u32]>,
}

/// Names, end to end.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// The text.
    pub text: Cow<'static, str>,
    /// Where each name ends.
    pub ends: Cow<'static, [u32]>,
}

fn range(ends: &[u32], index: usize) -> core::ops::Range<usize> {
    index.checked_sub(1).map_or(0, |previous| ends[previous] as usize)..ends[index] as usize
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
    pub fn numbers(&self) -> [(&'static str, &[u16]); 15] {
        [
            ("roots", &self.roots),
            ("roles", &self.roles),
            ("columns", &self.columns),
            ("precedence", &self.precedence),
            ("starts", &self.starts),
            ("states", &self.states),
            ("cells", &self.cells),
            ("choices", &self.choices),
            ("members", &self.members),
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
        let numbers = self.numbers().iter().map(|(_, table)| table.len()).sum::<usize>() + self.lists.items.len();
        let names = [&self.token_names, &self.rule_names, &self.field_names];
        2 * numbers
            + 4 * self.lists.ends.len()
            + names.iter().map(|it| it.text.len() + 4 * it.ends.len()).sum::<usize>()
    }
}
