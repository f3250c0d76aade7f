//! The limits that keep the tables' numbers within 16 bits.

use hop_runtime::internal::layout::{Actions, GUARD_KEY, Relation, TokenBits};

/// How many there may be of something. As an error, it is the limit that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    most: usize,
    /// For a message.
    pub what: &'static str,
}

impl Limit {
    /// Operations, and all that they refer to. The runtime doubles a table of operations.
    pub const OPERATIONS: Self = Self {
        most: 32_000,
        what: "more than 32,000 tree or value operations",
    };
    /// Columns, choices, lists and nonterminals. The greatest few numbers have other meanings.
    pub const ROWS: Self = Self {
        most: 65_000,
        what: "a parser table of more than 65,000 rows",
    };
    /// The cells of the contextual form.
    pub const CELLS: Self = Self {
        most: Actions::MAX_CELLS,
        what: "a parser table of more than 2,000,000 cells",
    };
    /// Sets of field names, with the empty set.
    pub const FIELDS: Self = Self {
        most: TokenBits::MAX_FIELDS,
        what: "more than 1,023 different field names",
    };
    /// Contexts, with the dead one.
    pub const CONTEXTS: Self = Self {
        most: Relation::MAX_CONTEXTS,
        what: "a precedence table of more than 16,383 rows",
    };
    /// The keys of deferred entries.
    pub const KEYS: Self = Self {
        most: GUARD_KEY as usize,
        what: "rules and precedence levels nested more than 65,000 deep",
    };
    /// What a label holds.
    pub const LABELS: Self = Self {
        most: 1 << 16,
        what: "more than 65,536 rules, or alternatives in one rule",
    };

    /// Fails if `count` is too many.
    pub fn check(self, count: usize) -> Result<(), Self> {
        if count > self.most { Err(self) } else { Ok(()) }
    }

    /// `index` in 16 bits, unless it is one too many.
    pub fn index(self, index: usize) -> Result<u16, Self> {
        self.check(index + 1)?;
        Ok(narrow(index))
    }
}

/// In 16 bits, an index into something whose size has passed its [`Limit::check`].
#[inline(always)]
pub fn narrow(index: usize) -> u16 {
    assert!(index <= u16::MAX as usize, "a limit was not checked");
    index as u16
}
