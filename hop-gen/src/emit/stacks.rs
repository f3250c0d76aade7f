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
    pub name: TokenStream,
    pub has_state: bool,
    pub has_span: bool,
    /// The places of the grammar's parameters that it takes.
    pub parameters: Vec<usize>,
    pub is_fallible: bool,
}

/// So many operations fit one method. rustc's time grows faster than a function does.
const MAX_IN_METHOD: u32 = 16;

/// A grammar with no more operations has them all in `run`, which becomes part of the walk.
const MAX_INLINED: u32 = 96;

/// Some methods of the trait of actions.
#[derive(Default)]
pub struct Methods {
    pub declarations: TokenStream,
    pub definitions: TokenStream,
}

/// The method `catch` if some rule has `%error`, then `run`, and then any that `run` calls.
pub fn methods(context: &Context, calls: &FxHashMap<ActionId, Call>) -> Methods {
    let plan = context.types.plan;
    let (actions, catches) = (plan.actions.len() as u32, plan.catches.len() as u32);
    let writer = || Writer {
        context,
        types: context.types,
        calls,
        used: Used::default(),
    };
    let mut methods = Methods::default();
    if catches > 0 {
        let doc = quote! {
            /// Runs the block of one `%error`, and pushes its value.
        };
        let numbers = actions..actions + catches;
        writer().add_method(&mut methods, ("catch", doc), inline_always(), numbers);
    }
    let doc = quote! {
        /// Runs one operation on the stacks, which may call an action.
    };
    if actions <= MAX_INLINED {
        writer().add_method(&mut methods, ("run", doc), inline_always(), 0..actions);
        return methods;
    }

    let parts = actions.div_ceil(MAX_IN_METHOD);
    // The numbers have one length, so that the methods are in alphabetical order.
    let name = |part: u32| format!("run_{part:0width$}", width = parts.to_string().len());
    writer().add_choice(&mut methods, doc, (0..parts).map(name).collect());
    for part in 0..parts {
        let numbers = part * MAX_IN_METHOD..actions.min((part + 1) * MAX_IN_METHOD);
        let doc = quote! {
            /// A part of `run`.
        };
        writer().add_method(
            &mut methods,
            (&name(part), doc),
            quote!(#[inline(never)]),
            numbers,
        );
    }
    methods
}

impl Writer<'_> {
    /// Adds a method that runs one of `actions`.
    fn add_method(
        mut self,
        methods: &mut Methods,
        head: (&str, TokenStream),
        inline: TokenStream,
        actions: Range<u32>,
    ) {
        let choice = self.dispatch(actions.clone(), 1, &mut |it, id| it.arm(ActionId(id)));
        let unpack = unpack(self.types, &mut self.used);
        let body = quote!(#unpack #choice ::core::result::Result::Ok(()));
        let allow = lints::allow(self.types.scope.face, &self.lints(actions));
        self.add(methods, head, quote!(#inline #allow), &body);
    }

    /// Adds a method `run` that calls one of its `parts`.
    fn add_choice(mut self, methods: &mut Methods, doc: TokenStream, parts: Vec<String>) {
        let context = self.context.variables().into_iter().map(|it| it.0);
        let names = ["action", "site"]
            .into_iter()
            .chain(context)
            .chain(["stacks"]);
        let arguments = Vec::from_iter(names.map(|name| self.used.mention(name)));
        let actions = self.types.generics.actions_afresh();
        let body = self.dispatch(0..parts.len() as u32, MAX_IN_METHOD, &mut |_, part| {
            let name = word(&parts[part as usize]);
            quote!(#actions::#name(#(#arguments),*))
        });
        let triggered = [
            lints::ABSOLUTE_PATHS,
            lints::IMPLICIT_RETURN,
            "clippy::cognitive_complexity",
            "clippy::too_many_lines",
        ];
        let (inline, allow) = (
            inline_always(),
            lints::allow(self.types.scope.face, &triggered),
        );
        self.add(methods, ("run", doc), quote!(#inline #allow), &body);
    }

    fn add(
        self,
        methods: &mut Methods,
        (name, doc): (&str, TokenStream),
        attributes: TokenStream,
        body: &TokenStream,
    ) {
        let Self {
            context,
            types,
            used,
            ..
        } = self;
        let (stacks, text) = (types.stacks(quote!('_)), types.scope.text_type());
        let mut parameters = vec![
            ("action", quote!(::core::primitive::u16)),
            ("site", quote!(__hop::Site<'_, 'input, #text>)),
        ];
        parameters.extend(context.variables());
        parameters.push(("stacks", quote!(&mut #stacks)));
        let its_types: Vec<_> = parameters.iter().map(|parameter| &parameter.1).collect();
        let names = parameters.iter().map(|it| used.parameter(it.0));

        let name = word(name);
        let allow = lints::allow(types.scope.face, &[lints::ABSOLUTE_PATHS]);
        methods.declarations.extend(quote! {
            #doc
            #allow
            fn #name(#(_: #its_types),*) -> __HopResult<(), Self::Error>;
        });
        methods.definitions.extend(quote! {
            #attributes
            fn #name(#(#names: #its_types),*) -> __HopResult<(), Self::Error> {
                #body
            }
        });
    }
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
    /// Chooses among `arms` by halving, where each is for so many `actions`. A `match` would become
    /// a jump table, which many processors predict badly.
    fn dispatch(
        &mut self,
        arms: Range<u32>,
        actions: u32,
        arm: &mut dyn FnMut(&mut Self, u32) -> TokenStream,
    ) -> TokenStream {
        let count = arms.end - arms.start;
        if count <= 1 {
            return arms.map(|number| arm(self, number)).collect();
        }
        let middle = arms.start + count / 2;
        let first = self.dispatch(arms.start..middle, actions, arm);
        let mut second = self.dispatch(middle..arms.end, actions, arm);
        if arms.end - middle == 1 {
            second = quote!({ #second });
        }
        let (action, bound) = (self.used.mention("action"), Number::new(middle * actions));
        quote!(if #action < #bound { #first } else #second)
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
