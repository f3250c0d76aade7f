//! Generated parsers in a crate that allows little.
#![no_std]
#![forbid(unsafe_code)]
#![deny(
    warnings,
    missing_docs,
    missing_debug_implementations,
    unreachable_pub,
    unused,
    rust_2018_idioms
)]
#![deny(clippy::all, clippy::pedantic)]

extern crate alloc;

pub mod clashes;
pub mod generic;
mod linted;
pub mod own;
pub mod quiet;

hop_runtime::hop_mod!(pub one_token, "a/g.hop");
hop_runtime::hop_mod!(pub one_byte, "b/g.hop");
hop_runtime::hop_mod!(pub names);
hop_runtime::hop_mod!(pub asking);
hop_runtime::hop_mod!(pub looking);
hop_runtime::hop_mod!(rule_named_rule);
hop_runtime::hop_mod!(pub texts);
hop_runtime::hop_mod!(unused, "a/g.hop");

#[allow(non_camel_case_types)]
mod shadows {
    macro_rules! units {
        ($($name:ident)*) => { $(pub(crate) struct $name;)* };
    }
    units!(Box Code Err None Ok Option Result Rule Schedule Some Vec str u16 usize);

    pub(crate) mod core {
        pub(crate) const NAME: () = ();
    }

    pub(crate) fn comment(rest: &::core::primitive::str) -> ::core::primitive::usize {
        rest.len()
    }
}

/// Two grammars in one module, with a value that is private and not `Send`.
pub mod inline {
    use alloc::rc::Rc;

    struct Private(Rc<usize>);

    hop_macros::hop_grammar! {
        pub shared -> Private = marks:"x"* => { Private(Rc::new(marks.len())) };
    }

    hop_macros::hop_grammar! {
        skip r"\s+";
        token WORD = r"[a-z]+";
        pub spans -> (::core::ops::Range<usize>, usize) = "[" inner:padded "]";
        padded -> (::core::ops::Range<usize>, usize)
            = nothing type:WORD nothing => { (span, r#type.len()) };
        nothing = ;
    }

    /// How many `x` there are.
    #[must_use]
    pub fn count(text: &str) -> Option<usize> {
        shared().parse(text).ok().map(|private| *private.0)
    }
}
