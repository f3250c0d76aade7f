//! The methods that parse. They name the user's types, so they stand in the user's scope.

use proc_macro2::TokenStream;
use quote::quote;

use super::parsers::{PUBLIC_FUNCTION, Start};
use super::tokens::{Number, word};
use super::types::Types;
use super::{lints, stacks};

/// How much of the caller's frame each stack of values starts in, and all together, in units of 16
/// bytes.
const STACK_ROOM: usize = 24;
const MAX_ROOM: usize = 512;

/// The methods of the parser for `start`.
pub fn items(types: &Types, start: &Start) -> TokenStream {
    let mut methods = Vec::new();
    for source in [Source::Lexer, Source::Caller] {
        let writer = Writer {
            types,
            start,
            source,
        };
        methods.extend([writer.parse(), writer.parse_recovering()]);
        methods.extend([writer.tree(), writer.recover()]);
    }
    // In alphabetical order, as one of clippy's lints wants them.
    methods.sort_by(|first, second| first.name.cmp(&second.name));
    let methods = methods.into_iter().map(|method| method.item);

    let mut triggered = [PUBLIC_FUNCTION, &[lints::IMPL_TRAIT, lints::QUESTION_MARK]].concat();
    if types.plan.rule_stacks[start.rule].is_some() && types.plan.stacks.len() > 1 {
        triggered.push("clippy::pattern_type_mismatch");
    }
    if types.has_users_type() {
        // Only rustc knows whether it is as public as the parser.
        triggered.extend(["private_bounds", "private_interfaces"]);
    }
    let allow = lints::allow(types.scope.face, &triggered);
    let parser = types.scope.public_type(&start.parser);
    quote! {
        /// The ways to parse.
        #allow
        impl<HopSchedule: ::hop_runtime::Schedule> #parser<HopSchedule> {
            #(#methods)*
        }
    }
}

struct Method {
    name: String,
    item: TokenStream,
}

/// Writes the methods for one source of tokens.
struct Writer<'a> {
    types: &'a Types<'a>,
    start: &'a Start,
    source: Source,
}

