//! The table `variants`: the steps that a deferred entry may run.
//!
//! It has two sorts of row, end to end, and operations hold their offsets. The row of a
//! [`Defer`](super::Operation::Defer) is one step for each variant. The row of a
//! [`Resume`](super::Operation::Resume) is a [`Resumption`].

/// What a resume runs. These two numbers do not fit in the operation, beside its key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resumption {
    /// The variant to run, if the entry on top has the key.
    pub variant: u16,
    /// The step to run if it does not.
    pub otherwise: u16,
}

impl Resumption {
    /// As the table holds it.
    pub fn encode(self) -> [u16; 2] {
        [self.variant, self.otherwise]
    }
}

/// The table, for reading.
#[derive(Clone, Copy)]
pub struct Variants<'t>(pub &'t [u16]);

impl Variants<'_> {
    /// The resumption at offset `row`.
    #[inline(always)]
    pub fn resumption(self, row: u16) -> Resumption {
        Resumption {
            variant: self.0[usize::from(row)],
            otherwise: self.0[usize::from(row) + 1],
        }
    }

    /// The step of one variant of the row at offset `row`.
    #[inline(always)]
    pub fn step(self, row: u16, variant: u16) -> u16 {
        self.0[usize::from(row) + usize::from(variant)]
    }
}
