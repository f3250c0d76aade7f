//! The formatter, the language servers and the diagrams of the `hop` command.
//!
//! It serves that command alone, and changes without notice.

mod comments;
pub mod doc;
mod examples;
pub mod folders;
pub mod format;
pub mod lsp;
pub mod runnable;
