//! The tables `tree_ops` and `value_ops`: the operations that steps are made of.
//!
//! An operation is four numbers: a head, two operands, and the place of the next operation. The
//! head has an opcode, and two flags for the token that its step reads.
//!
//! Step `n` is the chain that begins at operation `n`, in both tables. So records and variants
//! serve for trees and values alike. Step 0 does nothing. The operations after all the steps are
//! the tails of chains, which steps share.

use super::labels::Stamp;
use super::{decode_optional, encode_optional};

/// Each opcode is one bit, so that telling them apart takes tests and not a jump table, which many
/// processors predict badly.
#[allow(missing_docs)]
mod opcode {
    pub const PASS: u16 = 0;
    pub const OPEN: u16 = 1;
    pub const WRAP_TOKEN: u16 = 1 << 1;
    pub const WRAP_NODE: u16 = 1 << 2;
    pub const CLOSE: u16 = 1 << 3;
    pub const LEAF: u16 = 1 << 4;
    pub const LAST_NODE: u16 = 1 << 5;
    pub const BEGIN: u16 = 1 << 6;
    pub const END: u16 = 1 << 7;
    pub const APPLY: u16 = 1 << 8;
    pub const DEFER: u16 = 1 << 9;
    pub const UNWIND: u16 = 1 << 10;
    pub const RESUME: u16 = 1 << 11;
    pub const HOIST: u16 = 1 << 12;
}

const TOKEN_BEFORE: u16 = 1 << 14;
const TOKEN_AFTER: u16 = 1 << 15;

/// The key of a deferred entry that nothing unwinds. All other keys in a table are below it, and
/// the two above it are the walk's own.
pub const GUARD_KEY: u16 = u16::MAX - 2;

/// What a table of operations makes. Some opcodes have one meaning in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    /// `tree_ops`
    Tree,
    /// `value_ops`
    Values,
}

/// What an operation does. The walk's own docs show these at work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// Nothing, apart from passing a token.
    Pass,
    /// Opens a frame here.
    Open,
    /// Opens a frame at the last token.
    WrapToken,
    /// Opens a frame at the start of the last node.
    WrapNode,

    /// In a tree, closes a frame as a node.
    CloseNode {
        /// Its place in the table `labels`.
        label: u16,
    },
    /// In a tree, makes the last token a leaf, or gives it a field.
    StampToken(Stamp),
    /// In a tree, gives the last node a field.
    NameNode {
        /// Its place among `field_names`.
        field: u16,
    },

    /// For values, closes a frame.
    CloseValue {
        /// What to run on the frame's tokens.
        action: Option<u16>,
    },
    /// For values, opens a frame at the last token and closes it at once.
    TokenValue {
        /// What to run on that token.
        action: Option<u16>,
    },
    /// For values, opens a frame at the start of the last node and closes it at once.
    NodeValue {
        /// What to run on that node's tokens.
        action: u16,
    },
    /// For values, opens a list.
    BeginList {
        /// The stack that its items gather on.
        stack: u16,
        /// Whether the value on top is its first item.
        has_item: bool,
    },
    /// For values, closes a list.
    EndList {
        /// What collects its items.
        action: u16,
    },
    /// For values, runs an action that needs no frame.
    Apply {
        /// The action.
        action: u16,
        /// The stack that it pops, so that a slice can tell whether the value is its own.
        pops: Option<u16>,
    },

    /// Pushes a deferred entry.
    Defer {
        /// Its row of the table `variants`.
        variants: u16,
        /// Its key.
        key: u16,
    },
    /// Pops the deferred entries on top, and runs the first variant of each.
    Unwind {
        /// It stops at an entry with a greater key, or at a frame.
        key: u16,
    },
    /// Pops one deferred entry, and runs one of its variants.
    Resume {
        /// Where its [`Resumption`](super::Resumption) stands in the table `variants`.
        resumption: u16,
        /// The key that the entry on top must have.
        key: u16,
    },
    /// Runs a step as if it had stood before the last node.
    Hoist {
        /// The step.
        step: u16,
    },
}

/// An [`Operation`] as a link of a step's chain.
///
/// An operation that [runs other steps](Self::runs_steps) passes no token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Op {
    opcode: u16,
    /// The operands. Only [`Self::new`] and [`Self::dispatch`] know what they mean.
    a: u16,
    b: u16,
    /// Whether a token passes before it.
    pub before: bool,
    /// Whether a token passes after it.
    pub after: bool,
    /// The next operation of the step, or 0.
    pub next: u16,
}

impl Op {
    /// Passes no token, and ends its step.
    pub fn new(operation: Operation) -> Self {
        let (opcode, a, b) = match operation {
            Operation::Pass => (opcode::PASS, 0, 0),
            Operation::Open => (opcode::OPEN, 0, 0),
            Operation::WrapToken => (opcode::WRAP_TOKEN, 0, 0),
            Operation::WrapNode => (opcode::WRAP_NODE, 0, 0),
            Operation::CloseNode { label } => (opcode::CLOSE, label, 0),
            Operation::StampToken(stamp) => (opcode::LEAF, stamp.value, stamp.shift),
            Operation::NameNode { field } => (opcode::LAST_NODE, field, 0),
            Operation::CloseValue { action } => (opcode::CLOSE, encode_optional(action), 0),
            Operation::TokenValue { action } => (opcode::LEAF, encode_optional(action), 0),
            Operation::NodeValue { action } => (opcode::LAST_NODE, action, 0),
            Operation::BeginList { stack, has_item } => (opcode::BEGIN, stack, has_item.into()),
            Operation::EndList { action } => (opcode::END, action, 0),
            Operation::Apply { action, pops } => (opcode::APPLY, action, encode_optional(pops)),
            Operation::Defer { variants, key } => (opcode::DEFER, variants, key),
            Operation::Unwind { key } => (opcode::UNWIND, 0, key),
            Operation::Resume { resumption, key } => (opcode::RESUME, resumption, key),
            Operation::Hoist { step } => (opcode::HOIST, step, 0),
        };
        Self {
            opcode,
            a,
            b,
            ..Self::default()
        }
    }

