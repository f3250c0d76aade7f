//! Counts what the joins do themselves, for tests and benchmarks. No clock can blur that.

/// The work that slices left to the joins.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(not(feature = "profile"), allow(dead_code))]
pub struct SerialWork {
    /// The tokens that the forward pass read on the calling thread alone.
    pub tokens: usize,
    /// What the backward pass left to its join.
    pub tasks: usize,
    /// The operations that the walk postponed, and the steps that no slice ran.
    pub steps: usize,
}

#[cfg(feature = "profile")]
std::thread_local! {
    /// Every join runs on the calling thread, so parses on other threads do not show here.
    static SERIAL: core::cell::RefCell<SerialWork> = core::cell::RefCell::default();
}

#[cfg(feature = "profile")]
impl SerialWork {
    /// That of this thread's parses since the last call.
    pub fn take() -> Self {
        SERIAL.take()
    }
}

/// Does nothing without the `profile` feature.
pub(super) fn count(_add: impl FnOnce(&mut SerialWork)) {
    #[cfg(feature = "profile")]
    SERIAL.with_borrow_mut(_add);
}
