//! The types of values.
//!
//! Each stack's type has an alias, and our signatures use those. clippy then has no nested type of
//! ours to object to, such as the `Vec<Box<Expr>>` that `expr*` may have.

use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashSet;

use super::face::Part;
use super::generics::{Generics, Uses};
use super::lints;
use super::scope::Scope;
use super::tokens::{angled, pairs, word};
use crate::collections::index::{Id, IdVec};
use crate::grammar::{Code, RuleId, TokenId, TypePiece, ValueType};
use crate::lower::plan::{Plan, StackType};
use crate::network::marks::StackId;
use crate::syntax::rust;

/// What follows `__Hop` in our other names in the same block.
const TAKEN: [&str; 15] = [
    "Actions", "Box", "Error", "Grammar", "Location", "Option", "Own", "Plain", "Queues", "Result",
    "Span", "Stacks", "Text", "Token", "Vec",
];

/// How many letters of a type the name of its alias takes.
const NAME_LENGTH: usize = 32;

/// The alias `__Hop{name}`.
#[derive(Clone)]
pub struct Alias {
    name: String,
    /// Its parameters.
    uses: Uses,
}

impl Alias {
    pub fn new(name: &str, uses: Uses) -> Self {
        let name = name.to_owned();
        Self { name, uses }
    }

    fn text() -> Self {
        Self::new("Text", Uses::input())
    }
}

/// Writes types for the block in the user's scope.
pub struct Types<'a> {
    pub scope: &'a Scope<'a>,
    pub plan: &'a Plan,
    pub generics: Generics<'a>,
    aliases: IdVec<StackId, Alias>,
    error: Alias,
    /// Of a range of locations.
    span: Alias,
}

impl<'a> Types<'a> {
    pub fn new(scope: &'a Scope<'a>, plan: &'a Plan) -> Self {
        let (grammar, generics) = (scope.grammar, Generics::new(scope));
        let mut types = Self {
            scope,
            plan,
            aliases: IdVec::default(),
            error: Alias::new("Error", generics.used_by(&grammar.error)),
            span: Alias::new("Span", generics.used_by(&grammar.location)),
            generics,
        };
        let mut taken: FxHashSet<String> = TAKEN.map(String::from).into_iter().collect();
        // A stack is numbered after those that its type is built from.
        for (stack, kind) in plan.stacks.entries() {
            let mut alias = types.describe(kind);
            alias.name.truncate(NAME_LENGTH);
            let is_fixed = matches!(kind, StackType::Text | StackType::Span);
            while !is_fixed && !taken.insert(alias.name.clone()) {
                alias.name += &stack.0.to_string();
            }
            types.aliases.push(alias);
        }
        types
    }

    /// An alias whose name is the words of the type.
    fn describe(&self, kind: &StackType) -> Alias {
        let (mut name, mut uses) = (String::new(), Uses::default());
        let mut add = |part: &Alias| {
            name += &part.name;
            uses.add(&part.uses);
        };
        let ours = |name| Alias::new(name, Uses::default());
        let written = |code| Alias::new(&words_of(code), self.generics.used_by([code]));
        match kind {
            StackType::Text => add(&Alias::text()),
            StackType::Span => add(&self.span),
            StackType::Token(token) => add(&written(self.token_type(*token))),
            StackType::Rule(rule) => {
                for piece in self.pieces(*rule) {
                    match piece {
                        TypePiece::Code(code) => add(&written(code)),
                        TypePiece::Argument(value) => add(&self.aliases[self.stack(value)]),
                    }
                }
            }
            StackType::Option(item) => {
                add(&ours("Option"));
                add(&self.aliases[*item]);
            }
            StackType::List(item) => {
                add(&ours("Vec"));
                add(&self.aliases[*item]);
            }
            StackType::Tuple(parts) => parts.iter().for_each(|part| add(&self.aliases[*part])),
        }
        if name.is_empty() {
            name += "Unit";
        }
        Alias { name, uses }
    }

