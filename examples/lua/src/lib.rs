//! Lua 5.4 to a typed syntax tree.

pub mod ast;
mod literal;

use std::borrow::Cow;

pub use literal::Malformed;

hop_runtime::hop_mod!(pub lua);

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

/// The syntax tree of what [`prepare`] gave. Its depth is limited, as dropping it recurses.
pub fn parse(source: &[u8]) -> Result<ast::Block<'_>, hop_runtime::Error<Malformed>> {
    lua::chunk().max_depth(2_000).parse(source)
}
