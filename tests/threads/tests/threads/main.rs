//! Several threads behave as one does.

mod contextual;
mod panics;
mod processes;
mod sharing;
mod stacks;

use std::sync::{Mutex, MutexGuard, Once, PoisonError};

const GLOBAL_POOL: usize = 4;

/// The tests take turns, as they share the cores, the panic hook and the meetings of actions.
fn alone() -> MutexGuard<'static, ()> {
    static START: Once = Once::new();
    static TURN: Mutex<()> = Mutex::new(());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(GLOBAL_POOL);
    START.call_once(|| pool.build_global().unwrap());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// How many threads `threads(0)` gives outside a pool.
fn cores() -> usize {
    match std::env::var("RAYON_NUM_THREADS") {
        Ok(count) => count.parse().unwrap(),
        Err(_) => std::thread::available_parallelism().unwrap().get(),
    }
}

/// The counts that give a parse a helper on this machine.
fn two_and_zero() -> impl Iterator<Item = usize> {
    [2].into_iter().chain((cores() > 1).then_some(0))
}
