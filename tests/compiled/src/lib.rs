//! Generated parsers whose actions write down what they were given.

use std::fmt;
use std::ops::Range;

use hop_reference::observe;
use hop_reference::random::Family;
use hop_runtime::{ErrorKind, Threads};

/// An action's name, span and bindings.
pub struct Value(String);

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// What an action runs.
pub fn act(
    name: &str,
    span: Range<usize>,
    bindings: &[&dyn fmt::Debug],
    state: Option<&mut Vec<String>>,
) -> Value {
    let value = format!("{name}@{span:?}{bindings:?}");
    state
        .into_iter()
        .for_each(|calls| calls.push(value.clone()));
    Value(value)
}

/// Whether a fallible action fails on this span.
pub fn fails(span: &Range<usize>) -> bool {
    span.end % 53 == 29
}

/// What a fallible action runs.
pub fn attempt(
    name: &str,
    span: Range<usize>,
    bindings: &[&dyn fmt::Debug],
    state: Option<&mut Vec<String>>,
) -> Result<Value, String> {
    let value = act(name, span.clone(), bindings, state);
    if fails(&span) {
        Err(value.0)
    } else {
        Ok(value)
    }
}

/// The value as `Debug` prints it, or the error's kind and span.
pub type Parsed = Result<String, (ErrorKind, Range<usize>)>;

/// One generated parser.
pub struct Case {
    pub family: Family,
    pub seed: u64,
    /// The contextual form has none.
    pub order: Option<usize>,
    pub hoists: bool,
    pub tree: fn(&str, Threads) -> String,
    /// Takes a depth limit, and the state.
    pub parse: fn(&str, Threads, usize, &mut Vec<String>) -> Parsed,
}

macro_rules! case {
    ($module:ident::$start:ident, $family:expr, $seed:expr, $order:expr, $hoists:expr, $call:ident) => {
        Case {
            family: $family,
            seed: $seed,
            order: $order,
            hoists: $hoists,
            tree: |text, threads| {
                observe::result(&$module::$start().with_schedule(threads).tree(text))
            },
            parse: |text, threads, depth, _calls| {
                let parser = $module::$start().with_schedule(threads).max_depth(depth);
                let value = case!($call, parser, text, _calls);
                value
                    .map(|value| format!("{value:?}"))
                    .map_err(|error| (error.kind(), error.span()))
            },
        }
    };
    (parse, $parser:ident, $text:ident, $calls:ident) => {
        $parser.parse($text)
    };
    (parse_with, $parser:ident, $text:ident, $calls:ident) => {
        $parser.parse_with($text, $calls)
    };
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));
