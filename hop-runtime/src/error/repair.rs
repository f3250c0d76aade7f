//! What recovery assumed at an error.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// The change to the input that recovery assumed at one error. `Display` gives it as advice, such
/// as ``insert `)` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair<L = usize> {
    pub(crate) span: Range<L>,
    pub(crate) inserted: Vec<String>,
    pub(crate) advice: String,
    pub(crate) limit: Option<String>,
}

impl<L: Clone> Repair<L> {
    /// The bytes that were skipped, or else the empty span at which tokens were added. It may lie
    /// before the error.
    pub fn span(&self) -> Range<L> {
        self.span.clone()
    }

    /// The tokens that were added, named as in [`Error::expected`](crate::Error::expected). Of more
    /// than 100 it has the first.
    pub fn inserted(&self) -> &[String] {
        &self.inserted
    }

    /// On the last syntax error, a sentence that says which limit recovery reached, if any: the
    /// number of errors that it reports, or its work.
    pub fn limit(&self) -> Option<&str> {
        self.limit.as_deref()
    }
}

impl<L> fmt::Display for Repair<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.advice)
    }
}
