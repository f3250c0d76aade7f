//! Runs steps. The tree builder and the evaluator are two sinks of this one walk.
//!
//! A walk over a slice has no frames from before it. It *postpones* each operation that would need
//! one, and a later walk runs those in order between the slice's results.

pub(crate) mod hoist;
pub mod op;
mod running;

use alloc::vec::Vec;

use crate::buffer::{Buffer, Room, room};
use crate::code::Code;
use op::Op;
use running::Running;

/// Where a child or a frame starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Start {
    /// Its first token. For a list, its stack.
    pub token: u32,
    /// How many nodes come before it. For a list, how many values lie under it.
    pub mark: u32,
}

impl Start {
    /// The start of whichever node was last when the latest postponed operation ended.
    pub const INHERITED: Self = Self {
        token: u32::MAX,
        mark: u32::MAX,
    };
}

/// A frame, a list, or a deferred entry whose variants start at `start.token`.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub start: Start,
    pub key: u16,
}

const FRAME_KEY: u16 = u16::MAX;
const LIST_KEY: u16 = u16::MAX - 1;

/// What a walk feeds.
pub(crate) trait Sink {
    /// Why it can stop the walk.
    type Stop;
    /// Whether it builds a tree. A node can then start at [`Start::INHERITED`], as it needs no
    /// value from there.
    const IS_TREE: bool;

    /// How many nodes there are.
    fn mark(&self) -> u32 {
        0
    }

    /// How many values a stack has.
    fn height(&self, _stack: u32) -> u32 {
        0
    }

    /// Whether the top value of a stack came after the latest cut.
    fn owns_top(&self, _stack: u32) -> bool {
        true
    }

    /// Does an operation on what lies from `start` up to the token `end`.
    fn emit(&mut self, op: Op, start: Start, end: u32) -> Result<(), Self::Stop>;

    /// Sets aside the results so far, as an operation is postponed.
    fn cut(&mut self);
}

/// An operation that a slice left for later.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "parallel"), allow(dead_code))]
pub(crate) struct Postponed {
    /// Its place in the table.
    pub op: u16,
    /// Whether results were cut off before it.
    pub cut: bool,
    /// The next token.
    pub token: u32,
    /// The last node, with its mark counted back from the cut.
    pub last: Start,
}

/// A walk between two steps.
pub(crate) struct Walk<'t> {
    ops: &'t [[u16; 4]],
    variants: &'t [u16],
    pub entries: Buffer<'t, Entry>,
    /// The node that ended last.
    pub last: Start,
    /// The next token.
    pub token: u32,
    pub postponed: Vec<Postponed>,
    /// While this is the next token, operations act on what a postponed one made, and are
    /// postponed too.
    waits_at: u32,
    /// No entry from before the slice is on top with a key below this.
    unwound: u16,
}

impl<'t> Walk<'t> {
    #[inline]
    pub fn new(ops: &'t [[u16; 4]], variants: &'t [u16], token: u32, room: &'t mut Room) -> Self {
        let (entries, postponed) = (Buffer::new(room), Vec::new());
        Self {
            ops,
            variants,
            entries,
            last: Start::INHERITED,
            token,
            postponed,
            waits_at: token,
            unwound: 0,
        }
    }

    /// Runs `steps`, which with `SLICE` need not begin at the start of the input.
    pub fn run<C: Code, S: Sink, const SLICE: bool>(
        &mut self,
        steps: &[u16],
        sink: &mut S,
    ) -> Result<(), S::Stop> {
        let mut running = Running::<S, SLICE> {
            token: self.token,
            last: self.last,
            walk: self,
            sink,
        };
        for &step in steps {
            if S::IS_TREE {
                C::tree_step(step, &mut running)
            } else {
                C::value_step(step, &mut running)
            }?;
        }
        (self.token, self.last) = (running.token, running.last);
        Ok(())
    }

    /// Notes the operation `at` for later. 0 marks the end of the slice.
    #[inline(never)]
    pub fn postpone<S: Sink>(&mut self, at: u16, token: u32, last: Start, sink: &mut S) {
        let (cut, last) = (token != self.waits_at, counted_back(last, sink.mark()));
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

/// Counts a start's mark back from `top`, or turns such a count into a mark again.
pub(crate) fn counted_back(start: Start, top: u32) -> Start {
    if start == Start::INHERITED {
        start
    } else {
        Start {
            mark: top - start.mark,
            ..start
        }
    }
}

impl Entry {
    /// As [`counted_back`], from the top of what `sink` holds.
    #[cfg(feature = "parallel")]
    pub fn counted_back(self, sink: &impl Sink) -> Self {
        match self.key {
            FRAME_KEY => Self {
                start: counted_back(self.start, sink.mark()),
                ..self
            },
            LIST_KEY => Self {
                start: counted_back(self.start, sink.height(self.start.token)),
                ..self
            },
            _ => self,
        }
    }
}

/// `ops`, then each of them again as a step of its own that passes no token, then one step that
/// only passes a token.
pub(crate) fn with_singles(ops: &[[u16; 4]]) -> Vec<[u16; 4]> {
    let single = |op: &[u16; 4]| {
        Op {
            before: false,
            after: false,
            next: 0,
            ..Op::decode(*op)
        }
        .encode()
    };
    let pass = Op {
        after: true,
        ..Op::default()
    }
    .encode();
    ops.iter()
        .copied()
        .chain(ops.iter().map(single))
        .chain([pass])
        .collect()
}

/// Walks all the steps of a sentence with the operations `ops`.
pub(crate) fn whole<C: Code, S: Sink>(
    tables: &crate::tables::Tables,
    ops: &[u16],
    steps: &[u16],
    sink: &mut S,
) -> Result<(), S::Stop> {
    let ops = ops.as_chunks().0;
    let hoisted = (C::MAY_HOIST && tables.hoists).then(|| {
        (
            with_singles(ops),
            hoist::reorder(ops, &tables.variants, steps),
        )
    });
    let (ops, steps) = hoisted
        .as_ref()
        .map_or((ops, steps), |(ops, steps)| (ops, steps));
    Walk::new(ops, &tables.variants, 0, &mut room::<16>()).run::<C, S, false>(steps, sink)
}
