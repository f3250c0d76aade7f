//! The names of the private modules, and the paths through them.

use proc_macro2::TokenStream;
use quote::quote;

use super::face::{Face, Place};
use super::names::lower_case;
use super::tokens::word;
use crate::grammar::Grammar;

/// What every part of a module is written for.
pub struct Scope<'a> {
    pub grammar: &'a Grammar,
    pub face: &'a dyn Face,
    /// The public types that the private module exports. The others give way to the user's.
    pub exports: Vec<String>,
    /// The name of the private module. Our other names in the user's module begin with it.
    pub prefix: String,
}

impl<'a> Scope<'a> {
    /// A scope with no exports yet.
    pub fn new(grammar: &'a Grammar, face: &'a dyn Face) -> Self {
        // Named after a start rule, so that two grammars can stand in one module.
        let first = grammar.starts().next().expect("there is a start rule");
        let mut prefix = format!("__hop_{}", lower_case(&grammar.rules[first].name));
        if let Place::Macro { call } = face.place() {
            prefix += &format!("_{call:x}");
        }
        Self {
            grammar,
            face,
            exports: Vec::new(),
            prefix,
        }
    }

    /// The name of the private module.
    pub fn private(&self) -> TokenStream {
        self.face.ours(self.prefix.clone())
    }

    /// The private module, for a `use` beside it. In a function, `self::` would not find it.
    pub fn private_path(&self) -> TokenStream {
        let private = self.private();
        match self.face.place() {
            Place::File => quote!(self::#private),
            Place::Macro { .. } => private,
        }
    }

    /// The name of the module inside the private one. The user's module imports it with the
    /// exports, so that import is never unused.
    pub fn items(&self) -> TokenStream {
        self.face.ours(format!("{}_items", self.prefix))
    }

    /// The path from the user's module to our public type `name`, whatever the name means there.
    pub fn public_type(&self, name: &str) -> TokenStream {
        let is_exported = self.exports.iter().any(|export| export == name);
        let module = if is_exported {
            self.private()
        } else {
            self.items()
        };
        let name = word(name);
        quote!(#module::#name)
    }

    /// The type of the input, for any scope.
    pub fn text_type(&self) -> TokenStream {
        if self.grammar.bytes {
            quote!([::core::primitive::u8])
        } else {
            quote!(::core::primitive::str)
        }
    }
}
