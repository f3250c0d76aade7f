//! Files to text, and offsets to lines. Nothing else decodes a file.

use std::fmt;
use std::str::Utf8Error;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Why some bytes are not text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Undecodable {
    /// The offset in the file of the first byte at fault.
    pub offset: usize,
    /// Its line and column.
    pub place: Place,
    cause: String,
}

impl fmt::Display for Undecodable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} at byte offset {}; save the file as UTF-8",
            self.cause, self.offset
        )
    }
}

impl std::error::Error for Undecodable {}

impl Undecodable {
    /// The code of its diagnostic.
    pub const CODE: &str = "encoding";

    /// The error as a diagnostic is shown, without the lines of the file at `path`, since they
    /// cannot be read.
    pub fn render(&self, path: &str) -> String {
        format!(
            "error[{}]: {self}\n --> {path}:{}:{}",
            Self::CODE,
            self.place.line,
            self.place.column
        )
    }
}

/// An [`Undecodable`] with no place yet, since grammars and input differ in what ends a line.
struct Fault {
    cause: String,
    offset: usize,
    text_before: String,
}

impl Fault {
    fn new(cause: String, offset: usize, text_before: &str) -> Self {
        Self {
            cause,
            offset,
            text_before: text_before.to_owned(),
        }
    }

    /// The error, with the end of `text` as its place.
    fn after(&self, text: &str) -> Undecodable {
        Undecodable {
            offset: self.offset,
            place: Place::of(text, text.len()),
            cause: self.cause.clone(),
        }
    }
}

/// The text of a grammar file: no byte-order mark, and LF for each CRLF and each lone CR.
pub fn decode_grammar(bytes: Vec<u8>) -> Result<String, Undecodable> {
    // No grammar begins with a NUL, so one there shows UTF-16 even without a mark.
    let decoded = match bytes[..] {
        [0, 0, 0, 1..=255, ..] | [1..=255, 0, 0, 0, ..] => Err(utf32()),
        [0, 1..=255, ..] => utf16(&bytes, 0, u16::from_be_bytes),
        [1..=255, 0, ..] => utf16(&bytes, 0, u16::from_le_bytes),
        _ => decode(bytes),
    };
    let normalise = |text: &str| {
        let text = text.trim_start_matches(BYTE_ORDER_MARK);
        text.replace("\r\n", "\n").replace('\r', "\n")
    };
    match decoded {
        Ok(text) => Ok(normalise(&text)),
        Err(fault) => Err(fault.after(&normalise(&fault.text_before))),
    }
}

/// The text of a parser's input. UTF-8 is left as it is, with any byte-order mark, so that offsets
/// are the file's.
pub fn decode_input(bytes: Vec<u8>) -> Result<String, Undecodable> {
    decode(bytes).map_err(|fault| {
        let text = &fault.text_before;
        fault.after(text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text))
    })
}

/// UTF-8, or UTF-16 with a byte-order mark.
fn decode(bytes: Vec<u8>) -> Result<String, Fault> {
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(utf32()),
        [0xff, 0xfe, ..] => utf16(&bytes, 2, u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(&bytes, 2, u16::from_be_bytes),
        _ => {
            String::from_utf8(bytes).map_err(|error| not_utf8(error.as_bytes(), error.utf8_error()))
        }
    }
}

fn not_utf8(bytes: &[u8], error: Utf8Error) -> Fault {
    let offset = error.valid_up_to();
    let byte = bytes[offset];
    let cause = if looks_like_utf16(bytes) {
        "the file seems to be UTF-16 with no byte-order mark: invalid UTF-8".into()
    } else if error.error_len().is_some() {
        format!("invalid UTF-8 (the byte 0x{byte:02X})")
    } else {
        format!("invalid UTF-8 (the file ends inside a character that begins 0x{byte:02X})")
    };
    Fault::new(cause, offset, &String::from_utf8_lossy(&bytes[..offset]))
}

/// Whether `bytes` begin as two ASCII characters do in UTF-16 with no byte-order mark.
pub fn looks_like_utf16(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0, 1..=255, 0, 1..=255, ..] | [1..=255, 0, 1..=255, 0, ..]
    )
}

fn utf32() -> Fault {
    Fault::new("UTF-32, which Hop does not read,".into(), 0, "")
}

