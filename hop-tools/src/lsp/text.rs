//! A text with the protocol's positions. LF, CRLF and a lone CR each end a line.

use std::sync::OnceLock;

use hop_gen::internal::diagnostic::Span;
use serde::{Deserialize, Serialize};

/// The most bytes that are counted through to find a column.
const BLOCK: usize = 512;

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

    /// How many units `text` has. A character that is cut counts where its first byte is.
    pub fn units(self, text: impl AsRef<[u8]>) -> usize {
        let bytes = text.as_ref();
        let characters = || bytes.iter().filter(|it| !matches!(it, 0x80..0xc0)).count();
        match self {
            Self::Utf8 => bytes.len(),
            // A character of four bytes is a surrogate pair.
            Self::Utf16 => characters() + bytes.iter().filter(|&&it| it >= 0xf0).count(),
            Self::Utf32 => characters(),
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
    /// The units before each multiple of [`BLOCK`]. Only a long line needs them.
    totals: OnceLock<Vec<usize>>,
    pub encoding: Encoding,
}

impl Text {
    pub fn new(text: String, encoding: Encoding) -> Self {
        let later = line_starts(&text, 0..text.len());
        let starts = [0].into_iter().chain(later).collect();
        Self {
            text,
            starts,
            totals: OnceLock::new(),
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
        self.text.replace_range(start..end, new);
        self.totals.take();

        // The byte before is read again, since a CR there may gain or lose its LF.
        let before = start.saturating_sub(1);
        let (first, next) = (self.line(before) + 1, self.line(end) + 1);
        for later in &mut self.starts[next..] {
            *later = *later - (end - start) + new.len();
        }
        let found = line_starts(&self.text, before..start + new.len());
        self.starts.splice(first..next, found);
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

    /// The end of the first line, or LF if there is no other line.
    pub fn line_end(&self) -> &str {
        let first = |&next: &usize| &self.text[self.line_span(0).end..next];
        self.starts.get(1).map_or("\n", first)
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
            let character = self.units_between(start, offset.min(end));
            Position { line, character }
        };
        let span = self.widened(span);
        let (start, end) = (position(span.start), position(span.end));
        Range { start, end }
    }

    /// It takes no longer on a long line, where there may be very many places to find.
    fn units_between(&self, start: usize, end: usize) -> usize {
        let (bytes, encoding) = (self.text.as_bytes(), self.encoding);
        if end - start <= BLOCK {
            return encoding.units(&bytes[start..end]);
        }
        let totals = self.totals.get_or_init(|| {
            let mut totals = vec![0];
            for (place, block) in bytes.chunks(BLOCK).enumerate() {
                totals.push(totals[place] + encoding.units(block));
            }
            totals
        });
        let before = |at: usize| totals[at / BLOCK] + encoding.units(&bytes[at - at % BLOCK..at]);
        before(end) - before(start)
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

/// The offset after each line end whose last byte is `within`.
fn line_starts(text: &str, within: std::ops::Range<usize>) -> impl Iterator<Item = usize> {
    let (bytes, from) = (text.as_bytes(), within.start);
    let ends = memchr::memchr2_iter(b'\n', b'\r', &bytes[within]).map(move |at| from + at);
    let ends = ends.filter(|&at| !bytes[at..].starts_with(b"\r\n"));
    ends.map(|at| at + 1)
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
    fn columns_are_right_all_along_a_long_line() {
        for (encoding, step) in Encoding::ALL.into_iter().zip([7, 4, 3]) {
            let line = "é🦀x".repeat(BLOCK);
            let mut text = Text::new(format!("€\n{line}"), encoding);
            for shift in [4, 5] {
                for count in 0..=BLOCK {
                    let found = text.range(Span::empty(shift + 7 * count)).start;
                    assert_eq!(found, at(1, step * count));
                }
                text.replace(Some(text.range(Span::empty(0))), "a");
            }
        }
    }

    #[test]
    fn an_edit_gives_the_lines_of_the_new_text() {
        let old = "\n\r\r\na\rb\n\n\r";
        for end in 0..=old.len() {
            for start in 0..=end {
                for new in ["", "x", "\r", "\n", "\nx\r", "\r\n"] {
                    let mut text = Text::new(old.into(), Encoding::Utf16);
                    text.replace(Some(text.range(Span { start, end })), new);
                    let fresh = Text::new(text.text.clone(), Encoding::Utf16);
                    assert_eq!(text.starts, fresh.starts, "{start}..{end} {new:?}");
                }
            }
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
