//! A parser's tables. They are plain numbers, so generated code holds them as static data.

pub mod layout;

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

pub use layout::NONE;
use layout::Output;

/// A table of 16-bit numbers.
pub type Numbers = Cow<'static, [u16]>;

/// A table of places in another.
pub type Offsets = Cow<'static, [u32]>;

/// Everything about a grammar that the driver, the tree builder and the evaluator need.
///
/// [`layout`] says what the numbers mean, and the generator's `validate` what must hold between
/// them. A *column* is a set of terminals that no table tells apart, or after those, a class of
/// rules. State 0 and context 0 are dead: nothing can be read in them.
///
/// Generated modules write this struct as a literal, so it can neither gain nor lose a field.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    // Finding handles. The contextual form has only `width`, and leaves the others empty.
    /// How many columns are terminals.
    pub width: u16,
    /// The context at the start of the input.
    pub initial: u16,
    /// Whether any context is more than one terminal.
    pub is_deep: bool,
    /// For each kind of previous token, its row of `columns`.
    pub roles: Numbers,
    /// Rows of one column for each kind of token. A generated module may have none, and then each
    /// kind is its own column.
    pub columns: Numbers,
    /// A [`layout::Relation`] for each context and terminal column.
    pub precedence: Numbers,
    /// For each context, the state in which a new handle starts.
    pub starts: Offsets,

    // Recognizing them.
    /// The first state for each start rule.
    pub roots: Offsets,
    /// The states, as [`layout::Cells`] or in the contextual form as [`layout::Actions`].
    pub cells: Numbers,
    /// [`layout::Choices`] for the backward pass. Empty if records are steps.
    pub choices: Numbers,

    // Finding errors.
    /// Lists of [`layout::Member`]s, and lists of the rules that those predict.
    pub lists: Lists,
    /// A [`layout::Bracket`] for each kind of token.
    pub brackets: Numbers,

    // Running steps. From here on, no table depends on how handles are found.
    /// The [`layout::Op`]s that build a tree.
    pub tree_ops: Numbers,
    /// The [`layout::Op`]s that compute values. Empty if there is no action.
    pub value_ops: Numbers,
    /// The [`layout::Variants`] that deferred entries choose among.
    pub variants: Numbers,
    /// Whether any operation is a hoist.
    pub hoists: bool,

    // Reading a tree.
    /// The [`layout::Label`]s.
    pub labels: Numbers,
    /// A [`layout::Leaf`] for each kind of node that is just one token.
    pub leaves: Numbers,
    /// The name of each kind of token. Kind 0 is the end of the input.
    pub token_names: Names,
    /// The name of each rule.
    pub rule_names: Names,
    /// The names of each field, with spaces between.
    pub field_names: Names,
}

impl Tables {
    /// Whether the states find the handles, as there is no precedence table.
    #[inline(always)]
    pub fn is_contextual(&self) -> bool {
        self.precedence.is_empty()
    }

    /// The operations for `output`.
    #[inline(always)]
    pub fn ops(&self, output: Output) -> &[u16] {
        match output {
            Output::Tree => &self.tree_ops,
            Output::Values => &self.value_ops,
        }
    }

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
        let mut bytes = size_of_val(&*self.roots) + size_of_val(&*self.starts);
        for (_, table) in self.numbers() {
            bytes += size_of_val(table);
        }
        bytes += size_of_val(&*self.lists.items) + size_of_val(&*self.lists.ends);
        for names in [&self.token_names, &self.rule_names, &self.field_names] {
            bytes += names.text.len() + size_of_val(&*names.ends);
        }
        bytes
    }
}

/// Lists of numbers, end to end.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    /// The numbers.
    pub items: Numbers,
    /// Where each list ends.
    pub ends: Offsets,
}

impl<L: AsRef<[u16]>> FromIterator<L> for Lists {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let (mut items, mut ends) = (Vec::new(), Vec::new());
        for list in lists {
            items.extend_from_slice(list.as_ref());
            ends.push(end(items.len()));
        }
        Self {
            items: items.into(),
            ends: ends.into(),
        }
    }
}

impl Lists {
    /// The list at `index`.
    pub fn get(&self, index: u16) -> &[u16] {
        &self.items[range(&self.ends, index.into())]
    }
}

/// Names, end to end.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// The text.
    pub text: Cow<'static, str>,
    /// Where each name ends.
    pub ends: Offsets,
}

impl<N: AsRef<str>> FromIterator<N> for Names {
    fn from_iter<I: IntoIterator<Item = N>>(names: I) -> Self {
        let (mut text, mut ends) = (String::new(), Vec::new());
        for name in names {
            text.push_str(name.as_ref());
            ends.push(end(text.len()));
        }
        Self {
            text: text.into(),
            ends: ends.into(),
        }
    }
}

impl Names {
    /// The name at `index`.
    pub fn get(&self, index: usize) -> &str {
        &self.text[range(&self.ends, index)]
    }
}

fn end(length: usize) -> u32 {
    u32::try_from(length).expect("the generator's limits keep a table under 4 GiB")
}

fn range(ends: &[u32], index: usize) -> Range<usize> {
    let start = if index == 0 { 0 } else { ends[index - 1] };
    start as usize..ends[index] as usize
}
