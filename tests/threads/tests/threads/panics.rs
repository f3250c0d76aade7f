//! A panic counts only if one thread would have reached it.

use std::panic::{self, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use hop_threads_tests::{Payload, blocks, script, strings_of};

use crate::alone;

fn outcome(text: &str, threads: usize) -> String {
    match catch_unwind(|| script().threads(threads).parse(text)) {
        Ok(Ok(values)) => format!("{} values", values.len()),
        Ok(Err(error)) => error.message(),
        Err(payload) => format!("panic with {}", payload.downcast::<Payload>().unwrap().0),
    }
}

/// How often the program's panic hook is called during `work`.
fn hook_calls(work: impl FnOnce()) -> usize {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    panic::set_hook(Box::new(|_| _ = CALLS.fetch_add(1, SeqCst)));
    let result = catch_unwind(panic::AssertUnwindSafe(work));
    drop(panic::take_hook());
    result.unwrap();
    CALLS.swap(0, SeqCst)
}

#[test]
fn a_scanner_is_not_called_at_a_guessed_start() {
    let _turn = alone();
    for decoy in [
        "#p. ",
        "#z. ",
        "#h. ",
        "#a. ",
        "#mé ",
        "#n. ",
        "ok #c. #p. ",
    ] {
        let text = strings_of(decoy);
        for threads in [1, 2, 0, 7] {
            let calls = hook_calls(|| assert_eq!(outcome(&text, threads), "5 values"));
            assert_eq!(calls, 0, "{decoy}");
        }
    }
}

#[test]
fn the_first_panic_of_a_scanner_at_a_token_counts_and_is_shown_once() {
    let _turn = alone();
    for (middles, expected) in [
        (["#p1", "#p2", "#p3"], "panic with p1"),
        (["#c.", "#p2", "#p3"], "panic with p2"),
        (["fail", "#c.", "#p3"], "panic with p3"),
    ] {
        for threads in [1, 3] {
            let check = || assert_eq!(outcome(&blocks(&middles), threads), expected);
            assert_eq!(hook_calls(check), 1);
        }
    }
}

#[test]
fn an_error_hides_the_same_scanner_calls_on_any_threads() {
    let _turn = alone();
    let far = " ".repeat(5 << 20);
    for text in [
        blocks(&["ok", "?", "#p1"]),
        blocks(&["ok", "#h.", "#p1"]),
        blocks(&["ok", "]", "#p1"]),
        blocks(&["ok", "]", &far, "#p1"]),
    ] {
        assert_eq!(outcome(&text, 3), outcome(&text, 1));
    }
}

#[test]
fn of_failures_and_panics_of_actions_the_first_counts() {
    let _turn = alone();
    for (middles, expected) in [
        (["fail1@3", "panic2@3", "fail3@3"], "fail1"),
        (["ok@3", "fail2@3", "panic3@3"], "fail2"),
        (["panic1@3", "fail2@3", "panic3@3"], "panic with panic1"),
        (["ok@3", "panic2@3", "panic3@3"], "panic with panic2"),
    ] {
        let text = blocks(&middles);
        assert_eq!(outcome(&text.replace("@3", ""), 1), expected);
        assert_eq!(outcome(&text, 3), expected);
    }
}

#[test]
fn a_failure_in_the_join_comes_before_the_rest_of_its_slice() {
    let _turn = alone();
    // The `<` is in the first slice, and its `>` in the second.
    let operand = format!("<{}ok>", " ".repeat(60_000));
    for later in ["panic", "bomb bomb", "fail"] {
        let text = format!("{operand} ok {later} {}", "ok  ".repeat(10_000));
        assert_eq!(outcome(&text, 1), "refused");
        assert_eq!(outcome(&text, 2), "refused");
    }
}

#[test]
fn values_after_a_failure_may_panic_as_they_are_dropped() {
    let _turn = alone();
    let text = blocks(&["fail@3", "bomb bomb bomb@3", "bomb bomb@3"]);
    assert_eq!(outcome(&text, 3), "fail");
    let text = text.replace("fail", "panic");
    assert_eq!(outcome(&text, 3), "panic with panic");
}

#[test]
fn values_before_a_failure_are_dropped_as_on_one_thread() {
    let _turn = alone();
    let text = blocks(&["ok", "bomb fail", "ok"]);
    for threads in [1, 3] {
        assert_eq!(outcome(&text, threads), "panic with bomb");
    }
}
