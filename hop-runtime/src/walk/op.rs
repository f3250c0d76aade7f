//! The operations that steps are made of.

/// What an operation does. `a` and `b` are its two arguments.
pub mod code {
    /// Nothing, apart from passing a token.
    pub const PASS: u8 = 0;
    /// Opens a frame here.
    pub const OPEN: u8 = 1;
    /// Opens a frame at the last token.
    pub const WRAP_TOKEN: u8 = 2;
    /// Opens a frame at the last node.
    pub const WRAP_NODE: u8 = 3;
    /// Closes a frame, with label or action `a`.
    pub const CLOSE: u8 = 4;
    /// Makes the last token a node, with leaf or action `a`.
    pub const LEAF: u8 = 5;
    /// Gives the last token field `a`.
    pub const FIELD_TOKEN: u8 = 6;
    /// Gives the last node field `a`.
    pub const FIELD_NODE: u8 = 7;
    /// Opens a list on stack `a`, whose top `b` values belong to it.
    pub const BEGIN: u8 = 8;
    /// Closes a list with action `a`.
    pub const END: u8 = 9;
    /// Runs action `a`, which pops stack `b` unless that is `NONE`.
    pub const APPLY: u8 = 10;
    /// Pushes an entry with key `b`, whose variants start at `a`.
    pub const DEFER: u8 = 11;
    /// Runs the first variant of each entry on top whose key is at most `b`.
    pub const UNWIND: u8 = 12;
    /// Runs a variant of the entry on top if its key is `b`. The variant at `a` says which, and the next what else.
    pub const RESUME: u8 = 13;
    /// Pops an entry without running it.
    pub const RELEASE: u8 = 14;
    /// Runs step `a` as if it stood before the last node.
    pub const HOIST: u8 = 15;
}

/// The key of an entry that nothing unwinds.
pub const GUARD_KEY: u16 = u16::MAX - 2;

/// One operation. Step `n` is the chain that begins at operation `n`, and step 0 does nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Op {
    /// One of [`code`].
    pub code: u8,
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
        [u16::from(self.code) | u16::from(self.before) << 8 | u16::from(self.after) << 15, self.a, self.b, self.next]
    }

    #[inline(always)]
    pub(crate) fn decode([head, a, b, next]: [u16; 4]) -> Self {
        Self { code: head as u8 & 15, before: head >> 8 & 1 != 0, after: head >> 15 != 0, a, b, next }
    }
}
