//! Tables to Rust.
//!
//! For a grammar whose first start rule is `sum`, the items are:
//!
//! ```text
//! use ...;                        the grammar's imports
//! pub use __hop_sum::*;
//! pub const fn sum()              one for each start rule
//! const _: () = { ... };          all that names the user's types: actions, and methods that parse
//! mod __hop_sum {                 exports the public types
//!     mod __hop_sum_items { ... } has a clean prelude: the public types, the tables and the lexer
//! }
//! ```
//!
//! A [`Face`] decides how the user's own code gets in: as text for a file, or as the tokens that
//! the macro was given. `lints` says how the code keeps out of the way of the user's lints.

mod actions;
mod context;
mod data;
mod evaluate;
pub mod face;
mod generics;
mod imports;
mod kinds;
pub mod lexer;
mod line_comments;
mod lints;
mod mentions;
mod methods;
pub mod names;
mod own_tokens;
mod parsers;
mod scope;
mod stacks;
mod steps;
pub mod text;
mod token_source;
mod tokens;
mod types;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::pipeline::Compiled;
use context::Context;
use face::Face;
use imports::Imports;
use scope::Scope;
use text::Module;
use types::Types;

/// A grammar's module, to be written to a file.
pub fn module(compiled: &Compiled) -> Module {
    let file = text::File::default();
    let items = items(compiled, &file);
    file.finish(items, &compiled.grammar.docs, face::FORMAT)
}

/// A grammar's items, as the output of a macro.
pub fn expansion(compiled: &Compiled, face: &dyn Face) -> TokenStream {
    let format = Literal::u32_unsuffixed(face::FORMAT);
    let items = items(compiled, face);
    quote! { ::hop_runtime::generated! { format #format; #items } }
}

fn items(compiled: &Compiled, face: &dyn Face) -> TokenStream {
    let Compiled { grammar, plan, .. } = compiled;
    let starts = parsers::starts(grammar);
    let mut scope = Scope::new(grammar, face);
    let imports = Imports::place(&scope, &starts);
    scope.exports = imports.exports.clone();
    let types = Types::new(&scope, plan);

    let Imports {
        in_module,
        in_block,
        in_private,
        ..
    } = imports;
    let functions = starts.iter().map(|start| start.function(&scope));
    let aliases = types.aliases();
    let context = Context::new(&types);
    let actions = actions::items(&context);
    let from_caller = match &context.own {
        Some(own) => own.items(),
        None => parsers::kinds_from_caller(&scope),
    };
    let requests = parsers::requests(&scope, &compiled.lexer);
    let methods = starts.iter().map(|start| methods::items(&context, start));
    let private_module = private_module(compiled, &scope, &starts, in_private);

    let path = scope.private_path();
    let allow = lints::allow(face, &["unreachable_pub", "clippy::pub_use"]);
    quote! {
        #in_module
        #allow
        pub use #path::*;
        #(#functions)*
        /// All that names the grammar's own types.
        const _: () = {
            #in_block
            use ::hop_runtime::internal as __hop;
            #aliases
            #actions
            #requests
            #from_caller
            #(#methods)*
        };
        #private_module
    }
}

fn private_module(
    compiled: &Compiled,
    scope: &Scope,
    starts: &[parsers::Start],
    imports: TokenStream,
) -> TokenStream {
    let face = scope.face;
    let (private, items) = (scope.private(), scope.items());
    let exports = scope.exports.iter().map(|name| tokens::word(name));
    let enums = kinds::items(scope);
    let parsers = starts.iter().map(|start| start.parser_type(scope));
    let tables = data::tables(face, &compiled.tables);
    let recovery = data::recovery(face, &compiled.recovery);
    let code = steps::code(face, &compiled.tables, &compiled.lexer);
    let has_lexer = scope.grammar.token_type.is_none();
    let lexer = has_lexer.then(|| lexer::items(face, &compiled.lexer));

    // A macro cannot document the module that it stands in, so the grammar's docs go here.
    let own_docs = match face.place() {
        face::Place::File => &[][..],
        face::Place::Macro { .. } => &scope.grammar.docs,
    };
    let docs = names::docs(face, own_docs, "Exports the public types.");
    let allow = lints::allow(face, &["unreachable_pub", "clippy::pub_use"]);
    // No method names `TokenKind` if the tokens are the caller's.
    let allow_exports = (!has_lexer).then(|| lints::allow(face, &["unused_imports"]));
    // What most of its items trigger.
    let shorthand = "clippy::pub_with_shorthand";
    let allow_items = lints::allow(
        face,
        &[lints::IMPLICIT_RETURN, lints::ITEM_ORDER, shorthand],
    );
    quote! {
        #docs
        #allow
        mod #private {
            #imports
            #allow_exports
            pub use self::#items::{#(#exports),*};
            /// All that needs none of the grammar's imports, and must not be confused by them.
            #allow_items
            pub(super) mod #items {
                use ::hop_runtime::internal as rt;
                #enums
                #(#parsers)*
                #tables
                #recovery
                #code
                #lexer
            }
        }
    }
}
