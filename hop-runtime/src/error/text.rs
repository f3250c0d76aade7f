//! Places in the input, and its text made fit to print.

use crate::lexer::BOM;
use alloc::string::String;
use core::fmt::Write;
use core::ops::Range;

/// How many characters of the input a message quotes.
const EXCERPT: usize = 40;

/// A span, with what must be known about it once the input is gone.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Place {
    pub span: Range<usize>,
    pub line: usize,
    pub column: usize,
    /// The start of its text.
    pub excerpt: String,
}

/// An offset whose line and column are known, to count on from.
#[derive(Clone, Copy)]
pub(super) struct Position {
    offset: usize,
    line: usize,
    column: usize,
}

impl Position {
    pub const START: Self = Self {
        offset: 0,
        line: 1,
        column: 1,
    };

    /// The last position up to `offset` that cuts no character, and so is fit to count on from.
    pub fn nearest(self, source: &[u8], offset: usize) -> Self {
        let continues = |at: &usize| source.get(*at).is_some_and(|byte| byte & 0xc0 == 0x80);
        // No character has more than three bytes after its first.
        let mut candidates = (self.offset..=offset).rev().take(4);
        self.advance(
            source,
            candidates.find(|at| !continues(at)).unwrap_or(offset),
        )
    }

    fn advance(mut self, source: &[u8], offset: usize) -> Self {
        let mut passed = &source[self.offset..offset];
        if let Some(newline) = passed.iter().rposition(|&byte| byte == b'\n') {
            self.line += passed.chunks(128).map(newlines).sum::<usize>();
            (self.column, passed) = (1, &passed[newline + 1..]);
        } else if self.offset == 0 {
            passed = passed.strip_prefix(BOM).unwrap_or(passed);
        }
        for chunk in passed.utf8_chunks() {
            self.column += chunk.valid().chars().count() + chunk.invalid().len();
        }
        Self { offset, ..self }
    }
}

impl Place {
    pub fn new(source: &[u8], span: Range<usize>) -> Self {
        Self::after(Position::START, source, span)
    }

    /// The same, for a span that does not start before `known`.
    pub(super) fn after(known: Position, source: &[u8], span: Range<usize>) -> Self {
        let Position { line, column, .. } = known.advance(source, span.start.min(source.len()));

        let mut rest = source.get(span.clone()).unwrap_or_default();
        let mut excerpt = String::new();
        for _ in 0..EXCERPT {
            let Some((unit, length)) = first_unit(rest) else {
                break;
            };
            match unit {
                Ok(character) => excerpt.push(character),
                Err(_) => push_visible(&mut excerpt, unit),
            }
            rest = &rest[length..];
        }
        if !rest.is_empty() {
            excerpt.push('…');
        }
        Self {
            span,
            line,
            column,
            excerpt,
        }
    }
}

/// How many a short `chunk` has. A count that fits a byte lets the compiler compare many at once.
fn newlines(chunk: &[u8]) -> usize {
    let count: u8 = chunk.iter().map(|byte| u8::from(*byte == b'\n')).sum();
    count.into()
}

/// Where the line that holds `offset` starts, after any byte-order mark.
pub(super) fn line_start(source: &[u8], offset: usize) -> usize {
    match source[..offset].iter().rposition(|&byte| byte == b'\n') {
        Some(newline) => newline + 1,
        None if source[..offset].starts_with(BOM) => BOM.len(),
        None => 0,
    }
}

/// The first character, or the first byte if that is not UTF-8, and its length.
pub(super) fn first_unit(bytes: &[u8]) -> Option<(Result<char, u8>, usize)> {
    let chunk = bytes[..bytes.len().min(4)].utf8_chunks().next()?;
    Some(match chunk.valid().chars().next() {
        Some(character) => (Ok(character), character.len_utf8()),
        None => (Err(bytes[0]), 1),
    })
}

/// Appends `unit`, escaped if a terminal would obey it or not show it.
pub(super) fn push_visible(out: &mut String, unit: Result<char, u8>) {
    let is_hidden = |character: char| {
        character.is_control()
            || matches!(
                character,
                '\u{a0}' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}'
            )
            || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
    };
    match unit {
        Ok(character) if is_hidden(character) => out.extend(character.escape_default()),
        Ok(character) => out.push(character),
        Err(byte) => _ = write!(out, "\\x{byte:02x}"),
    }
}

/// `text` with line breaks and other control characters escaped.
pub(super) fn one_line(text: &str) -> String {
    let mut line = String::new();
    text.chars()
        .for_each(|character| push_visible(&mut line, Ok(character)));
    line
}
