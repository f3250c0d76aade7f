//! Generated Rust, with the user's own code kept apart so that the macro can give it its spans.

use crate::diagnostic::Span;
use crate::grammar::Code;

/// The items of a generated module. Brackets may open in one piece and close in another.
#[derive(Clone, Debug, Default)]
pub struct Module {
    /// The text, in order.
    pub pieces: Vec<Piece>,
}

/// A stretch of a [`Module`].
#[derive(Clone, Debug)]
pub enum Piece {
    /// Code of ours.
    Generated(String),
    /// Code that the user wrote, to be copied exactly.
    User(Code),
    /// Code of ours, a whole expression, where a type error is the fault of this part of the
    /// grammar.
    Blamed(String, Span),
    /// The place for a line comment that names the grammar's line. It stands at the end of a line.
    Origin(Span),
}

impl Module {
    /// Appends code of ours.
    pub fn push(&mut self, code: impl AsRef<str>) {
        match self.pieces.last_mut() {
            Some(Piece::Generated(last)) => last.push_str(code.as_ref()),
            _ => self.pieces.push(Piece::Generated(code.as_ref().to_owned())),
        }
    }
}
