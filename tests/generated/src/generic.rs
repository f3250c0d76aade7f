//! A grammar that is generic over what builds its values, in a file and in the macro.

/// Makes the values of a parse.
pub trait Builder<'ast> {
    /// What it makes.
    type Node;
    /// A name.
    fn leaf(&'ast self, name: &'ast str) -> Self::Node;
    /// A sum, whose sign stands at `place`.
    fn add(&'ast self, left: Self::Node, place: usize, right: Self::Node) -> Self::Node;
}

/// Gives names that outlive the text.
#[derive(Debug)]
pub struct Names<'ast>(pub &'ast [&'ast str]);

impl<'ast> Names<'ast> {
    /// The known name that equals `text`.
    pub fn keep(&mut self, text: &str) -> &'ast str {
        self.0.iter().find(|name| **name == text).unwrap_or(&"")
    }
}

hop_runtime::hop_mod!(pub built, "generic.hop");

/// The same from the macro.
pub mod expanded {
    hop_macros::hop_grammar!("../generated/src/generic.hop");
}
