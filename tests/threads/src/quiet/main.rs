//! `quiet CASE` checks, in a fresh process, that parsing leaves that process as it was.

#[cfg(target_os = "linux")]
mod system_calls;
#[cfg(target_os = "linux")]
mod threads;

use std::panic::{self, PanicHookInfo};
use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use hop_threads_tests::{blocks, script, strings_of};

fn main() {
    match std::env::args().nth(1).unwrap().as_str() {
        "global-pool" => global_pool(),
        "hook" => hook(),
        #[cfg(target_os = "linux")]
        "calls-of-one-thread" => system_calls::of_one_thread(),
        #[cfg(target_os = "linux")]
        "calls-of-helpers" => system_calls::of_helpers(),
        #[cfg(target_os = "linux")]
        "ending" => threads::ending(),
        #[cfg(target_os = "linux")]
        "scheduling" => threads::scheduling(),
        #[cfg(target_os = "linux")]
        "fork" => threads::fork(),
        other => panic!("no case `{other}`"),
    }
}

fn global_pool() {
    for threads in [0, 2] {
        script()
            .threads(threads)
            .parse(&blocks(&["ok"; 4]))
            .unwrap();
    }
    rayon::ThreadPoolBuilder::new().build_global().unwrap();
}

fn hook() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    // It captures something, so that its box has an address of its own.
    let calls = &CALLS;
    let hook = Box::new(move |_: &PanicHookInfo| _ = calls.fetch_add(1, SeqCst));
    let address = ptr::from_ref(&*hook).addr();
    panic::set_hook(hook);

    // The scanner would panic at every guessed start.
    let result = script().threads(4).parse(&strings_of("#p. "));
    let hook = panic::take_hook();
    assert_eq!(result.unwrap().len(), 5);
    assert_eq!(ptr::from_ref(&*hook).addr(), address);
    assert_eq!(CALLS.load(SeqCst), 0);
}
