//! The threads that a parse runs on: the calling thread, and helpers.
//!
//! The calling thread does every join, and takes its share of every pass. It waits only for helpers
//! that are at work on that pass, and runs nothing else meanwhile. So a parse ends even if no
//! helper ever comes, and its caller may hold any lock.
//!
//! | asked for | helpers |
//! | --- | --- |
//! | `n` threads | `n - 1` of Hop's own, which serve no other parse during the pass |
//! | 0, in a rayon pool | the workers of that pool that are idle |
//! | 0, elsewhere | Hop's own, as many as rayon's global pool has, less those that are in use |
//!
//! The global pool's own workers will not do in the last case: their stacks may be smaller than the
//! caller's.

mod gate;
mod helpers;
pub(crate) mod panics;
mod system;

use alloc::vec::Vec;
use core::error::Error as _;
use core::num::NonZero;
use std::panic::resume_unwind;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

use helpers::{Loan, MAX_STACK};

/// A parse never has more threads than this, however many are asked for.
const MAX_THREADS: usize = 256;

/// The threads of one parse. It borrows its helpers anew for each pass.
#[derive(Clone, Copy)]
pub struct Team {
    /// The most threads that it can have, the calling one included. At least 1.
    size: usize,
    recruits: Recruits,
}

/// Where helpers come from. These are the rows of the table above.
#[derive(Clone, Copy)]
enum Recruits {
    Own,
    CurrentPool,
    Spare,
}

impl Team {
    /// The team for `.threads(count)` on this thread.
    pub(crate) fn new(count: usize) -> Self {
        let (size, recruits) = match count {
            0 if helpers::is_in_pool() => {
                (rayon_core::current_num_threads(), Recruits::CurrentPool)
            }
            0 => (global_pool_size(), Recruits::Spare),
            _ => (count, Recruits::Own),
        };
        let size = size.min(MAX_THREADS);
        Self { size, recruits }
    }

    pub(crate) fn size(self) -> usize {
        self.size
    }

    /// Does `work` on all items at once. They are begun in order.
    ///
    /// # Panics
    /// As `work` did on the first item where it panicked.
    pub(crate) fn each<T: Send, U: Send>(
        self,
        items: impl Iterator<Item = T>,
        work: impl Fn(T) -> U + Sync,
    ) -> Vec<U> {
        let items = Vec::from_iter(items);
        let helpers = self.size.min(items.len()).saturating_sub(1);
        let mut results = Vec::from_iter(items.iter().map(|_| None));
        let queue = Mutex::new(items.into_iter().zip(&mut results));
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        self.share(helpers, &|| {
            while let Some((item, result)) = next() {
                *result = Some(panics::catch(|| work(item)));
            }
        });
        drop(queue);
        results
            .into_iter()
            .map(|result| result.expect("the calling thread empties the queue"))
            .map(|result| result.unwrap_or_else(|payload| resume_unwind(payload)))
            .collect()
    }

    /// Runs `job` on this thread, and on up to `helpers` others that come before it has ended here.
    fn share(self, helpers: usize, job: &(dyn Fn() + Sync)) {
        #[cfg(feature = "profile")]
        let began = std::time::Instant::now();
        let loan = match self.recruits {
            Recruits::Own => Some(Loan::new(helpers)),
            Recruits::CurrentPool => None,
            Recruits::Spare => {
                let spare = (self.size - 1).saturating_sub(helpers::in_use());
                Some(Loan::new(helpers.min(spare)))
            }
        };
        gate::run(job, |ticket| match &loan {
            Some(loan) => loan.invite(ticket),
            None => {
                for ticket in core::iter::repeat_n(ticket, helpers) {
                    rayon_core::spawn(move || ticket.enter());
                }
            }
        });
        #[cfg(feature = "profile")]
        SHARED_NANOS.fetch_add(
            began.elapsed().as_nanos() as u64,
            core::sync::atomic::Ordering::Relaxed,
        );
    }
}

/// The time spent so far in work that all threads share. The rest of a parse is serial.
#[cfg(feature = "profile")]
pub static SHARED_NANOS: core::sync::atomic::AtomicU64 = core::sync::atomic::AtomicU64::new(0);

/// How many threads rayon's global pool has. Asking starts that pool.
fn global_pool_size() -> usize {
    static SIZE: OnceLock<usize> = OnceLock::new();
    *SIZE.get_or_init(|| {
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        // Where address space is short, the pool's threads would use it up.
        if helpers::most_that_fit() <= cores {
            return cores;
        }
        // Rayon panics if it cannot start the pool by itself. Only such an error has a source: the
        // other says that the pool is already there. On WebAssembly rayon has its own way out.
        if cfg!(not(target_family = "wasm"))
            && let Err(error) = rayon_core::ThreadPoolBuilder::new().build_global()
            && error.source().is_some()
        {
            return cores;
        }
        rayon_core::current_num_threads()
    })
}

/// Runs `work` with `extra` bytes more of stack than a helper has. If no such thread can be
/// started, it runs on this one.
pub(crate) fn with_more_stack(extra: usize, mut work: impl FnMut() + Send) {
    let stack = helpers::stack_size().saturating_add(extra).min(MAX_STACK);
    let builder = thread::Builder::new().stack_size(stack);
    let has_run = thread::scope(|scope| builder.spawn_scoped(scope, &mut work).is_ok());
    if !has_run {
        work();
    }
}