impl Writer<'_> {
    fn tree(&self) -> Method {
        let name = format!("tree{}", self.source.suffix());
        let (function, note, tokens) = (word(&name), self.source.note(), self.source.parameter());
        let (rule, request) = (self.types.scope.public_type("Rule"), self.request());
        let item = quote! {
            /// The tree of `input`. No action runs.
            #note
            ///
            /// # Errors
            ///
            /// If `input` is not a sentence of the grammar, or passes a limit.
            pub fn #function(
                self,
                input: __HopText<'_>,
                #tokens
            ) -> __HopResult<::hop_runtime::Tree<'_, #rule>, ::hop_runtime::Error> {
                ::hop_runtime::Schedule::tree(self.schedule, #request)
            }
        };
        Method { name, item }
    }

    fn recover(&self) -> Method {
        let name = format!("recover{}", self.source.suffix());
        let (function, note, tokens) = (word(&name), self.source.note(), self.source.parameter());
        let (rule, request) = (self.types.scope.public_type("Rule"), self.request());
        let item = quote! {
            /// The tree of `input`, repaired where it must be, and the errors. No action runs.
            #note
            #[must_use]
            pub fn #function(
                self,
                input: __HopText<'_>,
                #tokens
            ) -> (::hop_runtime::Tree<'_, #rule>, __HopVec<::hop_runtime::Error>) {
                __hop::recover(self.schedule, #request)
            }
        };
        Method { name, item }
    }

    fn parse(&self) -> Method {
        let types = self.types;
        let (name, signature) = self.signature("");
        let (note, error, state) = (self.source.note(), types.error(), self.state_argument());
        let bound = state.is_none().then(|| {
            let schedule = stacks::schedule_bound(types, types.error());
            quote!(where HopSchedule: #schedule)
        });
        let (its_type, locals) = (self.value_type(), self.locals());
        let (take, value) = self.result();
        let item = quote! {
            /// The value of `input`. Actions run only if all of it is a sentence.
            #note
            ///
            /// # Errors
            ///
            /// If `input` is not a sentence of the grammar or passes a limit, or an action fails.
            #signature -> __HopResult<#its_type, ::hop_runtime::Error<#error>>
            #bound
            {
                #locals
                __hop_evaluate::<__HopGrammar, _>(self.schedule, request, #state stacks)?;
                #take
                ::core::result::Result::Ok(#value)
            }
        };
        Method { name, item }
    }

    fn parse_recovering(&self) -> Method {
        let types = self.types;
        let (name, signature) = self.signature("_recovering");
        let (note, error, state) = (self.source.note(), types.error(), self.state_argument());
        let (its_type, locals) = (self.value_type(), self.locals());
        let (take, value) = self.result();
        let item = quote! {
            /// The value of `input`, repaired where it must be, and the errors. There is no value
            /// if some part has none, and no rule around that part has `%error`.
            #note
            #[must_use]
            #signature -> (__HopOption<#its_type>, __HopVec<::hop_runtime::Error<#error>>) {
                #locals
                let (has_value, errors) = __hop_recover::<__HopGrammar>(request, #state stacks);
                if !has_value {
                    return (__HopOption::None, errors);
                }
                #take
                (__HopOption::Some(#value), errors)
            }
        };
        Method { name, item }
    }

    /// The name of a method that runs actions, with `manner` in it, and all before its `->`.
    fn signature(&self, manner: &str) -> (String, TokenStream) {
        let state = self.types.state();
        let with = if state.is_some() { "_with" } else { "" };
        let name = format!("parse{}{manner}{with}", self.source.suffix());
        let (function, tokens) = (word(&name), self.source.parameter());
        let state = state.map(|its_type| quote!(state: #its_type,));
        let (generics, lifetime) = if self.types.may_borrow() {
            (quote!(<'input>), quote!('input))
        } else {
            (quote!(), quote!('_))
        };
        let signature = quote! {
            pub fn #function #generics(self, input: __HopText<#lifetime>, #tokens #state)
        };
        (name, signature)
    }

    fn state_argument(&self) -> Option<TokenStream> {
        self.types
            .scope
            .grammar
            .state
            .as_ref()
            .map(|_| quote!(state,))
    }

    fn value_type(&self) -> TokenStream {
        match self.types.plan.rule_stacks[self.start.rule] {
            Some(stack) => self.types.alias(stack),
            None => quote!(()),
        }
    }

    /// Statements that take the start rule's value, and an expression for it.
    fn result(&self) -> (TokenStream, TokenStream) {
        match self.types.plan.rule_stacks[self.start.rule] {
            Some(stack) => stacks::result(self.types, stack),
            None => (quote!(), quote!(())),
        }
    }

    /// Statements that declare `stacks` and `request`.
    fn locals(&self) -> TokenStream {
        let room = Number::new(MAX_ROOM.min(STACK_ROOM * self.types.plan.stacks.len()));
        let (stacks, request) = (self.types.stacks(quote!('_)), self.request());
        quote! {
            let room = &mut __hop::room::<#room>();
            let stacks: &mut #stacks = &mut __hop::InRoom::new(room);
            let request = &mut #request;
        }
    }

    fn request(&self) -> TokenStream {
        self.source.request(self.start.number)
    }
}

/// Where a method gets its tokens.
#[derive(Clone, Copy)]
enum Source {
    Lexer,
    Caller,
}

impl Source {
    fn suffix(self) -> &'static str {
        match self {
            Self::Lexer => "",
            Self::Caller => "_tokens",
        }
    }

    fn note(self) -> TokenStream {
        match self {
            Self::Lexer => TokenStream::new(),
            Self::Caller => quote! {
                /// The tokens come from your own lexer, as kinds with byte ranges.
            },
        }
    }

    fn parameter(self) -> TokenStream {
        match self {
            Self::Lexer => TokenStream::new(),
            Self::Caller => quote!(tokens: impl ::core::iter::IntoIterator<Item = __HopToken>,),
        }
    }

    fn request(self, start: usize) -> TokenStream {
        let start = Number::new(start);
        let request = quote!(__hop_request(#start, self.max_depth, input));
        match self {
            Self::Lexer => request,
            Self::Caller => quote!(__hop_with_tokens(#request, tokens)),
        }
    }
}
