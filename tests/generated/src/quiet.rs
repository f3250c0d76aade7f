//! Generated code triggers no lint that it does not allow, and allows few.
#![forbid(
    clippy::arithmetic_side_effects,
    clippy::as_conversions,
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::missing_const_for_fn,
    clippy::needless_pass_by_value,
    clippy::panic,
    clippy::type_complexity,
    clippy::unnecessary_wraps,
    clippy::unreachable,
    clippy::unwrap_used,
    unreachable_code,
    unreachable_patterns,
    unused_assignments,
    unused_braces,
    unused_imports,
    unused_labels,
    unused_lifetimes,
    unused_mut,
    unused_parens,
    unused_variables
)]
#![deny(
    clippy::nursery,
    let_underscore_drop,
    single_use_lifetimes,
    trivial_casts,
    unit_bindings,
    unnameable_types,
    unused_qualifications,
    unused_results
)]

/// An error that clippy finds large.
#[derive(Debug)]
pub struct Big(pub [u8; 200]);

/// A value that is boxed.
#[derive(Debug)]
pub struct Expr(pub u8);

/// A key and its value.
pub type Pair<'input> = (&'input str, Option<&'input str>);

hop_runtime::hop_mod!(pub wrapped);
hop_runtime::hop_mod!(unused, "wrapped.hop");

/// The same grammar through the macro.
pub mod wrapped_by_macro {
    hop_macros::hop_grammar!("../generated/src/wrapped.hop");
}

hop_runtime::hop_mod!(pub caught);
hop_runtime::hop_mod!(pub only_catches);

/// The same grammar through the macro.
pub mod caught_by_macro {
    hop_macros::hop_grammar!("../generated/src/caught.hop");
}

hop_runtime::hop_mod!(
    #[expect(clippy::blanket_clippy_restriction_lints, reason = "that is the test")]
    #[deny(clippy::restriction)]
    styled
);

#[expect(clippy::blanket_clippy_restriction_lints, reason = "that is the test")]
#[deny(clippy::restriction)]
/// The same grammar through the macro.
mod styled_by_macro {
    hop_macros::hop_grammar!("../generated/src/styled.hop");
}
