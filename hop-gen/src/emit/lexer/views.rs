//! The direct code of a contextual lexer: a function for each view, and one that chooses.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::direct;
use super::graph::Graph;
use crate::emit::face::Face;
use crate::emit::lints;
use crate::emit::tokens::{Number, inline_always};
use crate::lexer::Built;
use crate::lexer::dfa::StateId;

/// Once the functions have so many nodes together, further views are left to the tables.
const NODE_LIMIT: usize = 1_500;

/// Where a function's lexemes start, and their first bytes.
type Lexemes = (StateId, Vec<u8>);

/// The functions so far. Views that have the same automaton share one.
struct Functions<'a> {
    face: &'a dyn Face,
    built: &'a Built,
    /// Each with its number, if it has code.
    known: Vec<(Lexemes, Option<usize>)>,
    code: Vec<TokenStream>,
    nodes: usize,
}

/// The function `winner`, which `Forward::read_text` takes, and all that it calls. `None` if the
/// tables are needed for every token.
pub fn view_items(face: &dyn Face, built: &Built) -> Option<TokenStream> {
    let mut functions = Functions {
        face,
        built,
        known: Vec::new(),
        code: Vec::new(),
        nodes: 0,
    };
    let state = |number: u16| StateId(u32::from(number) - 1);
    let mut choices = Vec::new();
    for view in built.extras.views.iter() {
        let (touching, apart) = (state(view.touching), state(view.apart));
        // After a skip the function goes on by itself, so glued tokens need one of their own.
        let next = |start: StateId, byte| built.fast.states[start].next(byte);
        let is_glued = |byte: &u8| next(touching, *byte) != next(apart, *byte);
        let glued = Vec::from_iter((0..=u8::MAX).filter(is_glued));
        let plain = functions.number(apart, (0..=u8::MAX).collect());
        choices.push(if glued.is_empty() {
            plain
        } else {
            let pattern = direct::pattern(&glued);
            let glued = functions.number(touching, glued);
            quote!(if matches!(bytes.get(at), Some(#pattern)) { #glued } else { #plain })
        });
    }
    if functions.code.is_empty() {
        return None;
    }

    let mut calls = Vec::from_iter((0..functions.code.len()).map(|number| {
        let name = name(number);
        quote!(#name(bytes, is_whole, at))
    }));
    if functions.known.iter().any(|(_, number)| number.is_none()) {
        calls.push(quote!(None));
    }
    let choice = choose(quote!(view), &choices, 0);
    let call = choose(quote!(function), &calls, 0);
    let (hide, inline, code) = (lints::hide_from_clippy(), inline_always(), functions.code);
    let allow = lints::allow(face, &["unused_variables"]);
    let count = Number::new(built.extras.view_count);
    let view = match built.starts.len() {
        1 => quote!(usize::from(view)),
        _ => quote!(usize::from(mode) * #count + usize::from(view)),
    };
    Some(quote! {
        /// The next token of a view, unless the tables are needed for it.
        #hide
        #allow
        #inline
        fn winner(window: rt::Window<'_>, view: u16, at: usize) -> Option<rt::RawToken> {
            let rt::Window { bytes, is_whole, mode, .. } = window;
            let view = #view;
            let function: usize = #choice;
            #call
        }
        #(#code)*
    })
}

impl Functions<'_> {
    /// The number of the function for the lexemes from `start` that begin with `bytes`. If it has no
    /// code, that is greater than any other.
    fn number(&mut self, start: StateId, bytes: Vec<u8>) -> TokenStream {
        let key = (start, bytes);
        let place = self.known.iter().position(|(known, _)| *known == key);
        let place = place.unwrap_or_else(|| {
            let number = self.write(start, &key.1);
            self.known.push((key, number));
            self.known.len() - 1
        });
        match self.known[place].1.map(Number::new) {
            Some(number) => quote!(#number),
            None => quote!(usize::MAX),
        }
    }

    fn write(&mut self, start: StateId, bytes: &[u8]) -> Option<usize> {
        if self.nodes > NODE_LIMIT {
            return None;
        }
        let graph = Graph::new(self.built, start, |byte| bytes.binary_search(&byte).is_ok());
        self.nodes += graph.nodes.len();
        let number = self.code.len();
        let code = direct::view_function(self.face, &name(number), &graph)?;
        self.code.push(code);
        Some(number)
    }
}

fn name(number: usize) -> Ident {
    format_ident!("view_{number}")
}

/// The one of `options` that has the number `index`, or else the last. The first has the number
/// `first`. It chooses by halving, as an indirect jump is predicted much worse.
fn choose(index: TokenStream, options: &[TokenStream], first: usize) -> TokenStream {
    if let [only] = options {
        return only.clone();
    }
    let (low, high) = options.split_at(options.len() / 2);
    let middle = Number::new(first + low.len());
    let high = choose(index.clone(), high, first + low.len());
    let low = choose(index.clone(), low, first);
    quote!(if #index < #middle { #low } else { #high })
}
