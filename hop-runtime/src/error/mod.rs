//! Why an input was refused.

mod actions;
mod expected;
mod own;
mod repair;
mod snippet;
#[cfg(test)]
mod tests;
mod text;

use crate::token::Input;
use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use core::convert::Infallible;
use core::fmt;
use core::ops::Range;
pub(crate) use expected::Expected;
pub use repair::Repair;
pub(crate) use text::Place;

/// Why an input was refused, and where. `E` is the grammar's `error` type, and `L` its `location`.
///
/// It borrows nothing from the input. `Display` gives one line, and [`render`](Self::render) a
/// snippet of the source.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = Infallible, L = usize>(Box<Inner<E, L>>);

#[derive(Clone, PartialEq, Eq)]
struct Inner<E, L> {
    report: Report,
    /// What an action or the caller's lexer failed with.
    action: Option<E>,
    span: Range<L>,
    unclosed: Option<Range<L>>,
    repair: Option<Box<Repair<L>>>,
}

/// All that does not depend on the user's error type, so that its code is compiled once.
#[derive(Clone, PartialEq, Eq)]
struct Report {
    kind: ErrorKind,
    /// If the parser had no text, the spans of these places count tokens, and their lines are 0.
    place: Place,
    token: Option<usize>,
    found: Option<String>,
    expected: Expected,
    unclosed: Option<Place>,
    /// Empty for an action's error, which has its own.
    message: String,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No sentence has this token after what precedes it.
    UnexpectedToken,
    /// The input ends before a sentence does.
    UnexpectedEnd,
    /// The text is no token, such as a stray character or an unterminated string.
    InvalidText,
    /// A `=>?` action failed.
    Action,
    /// The tree is deeper than `max_depth` allows.
    TooDeep,
    /// The input has 4 GiB or more.
    TooLong,
    /// A token from the user's own lexer has a range that does not fit the input.
    BadToken,
    /// The user's own lexer gave an `Err`.
    Lexer,
}

/// What the driver knows when it gives up.
pub(crate) enum Cause<E> {
    Syntax {
        /// The token's name; `None` at the end of the input.
        found: Option<String>,
        expected: Expected,
        unclosed: Option<Range<usize>>,
    },
    InvalidText {
        expected: Expected,
    },
    Action(E),
    TooDeep {
        limit: usize,
    },
    TooLong,
    BadToken,
}

impl<E> Error<E> {
    /// `span` may lie outside the input.
    #[cold]
    pub(crate) fn new(input: Input, span: Range<usize>, cause: Cause<E>) -> Self {
        let (cause, action) = match cause {
            Cause::Syntax {
                found,
                expected,
                unclosed,
            } => (
                Cause::Syntax {
                    found,
                    expected,
                    unclosed,
                },
                None,
            ),
            Cause::InvalidText { expected } => (Cause::InvalidText { expected }, None),
            Cause::Action(error) => (Cause::Action(()), Some(error)),
            Cause::TooDeep { limit } => (Cause::TooDeep { limit }, None),
            Cause::TooLong => (Cause::TooLong, None),
            Cause::BadToken => (Cause::BadToken, None),
        };
        Self::of(Report::new(input.bytes(), span, cause), action)
    }

    fn of(report: Report, action: Option<E>) -> Self {
        Self(Box::new(Inner {
            span: report.place.span.clone(),
            unclosed: report.unclosed.as_ref().map(|place| place.span.clone()),
            repair: None,
            report,
            action,
        }))
    }

    /// The same error, at the token that has `number` others before it.
    pub(crate) fn at_token(mut self, number: usize) -> Self {
        self.0.report.token = Some(number);
        self
    }

    pub(crate) fn with_repair(mut self, repair: Repair) -> Self {
        self.0.repair = Some(Box::new(repair));
        self
    }
}

