//! The tables as static data.

use hop_runtime::internal::layout::Shortcuts;
use hop_runtime::internal::{Lists, Names, RecoveryTables, Tables};
use proc_macro2::TokenStream;
use quote::quote;

use super::face::Face;
use super::tokens::{Number, numbers, string, word};

/// The item `TABLES`, for a module that imports the runtime's internals as `rt`.
pub fn tables(face: &dyn Face, tables: &Tables) -> TokenStream {
    let (width, initial) = (Number::new(tables.width), Number::new(tables.initial));
    let (is_deep, hoists) = (tables.is_deep, tables.hoists);
    let (roots, starts) = (
        borrowed(face, &tables.roots),
        borrowed(face, &tables.starts),
    );
    let plain = tables.numbers().map(|(name, mut numbers)| {
        // If each kind is its own column, the runtime needs no look-up.
        let is_own = |(kind, column): (usize, &u16)| kind == usize::from(*column);
        let has_roles = tables.columns.len() > tables.roles.len();
        if name == "columns" && !has_roles && numbers.iter().enumerate().all(is_own) {
            numbers = &[];
        }
        let (name, numbers) = (word(name), borrowed(face, numbers));
        quote!(#name: #numbers)
    });
    let lists = lists(face, &tables.lists);
    let token_names = names(face, &tables.token_names);
    let rule_names = names(face, &tables.rule_names);
    let field_names = names(face, &tables.field_names);
    quote! {
        /// The parser's tables.
        pub(in super::super) static TABLES: rt::Tables = rt::Tables {
            width: #width,
            initial: #initial,
            is_deep: #is_deep,
            hoists: #hoists,
            roots: #roots,
            starts: #starts,
            #(#plain,)*
            lists: #lists,
            token_names: #token_names,
            rule_names: #rule_names,
            field_names: #field_names,
        };
    }
}

/// The item `SHORTCUTS`.
pub fn shortcuts(face: &dyn Face, shortcuts: &Shortcuts) -> TokenStream {
    let situations = borrowed(face, &shortcuts.situations);
    let cells = borrowed(face, &shortcuts.cells);
    let numbers = borrowed(face, &shortcuts.numbers);
    let contexts = Number::new(shortcuts.contexts);
    quote! {
        /// The moves of the forward pass, worked out ahead.
        static SHORTCUTS: rt::layout::Shortcuts = rt::layout::Shortcuts {
            situations: #situations,
            cells: #cells,
            contexts: #contexts,
            numbers: #numbers,
        };
    }
}

/// The item `RECOVERY`. It stands apart, so that a program which never recovers does not link it.
pub fn recovery(face: &dyn Face, tables: &RecoveryTables) -> TokenStream {
    let ops = borrowed(face, &tables.ops);
    let effects = lists(face, &tables.effects);
    let named_kinds = borrowed(face, &tables.named_kinds);
    quote! {
        /// The tables for values with recovery.
        pub(in super::super) static RECOVERY: rt::RecoveryTables = rt::RecoveryTables {
            ops: #ops,
            effects: #effects,
            named_kinds: #named_kinds,
        };
    }
}

pub fn lists(face: &dyn Face, lists: &Lists) -> TokenStream {
    let (items, ends) = (borrowed(face, &lists.items), borrowed(face, &lists.ends));
    quote!(rt::Lists { items: #items, ends: #ends })
}

fn names(face: &dyn Face, names: &Names) -> TokenStream {
    let (text, ends) = (string(face, &names.text), borrowed(face, &names.ends));
    quote!(rt::Names { text: rt::Cow::Borrowed(#text), ends: #ends })
}

fn borrowed(face: &dyn Face, values: &[impl TryInto<u128> + Copy]) -> TokenStream {
    let array = numbers(face, values);
    quote!(rt::Cow::Borrowed(&#array))
}
