//! The functions that have the runtime parse, and call the actions.

use proc_macro2::TokenStream;
use quote::quote;

use super::context::Context;
use super::lints;
use super::tokens::{Number, inline_always};
use super::types::Types;

/// The function `__hop_evaluate`, which parses and has the runtime call `run`.
///
/// It is generic over the actions, so that no lint judges the size of their error.
pub fn evaluate(context: &Context) -> TokenStream {
    let types = context.types;
    let (items, stacks) = (types.scope.items(), types.stacks(quote!('_)));
    let schedule = schedule_bound(types, quote!(HopActions::Error));
    let bounds = (types.generics).where_clause(Some(quote!(HopSchedule: #schedule)));
    // Values that stay on one thread need not be `Send`.
    let function = match types.runs_in_order() {
        true => quote!(::hop_runtime::Schedule::evaluate_in_order),
        false => quote!(__hop::Evaluate::evaluate),
    };
    let (generics, parameters, arguments) = (
        generic_over_actions(types),
        context.parameters(),
        context.arguments(),
    );
    let mut triggered = vec![lints::IMPLICIT_RETURN];
    triggered.extend(types.runs_in_order().then_some(lints::ABSOLUTE_PATHS));
    let (inline, allow) = (inline_always(), lints::allow(types.scope.face, &triggered));
    quote! {
        /// Parses, and runs the actions if the input is a sentence.
        #inline
        #allow
        fn __hop_evaluate<#generics, HopSchedule>(
            schedule: HopSchedule,
            request: &mut __hop::Request<'input, #items::Code>,
            #parameters
            stacks: &mut #stacks,
        ) -> __HopResult<(), ::hop_runtime::Error<HopActions::Error>>
        #bounds
        {
            #function(
                schedule,
                request,
                stacks,
                #inline |all, action, site| HopActions::run(action, site, #arguments all),
            )
        }
    }
}

/// The grammar's generics, and then `HopActions`.
fn generic_over_actions(types: &Types) -> TokenStream {
    let (generics, all) = (&types.generics, types.generics.all());
    let (parameters, arguments) = (generics.parameters(&all), generics.arguments(&all));
    quote!(#(#parameters,)* HopActions: __HopActions<#(#arguments),*>)
}

/// What a schedule must be to run the actions, which fail with `error`.
pub fn schedule_bound(types: &Types, error: TokenStream) -> TokenStream {
    let stacks = types.stacks(quote!('hop_storage));
    if types.runs_in_order() {
        quote!(::hop_runtime::Schedule)
    } else if types.plan.stacks.is_empty() {
        quote!(__hop::Evaluate<#stacks, #error>)
    } else {
        quote!(for<'hop_storage> __hop::Evaluate<#stacks, #error>)
    }
}

/// The function `__hop_recover`, which repairs the input and has the runtime call `run` and
/// `catch`. It returns whether the start rule's value is on its stack, and the errors.
pub fn recover(context: &Context) -> TokenStream {
    let types = context.types;
    let (plan, items) = (types.plan, types.scope.items());
    let (stacks, generics) = (types.stacks(quote!('_)), generic_over_actions(types));
    let (parameters, arguments) = (context.parameters(), context.arguments());
    let bounds = types.generics.where_clause(None);
    let run = quote!(HopActions::run(action, site, #arguments all));
    let catch = quote!(HopActions::catch(action, site, #arguments all));
    let first_catch = Number::new(plan.actions.len());
    // The steps that `Code` specialises have no catches.
    let (code, act) = match (plan.catches.is_empty(), plan.actions.is_empty()) {
        (true, _) => (quote!(#items::Code), run),
        (false, true) => (quote!(__hop::Interpreted), catch),
        (false, false) => (
            quote!(__hop::Interpreted),
            quote!(if action < #first_catch { #run } else { #catch }),
        ),
    };
    let triggered = [lints::ABSOLUTE_PATHS, lints::IMPLICIT_RETURN];
    let (inline, allow) = (inline_always(), lints::allow(types.scope.face, &triggered));
    quote! {
        /// Repairs the input, and runs the actions that it leaves intact.
        #allow
        fn __hop_recover<#generics>(
            request: &mut __hop::Request<'input, #items::Code>,
            #parameters
            stacks: &mut #stacks,
        ) -> (::core::primitive::bool, __HopVec<::hop_runtime::Error<HopActions::Error>>)
        #bounds
        {
            __hop::evaluate_recovering::<#code, _, _, _>(
                request,
                &#items::RECOVERY,
                stacks,
                #inline |all, action, site| #act,
            )
        }
    }
}
