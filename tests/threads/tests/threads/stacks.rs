//! What the caller's stack is enough for on one thread, it is enough for on several.

use std::thread;

use hop_runtime::Threads;
use hop_threads_tests::{blocks, script};

use crate::{alone, two_and_zero};

/// The message of the error in `text`, for a caller with `stack` bytes.
fn message(text: &str, threads: Threads, stack: usize) -> String {
    let parse = || script().with_schedule(threads).parse(text).map(drop);
    thread::scope(|scope| {
        let caller = thread::Builder::new().stack_size(stack);
        let caller = caller.spawn_scoped(scope, parse).unwrap();
        caller.join().unwrap().unwrap_err().message()
    })
}

fn nested(depth: usize, word: &str) -> String {
    "[".repeat(depth) + word + &"]".repeat(depth)
}

#[test]
fn a_failed_action_may_drop_a_deep_value_in_the_join() {
    let _turn = alone();
    let text = blocks(&[&format!("<{}>", nested(60_000, "ok"))]);
    for count in [1, 2, 0] {
        let threads = Threads::new(count, None);
        assert_eq!(message(&text, threads, 8 << 20), "refused");
    }
}

#[test]
fn a_failed_action_may_drop_a_deep_value_on_a_helper() {
    let _turn = alone();
    // Only on Linux is the caller's stack known.
    let large = cfg!(target_os = "linux").then_some((500_000, 200 << 20));
    for (depth, stack) in [(60_000, 8 << 20)].into_iter().chain(large) {
        let item = format!("<{}>", nested(depth, "ok@2"));
        let text = blocks(&[&item, &item]);
        for count in two_and_zero() {
            let threads = Threads::new(count, Some(2));
            assert_eq!(message(&text, threads, stack), "refused");
        }
    }
}

#[test]
fn a_value_after_a_failure_may_be_too_deep_for_the_caller() {
    let _turn = alone();
    let shallow = " ".repeat(800_000) + "fail@2";
    let text = blocks(&[&shallow, &(nested(400_000, "ok") + " ok@2")]);
    let threads = Threads::new(2, Some(2));
    assert_eq!(message(&text, threads, 256 << 10), "fail");
}
