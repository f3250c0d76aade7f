//! What a builder returns when it fails.

use std::path::Path;
use std::{fmt, io};

/// Why [`Builder::run`](crate::Builder::run) failed.
///
/// `Display` and `Debug` both give the full report, so it reads well when `main` returns it.
pub struct Error {
    report: String,
}

impl Error {
    pub(super) fn new(message: impl fmt::Display) -> Self {
        Self::of_reports(&[format!("error: {message}")])
    }

    pub(super) fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        Self::new(format!("cannot {verb} `{}`: {error}", path.display()))
    }

    /// An error that shows `reports`, which are already rendered.
    pub(super) fn of_reports(reports: &[String]) -> Self {
        Self {
            report: reports.join("\n\n"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `main` and `unwrap` put words in front, which would push the first line out of the
        // snippet's columns.
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
