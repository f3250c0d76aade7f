//! A piece of Rust as tokens, to search and to edit. An edit keeps all other text as it is.

pub mod imports;
pub mod layout;
pub mod variables;

use std::ops::Range;

use crate::reader::rust::piece_end;

/// The signs that are one token with the character after them.
const PAIRS: [&str; 6] = ["::", "..", "=>", "->", "||", "=="];

/// Rust code. Its tokens have places, which count from 0 and leave comments out.
pub struct Code<'a> {
    pub text: &'a str,
    tokens: Vec<Token>,
}

struct Token {
    bytes: Range<usize>,
    /// The bracket that it stands in.
    parent: Option<usize>,
    /// The bracket that closes it, or else its own place.
    last: usize,
}

/// Some bytes of the text, and what takes their place.
pub type Edit = (Range<usize>, String);

impl<'a> Code<'a> {
    pub fn new(text: &'a str) -> Self {
        let (mut tokens, mut open) = (Vec::<Token>::new(), Vec::<usize>::new());
        let mut start = 0;
        while start < text.len() {
            let bytes = start..token_end(text, start);
            let piece = &text[bytes.clone()];
            start = bytes.end;
            if piece.trim().is_empty() || piece.starts_with("//") || piece.starts_with("/*") {
                continue;
            }
            let last = tokens.len();
            if matches!(piece, ")" | "]" | "}")
                && let Some(opener) = open.pop()
            {
                tokens[opener].last = last;
            }
            tokens.push(Token {
                bytes,
                parent: open.last().copied(),
                last,
            });
            open.extend(matches!(piece, "(" | "[" | "{").then_some(last));
        }
        Self { text, tokens }
    }

    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    /// The token at `place`. Past the end it is empty.
    pub fn at(&self, place: usize) -> &'a str {
        let token = self.tokens.get(place);
        token.map_or("", |token| &self.text[token.bytes.clone()])
    }

    /// The token before `place`. Before the start it is empty.
    pub fn before(&self, place: usize) -> &'a str {
        self.at(place.wrapping_sub(1))
    }

    pub fn tokens(&self) -> impl Iterator<Item = &'a str> {
        (0..self.len()).map(|place| self.at(place))
    }

    /// The places of the token `wanted`.
    pub fn find(&self, wanted: &str) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(move |&place| self.at(place) == wanted)
    }

    pub fn has(&self, wanted: &str) -> bool {
        self.find(wanted).next().is_some()
    }

    /// Whether `wanted` are the tokens from `place` on.
    pub fn reads(&self, place: usize, wanted: &[&str]) -> bool {
        (wanted.iter().zip(place..)).all(|(token, place)| self.at(place) == *token)
    }

    /// The opening bracket that `place` stands in.
    pub fn parent(&self, place: usize) -> Option<usize> {
        self.tokens[place].parent
    }

    /// The bracket that closes the one at `place`. Any other token closes itself.
    pub fn last(&self, place: usize) -> usize {
        self.tokens[place].last
    }

    /// The first of `wanted` from `place` on, outside further brackets. Or else the closing bracket
    /// or the end that comes first.
    pub fn next_of(&self, mut place: usize, wanted: &[&str]) -> usize {
        while !matches!(self.at(place), "" | ")" | "]" | "}") && !wanted.contains(&self.at(place)) {
            place = self.last(place) + 1;
        }
        place
    }

    /// The bytes from the token `first` through the token `last`.
    pub fn bytes(&self, first: usize, last: usize) -> Range<usize> {
        self.tokens[first].bytes.start..self.tokens[last].bytes.end
    }

    /// The same, with the white space after them.
    pub fn bytes_and_space(&self, first: usize, last: usize) -> Range<usize> {
        let Range { start, end } = self.bytes(first, last);
        start..self.text.len() - self.text[end..].trim_start().len()
    }

    /// The text after `edits`, which are in order. One that overlaps an earlier one is not made.
    pub fn edited(&self, edits: impl IntoIterator<Item = Edit>) -> String {
        let (mut result, mut next) = (String::new(), 0);
        for (bytes, replacement) in edits {
            if bytes.start >= next {
                result.extend([&self.text[next..bytes.start], &replacement]);
                next = bytes.end;
            }
        }
        result + &self.text[next..]
    }
}

pub fn is_word(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_') && !token.ends_with(['"', '#'])
}

/// The end of the token, comment or space at `start`. One with no end runs to that of the text.
fn token_end(text: &str, start: usize) -> usize {
    let rest = &text[start..];
    if PAIRS.iter().any(|pair| rest.starts_with(pair)) {
        return start + 2;
    }
    let end = |start| piece_end(text, start).unwrap_or(text.len());
    let piece = &text[start..end(start)];
    // A lifetime and a raw name are each one token.
    let prefix = match piece {
        "'" => 1,
        "r" if rest.starts_with("r#") => 2,
        _ => return start + piece.len(),
    };
    match rest[prefix..].starts_with(|c: char| c.is_alphabetic() || c == '_') {
        true => end(start + prefix),
        false => start + piece.len(),
    }
}
