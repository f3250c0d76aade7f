//! What the walk's stack holds.

use crate::tables::layout::GUARD_KEY;

/// Where a node starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Start {
    /// Its first token, or with none the next.
    pub token: u32,
    /// How many nodes come before it and its descendants.
    pub nodes: u32,
}

impl Start {
    /// In a slice, the start of whichever node is last after the latest postponed operation.
    pub const INHERITED: Self = Self {
        token: u32::MAX,
        nodes: u32::MAX,
    };

    /// With its nodes counted back from `top`. Counting that back from another top gives the same
    /// place among other nodes, which is how a start gets from a slice to the join.
    pub fn counted_back(self, top: u32) -> Self {
        if self == Self::INHERITED {
            return self;
        }
        Self {
            nodes: top - self.nodes,
            ..self
        }
    }
}

/// A list whose items are still being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct List {
    /// The stack that they gather on.
    pub stack: u16,
    /// How many values lie under the first.
    pub base: u32,
}

/// Frames and lists have the greatest keys, so one comparison tells an unwind where to stop.
const FRAME_KEY: u16 = GUARD_KEY + 2;
const LIST_KEY: u16 = GUARD_KEY + 1;

/// A frame, a list, or deferred marks.
///
/// It is no enum, since an operation knows which it pops, and need not pay for a test.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    numbers: (u32, u32),
    key: u16,
}

impl Entry {
    /// A node that has not yet ended.
    #[inline(always)]
    pub fn frame(start: Start) -> Self {
        Self {
            key: FRAME_KEY,
            numbers: (start.token, start.nodes),
        }
    }

    #[inline(always)]
    pub fn into_frame(self) -> Start {
        debug_assert!(self.key == FRAME_KEY, "the entry is a frame");
        let (token, nodes) = self.numbers;
        Start { token, nodes }
    }

    #[inline(always)]
    pub fn list(list: List) -> Self {
        Self {
            key: LIST_KEY,
            numbers: (list.stack.into(), list.base),
        }
    }

    #[inline(always)]
    pub fn into_list(self) -> List {
        debug_assert!(self.key == LIST_KEY, "the entry is a list");
        let (stack, base) = self.numbers;
        List {
            stack: stack as u16,
            base,
        }
    }

    /// Deferred marks, with their row of the table `variants`.
    #[inline(always)]
    pub fn deferred(variants: u16, key: u16) -> Self {
        debug_assert!(key <= GUARD_KEY);
        Self {
            key,
            numbers: (variants.into(), 0),
        }
    }

    #[inline(always)]
    pub fn into_variants(self) -> u16 {
        debug_assert!(self.key <= GUARD_KEY, "the entry is deferred");
        self.numbers.0 as u16
    }

    /// The key of deferred marks. That of another entry is greater than any in a table.
    #[inline(always)]
    pub fn key(self) -> u16 {
        self.key
    }
}

#[cfg(feature = "parallel")]
impl Entry {
    /// With its place counted back from the top of a sink, as [`Start::counted_back`] does.
    pub fn counted_back(self, nodes: u32, height: impl FnOnce(u16) -> u32) -> Self {
        match self.key {
            FRAME_KEY => Self::frame(self.into_frame().counted_back(nodes)),
            LIST_KEY => {
                let List { stack, base } = self.into_list();
                let base = height(stack) - base;
                Self::list(List { stack, base })
            }
            _ => self,
        }
    }

    /// Whether it is a frame that starts at [`Start::INHERITED`].
    pub fn is_inherited(self) -> bool {
        self.key == FRAME_KEY && self.into_frame() == Start::INHERITED
    }
}
