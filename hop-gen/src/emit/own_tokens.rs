//! The function that classifies the caller's tokens, for a grammar with `tokens Type;`.
//!
//! ```text
//! token NUMBER -> u64;            Token::Number(value) => { queues.0.put(number, value); 1 }
//! token "+" = Token::Add;         Token::Add => 2,
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::generics::Uses;
use super::lints;
use super::names::token_variants;
use super::tokens::{Number, angled, pairs, path_in_pairs};
use super::types::{Alias, Types};
use crate::grammar::{Code, TokenId};
use crate::lower::plan::StackAction;
use crate::network::marks::StackId;
use crate::syntax::rust;

/// Writes all that is about the caller's tokens.
pub struct OwnTokens<'a> {
    types: &'a Types<'a>,
    token_type: &'a Code,
    /// For each queue, the stack that its values go to.
    queued: Vec<StackId>,
    token: Alias,
    queues: Alias,
    /// Of the runtime's `OwnTokens`.
    own: Alias,
    /// Whether the grammar has types or constants that a tree does not need. Its methods then leave
    /// them out and call `__hop_kind`, or else their caller would have to spell them out.
    pub has_plain_trees: bool,
}

impl<'a> OwnTokens<'a> {
    pub fn new(types: &'a Types<'a>) -> Option<Self> {
        let token_type = types.scope.grammar.token_type.as_ref()?;
        let own_stack = |action: &StackAction| match action {
            StackAction::Own(stack) => Some(*stack),
            _ => None,
        };
        let queued = Vec::from_iter(types.plan.actions.iter().filter_map(own_stack));
        let in_queues = Uses::union(queued.iter().map(|stack| types.stack_uses(*stack)));
        let (generics, tokens) = (&types.generics, &types.scope.grammar.tokens);
        let in_token = generics.used_by([token_type]);
        let patterns = tokens.iter().filter_map(|token| token.own_match.as_ref());
        let in_patterns = generics.named_by(patterns.map(|pattern| &pattern.code));
        let in_trees = Uses::union([&in_token, &in_patterns, &types.failure_uses()]);
        let is_generic = generics.has_explicit(&generics.all());
        Some(Self {
            has_plain_trees: is_generic && !generics.has_explicit(&in_trees),
            token: Alias::new("Token", in_token),
            own: Alias::new("Own", Uses::union([&in_queues, &types.failure_uses()])),
            queues: Alias::new("Queues", in_queues),
            types,
            token_type,
            queued,
        })
    }

    /// The alias of what a parse keeps of the tokens.
    pub fn alias(&self) -> TokenStream {
        self.types.spelled(&self.own)
    }

    /// The fields that lead from the queues to the one for `stack`.
    pub fn queue(&self, stack: StackId) -> TokenStream {
        let place = self.queued.iter().position(|queued| *queued == stack);
        path_in_pairs(self.queued.len(), place.expect("the stack has a queue"))
    }

