//! Panics in users' code that one thread might not have run.

use alloc::boxed::Box;
use core::cell::Cell;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::panic::{self, AssertUnwindSafe};
use std::thread;

/// Without this a panic ends the program, so nothing may run that one thread would not run.
pub(crate) const CAN_CATCH: bool = cfg!(panic = "unwind");

std::thread_local! {
    /// Whether a panic on this thread is known not to count.
    static IS_MUTED: Cell<bool> = const { Cell::new(false) };
}

/// Whether the program's panic hook is wrapped in one that heeds [`IS_MUTED`].
static IS_HOOK_WRAPPED: AtomicBool = AtomicBool::new(false);

/// Catches a panic. The panic hook sees it: if it turns out to count, it cannot be shown later.
pub(crate) fn catch<T>(work: impl FnOnce() -> T) -> thread::Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work))
}

/// Runs `work`, whose panic does not count. After [`wrap_hook`], the panic hook does not see it.
pub(crate) fn ignore<T>(work: impl FnOnce() -> T) -> Option<T> {
    let was_muted = IS_MUTED.replace(true);
    let result = catch(work).ok();
    IS_MUTED.set(was_muted);
    result
}

/// Keeps the panics of [`ignore`] from the program's hook, which may print, report or exit. All
/// other panics reach it as before. Only grammars with scanners need this: there a valid input can
/// cause such a panic.
///
/// Taking the hook and setting it are two steps, between which other threads find the default one.
/// So this is done once, and again only if the program drops the wrapper.
pub(crate) fn wrap_hook() {
    // A thread that is panicking may not touch the hook.
    if !CAN_CATCH || thread::panicking() || IS_HOOK_WRAPPED.swap(true, Relaxed) {
        return;
    }
    let wrapper = Wrapper(panic::take_hook());
    panic::set_hook(Box::new(move |info| wrapper.call(info)));
}

struct Wrapper(Box<dyn Fn(&panic::PanicHookInfo) + Send + Sync>);

impl Wrapper {
    fn call(&self, info: &panic::PanicHookInfo) {
        if !IS_MUTED.get() {
            (self.0)(info);
        }
    }
}

/// The program has set another hook, which the next parse must wrap.
impl Drop for Wrapper {
    fn drop(&mut self) {
        IS_HOOK_WRAPPED.store(false, Relaxed);
    }
}