impl<E, L: Clone> Error<E, L> {
    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.report.kind
    }

    /// The bytes at fault. It is empty at the end of the input.
    pub fn span(&self) -> Range<L> {
        self.0.span.clone()
    }

    /// How many tokens come before the one at fault, if the error is about one token or the end of
    /// the input. Among your own tokens, that is its index.
    pub fn token_index(&self) -> Option<usize> {
        self.0.report.token
    }

    /// The line where the span starts, from 1. It is 0 if the parser had tokens and no text.
    pub fn line(&self) -> usize {
        self.0.report.place.line
    }

    /// The column where the span starts, in characters from 1. A byte-order mark does not count.
    /// It is 0 if the line is.
    pub fn column(&self) -> usize {
        self.0.report.place.column
    }

    /// The name of the unexpected token, or the start of the text that is no token. `None` for the
    /// other kinds.
    pub fn found(&self) -> Option<&str> {
        self.0.report.found.as_deref()
    }

    /// Exactly the tokens that some sentence allows here, such as `"["`, `NUMBER` and `end of
    /// input`.
    pub fn expected(&self) -> &[String] {
        &self.0.report.expected.names
    }

    /// The innermost bracket that is still open at a syntax error.
    pub fn unclosed(&self) -> Option<Range<L>> {
        self.0.unclosed.clone()
    }

    /// What recovery assumed, to go on after this error. Only a recovering parse has one.
    pub fn repair(&self) -> Option<&Repair<L>> {
        self.0.repair.as_deref()
    }

    /// What the failed `=>?` action returned, or your own lexer.
    pub fn action_error(&self) -> Option<&E> {
        self.0.action.as_ref()
    }

    /// Takes what the failed `=>?` action returned, or your own lexer.
    pub fn into_action_error(self) -> Option<E> {
        self.0.action
    }
}

impl<E: fmt::Display, L> Error<E, L> {
    /// The cause in one line, without the place.
    pub fn message(&self) -> String {
        match &self.0.action {
            Some(error) => text::one_line(&error.to_string()),
            None => self.0.report.message.clone(),
        }
    }
}

impl<E: fmt::Display> Error<E> {
    /// The message above the lines of `source` that it is about. `source` is the input that was
    /// parsed. Of many expected tokens it names just the likeliest, and it ends with any
    /// [`repair`](Self::repair).
    ///
    /// ```text
    /// error: expected "," or "]", found "}"
    ///  --> line 2, column 4
    ///   |
    /// 1 | [1,
    ///   | - not yet closed
    /// 2 |   2}
    ///   |    ^
    /// ```
    pub fn render(&self, source: impl AsRef<[u8]>) -> String {
        self.snippet(None, source.as_ref())
    }

    /// Like [`render`](Self::render), with the place as `name:line:column`.
    pub fn render_named(&self, name: impl fmt::Display, source: impl AsRef<[u8]>) -> String {
        self.snippet(Some(&name.to_string()), source.as_ref())
    }

    fn snippet(&self, name: Option<&str>, source: &[u8]) -> String {
        let mut report = self.0.report.clone();
        // A parser that had no text could not find the lines.
        if report.place.line == 0 {
            report.place = Place::new(source, self.span());
            report.unclosed = self.unclosed().map(|span| Place::new(source, span));
        }
        snippet::render(&report, self.repair(), &self.message(), name, source)
    }
}

impl Error {
    /// The same error, for a grammar whose actions can fail.
    pub(crate) fn widen<E>(self) -> Error<E> {
        let Inner {
            report,
            span,
            unclosed,
            repair,
            ..
        } = *self.0;
        Error(Box::new(Inner {
            report,
            action: None,
            span,
            unclosed,
            repair,
        }))
    }
}

impl Report {
    fn new(source: &[u8], span: Range<usize>, cause: Cause<()>) -> Self {
        Self::at(source, Place::new(source, span), cause)
    }

