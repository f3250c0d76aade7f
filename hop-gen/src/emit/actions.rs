//! The user's actions as functions.
//!
//! They are the methods of a trait. clippy does not hold an implementation to account for its
//! signatures, which the user did not write. So no `allow` has to cover the user's code.
//!
//! ```text
//! fn action_sum_1(mut a: u8, mut b: u8) -> u8 { // g.hop:7
//!     _ = (&mut a, &mut b);
//!     '_action: { a + b } // g.hop:7
//! }
//! ```
//!
//! The first statement keeps rustc from reporting a binding as unused or as needlessly mutable. The
//! label keeps it from reporting the user's braces as needless.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use rustc_hash::FxHashMap;

use super::context::Context;
use super::names::{identifier, lower_case};
use super::scope::Scope;
use super::stacks::{self, Call, Methods};
use super::types::Types;
use super::{evaluate, lints};
use crate::grammar::{Code, RuleId, bound};
use crate::lower::plan::{Argument, StackAction, StackType};
use crate::network::marks::{ActionId, CatchId};

/// clippy reports a declaration with more parameters than this.
const MANY_PARAMETERS: usize = 7;

/// The trait `__HopActions` and its one implementation, with a method for each of the user's blocks
/// and the methods `catch` and `run`. The functions that have the runtime call those come after.
pub fn items(context: &Context) -> TokenStream {
    let types = context.types;
    let mut functions = Vec::new();
    for (id, action) in types.plan.actions.entries() {
        if let StackAction::User(rule, alternative, arguments) = action {
            functions.push(Function::of_alternative(
                types,
                id,
                *rule,
                *alternative,
                arguments,
            ));
        }
    }
    let catches = types.plan.catches.ids();
    functions.extend(catches.map(|catch| Function::of_catch(types, catch)));
    number(&mut functions);
    let declarations = functions.iter().map(Function::declaration);
    let definitions = functions.iter().map(Function::definition);
    let calls = functions.iter().map(|it| (it.id, it.call())).collect();
    let Methods {
        declarations: run_declarations,
        definitions: run,
    } = stacks::methods(context, &calls);
    let (evaluate, recover) = (evaluate::evaluate(context), evaluate::recover(context));

    let error = types.error();
    let has_spans = types.plan.stacks.contains(&StackType::Span);
    let has_spans = has_spans || functions.iter().any(|it| it.has_span);
    let span = has_spans.then(|| types.span_declaration());
    let generics = &types.generics;
    let (parameters, arguments) = (
        generics.parameters(&generics.all()),
        generics.arguments(&generics.all()),
    );
    let bounds = generics.where_clause(None);
    quote! {
        #span
        /// Apart from the actions, where a value would have to outlive the text.
        trait __HopPlain {
            /// `T` itself, so that no lint judges what an action returns.
            type Value<T>;
        }
        /// The grammar's actions.
        trait __HopActions<#(#parameters),*>: __HopPlain #bounds {
            /// What they can fail with.
            type Error;
            #(#declarations)*
            #run_declarations
        }
        /// Has the grammar's actions.
        struct __HopGrammar;
        impl __HopPlain for __HopGrammar {
            type Value<T> = T;
        }
        /// Each action ends in the grammar's own block.
        impl<#(#parameters),*> __HopActions<#(#arguments),*> for __HopGrammar #bounds {
            type Error = #error;
            #(#definitions)*
            #run
        }
        #evaluate
        #recover
    }
}

/// Tells apart the functions of each rule by a number, and sorts them, as a lint wants methods.
fn number(functions: &mut [Function]) {
    let mut counts = FxHashMap::<String, usize>::default();
    functions.sort_by_key(|function| function.block.span.start);
    for function in functions.iter_mut() {
        let count = counts.entry(function.name.clone()).or_default();
        *count += 1;
        function.name += &format!("_{count}");
    }
    functions.sort_by(|first, second| first.name.cmp(&second.name));
}

/// The function for the block of an alternative, or of `%error`.
struct Function<'a> {
    types: &'a Types<'a>,
    id: ActionId,
    rule: RuleId,
    /// Backtraces and profiles show it, so it has that of the rule in it.
    name: String,
    block: &'a Code,
    is_fallible: bool,
    bindings: Vec<(&'a Code, Argument)>,
    /// Whether the block gets these. A binding of the same name takes the place of either.
    has_state: bool,
    has_span: bool,
    /// The places of the grammar's parameters that it gets.
    parameters: Vec<usize>,
}

impl<'a> Function<'a> {
    fn of_alternative(
        types: &'a Types<'a>,
        id: ActionId,
        rule: RuleId,
        alternative: usize,
        arguments: &[Argument],
    ) -> Self {
        let grammar = types.scope.grammar;
        let alternative = &grammar.rules[rule].alternatives[alternative];
        let action = alternative.action.as_ref().expect("the plan calls it");
        let names = bound(&alternative.elements).flat_map(|part| part.name());
        let bindings: Vec<_> = names.zip(arguments.iter().copied()).collect();
        assert_eq!(bindings.len(), arguments.len(), "each has a binding");
        Self {
            is_fallible: action.fallible,
            ..Self::new(types, id, rule, &action.block, bindings)
        }
    }

