//! The methods that parse. They name the user's types, so they stand in the user's scope.

use proc_macro2::TokenStream;
use quote::quote;

use super::context::Context;
use super::names::distinct;
use super::parsers::{PUBLIC_FUNCTION, Start};
use super::token_source::{ParseMode, TokenSource};
use super::tokens::{Number, angled, word};
use super::types::Types;
use super::{evaluate, lints, stacks};

/// How much of the caller's frame each stack of values starts in, and all together, in units of 16
/// bytes.
const STACK_STORAGE: usize = 24;
const MAX_STORAGE: usize = 512;

/// Our parameters of a method. The grammar's are put away before any other variable could hide one.
const PARAMETERS: [&str; 3] = ["input", "state", "tokens"];

/// The methods of the parser for `start`.
pub fn items(context: &Context, start: &Start) -> TokenStream {
    let types = context.types;
    let mut methods = Vec::new();
    for source in TokenSource::all(context) {
        let writer = Writer {
            context,
            types,
            start,
            source,
        };
        methods.extend([ParseMode::Whole, ParseMode::Prefix].map(|mode| writer.parse(mode)));
        methods.push(writer.parse_recovering());
        if source.has_text() {
            methods.extend([writer.tree(), writer.recover()]);
        }
    }
    // In alphabetical order, as one of clippy's lints wants them.
    methods.sort_by(|first, second| first.name.cmp(&second.name));
    let methods = methods.into_iter().map(|method| method.item);

    let allow = lints::allow(types.scope.face, &triggered(context, start));
    let parser = types.scope.public_type(&start.parser);
    quote! {
        /// The ways to parse.
        #allow
        impl<HopSchedule: ::hop_runtime::Schedule> #parser<HopSchedule> {
            #(#methods)*
        }
    }
}

/// The lints that the methods trigger.
fn triggered(context: &Context, start: &Start) -> Vec<&'static str> {
    let types = context.types;
    let mut triggered = [PUBLIC_FUNCTION, &[lints::IMPL_TRAIT, lints::QUESTION_MARK]].concat();
    if types.plan.rule_stacks[start.rule].is_some() && types.plan.stacks.len() > 1 {
        triggered.push("clippy::pattern_type_mismatch");
    }
    if types.has_users_type() {
        // Only rustc knows whether it is as public as the parser.
        triggered.extend(["private_bounds", "private_interfaces"]);
    }
    if types.generics.has_own() || context.own.is_some() {
        triggered.extend(lints::OF_GENERICS);
    }
    if !types.scope.grammar.heading.parameters.is_empty() {
        triggered.push("clippy::too_many_arguments");
    }
    triggered
}

struct Method {
    name: String,
    item: TokenStream,
}

/// Writes the methods for one source of tokens.
struct Writer<'a> {
    context: &'a Context<'a>,
    types: &'a Types<'a>,
    start: &'a Start,
    source: TokenSource<'a>,
}

