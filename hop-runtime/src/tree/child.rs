//! Tokens, and children that may be tokens or nodes.

use core::fmt;
use core::ops::Range;

use super::{ErrorNode, Node, Rule, Tree};
use crate::tables::layout::{Leaf, TokenBits};
use crate::text::Text;

/// One token of a tree.
#[derive(Clone, Copy)]
pub struct Token<'tree, 'input, R> {
    tree: &'tree Tree<'input, R>,
    index: u32,
}

impl<'tree, 'input, R: Rule> Token<'tree, 'input, R> {
    pub(super) fn new(tree: &'tree Tree<'input, R>, index: u32) -> Self {
        Self { tree, index }
    }

    fn bits(&self) -> TokenBits {
        TokenBits(self.tree.tokens.get(self.index).label)
    }

    /// Its kind.
    pub fn kind(&self) -> R::TokenKind {
        R::token_kind(self.bits().kind())
    }

    /// The name of its kind, as errors give it: `NUMBER` or `"+"`.
    pub fn name(&self) -> &'input str {
        self.tree.tables.token_names.get(self.bits().kind())
    }

    /// Its bytes in the input.
    pub fn span(&self) -> Range<usize> {
        let token = self.tree.tokens.get(self.index);
        token.span()
    }

    /// The input at its span.
    pub fn text(&self) -> &'input R::Text {
        R::Text::of(self.tree.input, self.span())
    }

    /// The skipped text between the previous token and this one, such as spaces and comments. It
    /// includes any error node there, and is empty for a token inside one.
    pub fn skipped(&self) -> &'input R::Text {
        let start = match self.index {
            0 => 0,
            index if index > self.tree.end => self.tree.tokens.get(index).start,
            index => self.tree.tokens.get(index - 1).end,
        };
        R::Text::of(self.tree.input, start as usize..self.span().start)
    }

    /// Whether recovery added it. Its span is then empty.
    pub fn is_missing(&self) -> bool {
        let damage = self.tree.damage.as_ref();
        damage.is_some_and(|damage| damage.is_missing(self.index))
    }

    fn field(&self) -> u16 {
        let bits = self.bits();
        match bits.leaf() {
            Some(leaf) => Leaf::read(&self.tree.tables.leaves, leaf).field,
            None => bits.field(),
        }
    }
}

impl<R: Rule> fmt::Debug for Token<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span())
    }
}

/// A child of a node.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Child<'tree, 'input, R> {
    /// A use of a rule.
    Node(Node<'tree, 'input, R>),
    /// A token.
    Token(Token<'tree, 'input, R>),
    /// Input that recovery skipped.
    Error(ErrorNode<'tree, 'input, R>),
}

impl<'tree, 'input, R: Rule> Child<'tree, 'input, R> {
    /// The node, if it is one.
    pub fn as_node(&self) -> Option<Node<'tree, 'input, R>> {
        if let Self::Node(node) = self {
            Some(*node)
        } else {
            None
        }
    }

    /// The token, if it is one.
    pub fn as_token(&self) -> Option<Token<'tree, 'input, R>> {
        if let Self::Token(token) = self {
            Some(*token)
        } else {
            None
        }
    }

    /// The error node, if it is one.
    pub fn as_error(&self) -> Option<ErrorNode<'tree, 'input, R>> {
        if let Self::Error(error) = self {
            Some(*error)
        } else {
            None
        }
    }

    /// Its bytes in the input.
    pub fn span(&self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Token(token) => token.span(),
            Self::Error(error) => error.span(),
        }
    }

    /// The input at its span.
    pub fn text(&self) -> &'input R::Text {
        match self {
            Self::Node(node) => node.text(),
            Self::Token(token) => token.text(),
            Self::Error(error) => error.text(),
        }
    }

    /// The names of the bindings that cover it in its parent, in alphabetical order.
    pub fn field_names(&self) -> impl Iterator<Item = &'input str> + use<'input, R> {
        let (tables, field) = match self {
            Self::Node(node) => (node.tree.tables, node.raw.bits.field()),
            Self::Token(token) => (token.tree.tables, token.field()),
            Self::Error(error) => (error.tree.tables, 0),
        };
        tables.field_names.get(field.into()).split_terminator(' ')
    }
}

impl<R: Rule> fmt::Debug for Child<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Node(node) => node.fmt(f),
            Self::Token(token) => token.fmt(f),
            Self::Error(error) => error.fmt(f),
        }
    }
}
