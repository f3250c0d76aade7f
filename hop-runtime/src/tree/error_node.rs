//! The nodes that hold what recovery skipped.

use core::fmt;
use core::ops::Range;

use super::damage::Skip;
use super::{Rule, Token, Tree};
use crate::text::Text;

/// Input that recovery skipped: tokens that fit nowhere, and text that is no token.
///
/// It belongs to no rule, so it is no [`Node`](super::Node). Only a recovered tree has any.
#[derive(Clone, Copy)]
pub struct ErrorNode<'tree, 'input, R> {
    pub(super) tree: &'tree Tree<'input, R>,
    pub(super) skip: &'tree Skip,
}

impl<'tree, 'input, R: Rule> ErrorNode<'tree, 'input, R> {
    /// Its bytes in the input.
    pub fn span(&self) -> Range<usize> {
        self.skip.span.clone()
    }

    /// The input at its span.
    pub fn text(&self) -> &'input R::Text {
        R::Text::of(self.tree.input, self.span())
    }

    /// Its tokens, in order. Text that is no token lies between them.
    pub fn tokens(
        &self,
    ) -> impl DoubleEndedIterator<Item = Token<'tree, 'input, R>> + use<'tree, 'input, R> {
        let (tree, first) = (self.tree, self.tree.end + 1);
        let places = self.skip.tokens.clone();
        places.map(move |place| Token::new(tree, first + place))
    }
}

impl<R: Rule> fmt::Debug for ErrorNode<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ERROR@{:?}", self.span())
    }
}
