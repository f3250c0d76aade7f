//! The threads that a parse runs on.

use alloc::sync::Arc;
use alloc::vec::Vec;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// More threads than this are never started, however many are asked for.
const MAX_THREADS: usize = 256;

/// The pool of the latest parse that needed its own, so that the next need not start threads.
static LATEST: Mutex<Option<Arc<ThreadPool>>> = Mutex::new(None);

/// Rayon's current pool, or one of our own.
pub(super) struct Pool(Option<Arc<ThreadPool>>);

impl Pool {
    /// A pool of `count` threads, or the current one for 0. `None` if no thread can be started.
    pub fn new(count: usize) -> Option<Self> {
        if count == 0 {
            return Some(Self(None));
        }
        let count = count.min(MAX_THREADS);
        let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        if latest
            .as_ref()
            .is_none_or(|pool| pool.current_num_threads() != count)
        {
            *latest = Some(Arc::new(
                ThreadPoolBuilder::new().num_threads(count).build().ok()?,
            ));
        }
        Some(Self(latest.clone()))
    }

    pub fn threads(&self) -> usize {
        self.0
            .as_ref()
            .map_or_else(rayon::current_num_threads, |pool| {
                pool.current_num_threads()
            })
    }

    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.0 {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }
}

/// Does `work` on every item at once.
pub(crate) fn each<T: Send, U: Send>(
    items: impl Iterator<Item = T>,
    work: impl Fn(T) -> U + Sync + Send,
) -> Vec<U> {
    let items = Vec::from_iter(items);
    shared(|| items.into_par_iter().with_max_len(1).map(work).collect())
}

/// Runs work that all threads share. With the `profile` feature its time is counted.
pub(crate) fn shared<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(feature = "profile")]
    let began = std::time::Instant::now();
    let result = work();
    #[cfg(feature = "profile")]
    SHARED_NANOS.fetch_add(
        began.elapsed().as_nanos() as u64,
        core::sync::atomic::Ordering::Relaxed,
    );
    result
}

/// The time spent so far in work that all threads share. The rest of a parse is serial.
#[cfg(feature = "profile")]
pub static SHARED_NANOS: core::sync::atomic::AtomicU64 = core::sync::atomic::AtomicU64::new(0);
