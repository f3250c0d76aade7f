//! The flat tree, and the sink that builds it.
//!
//! Tokens stay where the lexer put them. Nodes stand in a second sequence, each after its
//! descendants. A node that is just one token, a *leaf*, is only a number in that token's label.

use alloc::vec::Vec;
use core::convert::Infallible;

use crate::code::Code;
use crate::pieces::Pieces;
use crate::tables::Tables;
use crate::token::RawToken;
use crate::walk::op::{Op, code};
use crate::walk::{self, Sink, Start};

/// How many fields, and how many kinds of leaf, a label has room for.
pub const LABEL_RANGE: usize = 1 << 10;

/// A token's label holds its kind, then its leaf plus 1, then its field.
pub const LEAF_SHIFT: u32 = 12;
/// Where the field stands in the label of a token or a node.
pub const FIELD_SHIFT: u32 = 22;

/// The kind in a token's label, or the label proper in a node's.
pub(super) fn low_bits(label: u32, of_token: bool) -> usize {
    (label & ((1 << if of_token { LEAF_SHIFT } else { FIELD_SHIFT }) - 1)) as usize
}

pub(crate) fn leaf(token: &RawToken) -> Option<usize> {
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
    /// Where it starts. In a slice this can be [`Start::INHERITED`], which its piece then spells
    /// out.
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
        Self {
            first_token: inherited.token,
            descendants: index - inherited.mark,
            ..self
        }
    }
}

pub(crate) type Nodes = Pieces<RawNode, Start>;

/// Tokens whose labels can be written.
pub(crate) trait Labels {
    fn label(&mut self, token: u32) -> &mut u32;
}

/// Some tokens, and the place of the first.
impl Labels for (&mut [RawToken], u32) {
    #[inline(always)]
    fn label(&mut self, token: u32) -> &mut u32 {
        &mut self.0[(token - self.1) as usize].label
    }
}

impl Labels for &mut Pieces<RawToken> {
    #[inline(always)]
    fn label(&mut self, token: u32) -> &mut u32 {
        &mut self.get_mut(token).label
    }
}

/// Builds nodes.
pub(crate) struct Builder<T> {
    tokens: T,
    /// How many nodes come before `nodes`.
    pub earlier: u32,
    pub nodes: Vec<RawNode>,
    /// What was cut off.
    pub cuts: Vec<Vec<RawNode>>,
}

impl<T> Builder<T> {
    pub fn new(tokens: T, capacity: usize) -> Self {
        Self {
            tokens,
            earlier: 0,
            nodes: Vec::with_capacity(capacity),
            cuts: Vec::new(),
        }
    }
}

impl<T: Labels> Sink for Builder<T> {
    type Stop = Infallible;
    const IS_TREE: bool = true;

    #[inline(always)]
    fn mark(&self) -> u32 {
        self.earlier + self.nodes.len() as u32
    }

    #[inline(always)]
    fn emit(&mut self, op: Op, start: Start, end: u32) -> Result<(), Infallible> {
        let (label, descendants) = (u32::from(op.a), self.mark().wrapping_sub(start.mark));
        if op.is(code::LEAF) {
            *self.tokens.label(start.token) |= label.wrapping_shl(op.b.into());
        } else if op.is(code::CLOSE) {
            self.nodes.push(RawNode {
                label,
                first_token: start.token,
                end_token: end,
                descendants,
            });
        } else if let Some(node) = self.nodes.last_mut().filter(|_| descendants != 0) {
            node.label |= label << FIELD_SHIFT;
        } else {
            *self.tokens.label(start.token) |= label << FIELD_SHIFT;
        }
        Ok(())
    }

    fn cut(&mut self) {
        // A short cut is copied, so that the buffer serves for the next.
        let is_short = self.nodes.len() < self.nodes.capacity() / 16;
        let mut cut = if is_short {
            self.nodes.drain(..).collect()
        } else {
            core::mem::take(&mut self.nodes)
        };
        cut.shrink_to_fit();
        self.cuts.push(cut);
    }
}

/// The nodes of a sentence. Leaves and fields are written into `tokens`.
pub(crate) fn nodes<C: Code>(
    tables: &Tables,
    tokens: &mut Pieces<RawToken>,
    steps: &[u16],
) -> Nodes {
    fn build<C: Code>(tables: &Tables, steps: &[u16], mut builder: Builder<impl Labels>) -> Nodes {
        let Ok(()) = walk::whole::<C, _>(tables, &tables.tree_ops, steps, &mut builder);
        Pieces::whole(builder.nodes, Start::default())
    }
    let capacity = tokens.len() as usize / 4;
    if cfg!(feature = "parallel") && !tokens.earlier.is_empty() {
        return build::<C>(tables, steps, Builder::new(tokens, capacity));
    }
    build::<C>(
        tables,
        steps,
        Builder::new((tokens.last.as_mut_slice(), 0), capacity),
    )
}

pub(crate) fn node_at(nodes: &Nodes, index: u32) -> RawNode {
    let piece = nodes.piece(index);
    piece.get(index).settled(index, piece.extra)
}
