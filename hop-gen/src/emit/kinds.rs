//! The enums `Rule` and `TokenKind`.

use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::face::Face;
use super::lints;
use super::names::{self, camel_case, code_span, distinct, token_variants};
use super::scope::Scope;
use super::tokens::{Number, array, string, word};
use crate::grammar::{Grammar, Token};
use crate::tables::rule_names;

/// One of the two enums.
pub struct Enum<'a> {
    pub name: &'static str,
    /// What its docs call a variant, and the whole.
    noun: &'static str,
    summary: &'static str,
    /// The identifiers of its variants.
    pub variants: Vec<String>,
    /// For each variant, the name that messages give it, and its doc comment.
    sources: Vec<(&'a str, &'a [String])>,
}

/// `Rule` and `TokenKind`.
pub fn enums(grammar: &Grammar) -> [Enum<'_>; 2] {
    let rules = grammar.rules.iter().rev();
    let by_name: FxHashMap<&str, _> = rules.map(|rule| (rule.name.as_str(), rule)).collect();
    let (names, _) = rule_names(grammar);
    let rules = names.iter().map(|name| by_name[name]);
    let rule = Enum {
        name: "Rule",
        noun: "rule",
        summary: "The rules of the grammar.",
        variants: distinct(names.iter().map(|name| camel_case(name))),
        sources: rules.map(|it| (&*it.name, &*it.docs)).collect(),
    };
    let tokens = real_tokens(grammar);
    let token_kind = Enum {
        name: "TokenKind",
        noun: "token",
        summary: "The kinds of token of the grammar.",
        variants: token_variants(tokens),
        sources: tokens.iter().map(|it| (&*it.name, &*it.docs)).collect(),
    };
    [rule, token_kind]
}

/// The end of the input is no token of a tree, and a glued kind shows as its token.
fn real_tokens(grammar: &Grammar) -> &[Token] {
    let tokens = &grammar.tokens.as_slice()[1..];
    &tokens[..tokens.partition_point(|token| token.unglued.is_none())]
}

