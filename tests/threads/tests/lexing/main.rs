//! Generated parsers with a contextual lexer, or with patterns that look far ahead.

mod hard_input;
mod scanners;
mod sharing;

use hop_runtime::Threads;

const ONE: Threads = Threads::new(1, None);
const SLICES: Threads = Threads::new(2, Some(8));
