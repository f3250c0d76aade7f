//! A module as the text of a file.

use std::fmt::Write;

use super::module::{Module, Piece};
use crate::source::Lines;

impl Module {
    /// The module's text, with comments that point at lines of `grammar`, a text in the file called
    /// `name`.
    ///
    /// It is one macro call, and `#[rustfmt::skip]` keeps `cargo fmt` from indenting a committed
    /// module.
    pub fn text(&self, name: &str, grammar: &str) -> String {
        let (lines, name) = (Lines::new(grammar), comment_text(name));
        let mut text = String::from("#[rustfmt::skip]\n");
        for piece in &self.pieces {
            match piece {
                Piece::Generated(code) | Piece::Blamed(code, _) => text.push_str(code),
                Piece::User(code) => text.push_str(&code.text),
                Piece::Origin(span) => {
                    let gap = if text.ends_with([' ', '\n']) { "" } else { " " };
                    _ = write!(text, "{gap}// {name}:{}", lines.line(span.start));
                }
            }
        }
        text.truncate(text.trim_end().len());
        text + "\n"
    }
}

/// `text` with nothing that would end a line comment, or that rustc refuses in one.
pub fn comment_text(text: &str) -> String {
    let turns_text =
        |character| matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(
        |character: char| character.is_control() || turns_text(character),
        "?",
    )
}
