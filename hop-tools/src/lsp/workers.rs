//! Slow work on other threads, and the means to tell when files need it again.

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::SystemTime;

/// The most jobs at one time. A check cannot be stopped, so a new one runs beside the stale ones.
const MOST: usize = 3;
/// What a main thread has, which is where `hop check` runs.
const STACK: usize = 8 << 20;

/// Starts jobs.
pub struct Workers {
    running: Arc<AtomicUsize>,
    /// Called after each job.
    wake: Arc<dyn Fn() + Send + Sync>,
}

/// Work under way. To drop it is to drop its result.
pub struct Job<T>(mpsc::Receiver<Option<T>>);

impl Workers {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            running: Arc::default(),
            wake: Arc::new(wake),
        }
    }

    /// Starts `work`, unless it must wait for another job to end.
    pub fn start<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Option<Job<T>> {
        if self.running.load(Ordering::SeqCst) >= MOST {
            return None;
        }
        let (running, wake) = (self.running.clone(), self.wake.clone());
        let (sender, receiver) = mpsc::channel();
        self.running.fetch_add(1, Ordering::SeqCst);
        let started = thread::Builder::new().stack_size(STACK).spawn(move || {
            _ = sender.send(catch_unwind(AssertUnwindSafe(work)).ok());
            running.fetch_sub(1, Ordering::SeqCst);
            wake();
        });
        if started.is_err() {
            self.running.fetch_sub(1, Ordering::SeqCst);
            return None;
        }
        Some(Job(receiver))
    }
}

impl<T> Job<T> {
    /// Gives the result once, when the job has ended. It is `None` after a panic.
    pub fn finished(&self) -> Option<Option<T>> {
        self.0.try_recv().ok()
    }
}

/// What changes when a file does. Take it before reading the file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp(Option<(Option<SystemTime>, u64)>);

impl Stamp {
    pub fn of(path: &Path) -> Self {
        let metadata = fs::metadata(path).ok();
        Self(metadata.map(|it| (it.modified().ok(), it.len())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_job_runs_beside_stale_ones_and_waits_only_for_a_free_place() {
        let (waker, woken) = mpsc::channel();
        let workers = Workers::new(move || waker.send(()).unwrap());
        let stuck = || {
            let (release, wait) = mpsc::channel::<()>();
            workers.start(move || wait.recv()).map(|_| release)
        };
        let mut releases = Vec::from_iter((1..MOST).map(|_| stuck().unwrap()));
        let job = workers.start(|| 7).unwrap();
        woken.recv().unwrap();
        assert_eq!(job.finished(), Some(Some(7)));

        releases.push(stuck().unwrap());
        assert!(workers.start(|| 8).is_none());
        releases.pop();
        woken.recv().unwrap();
        assert!(workers.start(|| 9).is_some());
        releases.clear();
        (0..MOST).for_each(|_| woken.recv().unwrap());
    }
}
