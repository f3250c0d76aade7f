//! The constructions of Crespi Reghizzi and Pradella's *Higher-Order Operator Precedence
//! Languages*.
//!
//! A [`WordSet`] is a set of tagged k-words, and defines a max-language. A [`Language`] is the
//! sentences of a grammar, and can be combined and compared with another.
//!
//! ```
//! use hop_gen::algebra::Language;
//!
//! let strict = Language::new(r#"pub list = "[" "x" ** "," "]";"#)?;
//! let lenient = Language::new(r#"pub list = "[" ("x" ++ "," ","?)? "]";"#)?;
//! let comparison = strict.compare(&lenient)?;
//! assert_eq!((comparison.only_first(), comparison.only_second()), (None, Some("[x,]")));
//! # Ok::<(), hop_gen::algebra::Error>(())
//! ```

mod expression;
mod language;
mod plain;
mod print;
mod words;

use std::fmt;

pub use language::{Comparison, Language};
pub use words::{Direction, Reduction, WordSet};

use crate::diagnostic::{Diagnostic, Severity};
use crate::network::TooLarge;
use crate::source::Place;

/// Why an operation has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    operand: Option<usize>,
    line: Option<usize>,
    message: String,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A grammar, a word set or an input is malformed or rejected.
    Invalid,
    /// Two words differ in tags alone, or two grammars have no form in common.
    Conflict,
    /// The result has no sentence, so no grammar can be written for it.
    Empty,
    /// A limit was passed, so the answer is not known.
    TooLarge,
    /// With `contextual_lexer;`, what holds for sequences of tokens may not hold for texts.
    ContextualLexer,
}

impl Error {
    fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            operand: None,
            line: None,
            message: message.into(),
        }
    }

    fn too_large(what: &str) -> Self {
        Self::new(ErrorKind::TooLarge, format!("the result needs {what}"))
    }

    /// The first error among the `diagnostics` of `grammar`.
    fn rejected(grammar: &str, diagnostics: &[Diagnostic]) -> Self {
        let first = diagnostics
            .iter()
            .find(|it| it.severity == Severity::Error)
            .expect("a rejection has an error");
        let line = first
            .labels
            .first()
            .map(|(span, _)| Place::of(grammar, span.start).line);
        Self {
            line,
            ..Self::new(ErrorKind::Invalid, &first.message)
        }
    }

    /// The same for a diagnostic about the operation's own work, whose limits are no fault of the
    /// grammar.
    fn failed(grammar: &str, diagnostic: Diagnostic) -> Self {
        let is_limit = diagnostic.code == "too-large";
        let mut error = Self::rejected(grammar, &[diagnostic]);
        if is_limit {
            error.kind = ErrorKind::TooLarge;
        }
        error
    }

    fn on_line(self, line: usize) -> Self {
        Self {
            line: Some(line),
            ..self
        }
    }

    /// Its kind.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// In an operation on two languages, the one at fault: 0 for `self` and 1 for `other`. There is
    /// none if the fault lies with both, or with the result.
    pub fn operand(&self) -> Option<usize> {
        self.operand
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

#[doc(hidden)]
impl From<TooLarge> for Error {
    fn from(error: TooLarge) -> Self {
        Self::too_large(error.what)
    }
}
