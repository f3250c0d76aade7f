//! The lexer as Rust: its tables, and direct code for the common paths.

mod direct;
mod extras;
mod first;
mod flow;
mod graph;
mod keywords;
mod moves;
mod views;

use hop_runtime::internal::{LexerAction, LexerState};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::face::Face;
use super::lints;
use super::tokens::{Number, array, numbers};
use crate::grammar::Grammar;
use crate::lexer::Built;
use graph::Graph;
pub(super) use views::view_items;

/// The statics `LEXER`, `EXTRAS` and `DIRECT`, for a module two levels down that has the usual
/// prelude and imports the runtime's internals as `rt`.
pub fn items(face: &dyn Face, built: &Built) -> TokenStream {
    let (tables, extras) = (tables(face, built), extras::reference(face, &built.extras));
    let (mut names, mut functions) = (Vec::new(), Vec::new());
    if !built.extras.is_contextual() {
        for (mode, &start) in built.fast_starts.entries() {
            let (name, graph) = (
                format_ident!("mode_{}", mode.0),
                Graph::new(built, start, |_| true),
            );
            functions.push(direct::function(face, &name, &graph));
            names.push(name);
        }
    }
    let hide = lints::hide_from_clippy();
    quote! {
        /// The lexer's tables.
        pub(in super::super) static LEXER: rt::LexerTables = #tables;
        /// What only some lexers need.
        pub(in super::super) static EXTRAS: &rt::LexerExtras = #extras;
        /// The tables lex the same tokens with no direct code.
        #[cfg(clippy)]
        pub(in super::super) static DIRECT: &[rt::DirectFn] = &[];
        /// The code for the common paths of each mode.
        #hide
        pub(in super::super) static DIRECT: &[rt::DirectFn] = &[#(#names),*];
        #(#functions)*
    }
}

fn tables(face: &dyn Face, built: &Built) -> TokenStream {
    let tables = &built.tables;
    let range = |&(last, target): &(u8, u16)| format!("({last}, {})", Number::new(target));
    let classes = numbers(face, &tables.classes);
    let rows = numbers(face, &tables.rows);
    let ranges = array(face, tables.ranges.iter().map(range));
    let states = array(face, tables.states.iter().map(state));
    let starts = numbers(face, &tables.starts);
    let actions = array(face, tables.actions.iter().map(action));
    let (width, skip_bom) = (Number::new(tables.width), tables.skip_bom);
    quote! {
        rt::LexerTables {
            classes: rt::Cow::Borrowed(&#classes),
            rows: rt::Cow::Borrowed(&#rows),
            ranges: rt::Cow::Borrowed(&#ranges),
            states: rt::Cow::Borrowed(&#states),
            starts: rt::Cow::Borrowed(&#starts),
            actions: rt::Cow::Borrowed(&#actions),
            width: #width,
            skip_bom: #skip_bom,
        }
    }
}

fn state(state: &LexerState) -> String {
    let arguments = [
        Number::new(state.row),
        Number::new(state.odd_class),
        Number::new(state.odd_target),
        Number::new(state.first_range),
        Number::new(state.range_count),
        Number::new(state.accept),
    ];
    let arguments = arguments.map(|number| number.to_string()).join(", ");
    format!("rt::LexerState::new({arguments})")
}

fn action(action: &LexerAction) -> String {
    let LexerAction {
        token,
        scanner,
        change,
    } = action;
    let change = format!("rt::ModeStep::{change:?}");
    format!("rt::LexerAction {{ token: {token}, scanner: {scanner:?}, change: {change} }}")
}

/// A constant expression of type `&'static [ScannerFn]`, for a scope of the user's that imports the
/// runtime's internals as `__hop`.
pub fn scanners(face: &dyn Face, grammar: &Grammar, built: &Built) -> TokenStream {
    let adapter = if grammar.bytes {
        quote!(scan_bytes)
    } else {
        quote!(scan_text)
    };
    let scanners = built.scanners.iter().map(|path| {
        let (origin, path) = (face.origin(path.span), face.user(path));
        quote! {
            __hop::scanner(|__hop_rest| {
                #origin
                __hop::#adapter(__hop_rest, #path)
            })
        }
    });
    quote!(&[#(#scanners),*])
}