/// The statement that sets `unglued` to the kind of the token `index`, if any kind is glued.
fn unglue(grammar: &Grammar) -> Option<TokenStream> {
    let mut arms = Vec::new();
    for (kind, token) in grammar.tokens.entries() {
        if let Some(unglued) = token.unglued {
            let (kind, unglued) = (Number::new(kind.0), Number::new(unglued.0));
            arms.push(quote!(#kind => #unglued,));
        }
    }
    (!arms.is_empty()).then(|| quote!(let unglued = match index { #(#arms)* other => other };))
}

/// Both enums, the trait that trees need of them, and the function `label`.
pub fn items(scope: &Scope) -> TokenStream {
    let face = scope.face;
    let [rule, token_kind] = enums(scope.grammar);
    let literal = literal_method(face, &token_kind, real_tokens(scope.grammar));
    let declarations = [
        rule.declaration(face, TokenStream::new()),
        token_kind.declaration(face, literal),
    ];
    let rule_at = rule.variant_at(face, quote!(Self), quote!(index));
    let unglue = unglue(scope.grammar);
    let kind = word(if unglue.is_some() { "unglued" } else { "index" });
    let kind_at = token_kind.variant_at(face, quote!(TokenKind), quote!(#kind.wrapping_sub(1)));
    let index = word(if token_kind.variants.is_empty() {
        "_"
    } else {
        "index"
    });
    let kinds = token_kind.variants.iter().map(|variant| word(variant));
    let labels = (1..=token_kind.variants.len()).map(Number::new);
    let allow = token_kind.allow_with_a_match(face, &["clippy::single_call_fn"]);
    let text = if scope.grammar.bytes {
        quote!([u8])
    } else {
        quote!(str)
    };
    let allow_inline = lints::allow(face, &[lints::MISSING_INLINE]);
    // The tokens of `tokens Type;` are classified straight into these numbers.
    let label = scope.grammar.token_type.is_none().then(|| {
        quote! {
            /// The number that the tables have for `kind`.
            #[inline]
            #allow
            pub(in super::super) const fn label(kind: TokenKind) -> u32 {
                match kind {
                    #(TokenKind::#kinds => #labels,)*
                }
            }
        }
    });
    quote! {
        #(#declarations)*
        /// Turns the numbers in a tree into variants.
        #allow_inline
        impl ::hop_runtime::Rule for Rule {
            type Text = #text;
            type TokenKind = TokenKind;
            fn rule(index: usize) -> Self {
                #rule_at
            }
            fn token_kind(#index: usize) -> TokenKind {
                #unglue
                #kind_at
            }
        }
        #label
    }
}

impl Enum<'_> {
    /// The enum and its methods, among which is `method`.
    fn declaration(&self, face: &dyn Face, method: TokenStream) -> TokenStream {
        let (name, summary) = (word(self.name), names::docs(face, &[], self.summary));
        let variants: Vec<_> = self.variants.iter().map(|variant| word(variant)).collect();
        let docs = self.sources.iter().map(|(name, docs)| {
            let otherwise = format!("The {} {}.", self.noun, code_span(name));
            names::docs(face, docs, &otherwise)
        });
        let names = self.sources.iter().map(|(name, _)| string(face, name));
        let all = (!variants.is_empty()).then(|| {
            let all = array(face, variants.iter().map(|it| format!("Self::{it}")));
            quote! {
                /// All variants, in order. No variant's name has `_` inside it.
                const HOP_VARIANTS: &'static [Self] = &#all;
            }
        });
        let allow_names = lints::allow(face, &self.lints_of_names());
        let allow_match = self.allow_with_a_match(face, &["dead_code", lints::MISSING_INLINE]);
        quote! {
            #summary
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            #allow_names
            pub enum #name {
                #(#docs #variants,)*
            }
            /// The names.
            #allow_match
            impl #name {
                #all
                #method
                /// Its name, as trees and errors show it.
                #[must_use]
                pub const fn name(self) -> &'static str {
                    match self {
                        #(Self::#variants => #names,)*
                    }
                }
            }
        }
    }

    /// The variant at `index`, which the runtime keeps in range. So this has no need to panic.
    fn variant_at(&self, face: &dyn Face, path: TokenStream, index: TokenStream) -> TokenStream {
        let Some(first) = self.variants.first().map(|variant| word(variant)) else {
            let allow = lints::allow(face, &["clippy::unreachable"]);
            return quote!(#allow { unreachable!("the grammar has no tokens") });
        };
        quote!(#path::HOP_VARIANTS.get(#index).copied().unwrap_or(#path::#first))
    }

    /// Allows `others`, and what a `match` with an arm for each variant triggers.
    fn allow_with_a_match(&self, face: &dyn Face, others: &[&str]) -> TokenStream {
        // An arm has a line, or three if it is long.
        let lines = |(name, _): &(&str, _)| if name.len() > 20 { 3 } else { 1 };
        let arms: usize = self.sources.iter().map(lines).sum();
        let mut triggered = others.to_vec();
        if arms + 3 > lints::MANY_LINES {
            triggered.push("clippy::too_many_lines");
        }
        lints::allow(face, &triggered)
    }

    /// What the variants trigger, whose names follow from the grammar's.
    fn lints_of_names(&self) -> Vec<&'static str> {
        let mut lints = vec!["clippy::exhaustive_enums"];
        let variants = || self.variants.iter();
        if variants().any(|name| name.len() == 1) {
            lints.push(lints::SHORT_NAME);
        }
        if variants().any(|name| name.len() > 2 && name.chars().all(char::is_uppercase)) {
            lints.push("clippy::upper_case_acronyms");
        }
        let repeats_own = |name: &String| name.starts_with(self.name) || name.ends_with(self.name);
        let all_share = |word: fn(&str) -> &str| {
            let mut pairs = self.variants.windows(2);
            pairs.all(|pair| word(&pair[0]) == word(&pair[1]))
        };
        let repeats = variants().any(repeats_own) || all_share(first_word) || all_share(last_word);
        if self.variants.len() >= 3 && repeats {
            lints.push("clippy::enum_variant_names");
        }
        lints
    }
}

/// `If` of `IfElse`.
fn first_word(variant: &str) -> &str {
    let second = variant[1..].find(char::is_uppercase);
    second.map_or(variant, |at| &variant[..=at])
}

/// `Else` of `IfElse`.
fn last_word(variant: &str) -> &str {
    &variant[variant.rfind(char::is_uppercase).unwrap_or(0)..]
}

fn literal_method(face: &dyn Face, token_kind: &Enum, tokens: &[Token]) -> TokenStream {
    let mut arms = Vec::new();
    for (variant, token) in token_kind.variants.iter().zip(tokens) {
        if let Some(text) = &token.literal {
            let text = face.ours(format!("b\"{}\"", text.escape_ascii()));
            let variant = word(variant);
            arms.push(quote!(#text => Some(Self::#variant),));
        }
    }
    let body = if arms.is_empty() {
        quote!(_ = text.as_ref(); None)
    } else {
        quote!(match text.as_ref() { #(#arms)* _ => None })
    };
    let allow = lints::allow(face, &[lints::IMPL_TRAIT]);
    quote! {
        /// The kind of a literal, spelled as in the grammar.
        #allow
        pub fn literal(text: impl AsRef<[u8]>) -> Option<Self> {
            #body
        }
    }
}
