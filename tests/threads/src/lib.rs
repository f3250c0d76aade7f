//! A grammar whose input says what its actions and its scanner do.
//!
//! A word is an order, such as `fail` or `panic`. With `@2` after it, the action first waits until
//! two such actions are running, which proves that two threads are at work.

use std::panic::panic_any;
use std::sync::{Condvar, Mutex};
use std::thread::{self, Thread};

use rayon::prelude::*;

pub use grammar::{TokenKind, script};

mod grammar {
    use super::{Value, obey, scan};

    hop_macros::hop_grammar! {
        error String;
        skip " ";
        skip "#" scan scan;
        token WORD = r"[a-z]+[0-9]*(@[0-9]+)?";
        token STRING = r#""[^"]*""#;

        pub script -> Vec<Value> = items:item* => { items };
        item -> Value
            = word:WORD =>? { obey(word) }
            | STRING => { Value::Plain }
            | "[" inner:item "]" => { Value::Nested(Box::new(inner)) }
            | "<" inner:item ">" =>? { Err("refused".to_owned()) };
    }
}

/// The same kind of input for actions with state, which count the words.
pub mod counting {
    hop_macros::hop_grammar! {
        state usize;
        skip " ";
        token WORD = r"[a-z]+";

        pub words = word*;
        word = WORD => { *state += 1 };
    }
}

#[derive(Debug)]
pub enum Value {
    Plain,
    /// Dropping it recurses.
    Nested(Box<Value>),
    Bomb(Bomb),
    /// The thread that ran the action.
    Thread(Thread),
    /// Its [`scheduling`].
    Scheduling(String),
}

/// Panics when it is dropped.
#[derive(Debug)]
pub struct Bomb;

impl Drop for Bomb {
    fn drop(&mut self) {
        panic_any(Payload("bomb".to_owned()));
    }
}

/// What all panics here carry.
#[derive(Debug, PartialEq)]
pub struct Payload(pub String);

fn obey(word: &str) -> Result<Value, String> {
    let (order, company) = word.split_once('@').unwrap_or((word, "1"));
    if company != "1" {
        meet(company.parse().unwrap());
    }
    match order.trim_end_matches(|it: char| it.is_ascii_digit()) {
        "ok" => {}
        "fail" => return Err(order.to_owned()),
        "panic" => panic_any(Payload(order.to_owned())),
        "bomb" => return Ok(Value::Bomb(Bomb)),
        "who" => return Ok(Value::Thread(thread::current())),
        "scheduling" => return Ok(Value::Scheduling(scheduling())),
        "rayon" => assert_eq!((0..100).into_par_iter().sum::<u32>(), 4950),
        "parse" => {
            for count in [0, 2] {
                let inner = blocks(&["ok", "ok"]);
                assert!(script().threads(count).parse(&inner).is_ok());
            }
        }
        _ => unreachable!("{word}"),
    }
    Ok(Value::Plain)
}

/// The cores that this thread may use and its priority, as Linux shows them.
pub fn scheduling() -> String {
    let read = |file| std::fs::read_to_string(format!("/proc/thread-self/{file}")).unwrap();
    let (status, stat) = (read("status"), read("stat"));
    let cores = status.lines().find(|it| it.starts_with("Cpus_allowed:"));
    let nice = stat.rsplit_once(") ").unwrap().1.split(' ').nth(16);
    format!("{}, nice {}", cores.unwrap(), nice.unwrap())
}

/// Waits until `count` threads are here.
fn meet(count: usize) {
    /// How many are waiting, and how many meetings there have been.
    static STATE: Mutex<(usize, usize)> = Mutex::new((0, 0));
    static CHANGED: Condvar = Condvar::new();
    let mut state = STATE.lock().unwrap();
    let (waiting, meeting) = *state;
    if waiting + 1 == count {
        *state = (0, meeting + 1);
        return CHANGED.notify_all();
    }
    state.0 += 1;
    drop(CHANGED.wait_while(state, |state| state.1 == meeting));
}

/// `#`, a letter and a full stop are a comment. Other letters than `c` make the scanner misbehave.
fn scan(rest: &str) -> Option<usize> {
    match rest.as_bytes()[1] {
        b'c' => Some(3),
        b'p' => panic_any(Payload(rest[1..3].to_owned())),
        b'z' => Some(0),
        b'h' => Some(usize::MAX),
        b'a' => Some(rest.len()),
        // In `#mé`, this is inside the last character.
        b'm' => Some(3),
        _ => None,
    }
}

/// An input that threads split into one slice for each of `middles`, if those have about the same
/// length.
pub fn blocks(middles: &[&str]) -> String {
    let padding = "ok                  ".repeat(1300);
    let block = |middle| format!("{padding}{middle} {padding}");
    middles.iter().map(block).collect()
}

/// A sentence in which every guessed start is inside a string that is full of `decoy`.
pub fn strings_of(decoy: &str) -> String {
    format!("\"{}\" #c. ", decoy.repeat(70_000 / decoy.len())).repeat(5)
}
