//! The operations that steps are made of.

pub use crate::tables::layout::{GUARD_KEY, Op, opcode as code};
