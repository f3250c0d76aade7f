//! JSON to a typed value, from a grammar that `build.rs` compiles.

use std::borrow::Cow;
use std::fmt;

hop_runtime::hop_mod!(pub json);

/// A JSON value. Strings with no escape borrow from the input.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'input> {
    /// `null`
    Null,
    /// `true` or `false`
    Bool(bool),
    /// A number.
    Number(f64),
    /// A string, with its escapes decoded.
    String(Cow<'input, str>),
    /// An array.
    Array(Vec<Value<'input>>),
    /// An object's members, as written.
    Object(Vec<(Cow<'input, str>, Value<'input>)>),
}

/// A `\u` escape that is half of a surrogate pair, and so no character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LoneSurrogate(pub u16);

impl fmt::Display for LoneSurrogate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\\u{:04x} is half of a surrogate pair", self.0)
    }
}

/// The text of a well-formed string token, without its quotes.
#[inline]
pub fn unescape(token: &str) -> Result<Cow<'_, str>, LoneSurrogate> {
    let text = &token[1..token.len() - 1];
    if text.as_bytes().contains(&b'\\') {
        decode(text).map(Cow::Owned)
    } else {
        Ok(Cow::Borrowed(text))
    }
}

fn decode(mut rest: &str) -> Result<String, LoneSurrogate> {
    let mut decoded = String::with_capacity(rest.len());
    while let Some(place) = rest.find('\\') {
        decoded += &rest[..place];
        rest = &rest[place..];
        if rest.starts_with("\\u") {
            let units = std::iter::from_fn(|| {
                let (digits, after) = rest.strip_prefix("\\u")?.split_at(4);
                rest = after;
                u16::from_str_radix(digits, 16).ok()
            });
            for unit in char::decode_utf16(units) {
                decoded.push(unit.map_err(|error| LoneSurrogate(error.unpaired_surrogate()))?);
            }
            continue;
        }
        decoded.push(match rest.as_bytes()[1] {
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            itself => itself.into(),
        });
        rest = &rest[2..];
    }
    Ok(decoded + rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn builds_nested_values() {
        let items = vec![
            Value::Number(-150.0),
            Value::Bool(true),
            Value::Null,
            Value::Object(vec![]),
        ];
        let value = json::value().parse(r#" {"a": [-1.5e2, true, null, {}]} "#);
        assert_eq!(
            value,
            Ok(Value::Object(vec![("a".into(), Value::Array(items))]))
        );
    }

    #[test]
    fn decodes_every_escape() {
        let value = json::value().parse(r#""\"\\\/\b\f\n\r\t \u00e9\ud83d\ude00!""#);
        assert_eq!(
            value,
            Ok(Value::String("\"\\/\u{8}\u{c}\n\r\t é😀!".into()))
        );
    }

    #[test]
    fn a_lone_surrogate_is_an_error_at_its_string() {
        let error = json::value().parse(r#"[1, "\ud83d x"]"#).unwrap_err();
        assert_eq!(
            (error.span(), error.action_error()),
            (4..14, Some(&LoneSurrogate(0xd83d)))
        );
    }

    #[test]
    fn a_trailing_comma_is_an_error_at_the_bracket() {
        let error = json::value().parse("[1,\n]").unwrap_err();
        assert_eq!(
            (error.line(), error.column(), error.found()),
            (2, 1, Some("\"]\""))
        );
    }
}
