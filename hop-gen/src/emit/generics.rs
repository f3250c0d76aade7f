//! The lifetimes, types and constants that a grammar is generic over.
//!
//! The actions and the methods that parse have all of them. An alias has just those that its type
//! uses, since Rust refuses an alias with an idle type parameter.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::face::Part;
use super::lints;
use super::scope::Scope;
use super::tokens::angled;
use crate::grammar::{Code, Generic, GenericKind};
use crate::syntax::rust;

/// Some of a grammar's generics.
#[derive(Clone, Default)]
pub struct Uses {
    has_input: bool,
    /// The others, by their places in [`Generics::list`].
    places: BTreeSet<usize>,
    /// Whether the type needs the bounds, as `T::Item` does. It then has every place.
    needs_bounds: bool,
}

impl Uses {
    /// Just `'input`.
    pub fn input() -> Self {
        Self {
            has_input: true,
            ..Self::default()
        }
    }

    pub fn union<'a>(all: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut union = Self::default();
        all.into_iter().for_each(|uses| union.add(uses));
        union
    }

    pub fn add(&mut self, other: &Self) {
        self.has_input |= other.has_input;
        self.places.extend(&other.places);
        self.needs_bounds |= other.needs_bounds;
    }

    pub fn has_input(&self) -> bool {
        self.has_input
    }
}

/// Writes a grammar's generics.
pub struct Generics<'a> {
    scope: &'a Scope<'a>,
    /// All but `'input`, which every grammar has. Lifetimes come first.
    list: Vec<&'a Generic>,
}

fn is_input(name: &str) -> bool {
    matches!(name, "'input" | "'r#input")
}

