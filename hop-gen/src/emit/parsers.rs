//! The function and the parser type of each start rule.

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{self, camel_case, distinct, identifier};
use super::scope::Scope;
use super::tokens::word;
use super::{lexer, lints};
use crate::grammar::{Grammar, RuleId};
use crate::lexer::Built;

/// What a public function in the user's scope triggers.
pub const PUBLIC_FUNCTION: &[&str] = &[
    "dead_code",
    "unreachable_pub",
    "unused_qualifications",
    lints::ABSOLUTE_PATHS,
    lints::IMPLICIT_RETURN,
    lints::MISSING_INLINE,
];

/// A start rule and its names in Rust.
pub struct Start {
    pub rule: RuleId,
    /// Its place among the start rules.
    pub number: usize,
    pub function: String,
    pub parser: String,
}

/// The start rules of `grammar`.
pub fn starts(grammar: &Grammar) -> Vec<Start> {
    let names = || grammar.starts().map(|rule| &grammar.rules[rule].name);
    let functions = distinct(names().map(|name| identifier(name)));
    let parsers = distinct(names().map(|name| camel_case(name) + "Parser"));
    let start = |(number, rule): (usize, RuleId)| Start {
        rule,
        number,
        function: functions[number].clone(),
        parser: parsers[number].clone(),
    };
    grammar.starts().enumerate().map(start).collect()
}

/// The functions that put the runtime's request together. The scanners are the user's, so these
/// stand in the user's scope.
pub fn requests(scope: &Scope, lexer: &Built) -> TokenStream {
    let (items, face) = (scope.items(), scope.face);
    let allow = lints::allow(face, &[lints::ABSOLUTE_PATHS, lints::IMPLICIT_RETURN]);
    let has_scanners = !lexer.scanners.is_empty();
    let allow_scanners = has_scanners.then(|| lints::allow(face, &[lints::IMPLICIT_RETURN]));
    let scanners = lexer::scanners(face, scope.grammar, lexer);
    let number = quote!(::core::primitive::usize);
    let mut constant = quote! {
        /// The functions after `scan`.
        #allow_scanners
        const __HOP_SCANNERS: &[__hop::ScannerFn] = #scanners;
    };
    let mut lexer = quote! {
        __hop::Lexer {
            tables: &#items::LEXER,
            direct: #items::DIRECT,
            scanners: __HOP_SCANNERS,
        }
        .with_extras(#items::EXTRAS)
    };
    if scope.grammar.token_type.is_some() {
        (constant, lexer) = (quote!(), quote!(__hop::Lexer::NONE));
    }
    quote! {
        #constant
        /// A request to parse `input` from the start rule with this number.
        #[inline]
        #allow
        fn __hop_request(
            start: #number,
            max_depth: __hop::MaxDepth,
            input: __HopText<'_>,
        ) -> __hop::Request<'_, #items::Code> {
            let lexer = #lexer;
            let text = ::hop_runtime::Text::input(input);
            __hop::Request::new(&#items::TABLES, lexer, start, max_depth, text)
        }
    }
}

/// What the methods need that take kinds and ranges from the caller.
pub fn kinds_from_caller(scope: &Scope) -> TokenStream {
    let (items, kind) = (scope.items(), scope.public_type("TokenKind"));
    let face = scope.face;
    let allow = lints::allow(face, &[lints::ABSOLUTE_PATHS, lints::IMPLICIT_RETURN]);
    let allow_token = lints::allow(face, &["unused_qualifications", lints::ABSOLUTE_PATHS]);
    let range = quote!(::core::ops::Range<::core::primitive::usize>);
    quote! {
        /// A token from the caller's own lexer.
        #allow_token
        type __HopToken = (#kind, #range);
        /// `tokens` with the numbers that the tables have for their kinds.
        #allow
        fn __hop_labelled(
            tokens: impl ::core::iter::IntoIterator<Item = __HopToken>,
        ) -> impl ::core::iter::Iterator<Item = (::core::primitive::u32, #range)> {
            tokens.into_iter().map(|(kind, span)| (#items::label(kind), span))
        }
    }
}

impl Start {
    /// The parser type and its options, for the private module.
    pub fn parser_type(&self, scope: &Scope) -> TokenStream {
        let (parser, name) = (word(&self.parser), &scope.grammar.rules[self.rule].name);
        let doc = format!(" The parser for `{name}`, with its options.");
        let doc = scope.face.doc(&doc);
        let allow = lints::allow(
            scope.face,
            &["dead_code", lints::ABSOLUTE_PATHS, lints::MISSING_INLINE],
        );
        let allow_fields = lints::allow(scope.face, &["clippy::field_scoped_visibility_modifiers"]);
        quote! {
            #doc
            /// It costs nothing to make or to copy.
            #[derive(Clone, Copy, Debug)]
            #[must_use]
            #allow_fields
            pub struct #parser<Schedule = ::hop_runtime::OneThread> {
                /// Which threads it works on.
                pub(in super::super) schedule: Schedule,
                /// How deep a tree it accepts.
                pub(in super::super) max_depth: rt::MaxDepth,
            }
            /// The options.
            #allow
            impl<Schedule: Copy> #parser<Schedule> {
                /// Refuses a tree more than `depth` nodes deep, before any action runs.
                pub const fn max_depth(self, depth: usize) -> Self {
                    Self { max_depth: rt::MaxDepth::new::<Code>(depth), ..self }
                }
                /// Parses large inputs on `count` threads, or with 0 on all cores.
                /// Needs the `parallel` feature of hop-runtime.
                pub const fn threads(self, count: usize) -> #parser<::hop_runtime::Threads>
                where
                    Schedule: rt::MayUseThreads,
                {
                    self.with_schedule(::hop_runtime::Threads::new(count, None))
                }
                /// The same parser on other threads.
                #[doc(hidden)]
                pub const fn with_schedule<Other>(self, schedule: Other) -> #parser<Other> {
                    #parser { schedule, max_depth: self.max_depth }
                }
            }
        }
    }

    /// The public function.
    pub fn function(&self, scope: &Scope) -> TokenStream {
        let rule = &scope.grammar.rules[self.rule];
        let otherwise = format!("The parser for `{}`.", rule.name);
        let docs = names::docs(scope.face, &rule.docs, &otherwise);
        let mut triggered = PUBLIC_FUNCTION.to_vec();
        let name = self.function.trim_matches('_');
        if name.contains("__") || name.contains(char::is_uppercase) {
            triggered.push("non_snake_case");
        }
        if name.chars().count() == 1 {
            triggered.push(lints::SHORT_NAME);
        }
        let allow = lints::allow(scope.face, &triggered);
        let function = scope.face.ours(self.function.clone());
        let parser = scope.public_type(&self.parser);
        quote! {
            #docs
            #allow
            pub const fn #function() -> #parser {
                #parser {
                    schedule: ::hop_runtime::internal::ONE_THREAD,
                    max_depth: ::hop_runtime::internal::MaxDepth::NONE,
                }
            }
        }
    }
}
