//! The types of values.
//!
//! Each stack's type has an alias, and our signatures use those. clippy then has no nested type of
//! ours to object to, such as the `Vec<Box<Expr>>` that `expr*` may have.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashSet;

use super::face::Part;
use super::lints;
use super::scope::Scope;
use crate::collections::index::IdVec;
use crate::grammar::{Code, RuleId, TypePiece, ValueType};
use crate::lower::plan::{Plan, StackType};
use crate::network::marks::StackId;
use crate::syntax::rust;

/// What follows `__Hop` in our other names in the same block.
const TAKEN: [&str; 11] = [
    "Actions", "Box", "Error", "Grammar", "Option", "Result", "Span", "Stacks", "Text", "Token",
    "Vec",
];

/// How many letters of a type the name of its alias takes.
const NAME_LENGTH: usize = 32;

/// The alias `__Hop{name}`.
#[derive(Clone)]
struct Alias {
    name: String,
    /// Whether it has the parameter `'input`.
    borrows: bool,
}

impl Alias {
    fn text() -> Self {
        Self {
            name: "Text".to_owned(),
            borrows: true,
        }
    }

    fn spelling(&self) -> String {
        let parameter = if self.borrows { "<'input>" } else { "" };
        format!("__Hop{}{parameter}", self.name)
    }
}

/// Writes types for the block in the user's scope.
pub struct Types<'a> {
    pub scope: &'a Scope<'a>,
    pub plan: &'a Plan,
    aliases: IdVec<StackId, Alias>,
    error: Alias,
}

impl<'a> Types<'a> {
    pub fn new(scope: &'a Scope<'a>, plan: &'a Plan) -> Self {
        let error = Alias {
            name: "Error".to_owned(),
            borrows: scope.grammar.error.as_ref().is_some_and(may_borrow),
        };
        let mut types = Self {
            scope,
            plan,
            aliases: IdVec::default(),
            error,
        };
        let mut taken: FxHashSet<String> = TAKEN.map(String::from).into_iter().collect();
        // A stack is numbered after those that its type is built from.
        for (stack, kind) in plan.stacks.entries() {
            let mut alias = types.describe(kind);
            alias.name.truncate(NAME_LENGTH);
            while *kind != StackType::Text && !taken.insert(alias.name.clone()) {
                alias.name += &stack.0.to_string();
            }
            types.aliases.push(alias);
        }
        types
    }

