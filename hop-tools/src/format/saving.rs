//! How a file holds its text.

const MARK: &str = "\u{feff}";

/// A file's encoding, byte-order mark and line end.
#[derive(Clone, Copy, Debug)]
pub struct Saving {
    /// The bytes of a UTF-16 unit. Without it, the file is UTF-8.
    utf16: Option<fn(u16) -> [u8; 2]>,
    has_mark: bool,
    line_end: &'static str,
}

impl Saving {
    /// That of a grammar which Hop can decode. Of mixed line ends it takes the commonest.
    pub fn of(bytes: &[u8]) -> Self {
        let utf16: Option<fn(u16) -> [u8; 2]> = match bytes {
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some(u16::to_be_bytes),
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(u16::to_le_bytes),
            _ => None,
        };
        let count = |text: &str| {
            let (wanted, unit) = (encoded(text, utf16), if utf16.is_some() { 2 } else { 1 });
            let places = bytes.windows(wanted.len()).step_by(unit);
            places.filter(|it| *it == wanted).count()
        };
        let both = count("\r\n");
        let ends = [
            (count("\r") - both, "\r"),
            (both, "\r\n"),
            (count("\n") - both, "\n"),
        ];
        Self {
            utf16,
            has_mark: bytes.starts_with(&encoded(MARK, utf16)),
            line_end: ends
                .iter()
                .max_by_key(|end| end.0)
                .map_or("\n", |end| end.1),
        }
    }

    /// The file's line end.
    pub fn line_end(self) -> &'static str {
        self.line_end
    }

    /// A `text` whose lines end in LF, with the file's mark and line ends.
    pub fn text(self, text: &str) -> String {
        let mark = if self.has_mark { MARK } else { "" };
        format!("{mark}{}", text.replace('\n', self.line_end))
    }

    /// The same, encoded.
    pub fn bytes(self, text: &str) -> Vec<u8> {
        encoded(&self.text(text), self.utf16)
    }
}

fn encoded(text: &str, utf16: Option<fn(u16) -> [u8; 2]>) -> Vec<u8> {
    match utf16 {
        Some(unit) => text.encode_utf16().flat_map(unit).collect(),
        None => text.into(),
    }
}