    fn token_type(&self, token: TokenId) -> &'a Code {
        let value = &self.scope.grammar.tokens[token].value;
        value
            .as_ref()
            .expect("only a token with a type has a stack")
    }

    fn pieces(&self, rule: RuleId) -> &'a [TypePiece] {
        let value = &self.scope.grammar.rules[rule].value;
        value.as_deref().unwrap_or_default()
    }

    /// The stack of a type that a rule's type holds. The plan has one for each.
    fn stack(&self, value: &ValueType) -> StackId {
        let kind = match value {
            ValueType::Rule(rule) => return self.plan.rule_stacks[*rule].expect("it has a type"),
            ValueType::Token(token) => {
                let stack = self.plan.token_stack(self.scope.grammar, *token);
                return stack.expect("the plan made it for the rule's type");
            }
            ValueType::Text => StackType::Text,
            ValueType::Span => StackType::Span,
            ValueType::Option(item) => StackType::Option(self.stack(item)),
            ValueType::List(item) => StackType::List(self.stack(item)),
            ValueType::Tuple(parts) => {
                StackType::Tuple(parts.iter().map(|part| self.stack(part)).collect())
            }
        };
        let stacks = &self.plan.stacks;
        let found = stacks.ids().find(|stack| stacks[*stack] == kind);
        found.expect("the plan made it for the rule's type")
    }

    /// The declarations of all aliases.
    pub fn aliases(&self) -> TokenStream {
        let face = self.scope.face;
        let mut aliases = Vec::new();
        for (stack, kind) in self.plan.stacks.entries() {
            let definition = match kind {
                StackType::Text | StackType::Span => continue,
                StackType::Rule(rule) => self.written(*rule),
                StackType::Token(token) => face.user(self.token_type(*token)),
                StackType::Option(item) => {
                    let item = self.alias(*item);
                    quote!(__HopOption<#item>)
                }
                StackType::List(item) => {
                    let item = self.alias(*item);
                    quote!(__HopVec<#item>)
                }
                StackType::Tuple(parts) => {
                    let parts = parts.iter().map(|part| self.alias(*part));
                    quote!((#(#parts),*))
                }
            };
            aliases.push(self.declaration(&self.aliases[stack], definition));
        }

        let text = self.scope.text_type();
        let error = self.declaration(&self.error, self.error_definition());
        let storage = (!self.aliases.is_empty()).then(|| quote!('hop_storage));
        let stacks = storage
            .into_iter()
            .chain(self.generics.parameters(&self.stacks_uses()));
        let stacks = angled(stacks);
        let stack = |stack| {
            let value = self.alias(stack);
            quote!(__hop::Stack<'hop_storage, #value>)
        };
        let tree = self.stack_tree(&stack);
        let allow = lints::allow(face, &[lints::ABSOLUTE_PATHS]);
        let allow_error = self.scope.grammar.error.is_none().then_some(&allow);
        let imports = self.imports();
        quote! {
            #imports
            /// The text of a token. The types of other values follow.
            #allow
            type __HopText<'input> = &'input #text;
            #(#aliases)*
            /// What an action can fail with.
            #allow_error
            #error
            /// A stack for each type of value.
            type __HopStacks #stacks = #tree;
        }
    }

    /// The item that makes `alias` stand for `definition`.
    pub fn declaration(&self, alias: &Alias, definition: TokenStream) -> TokenStream {
        let name = word(&format!("__Hop{}", alias.name));
        self.generics.alias(name, &alias.uses, definition)
    }

    /// The declaration of the alias for spans.
    pub fn span_declaration(&self) -> TokenStream {
        let (allow, location) = (
            lints::allow(self.scope.face, &[lints::ABSOLUTE_PATHS]),
            self.location(),
        );
        let item = self.declaration(&self.span, quote!(::core::ops::Range<#location>));
        quote! {
            /// Where an alternative or an element stands.
            #allow
            #item
        }
    }

    /// The standard types that ours are built from, by names that the user's cannot hide.
    fn imports(&self) -> TokenStream {
        let mut paths = vec![
            quote!(::core::result::Result as __HopResult),
            quote!(::core::option::Option as __HopOption),
            quote!(::hop_runtime::internal::Vec as __HopVec),
        ];
        if self.has_boxed_error() {
            paths.push(quote!(::hop_runtime::internal::Box as __HopBox));
        }
        quote!(#(use #paths;)*)
    }

    /// Whether an action or the caller's lexer can fail, and the grammar does not say with what.
    fn has_boxed_error(&self) -> bool {
        let grammar = self.scope.grammar;
        let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        let mut actions = alternatives.flat_map(|alternative| &alternative.action);
        let can_fail = grammar.token_type.is_some() || actions.any(|action| action.fallible);
        grammar.error.is_none() && can_fail
    }

    fn error_definition(&self) -> TokenStream {
        match &self.scope.grammar.error {
            Some(error) => self.scope.face.user(error),
            None if self.has_boxed_error() => quote! {
                __HopBox<dyn ::core::error::Error + ::core::marker::Send + ::core::marker::Sync>
            },
            None => quote!(::core::convert::Infallible),
        }
    }

    /// The alias of a stack's values.
    pub fn alias(&self, stack: StackId) -> TokenStream {
        self.spelled(&self.aliases[stack])
    }

    /// The alias of the error of `=>?` actions.
    pub fn error(&self) -> TokenStream {
        self.spelled(&self.error)
    }

    /// The alias of a range of locations.
    pub fn span(&self) -> TokenStream {
        self.spelled(&self.span)
    }

    /// The type of a place in the input.
    pub fn location(&self) -> TokenStream {
        match &self.scope.grammar.location {
            Some(location) => self.scope.face.user(location),
            None => quote!(::core::primitive::usize),
        }
    }

    /// What a parse that runs actions fails with.
    pub fn failure(&self) -> TokenStream {
        let error = self.error();
        let location = self.scope.grammar.location.iter().map(|_| self.location());
        quote!(::hop_runtime::Error<#error #(, #location)*>)
    }

    /// The generics that the error and the location use.
    pub fn failure_uses(&self) -> Uses {
        Uses::union([&self.error.uses, &self.span.uses])
    }

    /// The generics that a stack's type uses.
    pub fn stack_uses(&self, stack: StackId) -> &Uses {
        &self.aliases[stack].uses
    }

    /// `alias` with its parameters.
    pub fn spelled(&self, alias: &Alias) -> TokenStream {
        self.scope.face.ours(self.spelling(alias))
    }

    fn spelling(&self, alias: &Alias) -> String {
        match self.generics.names(&alias.uses).join(", ").as_str() {
            "" => format!("__Hop{}", alias.name),
            names => format!("__Hop{}<{names}>", alias.name),
        }
    }

    /// A rule's type as the user wrote it.
    pub fn written(&self, rule: RuleId) -> TokenStream {
        let part = |piece: &TypePiece| match piece {
            TypePiece::Code(code) => Part::User(code.clone()),
            TypePiece::Argument(value) => {
                Part::Ours(self.spelling(&self.aliases[self.stack(value)]))
            }
        };
        let parts = self.pieces(rule).iter().map(part);
        self.scope.face.code(parts.collect())
    }

    /// Whether a stack's values are `()`.
    pub fn holds_units(&self, stack: StackId) -> bool {
        match self.plan.stacks[stack] {
            StackType::Rule(rule) => self.is_unit(rule),
            StackType::Token(token) => rust::is_unit(self.token_type(token)),
            _ => false,
        }
    }

    /// Whether a rule has no type, or `()`.
    pub fn is_unit(&self, rule: RuleId) -> bool {
        match self.pieces(rule) {
            [] => true,
            [TypePiece::Code(code)] => code.text.starts_with('(') && rust::is_unit(code),
            [TypePiece::Argument(ValueType::Rule(argument))] => self.is_unit(*argument),
            [TypePiece::Argument(ValueType::Token(token))] => {
                rust::is_unit(self.token_type(*token))
            }
            _ => false,
        }
    }

    /// `&mut Type`, if the grammar has a state. It may be `impl Trait`, so it has no alias.
    pub fn state(&self) -> Option<TokenStream> {
        let code = self.scope.grammar.state.as_ref()?;
        let state = self.scope.face.user(code);
        if code.text.contains('+') && rust::has_several_bounds(code) {
            Some(quote!(&mut (#state)))
        } else {
            Some(quote!(&mut #state))
        }
    }

    /// Whether a value, the error or what the caller passes has a type that the user wrote.
    pub fn has_users_type(&self) -> bool {
        let grammar = self.scope.grammar;
        let has_values = grammar.rules.iter().any(|rule| rule.value.is_some());
        has_values || grammar.error.is_some() || self.runs_in_order()
    }

    /// Whether actions share something of the caller's, and so run on the calling thread.
    pub fn runs_in_order(&self) -> bool {
        let grammar = self.scope.grammar;
        let has_parameters = !grammar.heading.parameters.is_empty();
        grammar.state.is_some() || has_parameters || grammar.token_type.is_some()
    }

    /// Whether any type or bound of the grammar may hold `'input`.
    pub fn may_borrow(&self) -> bool {
        let grammar = self.scope.grammar;
        let parameters = grammar.heading.parameters.iter().map(|it| &it.1);
        let passed = parameters.chain(&grammar.state).chain(&grammar.token_type);
        let all = [
            &self.generics.used_by(passed.chain(self.generics.bounds())),
            &self.failure_uses(),
            &self.stacks_uses(),
        ];
        Uses::union(all).has_input()
    }

    fn stacks_uses(&self) -> Uses {
        Uses::union(self.aliases.iter().map(|alias| &alias.uses))
    }

    /// The alias of all stacks together, with this lifetime for their inline storage.
    pub fn stacks(&self, storage: TokenStream) -> TokenStream {
        if self.aliases.is_empty() {
            return quote!(__HopStacks);
        }
        let others = self.generics.arguments(&self.stacks_uses());
        quote!(__HopStacks<#storage #(, #others)*>)
    }

    /// A balanced tree of pairs with a `leaf` for each stack, as a type or a pattern.
    pub fn stack_tree(&self, leaf: &dyn Fn(StackId) -> TokenStream) -> TokenStream {
        pairs(0..self.plan.stacks.len(), &|place| {
            leaf(StackId::new(place))
        })
    }
}

/// `Vec<&'input str>` as `VecStr`.
fn words_of(code: &Code) -> String {
    let mut name = String::new();
    for token in rust::tokens(code) {
        let mut letters = token.chars().filter(char::is_ascii_alphanumeric);
        if !token.starts_with('\'') {
            name.extend(letters.next().map(|first| first.to_ascii_uppercase()));
            name.extend(letters);
        }
    }
    name
}
