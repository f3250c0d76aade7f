//! Where the grammar's `use` items go, so that the user's names and ours do not clash.
//!
//! They belong in the user's module, where other code may rely on them. But our types are there
//! too, by a glob, so that the user's own items win. Under `use ast::*;`, a name that both globs
//! have would be ambiguous. Two moves prevent that:
//!
//! - The glob goes into the private module, whose explicit exports shadow it. The user's module
//!   gets the rest of `ast` from there. So outside the grammar, `Rule` is ours.
//! - If the grammar's Rust uses such a name, the imports also go into the block that holds that
//!   Rust. So inside the grammar, `Rule` is that of `ast` if it has one, and else ours.

use proc_macro2::TokenStream;
use quote::quote;

use super::face::{Face, Part, Place};
use super::mentions::Mentions;
use super::parsers::Start;
use super::scope::Scope;
use super::{kinds, lints};
use crate::grammar::Code;
use crate::syntax::rust::{self, Import};

/// The `use` items of each scope.
#[derive(Default)]
pub struct Imports {
    pub in_module: TokenStream,
    pub in_block: TokenStream,
    pub in_private: TokenStream,
    /// The public types whose names the user has not taken.
    pub exports: Vec<String>,
}

/// A `use` item. It has no imports if syn could not read it.
struct Item<'a> {
    code: &'a Code,
    imports: Vec<Import>,
}

impl Imports {
    pub fn place(scope: &Scope, starts: &[Start]) -> Self {
        let Scope { grammar, face, .. } = *scope;
        let read = |code| Item {
            code,
            imports: rust::imports(code).unwrap_or_default(),
        };
        let items: Vec<Item> = grammar.uses.iter().map(read).collect();
        let imports = || items.iter().flat_map(|item| &item.imports);
        let mentions = Mentions::new(grammar);

        let enums = kinds::enums(grammar);
        let mut exports: Vec<String> = enums.iter().map(|it| it.name.to_owned()).collect();
        exports.extend(starts.iter().map(|start| start.parser.clone()));
        exports.retain(|ours| imports().all(|import| import.name.as_ref() != Some(ours)));

        let has_glob = imports().any(|import| import.name.is_none());
        let uses_our_names = exports.iter().any(|name| mentions.has_type(name))
            || starts
                .iter()
                .any(|it| mentions.calls_other_function(&it.function));
        let needs_block = has_glob && uses_our_names;
        let mut needs_module =
            !needs_block || face.place() != Place::File || mentions.has_path_from_module();

        // The macro cannot move every glob, and it cannot see those around its call. It gives way
        // where the grammar plainly means a type of the user's.
        if face.place() != Place::File {
            for kinds::Enum { name, variants, .. } in &enums {
                if !mentions.has_other_type(name, variants) {
                    continue;
                }
                if !imports().any(may_clash) {
                    exports.retain(|export| export != name);
                } else if imports().any(|it| may_clash(it) && !can_move(it, face)) {
                    needs_module = false;
                }
            }
        }

        let mut placed = Self {
            exports,
            ..Self::default()
        };
        if needs_block {
            let whole = items.iter().map(|item| item.whole(face, &[]));
            placed.in_block.extend(whole);
        }
        if needs_module {
            let lints: &[&str] = if needs_block {
                &["unused_imports"]
            } else {
                &[]
            };
            placed.add_to_module(scope, &items, lints);
        }
        placed
    }

