//! Several threads behave as one does.

mod contextual;
mod panics;
mod processes;
mod sharing;
mod stacks;

use std::sync::{Mutex, MutexGuard, Once, PoisonError};

const GLOBAL_POOL: usize = 4;

/// The tests take turns, as they share the helpers, the panic hook and the meetings of actions.
fn alone() -> MutexGuard<'static, ()> {
    static START: Once = Once::new();
    static TURN: Mutex<()> = Mutex::new(());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(GLOBAL_POOL);
    START.call_once(|| pool.build_global().unwrap());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}
