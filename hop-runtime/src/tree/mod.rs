//! Syntax trees.

pub(crate) mod build;
mod child;
pub(crate) mod damage;
mod error_node;
mod node;
mod traverse;

use alloc::boxed::Box;
use core::fmt;
use core::marker::PhantomData;

use crate::segments::Segments;
use crate::tables::Tables;
use crate::text::Text;
use crate::token::{Input, RawToken};
use build::Nodes;
pub use child::{Child, Token};
use damage::Damage;
pub use error_node::ErrorNode;
pub use node::Node;
pub use traverse::{Children, Event, Events};

/// The enum of a grammar's rules, which the generated module calls `Rule`.
///
/// It lets code work on the trees of any grammar. Only generated code implements it.
pub trait Rule: Copy + Eq + fmt::Debug {
    /// The grammar's enum of token kinds.
    type TokenKind: Copy + Eq + fmt::Debug;
    /// `str`, or `[u8]` for a grammar with `bytes;`.
    type Text: Text + ?Sized;

    #[doc(hidden)]
    fn rule(index: usize) -> Self;
    #[doc(hidden)]
    fn token_kind(index: usize) -> Self::TokenKind;
}

/// The tree of one input: a node for each use of a rule, holding its tokens and nodes in order.
///
/// It is flat, so walking, printing and dropping it use no recursion. `Display` prints the
/// S-expression.
#[derive(Clone)]
pub struct Tree<'input, R> {
    tables: &'input Tables,
    input: Input<'input>,
    /// Those of the sentence, the end of the input, and then any that recovery skipped.
    tokens: Segments<RawToken>,
    /// The place of the end of the input.
    end: u32,
    nodes: Nodes,
    damage: Option<Box<Damage>>,
    rules: PhantomData<fn() -> R>,
}

impl<'input, R: Rule> Tree<'input, R> {
    pub(crate) fn new(
        tables: &'input Tables,
        input: Input<'input>,
        mut tokens: Segments<RawToken>,
        mut nodes: Nodes,
    ) -> Self {
        tokens.shrink();
        nodes.shrink();
        Self {
            tables,
            input,
            end: tokens.len() - 1,
            tokens,
            nodes,
            damage: None,
            rules: PhantomData,
        }
    }

    /// The tree of a repaired sentence, which has one segment of tokens.
    pub(crate) fn with_damage(mut self, mut damage: Damage) -> Self {
        if !damage.missing.is_empty() || !damage.skips.is_empty() {
            self.tokens.last.items.append(&mut damage.skipped);
            self.damage = Some(Box::new(damage));
        }
        self
    }

    /// The node of the start rule, or of the rule that it merely refers to.
    pub fn root(&self) -> Node<'_, 'input, R> {
        match self.nodes.len().checked_sub(1) {
            Some(index) => Node::inner(self, index, 0),
            None => Node::leaf(self, 0).expect("a tree with no other node is a leaf"),
        }
    }

    /// Every token, in order. After recovery these are a sentence: they include the missing ones,
    /// and not those of error nodes.
    pub fn tokens(
        &self,
    ) -> impl DoubleEndedIterator<Item = Token<'_, 'input, R>> + ExactSizeIterator {
        (0..self.end).map(|index| Token::new(self, index))
    }

    /// The skipped text after the last token.
    pub fn trailing(&self) -> &'input R::Text {
        Token::new(self, self.end).skipped()
    }
}

impl<R: Rule> fmt::Display for Tree<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl<R: Rule> fmt::Debug for Tree<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
