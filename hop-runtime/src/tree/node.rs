//! A node of a tree.

use core::fmt;
use core::ops::Range;

use super::build::{self, RawNode};
use super::{Child, Children, Event, Events, Rule, Token, Tree};
use crate::tables::layout::{Label, Leaf, NodeBits, TokenBits};
use crate::text::{Text, write_quoted};

/// One use of a rule. `Display` prints its S-expression.
#[derive(Clone, Copy)]
pub struct Node<'tree, 'input, R> {
    pub(super) tree: &'tree Tree<'input, R>,
    pub(super) raw: RawNode,
    /// Its place among the nodes, unless it is a leaf.
    pub(super) index: Option<u32>,
    /// Where it stands if it has no token.
    pub(super) offset: u32,
}

impl<'tree, 'input, R: Rule> Node<'tree, 'input, R> {
    /// `earliest` is where its parent starts.
    pub(super) fn inner(tree: &'tree Tree<'input, R>, index: u32, earliest: u32) -> Self {
        let raw = build::node_at(&tree.nodes, index);
        let offset = match raw.first_token {
            first if first < raw.end_token => tree.tokens.get(first).start,
            0 => earliest,
            next => tree.tokens.get(next - 1).end.max(earliest),
        };
        Self {
            tree,
            raw,
            index: Some(index),
            offset,
        }
    }

    /// The node that the token at `index` is, if it is a leaf.
    pub(super) fn leaf(tree: &'tree Tree<'input, R>, index: u32) -> Option<Self> {
        let token = tree.tokens.get(index);
        let bits = TokenBits(token.label);
        let leaf = Leaf::read(&tree.tables.leaves, bits.leaf()?);
        let raw = RawNode {
            bits: NodeBits::new(leaf.label).with_field(bits.field()),
            first_token: index,
            end_token: index + 1,
            descendants: 0,
        };
        Some(Self {
            tree,
            raw,
            index: None,
            offset: token.start,
        })
    }

    fn label(&self) -> Label {
        Label::read(&self.tree.tables.labels, self.raw.bits.label())
    }

    /// Its rule.
    pub fn rule(&self) -> R {
        R::rule(self.label().rule.into())
    }

    /// Its rule's name, as the grammar writes it.
    pub fn name(&self) -> &'input str {
        self.tree.tables.rule_names.get(self.label().rule.into())
    }

    /// Which of its rule's alternatives it matched, counted from 0 through all levels.
    pub fn alternative(&self) -> usize {
        self.label().alternative.into()
    }

    /// The bytes from its first token to its last.
    ///
    /// With no token it is empty, and stands after the previous token, or at its parent's start if
    /// that is later.
    pub fn span(&self) -> Range<usize> {
        let RawNode {
            first_token,
            end_token,
            ..
        } = self.raw;
        let end = if first_token < end_token {
            self.tree.tokens.get(end_token - 1).end
        } else {
            self.offset
        };
        let mut span = self.offset as usize..end as usize;
        // What was skipped at either end of the input has no other node to belong to.
        if let Some(damage) = &self.tree.damage
            && self.is_root()
        {
            for skip in [first_token, end_token]
                .map(|token| damage.skip_before(token))
                .iter()
                .flatten()
            {
                span = span.start.min(skip.span.start)..span.end.max(skip.span.end);
            }
        }
        span
    }

    pub(super) fn is_root(&self) -> bool {
        self.index == self.tree.nodes.len().checked_sub(1)
    }

    /// The input at its span.
    pub fn text(&self) -> &'input R::Text {
        R::Text::of(self.tree.input, self.span())
    }

    /// Its tokens and nodes, in order.
    pub fn children(&self) -> Children<'tree, 'input, R> {
        Children::new(*self)
    }

    /// The children that are nodes.
    pub fn nodes(&self) -> impl Iterator<Item = Self> + use<'tree, 'input, R> {
        self.children().filter_map(|child| child.as_node())
    }

    /// The children that the binding `name` covers. For a repeat these are its items, without
    /// separators.
    pub fn fields<'name>(
        &self,
        name: &'name str,
    ) -> impl Iterator<Item = Child<'tree, 'input, R>> + use<'tree, 'input, 'name, R> {
        self.children()
            .filter(move |child| child.field_names().any(|own| own == name))
    }

    /// The first child that the binding `name` covers.
    pub fn field(&self, name: &str) -> Option<Child<'tree, 'input, R>> {
        self.fields(name).next()
    }

    /// All the tokens under it, in order.
    pub fn tokens(
        &self,
    ) -> impl DoubleEndedIterator<Item = Token<'tree, 'input, R>> + use<'tree, 'input, R> {
        let tree = self.tree;
        (self.raw.first_token..self.raw.end_token).map(move |index| Token::new(tree, index))
    }

    /// Enters and leaves it and every node under it, and passes every token, in the order of the
    /// text.
    pub fn events(&self) -> Events<'tree, 'input, R> {
        Events::new(*self)
    }

    /// It and every node under it, parents first.
    pub fn descendants(&self) -> impl Iterator<Item = Self> + use<'tree, 'input, R> {
        self.events().filter_map(|event| {
            if let Event::Enter(node) = event {
                Some(node)
            } else {
                None
            }
        })
    }
}

impl<R: Rule> fmt::Display for Node<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut opening = "(";
        self.events().try_for_each(|event| match event {
            Event::Enter(node) => {
                f.write_str(core::mem::replace(&mut opening, " ("))?;
                f.write_str(node.name())
            }
            Event::Token(token) if token.is_missing() => write!(f, " (MISSING {})", token.name()),
            Event::Error(error) => {
                f.write_str(" (ERROR ")?;
                write_quoted(f, &self.tree.input.bytes()[error.span()])?;
                f.write_str(")")
            }
            Event::Token(token) => {
                f.write_str(" ")?;
                write_quoted(f, &self.tree.input.bytes()[token.span()])
            }
            Event::Leave(_) => f.write_str(")"),
        })
    }
}

impl<R: Rule> fmt::Debug for Node<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span())
    }
}
