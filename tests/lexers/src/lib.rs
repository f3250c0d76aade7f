//! The compiled lexers, in the order of the cases.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings)]

use hop_runtime::internal::FullLexer;

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

/// A scanner that takes as many bytes as its first digit says, be that none, too many or half a
/// character.
pub fn counted(rest: &str) -> usize {
    usize::from(rest.as_bytes()[0] - b'0')
}
