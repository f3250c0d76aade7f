//! Errors that stop an import, and notes on what one left out or changed.

use std::collections::{BTreeMap, BTreeSet};

use hop_gen::internal::diagnostic::Diagnostic;
use hop_gen::internal::source::Lines;

use crate::syntax::{Alternative, Rule, Span};

/// How many bytes of the grammar a note quotes, unless one word has more.
const QUOTED: usize = 60;

/// The result of a step that may find the grammar wrong.
pub type Fallible<T> = Result<T, Box<Diagnostic>>;

/// Something that an import left out or changed.
#[derive(Debug, PartialEq, Eq)]
pub struct Note {
    /// Its line in the lalrpop file, if it has one.
    pub line: Option<usize>,
    /// What happened, in one line.
    pub message: String,
}

/// An error of the kind `code` at `span`.
pub fn coded(code: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(code, message).at(span, "")
}

/// Text that is no lalrpop grammar.
pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    coded("syntax", span, message)
}

/// A limit that was reached.
pub fn too_large(span: Span, message: impl Into<String>) -> Diagnostic {
    coded("too-large", span, message)
}

/// The second declaration of `what`.
pub fn duplicate(what: &str, second: Span, first: Span) -> Box<Diagnostic> {
    let error = coded("duplicate", second, format!("{what} is declared twice"));
    error.at(first, "first declared here").into()
}

/// The notes so far.
pub struct Report<'text> {
    text: &'text str,
    notes: Vec<(Option<Span>, String)>,
    /// What was left out at each place, and why.
    omissions: BTreeMap<Span, String>,
}

impl<'text> Report<'text> {
    pub fn new(text: &'text str) -> Self {
        Self {
            text,
            notes: Vec::new(),
            omissions: BTreeMap::new(),
        }
    }

    pub fn note(&mut self, span: impl Into<Option<Span>>, message: impl Into<String>) {
        self.notes.push((span.into(), message.into()));
    }

    /// Notes that `what` is not in the result. One reason for each place is enough.
    pub fn leave_out(&mut self, span: Span, what: &str, reason: &str) {
        let omission = printable(&format!("{what}: {reason}"));
        self.omissions.entry(span).or_insert(omission);
    }

    pub fn leave_out_rule(&mut self, rule: &Rule, reason: &str) {
        let what = format!("the rule {}", self.quote(rule.name.span));
        self.leave_out(rule.name.span, &what, reason);
    }

    pub fn leave_out_alternative(&mut self, alternative: &Alternative, reason: &str) {
        let symbols = &alternative.symbols;
        let Some((first, last)) = symbols.first().zip(symbols.last()) else {
            return self.leave_out(alternative.span, "an empty alternative", reason);
        };
        let (start, end) = (first.span.start, last.span.end);
        let span = Span { start, end };
        self.leave_out(
            span,
            &format!("the alternative {}", self.quote(span)),
            reason,
        );
    }

    /// The text at `span` in backticks, on one short line.
    pub fn quote(&self, span: Span) -> String {
        let mut words = self.text[span.start..span.end].split_whitespace();
        let mut line = words.next().unwrap_or_default().to_owned();
        for word in words {
            if line.len() + word.len() >= QUOTED {
                return format!("`{line} ...`");
            }
            line.extend([" ", word]);
        }
        format!("`{line}`")
    }

    /// A comment for the result at the place of each thing that was left out.
    pub fn omissions(&self) -> impl Iterator<Item = (Span, String)> {
        let omissions = self.omissions.iter();
        omissions.map(|(&span, omission)| (span, format!("// Left out {omission}.")))
    }

    pub fn into_notes(mut self) -> Vec<Note> {
        for (span, omission) in self.omissions {
            self.notes
                .push((Some(span), format!("left out {omission}")));
        }
        self.notes.sort_by_key(|(span, _)| *span);
        // The copies of a macro, and the twins of a rule, may each have said the same.
        let mut seen = BTreeSet::new();
        self.notes.retain(|note| seen.insert(note.clone()));
        let lines = Lines::new(self.text);
        let note = |(span, message): (Option<Span>, String)| Note {
            line: span.map(|span| lines.line(span.start)),
            message: printable(&message),
        };
        self.notes.into_iter().map(note).collect()
    }
}

fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
