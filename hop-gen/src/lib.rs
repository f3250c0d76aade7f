//! Generates parsers from `.hop` grammars.

pub mod diagnostic;
pub mod emit;
pub mod grammar;
pub mod index;
pub mod lexer;
