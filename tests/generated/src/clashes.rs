//! The user's names beside ours.

/// Has each name that a generated module has.
#[allow(missing_docs, clippy::must_use_candidate)]
pub mod ast {
    #[derive(Debug, PartialEq)]
    pub struct Rule {
        pub kind: TokenKind,
        pub code: Code,
    }

    #[derive(Debug, PartialEq)]
    pub enum TokenKind {
        Word(usize),
    }

    #[derive(Debug, PartialEq)]
    pub struct Code;

    #[derive(Debug, PartialEq)]
    pub enum Item {
        One(Rule),
        Empty,
    }

    pub fn sheet(rule: Rule) -> Item {
        Item::One(rule)
    }
}

hop_runtime::hop_mod!(pub clashing);
hop_runtime::hop_mod!(pub unclashing);
hop_runtime::hop_mod!(pub ours);

/// The same grammar through the macro.
pub mod clashing_by_macro {
    hop_macros::hop_grammar!("../generated/src/clashing.hop");
}

/// The same grammar through the macro.
pub mod ours_by_macro {
    hop_macros::hop_grammar!("../generated/src/ours.hop");
}
