//! Errors about the caller's own tokens, which have places and failures of the caller's types.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use core::ops::Range;

use super::{Error, ErrorKind, Inner, Repair, text};

impl<E> Error<E> {
    /// Turns an error at an invalid token into one with the lexer's `failure`. With none, the token
    /// is sound, and the grammar has no pattern for it.
    pub(crate) fn blame_token(&mut self, failure: Option<E>) {
        let report = &mut self.0.report;
        report.found = None;
        if failure.is_some() {
            (report.kind, report.message) = (ErrorKind::Lexer, String::new());
            self.0.action = failure;
            return;
        }
        let found = match report.place.excerpt.as_str() {
            "" => "a token that the grammar does not have".into(),
            text => format!("`{text}`"),
        };
        report.kind = ErrorKind::UnexpectedToken;
        report.message = text::one_line(&match report.expected.names.is_empty() {
            true => format!("unexpected {found}"),
            false => format!("expected {}, found {found}", report.expected.in_full()),
        });
    }

    /// Adds to the limits that the repair reports, if there is a repair.
    pub(crate) fn add_limit(&mut self, limit: &str) {
        if let Some(repair) = &mut self.0.repair {
            repair.limit = Some(match repair.limit.take() {
                Some(earlier) => format!("{earlier}; {limit}"),
                None => limit.into(),
            });
        }
    }

    /// For a parse with no text: the error with the locations that `locate` gives for the numbers
    /// of some tokens.
    pub(crate) fn located<L>(self, locate: impl Fn(Range<usize>) -> Range<L>) -> Error<E, L> {
        let mut inner = *self.0;
        (inner.report.place.line, inner.report.place.column) = (0, 0);
        let repair = inner.repair.map(|repair| Repair {
            span: locate(repair.span),
            inserted: repair.inserted,
            advice: repair.advice,
            limit: repair.limit,
        });
        Error(Box::new(Inner {
            report: inner.report,
            action: inner.action,
            span: locate(inner.span),
            unclosed: inner.unclosed.map(locate),
            repair: repair.map(Box::new),
        }))
    }
}
