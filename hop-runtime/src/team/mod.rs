//! The threads that a parse runs on: the calling thread, and helpers.
//!
//! The calling thread does every join, and takes its share of every pass. In a pass it waits only
//! for helpers that are at work on that pass, and runs nothing else meanwhile. So a pass ends even
//! if no helper ever comes, and its caller may hold any lock.
//!
//! | asked for | helpers |
//! | --- | --- |
//! | `n` threads | `n - 1` of its own |
//! | 0, in a rayon pool | the workers of that pool that are idle |
//! | 0, elsewhere | its own, one for each other core, less those that other parses have |
//!
//! A team's own helpers are started by the calling thread, so they have its affinity and priority,
//! and they end with the team. Rayon's global pool is never asked, as that would start it.

mod gate;
mod helpers;
pub(crate) mod panics;
mod system;

use alloc::vec::Vec;
use core::cell::RefCell;
use core::num::NonZero;
use std::panic::resume_unwind;
use std::sync::{Mutex, PoisonError};
use std::thread;

use helpers::{Helpers, MAX_STACK};

/// A parse never has more threads than this, however many are asked for.
const MAX_THREADS: usize = 256;

/// The threads of one parse. It starts a helper when a pass first has work for it.
pub struct Team {
    /// The most threads that it can have, the calling one included. At least 1.
    size: usize,
    recruits: Recruits,
    /// The cell keeps a team on its calling thread.
    own: RefCell<Helpers>,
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
            0 => (cores(), Recruits::Spare),
            _ => (count, Recruits::Own),
        };
        Self {
            size: size.min(MAX_THREADS),
            recruits,
            own: RefCell::default(),
        }
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// Does `work` on all items at once. They are begun in order.
    ///
    /// # Panics
    /// As `work` did on the first item where it panicked.
    pub(crate) fn each<T: Send, U: Send>(
        &self,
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
    fn share(&self, helpers: usize, job: &(dyn Fn() + Sync)) {
        #[cfg(feature = "profile")]
        let began = std::time::Instant::now();
        gate::run(job, |ticket| {
            let mut own = self.own.borrow_mut();
            match self.recruits {
                Recruits::Own => own.invite(helpers, &ticket),
                Recruits::Spare => {
                    let of_others = helpers::in_all_teams() - own.len();
                    let spare = (self.size - 1).saturating_sub(of_others);
                    own.invite(helpers.min(spare), &ticket);
                }
                Recruits::CurrentPool => {
                    for ticket in core::iter::repeat_n(ticket, helpers) {
                        rayon_core::spawn(move || ticket.enter());
                    }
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

/// How many cores this thread may use. Like rayon's default, it heeds `RAYON_NUM_THREADS`.
fn cores() -> usize {
    let asked = std::env::var("RAYON_NUM_THREADS").unwrap_or_default();
    let cores = asked.parse().or_else(|_| thread::available_parallelism());
    cores.map_or(1, NonZero::get)
}

/// Runs `work` with `extra` bytes more of stack than a helper has. If no such thread can be
/// started, it runs on this one.
pub(crate) fn with_more_stack(extra: usize, mut work: impl FnMut() + Send) {
    let stack = helpers::stack_size().saturating_add(extra).min(MAX_STACK);
    let builder = thread::Builder::new().stack_size(stack);
    let has_run = thread::scope(|scope| {
        // The scope alone would not wait for the thread to end.
        let ended = builder.spawn_scoped(scope, &mut work).map(|it| it.join());
        ended
            .map(|it| it.unwrap_or_else(|payload| resume_unwind(payload)))
            .is_ok()
    });
    if !has_run {
        work();
    }
}
