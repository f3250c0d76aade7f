//! A C-like language with generics and closures, to a typed syntax tree.
//!
//! Its grammar says `k = any;`, as those of most programming languages must.

pub mod ast;

use std::num::ParseIntError;

hop_runtime::hop_mod!(pub c_like);

/// The items of a file. Their depth is limited, as dropping them recurses.
pub fn parse(source: &str) -> Result<Vec<ast::Item<'_>>, hop_runtime::Error<ParseIntError>> {
    c_like::file().max_depth(2_000).parse(source)
}
