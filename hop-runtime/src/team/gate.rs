//! Lends a job that borrows from the caller's frame to threads that outlive that frame.
//!
//! Neither safe way will do. `std::thread::scope` starts new threads for every pass, and cannot use
//! a pool. Rayon's scope waits for helpers that have not yet come, and runs other jobs meanwhile.

use alloc::sync::Arc;
use core::cell::Cell;
use std::sync::{PoisonError, RwLock};

/// How often a thread looks again before it sleeps, which takes some tens of microseconds. Passes
/// follow each other closely, and waking a thread takes as long as a short one.
const SPINS: usize = 1000;

type Job<'a> = &'a (dyn Fn() + Sync);

/// Holds the job while the gate is open. Whoever runs the job holds the lock for reading, so
/// closing the gate waits for them.
type Gate = RwLock<Option<Job<'static>>>;

std::thread_local! {
    /// Whether this thread is inside some job.
    static IS_WORKING: Cell<bool> = const { Cell::new(false) };
}

/// An invitation to help with a job. It may be used at any time, or never.
#[derive(Clone)]
pub(super) struct Ticket(Arc<Gate>);

impl Ticket {
    /// Runs the job, unless the gate is closed.
    pub fn enter(self) {
        // An action that waits for rayon can be handed a ticket. It may hold a lock that other
        // actions want, and it has used up some of the stack.
        if IS_WORKING.get() {
            return;
        }
        if let Ok(gate) = self.0.try_read()
            && let Some(job) = *gate
        {
            work(job);
        }
    }
}

/// Gives `invite` a ticket for `job`, and runs the job. Returns when all who entered have left.
pub(super) fn run(job: Job, invite: impl FnOnce(Ticket)) {
    // SAFETY: only the lifetime changes. The long-lived reference stays in the gate, and is used
    // only under its lock. `open` takes it out under that lock before this call returns or unwinds.
    let lent = unsafe { core::mem::transmute::<Job, Job<'static>>(job) };
    let open = OpenGate(Arc::new(RwLock::new(Some(lent))));
    invite(Ticket(open.0.clone()));
    work(job);
}

/// Closes the gate when it is dropped.
struct OpenGate(Arc<Gate>);

impl Drop for OpenGate {
    fn drop(&mut self) {
        let wait = || self.0.write().unwrap_or_else(PoisonError::into_inner);
        *spin(|| self.0.try_write().ok()).unwrap_or_else(wait) = None;
    }
}

/// Tries `attempt` for a short while, with no system call.
pub(super) fn spin<T>(mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    (0..SPINS).find_map(|_| {
        core::hint::spin_loop();
        attempt()
    })
}

/// Jobs catch the panics of their items, so this needs no guard.
fn work(job: Job) {
    let was_working = IS_WORKING.replace(true);
    job();
    IS_WORKING.set(was_working);
}

#[cfg(test)]
mod tests {
    use core::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::sync::Barrier;
    use std::thread;

    use super::*;

    #[test]
    fn it_waits_for_those_who_entered_as_a_scope_does() {
        let (all_in, done) = (Barrier::new(3), AtomicUsize::new(0));
        let caller = thread::current().id();
        let job = || {
            all_in.wait();
            if thread::current().id() != caller {
                (0..SPINS).for_each(|_| thread::yield_now());
            }
            done.fetch_add(1, SeqCst);
        };
        thread::scope(|scope| {
            scope.spawn(job);
            scope.spawn(job);
            job();
        });
        let in_scope = done.swap(0, SeqCst);
        run(&job, |ticket| {
            for ticket in [ticket.clone(), ticket] {
                thread::spawn(move || ticket.enter());
            }
        });
        assert_eq!(done.load(SeqCst), in_scope);
    }

    #[test]
    fn a_late_ticket_runs_nothing() {
        let (runs, mut kept) = (AtomicUsize::new(0), None);
        run(&|| _ = runs.fetch_add(1, SeqCst), |it| kept = Some(it));
        kept.unwrap().enter();
        assert_eq!(runs.load(SeqCst), 1);
    }

    #[test]
    fn a_thread_inside_a_job_enters_no_other() {
        let runs = AtomicUsize::new(0);
        run(&|| _ = runs.fetch_add(1, SeqCst), |ticket| {
            run(&|| ticket.clone().enter(), drop);
        });
        assert_eq!(runs.load(SeqCst), 1);
    }
}
