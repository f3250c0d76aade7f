//! Specialises the runtime's driver to one grammar's tables.

use std::ops::Range;

use hop_runtime::internal::{Op, Tables, code};
use proc_macro2::TokenStream;
use quote::quote;

use super::face::Face;
use super::lints;
use super::tokens::{Number, inline_always, word};

/// With no more operations than this, each step gets code of its own. More would only crowd the
/// branch predictor.
const MAX_OPS: usize = 96;

/// The type `Code`, for a module that has `TABLES` and imports the runtime's internals as `rt`.
pub fn code(face: &dyn Face, tables: &Tables) -> TokenStream {
    let hoists = tables.hoists;
    let tree_step = step_method("tree_step", &tables.tree_ops);
    let value_step = step_method("value_step", &tables.value_ops);
    let allow = lints::allow(face, &["clippy::missing_trait_methods"]);
    quote! {
        /// The runtime's driver, compiled together with these tables.
        pub(in super::super) struct Code;
        /// The parts that gain by that.
        #allow
        impl rt::Code for Code {
            const MAY_HOIST: bool = #hoists;
            fn forward(
                pass: &mut rt::Forward<'_>,
                tokens: &[rt::RawToken],
                records: &mut rt::Buffer<'_, u16>,
            ) -> Result<(), usize> {
                pass.read(&TABLES, tokens, records)
            }
            #tree_step
            #value_step
        }
    }
}

/// The method `name` with code for each step of `ops`, unless the runtime had better read them.
fn step_method(name: &str, ops: &[u16]) -> Option<TokenStream> {
    let ops: Vec<Op> = ops.as_chunks().0.iter().map(|op| Op::decode(*op)).collect();
    let runs_other_steps = |op: &Op| op.is(code::UNWIND | code::RESUME | code::HOIST);
    if ops.is_empty() || ops.len() > MAX_OPS || ops.iter().any(runs_other_steps) {
        return None;
    }
    // The tails of steps stand after all the steps.
    let steps = ops.iter().filter_map(next).min().unwrap_or(ops.len());
    let body = dispatch(&ops, 0..steps);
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

/// Where the step of `op` goes on, if it does.
fn next(op: &Op) -> Option<usize> {
    (op.next > 0).then_some(op.next.into())
}

/// Chooses among `steps` by halving, as the actions are chosen.
fn dispatch(ops: &[Op], steps: Range<usize>) -> TokenStream {
    if steps.len() <= 1 {
        let places = std::iter::successors(Some(steps.start), |at| next(&ops[*at]));
        let call = |at: usize| {
            let [head, a, b, _] = ops[at].encode().map(Number::new);
            let at = Number::new(at);
            quote!(runner.op(#at, #head, #a, #b)?;)
        };
        return places.map(call).collect();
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