    fn at(source: &[u8], place: Place, cause: Cause<()>) -> Self {
        let mut report = Self {
            kind: ErrorKind::Action,
            place,
            token: None,
            found: None,
            expected: Expected::default(),
            unclosed: None,
            message: String::new(),
        };
        let (text, Range { start, end }) = (&report.place.excerpt, &report.place.span);
        let (kind, message) = match cause {
            Cause::Syntax {
                found,
                expected,
                unclosed,
            } => {
                let shown = match &found {
                    None => "end of input".into(),
                    Some(name) if name.starts_with('"') || text.is_empty() => name.clone(),
                    Some(name) => format!("{name} `{text}`"),
                };
                let mut message = match expected.names.is_empty() {
                    true => format!("unexpected {shown}"),
                    false => format!("expected {}, found {shown}", expected.in_full()),
                };
                // Only a glued token can be both.
                if found.as_ref().is_some_and(|it| expected.names.contains(it)) {
                    message.push_str(" after a gap, which is not allowed here");
                }
                let kind = if found.is_some() {
                    ErrorKind::UnexpectedToken
                } else {
                    ErrorKind::UnexpectedEnd
                };
                (report.found, report.expected) = (found, expected);
                report.unclosed = unclosed.map(|span| Place::new(source, span));
                (kind, message)
            }
            Cause::InvalidText { expected } => {
                let message = invalid_text(source, &report.place, &expected);
                (report.found, report.expected) = (Some(text.clone()), expected);
                (ErrorKind::InvalidText, message)
            }
            Cause::Action(()) => (ErrorKind::Action, String::new()),
            Cause::TooDeep { limit } => (
                ErrorKind::TooDeep,
                format!("the input nests deeper than the limit of {limit}"),
            ),
            Cause::TooLong => (
                ErrorKind::TooLong,
                "the input is too long: it must be under 4 GiB".into(),
            ),
            Cause::BadToken => {
                let rule = "tokens must be inside the input and on character boundaries, and in order \
                            for a tree, for recovery or for the text of several";
                (
                    ErrorKind::BadToken,
                    format!("a supplied token has the bad range {start}..{end}: {rule}"),
                )
            }
        };
        Self {
            kind,
            message: text::one_line(&message),
            ..report
        }
    }
}

/// A stray character or a whole word is best explained by what should stand there, and a token that
/// breaks off by what stopped it. The word may be misspelt, or one that `except` reserves.
fn invalid_text(source: &[u8], Place { span, excerpt, .. }: &Place, expected: &Expected) -> String {
    let unit_at = |offset: usize| text::first_unit(source.get(offset..)?);
    if unit_at(span.start).is_none_or(|(_, length)| length >= span.len()) {
        let stray = format!("`{excerpt}` is not a valid token");
        return if expected.names.is_empty() {
            stray
        } else {
            format!("{stray}; expected {}", expected.in_full())
        };
    }
    let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
    let is_word = excerpt.starts_with(char::is_alphabetic)
        && excerpt.chars().all(is_in_word)
        && !unit_at(span.end).is_some_and(|(next, _)| next.is_ok_and(is_in_word));
    if is_word && !expected.names.is_empty() {
        return format!("expected {}, found `{excerpt}`", expected.in_full());
    }
    let mut message = format!("the token `{excerpt}` is unfinished or malformed at ");
    match unit_at(span.end) {
        Some((Ok('\r' | '\n'), _)) => message.push_str("the end of the line"),
        Some((next, _)) => {
            message.push('`');
            text::push_visible(&mut message, next);
            message.push('`');
        }
        None => message.push_str("the end of the input"),
    }
    message
}

impl<E: fmt::Display, L: Clone + fmt::Debug> fmt::Display for Error<E, L> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (line, column, message) = (self.line(), self.column(), self.message());
        match line {
            0 => write!(f, "at {:?}: {message}", self.0.span),
            _ => write!(f, "line {line}, column {column}: {message}"),
        }
    }
}

impl<E: fmt::Debug, L: Clone + fmt::Debug> fmt::Debug for Error<E, L> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        fields
            .field("kind", &self.kind())
            .field("span", &self.span());
        if self.line() != 0 {
            fields
                .field("line", &self.line())
                .field("column", &self.column());
        }
        match &self.0.action {
            Some(error) => fields.field("error", error),
            None => fields.field("message", &format_args!("{}", self.0.report.message)),
        };
        fields.finish()
    }
}

impl<E: fmt::Debug + fmt::Display, L: Clone + fmt::Debug> core::error::Error for Error<E, L> {}
