//! `refuse BYTE OFFSET THREADS` parses 300 MiB with that byte at that offset, and prints where the
//! error is. Tests run it with little address space.

use hop_threads_tests::script;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [offset, threads] = [1, 2].map(|index| arguments[index].parse().unwrap());
    let mut text = "ok ".repeat(100 << 20);
    text.replace_range(offset..=offset, &arguments[0]);
    let parser = script().threads(threads);
    let of_value = parser.parse(&text).unwrap_err().span();
    let of_tree = parser.tree(&text).unwrap_err().span();
    println!("{of_value:?} {of_tree:?}");
}