    fn of_catch(types: &'a Types<'a>, catch: CatchId) -> Self {
        let (id, rule) = (types.plan.action_of_catch(catch), types.plan.catches[catch]);
        let block = types.scope.grammar.rules[rule].catch.as_ref();
        Self::new(
            types,
            id,
            rule,
            block.expect("the plan lists it"),
            Vec::new(),
        )
    }

    /// A function that cannot fail.
    fn new(
        types: &'a Types<'a>,
        id: ActionId,
        rule: RuleId,
        block: &'a Code,
        bindings: Vec<(&'a Code, Argument)>,
    ) -> Self {
        let is_free = |name: &str| bindings.iter().all(|(binding, _)| binding.text != name);
        let all = &types.scope.grammar.heading.parameters;
        let is_used = |name: &str| block.text.contains(name) && is_free(name);
        let parameters = Vec::from_iter((0..all.len()).filter(|it| is_used(&all[*it].0.text)));
        Self {
            types,
            id,
            rule,
            name: lower_case(&format!("action_{}", types.scope.grammar.rules[rule].name)),
            block,
            is_fallible: false,
            has_state: types.scope.grammar.state.is_some() && is_free("state"),
            has_span: is_used("span") && all.iter().all(|(name, _)| name.text != "span"),
            parameters,
            bindings,
        }
    }

    fn name(&self) -> TokenStream {
        self.types.scope.face.ours(self.name.clone())
    }

    fn call(&self) -> Call {
        Call {
            name: self.name(),
            has_state: self.has_state,
            has_span: self.has_span,
            parameters: self.parameters.clone(),
            is_fallible: self.is_fallible,
        }
    }

    /// The names and the types of what the block gets besides its bindings.
    fn extras(&self) -> Vec<(TokenStream, TokenStream)> {
        let Scope { grammar, face, .. } = self.types.scope;
        let ours = |name| face.variable(name, None, self.block);
        let mut extras = Vec::new();
        if self.has_state {
            extras.push((ours("state"), self.types.state().expect("there is a state")));
        }
        if self.has_span {
            extras.push((ours("span"), self.types.span()));
        }
        for &place in &self.parameters {
            let (name, its_type) = &grammar.heading.parameters[place];
            let name = face.variable(&identifier(&name.text), Some(name), self.block);
            extras.push((name, face.user(its_type)));
        }
        extras
    }

    fn alias(&self, argument: Argument) -> TokenStream {
        match argument {
            Argument::Stack(stack) => self.types.alias(stack),
            Argument::Matched => quote!(__HopText<'input>),
        }
    }

    /// `-> Type`, where `value` gives the rule's type unless that is `()`.
    fn output(&self, value: impl FnOnce() -> TokenStream) -> TokenStream {
        let is_unit = self.types.is_unit(self.rule);
        match (self.is_fallible, is_unit) {
            (false, true) => TokenStream::new(),
            (true, true) => quote!(-> __HopResult<(), Self::Error>),
            (false, false) => [quote!(->), value()].into_iter().collect(),
            (true, false) => {
                let value = value();
                quote!(-> __HopResult<#value, Self::Error>)
            }
        }
    }

    fn declaration(&self) -> TokenStream {
        let Types { scope, plan, .. } = self.types;
        let mut parameters: Vec<_> = self.extras().into_iter().map(|extra| extra.1).collect();
        parameters.extend(self.bindings.iter().map(|binding| self.alias(binding.1)));
        let stack = plan.rule_stacks[self.rule];
        let output = self.output(|| {
            let alias = self.types.alias(stack.expect("the rule has a type"));
            quote!(Self::Value<#alias>)
        });

        let rule = &scope.grammar.rules[self.rule].name;
        let doc = scope.face.doc(&format!(" An action of `{rule}`."));
        let allow = (parameters.len() > MANY_PARAMETERS)
            .then(|| lints::allow(scope.face, &["clippy::too_many_arguments"]));
        let name = self.name();
        quote! {
            #doc
            #allow
            fn #name(#(_: #parameters),*) #output;
        }
    }

    fn definition(&self) -> TokenStream {
        let (face, block) = (self.types.scope.face, self.block);
        let (mut parameters, mut uses) = (Vec::new(), Vec::new());
        for (name, its_type) in self.extras() {
            parameters.push(quote!(#name: #its_type));
            uses.push(quote!(&#name));
        }
        for &(binding, argument) in &self.bindings {
            let name = face.variable(&identifier(&binding.text), Some(binding), block);
            let its_type = self.binding_type(argument);
            parameters.push(quote!(mut #name: #its_type));
            if !binding.text.starts_with('_') {
                uses.push(quote!(&mut #name));
            }
        }
        let uses = match &uses[..] {
            [] => TokenStream::new(),
            [only] => quote!(_ = #only;),
            _ => quote!(_ = (#(#uses),*);),
        };

        let name = self.name();
        let output = self.output(|| self.types.written(self.rule));
        let span = face.span(block);
        let (origin, block) = (face.origin(block.span), face.block("'_action:", block));
        quote_spanned! {span=>
            #[inline]
            fn #name(#(#parameters),*) #output {
                #origin
                #uses
                #block
            }
        }
    }

    /// A rule's type reads best as the user wrote it.
    fn binding_type(&self, argument: Argument) -> TokenStream {
        if let Argument::Stack(stack) = argument
            && let StackType::Rule(rule) = self.types.plan.stacks[stack]
        {
            return self.types.written(rule);
        }
        self.alias(argument)
    }
}
