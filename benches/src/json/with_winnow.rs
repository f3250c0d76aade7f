//! JSON for winnow, with `dispatch!` and an empty error, as its manual advises for speed.

use std::borrow::Cow;

use example_json::{Value, unescape};
use winnow::ascii::{digit0, digit1};
use winnow::combinator::{
    alt, delimited, dispatch, opt, peek, repeat, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_while};

type Parsed<T> = Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    (space, value).parse(text).ok().map(|((), value)| value)
}

fn space(input: &mut &str) -> Parsed<()> {
    take_while(0.., |c| matches!(c, ' ' | '\t' | '\r' | '\n'))
        .void()
        .parse_next(input)
}

fn value<'input>(input: &mut &'input str) -> Parsed<Value<'input>> {
    let bare = dispatch! { peek(any);
        '{' => delimited(('{', space), separated(0.., member, (',', space)), '}').map(Value::Object),
        '[' => delimited(('[', space), separated(0.., value, (',', space)), ']').map(Value::Array),
        '"' => string.map(Value::String),
        't' => "true".map(|_| Value::Bool(true)),
        'f' => "false".map(|_| Value::Bool(false)),
        'n' => "null".map(|_| Value::Null),
        _ => number.map(Value::Number),
    };
    terminated(bare, space).parse_next(input)
}

fn member<'input>(input: &mut &'input str) -> Parsed<(Cow<'input, str>, Value<'input>)> {
    separated_pair(string, (space, ':', space), value).parse_next(input)
}

fn number(input: &mut &str) -> Parsed<f64> {
    let whole = alt(('0'.void(), (one_of('1'..='9'), digit0).void()));
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    (opt('-'), whole, opt(('.', digit1)), opt(exponent))
        .take()
        .verify_map(|it: &str| it.parse().ok())
        .parse_next(input)
}

fn string<'input>(input: &mut &'input str) -> Parsed<Cow<'input, str>> {
    let plain = || take_while(0.., |c| !matches!(c, '"' | '\\' | '\0'..='\x1f'));
    let unit = ('u', take_while(4, |c: char| c.is_ascii_hexdigit())).void();
    let escape = (
        '\\',
        alt((
            one_of(['"', '\\', '/', 'b', 'f', 'n', 'r', 't']).void(),
            unit,
        )),
        plain(),
    );
    let escapes = repeat::<_, _, (), _, _>(0.., escape);
    ('"', plain(), escapes, '"')
        .take()
        .verify_map(|text| unescape(text).ok())
        .parse_next(input)
}
