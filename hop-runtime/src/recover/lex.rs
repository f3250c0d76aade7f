//! Lexes all of a damaged input. Text that is no token becomes one of the kind [`INVALID`].

use alloc::vec::Vec;
use core::ops::Range;

use crate::buffer::Buffer;
use crate::lexer::Lexer;
use crate::sections;
use crate::token::{INVALID, Input, RawToken};

/// How many lexemes may fail after reading far ahead. After that the rest of the input is invalid,
/// since each could read to its end again.
const MAX_LONG_FAILURES: usize = 100;

/// Within how many tokens an error follows a string that ran on.
const STRING_DISTANCE: usize = 3;

/// Within how many bytes of a bad escape the string's closing quote is looked for.
const MAX_REST_OF_STRING: usize = 256;

/// The tokens of an input, without its end.
#[derive(Default)]
pub(super) struct Lexed {
    pub tokens: Buffer<'static, RawToken>,
    /// For each invalid token, the span of the error that a plain parse would give there.
    pub failures: Vec<Range<usize>>,
    /// The start of the last lexeme that failed only at the end of the input.
    runaway: Option<usize>,
    /// How many lexemes have failed after reading far ahead.
    long_failures: usize,
    /// Whether the last token is invalid only because the work ran out.
    pub is_cut_short: bool,
}

impl Lexed {
    /// The caller's own tokens, of which some may be invalid.
    pub fn of_caller(tokens: Vec<RawToken>) -> Self {
        let invalid = tokens.iter().filter(|token| token.label == INVALID);
        Self {
            failures: invalid.map(|token| token.span()).collect(),
            tokens: tokens.into(),
            ..Self::default()
        }
    }

    /// How far the invalid text goes that begins with the `failed` lexeme. If a scanner refused
    /// that, nothing tells how far it read.
    pub fn end_of_invalid(
        &mut self,
        input: Input,
        failed: Range<usize>,
        is_scanned: bool,
    ) -> usize {
        let length = input.bytes().len();
        if failed.end == length {
            self.runaway = Some(failed.start);
        }
        // An unfinished string or comment takes just its line, and not the rest of the file.
        let end = match is_scanned {
            true => end_of_line(input, failed.start..length),
            false => end_of_line(input, failed.clone()),
        };
        if is_scanned || end < failed.end {
            self.long_failures += 1;
        }
        if self.long_failures > MAX_LONG_FAILURES {
            length
        } else if end == failed.end {
            end_of_string(input.bytes(), failed).unwrap_or(end)
        } else {
            end
        }
    }

    /// Adds the text from the `failed` lexeme to `end` as an invalid token, or to one just before.
    pub fn add_invalid(&mut self, failed: Range<usize>, end: usize) {
        match self.tokens.last_mut() {
            Some(last) if last.label == INVALID && last.end as usize == failed.start => {
                last.end = end as u32;
            }
            _ => {
                self.tokens.push(RawToken {
                    start: failed.start as u32,
                    end: end as u32,
                    label: INVALID,
                });
                self.failures.push(failed);
            }
        }
    }

    /// The tokens that may be strings with no closing quote, each with the next few tokens.
    ///
    /// Where strings can span lines, such a one runs on to the opening quote of the next. All later
    /// strings are then inside out, and the last runs to the end of the input.
    pub fn suspect_strings(&self, input: Input) -> Vec<Range<usize>> {
        let text = input.bytes();
        let Some(runaway) = self.runaway else {
            return Vec::new();
        };
        let mut suspects = Vec::new();
        for (place, token) in self.tokens.iter().enumerate() {
            let span = token.span();
            if text[span.start] == text[runaway] && end_of_line(input, span.clone()) < span.end {
                let later = self.tokens.get(place + STRING_DISTANCE);
                suspects.push(span.start..later.map_or(text.len(), |it| it.end as usize));
            }
        }
        suspects
    }
}

/// If a token starts at `cut`, just its first line is taken, as invalid text.
pub(super) fn all(lexer: &Lexer, input: Input, mut cut: Option<usize>) -> Lexed {
    let length = input.bytes().len();
    let mut cursor = lexer.cursor(input);
    let mut lexed = Lexed::default();
    let usual = sections::usual_tokens(length.min(sections::SINGLE));
    lexed.tokens.reserve(usual);
    loop {
        let outcome = cursor.advance(cut.unwrap_or(length), &mut lexed.tokens);
        let (failed, is_scanned) = match (outcome, cut) {
            (Err(stuck), _) => (stuck.span.clone(), stuck.is_from_scanner()),
            (Ok(()), None) => return lexed,
            (Ok(()), Some(start)) => {
                cut = None;
                (start.max(cursor.offset())..length, false)
            }
        };
        let end = lexed.end_of_invalid(input, failed.clone(), is_scanned);
        lexed.add_invalid(failed, end);
        cursor.skip_to(end);
    }
}

/// If `failed` is the start of a string, as `"C:\d` is of `"C:\dir"`, where that ends on its line.
/// To lex on from inside it would turn the later strings inside out.
fn end_of_string(text: &[u8], failed: Range<usize>) -> Option<usize> {
    let [quote @ (b'"' | b'\'' | b'`'), _, ..] = text[failed.clone()] else {
        return None;
    };
    let limit = text.len().min(failed.end + MAX_REST_OF_STRING);
    let mut place = failed.start + 1;
    while place < limit && !matches!(text[place], b'\n' | b'\r') {
        if text[place] == quote {
            return Some(failed.end.max(place + 1));
        }
        let is_escape =
            text[place] == b'\\' && text.get(place + 1).is_some_and(u8::is_ascii_graphic);
        place += if is_escape { 2 } else { 1 };
    }
    None
}

/// Where `span` ends, or its first line does. At least one character is taken.
fn end_of_line(input: Input, span: Range<usize>) -> usize {
    let rest = input.next_boundary(span.start + 1).min(span.end);
    let mut bytes = input.bytes()[rest..span.end].iter();
    let line = bytes.position(|byte| matches!(byte, b'\n' | b'\r'));
    line.map_or(span.end, |length| rest + length)
}