    /// The type of the parameter by which a method takes tokens.
    pub fn iterator(&self) -> TokenStream {
        let types = self.types;
        let (token, location, error) =
            (types.spelled(&self.token), types.location(), types.error());
        let item = quote!(::hop_runtime::IntoToken<#token, #location, #error>);
        quote!(impl ::core::iter::IntoIterator<Item: #item>)
    }

    /// The function `__hop_classify`, as an expression.
    pub fn classify(&self) -> TokenStream {
        let explicit = self.types.generics.explicit();
        match explicit.is_empty() {
            true => quote!(__hop_classify),
            false => quote!(__hop_classify::<#(#explicit),*>),
        }
    }

    /// Expressions for what a tree's methods keep of the tokens, and for their classifier.
    pub fn tree_parts(&self) -> (TokenStream, TokenStream) {
        if !self.has_plain_trees {
            let alias = self.alias();
            return (quote!(<#alias>::default()), self.classify());
        }
        let (location, error) = (self.types.location(), self.types.error());
        let own = quote!(__hop::OwnTokens::<#location, #error, ()>::default());
        (own, quote!(__hop_kind))
    }

    /// The aliases, and the functions that classify.
    pub fn items(&self) -> TokenStream {
        let (types, face) = (self.types, self.types.scope.face);
        let queue = |place: usize| {
            let value = types.alias(self.queued[place]);
            quote!(__hop::Queue<#value>)
        };
        let (location, error) = (types.location(), types.error());
        let queues = types.spelled(&self.queues);
        let token_alias = types.declaration(&self.token, face.user(self.token_type));
        let queues_alias = types.declaration(&self.queues, pairs(0..self.queued.len(), &queue));
        let own = quote!(__hop::OwnTokens<#location, #error, #queues>);
        let own_alias = types.declaration(&self.own, own);

        let generics = &types.generics;
        let all = angled(generics.parameters(&generics.own_and_input(types.may_borrow())));
        let all = (all, generics.where_clause(None));
        let classify = self.function(quote!(__hop_classify), all, &queues, &self.queued);
        let kind = (self.has_plain_trees)
            .then(|| self.function(quote!(__hop_kind), generics.lifetimes(), &quote!(()), &[]));
        let allow = lints::allow(face, &[lints::ABSOLUTE_PATHS]);
        quote! {
            /// A token from the caller's own lexer.
            #token_alias
            /// A queue for each type of value that those tokens have.
            #queues_alias
            /// All that a parse keeps of them.
            #allow
            #own_alias
            #classify
            #kind
        }
    }

    /// A function that classifies a token, and fills `queues` with values for the `queued` stacks.
    fn function(
        &self,
        name: TokenStream,
        (parameters, bounds): (TokenStream, TokenStream),
        queues: &TokenStream,
        queued: &[StackId],
    ) -> TokenStream {
        let (types, face) = (self.types, self.types.scope.face);
        let (token, arms) = (types.spelled(&self.token), self.arms(queued));
        let [number, all] = match queued.is_empty() {
            true => [quote!(_), quote!(_)],
            false => [quote!(hop_number), quote!(hop_queues)],
        };
        let allow =
            lints::allow_on_users_tokens(face, &[CLASSIFY_LINTS, &lints::OF_GENERICS].concat());
        let allow_last = lints::allow(face, &["unreachable_patterns"]);
        quote! {
            /// The kind of a token, or 0. Its value goes to its queue, if it has one.
            #[inline]
            #allow
            fn #name #parameters(
                hop_token: #token,
                #number: ::core::primitive::u32,
                #all: &mut #queues,
            ) -> ::core::primitive::u32
            #bounds
            {
                match hop_token {
                    #(#arms)*
                    #allow_last
                    _ => 0,
                }
            }
        }
    }

    /// Written patterns come first, as declared, so that one can take a part of another's variant.
    fn arms(&self, queued: &[StackId]) -> Vec<TokenStream> {
        let tokens = &self.types.scope.grammar.tokens;
        // The end of the input is no token of the caller's.
        let variants = token_variants(&tokens.as_slice()[1..]);
        let mut kinds = Vec::from_iter(tokens.ids().skip(1).zip(variants));
        kinds.sort_by_key(|(kind, _)| match &tokens[*kind].own_match {
            Some(pattern) => pattern.code.span.start,
            None => usize::MAX,
        });
        let arm = |(kind, variant): (TokenId, String)| self.arm(kind, &variant, queued);
        kinds.into_iter().map(arm).collect()
    }

    fn arm(&self, kind: TokenId, variant: &str, queued: &[StackId]) -> TokenStream {
        let Types { scope, plan, .. } = self.types;
        let (face, token) = (scope.face, &scope.grammar.tokens[kind]);
        let stack = plan.token_stack(scope.grammar, kind);
        let stack = stack.filter(|stack| queued.contains(stack));
        let is_unit = token.value.as_ref().is_some_and(rust::is_unit);
        let (pattern, variables) = match &token.own_match {
            Some(pattern) => {
                let variables = pattern.variables.iter().map(|it| face.user(it));
                (face.user(&pattern.code), variables.collect())
            }
            None => {
                let path = face.ours(format!("{}::{variant}", enum_path(self.token_type)));
                let (fields, variables) = match stack {
                    Some(_) if !is_unit => (
                        quote!((value)),
                        vec![face.blamed(quote!(value), token.span)],
                    ),
                    _ => (quote!({ .. }), Vec::new()),
                };
                (face.blamed(quote!(#path #fields), token.span), variables)
            }
        };
        let value = match &variables[..] {
            [only] => quote!(#only),
            _ => quote!((#(#variables),*)),
        };
        let statement = match stack.map(|stack| self.queue(stack)) {
            // Its variables are for its guard.
            Some(queue) if is_unit => quote!(hop_queues #queue.put(hop_number, ());),
            Some(queue) => quote!(hop_queues #queue.put(hop_number, #value);),
            None if variables.is_empty() => TokenStream::new(),
            None => quote!(_ = #value;),
        };
        let (origin, kind) = (face.origin(token.span), Number::new(kind.0));
        quote!(#pattern => { #origin #statement #kind })
    }
}

/// What `__hop_classify` triggers. Its shape depends on the user's enum, which only rustc knows.
const CLASSIFY_LINTS: &[&str] = &[
    lints::ABSOLUTE_PATHS,
    lints::IMPLICIT_RETURN,
    "clippy::match_wildcard_for_single_variants",
    "clippy::missing_const_for_fn",
    "clippy::needless_pass_by_value",
    "clippy::too_many_lines",
    "clippy::unneeded_struct_pattern",
    "clippy::wildcard_enum_match_arm",
];

/// `lexer::Token` of `&'a lexer::Token<'a>`.
fn enum_path(token_type: &Code) -> String {
    let is_reference = |token: &&str| matches!(*token, "&" | "mut") || token.starts_with('\'');
    let tokens = rust::tokens(token_type)
        .into_iter()
        .skip_while(is_reference);
    tokens.take_while(|token| *token != "<").collect()
}
