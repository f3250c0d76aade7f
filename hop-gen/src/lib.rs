//! Generates parsers from `.hop` grammars, in a build script.
//!
//! [`build`] compiles every grammar under `src/`, and `hop_runtime::hop_mod!` includes the result.
//! [`Builder`] does the same with options. The feature `algebra` adds operations on grammars and
//! word sets.

#[cfg(feature = "algebra")]
pub mod algebra;
mod build;
mod limits;

pub use build::{Builder, Error, build};
use internal::*;

/// What the macro, the command and the tests use. It changes without notice.
#[doc(hidden)]
#[path = ""]
pub mod internal {
    // The stages, in the order that `pipeline` runs them.
    pub mod syntax;

    pub mod check;

    pub mod lexer;

    pub mod lower;

    pub mod forms;

    pub mod precedence;

    pub mod tables;

    pub mod explain;

    pub mod emit;

    // What they share.
    pub mod collections;
    pub mod diagnostic;
    pub mod grammar;
    pub mod network;
    pub mod pipeline;
    pub mod source;

    pub use crate::build::files;
}
