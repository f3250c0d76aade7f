//! Input to tokens.
//!
//! Generated *direct* code lexes the common paths and stops at any lexeme that needs more:
//! backtracking, a scanner, a change of mode, a large Unicode class or the end of a slice. The
//! tables lex that one, and all of them when there is no direct code.

mod cursor;
#[cfg(feature = "parallel")]
mod guess;
mod keywords;
mod matcher;
mod run;
mod scanner;
#[cfg(feature = "parallel")]
mod slices;
mod tables;

pub use alloc::borrow::Cow;
pub use keywords::Keywords;
pub use run::{ByteSet, skip_copies};
pub use scanner::{ScanLength, ScannerFn, scan_bytes, scan_text, scanner};
pub use tables::{LexerAction, LexerState, LexerTables, ModeStep};

use crate::buffer::Buffer;
use crate::token::{Input, RawToken};
use core::ops::Range;
use cursor::Cursor;

/// The byte-order mark in UTF-8.
pub(crate) const BOM: &[u8] = b"\xef\xbb\xbf";

/// The direct code of one mode.
///
/// It lexes `bytes` from `at`, and returns the start of the first lexeme that it leaves to the
/// tables or that starts at or after `limit`. `is_whole` says that the input ends where `bytes`
/// does.
pub type DirectFn = fn(
    bytes: &[u8],
    is_whole: bool,
    at: usize,
    limit: usize,
    tokens: &mut Buffer<RawToken>,
) -> usize;

/// A grammar's lexer.
#[derive(Clone, Copy, Debug)]
pub struct Lexer<'a> {
    /// Its automaton.
    pub tables: &'a LexerTables,
    /// One function a mode, or none when the grammar is interpreted.
    pub direct: &'a [DirectFn],
    /// The functions that [`LexerAction::scanner`] refers to.
    pub scanners: &'a [ScannerFn],
}

impl Lexer<'_> {
    /// That of a grammar whose tokens all come from the caller. It must not be run.
    pub const NONE: Lexer<'static> = Lexer {
        tables: &LexerTables {
            classes: Cow::Borrowed(&[]),
            rows: Cow::Borrowed(&[]),
            ranges: Cow::Borrowed(&[]),
            states: Cow::Borrowed(&[]),
            starts: Cow::Borrowed(&[]),
            actions: Cow::Borrowed(&[]),
            width: 0,
            skip_bom: false,
        },
        direct: &[],
        scanners: &[],
    };

    /// Appends the tokens of `input`, which is under 4 GiB.
    ///
    /// # Errors
    /// The span of the first text that is no token. The tokens before it are kept.
    #[inline]
    pub fn run(&self, input: Input, tokens: &mut Buffer<RawToken>) -> Result<(), Range<usize>> {
        let (mut at, length) = (self.first_offset(input), input.bytes().len());
        // A short input is often done before a cursor is needed.
        if let Some(direct) = self.direct.first() {
            at = direct(input.bytes(), true, at, length, tokens);
        }
        if at == length {
            Ok(())
        } else {
            self.run_from(at, input, tokens)
        }
    }

    /// Goes on from `at`, where the direct code of the first mode stopped.
    fn run_from(
        &self,
        at: usize,
        input: Input,
        tokens: &mut Buffer<RawToken>,
    ) -> Result<(), Range<usize>> {
        let length = input.bytes().len();
        let mut cursor = Cursor::new(self, input, at, length);
        cursor
            .step(tokens)
            .and_then(|()| cursor.advance(length, tokens))
            .map_err(|stuck| stuck.span)
    }

    /// A cursor at the start of `input`.
    pub(crate) fn cursor<'a>(&'a self, input: Input<'a>) -> Cursor<'a> {
        Cursor::new(self, input, self.first_offset(input), input.bytes().len())
    }

    #[inline]
    fn first_offset(&self, input: Input) -> usize {
        if input.bytes().starts_with(BOM) && self.tables.skip_bom {
            BOM.len()
        } else {
            0
        }
    }
}
