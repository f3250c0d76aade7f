//! How generated code keeps out of the way of the user's lints.
//!
//! - No `allow` covers an action, so it is linted as it would be anywhere else.
//! - An `allow` is an error under a `forbid` of its lint, so code avoids what it can. For the rest,
//!   each item allows by name what it triggers. A group is never allowed.
//! - Whether our public items are `dead_code` or `unreachable_pub` depends on the program around
//!   them, so those lints count as triggered.
//! - Most lints skip the tokens that a macro of another crate makes, so the macro allows few.
//! - Code that only makes the tables faster is hidden from clippy. The parser is the same without.

use proc_macro2::TokenStream;
use quote::quote;

use super::face::{Face, Place};

/// clippy reports a function with more lines than this.
pub const MANY_LINES: usize = 100;

// Lints of style from clippy's `restriction` group, which several items trigger.
pub const ABSOLUTE_PATHS: &str = "clippy::absolute_paths";
pub const IMPLICIT_RETURN: &str = "clippy::implicit_return";
pub const IMPL_TRAIT: &str = "clippy::impl_trait_in_params";
pub const ITEM_ORDER: &str = "clippy::arbitrary_source_item_ordering";
pub const MISSING_INLINE: &str = "clippy::missing_inline_in_public_items";
pub const QUESTION_MARK: &str = "clippy::question_mark_used";
pub const SHORT_NAME: &str = "clippy::min_ident_chars";

/// What a function triggers that has all of a grammar's generics, and may not need one.
pub const OF_GENERICS: [&str; 7] = [
    "clippy::elidable_lifetime_names",
    "clippy::extra_unused_lifetimes",
    "clippy::extra_unused_type_parameters",
    "clippy::needless_lifetimes",
    "clippy::type_complexity",
    "single_use_lifetimes",
    "unused_lifetimes",
];

/// Those of the lints that we trigger which also look at the tokens of a macro.
const SEEN_IN_MACROS: [&str; 7] = [
    "clippy::enum_variant_names",
    "clippy::exhaustive_enums",
    "clippy::field_scoped_visibility_modifiers",
    "clippy::pub_use",
    "clippy::too_many_arguments",
    "clippy::upper_case_acronyms",
    IMPL_TRAIT,
];

/// An attribute that allows `lints` on code of ours.
pub fn allow(face: &dyn Face, lints: &[&str]) -> TokenStream {
    let mut lints = lints.to_vec();
    if face.place() != Place::File {
        lints.retain(|lint| SEEN_IN_MACROS.contains(lint));
    }
    allow_on_users_tokens(face, &lints)
}

/// An attribute that allows `lints` on an item that is linted in every face.
pub fn allow_on_users_tokens(face: &dyn Face, lints: &[&str]) -> TokenStream {
    if lints.is_empty() {
        return TokenStream::new();
    }
    let mut lints = lints.to_vec();
    if face.place() == Place::File {
        // The attribute is itself an offence.
        lints.push("clippy::allow_attributes");
    }
    let path = |lint: &&str| lint.parse::<TokenStream>().expect("it is a path");
    let lints = lints.iter().map(path);
    quote!(#[allow(#(#lints,)* reason = "generated")])
}

/// The attribute for code that only makes the tables faster.
pub fn hide_from_clippy() -> TokenStream {
    quote!(#[cfg(not(clippy))])
}
