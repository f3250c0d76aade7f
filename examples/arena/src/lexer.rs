//! Tokens, with their numbers already read.

use logos::Logos;

/// The variants are named as Hop names tokens, so the grammar needs a pattern only for `Assign`.
#[derive(Debug, Logos)]
#[logos(skip r"\s+", error = LexError)]
pub enum Token<'input> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| LexError::TooLarge))]
    Number(i64),
    #[regex("[a-z_]+")]
    Name(&'input str),
    #[token("let")]
    Let,
    #[token("in")]
    In,
    #[token("=")]
    Assign,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
}

/// Why some text is no token.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum LexError {
    #[default]
    Stray,
    TooLarge,
}

impl std::fmt::Display for LexError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Stray => "this is no token",
            Self::TooLarge => "this number does not fit 64 bits",
        })
    }
}
