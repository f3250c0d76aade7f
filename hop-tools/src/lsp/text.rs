//! A text with the protocol's positions. LF, CRLF and a lone CR each end a line.

use hop_gen::internal::diagnostic::Span;
use serde::{Deserialize, Serialize};

/// What a position's `character` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub const ALL: [Self; 3] = [Self::Utf8, Self::Utf16, Self::Utf32];

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    /// How many units `text` has.
    pub fn units(self, text: &str) -> usize {
        match self {
            Self::Utf8 => text.len(),
            Self::Utf16 => text.chars().map(char::len_utf16).sum(),
            Self::Utf32 => text.chars().count(),
        }
    }
}

/// Both numbers count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

/// A text, and where its lines begin.
#[derive(Debug)]
pub struct Text {
    text: String,
    starts: Vec<usize>,
    pub encoding: Encoding,
}

impl Text {
    pub fn new(text: String, encoding: Encoding) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes);
        let ends = ends.filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let starts = [0].into_iter().chain(ends.map(|at| at + 1)).collect();
        Self {
            text,
            starts,
            encoding,
        }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The part at `span`.
    pub fn at(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }

    /// Puts `new` in place of `range`, or else of all.
    pub fn replace(&mut self, range: Option<Range>, new: &str) {
        let Span { start, end } = range.map_or(self.whole(), |range| self.span(range));
        let mut text = std::mem::take(&mut self.text);
        text.replace_range(start..end, new);
        *self = Self::new(text, self.encoding);
    }

    pub fn whole(&self) -> Span {
        let (start, end) = (0, self.text.len());
        Span { start, end }
    }

    /// The line that holds `offset`.
    pub fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// A line without its end. Past the last it is the end of the text.
    pub fn line_span(&self, line: usize) -> Span {
        let start_of = |line| self.starts.get(line).copied().unwrap_or(self.text.len());
        let (start, next) = (start_of(line), start_of(line.saturating_add(1)));
        let end = start + self.text[start..next].trim_end_matches(['\n', '\r']).len();
        Span { start, end }
    }

    /// The offset of `position`. Past its line that is the line's end, and inside a character it is
    /// that one's start.
    pub fn offset(&self, position: Position) -> usize {
        let (line, mut units) = (self.line_span(position.line), 0);
        for (place, character) in self.at(line).char_indices() {
            units += self.encoding.units(character.encode_utf8(&mut [0; 4]));
            if units > position.character {
                return line.start + place;
            }
        }
        line.end
    }

    /// The span of `range`, whichever of its ends comes first.
    pub fn span(&self, range: Range) -> Span {
        let (one, other) = (self.offset(range.start), self.offset(range.end));
        let (start, end) = (one.min(other), one.max(other));
        Span { start, end }
    }

    /// `span`, grown until it cuts no character. A grammar of bytes may give one that does.
    pub fn widened(&self, Span { mut start, mut end }: Span) -> Span {
        (start, end) = (start.min(self.text.len()), end.min(self.text.len()));
        while !self.text.is_char_boundary(start) {
            start -= 1;
        }
        while !self.text.is_char_boundary(end) {
            end += 1;
        }
        Span { start, end }
    }

    pub fn range(&self, span: Span) -> Range {
        let position = |offset: usize| {
            let line = self.line(offset);
            let Span { start, end } = self.line_span(line);
            let character = self.encoding.units(&self.text[start..offset.min(end)]);
            Position { line, character }
        };
        let span = self.widened(span);
        let (start, end) = (position(span.start), position(span.end));
        Range { start, end }
    }

    /// Whether some line has a part of both.
    pub fn share_a_line(&self, one: Span, other: Span) -> bool {
        self.line(one.start) <= self.line(other.end) && self.line(other.start) <= self.line(one.end)
    }

    /// Where the run of letters, digits and `_` begins that ends at `offset`.
    pub fn word_start(&self, offset: usize) -> usize {
        self.text[..offset].trim_end_matches(is_in_word).len()
    }
}

/// Whether `character` can be part of a name.
pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(line: usize, character: usize) -> Position {
        Position { line, character }
    }

    #[test]
    fn each_encoding_counts_its_own_units() {
        for (encoding, column) in Encoding::ALL.into_iter().zip([6, 3, 2]) {
            let text = Text::new("a\r\nb\rc\né🦀x".into(), encoding);
            assert_eq!(text.range(Span::empty(13)).start, at(3, column));
            assert_eq!(text.offset(at(3, column)), 13);
            assert_eq!(text.offset(at(3, column - 1)), 9);
        }
    }

    #[test]
    fn positions_outside_the_text_are_moved_into_it() {
        let mut text = Text::new("ab\r\ncd".into(), Encoding::Utf16);
        assert_eq!(text.offset(at(0, 9)), 2);
        assert_eq!(text.offset(at(usize::MAX, 0)), 6);
        assert_eq!(text.range(Span::empty(3)).start, at(0, 2));
        let (start, end) = (at(1, 1), at(0, 1));
        text.replace(Some(Range { start, end }), "\r\r\n");
        assert_eq!((text.as_str(), text.line(4)), ("a\r\r\nd", 2));
    }
}
