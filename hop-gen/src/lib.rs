//! Generates parsers from `.hop` grammars.

#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod index;
#[doc(hidden)]
pub mod lexer;
mod limits;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod syntax;

/// What the macro, the command and the tests use. It changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::{check, diagnostic, emit, grammar, index, lexer, source, syntax};
}
