//! JSON5 and the template example for pest. Each makes a pair only where a user would need one.

use pest::Parser;

mod json5 {
    #[derive(pest_derive::Parser)]
    #[grammar_inline = r##"
document = _{ SOI ~ value ~ EOI }
value = _{ string | number | object | array | constant }
object = { "{" ~ (member ~ ("," ~ member)* ~ ","?)? ~ "}" }
member = _{ (key | string) ~ ":" ~ value }
array = { "[" ~ (value ~ ("," ~ value)* ~ ","?)? ~ "]" }
constant = { "true" | "false" | "null" }
key = @{ start ~ (start | ASCII_DIGIT | NONSPACING_MARK | SPACING_MARK | DECIMAL_NUMBER | CONNECTOR_PUNCTUATION)* }
start = _{ ASCII_ALPHA | "_" | "$" | "\\u" ~ ASCII_HEX_DIGIT{4} | LETTER | LETTER_NUMBER }
string = @{ "\"" ~ (!("\"" | "\\" | NEWLINE) ~ ANY | escape)* ~ "\"" | "'" ~ (!("'" | "\\" | NEWLINE) ~ ANY | escape)* ~ "'" }
escape = _{ "\\" ~ ("\r\n" | ANY) }
number = @{ ("+" | "-")? ~ (^"0x" ~ ASCII_HEX_DIGIT+ | decimal | "Infinity" | "NaN") }
decimal = _{ (whole ~ ("." ~ ASCII_DIGIT*)? | "." ~ ASCII_DIGIT+) ~ (^"e" ~ ("+" | "-")? ~ ASCII_DIGIT+)? }
whole = _{ "0" | ASCII_NONZERO_DIGIT ~ ASCII_DIGIT* }
WHITESPACE = _{ " " | "\n" | "\t" | "\r" | "\u{feff}" | WHITE_SPACE }
COMMENT = _{ "//" ~ (!(NEWLINE | "\u{2028}" | "\u{2029}") ~ ANY)* | "/*" ~ (!"*/" ~ ANY)* ~ "*/" }
"##]
    pub struct Grammar;
}

mod template {
    #[derive(pest_derive::Parser)]
    #[grammar_inline = r##"
page = ${ SOI ~ part* ~ EOI }
part = _{ text | comment | value | choice | each }
text = @{ (!("{{" | "{%" | "{#") ~ ANY)+ }
comment = @{ "{#" ~ (!"#}" ~ ANY)* ~ "#}" }
value = !{ "{{" ~ expr ~ "}}" }
choice = { if_tag ~ part* ~ (else_tag ~ part*)? ~ end_tag }
each = { for_tag ~ part* ~ end_tag }
if_tag = !{ "{%" ~ "if" ~ expr ~ "%}" }
else_tag = !{ "{%" ~ "else" ~ "%}" }
for_tag = !{ "{%" ~ "for" ~ name ~ "in" ~ expr ~ "%}" }
end_tag = !{ "{%" ~ "end" ~ "%}" }
expr = !{ not* ~ filtered ~ ("==" ~ filtered)? }
not = @{ "not" ~ !letter }
filtered = _{ (name | string | list) ~ ("|" ~ name)* }
list = { "[" ~ (expr ~ ("," ~ expr)*)? ~ "]" }
string = ${ "\"" ~ (characters | escape | inner)* ~ "\"" }
characters = @{ (!("\"" | "\\" | "${") ~ ANY)+ }
escape = @{ "\\" ~ ("\"" | "$" | "\\") }
inner = !{ "${" ~ expr ~ "}" }
name = @{ !(("else" | "end" | "for" | "if" | "not") ~ !letter) ~ !ASCII_DIGIT ~ letter+ }
letter = _{ ASCII_ALPHANUMERIC | "_" }
WHITESPACE = _{ " " | "\n" | "\t" | "\r" }
"##]
    pub struct Grammar;
}

pub fn json5(text: &str) -> pest::iterators::Pairs<'_, json5::Rule> {
    json5::Grammar::parse(json5::Rule::document, text).unwrap()
}

pub fn template(text: &str) -> pest::iterators::Pairs<'_, template::Rule> {
    template::Grammar::parse(template::Rule::page, text).unwrap()
}

/// How many keys and scalars `text` has.
pub fn json5_scalars(text: &str) -> usize {
    use json5::Rule::{constant, key, number, string};
    let rules = json5(text).flatten().map(|pair| pair.as_rule());
    rules
        .filter(|rule| matches!(rule, constant | key | number | string))
        .count()
}

/// How many names and runs of text `page` has.
pub fn template_words(page: &str) -> usize {
    use template::Rule::{characters, name, text};
    let rules = template(page).flatten().map(|pair| pair.as_rule());
    rules
        .filter(|rule| matches!(rule, characters | name | text))
        .count()
}
