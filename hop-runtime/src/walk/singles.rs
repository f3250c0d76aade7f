//! Each operation as a step of its own, for walks that run operations out of their steps.

use alloc::vec::Vec;

use crate::tables::layout::{Op, Operation};

/// A table of operations, then each of them again with no token and no next, then a lone pass.
pub(crate) struct Singles {
    ops: Vec<u16>,
    /// How many operations the table has. The generator's limit leaves room for twice that.
    count: u16,
}

impl Singles {
    pub fn new(table: &[u16]) -> Self {
        let originals = table.as_chunks().0;
        let mut ops = Vec::with_capacity(2 * table.len() + 4);
        ops.extend_from_slice(table);
        for numbers in originals {
            let mut single = Op::decode(*numbers).followed_by(0);
            (single.before, single.after) = (false, false);
            ops.extend_from_slice(&single.encode());
        }
        let mut pass = Op::new(Operation::Pass);
        pass.after = true;
        ops.extend_from_slice(&pass.encode());

        debug_assert!(2 * originals.len() <= usize::from(u16::MAX));
        let count = originals.len() as u16;
        Self { ops, count }
    }

    /// The longer table.
    pub fn ops(&self) -> &[u16] {
        &self.ops
    }

    /// The step that is just the operation at `at`.
    #[inline]
    pub fn of(&self, at: u16) -> u16 {
        self.count + at
    }

    /// The step that just passes a token.
    #[inline]
    pub fn pass(&self) -> u16 {
        2 * self.count
    }
}
