//! Lua 5.4 to a typed syntax tree.

pub mod ast;
mod literal;

use std::borrow::Cow;

pub use literal::Malformed;

hop_runtime::hop_mod!(pub lua);

/// A syntax error, or a malformed literal.
pub type Error = hop_runtime::Error<Malformed>;

/// Dropping a syntax tree recurses, so its depth needs a limit.
const MAX_DEPTH: usize = 2_000;

/// A file as the grammar takes it. A first line that begins with `#` becomes spaces, so that all
/// places stay.
pub fn prepare(file: &[u8]) -> Cow<'_, [u8]> {
    let start = if file.starts_with(b"\xef\xbb\xbf") {
        3
    } else {
        0
    };
    let mut source = Cow::from(file);
    if file.get(start) == Some(&b'#') {
        source.to_mut()[start..]
            .iter_mut()
            .take_while(|byte| **byte != b'\n')
            .for_each(|byte| *byte = b' ');
    }
    source
}

/// The syntax tree of what [`prepare`] gave, or its first error.
pub fn parse(source: &[u8]) -> Result<ast::Block<'_>, Error> {
    lua::chunk().max_depth(MAX_DEPTH).parse(source)
}

/// The same with all the errors. The tree has `Error` variants where they left no value.
pub fn parse_recovering(source: &[u8]) -> (Option<ast::Block<'_>>, Vec<Error>) {
    lua::chunk().max_depth(MAX_DEPTH).parse_recovering(source)
}
