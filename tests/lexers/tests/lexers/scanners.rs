//! Slices call a scanner just as one thread does, and still share the lexing.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use hop_lexer_tests::{LEXERS, counted};
use hop_runtime::internal::{DirectFn, FullLexer, Input, ScannerFn, scan_text};

use crate::cases::Random;
use crate::{run, run_slices};

/// The case whose scanner is [`counted`].
const CASE: usize = 6;

#[test]
fn slices_make_the_calls_of_one_thread_in_its_order() {
    /// The length of the rest of the input at each call.
    static CALLS: Mutex<Vec<usize>> = Mutex::new(Vec::new());
    let noting: ScannerFn = |rest| {
        CALLS.lock().unwrap().push(rest.bytes().len());
        scan_text(rest, counted)
    };
    let lexer = FullLexer {
        scanners: &[noting],
        ..LEXERS[CASE]
    };
    let calls = || std::mem::take(&mut *CALLS.lock().unwrap());
    // A guess that goes on inside a scanned token finds tokens, false starts and invalid text.
    let plain = "b c aab c ".repeat(7);
    let parts = ["b ", "c\n", &plain, &plain, "1 ", "5 b c", "6 0 9b", "4 ??"];
    let mut random = Random(3);
    for round in 0..300 {
        let mut text = String::from_iter((0..40).map(|_| parts[random.below(parts.len())]));
        if round % 4 == 0 {
            text.insert(random.below(text.len()), ['0', '?'][random.below(2)]);
        }
        let expected = (run(&lexer, Input::Text(&text)), calls());
        let slices = 2 + random.below(9);
        let sliced = run_slices(&lexer, Input::Text(&text), slices, round % 2 == 0);
        assert_eq!((sliced, calls()), expected, "{slices} slices of {text:?}");
    }
}

#[test]
fn the_join_lexes_little_between_scanned_tokens() {
    /// The bytes that the true lexer has read, and the guess of the last slice.
    static READ: AtomicUsize = AtomicUsize::new(0);
    let counting: DirectFn = |bytes, is_whole, at, limit, tokens| {
        let end = LEXERS[CASE].direct[0](bytes, is_whole, at, limit, tokens);
        READ.fetch_add(usize::from(is_whole) * (end - at), Relaxed);
        end
    };
    let lexer = FullLexer {
        direct: &[counting],
        ..LEXERS[CASE]
    };
    let text = ("b c ".repeat(100) + "9 b ?? 1 c ").repeat(500);
    let expected = run(&lexer, Input::Text(&text));
    assert_eq!(expected.1, Ok(()));
    let all = READ.swap(0, Relaxed);
    assert!(all > text.len() / 2);
    assert!(run_slices(&lexer, Input::Text(&text), 50, false) == expected);
    let read = READ.load(Relaxed);
    assert!(read < all / 10, "{read} of {all}");
}
