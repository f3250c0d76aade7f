//! Tables to Rust.

pub mod lexer;
pub mod module;
pub mod text;
