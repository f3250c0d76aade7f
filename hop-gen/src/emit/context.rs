//! What one parse hands down from its method to all its actions.

use proc_macro2::TokenStream;
use quote::quote;

use super::own_tokens::OwnTokens;
use super::tokens::word;
use super::types::Types;

/// The variables that generated functions pass on, as far as the grammar has them.
pub struct Context<'a> {
    pub types: &'a Types<'a>,
    /// For a grammar with `tokens Type;`.
    pub own: Option<OwnTokens<'a>>,
}

impl<'a> Context<'a> {
    pub fn new(types: &'a Types<'a>) -> Self {
        let own = OwnTokens::new(types);
        Self { types, own }
    }

    /// The name and the type of each. All are `&mut`, so a closure can lend them again and again.
    pub fn variables(&self) -> Vec<(&'static str, TokenStream)> {
        let scope = self.types.scope;
        let mut variables = Vec::from_iter(self.types.state().map(|state| ("state", state)));
        let parameters = &scope.grammar.heading.parameters;
        if !parameters.is_empty() {
            let its_types = parameters.iter().map(|it| scope.face.user(&it.1));
            variables.push(("parameters", quote!(&mut (#(#its_types,)*))));
        }
        if let Some(own) = &self.own {
            let alias = own.alias();
            variables.push(("own", quote!(&mut #alias)));
        }
        variables
    }

    /// As a function declares them, each with a comma after it.
    pub fn parameters(&self) -> TokenStream {
        let declared = |(name, its_type): (&str, TokenStream)| {
            let name = word(name);
            quote!(#name: #its_type,)
        };
        self.variables().into_iter().map(declared).collect()
    }

    /// As a call passes them on, each with a comma after it.
    pub fn arguments(&self) -> TokenStream {
        let names = self.variables().into_iter().map(|(name, _)| word(name));
        quote!(#(#names,)*)
    }
}
