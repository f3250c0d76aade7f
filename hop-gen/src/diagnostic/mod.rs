//! What the generator has to say about a grammar, in one shape for build scripts, the macro and the
//! command.

pub mod render;

/// A byte range of the grammar's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// The span of no text, at `offset`.
    pub fn empty(offset: usize) -> Self {
        Self {
            start: offset,
            end: offset,
        }
    }

    /// Whether all of `inner` lies within it.
    pub fn contains(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    /// Whether the two have a byte in common.
    pub fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }
}

/// Whether a diagnostic rejects the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// A change that follows a diagnostic's advice, for an editor to make.
#[derive(Clone, Debug)]
pub struct Fix {
    /// What it does, in a few words.
    pub title: String,
    /// The new text for each span. No two overlap.
    pub edits: Vec<(Span, String)>,
}

impl Fix {
    /// A fix that puts `new` in place of `span`.
    pub fn new(title: impl Into<String>, span: Span, new: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            edits: vec![(span, new.into())],
        }
    }

    /// `text` with the edits made.
    pub fn applied(&self, text: &str) -> String {
        let end = text.len();
        with_edits(text, Span { start: 0, end }, &self.edits)
    }
}

/// The part of `text` at `whole`, with those of `edits` that lie in it. Insertions at one place
/// keep their order.
pub(crate) fn with_edits(text: &str, whole: Span, edits: &[(Span, String)]) -> String {
    let mut sorted = Vec::from_iter(edits);
    sorted.sort_by_key(|(span, _)| *span);
    let (mut result, mut start) = (String::new(), whole.start);
    for (span, new) in sorted {
        if start <= span.start && span.start <= span.end && span.end <= whole.end {
            result.extend([&text[start..span.start], new]);
            start = span.end;
        }
    }
    result + &text[start..whole.end]
}

/// One error or warning.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Whether it rejects the grammar.
    pub severity: Severity,
    /// Its kind, such as `ambiguous`. Each has a heading in `docs/errors.md`.
    pub code: &'static str,
    /// One line that names the cause.
    pub message: String,
    /// The places involved, each with a remark that may be empty. The first is the main one.
    pub labels: Vec<(Span, String)>,
    /// Evidence, such as two trees. A note may have several lines.
    pub notes: Vec<String>,
    /// What to change.
    pub help: Vec<String>,
    /// The advice that needs no more thought, the likeliest first.
    pub fixes: Vec<Fix>,
    /// An input that shows the problem.
    pub example: Option<String>,
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        let (labels, notes, help, fixes) = Default::default();
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            labels,
            notes,
            help,
            fixes,
            example: None,
        }
    }

    /// A warning with no place yet.
    pub fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(code, message)
        }
    }

    /// Adds a place.
    pub fn at(mut self, span: Span, remark: impl Into<String>) -> Self {
        self.labels.push((span, remark.into()));
        self
    }

    /// Adds evidence.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Adds advice.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// Adds a fix of one edit.
    pub fn fix(self, title: impl Into<String>, span: Span, new: impl Into<String>) -> Self {
        self.fixes([Fix::new(title, span, new)])
    }

    /// Adds fixes.
    pub fn fixes(mut self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        self.fixes.extend(fixes);
        self
    }

    /// The spans of all its labels and edits.
    pub fn spans_mut(&mut self) -> impl Iterator<Item = &mut Span> {
        let edits = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits);
        self.labels.iter_mut().chain(edits).map(|(span, _)| span)
    }
}
