//! Where a method gets its tokens, and what that adds to its signature and its body.

use proc_macro2::TokenStream;
use quote::quote;

use super::context::Context;
use super::own_tokens::OwnTokens;
use super::types::Types;

/// How much of the input a method that runs actions asks to be a sentence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ParseMode {
    Whole,
    Prefix,
    Recovering,
}

impl ParseMode {
    /// What it adds to the method's name.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Whole => "",
            Self::Prefix => "_prefix",
            Self::Recovering => "_recovering",
        }
    }
}

#[derive(Clone, Copy)]
enum Origin<'a> {
    /// Hop's lexer.
    Lexer,
    /// The caller, as kinds with ranges of the text.
    Kinds,
    /// The caller, as the type after `tokens`, with their text.
    InText(&'a OwnTokens<'a>),
    /// The same with no text.
    NoText(&'a OwnTokens<'a>),
}

/// One way to give a parser its tokens.
#[derive(Clone, Copy)]
pub struct TokenSource<'a> {
    types: &'a Types<'a>,
    origin: Origin<'a>,
}

impl<'a> TokenSource<'a> {
    /// Those that the grammar has methods for.
    pub fn all(context: &'a Context<'a>) -> impl Iterator<Item = Self> {
        let types = context.types;
        let origins = match (&context.own, &types.scope.grammar.location) {
            (None, _) => vec![Origin::Lexer, Origin::Kinds],
            (Some(own), None) => vec![Origin::NoText(own), Origin::InText(own)],
            (Some(own), Some(_)) => vec![Origin::NoText(own)],
        };
        origins.into_iter().map(|origin| Self { types, origin })
    }

    pub fn has_text(self) -> bool {
        !matches!(self.origin, Origin::NoText(_))
    }

    fn own(self) -> Option<&'a OwnTokens<'a>> {
        match self.origin {
            Origin::Lexer | Origin::Kinds => None,
            Origin::InText(own) | Origin::NoText(own) => Some(own),
        }
    }

    /// What it adds to a method's name. The plain names go to the methods with one argument.
    pub fn suffix(self) -> &'static str {
        match self.origin {
            Origin::Lexer | Origin::NoText(_) => "",
            Origin::Kinds | Origin::InText(_) => "_tokens",
        }
    }

    /// What it adds to a method's docs.
    pub fn note(self) -> TokenStream {
        match self.origin {
            Origin::Lexer => TokenStream::new(),
            Origin::Kinds => quote! {
                /// The tokens come from your own lexer, as kinds with byte ranges.
            },
            Origin::InText(_) => quote! {
                /// The tokens come from your own lexer, with byte ranges of `input`.
            },
            Origin::NoText(_) => quote! {
                /// The tokens come from your own lexer. Errors have their locations, but no lines.
            },
        }
    }

    /// The first line of the docs of a method for a prefix.
    pub fn prefix_summary(self) -> TokenStream {
        match self.origin {
            Origin::Lexer => quote! {
                /// The value of the longest sentence that `input` begins with, and its end.
            },
            _ => quote! {
                /// The value of the longest sentence that `tokens` begin with, and its tokens' count.
            },
        }
    }

    /// A method's first parameters, each with a comma after it. The text has this `lifetime`.
    pub fn parameters(self, lifetime: &TokenStream) -> TokenStream {
        let input = self
            .has_text()
            .then(|| quote!(input: __HopText<#lifetime>,));
        let tokens = match self.origin {
            Origin::Lexer => return quote!(#input),
            Origin::Kinds => quote!(impl ::core::iter::IntoIterator<Item = __HopToken>),
            Origin::InText(own) | Origin::NoText(own) => own.iterator(),
        };
        quote!(#input tokens: #tokens,)
    }

    /// An expression for the text, which is empty if there is none.
    pub fn input(self) -> TokenStream {
        match (self.has_text(), self.types.scope.grammar.bytes) {
            (true, _) => quote!(input),
            (false, false) => quote!(""),
            (false, true) => quote!(b"".as_slice()),
        }
    }

    /// The body of a method that gives the tree for `request`.
    pub fn tree(self, request: TokenStream) -> TokenStream {
        match self.own() {
            Some(own) => Self::call_on_own(own, quote!(tree), &request),
            None => {
                let request = self.with_kinds(request, &quote!(__hop::Order::Kept));
                quote!(::hop_runtime::Schedule::tree(self.schedule, #request))
            }
        }
    }

    /// The same with recovery.
    pub fn recover(self, request: TokenStream) -> TokenStream {
        match self.own() {
            Some(own) => Self::call_on_own(own, quote!(recover), &request),
            None => {
                let request = self.with_kinds(request, &quote!(__hop::Order::Kept));
                quote!(__hop::recover(self.schedule, #request))
            }
        }
    }

    fn call_on_own(own: &OwnTokens, method: TokenStream, request: &TokenStream) -> TokenStream {
        let (own, classify) = own.tree_parts();
        quote!(#own.#method(self.schedule, #request, tokens, #classify))
    }

    fn with_kinds(self, request: TokenStream, order: &TokenStream) -> TokenStream {
        match self.origin {
            Origin::Kinds => quote!(#request.with_tokens_in(#order, __hop_labelled(tokens))),
            _ => request,
        }
    }

    /// Statements that declare `request`, with its tokens. They also declare `end` for a prefix,
    /// and `own` and `placing` for the caller's own tokens.
    pub fn read(self, request: TokenStream, mode: ParseMode) -> TokenStream {
        let order = match mode == ParseMode::Recovering || self.types.plan.joins_text {
            true => quote!(__hop::Order::Kept),
            false => quote!(__hop::Order::Any),
        };
        let error = self.types.error();
        let (own, placing) = match self.origin {
            Origin::InText(own) => (own, quote!(__hop::InText(#order))),
            Origin::NoText(own) => (own, quote!(__hop::NoText)),
            Origin::Lexer | Origin::Kinds if mode != ParseMode::Prefix => {
                let request = self.with_kinds(request, &order);
                return quote!(let request = &mut #request;);
            }
            Origin::Lexer => {
                return quote! {
                    let request = &mut #request;
                    let end = request.keep_prefix::<#error>()?;
                };
            }
            Origin::Kinds => {
                return quote! {
                    let request = &mut #request;
                    let end = request.keep_prefix_of::<#error>(#order, __hop_labelled(tokens))?;
                };
            }
        };
        let (alias, classify) = (own.alias(), own.classify());
        let arguments = quote!(request, placing, tokens, #classify);
        let read = match mode {
            ParseMode::Whole => quote!(own.read(#arguments)?;),
            ParseMode::Prefix => quote!(let end = own.read_prefix(#arguments)?;),
            ParseMode::Recovering => quote!(own.read_damaged(#arguments);),
        };
        quote! {
            let request = &mut #request;
            let (own, placing) = (&mut <#alias>::default(), #placing);
            #read
        }
    }

    /// `result`, whose error gets the locations of the caller's own tokens.
    pub fn with_own_error(self, result: TokenStream) -> TokenStream {
        match self.own() {
            Some(_) => quote!(#result.map_err(|error| own.error(placing, error))),
            None => result,
        }
    }

    /// The same for the `errors` of a parse with recovery.
    pub fn with_own_errors(self, errors: TokenStream) -> TokenStream {
        let input = self.input();
        match self.own() {
            Some(_) => quote!(own.errors(#input, placing, #errors)),
            None => errors,
        }
    }
}
