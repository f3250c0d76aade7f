//! The user's `scan` functions, in one shape.

use crate::token::Input;

/// Gives the length of the token at the start of its argument.
pub type ScannerFn = fn(Input) -> Option<usize>;

/// What a scanner may return.
#[diagnostic::on_unimplemented(
    message = "a `scan` function must return `usize` or `Option<usize>`, not `{Self}`"
)]
pub trait ScanLength {
    /// The token's length, if there is a token.
    fn length(self) -> Option<usize>;
}

impl ScanLength for usize {
    fn length(self) -> Option<usize> {
        Some(self)
    }
}

impl ScanLength for Option<usize> {
    fn length(self) -> Option<usize> {
        self
    }
}

/// Makes a function pointer of a closure, with no cast for a lint to question.
pub const fn scanner(function: ScannerFn) -> ScannerFn {
    function
}

/// Calls the scanner of a grammar without `bytes;`.
pub fn scan_text<'input, R: ScanLength>(
    rest: Input<'input>,
    scanner: impl FnOnce(&'input str) -> R,
) -> Option<usize> {
    match rest {
        Input::Text(text) => scanner(text).length(),
        Input::Bytes(_) => None,
    }
}

/// Calls the scanner of a grammar with `bytes;`.
pub fn scan_bytes<'input, R: ScanLength>(
    rest: Input<'input>,
    scanner: impl FnOnce(&'input [u8]) -> R,
) -> Option<usize> {
    scanner(rest.bytes()).length()
}

/// Where the token at `start` ends, unless the scanner refuses it or gives a length that no token
/// can have.
pub(super) fn token_end(scanner: ScannerFn, input: Input, start: usize) -> Option<usize> {
    let rest = match input {
        Input::Text(text) => Input::Text(text.get(start..)?),
        Input::Bytes(bytes) => Input::Bytes(&bytes[start..]),
    };
    let length = scanner(rest)?;
    if length == 0 || !rest.is_boundary(length) {
        return None;
    }
    Some(start + length)
}
