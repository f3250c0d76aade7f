//! Names, string literals and raw strings, read as Rust reads them.

use super::tree::{Literal, Name};
use super::{Pair, Parsed, raw_span};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Code;
use crate::limits;

/// The identifier at `pair`.
pub fn name(pair: &Pair) -> Parsed<Name> {
    let text = pair.as_str().trim_start_matches("r#");
    let end = pair.as_span().end();
    let span = Span {
        start: end - text.len(),
        end,
    };
    match text.trim_start_matches('_').chars().next() {
        Some(first) if text.starts_with('_') || first.is_alphabetic() => Ok(Code { text: text.to_owned(), span }),
        _ => Err(Diagnostic::error("syntax", format!("`{text}` cannot be a name"))
            .at(span, "")
            .help("begin a name with a letter; text to pass over is declared once, as in `skip r\"\\s+\";`")
            .into()),
    }
}

/// What stands between the outer quotes of `pair`.
pub fn quoted(pair: &Pair) -> Code {
    let (text, offset) = (pair.as_str(), pair.as_span().start());
    let (start, end) = (
        text.find('"').map_or(0, |quote| quote + 1),
        text.rfind('"').unwrap_or(text.len()),
    );
    Code {
        text: text[start..end].to_owned(),
        span: Span {
            start: offset + start,
            end: offset + end,
        },
    }
}

/// The literal at `pair`, with its escapes decoded.
pub fn literal(pair: &Pair) -> Parsed<Literal> {
    let (span, body) = (raw_span(pair), quoted(pair));
    let binary = pair.as_str().starts_with('b');
    if pair.as_str().starts_with('c') {
        return Err(
            Diagnostic::error("syntax", "a C string cannot be a literal")
                .at(span, "remove the `c`")
                .into(),
        );
    }
    let mut bytes = Vec::new();
    let mut rest = body.text.as_str();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        rest = escape(escaped, binary, &mut bytes).map_err(|(length, message, help)| {
            let start = body.span.end - escaped.len() - 1;
            Diagnostic::error("bad-pattern", message)
                .at(
                    Span {
                        start,
                        end: start + 1 + length,
                    },
                    "",
                )
                .help(help)
        })?;
    }
    bytes.extend(rest.bytes());
    if bytes.is_empty() {
        return Err(
            Diagnostic::error("bad-pattern", "a literal cannot be empty")
                .at(span, "")
                .help("to match nothing, leave an alternative empty or put `?` after an element")
                .into(),
        );
    }
    if bytes.len() > limits::PATTERN {
        let message = format!("this literal is longer than {} bytes", limits::PATTERN);
        return Err(Diagnostic::error("too-large", message).at(span, "").into());
    }
    Ok(Literal {
        bytes,
        binary,
        span,
    })
}

/// Decodes the escape whose backslash stands before `text`, and returns what follows it.
///
/// An error holds the length of the escape, the message and the help.
fn escape<'text>(
    text: &'text str,
    binary: bool,
    bytes: &mut Vec<u8>,
) -> Result<&'text str, (usize, String, &'static str)> {
    let hex = |digits: &str| {
        u32::from_str_radix(digits, 16)
            .ok()
            .filter(|_| !digits.starts_with('+'))
    };
    let first = text.chars().next().unwrap_or('\\');
    let (character, length) = match first {
        'n' => ('\n', 1),
        'r' => ('\r', 1),
        't' => ('\t', 1),
        '0' => ('\0', 1),
        '\\' | '\'' | '"' => (first, 1),
        '\n' | '\r' => return Ok(text.trim_start_matches([' ', '\t', '\n', '\r'])),
        'x' => match text.get(1..3).and_then(hex) {
            Some(byte) if binary || byte < 0x80 => {
                bytes.push(byte as u8);
                return Ok(&text[3..]);
            }
            Some(_) => {
                let help = "write a character as `\\u{e9}`, or a byte as `b\"\\xe9\"` in a grammar with `bytes;`";
                return Err((
                    3,
                    format!("`\\{}` is not an ASCII character", &text[..3]),
                    help,
                ));
            }
            None => {
                return Err((
                    1,
                    "`\\x` needs two hexadecimal digits".into(),
                    "write it as in `\\x1b`",
                ));
            }
        },
        'u' => {
            let digits = text
                .strip_prefix("u{")
                .and_then(|rest| rest.split_once('}'))
                .map(|(digits, _)| digits);
            match digits.and_then(|digits| {
                Some((
                    char::from_u32(hex(&digits.replace('_', ""))?)?,
                    digits.len() + 3,
                ))
            }) {
                Some(found) => found,
                None => {
                    return Err((
                        1,
                        "`\\u` needs a character's number in braces".into(),
                        "write it as in `\\u{e9}`",
                    ));
                }
            }
        }
        _ => {
            let help =
                "a regular expression is written `r\"...\"`, and a backslash in a literal `\\\\`";
            return Err((
                first.len_utf8(),
                format!("`\\{first}` is not an escape of a literal"),
                help,
            ));
        }
    };
    bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
    Ok(&text[length..])
}
