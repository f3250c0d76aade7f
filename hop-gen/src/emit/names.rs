//! The user's names and texts as Rust identifiers and doc comments.

use crate::grammar::Token;

/// Those of editions 2021 and 2024, which need `r#`.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
    for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try \
    type typeof unsafe unsized use virtual where while yield";

/// Those that even `r#` cannot make a name.
const RESERVED: [&str; 5] = ["self", "Self", "super", "crate", "_"];

/// The names of the ASCII punctuation marks, in order.
const PUNCTUATION: &str = "Bang Quote Hash Dollar Percent Ampersand Apostrophe OpenParen CloseParen Star Plus Comma \
    Minus Dot Slash Colon Semicolon Less Equals Greater Question At OpenBracket Backslash CloseBracket Caret \
    Underscore Backtick OpenBrace Bar CloseBrace Tilde";

/// `name` as an identifier.
pub fn identifier(name: &str) -> String {
    if RESERVED.contains(&name) {
        format!("{name}_")
    } else if KEYWORDS.split(' ').any(|keyword| keyword == name) {
        format!("r#{name}")
    } else {
        name.to_owned()
    }
}

/// `if_else` and `IF_ELSE` as `IfElse`, and `<=` as `LessEquals`.
pub fn camel_case(text: &str) -> String {
    let has_words = text.chars().any(|c| c.is_ascii_alphanumeric());
    let (mut name, mut in_word) = (String::new(), false);
    for c in text.chars() {
        let marks = ('!'..='~')
            .filter(char::is_ascii_punctuation)
            .zip(PUNCTUATION.split(' '));
        match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' => name.push(if in_word {
                c.to_ascii_lowercase()
            } else {
                c.to_ascii_uppercase()
            }),
            '_' | ' ' if has_words => {}
            ' ' => name += "Space",
            '\n' => name += "Newline",
            '\r' => name += "Return",
            '\t' => name += "Tab",
            _ => {
                name += &marks
                    .into_iter()
                    .find(|mark| mark.0 == c)
                    .map_or(format!("U{:04X}", c as u32), |it| it.1.into())
            }
        }
        in_word = c.is_ascii_alphanumeric();
    }
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name.insert(0, '_');
    }
    name
}

/// Makes identifiers of `names` in turn, adding `_` to each until it differs from those before it.
pub fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut taken = rustc_hash::FxHashSet::default();
    let fresh = |name: String| {
        let mut name = identifier(&name);
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    };
    names.map(fresh).collect()
}

/// A variant for each token. Declared names are served first, so a new literal never renames one.
pub fn token_variants(tokens: &[Token]) -> Vec<String> {
    let literal = |token: &'_ Token| token.literal.clone().filter(|_| token.name.ends_with('"'));
    let mut order: Vec<usize> = (0..tokens.len()).collect();
    order.sort_by_key(|place| literal(&tokens[*place]).is_some());
    let text = |token: &Token| {
        literal(token).map_or(token.name.clone(), |it| {
            String::from_utf8_lossy(&it).into_owned()
        })
    };
    let names = distinct(order.iter().map(|place| camel_case(&text(&tokens[*place]))));
    let mut placed: Vec<_> = order.into_iter().zip(names).collect();
    placed.sort();
    placed.into_iter().map(|(_, name)| name).collect()
}

/// The user's doc comment, or else `otherwise`, as attributes.
pub fn docs(lines: &[String], otherwise: &str) -> String {
    let attribute = |line: &str| format!("#[doc = {line:?}]\n");
    if lines.is_empty() {
        attribute(otherwise)
    } else {
        lines.iter().map(|line| attribute(line)).collect()
    }
}

/// `text` as Markdown code, whatever backticks it holds.
pub fn code_span(text: &str) -> String {
    let fence = "`".repeat(text.matches('`').count() + 1);
    format!("{fence} {text} {fence}")
}
