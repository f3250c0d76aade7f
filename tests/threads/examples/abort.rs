//! Parses where a panic would end the program. A test builds it with `panic = "abort"`.

use hop_threads_tests::{blocks, script, strings_of};

fn main() {
    let values = script().threads(4).parse(&strings_of("#p. ")).unwrap();
    // The failure comes last in its slice, so that other slices would have the time to panic.
    let text = blocks(&["ok"; 40]) + &blocks(&["fail"]) + &"panic ".repeat(400_000);
    let error = script().threads(64).parse(&text).unwrap_err();
    let aborts = cfg!(panic = "abort");
    println!("{aborts} {} {}", values.len(), error.message());
}
