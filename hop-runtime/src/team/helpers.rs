//! The threads that a team starts for itself.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use super::gate::{Ticket, spin};
use super::system;

const NAME: &str = "hop";

/// The usual stack of a main thread.
const MIN_STACK: usize = 8 << 20;

/// A stack with no limit is reported as all the address space below it.
pub(super) const MAX_STACK: usize = 1 << 30;

/// For the frames that a helper has under an action, and the caller has not.
const STACK_MARGIN: usize = 1 << 20;

/// The address space that glibc's allocator sets aside for each thread.
const ARENA: usize = 64 << 20;

/// How many helpers all teams have together. Between parses it is 0.
static COUNT: AtomicUsize = AtomicUsize::new(0);

/// The address space that those take.
static SPACE_TAKEN: AtomicUsize = AtomicUsize::new(0);

/// The helpers of one team. They end when this is dropped.
#[derive(Default)]
pub(super) struct Helpers {
    inboxes: Vec<Inbox>,
    /// Their part of [`SPACE_TAKEN`].
    space: usize,
    /// Once a start has failed, no other is tried.
    is_full: bool,
}

impl Helpers {
    pub fn len(&self) -> usize {
        self.inboxes.len()
    }

    /// Gives `ticket` to `count` helpers, or to fewer if no more can be started.
    pub fn invite(&mut self, count: usize, ticket: &Ticket) {
        for index in 0..count {
            if index == self.len() && !self.is_full {
                self.is_full = self.start().is_none();
            }
            let ticket = ticket.clone();
            match self.inboxes.get(index) {
                Some(Inbox::Channel(sender, _)) => _ = sender.send(ticket),
                Some(Inbox::Pool(pool)) => pool.spawn(move || ticket.enter()),
                None => return,
            }
        }
    }

    fn start(&mut self) -> Option<()> {
        let stack = stack_size();
        // Under a limit such as `ulimit -v`, helpers leave three quarters of it to the program.
        let (space, allowed) = (stack + ARENA, system::address_space() / 4);
        let take = |taken: usize| taken.checked_add(space).filter(|sum| *sum <= allowed);
        SPACE_TAKEN.fetch_update(Relaxed, Relaxed, take).ok()?;
        self.space += space;
        self.inboxes.push(Inbox::start(stack)?);
        COUNT.fetch_add(1, Relaxed);
        Some(())
    }
}

impl Drop for Helpers {
    fn drop(&mut self) {
        let count = self.len();
        // All inboxes close first, so that the threads end side by side. A pool is not waited for,
        // as an action may have left a job in it.
        let threads = Vec::from_iter(self.inboxes.drain(..).filter_map(|inbox| match inbox {
            Inbox::Channel(_, thread) => Some(thread),
            Inbox::Pool(_) => None,
        }));
        for thread in threads {
            _ = thread.join();
        }
        COUNT.fetch_sub(count, Relaxed);
        SPACE_TAKEN.fetch_sub(self.space, Relaxed);
    }
}

/// How a helper gets its tickets. This also decides where its actions' calls of rayon run.
enum Inbox {
    /// A plain thread, for a caller outside any pool. Both then use the global pool.
    Channel(Sender<Ticket>, JoinHandle<()>),
    /// A pool of one thread, for a caller inside a pool. The global pool will not do there, as all
    /// its workers may be callers that wait for their helpers.
    Pool(ThreadPool),
}

impl Inbox {
    fn start(stack: usize) -> Option<Self> {
        if is_in_pool() {
            let builder = ThreadPoolBuilder::new().num_threads(1).stack_size(stack);
            let pool = builder.thread_name(|_| NAME.into()).build().ok()?;
            return Some(Self::Pool(pool));
        }
        let (sender, tickets) = mpsc::channel::<Ticket>();
        let serve = move || {
            while let Some(ticket) =
                spin(|| tickets.try_recv().ok()).or_else(|| tickets.recv().ok())
            {
                ticket.enter();
            }
        };
        let builder = thread::Builder::new().name(NAME.into()).stack_size(stack);
        Some(Self::Channel(sender, builder.spawn(serve).ok()?))
    }
}

pub(super) fn in_all_teams() -> usize {
    COUNT.load(Relaxed)
}

/// Whether this thread is a worker of some rayon pool.
pub(super) fn is_in_pool() -> bool {
    rayon_core::current_thread_index().is_some()
}

/// The stack that a helper needs, to run whatever this thread can.
pub(super) fn stack_size() -> usize {
    std::thread_local! {
        static SIZE: usize = system::own_stack().clamp(MIN_STACK, MAX_STACK) + STACK_MARGIN;
    }
    SIZE.with(|size| *size)
}