    /// An alias whose name is the words of the type.
    fn describe(&self, kind: &StackType) -> Alias {
        let (mut name, mut borrows) = (String::new(), false);
        let mut add = |part: &Alias| {
            name += &part.name;
            borrows |= part.borrows;
        };
        let ours = |name: &str| Alias {
            name: name.to_owned(),
            borrows: false,
        };
        match kind {
            StackType::Text => add(&Alias::text()),
            StackType::Rule(rule) => {
                for piece in self.pieces(*rule) {
                    match piece {
                        TypePiece::Code(code) => add(&describe_code(code)),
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
        Alias { name, borrows }
    }

    fn pieces(&self, rule: RuleId) -> &'a [TypePiece] {
        let value = &self.scope.grammar.rules[rule].value;
        value.as_deref().unwrap_or_default()
    }

    /// The stack of a type that a rule's type holds. The plan has one for each.
    fn stack(&self, value: &ValueType) -> StackId {
        let kind = match value {
            ValueType::Rule(rule) => return self.plan.rule_stacks[*rule].expect("it has a type"),
            ValueType::Text => StackType::Text,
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
                StackType::Text => continue,
                StackType::Rule(rule) => self.written(*rule),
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
            let alias = self.alias(stack);
            aliases.push(quote!(type #alias = #definition;));
        }

        let text = self.scope.text_type();
        let (error_alias, error) = (self.error(), self.error_definition());
        let stacks = self.stacks(quote!('hop_room));
        let stack = |stack| {
            let value = self.alias(stack);
            quote!(__hop::Stack<'hop_room, #value>)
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
            type #error_alias = #error;
            /// A stack for each type of value.
            type #stacks = #tree;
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

    /// Whether an action can fail, and the grammar does not say with what.
    fn has_boxed_error(&self) -> bool {
        let grammar = self.scope.grammar;
        let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        let mut actions = alternatives.flat_map(|alternative| &alternative.action);
        grammar.error.is_none() && actions.any(|action| action.fallible)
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
        spelled(&self.aliases[stack])
    }

    /// The alias of the error of `=>?` actions.
    pub fn error(&self) -> TokenStream {
        spelled(&self.error)
    }

    /// A rule's type as the user wrote it.
    pub fn written(&self, rule: RuleId) -> TokenStream {
        let part = |piece: &TypePiece| match piece {
            TypePiece::Code(code) => Part::User(code.clone()),
            TypePiece::Argument(value) => Part::Ours(self.aliases[self.stack(value)].spelling()),
        };
        let parts = self.pieces(rule).iter().map(part);
        self.scope.face.code(parts.collect())
    }

    /// Whether a stack's values are `()`.
    pub fn holds_units(&self, stack: StackId) -> bool {
        matches!(self.plan.stacks[stack], StackType::Rule(rule) if self.is_unit(rule))
    }

    /// Whether a rule has no type, or `()`.
    pub fn is_unit(&self, rule: RuleId) -> bool {
        match self.pieces(rule) {
            [] => true,
            [TypePiece::Code(code)] => code.text.starts_with('(') && rust::is_unit(code),
            [TypePiece::Argument(ValueType::Rule(argument))] => self.is_unit(*argument),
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

    /// Whether a value, the error or the state has a type that the user wrote.
    pub fn has_users_type(&self) -> bool {
        let grammar = self.scope.grammar;
        let has_values = grammar.rules.iter().any(|rule| rule.value.is_some());
        has_values || grammar.error.is_some() || grammar.state.is_some()
    }

    /// Whether a value, the error or the state may hold `'input`.
    pub fn may_borrow(&self) -> bool {
        let mut aliases = self.aliases.iter().chain([&self.error]);
        let state = self.scope.grammar.state.as_ref();
        aliases.any(|alias| alias.borrows) || state.is_some_and(may_borrow)
    }

    /// The alias of all stacks together, with this lifetime for their room.
    pub fn stacks(&self, room: TokenStream) -> TokenStream {
        if self.aliases.is_empty() {
            quote!(__HopStacks)
        } else if self.aliases.iter().any(|alias| alias.borrows) {
            quote!(__HopStacks<#room, 'input>)
        } else {
            quote!(__HopStacks<#room>)
        }
    }

    /// A balanced tree of pairs with a `leaf` for each stack, as a type or a pattern.
    pub fn stack_tree(&self, leaf: &dyn Fn(StackId) -> TokenStream) -> TokenStream {
        pairs(0..self.plan.stacks.len() as u32, leaf)
    }
}

fn pairs(stacks: Range<u32>, leaf: &dyn Fn(StackId) -> TokenStream) -> TokenStream {
    match stacks.end - stacks.start {
        0 => quote!(()),
        1 => leaf(StackId(stacks.start)),
        count => {
            let middle = stacks.start + count / 2;
            let first = pairs(stacks.start..middle, leaf);
            let second = pairs(middle..stacks.end, leaf);
            quote!((#first, #second))
        }
    }
}

fn spelled(alias: &Alias) -> TokenStream {
    alias.spelling().parse().expect("it is ASCII words")
}

/// `Vec<&'input str>` as `VecStr`.
fn describe_code(code: &Code) -> Alias {
    let mut name = String::new();
    for token in rust::tokens(code) {
        let mut letters = token.chars().filter(char::is_ascii_alphanumeric);
        if !token.starts_with('\'') {
            name.extend(letters.next().map(|first| first.to_ascii_uppercase()));
            name.extend(letters);
        }
    }
    let borrows = may_borrow(code);
    Alias { name, borrows }
}

/// Whether a type holds `'input`, or a macro that may.
fn may_borrow(code: &Code) -> bool {
    let tokens = rust::tokens(code);
    let mut tokens = tokens.into_iter();
    tokens.any(|token| matches!(token, "'input" | "'r#input" | "!"))
}
