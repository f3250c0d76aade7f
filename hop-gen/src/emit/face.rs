//! What differs between writing a file and expanding a macro.

use proc_macro2::TokenStream;

use crate::diagnostic::Span;
use crate::grammar::Code;

/// The format that a module states to the runtime.
pub(super) const FORMAT: u32 = 3;

/// Where the items will stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In a file, which is a module.
    File,
    /// Wherever the macro is called, which may be in a function.
    Macro {
        /// A number that tells this call from those in the scopes around it.
        call: u32,
    },
}

/// Part of a type or a path. A bracket may open in one part and close in a later one.
#[derive(Clone, Debug)]
pub enum Part {
    /// Code that the user wrote.
    User(Code),
    /// Code of ours.
    Ours(String),
}

/// Makes the tokens that `quote!` cannot: the user's code, comments, and text.
///
/// A file's tokens hold placeholders, so each method says where its result may stand.
pub trait Face {
    /// Where the items will stand.
    fn place(&self) -> Place;

    /// A whole type, path, pattern, name or literal, a list of generics without its `<>`, or all
    /// that stands between `use` and `;`.
    fn code(&self, parts: Vec<Part>) -> TokenStream;

    /// The predicates of a `where` clause, with commas between them and none at the end.
    fn predicates(&self, parts: Vec<Part>) -> TokenStream {
        self.code(parts)
    }

    /// The span for the function around the user's `block`. Some lints skip a function that a macro
    /// made, whoever wrote its body.
    fn span(&self, block: &Code) -> proc_macro2::Span;

    /// `label` and the user's `block`, as the last expression of a function.
    fn block(&self, label: &'static str, block: &Code) -> TokenStream;

    /// The variable `name`, such that `block` sees it. The grammar names it at `binding`, unless it
    /// is `span` or `state`.
    fn variable(&self, name: &str, binding: Option<&Code>, block: &Code) -> TokenStream;

    /// An expression of ours, in which a type error is the fault of the grammar at `span`.
    fn blamed(&self, expression: TokenStream, span: Span) -> TokenStream;

    /// A statement that is no code, but a comment on the line before it: the grammar's line.
    fn origin(&self, span: Span) -> TokenStream;

    /// An array of these items, each with a comma and a line end after it. Tables are too big to
    /// be worth building token by token.
    fn array(&self, items: String) -> TokenStream;

    /// `statements` unchanged. A file formats them apart from the blocks around them, so that deep
    /// code needs no deep stack.
    fn apart(&self, statements: TokenStream) -> TokenStream;

    /// The attribute for one line of a doc comment.
    fn doc(&self, line: &str) -> TokenStream;

    /// [`Self::code`] for code that is all the user's.
    fn user(&self, code: &Code) -> TokenStream {
        self.code(vec![Part::User(code.clone())])
    }

    /// [`Self::code`] for a name or a literal that we made from the user's text.
    fn ours(&self, code: String) -> TokenStream {
        self.code(vec![Part::Ours(code)])
    }
}

#[cfg(test)]
mod tests {
    /// A runtime that meets a newer format works out from it which version to ask for.
    #[test]
    fn the_patch_number_is_the_format() {
        assert_eq!(env!("CARGO_PKG_VERSION"), format!("0.1.{}", super::FORMAT));
    }
}
