//! Each page is the doc comment of a module, so that its Rust snippets are doctests.
//! The tests of `hop-cli` check its grammars, shell sessions and links.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/pages.rs"));
