//! The user's names and texts as Rust identifiers and doc comments.

use proc_macro2::TokenStream;

use super::face::Face;
use crate::grammar::Token;

/// Those of editions 2021 and 2024, which need `r#`.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while \
    yield";

/// Those that even `r#` cannot make a name.
const RESERVED: [&str; 5] = ["self", "Self", "super", "crate", "_"];

/// The names of the ASCII punctuation marks, in order.
const PUNCTUATION: &str = "Bang Quote Hash Dollar Percent Ampersand Apostrophe OpenParen \
    CloseParen Star Plus Comma Minus Dot Slash Colon Semicolon Less Equals Greater Question At \
    OpenBracket Backslash CloseBracket Caret Underscore Backtick OpenBrace Bar CloseBrace Tilde";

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
        match c {
            _ if c.is_ascii_alphanumeric() && in_word => name.push(c.to_ascii_lowercase()),
            _ if c.is_ascii_alphanumeric() => name.push(c.to_ascii_uppercase()),
            '_' | ' ' if has_words => {}
            ' ' => name += "Space",
            '\n' => name += "Newline",
            '\r' => name += "Return",
            '\t' => name += "Tab",
            _ => name += &sign_name(c),
        }
        in_word = c.is_ascii_alphanumeric();
    }
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name.insert(0, '_');
    }
    name
}

/// A rule's `name` as part of a name of ours, which no lint finds fault with: `_If__x` is `if_x`.
pub fn lower_case(name: &str) -> String {
    let words = name.split('_').filter(|word| !word.is_empty());
    let mut ascii = String::new();
    for c in Vec::from_iter(words).join("_").chars() {
        match c.is_ascii() {
            true => ascii.push(c),
            false => ascii += &sign_name(c),
        }
    }
    ascii.to_lowercase()
}

/// The name of a punctuation mark, or else the character's number.
fn sign_name(sign: char) -> String {
    let marks = ('!'..='~').filter(char::is_ascii_punctuation);
    let mut named = marks.zip(PUNCTUATION.split(' '));
    match named.find(|(mark, _)| *mark == sign) {
        Some((_, name)) => name.to_owned(),
        None => format!("U{:04X}", u32::from(sign)),
    }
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
    let (mut declared, mut literals) = (Vec::new(), Vec::new());
    for (place, token) in tokens.iter().enumerate() {
        match &token.literal {
            Some(text) if token.name.ends_with('"') => {
                literals.push((place, camel_case(&String::from_utf8_lossy(text))));
            }
            _ => declared.push((place, camel_case(&token.name))),
        }
    }
    let (places, wanted): (Vec<usize>, Vec<String>) = declared.into_iter().chain(literals).unzip();
    let mut variants = vec![String::new(); tokens.len()];
    for (place, variant) in places.into_iter().zip(distinct(wanted.into_iter())) {
        variants[place] = variant;
    }
    variants
}

/// The user's doc comment, or else `otherwise`, as attributes.
pub fn docs(face: &dyn Face, lines: &[String], otherwise: &str) -> TokenStream {
    if lines.is_empty() {
        face.doc(&format!(" {otherwise}"))
    } else {
        lines.iter().map(|line| face.doc(line)).collect()
    }
}

/// `text` as Markdown code, whatever backticks it holds.
pub fn code_span(text: &str) -> String {
    if !text.contains('`') {
        return format!("`{text}`");
    }
    let fence = "`".repeat(text.matches('`').count() + 1);
    format!("{fence} {text} {fence}")
}
