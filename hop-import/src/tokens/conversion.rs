//! The right side of an `extern` block's entry: a Rust pattern with types in it.
//!
//! ```text
//! Tok::Ratio(<u8>, <u8>)       Tok::Ratio(a, b)       (u8, u8)
//! Tok::Id { name: <String> }   Tok::Id { name }       String
//! ```

use crate::code::Code;
use crate::code::layout::on_one_line;
use crate::names::Names;
use crate::syntax::Conversion;

pub struct Pattern {
    /// With a variable in place of each type.
    pub text: String,
    /// The type of those variables together, if there are any.
    pub value_type: Option<String>,
}

impl Pattern {
    pub fn of(conversion: &Conversion) -> Self {
        let line = on_one_line(&conversion.pattern.text);
        let code = Code::new(&line);
        let angles = angles(&code);
        let (mut names, mut types, mut edits) = (Names::default(), Vec::new(), Vec::new());
        for (&(opener, closer), letter) in angles.iter().zip(('a'..='z').cycle()) {
            let bytes = code.bytes(opener, closer);
            types.push(line[bytes.start + 1..bytes.end - 1].trim());
            let field = code.at(opener.wrapping_sub(2));
            let is_field = code.before(opener) == ":" && field.starts_with(char::is_lowercase);
            let name = names.fresh(match angles.len() {
                _ if is_field => field.to_owned(),
                1 => "value".to_owned(),
                _ => letter.to_string(),
            });
            edits.push(match is_field && name == field {
                true => (code.bytes(opener - 2, closer), name),
                false => (bytes, name),
            });
        }
        Self {
            text: code.edited(edits),
            value_type: match types[..] {
                [] => None,
                [only] => Some(only.to_owned()),
                _ => Some(format!("({})", types.join(", "))),
            },
        }
    }

    /// The path that it begins with, and the rest with no spaces.
    pub fn split(&self) -> (&str, String) {
        let end = self.text.find(['(', '{']).unwrap_or(self.text.len());
        (self.text[..end].trim(), self.text[end..].replace(' ', ""))
    }
}

/// The places of the outermost angle brackets.
fn angles(code: &Code) -> Vec<(usize, usize)> {
    let (mut pairs, mut open) = (Vec::new(), Vec::new());
    for (place, token) in code.tokens().enumerate() {
        match token {
            "<" => open.push(place),
            ">" => pairs.extend(open.pop().filter(|_| open.is_empty()).map(|it| (it, place))),
            _ => {}
        }
    }
    pairs
}
