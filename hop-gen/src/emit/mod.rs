//! Tables to Rust.

pub mod module;