fn utf16(bytes: &[u8], start: usize, unit: fn([u8; 2]) -> u16) -> Result<String, Fault> {
    let (units, odd) = bytes[start..].as_chunks();
    let (mut text, mut offset) = (String::with_capacity(units.len()), start);
    for decoded in char::decode_utf16(units.iter().map(|&pair| unit(pair))) {
        let character = decoded.map_err(|error| {
            let surrogate = error.unpaired_surrogate();
            let cause = format!("invalid UTF-16 (the lone surrogate 0x{surrogate:04X})");
            Fault::new(cause, offset, &text)
        })?;
        text.push(character);
        offset += 2 * character.len_utf16();
    }
    if odd.is_empty() {
        Ok(text)
    } else {
        Err(Fault::new(
            "invalid UTF-16 (half a character)".into(),
            offset,
            &text,
        ))
    }
}

/// A line and a column. Both count from 1, and the column counts characters. Only LF ends a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Place {
    /// The place of `offset` in `text`. For many offsets, use [`Lines`].
    pub fn of(text: &str, offset: usize) -> Self {
        let before = &text[..offset];
        let start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Self {
            line: before.matches('\n').count() + 1,
            column: before[start..].chars().count() + 1,
        }
    }
}

/// Where the lines of a text begin.
#[derive(Clone, Debug)]
pub struct Lines(Vec<usize>);

impl Lines {
    /// Finds the lines of `text`.
    pub fn new(text: &str) -> Self {
        let mut starts = vec![0];
        starts.extend(text.match_indices('\n').map(|(newline, _)| newline + 1));
        Self(starts)
    }

    /// The line that holds `offset`, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.0.partition_point(|&start| start <= offset)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_grammar_reads_the_same_in_every_encoding() {
        let (plain, windows) = ("a = \"é𝄞\";\nb", "\u{feff}a = \"é𝄞\";\r\nb");
        let wide = |text: &str, unit: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(unit).collect::<Vec<_>>()
        };
        let files = [
            windows.into(),
            plain.replace('\n', "\r").into(),
            wide(windows, u16::to_le_bytes),
            wide(windows, u16::to_be_bytes),
            wide(plain, u16::to_le_bytes),
            wide(plain, u16::to_be_bytes),
        ];
        for file in files {
            assert_eq!(decode_grammar(file).unwrap(), plain);
        }
    }

    #[test]
    fn a_lone_cr_starts_a_line_in_a_grammar_and_none_in_input() {
        let end = |text: String| Place::of(&text, text.len());
        let grammar = decode_grammar("a\rb".into()).unwrap();
        assert_eq!(end(grammar), Place { line: 2, column: 2 });
        let input = decode_input("a\rb".into()).unwrap();
        assert_eq!(end(input), Place { line: 1, column: 4 });

        let error = decode_grammar(b"a\rb\r\nc\xe9;".into()).unwrap_err();
        assert_eq!(
            (error.offset, error.place),
            (6, Place { line: 3, column: 2 })
        );
    }

    #[test]
    fn utf8_input_is_untouched() {
        assert_eq!(
            decode_input("\u{feff}a\r\n".into()).unwrap(),
            "\u{feff}a\r\n"
        );
    }

    #[test]
    fn other_encodings_give_cause_and_offset() {
        let latin = decode_input(b"ab\n\xc3\xa9\xe9x".into()).unwrap_err();
        assert_eq!(latin.place, Place { line: 2, column: 2 });
        assert_eq!(
            latin.to_string(),
            "invalid UTF-8 (the byte 0xE9) at byte offset 5; save the file as UTF-8"
        );
        assert_eq!(
            decode_input(b"\xff\xfea\0\0\xd8a\0".into())
                .unwrap_err()
                .offset,
            4
        );
        assert_eq!(decode_input(b"\xff\xfea\0b".into()).unwrap_err().offset, 4);
        assert!(
            decode_input(b"\xff\xfe\0\0a\0\0\0".into())
                .unwrap_err()
                .to_string()
                .contains("UTF-32")
        );
    }

    #[test]
    fn a_newline_belongs_to_the_line_it_ends() {
        let lines = Lines::new("a\nb\n");
        assert_eq!([0, 1, 2, 4].map(|offset| lines.line(offset)), [1, 1, 2, 3]);
    }
}
