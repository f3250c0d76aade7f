//! Generates parsers from `.hop` grammars, in a build script.
//!
//! [`build`] compiles every grammar under `src/`, and `hop_runtime::hop_mod!` includes the result.
//! [`Builder`] does the same with options. The feature `algebra` adds operations on grammars and
//! word sets.

#[cfg(feature = "algebra")]
pub mod algebra;
mod build;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod collections;
#[doc(hidden)]
pub mod contextual;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod features;
#[doc(hidden)]
pub mod fit;
#[doc(hidden)]
pub mod forms;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod includes;
#[doc(hidden)]
pub mod levels;
#[doc(hidden)]
pub mod lexer;
mod limits;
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

pub use build::{Builder, Error, build};

/// What the macro, the command and the tests use. It changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::build::files;
    pub use crate::{
        check, collections, diagnostic, emit, explain, features, fit, forms, grammar, includes,
        levels, lexer, lower, network, pipeline, precedence, source, syntax, tables,
    };
}
