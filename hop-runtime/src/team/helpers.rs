//! Hop's own threads. They are started when a pass finds too few idle, and kept for later passes.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use super::gate::{Ticket, YIELDS};
use super::system;

const NAME: &str = "hop";

/// More idle helpers than this are ended.
const MAX_IDLE: usize = 256;

/// The usual stack of a main thread. With this floor, most callers can share the same helpers.
const MIN_STACK: usize = 8 << 20;

/// A stack with no limit is reported as all the address space below it.
pub(super) const MAX_STACK: usize = 1 << 30;

/// For the frames that a helper has under an action, and the caller has not.
const STACK_MARGIN: usize = 1 << 20;

/// The address space that glibc's allocator sets aside for each thread.
const ARENA: usize = 64 << 20;

static IDLE: Mutex<Vec<Helper>> = Mutex::new(Vec::new());

/// How many helpers are on loan.
static IN_USE: AtomicUsize = AtomicUsize::new(0);

/// The address space that all helpers take. It is at most [`space_allowed`].
static SPACE_TAKEN: AtomicUsize = AtomicUsize::new(0);

/// The helpers of one pass. They are idle again once it is dropped.
pub(super) struct Loan(Vec<Helper>);

impl Loan {
    /// `count` helpers that suit this thread, or fewer if no more can be started.
    pub fn new(count: usize) -> Self {
        let (stack, needs_pool) = (stack_size(), is_in_pool());
        let suits = |helper: &mut Helper| {
            helper.stack >= stack && matches!(helper.inbox, Inbox::Pool(_)) == needs_pool
        };
        let mut helpers: Vec<_> = idle().extract_if(.., suits).take(count).collect();
        while helpers.len() < count
            && let Some(helper) = Helper::start(stack, needs_pool)
        {
            helpers.push(helper);
        }
        IN_USE.fetch_add(helpers.len(), Relaxed);
        Self(helpers)
    }

    pub fn invite(&self, ticket: Ticket) {
        for helper in &self.0 {
            let ticket = ticket.clone();
            match &helper.inbox {
                Inbox::Channel(sender) => _ = sender.send(ticket),
                Inbox::Pool(pool) => pool.spawn(move || ticket.enter()),
            }
        }
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        IN_USE.fetch_sub(self.0.len(), Relaxed);
        let mut idle = idle();
        // In front, so that the next pass finds them before they fall asleep.
        idle.splice(..0, self.0.drain(..));
        idle.truncate(MAX_IDLE);
    }
}

/// A thread that ends when this is dropped.
struct Helper {
    inbox: Inbox,
    stack: usize,
}

/// How a helper gets its tickets. This also decides where its actions' calls of rayon run.
enum Inbox {
    /// A plain thread, for a caller outside any pool. Both then use the global pool.
    Channel(Sender<Ticket>),
    /// A pool of one thread, for a caller inside a pool. The global pool will not do there, as all
    /// its workers may be callers that wait for their helpers.
    Pool(ThreadPool),
}

impl Helper {
    fn start(stack: usize, needs_pool: bool) -> Option<Self> {
        let (space, allowed) = (stack + ARENA, space_allowed());
        let take = |taken: usize| taken.checked_add(space).filter(|sum| *sum <= allowed);
        SPACE_TAKEN.fetch_update(Relaxed, Relaxed, take).ok()?;
        let Some(inbox) = Inbox::start(stack, needs_pool) else {
            SPACE_TAKEN.fetch_sub(space, Relaxed);
            return None;
        };
        Some(Self { inbox, stack })
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        SPACE_TAKEN.fetch_sub(self.stack + ARENA, Relaxed);
    }
}

impl Inbox {
    fn start(stack: usize, needs_pool: bool) -> Option<Self> {
        if needs_pool {
            let builder = ThreadPoolBuilder::new().num_threads(1).stack_size(stack);
            let pool = builder.thread_name(|_| NAME.into()).build().ok()?;
            return Some(Self::Pool(pool));
        }
        let (sender, tickets) = mpsc::channel();
        let serve = move || {
            while let Some(ticket) = receive(&tickets) {
                ticket.enter();
            }
        };
        let builder = thread::Builder::new().name(NAME.into()).stack_size(stack);
        builder.spawn(serve).ok()?;
        Some(Self::Channel(sender))
    }
}

fn receive(tickets: &Receiver<Ticket>) -> Option<Ticket> {
    for _ in 0..YIELDS {
        if let Ok(ticket) = tickets.try_recv() {
            return Some(ticket);
        }
        thread::yield_now();
    }
    tickets.recv().ok()
}

fn idle() -> MutexGuard<'static, Vec<Helper>> {
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn in_use() -> usize {
    IN_USE.load(Relaxed)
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

/// Under a limit such as `ulimit -v`, helpers leave three quarters of it to the program.
fn space_allowed() -> usize {
    system::address_space() / 4
}

/// How many helpers of this thread the address space has room for.
pub(super) fn most_that_fit() -> usize {
    space_allowed() / (stack_size() + ARENA)
}
