//! Specialises the runtime's driver to one grammar's tables.

use std::ops::Range;

use hop_runtime::internal::Tables;
use hop_runtime::internal::layout::Op;
use proc_macro2::TokenStream;
use quote::quote;

use super::face::Face;
use super::lexer::view_items;
use super::tokens::{Number, inline_always, word};
use super::{data, lints};
use crate::lexer::Built;
use crate::tables::shortcuts;

/// With no more operations than this, each step gets code of its own. More would only crowd the
/// branch predictor.
const MAX_OPS: usize = 96;

/// The type `Code`, for a module that has `TABLES` and imports the runtime's internals as `rt`.
pub fn code(face: &dyn Face, tables: &Tables, lexer: &Built) -> TokenStream {
    let hoists = tables.hoists;
    let tree_step = step_method("tree_step", &tables.tree_ops);
    let value_step = step_method("value_step", &tables.value_ops);
    let allow = lints::allow(face, &["clippy::missing_trait_methods"]);
    let shortcuts = shortcuts::build(tables).map(|it| data::shortcuts(face, &it));
    let forward = match shortcuts {
        Some(_) => quote!(pass.read_by_shortcuts((&TABLES, &SHORTCUTS), tokens, records)),
        None => quote!(pass.read(&TABLES, tokens, records)),
    };
    let is_in_context = lexer.extras.is_contextual();
    let views = tables
        .is_contextual()
        .then(|| view_items(face, lexer))
        .flatten();
    let forward_text = views.is_some().then(forward_text);
    quote! {
        #shortcuts
        #views
        /// The runtime's driver, compiled together with these tables.
        pub(in super::super) struct Code;
        /// The parts that gain by that.
        #allow
        impl rt::Code for Code {
            const MAY_HOIST: bool = #hoists;
            const MAY_LEX_IN_CONTEXT: bool = #is_in_context;
            fn forward(
                pass: &mut rt::Forward<'_>,
                tokens: &[rt::RawToken],
                records: &mut rt::Buffer<'_, u16>,
            ) -> Result<(), usize> {
                #forward
            }
            #forward_text
            #tree_step
            #value_step
        }
    }
}

/// The method that runs the forward pass with the direct code of views.
fn forward_text() -> TokenStream {
    let hide = lints::hide_from_clippy();
    quote! {
        #hide
        fn forward_text(
            pass: &mut rt::Forward<'_>,
            window: rt::Window<'_>,
            tokens: &mut rt::Buffer<'_, rt::RawToken>,
            records: &mut rt::Buffer<'_, u16>,
        ) -> usize {
            pass.read_text(&TABLES, |view, at| winner(window, view, at), window, tokens, records)
        }
    }
}

/// The method `name` with code for each step of `ops`, unless the runtime had better read them.
fn step_method(name: &str, ops: &[u16]) -> Option<TokenStream> {
    let ops: Vec<Op> = ops.as_chunks().0.iter().map(|op| Op::decode(*op)).collect();
    if ops.is_empty() || ops.len() > MAX_OPS || ops.iter().any(|op| op.runs_steps()) {
        return None;
    }
    let steps = Op::count_steps(&ops);
    let mut body = dispatch(&ops, 0..steps);
    // Punctuation only passes, and is so common that it is worth a test before all others.
    let only_passes = |step: &usize| ops[*step] == Op::passing();
    if let Some(step) = (0..steps).find(only_passes).filter(|_| steps > 2) {
        let (number, pass) = (Number::new(step), dispatch(&ops, step..step + 1));
        body = quote!(if step == #number { #pass } else #body);
    }
    let (name, step) = (word(name), word(if steps > 1 { "step" } else { "_" }));
    let (hide, inline) = (lints::hide_from_clippy(), inline_always());
    Some(quote! {
        #hide
        #inline
        fn #name<R: rt::Runner>(#step: u16, runner: &mut R) -> Result<(), R::Stop> {
            #body
            Ok(())
        }
    })
}

/// Chooses among `steps` by halving, as the actions are chosen.
fn dispatch(ops: &[Op], steps: Range<usize>) -> TokenStream {
    if steps.len() <= 1 {
        let call = |(at, op): (u16, Op)| {
            let [head, a, b, _] = op.encode().map(Number::new);
            let at = Number::new(at);
            quote!(runner.op(#at, #head, #a, #b)?;)
        };
        return Op::chain(ops, steps.start as u16).map(call).collect();
    }
    let middle = steps.start + steps.len() / 2;
    let first = dispatch(ops, steps.start..middle);
    let mut second = dispatch(ops, middle..steps.end);
    if steps.end - middle == 1 {
        second = quote!({ #second });
    }
    let middle = Number::new(middle);
    quote!(if step < #middle { #first } else #second)
}
