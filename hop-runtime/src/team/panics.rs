//! Panics in actions that one thread might not have run.

use std::panic::{self, AssertUnwindSafe};
use std::thread;

/// Without this a panic ends the program, so nothing may run that one thread would not run.
pub(crate) const CAN_CATCH: bool = cfg!(panic = "unwind");

/// Catches a panic. The panic hook sees it: if it turns out to count, it cannot be shown later.
pub(crate) fn catch<T>(work: impl FnOnce() -> T) -> thread::Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work))
}