impl Writer<'_> {
    fn tree(&self) -> Method {
        let name = format!("tree{}", self.source.suffix());
        let (signature, tree, error, bounds) = self.tree_signature(&name);
        let (note, body) = (self.source.note(), self.source.tree(self.request()));
        let item = quote! {
            /// The tree of `input`. No action runs.
            #note
            ///
            /// # Errors
            ///
            /// If `input` is not a sentence of the grammar, or passes a limit.
            #signature -> __HopResult<#tree, #error> #bounds {
                #body
            }
        };
        Method { name, item }
    }

    fn recover(&self) -> Method {
        let name = format!("recover{}", self.source.suffix());
        let (signature, tree, error, bounds) = self.tree_signature(&name);
        let (note, body) = (self.source.note(), self.source.recover(self.request()));
        let item = quote! {
            /// The tree of `input`, repaired where it must be, and the errors. No action runs.
            #note
            #[must_use]
            #signature -> (#tree, __HopVec<#error>) #bounds {
                #body
            }
        };
        Method { name, item }
    }

    /// For a method that gives a tree: all before its `->`, the types of the tree and of an error,
    /// and the `where` clause. Only the caller's own tokens bring the grammar's types into it.
    fn tree_signature(&self, name: &str) -> (TokenStream, TokenStream, TokenStream, TokenStream) {
        let (types, generics) = (self.types, &self.types.generics);
        let (lifetime, parameters, error, bounds) = match &self.context.own {
            Some(own) => {
                let (parameters, bounds) = match own.has_plain_trees {
                    true => generics.lifetimes(),
                    false => (
                        angled(generics.parameters(&generics.all())),
                        generics.where_clause(None),
                    ),
                };
                (quote!('input), parameters, types.failure(), bounds)
            }
            None => (quote!('_), quote!(), quote!(::hop_runtime::Error), quote!()),
        };
        let (function, input) = (word(name), self.source.parameters(&lifetime));
        let rule = types.scope.public_type("Rule");
        let signature = quote!(pub fn #function #parameters(self, #input));
        let tree = quote!(::hop_runtime::Tree<#lifetime, #rule>);
        (signature, tree, error, bounds)
    }

    fn parse(&self, mode: ParseMode) -> Method {
        let types = self.types;
        let (name, signature) = self.signature(mode);
        let (note, failure, bounds) = (self.source.note(), types.failure(), self.bounds(mode));
        let (mut its_type, locals) = (self.value_type(), self.locals(mode));
        let (take, mut value) = self.result();
        let mut summary = quote! {
            /// The value of the input. Actions run only if all of it is a sentence.
        };
        if mode == ParseMode::Prefix {
            summary = self.source.prefix_summary();
            its_type = quote!((#its_type, ::core::primitive::usize));
            value = quote!((#value, end));
        }
        let (generics, context) = (types.generics.explicit(), self.context.arguments());
        let evaluate = self.source.with_own_error(quote! {
            __hop_evaluate::<#(#generics,)* __HopGrammar, _>(self.schedule, request, #context stacks)
        });
        let item = quote! {
            #summary
            #note
            ///
            /// # Errors
            ///
            /// If there is no such sentence, or it passes a limit, or an action fails.
            #signature -> __HopResult<#its_type, #failure> #bounds {
                #locals
                #evaluate?;
                #take
                ::core::result::Result::Ok(#value)
            }
        };
        Method { name, item }
    }

    fn parse_recovering(&self) -> Method {
        let (types, mode) = (self.types, ParseMode::Recovering);
        let (name, signature) = self.signature(mode);
        let (note, failure, bounds) = (self.source.note(), types.failure(), self.bounds(mode));
        let (its_type, locals) = (self.value_type(), self.locals(mode));
        let (take, value) = self.result();
        let (generics, context) = (types.generics.explicit(), self.context.arguments());
        let errors = self.source.with_own_errors(quote!(errors));
        let item = quote! {
            /// The value of the input, repaired where it must be, and the errors. There is no value
            /// if some part has none, and no rule around that part has `%error`.
            #note
            #[must_use]
            #signature -> (__HopOption<#its_type>, __HopVec<#failure>) #bounds {
                #locals
                let (has_value, errors) =
                    __hop_recover::<#(#generics,)* __HopGrammar>(request, #context stacks);
                if !has_value {
                    return (__HopOption::None, #errors);
                }
                #take
                (__HopOption::Some(#value), #errors)
            }
        };
        Method { name, item }
    }

    /// The name of a method that runs actions, and all before its `->`.
    fn signature(&self, mode: ParseMode) -> (String, TokenStream) {
        let (types, scope) = (self.types, self.types.scope);
        let mut passed = Vec::from_iter(types.state().map(|state| quote!(state: #state)));
        let its_types = scope.grammar.heading.parameters.iter().map(|it| &it.1);
        for (name, its_type) in self.parameter_names().into_iter().zip(its_types) {
            let its_type = scope.face.user(its_type);
            passed.push(quote!(#name: #its_type));
        }
        let with = if passed.is_empty() { "" } else { "_with" };
        let name = format!("parse{}{}{with}", self.source.suffix(), mode.suffix());

        let borrows = types.may_borrow();
        let lifetime = if borrows { quote!('input) } else { quote!('_) };
        let generics = (types.generics).parameters(&types.generics.own_and_input(borrows));
        let (function, generics) = (word(&name), angled(generics));
        let input = self.source.parameters(&lifetime);
        let signature = quote!(pub fn #function #generics(self, #input #(#passed,)*));
        (name, signature)
    }

    /// The grammar's parameters, as the methods call them.
    fn parameter_names(&self) -> Vec<TokenStream> {
        let scope = self.types.scope;
        let wanted = scope
            .grammar
            .heading
            .parameters
            .iter()
            .map(|it| it.0.text.clone());
        let names = distinct(PARAMETERS.map(String::from).into_iter().chain(wanted));
        let own = names.into_iter().skip(PARAMETERS.len());
        own.map(|name| scope.face.ours(name)).collect()
    }

    /// The `where` clause of a method that runs actions.
    fn bounds(&self, mode: ParseMode) -> TokenStream {
        let types = self.types;
        let schedule = if !self.source.has_text() && types.plan.uses_text() {
            Some(quote!(__hop::NeedsNoText))
        } else if types.runs_in_order() || mode == ParseMode::Recovering {
            None
        } else {
            Some(evaluate::schedule_bound(types, types.error()))
        };
        let ours = schedule.map(|bound| quote!(HopSchedule: #bound));
        types.generics.where_clause(ours)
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

    /// Statements that declare `stacks`, `request` and the context.
    fn locals(&self, mode: ParseMode) -> TokenStream {
        let size = Number::new(MAX_STORAGE.min(STACK_STORAGE * self.types.plan.stacks.len()));
        let stacks = self.types.stacks(quote!('_));
        let names = self.parameter_names();
        let parameters = (!names.is_empty()).then(|| quote!(let parameters = &mut (#(#names,)*);));
        let request = self.source.read(self.request(), mode);
        quote! {
            #parameters
            let storage = &mut __hop::inline_storage::<#size>();
            let stacks: &mut #stacks = &mut __hop::FromStorage::new(storage);
            #request
        }
    }

    fn request(&self) -> TokenStream {
        let (start, input) = (Number::new(self.start.number), self.source.input());
        quote!(__hop_request(#start, self.max_depth, #input))
    }
}
