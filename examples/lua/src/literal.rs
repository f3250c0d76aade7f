//! The values of numerals and strings.

use std::borrow::Cow;
use std::fmt;

use crate::ast::Exp;

/// A numeral or an escape that Lua does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Malformed {
    /// Such as `3x` or `1..2`.
    Number,
    /// Such as `\q` or `\256`.
    Escape,
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Number {
            "malformed number"
        } else {
            "invalid escape in this string"
        })
    }
}

/// Removes one line break from the front: `\n`, `\r`, or one of each.
fn after_break(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}

/// The text of a long string. A first line break is dropped, and the others become `\n`.
pub fn long(token: &[u8]) -> Cow<'_, [u8]> {
    let bracket = token[1..].iter().take_while(|byte| **byte == b'=').count() + 2;
    let inside = &token[bracket..token.len() - bracket];
    let mut rest = after_break(inside).unwrap_or(inside);
    if !rest.contains(&b'\r') {
        return rest.into();
    }
    let mut text = Vec::new();
    while let [first, tail @ ..] = rest {
        text.push(if *first == b'\r' { b'\n' } else { *first });
        rest = after_break(rest).unwrap_or(tail);
    }
    text.into()
}

/// The text of a string in quotes.
pub fn quoted(token: &[u8]) -> Result<Cow<'_, [u8]>, Malformed> {
    let mut rest = &token[1..token.len() - 1];
    if !rest.contains(&b'\\') {
        return Ok(rest.into());
    }
    let mut text = Vec::with_capacity(rest.len());
    while let Some(place) = rest.iter().position(|byte| *byte == b'\\') {
        text.extend(&rest[..place]);
        rest = escape(&rest[place + 1..], &mut text).ok_or(Malformed::Escape)?;
    }
    text.extend(rest);
    Ok(text.into())
}

/// Decodes the escape at the front of `rest`, and returns what follows it.
fn escape<'a>(rest: &'a [u8], text: &mut Vec<u8>) -> Option<&'a [u8]> {
    let (first, tail) = rest.split_first()?;
    let (byte, tail) = match first {
        b'\\' | b'"' | b'\'' => (*first, tail),
        b'\r' | b'\n' => (b'\n', after_break(rest)?),
        b'x' => (value(tail.get(..2)?, 16)? as u8, &tail[2..]),
        b'0'..=b'9' => {
            let (digits, tail) = rest.split_at(
                rest.iter()
                    .take(3)
                    .take_while(|it| it.is_ascii_digit())
                    .count(),
            );
            (value(digits, 10)?.try_into().ok()?, tail)
        }
        b'z' => {
            return Some(
                &tail[tail
                    .iter()
                    .take_while(|it| matches!(it, b' ' | b'\t'..=b'\r'))
                    .count()..],
            );
        }
        b'u' => {
            let end = tail.iter().position(|byte| *byte == b'}')?;
            push_utf8(
                value(tail[..end].strip_prefix(b"{")?, 16).filter(|code| *code < 1 << 31)?,
                text,
            );
            return Some(&tail[end + 1..]);
        }
        _ => (
            7 + b"abtnvfr".iter().position(|letter| letter == first)? as u8,
            tail,
        ),
    };
    text.push(byte);
    Some(tail)
}

/// The value of one or more digits, unless it overflows.
fn value(digits: &[u8], radix: u32) -> Option<u32> {
    let add = |sum: u32, digit: &u8| {
        sum.checked_mul(radix)?
            .checked_add(char::from(*digit).to_digit(radix)?)
    };
    digits
        .iter()
        .try_fold(0, add)
        .filter(|_| !digits.is_empty())
}

/// Lua allows surrogates and up to 31 bits, which `char` does not.
fn push_utf8(code: u32, text: &mut Vec<u8>) {
    let Some(tails) = (1..=5).find(|tails| code >= 0x80 && code >> (6 + 5 * tails) == 0) else {
        return text.push(code as u8);
    };
    text.push(0xff << (7 - tails) | (code >> (6 * tails)) as u8);
    text.extend(
        (0..tails)
            .rev()
            .map(|place| 0x80 | (code >> (6 * place)) as u8 & 0x3f),
    );
}

/// The value of a numeral.
pub fn number(token: &[u8]) -> Result<Exp<'static>, Malformed> {
    let text = std::str::from_utf8(token).or(Err(Malformed::Number))?;
    let number = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => hexadecimal(digits),
        None => text
            .parse()
            .map(Exp::Integer)
            .or_else(|_| text.parse().map(Exp::Float))
            .ok(),
    };
    number.ok_or(Malformed::Number)
}

fn hexadecimal(text: &str) -> Option<Exp<'static>> {
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Vec<u32> = whole
        .chars()
        .chain(fraction.chars())
        .map(|it| it.to_digit(16))
        .collect::<Option<_>>()?;
    let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    if digits.is_empty() || !unsigned.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    if whole.len() == text.len() {
        return Some(Exp::Integer(
            digits
                .iter()
                .fold(0, |sum: i64, it| sum << 4 | i64::from(*it)),
        ));
    }
    let scale = exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64;
    Some(Exp::Float(
        digits
            .iter()
            .fold(0.0, |sum, it| sum * 16.0 + f64::from(*it))
            * scale.exp2(),
    ))
}
