//! A lexer's extras as static data.

use hop_runtime::internal::LexerExtras;
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::data;
use crate::emit::face::Face;
use crate::emit::tokens::{Number, array};

/// An expression of the type `&'static LexerExtras`.
pub(super) fn reference(face: &dyn Face, extras: &LexerExtras) -> TokenStream {
    if extras.size() == 0 {
        return quote!(&rt::NO_EXTRAS);
    }
    // Each is plain data, whose `Debug` form is Rust.
    fn structs(face: &dyn Face, items: &[impl std::fmt::Debug]) -> TokenStream {
        let array = array(face, items.iter().map(|item| format!("rt::{item:?}")));
        quote!(rt::Cow::Borrowed(&#array))
    }
    let (details, closers) = (
        structs(face, &extras.details),
        structs(face, &extras.closers),
    );
    let (views, contenders) = (
        structs(face, &extras.views),
        structs(face, &extras.contenders),
    );
    let glued = array(face, extras.glued.iter().map(|pair| format!("{pair:?}")));
    let (lists, view_count) = (
        data::lists(face, &extras.lists),
        Number::new(extras.view_count),
    );
    quote! {
        &rt::LexerExtras {
            details: #details,
            closers: #closers,
            lists: #lists,
            view_count: #view_count,
            views: #views,
            contenders: #contenders,
            glued: rt::Cow::Borrowed(&#glued),
        }
    }
}
