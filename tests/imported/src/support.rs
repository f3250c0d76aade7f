//! The Rust around the grammars.

use std::fmt::Debug;

/// Its arguments as text, in parentheses.
#[macro_export]
macro_rules! show {
    ($($part:expr),*) => {{
        let parts: &[String] = &[$(format!("{:?}", $part)),*];
        $crate::support::Shown(format!("({})", parts.join(" ")))
    }};
}

/// Text that stays as it is inside other text.
#[derive(Clone, PartialEq)]
pub struct Shown(pub String);

impl Debug for Shown {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

#[derive(Debug, PartialEq)]
pub struct Entry<'a> {
    pub start: usize,
    pub key: &'a str,
    pub value: i64,
}

/// It has the name of a variable that Hop gives to actions.
pub fn span(start: usize, end: usize) -> usize {
    end - start
}

/// A location that is no number.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place(pub u8);

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'a> {
    Number(u8),
    Word(&'a str),
    Ratio(u8, u8),
    Text { quote: char, inside: String },
    Plus,
    Dash,
    Comma,
    Dedent,
    Idle,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    Lexer,
    Zero(Place),
}

/// Makes the values of `own_tokens.lalrpop`.
pub trait Builder {
    type Node: Debug;
    fn node(&self, parts: Shown) -> Self::Node;
}

impl Builder for u8 {
    type Node = (u8, Shown);
    fn node(&self, parts: Shown) -> Self::Node {
        (*self, parts)
    }
}

/// A token for each word of `text`. A `Dedent` has no width.
pub fn lex(text: &str) -> impl Iterator<Item = Result<(Place, Token<'_>, Place), Failure>> {
    text.split_whitespace().zip(0..).map(|(word, index)| {
        let token = match word.as_bytes() {
            b"?" => return Err(Failure::Lexer),
            b"+" => Token::Plus,
            b"-" => Token::Dash,
            b"," => Token::Comma,
            b"<" => Token::Dedent,
            b"~" => Token::Idle,
            [digit @ b'0'..=b'9'] => Token::Number(digit - b'0'),
            [above, b'/', below] => Token::Ratio(above - b'0', below - b'0'),
            [b'\'', ..] => Token::Text {
                quote: '\'',
                inside: word[1..].to_owned(),
            },
            _ => Token::Word(word),
        };
        let (start, width) = (10 * index + 1, u8::from(token != Token::Dedent));
        Ok((Place(start), token, Place(start + width)))
    })
}
