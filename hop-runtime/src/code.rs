//! The driver, compiled together with one grammar's tables.
//!
//! It is the same code that reads any tables. Where the compiler can see them, their sizes and
//! addresses are constants.
//!
//! Modules of format 1 implement [`Code`] and call [`Runner`], so the signatures here must stay.

use crate::buffer::Buffer;
use crate::driver::forward::Forward;
use crate::driver::text::Window;
use crate::token::RawToken;

/// The parts of a parser that generated code may specialise.
pub trait Code {
    /// Whether the tables may have hoists. A program with none then has no code for them.
    const MAY_HOIST: bool = true;

    /// Whether the lexer may be contextual. Otherwise a plain parse has no code for that.
    const MAY_LEX_IN_CONTEXT: bool = false;

    /// The forward pass with a contextual lexer's direct code: see [`Forward::read_text`].
    fn forward_text(
        _pass: &mut Forward,
        window: Window,
        _tokens: &mut Buffer<RawToken>,
        _records: &mut Buffer<u16>,
    ) -> usize {
        window.at
    }

    /// The forward pass.
    fn forward(
        pass: &mut Forward,
        tokens: &[RawToken],
        records: &mut Buffer<u16>,
    ) -> Result<(), usize> {
        pass.read(pass.tables, tokens, records)
    }

    /// Runs a step of the tree builder.
    #[inline(always)]
    fn tree_step<R: Runner>(step: u16, runner: &mut R) -> Result<(), R::Stop> {
        runner.step(step)
    }

    /// Runs a step of the evaluator.
    #[inline(always)]
    fn value_step<R: Runner>(step: u16, runner: &mut R) -> Result<(), R::Stop> {
        runner.step(step)
    }
}

/// Specialises nothing.
pub struct Interpreted;

impl Code for Interpreted {
    const MAY_LEX_IN_CONTEXT: bool = true;
}

/// A walk in progress.
pub trait Runner {
    /// Why it can stop.
    type Stop;

    /// Runs a step from the table.
    fn step(&mut self, step: u16) -> Result<(), Self::Stop>;

    /// Runs the operation that stands at `at` in the table, given as the first three numbers of
    /// [`Op::encode`](crate::tables::layout::Op::encode). It must be one that runs no other step.
    fn op(&mut self, at: u16, head: u16, a: u16, b: u16) -> Result<(), Self::Stop>;
}
