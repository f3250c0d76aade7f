//! Grammars for the tokens of another lexer.

use alloc::format;
use alloc::string::String;

/// What that lexer gives.
#[derive(Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Token<'a> {
    Number(u64),
    Name(&'a str),
    Text { quote: char, text: String },
    Flag(bool),
    Assign,
    Minus,
    Plus,
    Semicolon,
    OpenParen,
    CloseParen,
    Unknown,
}

/// Why the lexer or an action fails.
pub type Failure = &'static str;

pub(crate) fn signed(is_negative: bool, number: u64) -> Result<String, Failure> {
    match (is_negative, number) {
        (true, 0) => Err("zero has no sign"),
        (true, _) => Ok(format!("-{number}")),
        (false, _) => Ok(format!("{number}")),
    }
}

/// It needs no text.
pub mod built {
    include!(concat!(env!("OUT_DIR"), "/hop/own.hop.rs"));
}

/// A line and a column.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place(pub u8, pub u8);

/// Locations of another type, tokens by reference, and the default error.
pub mod placed {
    hop_macros::hop_grammar! {
        use super::{Place, Token};
        use alloc::vec::Vec;
        use core::ops::Range;

        tokens &'a Token<'a>;
        location Place;
        token NUMBER -> &'a u64;
        token "-" -> ();

        pub is_negative -> bool = sign:"-"? NUMBER => { sign.is_some() };
        pub sum -> Vec<(Range<Place>, &'a u64)> = "(" all:(at@number:NUMBER) ++ "+" ")";
    }
}

/// The text of tokens that have no value.
pub mod texts {
    hop_macros::hop_grammar! {
        tokens super::Token<'input>;
        token NAME;

        pub name -> &'input str = NAME;
    }
}

/// A type and a constant that a tree does not need.
pub mod scaled {
    hop_macros::hop_grammar! {
        grammar<'a, T: From<u64>, const BY: u64> where 'input: 'a;
        tokens &'a super::Token<'input>;
        token NUMBER -> &'a u64;

        pub number -> T = number:NUMBER => { T::from(number * BY) };
    }
}

/// A constant in a pattern, which a tree needs too.
pub mod bounded {
    hop_macros::hop_grammar! {
        grammar<const MAX: u64>;
        tokens super::Token<'input>;
        token SMALL -> u64 = super::Token::Number(number) if number <= MAX;

        pub small -> u64 = SMALL;
    }
}
