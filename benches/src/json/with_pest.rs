//! JSON for pest.

use example_json::{Value, unescape};
use pest::Parser;
use pest::iterators::{Pair, Pairs};

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
document = _{ SOI ~ value ~ EOI }
value = _{ string | number | object | array | yes | no | null }
object = { "{" ~ (string ~ ":" ~ value ~ ("," ~ string ~ ":" ~ value)*)? ~ "}" }
array = { "[" ~ (value ~ ("," ~ value)*)? ~ "]" }
string = @{ "\"" ~ (' '..'!' | '#'..'[' | ']'..'\u{10ffff}' | "\\" ~ escape)* ~ "\"" }
escape = _{ "\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4} }
number = @{ "-"? ~ ("0" | ASCII_NONZERO_DIGIT ~ ASCII_DIGIT*) ~ ("." ~ ASCII_DIGIT+)? ~ (^"e" ~ ("+" | "-")? ~ ASCII_DIGIT+)? }
yes = { "true" }
no = { "false" }
null = { "null" }
WHITESPACE = _{ " " | "\n" | "\t" | "\r" }
"#]
struct Json;

pub fn pairs(text: &str) -> Option<Pairs<'_, Rule>> {
    Json::parse(Rule::document, text).ok()
}

pub fn parse(text: &str) -> Option<Value<'_>> {
    value(pairs(text)?.next()?)
}

fn value(pair: Pair<'_, Rule>) -> Option<Value<'_>> {
    Some(match pair.as_rule() {
        Rule::string => Value::String(unescape(pair.as_str()).ok()?),
        Rule::number => Value::Number(pair.as_str().parse().ok()?),
        Rule::array => Value::Array(pair.into_inner().map(value).collect::<Option<_>>()?),
        Rule::object => {
            let (mut members, mut parts) = (Vec::new(), pair.into_inner());
            while let Some(key) = parts.next() {
                members.push((unescape(key.as_str()).ok()?, value(parts.next()?)?));
            }
            Value::Object(members)
        }
        Rule::yes => Value::Bool(true),
        Rule::no => Value::Bool(false),
        _ => Value::Null,
    })
}