    fn add_to_module(&mut self, scope: &Scope, items: &[Item], lints: &[&str]) {
        let face = scope.face;
        let moves = |import: &Import| may_clash(import) && can_move(import, face);
        for item in items {
            if !item.imports.iter().any(moves) {
                self.in_module.extend(item.whole(face, lints));
                continue;
            }
            for import in &item.imports {
                if moves(import) {
                    self.move_glob(scope, import, lints);
                } else {
                    let allow = allow(face, lints, std::slice::from_ref(import));
                    let path = path(face, root(import), &import.prefix, &import.leaf);
                    self.in_module.extend(quote!(#allow use #path;));
                }
            }
        }
    }

    /// Puts a glob into the private module, which is one level further in.
    fn move_glob(&mut self, scope: &Scope, glob: &Import, lints: &[&str]) {
        let Import { prefix, leaf, .. } = glob;
        let face = scope.face;
        let path = match first_word(glob) {
            "" | "crate" => path(face, root(glob), prefix, leaf),
            "self" => path(face, "super::", &prefix[1..], leaf),
            "super" => path(face, "super::", prefix, leaf),
            // Only the user's module knows whether this is a crate, so it names the path for us.
            _ => {
                let alias = format!("{}_glob_{}", scope.prefix, leaf.span.start);
                let (last, prefix) = prefix.split_last().expect("it has a first word");
                let (whole, name) = (path(face, "", prefix, last), face.ours(alias.clone()));
                self.in_module.extend(quote!(use #whole as #name;));
                path(face, &format!("super::{alias}::"), &[], leaf)
            }
        };
        let allow = allow(face, lints, std::slice::from_ref(glob));
        self.in_private.extend(quote!(#allow pub(super) use #path;));
    }
}

impl Item<'_> {
    /// The item as it was written.
    fn whole(&self, face: &dyn Face, lints: &[&str]) -> TokenStream {
        let text = &self.code.text;
        let start = text.len() - text["use".len()..].trim_start().len();
        let tree = face.user(&self.code.slice(start..text.len() - ";".len()));
        let allow = allow(face, lints, &self.imports);
        quote!(#allow use #tree;)
    }
}

/// Allows `lints`, and globs if `imports` have one. They are the usual way to give a grammar its
/// types.
fn allow(face: &dyn Face, lints: &[&str], imports: &[Import]) -> TokenStream {
    let mut lints = lints.to_vec();
    for glob in imports.iter().filter(|import| import.name.is_none()) {
        let last = glob.prefix.last().map_or("", |word| &word.text);
        let lint = if last.starts_with(char::is_uppercase) {
            "clippy::enum_glob_use"
        } else {
            "clippy::wildcard_imports"
        };
        if !lints.contains(&lint) {
            lints.push(lint);
        }
    }
    lints::allow_on_users_tokens(face, &lints)
}

/// Whether `import` is a glob that may have a type with a name of ours.
fn may_clash(import: &Import) -> bool {
    let first = import.prefix.first().map(|word| word.text.as_str());
    import.name.is_none() && !matches!(first, None | Some("std" | "core" | "alloc"))
}

/// Whether the private module can name what `import` does. In a function, a path that begins with
/// a plain word may begin at an item of that function, which no module can see.
fn can_move(import: &Import, face: &dyn Face) -> bool {
    face.place() == Place::File || matches!(first_word(import), "" | "crate" | "self" | "super")
}

/// The word that the path begins with, which is empty if it begins with `::`.
fn first_word(import: &Import) -> &str {
    match import.prefix.first() {
        Some(word) if !import.is_global => &word.text,
        _ => "",
    }
}

fn root(import: &Import) -> &'static str {
    if import.is_global { "::" } else { "" }
}

fn path(face: &dyn Face, root: &str, prefix: &[Code], leaf: &Code) -> TokenStream {
    let ours = |text: &str| Part::Ours(text.to_owned());
    let mut parts = vec![ours(root)];
    for word in prefix {
        parts.extend([Part::User(word.clone()), ours("::")]);
    }
    // Only in braces may a path end in `self`.
    let first_word = leaf
        .text
        .split(|it: char| !it.is_alphanumeric() && it != '_')
        .next();
    if first_word == Some("self") && !prefix.is_empty() {
        parts.extend([ours("{"), Part::User(leaf.clone()), ours("}")]);
    } else {
        parts.push(Part::User(leaf.clone()));
    }
    face.code(parts)
}
