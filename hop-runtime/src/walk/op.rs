//! The operations that steps are made of.

/// What an operation does. `a` and `b` are its two arguments.
///
/// Each code is one bit, so that telling them apart takes tests and not a jump table, which many
/// processors predict badly.
pub mod code {
    /// Nothing, apart from passing a token.
    pub const PASS: u16 = 0;
    /// Opens a frame here.
    pub const OPEN: u16 = 1;
    /// Opens a frame at the last token.
    pub const WRAP_TOKEN: u16 = 1 << 1;
    /// Opens a frame at the last node.
    pub const WRAP_NODE: u16 = 1 << 2;
    /// Closes a frame, with label or action `a`.
    pub const CLOSE: u16 = 1 << 3;
    /// Takes the last token for a node. Runs action `a`, or in a tree adds `a << b` to its label: a
    /// leaf or a field.
    pub const LEAF: u16 = 1 << 4;
    /// Gives the last node field `a`.
    pub const FIELD: u16 = 1 << 5;
    /// Opens a list on stack `a`, whose top `b` values belong to it.
    pub const BEGIN: u16 = 1 << 6;
    /// Closes a list with action `a`.
    pub const END: u16 = 1 << 7;
    /// Runs action `a`, which pops stack `b` unless that is `NONE`.
    pub const APPLY: u16 = 1 << 8;
    /// Pushes an entry with key `b`, whose variants start at `a`.
    pub const DEFER: u16 = 1 << 9;
    /// Runs the first variant of each entry on top whose key is at most `b`.
    pub const UNWIND: u16 = 1 << 10;
    /// Runs a variant of the entry on top if its key is `b`. The variant at `a` says which, and the
    /// next what else.
    pub const RESUME: u16 = 1 << 11;
    /// Runs step `a` as if it stood before the last node.
    pub const HOIST: u16 = 1 << 12;
}

/// The key of an entry that nothing unwinds.
pub const GUARD_KEY: u16 = u16::MAX - 2;

/// One operation. Step `n` is the chain that begins at operation `n`, and step 0 does nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Op {
    /// One of [`code`].
    pub code: u16,
    /// Whether a token passes before it. Never for an operation that runs other steps.
    pub before: bool,
    /// Whether a token passes after it. Never for an operation that runs other steps.
    pub after: bool,
    /// The first argument.
    pub a: u16,
    /// The second argument.
    pub b: u16,
    /// The next operation of the step, or 0.
    pub next: u16,
}

impl Op {
    /// As a table holds it.
    pub fn encode(self) -> [u16; 4] {
        [
            self.code | u16::from(self.before) << 14 | u16::from(self.after) << 15,
            self.a,
            self.b,
            self.next,
        ]
    }

    /// From a table.
    #[inline(always)]
    pub fn decode([head, a, b, next]: [u16; 4]) -> Self {
        Self {
            code: head & 0x3fff,
            before: head >> 14 & 1 != 0,
            after: head >> 15 != 0,
            a,
            b,
            next,
        }
    }

    /// Whether it has any of these codes.
    #[inline(always)]
    pub fn is(self, codes: u16) -> bool {
        self.code & codes != 0
    }
}
