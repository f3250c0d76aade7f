//! The flat tree, and the sink that builds it.
//!
//! Tokens stay where the lexer put them. Nodes stand in a second sequence, each after its descendants. A node that
//! is just one token, a *leaf*, is only a number in that token's label.

use alloc::vec::Vec;
use core::convert::Infallible;

use crate::pieces::{Piece, Pieces};
use crate::tables::Tables;
use crate::token::RawToken;
use crate::walk::op::code;
use crate::walk::{self, Sink, Start};

/// How many fields, and how many kinds of leaf, a label has room for.
pub const LABEL_RANGE: usize = 1 << 10;

/// A token's label holds its kind, then its leaf plus 1, then its field.
const LEAF_SHIFT: u32 = 12;
const FIELD_SHIFT: u32 = 22;

/// The kind in a token's label, or the label proper in a node's.
pub(super) fn low_bits(label: u32, of_token: bool) -> usize {
    (label & ((1 << if of_token { LEAF_SHIFT } else { FIELD_SHIFT }) - 1)) as usize
}

pub(super) fn leaf(token: &RawToken) -> Option<usize> {
    ((token.label >> LEAF_SHIFT) as usize % LABEL_RANGE).checked_sub(1)
}

pub(super) fn field(label: u32) -> u16 {
    (label >> FIELD_SHIFT) as u16
}

/// A node that is not a leaf.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RawNode {
    /// Its label, then its field.
    pub label: u32,
    /// Where it starts. In a slice this can be [`Start::INHERITED`], which its piece then spells out.
    pub first_token: u32,
    pub end_token: u32,
    /// How many nodes before it are its descendants.
    pub descendants: u32,
}

impl RawNode {
    /// The node at `index`, with `inherited` for a start that a slice did not know.
    pub fn settled(self, index: u32, inherited: Start) -> Self {
        if self.first_token != Start::INHERITED.token {
            return self;
        }
        Self { first_token: inherited.token, descendants: index - inherited.mark, ..self }
    }
}

pub(crate) type Nodes = Pieces<RawNode, Start>;

/// Tokens whose labels can be written.
pub(crate) trait Labels {
    fn label(&mut self, token: u32) -> &mut u32;
}

impl Labels for Piece<RawToken> {
    #[inline(always)]
    fn label(&mut self, token: u32) -> &mut u32 {
        &mut self.get_mut(token).label
    }
}

impl Labels for Pieces<RawToken> {
    #[inline(always)]
    fn label(&mut self, token: u32) -> &mut u32 {
        &mut self.get_mut(token).label
    }
}

/// Builds nodes.
pub(crate) struct Builder<'a, T> {
    pub tokens: &'a mut T,
    /// How many nodes come before `nodes`.
    pub earlier: u32,
    pub nodes: Vec<RawNode>,
    /// What was cut off.
    pub cuts: Vec<Vec<RawNode>>,
}

impl<'a, T> Builder<'a, T> {
    pub fn new(tokens: &'a mut T, capacity: usize) -> Self {
        Self { tokens, earlier: 0, nodes: Vec::with_capacity(capacity), cuts: Vec::new() }
    }
}

impl<T: Labels> Sink for Builder<'_, T> {
    type Stop = Infallible;
    const IS_TREE: bool = true;

    #[inline(always)]
    fn mark(&self) -> u32 {
        self.earlier + self.nodes.len() as u32
    }

    #[inline(always)]
    fn emit(&mut self, code: u8, argument: u16, start: Start, end: u32) -> Result<(), Infallible> {
        let (label, descendants) = (u32::from(argument), self.mark().wrapping_sub(start.mark));
        match (code, self.nodes.last_mut()) {
            (code::CLOSE, _) => {
                self.nodes.push(RawNode { label, first_token: start.token, end_token: end, descendants })
            }
            (code::LEAF, _) => *self.tokens.label(start.token) |= (label + 1) << LEAF_SHIFT,
            (code::FIELD_NODE, Some(node)) if descendants != 0 => node.label |= label << FIELD_SHIFT,
            _ => *self.tokens.label(start.token) |= label << FIELD_SHIFT,
        }
        Ok(())
    }

    fn cut(&mut self) {
        self.cuts.push(core::mem::take(&mut self.nodes));
    }
}

/// The nodes of a sentence. Leaves and fields are written into `tokens`.
pub(crate) fn nodes(tables: &Tables, tokens: &mut Pieces<RawToken>, steps: &[u16]) -> Nodes {
    let capacity = tokens.len() as usize / 4;
    let mut builder = Builder::new(tokens, capacity);
    let Ok(()) = walk::whole(tables, &tables.tree_ops, steps, &mut builder);
    Pieces::whole(builder.nodes, Start::default())
}

/// The tokens of the first node that lies deeper than `limit`, where the root is at depth 1.
pub(crate) fn too_deep(tokens: &Pieces<RawToken>, nodes: &Nodes, limit: usize) -> Option<(u32, u32)> {
    let mut found = (limit == 0).then(|| (0, tokens.len() - 1));
    // The first descendant of each ancestor.
    let mut ancestors = Vec::new();
    for index in (0..nodes.len()).rev() {
        let node = node_at(nodes, index);
        while ancestors.pop_if(|first| *first > index).is_some() {}
        ancestors.push(index - node.descendants);
        let culprit = if ancestors.len() == limit {
            (node.first_token..node.end_token).find(|token| leaf(tokens.get(*token)).is_some()).map(|it| (it, it + 1))
        } else {
            (ancestors.len() - 1 == limit).then_some((node.first_token, node.end_token))
        };
        found = culprit.filter(|culprit| found.is_none_or(|found| culprit.0 <= found.0)).or(found);
    }
    found
}

pub(super) fn node_at(nodes: &Nodes, index: u32) -> RawNode {
    let piece = nodes.piece(index);
    piece.get(index).settled(index, piece.extra)
}
