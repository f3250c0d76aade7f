//! A module as the text of a file.

use std::fmt::Write;

use super::module::{Module, Piece};
use crate::source::Lines;

/// What a line of ours begins with if it begins an item.
const ITEM_WORDS: [&str; 10] = ["pub", "fn", "static", "const", "impl", "struct", "enum", "mod", "type", "use"];

impl Module {
    /// The module's text, with comments that point at lines of `grammar`, a text in the file called `name`.
    ///
    /// Each item has `#[rustfmt::skip]`, so that `cargo fmt` leaves a committed module as it was generated.
    /// One inner attribute would be shorter, but `include!` allows none.
    pub fn text(&self, name: &str, grammar: &str) -> String {
        let (lines, name) = (Lines::new(grammar), comment_text(name));
        let mut text = String::new();
        for piece in &self.pieces {
            match piece {
                Piece::Generated(code) | Piece::Blamed(code, _) => {
                    code.split_inclusive('\n').for_each(|line| push(&mut text, line));
                }
                Piece::User(code) => push(&mut text, &code.text),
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

fn push(text: &mut String, code: &str) {
    let word = code.split([' ', '<', '(']).next().unwrap_or_default();
    if (text.is_empty() || text.ends_with('\n')) && ITEM_WORDS.contains(&word) {
        text.push_str("#[rustfmt::skip]\n");
    }
    text.push_str(code);
}

/// `text` with nothing that would end a line comment, or that rustc refuses in one.
pub fn comment_text(text: &str) -> String {
    let turns_text = |character| matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(|character: char| character.is_control() || turns_text(character), "?")
}