    /// The whole step of a token that nothing is done with.
    pub fn passing() -> Self {
        Self {
            after: true,
            ..Self::default()
        }
    }

    /// What it does in the table for `output`.
    #[inline(always)]
    pub fn operation(self, output: Output) -> Operation {
        self.dispatch(output, |operation| operation)
    }

    /// Calls `then` with [`Self::operation`], testing the commonest opcodes first.
    ///
    /// Each test has a call of its own. A `match` that is inlined there shrinks to one arm, where
    /// one after all the tests would become a jump table.
    #[inline(always)]
    pub fn dispatch<R>(self, output: Output, then: impl FnOnce(Operation) -> R) -> R {
        let Self { a, b, .. } = self;
        let is_tree = matches!(output, Output::Tree);
        if self.picks_variant() {
            if self.is(opcode::UNWIND) {
                then(Operation::Unwind { key: b })
            } else {
                let (resumption, key) = (a, b);
                then(Operation::Resume { resumption, key })
            }
        } else if self.opcode == opcode::PASS {
            then(Operation::Pass)
        } else if is_tree && self.is(opcode::LEAF) {
            then(Operation::StampToken(Stamp { value: a, shift: b }))
        } else if is_tree && self.is(opcode::CLOSE) {
            then(Operation::CloseNode { label: a })
        } else if is_tree && self.is(opcode::LAST_NODE) {
            then(Operation::NameNode { field: a })
        } else if !is_tree && self.is(opcode::LEAF) {
            let action = decode_optional(a);
            then(Operation::TokenValue { action })
        } else if !is_tree && self.is(opcode::CLOSE) {
            let action = decode_optional(a);
            then(Operation::CloseValue { action })
        } else if !is_tree && self.is(opcode::LAST_NODE) {
            then(Operation::NodeValue { action: a })
        } else if !is_tree && self.is(opcode::APPLY) {
            let (action, pops) = (a, decode_optional(b));
            then(Operation::Apply { action, pops })
        } else if !is_tree && self.is(opcode::END) {
            then(Operation::EndList { action: a })
        } else if self.is(opcode::WRAP_TOKEN) {
            then(Operation::WrapToken)
        } else if self.is(opcode::WRAP_NODE) {
            then(Operation::WrapNode)
        } else if self.is(opcode::DEFER) {
            let (variants, key) = (a, b);
            then(Operation::Defer { variants, key })
        } else if !is_tree && self.is(opcode::BEGIN) {
            let (stack, has_item) = (a, b != 0);
            then(Operation::BeginList { stack, has_item })
        } else if self.is(opcode::OPEN) {
            then(Operation::Open)
        } else {
            then(Operation::Hoist { step: a })
        }
    }

    /// With `next` as the next operation of its step.
    pub fn followed_by(self, next: u16) -> Self {
        Self { next, ..self }
    }

    /// Whether it is an unwind or a resume.
    #[inline(always)]
    pub fn picks_variant(self) -> bool {
        self.is(opcode::UNWIND | opcode::RESUME)
    }

    /// Whether it is one of those, or a hoist.
    #[inline(always)]
    pub fn runs_steps(self) -> bool {
        self.picks_variant() || self.is(opcode::HOIST)
    }

    /// Whether it is a pass or a defer, which leave frames and sinks alone.
    #[inline(always)]
    pub fn is_pass_or_defer(self) -> bool {
        !self.is(!opcode::DEFER)
    }

    /// Whether it has any of these opcodes.
    #[inline(always)]
    fn is(self, opcodes: u16) -> bool {
        self.opcode & opcodes != 0
    }

    /// As a table holds it.
    pub fn encode(self) -> [u16; 4] {
        let before = if self.before { TOKEN_BEFORE } else { 0 };
        let after = if self.after { TOKEN_AFTER } else { 0 };
        [self.opcode | before | after, self.a, self.b, self.next]
    }

    /// From a table.
    #[inline(always)]
    pub fn decode([head, a, b, next]: [u16; 4]) -> Self {
        Self {
            opcode: head & !(TOKEN_BEFORE | TOKEN_AFTER),
            a,
            b,
            before: head & TOKEN_BEFORE != 0,
            after: head & TOKEN_AFTER != 0,
            next,
        }
    }

    /// How many operations of a table begin a step. The rest are tails.
    pub fn count_steps(table: &[Self]) -> usize {
        let tails = table.iter().map(|op| usize::from(op.next));
        tails.filter(|next| *next != 0).min().unwrap_or(table.len())
    }

    /// The operations of `step`, each with its place in `table`.
    pub fn chain(table: &[Self], step: u16) -> impl Iterator<Item = (u16, Self)> {
        let at = move |place: u16| (place, table[usize::from(place)]);
        core::iter::successors(Some(at(step)), move |(_, op)| {
            (op.next != 0).then(|| at(op.next))
        })
    }
}
