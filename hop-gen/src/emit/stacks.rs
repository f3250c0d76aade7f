//! The functions that move values between the typed stacks and the user's actions.

use std::ops::Range;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use rustc_hash::FxHashMap;

use super::context::Context;
use super::lints;
use super::tokens::{Number, Used, inline_always, word};
use super::types::Types;
use crate::collections::index::Id;
use crate::lower::plan::{Argument, StackAction};
use crate::network::marks::{ActionId, CatchId, StackId};

/// How to call the function for one of the user's blocks.
pub struct Call {
    pub name: Ident,
    pub has_state: bool,
    pub has_span: bool,
    /// The places of the grammar's parameters that it takes.
    pub parameters: Vec<usize>,
    pub is_fallible: bool,
}

/// The function `__hop_evaluate`, which parses and has the runtime call `run`.
///
/// It is generic over the actions, so that no lint judges the size of their error.
pub fn evaluate(context: &Context) -> TokenStream {
    let types = context.types;
    let (items, stacks) = (types.scope.items(), types.stacks(quote!('_)));
    let schedule = schedule_bound(types, quote!(HopActions::Error));
    let bounds = (types.generics).where_clause(Some(quote!(HopSchedule: #schedule)));
    // Values that stay on one thread need not be `Send`.
    let function = match types.runs_in_order() {
        true => quote!(::hop_runtime::Schedule::evaluate_in_order),
        false => quote!(__hop::Evaluate::evaluate),
    };
    let (generics, parameters, arguments) = (
        generic_over_actions(types),
        context.parameters(),
        context.arguments(),
    );
    let mut triggered = vec![lints::IMPLICIT_RETURN];
    triggered.extend(types.runs_in_order().then_some(lints::ABSOLUTE_PATHS));
    let (inline, allow) = (inline_always(), lints::allow(types.scope.face, &triggered));
    quote! {
        /// Parses, and runs the actions if the input is a sentence.
        #inline
        #allow
        fn __hop_evaluate<#generics, HopSchedule>(
            schedule: HopSchedule,
            request: &mut __hop::Request<'input, #items::Code>,
            #parameters
            stacks: &mut #stacks,
        ) -> __HopResult<(), ::hop_runtime::Error<HopActions::Error>>
        #bounds
        {
            #function(
                schedule,
                request,
                stacks,
                #inline |all, action, site| HopActions::run(action, site, #arguments all),
            )
        }
    }
}

/// The grammar's generics, and then `HopActions`.
fn generic_over_actions(types: &Types) -> TokenStream {
    let (generics, all) = (&types.generics, types.generics.all());
    let (parameters, arguments) = (generics.parameters(&all), generics.arguments(&all));
    quote!(#(#parameters,)* HopActions: __HopActions<#(#arguments),*>)
}

/// What a schedule must be to run the actions, which fail with `error`.
pub fn schedule_bound(types: &Types, error: TokenStream) -> TokenStream {
    let stacks = types.stacks(quote!('hop_room));
    if types.runs_in_order() {
        quote!(::hop_runtime::Schedule)
    } else if types.plan.stacks.is_empty() {
        quote!(__hop::Evaluate<#stacks, #error>)
    } else {
        quote!(for<'hop_room> __hop::Evaluate<#stacks, #error>)
    }
}

/// The function `__hop_recover`, which repairs the input and has the runtime call `run` and
/// `catch`. It returns whether the start rule's value is on its stack, and the errors.
pub fn recover(context: &Context) -> TokenStream {
    let types = context.types;
    let (plan, items) = (types.plan, types.scope.items());
    let (stacks, generics) = (types.stacks(quote!('_)), generic_over_actions(types));
    let (parameters, arguments) = (context.parameters(), context.arguments());
    let bounds = types.generics.where_clause(None);
    let run = quote!(HopActions::run(action, site, #arguments all));
    let catch = quote!(HopActions::catch(action, site, #arguments all));
    let first_catch = Number::new(plan.actions.len());
    // The steps that `Code` specialises have no catches.
    let (code, act) = match (plan.catches.is_empty(), plan.actions.is_empty()) {
        (true, _) => (quote!(#items::Code), run),
        (false, true) => (quote!(__hop::Interpreted), catch),
        (false, false) => (
            quote!(__hop::Interpreted),
            quote!(if action < #first_catch { #run } else { #catch }),
        ),
    };
    let triggered = [lints::ABSOLUTE_PATHS, lints::IMPLICIT_RETURN];
    let (inline, allow) = (inline_always(), lints::allow(types.scope.face, &triggered));
    quote! {
        /// Repairs the input, and runs the actions that it leaves intact.
        #allow
        fn __hop_recover<#generics>(
            request: &mut __hop::Request<'input, #items::Code>,
            #parameters
            stacks: &mut #stacks,
        ) -> (::core::primitive::bool, __HopVec<::hop_runtime::Error<HopActions::Error>>)
        #bounds
        {
            __hop::evaluate_recovering::<#code, _, _, _>(
                request,
                &#items::RECOVERY,
                stacks,
                #inline |all, action, site| #act,
            )
        }
    }
}

/// The declaration and the definition of `run`.
pub fn run(context: &Context, calls: &FxHashMap<ActionId, Call>) -> (TokenStream, TokenStream) {
    let doc = quote! {
        /// Runs one operation on the stacks, which may call an action.
    };
    let actions = 0..context.types.plan.actions.len() as u32;
    method(context, calls, "run", doc, actions)
}

/// The declaration and the definition of `catch`, or nothing if no rule has `%error`.
pub fn catch(context: &Context, calls: &FxHashMap<ActionId, Call>) -> (TokenStream, TokenStream) {
    let plan = context.types.plan;
    let (actions, catches) = (plan.actions.len(), plan.catches.len());
    if catches == 0 {
        return Default::default();
    }
    let doc = quote! {
        /// Runs the block of one `%error`, and pushes its value.
    };
    let numbers = actions as u32..(actions + catches) as u32;
    method(context, calls, "catch", doc, numbers)
}

/// The declaration and the definition of a method that runs one of `actions`.
fn method(
    context: &Context,
    calls: &FxHashMap<ActionId, Call>,
    name: &str,
    doc: TokenStream,
    actions: Range<u32>,
) -> (TokenStream, TokenStream) {
    let types = context.types;
    let mut writer = Writer {
        context,
        types,
        calls,
        used: Used::default(),
    };
    let body = writer.dispatch(actions.clone());
    let unpack = unpack(types, &mut writer.used);

    let (stacks, text) = (types.stacks(quote!('_)), types.scope.text_type());
    let mut parameters = vec![
        ("action", quote!(::core::primitive::u16)),
        ("site", quote!(__hop::Site<'_, 'input, #text>)),
    ];
    parameters.extend(context.variables());
    parameters.push(("stacks", quote!(&mut #stacks)));
    let its_types: Vec<_> = parameters.iter().map(|parameter| &parameter.1).collect();
    let names = parameters.iter().map(|it| writer.used.parameter(it.0));

    let name = word(name);
    let allow = lints::allow(types.scope.face, &[lints::ABSOLUTE_PATHS]);
    let declaration = quote! {
        #doc
        #allow
        fn #name(#(_: #its_types),*) -> __HopResult<(), Self::Error>;
    };
    let (inline, allow) = (
        inline_always(),
        lints::allow(types.scope.face, &writer.lints(actions)),
    );
    let definition = quote! {
        #inline
        #allow
        fn #name(#(#names: #its_types),*) -> __HopResult<(), Self::Error> {
            #unpack
            #body
            ::core::result::Result::Ok(())
        }
    };
    (declaration, definition)
}

/// Statements that take the last value from `stack`, and an expression for that value.
pub fn result(types: &Types, stack: StackId) -> (TokenStream, TokenStream) {
    let mut used = Used::default();
    let variable = used.mention(&variable(stack));
    let unpack = unpack(types, &mut used);
    if types.holds_units(stack) {
        (quote!(#unpack #variable.pop();), quote!(()))
    } else {
        (unpack, quote!(#variable.pop()))
    }
}

/// A stack's variable.
fn variable(stack: StackId) -> String {
    format!("s{}", stack.0)
}

/// The statement that takes the variables that are `used` from `stacks`, if there are any.
fn unpack(types: &Types, used: &mut Used) -> TokenStream {
    let is_used = |stack| used.contains(&variable(stack));
    if !types.plan.stacks.ids().any(is_used) {
        return TokenStream::new();
    }
    let pattern = types.stack_tree(&|stack| {
        let name = word(&variable(stack));
        if is_used(stack) {
            quote!(#name)
        } else {
            quote!(_)
        }
    });
    let stacks = used.mention("stacks");
    quote!(let #pattern = #stacks;)
}

struct Writer<'a> {
    context: &'a Context<'a>,
    types: &'a Types<'a>,
    calls: &'a FxHashMap<ActionId, Call>,
    used: Used,
}

impl Writer<'_> {
    /// Chooses among `actions` by halving. A `match` would become a jump table, which many
    /// processors predict badly.
    fn dispatch(&mut self, actions: Range<u32>) -> TokenStream {
        let count = actions.end - actions.start;
        if count <= 1 {
            return actions.map(|id| self.arm(ActionId(id))).collect();
        }
        let middle = actions.start + count / 2;
        let first = self.dispatch(actions.start..middle);
        let mut second = self.dispatch(middle..actions.end);
        if actions.end - middle == 1 {
            second = quote!({ #second });
        }
        let (action, middle) = (self.used.mention("action"), Number::new(middle));
        quote!(if #action < #middle { #first } else #second)
    }

    /// What the definition of a method for the actions with these `numbers` triggers.
    fn lints(&self, numbers: Range<u32>) -> Vec<&'static str> {
        let plan = self.types.plan;
        let ids = || numbers.clone().map(ActionId);
        let actions: Vec<_> = ids().map(|id| self.action(id)).collect();
        let mut triggered = vec![lints::ABSOLUTE_PATHS, lints::IMPLICIT_RETURN];
        if ids().any(|id| self.calls.get(&id).is_some_and(|call| call.is_fallible)) {
            triggered.push(lints::QUESTION_MARK);
        }
        if actions.len() > 1 {
            triggered.push("clippy::branches_sharing_code");
        }
        if self.used.contains("stacks") && plan.stacks.len() > 1 {
            triggered.push("clippy::pattern_type_mismatch");
        }
        // An operation has about four lines, and one for each argument.
        let arguments = |action: &StackAction| match action {
            StackAction::User(.., arguments) => arguments.len(),
            StackAction::Tuple(parts, _) => parts.len(),
            _ => 0,
        };
        let arguments: usize = actions.iter().map(arguments).sum();
        if 4 * actions.len() + arguments + plan.stacks.len() > lints::MANY_LINES {
            triggered.extend(["clippy::cognitive_complexity", "clippy::too_many_lines"]);
        }
        // Two moves may differ only in the place that a type error blames.
        let are_alike = |pair: &[StackAction]| match pair {
            [StackAction::Move(a, b, _), StackAction::Move(c, d, _)] => (a, b) == (c, d),
            _ => false,
        };
        if actions.windows(2).any(are_alike) {
            triggered.push("clippy::if_same_then_else");
        }
        triggered
    }

    /// The action with this number. To the stacks, a catch is a block with no arguments.
    fn action(&self, id: ActionId) -> StackAction {
        let plan = self.types.plan;
        match id.index().checked_sub(plan.actions.len()) {
            None => plan.actions[id].clone(),
            Some(catch) => StackAction::User(plan.catches[CatchId::new(catch)], 0, Vec::new()),
        }
    }

    fn arm(&mut self, id: ActionId) -> TokenStream {
        let Types { scope, plan, .. } = self.types;
        match &self.action(id) {
            StackAction::User(rule, _, arguments) => {
                self.call(&self.calls[&id], arguments, plan.rule_stacks[*rule])
            }
            StackAction::Move(from, to, span) => {
                let (take, value) = self.take(*from, word("value"));
                let (to, value) = (self.stack(*to), scope.face.blamed(value, *span));
                let origin = scope.face.origin(*span);
                quote!(#take #to.push(#value); #origin)
            }
            StackAction::Drop(from) => self.take(Argument::Stack(*from), word("_dropped")).0,
            StackAction::Tuple(parts, to) => {
                let parts: Vec<_> = parts.iter().copied().map(Argument::Stack).collect();
                let (take, parts) = self.take_all(&parts);
                self.push(take, quote!((#(#parts),*)), *to)
            }
            StackAction::Text(to) => {
                let site = self.used.mention("site");
                self.push(quote!(), quote!(#site.text()), *to)
            }
            StackAction::Span(to) => {
                let span = self.place("span");
                self.push(quote!(), span, *to)
            }
            StackAction::Gap(to) => {
                let gap = self.place("gap");
                self.push(quote!(), gap, *to)
            }
            StackAction::Own(to) => {
                let (own, site) = (self.used.mention("own"), self.used.mention("site"));
                let own_tokens = self.context.own.as_ref().expect("only those have values");
                let queue = own_tokens.queue(*to);
                self.push(quote!(), quote!(#own.queues #queue.take(&#site)), *to)
            }
            StackAction::Some(from, to) => {
                let (take, item) = self.take(Argument::Stack(*from), word("item"));
                self.push(take, quote!(::core::option::Option::Some(#item)), *to)
            }
            StackAction::None(to) => self.push(quote!(), quote!(::core::option::Option::None), *to),
            StackAction::List(from, to) => {
                let (from, site) = (self.stack(*from), self.used.mention("site"));
                self.push(quote!(), quote!(#from.list(#site.base())), *to)
            }
        }
    }

    fn call(&mut self, call: &Call, bound: &[Argument], to: Option<StackId>) -> TokenStream {
        let mut arguments = Vec::new();
        if call.has_state {
            arguments.push(self.used.mention("state").into_token_stream());
        }
        if call.has_span {
            arguments.push(self.place("span"));
        }
        for &place in &call.parameters {
            let (parameters, field) = (self.used.mention("parameters"), Number::new(place));
            let its_type = &self.types.scope.grammar.heading.parameters[place].1;
            let face = self.types.scope.face;
            arguments.push(face.blamed(quote!(#parameters.#field), its_type.span));
        }
        let (take, values) = self.take_all(bound);
        arguments.extend(values);

        let (name, question) = (&call.name, call.is_fallible.then(|| quote!(?)));
        let actions = self.types.generics.actions_afresh();
        let value = quote!(#actions::#name(#(#arguments),*) #question);
        match to {
            Some(to) => self.push(take, value, to),
            None => quote!(#take #value;),
        }
    }

    /// The `span` or the `gap` of the site. The caller's tokens have their own locations.
    fn place(&mut self, method: &str) -> TokenStream {
        let (site, method) = (self.used.mention("site"), word(method));
        if self.context.own.is_none() {
            return quote!(#site.#method());
        }
        let own = self.used.mention("own");
        quote!(#own.#method(&#site))
    }

    fn stack(&mut self, stack: StackId) -> Ident {
        self.used.mention(&variable(stack))
    }

    /// The statements `before`, and then those that push `value`.
    fn push(&mut self, before: TokenStream, value: TokenStream, to: StackId) -> TokenStream {
        let stack = self.stack(to);
        if self.types.holds_units(to) {
            quote!(#before #value; #stack.push(());)
        } else {
            quote!(#before let value = #value; #stack.push(value);)
        }
    }

    /// A statement that takes `argument`, and an expression for it. That is `variable`, unless the
    /// value is `()`, which lints want in no variable.
    fn take(&mut self, argument: Argument, variable: Ident) -> (TokenStream, TokenStream) {
        let Argument::Stack(from) = argument else {
            let site = self.used.mention("site");
            return (quote!(let #variable = #site.text();), quote!(#variable));
        };
        let stack = self.stack(from);
        if self.types.holds_units(from) {
            (quote!(#stack.pop();), quote!(()))
        } else {
            (quote!(let #variable = #stack.pop();), quote!(#variable))
        }
    }

    /// Statements that take the arguments, last first, and their expressions in order.
    fn take_all(&mut self, arguments: &[Argument]) -> (TokenStream, Vec<TokenStream>) {
        let (mut statements, mut values) = (TokenStream::new(), Vec::new());
        for (place, argument) in arguments.iter().enumerate().rev() {
            let (statement, value) = self.take(*argument, format_ident!("a{place}"));
            statements.extend(statement);
            values.push(value);
        }
        values.reverse();
        (statements, values)
    }
}
