//! Reads messages. lsp-server's own reader stops for good at the first that is malformed.

use std::io::{self, BufRead, Read};

use lsp_server::{ErrorCode, Notification, Request};
use serde_json::{Value, json};

/// The longest line of a header.
const HEADER_LINE: u64 = 4096;

/// What the client sent.
pub enum Incoming {
    Request(Request),
    Notification(Notification),
    /// The server needs none.
    Response,
    /// Something else, with the error response that it gets.
    Malformed(Value),
}

/// The next message, or `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let invalid = |message| io::Error::new(io::ErrorKind::InvalidData, message);
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.take(HEADER_LINE).read_line(&mut line)? == 0 {
            return Ok(None);
        }
        match line.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("content-length") => {
                length = value.trim().parse::<u64>().ok();
            }
            Some(_) => {}
            None if line.trim().is_empty() => break,
            None => return Err(invalid("a message does not begin with a header")),
        }
    }
    let length = length.ok_or_else(|| invalid("a header has no valid Content-Length"))?;
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok((body.len() as u64 == length).then(|| decode(&body)))
}

/// A buffer may hold bytes that are not UTF-8, or half of a surrogate pair. Dropping its change
/// would put every later one in the wrong place, so each becomes U+FFFD.
fn decode(body: &[u8]) -> Incoming {
    let text = String::from_utf8_lossy(body);
    let parsed = serde_json::from_str(&text);
    let value: Value = match parsed.or_else(|_| serde_json::from_str(&without_halves(&text))) {
        Ok(value) => value,
        Err(error) => return refusal(&Value::Null, ErrorCode::ParseError, &error.to_string()),
    };
    let has = |key| value.get(key).is_some();
    if !has("method") && (has("result") || has("error")) {
        return Incoming::Response;
    }
    let id = value.get("id").cloned();
    let incoming = match id {
        Some(_) => serde_json::from_value(value).map(Incoming::Request),
        None => serde_json::from_value(value).map(Incoming::Notification),
    };
    incoming.unwrap_or_else(|_| {
        let id = id.filter(|id| id.is_number() || id.is_string());
        let message = "a request has a method, and an id that is a string or a 32-bit integer";
        refusal(&id.unwrap_or_default(), ErrorCode::InvalidRequest, message)
    })
}

fn refusal(id: &Value, code: ErrorCode, message: &str) -> Incoming {
    let error = json!({"code": code as i32, "message": message});
    Incoming::Malformed(json!({"jsonrpc": "2.0", "id": id, "error": error}))
}

/// `json` with `\ufffd` for each escape that is half of a surrogate pair and lacks the other.
fn without_halves(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut out, mut rest) = (String::new(), json);
    while let Some(place) = rest.find('\\') {
        out += &rest[..place];
        rest = &rest[place..];
        let (length, replacement) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => (12, None),
            (Some(0xd800..=0xdfff), _) => (6, Some("\\ufffd")),
            _ => (1 + usize::from(rest[1..].starts_with('\\')), None),
        };
        out += replacement.unwrap_or(&rest[..length]);
        rest = &rest[length..];
    }
    out + rest
}
