//! A walk between two steps, and what it postpones if it is over a slice.

use alloc::vec::Vec;

use super::entry::{Entry, Start};
use super::sink::Sink;
use crate::buffer::{Buffer, InlineStorage};
use crate::tables::layout::{Operation, Output, Variants};

/// An operation that a slice left for the join.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "parallel"), allow(dead_code))]
pub(crate) struct Postponed {
    /// Its place in the table.
    pub op: u16,
    /// Whether results were cut off before it.
    pub cut: bool,
    /// The next token.
    pub token: u32,
    /// The last node, counted back from the cut.
    pub last: Start,
}

/// A walk between two steps.
pub(crate) struct Walk<'t> {
    pub(super) ops: &'t [[u16; 4]],
    pub(super) variants: Variants<'t>,
    pub entries: Buffer<'t, Entry>,
    /// The start of the node that ended last.
    pub last: Start,
    /// The next token.
    pub token: u32,
    /// In a slice, what it has left for the join.
    pub postponed: Vec<Postponed>,
    /// While this is the next token, operations act on what a postponed one made, and are
    /// postponed too. At first that is whatever the previous slice made.
    waits_at: u32,
    /// No entry from before the slice is on top with a key below this.
    unwound: u16,
}

impl<'t> Walk<'t> {
    /// A walk with a table of operations, before `token`.
    #[inline]
    pub fn new(
        ops: &'t [u16],
        variants: &'t [u16],
        token: u32,
        storage: &'t mut InlineStorage,
    ) -> Self {
        Self {
            ops: ops.as_chunks().0,
            variants: Variants(variants),
            entries: Buffer::new(storage),
            last: Start::INHERITED,
            token,
            postponed: Vec::new(),
            waits_at: token,
            unwound: 0,
        }
    }

    /// In a slice with no entry of its own, postpones the operation at `at` if it needs anything
    /// from before the slice. Tells whether it did.
    ///
    /// Once the slice has an entry, operations act on what lies above that, and none need wait.
    #[inline(always)]
    pub(super) fn postpone_if_needed<S: Sink>(
        &mut self,
        (at, operation): (u16, Operation),
        token: u32,
        last: Start,
        sink: &mut S,
    ) -> bool {
        use Operation::*;

        debug_assert!(self.entries.is_empty());
        let is_waiting = token == self.waits_at;
        // Whether it must wait, and what is known of the entries on top once it has run.
        let (must_wait, unwound) = match operation {
            Pass => return false,
            // A tree can say where a node starts later, which keeps a chain of operators in its
            // slice. What follows belongs to the new frame, and so to a new cut.
            WrapNode if matches!(S::OUTPUT, Output::Tree) => {
                self.waits_at = u32::MAX;
                return false;
            }
            Unwind { key } => (key >= self.unwound, key + 1),
            Resume { key, .. } => (key >= self.unwound, 0),
            CloseNode { .. } | CloseValue { .. } | EndList { .. } => (true, 0),
            Apply {
                pops: Some(stack), ..
            } => (is_waiting || !sink.owns_top(stack), self.unwound),
            Apply { .. }
            | StampToken(_)
            | NameNode { .. }
            | TokenValue { .. }
            | NodeValue { .. } => (is_waiting, self.unwound),
            Open | WrapToken | WrapNode | BeginList { .. } | Defer { .. } | Hoist { .. } => {
                (is_waiting, 0)
            }
        };
        if must_wait {
            self.postpone(at, token, last, sink);
            self.unwound = unwound;
        }
        must_wait
    }

    /// Notes the operation at `at` for the join. That at 0 does nothing, and serves to end a slice.
    #[inline(never)]
    pub fn postpone<S: Sink>(&mut self, at: u16, token: u32, last: Start, sink: &mut S) {
        let last = last.counted_back(sink.nodes());
        // While the slice waits, it makes nothing to cut off.
        let cut = token != self.waits_at;
        if cut {
            sink.cut();
        }
        self.postponed.push(Postponed {
            op: at,
            cut,
            token,
            last,
        });
        self.waits_at = token;
    }
}
