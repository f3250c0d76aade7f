//! Recursive descent by hand, over logos.

use example_json::{Value, unescape};
use logos::{Lexer, Logos};

use super::tokens::Token;

type Tokens<'input> = Lexer<'input, Token<'input>>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut tokens = Token::lexer(text);
    let parsed = value(next(&mut tokens)?, &mut tokens)?;
    tokens.next().is_none().then_some(parsed)
}

#[inline]
fn next<'input>(tokens: &mut Tokens<'input>) -> Option<Token<'input>> {
    tokens.next()?.ok()
}

fn value<'input>(first: Token<'input>, tokens: &mut Tokens<'input>) -> Option<Value<'input>> {
    Some(match first {
        Token::Null => Value::Null,
        Token::True => Value::Bool(true),
        Token::False => Value::Bool(false),
        Token::Number(text) => Value::Number(text.parse().ok()?),
        Token::String(text) => Value::String(unescape(text).ok()?),
        Token::OpenBracket => {
            Value::Array(list(tokens, |it| matches!(it, Token::CloseBracket), value)?)
        }
        Token::OpenBrace => Value::Object(list(
            tokens,
            |it| matches!(it, Token::CloseBrace),
            |first, tokens| match (first, next(tokens)?) {
                (Token::String(key), Token::Colon) => {
                    Some((unescape(key).ok()?, value(next(tokens)?, tokens)?))
                }
                _ => None,
            },
        )?),
        _ => return None,
    })
}

#[inline]
fn list<'input, T>(
    tokens: &mut Tokens<'input>,
    closes: impl Fn(Token) -> bool,
    item: impl Fn(Token<'input>, &mut Tokens<'input>) -> Option<T>,
) -> Option<Vec<T>> {
    let (mut items, mut first) = (Vec::new(), next(tokens)?);
    if closes(first) {
        return Some(items);
    }
    loop {
        items.push(item(first, tokens)?);
        match next(tokens)? {
            Token::Comma => first = next(tokens)?,
            last => return closes(last).then_some(items),
        }
    }
}
