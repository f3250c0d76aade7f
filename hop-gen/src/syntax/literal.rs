//! Names, string literals and raw strings, read as Rust reads them.

use syn::{LitByteStr, LitStr};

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
    let is_only_underscores = text.chars().all(|character| character == '_');
    let begins_well = text.starts_with(|first: char| first == '_' || first.is_alphabetic());
    if is_only_underscores || !begins_well {
        let help = "begin a name with a letter; \
                    text to pass over is declared once, as in `skip r\"\\s+\";`";
        let error = Diagnostic::error("syntax", format!("`{text}` cannot be a name"));
        return Err(error.at(span, "").help(help).into());
    }
    let text = text.to_owned();
    Ok(Code { text, span })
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
///
/// syn gets one escape at a time. So an error can point at its escape, and `b"..."` may hold any
/// character, which Rust's may not.
pub fn literal(pair: &Pair) -> Parsed<Literal> {
    let (span, body) = (raw_span(pair), quoted(pair));
    let binary = pair.as_str().starts_with('b');
    if pair.as_str().starts_with('c') {
        let error = Diagnostic::error("syntax", "a C string cannot be a literal");
        return Err(error.at(span, "remove the `c`").into());
    }
    let mut bytes = Vec::new();
    let mut rest = body.text.as_str();
    while let Some(backslash) = rest.find('\\') {
        bytes.extend(rest[..backslash].bytes());
        let escape = first_escape(&rest[backslash..]);
        let Some(value) = value(escape, binary) else {
            let start = body.span.end - rest.len() + backslash;
            return Err(bad_escape(escape, start).into());
        };
        bytes.extend(value);
        rest = &rest[backslash + escape.len()..];
        if bytes.len() > limits::PATTERN {
            break;
        }
    }
    bytes.extend(rest.bytes());
    if bytes.is_empty() {
        let help = "to match nothing, leave an alternative empty or put `?` after an element";
        let error = Diagnostic::error("bad-pattern", "a literal cannot be empty");
        return Err(error.at(span, "").help(help).into());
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

/// The backslash that begins `text`, with as much as may belong to it.
fn first_escape(text: &str) -> &str {
    let is_digit = u8::is_ascii_hexdigit;
    let length = match &text.as_bytes()[1..] {
        [b'x', high, low, ..] if is_digit(high) && is_digit(low) => r"\x00".len(),
        [b'u', b'{', ..] => text.find('}').map_or(r"\u".len(), |brace| brace + 1),
        [b'\n' | b'\r', ..] => {
            text.len() - text[1..].trim_start_matches([' ', '\t', '\n', '\r']).len()
        }
        _ => 1 + text[1..].chars().next().map_or(0, char::len_utf8),
    };
    &text[..length]
}

/// The bytes that `escape` stands for, if it is valid.
fn value(escape: &str, binary: bool) -> Option<Vec<u8>> {
    if escape[1..].starts_with(['\n', '\r']) {
        return Some(Vec::new());
    }
    if binary && escape.starts_with(r"\x") {
        let literal: LitByteStr = syn::parse_str(&format!("b\"{escape}\"")).ok()?;
        return Some(literal.value());
    }
    let literal: LitStr = syn::parse_str(&format!("\"{}\"", unpadded(escape))).ok()?;
    Some(literal.value().into_bytes())
}

/// `\u{0000_00e9}` as `\u{e9}`. Rust allows six digits, and a grammar any number.
fn unpadded(escape: &str) -> String {
    let Some(digits) = escape.strip_prefix(r"\u{") else {
        return escape.to_owned();
    };
    let significant = digits.trim_start_matches(['0', '_']);
    let is_zero = significant == "}" && digits.contains('0');
    format!(r"\u{{{}", if is_zero { "0}" } else { significant })
}

/// The error for `escape`, which stands at the offset `start`.
fn bad_escape(escape: &str, start: usize) -> Diagnostic {
    let (shown, problem, help) = match escape {
        r"\x" => (
            escape,
            "needs two hexadecimal digits",
            r"write it as in `\x1b`",
        ),
        _ if escape.starts_with(r"\x") => (
            escape,
            "is not an ASCII character",
            r#"write a character as `\u{e9}`, or a byte as `b"\xe9"` in a grammar with `bytes;`"#,
        ),
        _ if escape.starts_with(r"\u") => (
            r"\u",
            "needs a character's number in braces",
            r"write it as in `\u{e9}`",
        ),
        _ => (
            escape,
            "is not an escape of a literal",
            r#"a regular expression is written `r"..."`, and a backslash in a literal `\\`"#,
        ),
    };
    let end = start + shown.len();
    let error = Diagnostic::error("bad-pattern", format!("`{shown}` {problem}"));
    error.at(Span { start, end }, "").help(help)
}
