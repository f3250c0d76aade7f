//! Generates parsers from `.hop` grammars, in a build script.
//!
//! [`build`] compiles every grammar under `src/`, and `hop_runtime::hop_mod!` includes the result.
//! [`Builder`] does the same with options. The feature `algebra` adds operations on grammars and word sets.

#[cfg(feature = "algebra")]
pub mod algebra;
mod brackets;
mod build;
mod limits;

pub use build::{Builder, Error, build};

// These are public only so that `internal` can name them.
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod fit;
#[doc(hidden)]
pub mod forms;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod index;
#[doc(hidden)]
pub mod intern;
#[doc(hidden)]
pub mod interpret;
#[doc(hidden)]
pub mod lexer;
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod network;
#[doc(hidden)]
pub mod pipeline;
#[doc(hidden)]
pub mod precedence;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod tables;

/// What the macro, the command and the tests use. It changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::build::files;
    pub use crate::{
        check, diagnostic, emit, explain, fit, forms, grammar, index, intern, interpret, lexer, lower, network,
        pipeline, precedence, source, syntax, tables,
    };
}
