//! The two types of input.

use core::fmt::{self, Write};
use core::ops::{Index, Range};

use crate::token::Input;

/// `str`, or `[u8]` for a grammar with `bytes;`. No other type can implement it.
pub trait Text:
    Index<Range<usize>, Output = Self> + AsRef<[u8]> + fmt::Debug + Sync + sealed::Sealed + 'static
{
    #[doc(hidden)]
    fn input(&self) -> Input<'_>;
    #[doc(hidden)]
    fn of(input: Input<'_>, span: Range<usize>) -> &Self;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for str {}
    impl Sealed for [u8] {}
}

impl Text for str {
    #[inline]
    fn input(&self) -> Input<'_> {
        Input::Text(self)
    }

    #[inline]
    fn of(input: Input<'_>, span: Range<usize>) -> &Self {
        match input {
            Input::Text(text) => &text[span],
            Input::Bytes(_) => unreachable!("a tree of text is made from text"),
        }
    }
}

impl Text for [u8] {
    #[inline]
    fn input(&self) -> Input<'_> {
        Input::Bytes(self)
    }

    #[inline]
    fn of(input: Input<'_>, span: Range<usize>) -> &Self {
        &input.bytes()[span]
    }
}

/// Writes a JSON string. Bytes that are not UTF-8 become U+FFFD.
pub(crate) fn write_quoted(f: &mut fmt::Formatter<'_>, bytes: &[u8]) -> fmt::Result {
    f.write_char('"')?;
    for chunk in bytes.utf8_chunks() {
        let mut rest = chunk.valid();
        while let Some(place) = rest
            .bytes()
            .position(|byte| byte < 0x20 || byte == b'"' || byte == b'\\')
        {
            f.write_str(&rest[..place])?;
            match rest.as_bytes()[place] {
                b'\n' => f.write_str("\\n"),
                b'\r' => f.write_str("\\r"),
                b'\t' => f.write_str("\\t"),
                0x08 => f.write_str("\\b"),
                0x0c => f.write_str("\\f"),
                byte @ ..0x20 => write!(f, "\\u{byte:04x}"),
                byte => write!(f, "\\{}", char::from(byte)),
            }?;
            rest = &rest[place + 1..];
        }
        f.write_str(rest)?;
        if !chunk.invalid().is_empty() {
            f.write_char(char::REPLACEMENT_CHARACTER)?;
        }
    }
    f.write_char('"')
}
