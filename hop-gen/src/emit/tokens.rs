//! Small pieces of Rust that several parts write.

use std::fmt::{self, Display, Write};
use std::ops::Range;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use rustc_hash::FxHashSet;

use super::face::Face;

/// An identifier of ours, which is ASCII and no keyword.
pub fn word(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// For code that folds to little once its constant arguments are known. Unoptimised, it would only
/// be copied, and clippy would object.
pub fn inline_always() -> TokenStream {
    quote!(#[cfg_attr(not(any(debug_assertions, clippy)), inline(always))])
}

/// An integer literal with no suffix.
#[derive(Clone, Copy)]
pub struct Number(u128);

impl Number {
    pub fn new(value: impl TryInto<u128>) -> Self {
        Self(value.try_into().ok().expect("it is not negative"))
    }
}

/// As clippy likes them: a large number in groups of four hexadecimal digits.
impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            0..0x4000 => write!(f, "{}", self.0),
            0x4000..=0xffff => write!(f, "{:#x}", self.0),
            _ => {
                let digits = format!("{:x}", self.0);
                let groups = digits.as_bytes().rchunks(4).rev();
                let groups: Vec<_> = groups.map(String::from_utf8_lossy).collect();
                write!(f, "0x{}", groups.join("_"))
            }
        }
    }
}

impl ToTokens for Number {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let literal: Literal = self.to_string().parse().expect("it is a literal");
        literal.to_tokens(tokens);
    }
}

/// An array of `items`, each of which shows as a Rust expression on one line.
pub fn array(face: &dyn Face, items: impl IntoIterator<Item: Display>) -> TokenStream {
    let mut text = String::new();
    for item in items {
        _ = writeln!(text, "{item},");
    }
    face.array(text)
}

/// An array of `values`.
pub fn numbers(face: &dyn Face, values: &[impl TryInto<u128> + Copy]) -> TokenStream {
    array(face, values.iter().map(|value| Number::new(*value)))
}

/// A string literal, all in ASCII.
pub fn string(face: &dyn Face, text: &str) -> TokenStream {
    let escaped = text.escape_default().to_string();
    face.ours(format!("\"{}\"", escaped.replace("\\'", "'")))
}

/// `<a, b>`, or nothing if there are no `items`.
pub fn angled(items: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let items = Vec::from_iter(items);
    if items.is_empty() {
        return TokenStream::new();
    }
    quote!(<#(#items),*>)
}

/// A balanced tree of pairs with a `leaf` for each of the `places`, as a type or a pattern.
pub fn pairs(places: Range<usize>, leaf: &dyn Fn(usize) -> TokenStream) -> TokenStream {
    match places.len() {
        0 => quote!(()),
        1 => leaf(places.start),
        count => {
            let middle = places.start + count / 2;
            let first = pairs(places.start..middle, leaf);
            let second = pairs(middle..places.end, leaf);
            quote!((#first, #second))
        }
    }
}

/// The fields that lead to `place` in the [`pairs`] of `count` leaves, as `.1.0`.
pub fn path_in_pairs(count: usize, place: usize) -> TokenStream {
    let (mut places, mut path) = (0..count, TokenStream::new());
    while places.len() > 1 {
        let middle = places.start + places.len() / 2;
        let field = Literal::usize_unsuffixed(usize::from(place >= middle));
        path.extend(quote!(.#field));
        places = match place < middle {
            true => places.start..middle,
            false => middle..places.end,
        };
    }
    path
}

/// The variables and labels that a function's body uses. The body is written first, so that its
/// declarations leave nothing unused.
#[derive(Default)]
pub struct Used(FxHashSet<String>);

impl Used {
    /// Notes a use of `name`.
    pub fn mention(&mut self, name: &str) -> Ident {
        self.0.insert(name.to_owned());
        word(name)
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// The parameter `name`, with `_` before it if nothing uses it.
    pub fn parameter(&self, name: &str) -> Ident {
        let underscore = if self.contains(name) { "" } else { "_" };
        word(&format!("{underscore}{name}"))
    }
}
