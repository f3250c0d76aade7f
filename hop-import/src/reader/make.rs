//! The parts of the syntax tree, from what the actions of `lalrpop.hop` are given.

use std::ops::Range;

use crate::report::{self, Fallible};
use crate::syntax::*;

/// What may follow the `grammar` line.
pub enum Item {
    Use(Text),
    Match(Match),
    Extern(Extern),
    Rule(Rule),
}

pub fn span(range: Range<usize>) -> Span {
    let Range { start, end } = range;
    Span { start, end }
}

pub fn text(text: &str, range: Range<usize>) -> Text {
    let (text, span) = (text.to_owned(), span(range));
    Text { text, span }
}

/// The Rust code in a token that begins with `prefix`.
pub fn code_after(prefix: &str, token: &str, range: Range<usize>) -> Text {
    let code = token[prefix.len()..].trim_start();
    text(code, range.end - code.len()..range.end)
}

pub fn macro_name(token: &str, range: Range<usize>) -> Text {
    text(token.trim_end_matches('<'), range.start..range.end - 1)
}

pub fn regex(token: &str) -> Terminal {
    let quoted = token[1..].trim_matches('#');
    Terminal::Regex(quoted[1..quoted.len() - 1].to_owned())
}

/// The contents of a string, with lalrpop's escapes decoded.
pub fn string(token: &str, range: Range<usize>) -> Fallible<Text> {
    let mut decoded = String::new();
    let mut rest = &token[1..token.len() - 1];
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let Some((character, length)) = escape(escaped) else {
            let start = range.end - 1 - escaped.len() - 1;
            let error = report::error(span(start..start + 1), "lalrpop has no such escape");
            let help =
                r#"its escapes are `\\`, `\"`, `\n`, `\r`, `\t`, `\0`, and `\x00` to `\x7f`"#;
            return Err(error.help(help).into());
        };
        decoded.push_str(plain);
        decoded.push(character);
        rest = &escaped[length..];
    }
    Ok(text(&(decoded + rest), range))
}

/// The character of the escape whose backslash stands before `text`, and its length there.
fn escape(text: &str) -> Option<(char, usize)> {
    let character = match text.as_bytes() {
        [b'\\', ..] => '\\',
        [b'"', ..] => '"',
        [b'n', ..] => '\n',
        [b'r', ..] => '\r',
        [b't', ..] => '\t',
        [b'0', ..] => '\0',
        &[b'x', high, low, ..] => {
            let code = char::from(high).to_digit(8)? * 16 + char::from(low).to_digit(16)?;
            return Some((char::from_u32(code)?, 3));
        }
        _ => return None,
    };
    Some((character, 1))
}

pub fn file(attributes: Vec<Text>, uses: Vec<Text>, header: Header, items: Vec<Item>) -> File {
    let mut file = File {
        module_attributes: attributes,
        uses,
        header,
        ..File::default()
    };
    for item in items {
        match item {
            Item::Use(code) => file.uses.push(code),
            Item::Match(block) => file.matches.push(block),
            Item::Extern(block) => file.externs.push(block),
            Item::Rule(rule) => file.rules.push(rule),
        }
    }
    file
}

pub fn header(
    attributes: Vec<Attribute>,
    generics: Option<Vec<Text>>,
    parameters: Option<Vec<(Text, Text)>>,
    bounds: Option<Vec<Text>>,
    range: Range<usize>,
) -> Header {
    Header {
        attributes,
        generics: generics.unwrap_or_default(),
        parameters: parameters.unwrap_or_default(),
        bounds: bounds.unwrap_or_default(),
        span: span(range),
    }
}

pub fn attribute(
    name: Text,
    value: Option<Text>,
    arguments: Vec<Attribute>,
    range: Range<usize>,
) -> Attribute {
    Attribute {
        name,
        value,
        arguments,
        span: span(range),
    }
}

pub fn condition(parameter: Text, operator: &str, operand: Text, range: Range<usize>) -> Condition {
    Condition {
        parameter,
        is_search: operator.ends_with('~'),
        is_negated: operator.starts_with('!'),
        operand,
        span: span(range),
    }
}

pub fn action(kind: ActionKind, range: Range<usize>) -> Action {
    let span = span(range);
    Action { kind, span }
}

pub fn symbol(kind: SymbolKind, range: Range<usize>) -> Symbol {
    let span = span(range);
    Symbol { kind, span }
}

pub fn repeat(item: Symbol, repeat: Repeat, range: Range<usize>) -> Symbol {
    symbol(SymbolKind::Repeat(Box::new(item), repeat), range)
}

/// An `extern` block from the types before its `enum`, and that with the types after it.
pub fn external(
    mut types: Vec<(Text, Text)>,
    rest: Option<(TokenEnum, Vec<(Text, Text)>)>,
    range: Range<usize>,
) -> Extern {
    let (tokens, later_types) = rest.unzip();
    types.extend(later_types.into_iter().flatten());
    Extern {
        types,
        tokens,
        span: span(range),
    }
}
