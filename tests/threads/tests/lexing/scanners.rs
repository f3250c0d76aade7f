//! A contextual lexer calls a scanner only where its token is allowed, and wins.

use std::sync::Mutex;

use hop_runtime::Threads;

use crate::ONE;

/// How much of the input was left at each call.
static CALLS: Mutex<Vec<usize>> = Mutex::new(Vec::new());

/// `#3abc`: a digit says how many more bytes there are.
fn counted(rest: &str) -> usize {
    CALLS.lock().unwrap().push(rest.len());
    2 + usize::from(rest.as_bytes()[1] - b'0')
}

// One state ends every `path`, so its view has `BLOB` even where only `NOTE` is allowed.
hop_macros::hop_grammar! {
    contextual_lexer;
    skip " ";
    token BLOB = r"#[0-9]" scan counted;
    token NOTE = r"#[^\n]*";
    token NAME = r"[a-z]+";
    pub lines = (("!" path BLOB | "?" path NOTE) "\n")*;
    path = NAME | "." path;
}

#[test]
fn threads_call_a_scanner_just_where_one_thread_does() {
    let text = "! .a #7\n! a #9\n? b #9\n? .c #1 ! a #2\n".repeat(200);
    let calls = |threads: Threads| {
        let tree = lines().with_schedule(threads).tree(&text).unwrap();
        (
            tree.to_string(),
            std::mem::take(&mut *CALLS.lock().unwrap()),
        )
    };
    let alone = calls(ONE);
    let blobs = text.match_indices("#7").map(|it| text.len() - it.0);
    assert_eq!(alone.1, Vec::from_iter(blobs));
    for slices in [2, 7, 61, 1000] {
        assert!(
            calls(Threads::new(2, Some(slices))) == alone,
            "{slices} slices"
        );
    }
}
