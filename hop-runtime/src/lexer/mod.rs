//! Input to tokens.
//!
//! Generated *direct* code lexes the common paths and stops at any lexeme that needs more:
//! backtracking, a scanner, a change of mode, a large Unicode class or the end of a slice. The
//! tables lex that one, and all of them when there is no direct code.
//!
//! A [`contextual`] lexer has the same tables and cursor, but gives one token at a time.

mod closer;
mod contextual;
mod cursor;
mod extras;
#[cfg(feature = "parallel")]
mod guess;
mod keywords;
mod matcher;
mod run;
mod scanner;
#[cfg(feature = "parallel")]
mod slices;
mod tables;

/// What generated code and the generator use. To them a `Lexer` is the part that every format has.
pub mod export {
    pub use alloc::borrow::Cow;

    pub use super::extras::*;
    pub use super::keywords::Keywords;
    pub use super::run::{ByteSet, skip_copies};
    pub use super::scanner::{ScanLength, ScannerFn, scan_bytes, scan_text, scanner};
    pub use super::tables::{LexerAction, LexerState, LexerTables, ModeStep};
    pub use super::{BasicLexer as Lexer, DirectFn, Lexer as FullLexer};
}

use alloc::borrow::Cow;
use core::ops::Range;

use crate::buffer::Buffer;
use crate::token::{Input, RawToken};
pub(crate) use contextual::{Parser, Unsure};
pub(crate) use cursor::{Cursor, Stuck};
pub(crate) use extras::LexerExtras;
use extras::{Closer, Contender, NO_EXTRAS, NO_TOKEN, Piece};
use scanner::ScannerFn;
use tables::{LexerAction, LexerTables, ModeStep};
#[cfg(feature = "parallel")]
pub(crate) use {cursor::Modes, slices::slice_start, slices::trim};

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

/// A lexer without extras. Generated modules write it as a literal, so it cannot gain a field.
#[derive(Clone, Copy, Debug)]
pub struct BasicLexer<'a> {
    /// Its automaton.
    pub tables: &'a LexerTables,
    /// One function a mode, or none when the grammar is interpreted.
    pub direct: &'a [DirectFn],
    /// The functions that [`LexerAction::scanner`] refers to.
    pub scanners: &'a [ScannerFn],
}

impl<'a> BasicLexer<'a> {
    /// That of a grammar whose tokens all come from the caller. It must not be run.
    pub const NONE: BasicLexer<'static> = BasicLexer {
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

    /// The whole lexer.
    #[inline(always)]
    pub const fn with_extras(self, extras: &'a LexerExtras) -> Lexer<'a> {
        Lexer {
            tables: self.tables,
            extras,
            direct: self.direct,
            scanners: self.scanners,
        }
    }
}

/// A grammar's lexer.
#[derive(Clone, Copy, Debug)]
pub struct Lexer<'a> {
    /// Its automaton.
    pub tables: &'a LexerTables,
    /// What else its patterns need.
    pub extras: &'a LexerExtras,
    /// As [`BasicLexer::direct`]. A contextual lexer has its direct code elsewhere.
    pub direct: &'a [DirectFn],
    /// The functions that [`LexerAction::scanner`] refers to.
    pub scanners: &'a [ScannerFn],
}

impl<'a> From<BasicLexer<'a>> for Lexer<'a> {
    #[inline(always)]
    fn from(lexer: BasicLexer<'a>) -> Self {
        lexer.with_extras(&NO_EXTRAS)
    }
}

impl Lexer<'_> {
    /// Appends the tokens of `input`, which is under 4 GiB. The lexer is not contextual.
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