impl<'a> Generics<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        let all = scope.grammar.heading.generics.iter();
        let mut list = Vec::from_iter(all.filter(|generic| !is_input(&generic.name.text)));
        list.sort_by_key(|generic| generic.kind != GenericKind::Lifetime);
        Self { scope, list }
    }

    /// Whether there is any but `'input`.
    pub fn has_own(&self) -> bool {
        !self.list.is_empty()
    }

    /// All of them, and `'input` if `has_input`.
    pub fn own_and_input(&self, has_input: bool) -> Uses {
        Uses {
            has_input,
            places: (0..self.list.len()).collect(),
            needs_bounds: false,
        }
    }

    pub fn all(&self) -> Uses {
        self.own_and_input(true)
    }

    /// Those that these types may use. A macro may use any.
    pub fn used_by<'c>(&self, types: impl IntoIterator<Item = &'c Code>) -> Uses {
        let mut uses = Uses::default();
        for code in types {
            let tokens = rust::tokens(code);
            for (index, token) in tokens.iter().enumerate() {
                let place = self.list.iter().position(|it| it.name.text == *token);
                // In `ast::T`, it is another `T`.
                let place = place.filter(|_| !tokens[..index].ends_with(&[":", ":"]));
                uses.places.extend(place);
                uses.has_input |= is_input(token) || *token == "!";
                let is_projected = place.is_some() && tokens[index + 1..].starts_with(&[":", ":"]);
                uses.needs_bounds |= is_projected || *token == "!" && self.has_own();
            }
        }
        if uses.needs_bounds {
            let has_input = self.bounds().flat_map(rust::tokens).any(is_input);
            uses.add(&self.own_and_input(has_input));
        }
        uses
    }

    /// Those whose names stand in this code.
    pub fn named_by<'c>(&self, code: impl IntoIterator<Item = &'c Code>) -> Uses {
        let tokens = Vec::from_iter(code.into_iter().flat_map(rust::tokens));
        let is_named = |place: &usize| tokens.contains(&&*self.list[*place].name.text);
        Uses {
            places: (0..self.list.len()).filter(is_named).collect(),
            ..Uses::default()
        }
    }

    /// Whether `uses` has a type or a constant.
    pub fn has_explicit(&self, uses: &Uses) -> bool {
        self.chosen(uses).any(|it| it.kind != GenericKind::Lifetime)
    }

    /// The predicates that the grammar has written, in `<...>` or after `where`.
    pub fn bounds(&self) -> impl Iterator<Item = &'a Code> {
        let heading = &self.scope.grammar.heading;
        let generics = heading.generics.iter();
        let bounded = generics.filter(|generic| generic.kind != GenericKind::Constant);
        bounded.flat_map(|it| &it.whole).chain(&heading.bounds)
    }

    fn chosen(&self, uses: &Uses) -> impl Iterator<Item = &'a Generic> {
        uses.places.iter().map(|place| self.list[*place])
    }

    /// The names of those in `uses`.
    pub fn names(&self, uses: &Uses) -> Vec<&'a str> {
        let input = uses.has_input.then_some("'input");
        let own = self.chosen(uses).map(|generic| generic.name.text.as_str());
        input.into_iter().chain(own).collect()
    }

    /// Those in `uses`, as a declaration lists them. Their bounds are in the `where` clause.
    pub fn parameters(&self, uses: &Uses) -> Vec<TokenStream> {
        self.listed(uses, |generic| match (generic.kind, &generic.whole) {
            (GenericKind::Constant, Some(whole)) => whole,
            _ => &generic.name,
        })
    }

    /// Those in `uses`, as a use lists them.
    pub fn arguments(&self, uses: &Uses) -> Vec<TokenStream> {
        self.listed(uses, |generic| &generic.name)
    }

    fn listed(&self, uses: &Uses, code: impl Fn(&Generic) -> &Code) -> Vec<TokenStream> {
        let input = uses.has_input.then(|| quote!('input));
        let own = self.chosen(uses).map(|it| self.ours(code(it)));
        input.into_iter().chain(own).collect()
    }

    /// Lints would blame the user for where we repeat this code, if it had the user's span.
    fn ours(&self, code: &Code) -> TokenStream {
        self.scope.face.ours(code.text.clone())
    }

    /// The types and constants, which a call of a function has to name. Lifetimes are inferred.
    pub fn explicit(&self) -> Vec<TokenStream> {
        let named = self
            .list
            .iter()
            .filter(|it| it.kind != GenericKind::Lifetime);
        named.map(|generic| self.ours(&generic.name)).collect()
    }

    /// The `where` clause with the grammar's bounds and then `ours`, if there are any.
    pub fn where_clause(&self, ours: Option<TokenStream>) -> TokenStream {
        self.clause(self.bounds(), ours)
    }

    /// Just the lifetimes, as a declaration lists them, and the `where` clause for those.
    pub fn lifetimes(&self) -> (TokenStream, TokenStream) {
        let mut uses = self.all();
        (uses.places).retain(|place| self.list[*place].kind == GenericKind::Lifetime);
        let is_kept = |code: &&Code| !self.has_explicit(&self.named_by([*code]));
        let bounds = self.clause(self.bounds().filter(is_kept), None);
        (angled(self.parameters(&uses)), bounds)
    }

    fn clause(
        &self,
        bounds: impl Iterator<Item = &'a Code>,
        ours: Option<TokenStream>,
    ) -> TokenStream {
        let mut parts = Vec::new();
        for code in bounds {
            parts.extend((!parts.is_empty()).then(|| Part::Ours(", ".to_owned())));
            parts.push(Part::User(code.clone()));
        }
        let users = (!parts.is_empty()).then(|| self.scope.face.predicates(parts));
        let predicates = Vec::from_iter(users.into_iter().chain(ours));
        if predicates.is_empty() {
            return TokenStream::new();
        }
        quote!(where #(#predicates,)*)
    }

    /// The item that makes `name`, with the generics that it `uses`, stand for `definition`.
    pub fn alias(&self, name: Ident, uses: &Uses, definition: TokenStream) -> TokenStream {
        let parameters = angled(self.parameters(uses));
        if !uses.needs_bounds {
            return quote!(type #name #parameters = #definition;);
        }
        let types = self.list.iter().filter(|it| it.kind == GenericKind::Type);
        let types = types.map(|generic| self.ours(&generic.name));
        let allow = lints::allow_on_users_tokens(self.scope.face, &["type_alias_bounds"]);
        let bounds = self.where_clause(None);
        quote! {
            #allow
            type #name #parameters #bounds = __hop::Using<#definition, (#(*const #types,)*)>;
        }
    }

    /// The path of the actions, from one of them, with every lifetime inferred anew. So a parameter
    /// `&'a mut T` is lent for each call, and not moved into the first.
    pub fn actions_afresh(&self) -> TokenStream {
        let explicit = self.explicit();
        if explicit.is_empty() {
            return quote!(Self);
        }
        let lifetimes = (explicit.len()..=self.list.len()).map(|_| quote!('_));
        quote!(<Self as __HopActions<#(#lifetimes,)* #(#explicit),*>>)
    }
}
