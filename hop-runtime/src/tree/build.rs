//! The flat tree, and the sink that builds it.
//!
//! Tokens stay where the lexer put them. Nodes stand in a second sequence, each after its
//! descendants. A node that is just one token, a *leaf*, is only a number in that token's bits.
//!
//! ```text
//! (sum (sum a) + (sum ( (sum (sum b) * (sum c)) ) ))
//!
//! tokens   0 a, a leaf   1 +   2 (   3 b, a leaf   4 *   5 c, a leaf   6 )
//! nodes    tokens 3..6, no descendants   tokens 2..7, 1 descendant   tokens 0..7, 2 descendants
//! ```

use alloc::vec::Vec;
use core::convert::Infallible;

use crate::buffer::Buffer;
use crate::code::Code;
use crate::segments::Segments;
use crate::tables::Tables;
use crate::tables::layout::{NodeBits, Output, Stamp, TokenBits};
use crate::token::RawToken;
use crate::walk::{self, Sink, Start};

/// A node that is not a leaf.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RawNode {
    pub bits: NodeBits,
    /// Where it starts. In a slice this can be [`Start::INHERITED`], which its segment then spells
    /// out.
    pub first_token: u32,
    /// The token after its last.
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
            descendants: index - inherited.nodes,
            ..self
        }
    }
}

/// The nodes of a tree. Each segment has what [`Start::INHERITED`] stands for in it.
pub(crate) type Nodes = Segments<RawNode, Start>;

/// Tokens that can be stamped.
pub(crate) trait Tokens {
    /// Whether they are all that a walk from start to end meets, so that nothing comes before.
    const ARE_ALL: bool = false;

    fn token(&mut self, index: u32) -> &mut RawToken;
}

impl Tokens for &mut [RawToken] {
    const ARE_ALL: bool = true;

    #[inline(always)]
    fn token(&mut self, index: u32) -> &mut RawToken {
        &mut self[index as usize]
    }
}

/// Some tokens, and the place of the first.
impl Tokens for (&mut [RawToken], u32) {
    #[inline(always)]
    fn token(&mut self, index: u32) -> &mut RawToken {
        let (tokens, first) = self;
        &mut tokens[(index - *first) as usize]
    }
}

impl Tokens for &mut Segments<RawToken> {
    #[inline(always)]
    fn token(&mut self, index: u32) -> &mut RawToken {
        self.get_mut(index)
    }
}

/// Builds nodes.
pub(crate) struct Builder<T> {
    tokens: T,
    /// How many nodes come before `nodes`.
    pub earlier: u32,
    pub nodes: Buffer<'static, RawNode>,
    /// What was cut off.
    pub cuts: Vec<Vec<RawNode>>,
}

impl<T> Builder<T> {
    pub fn new(tokens: T, capacity: usize) -> Self {
        Self {
            tokens,
            earlier: 0,
            nodes: Vec::with_capacity(capacity).into(),
            cuts: Vec::new(),
        }
    }
}

impl<T: Tokens> Sink for Builder<T> {
    type Stop = Infallible;
    const OUTPUT: Output = Output::Tree;

    #[inline(always)]
    fn nodes(&self) -> u32 {
        let earlier = if T::ARE_ALL { 0 } else { self.earlier };
        earlier + self.nodes.len() as u32
    }

    #[inline(always)]
    fn close_node(&mut self, label: u16, start: Start, end: u32) {
        // For an inherited start this count means nothing, and `settled` replaces it.
        let descendants = self.nodes().wrapping_sub(start.nodes);
        self.nodes.push(RawNode {
            bits: NodeBits::new(label),
            first_token: start.token,
            end_token: end,
            descendants,
        });
    }

    #[inline(always)]
    fn stamp_token(&mut self, token: u32, stamp: Stamp) {
        let token = self.tokens.token(token);
        token.label = TokenBits(token.label).with(stamp).0;
    }

    #[inline(always)]
    fn name_node(&mut self, field: u16, start: Start) {
        // A node that added nothing to the sequence is a leaf.
        let is_leaf = start.nodes == self.nodes();
        match self.nodes.last_mut() {
            Some(node) if !is_leaf => node.bits = node.bits.with_field(field),
            _ => self.stamp_token(start.token, Stamp::field(field)),
        }
    }

    fn cut(&mut self) {
        // A short cut is copied, so that the buffer serves for the next.
        let is_short = self.nodes.len() < self.nodes.capacity() / 16;
        let mut cut = if is_short {
            self.nodes.split_off(0)
        } else {
            self.nodes.take()
        };
        cut.shrink_to_fit();
        self.cuts.push(cut);
    }
}

/// The nodes of a sentence. Leaves and fields are written into `tokens`.
pub(crate) fn nodes<C: Code>(
    tables: &Tables,
    tokens: &mut Segments<RawToken>,
    steps: &[u16],
) -> Nodes {
    fn build<C: Code>(tables: &Tables, steps: &[u16], mut builder: Builder<impl Tokens>) -> Nodes {
        let Ok(()) = walk::whole::<C, _>(tables, steps, &mut builder);
        Segments::whole(builder.nodes.take(), Start::default())
    }
    let capacity = tokens.len() as usize / 4;
    if cfg!(feature = "parallel") && !tokens.earlier.is_empty() {
        return build::<C>(tables, steps, Builder::new(tokens, capacity));
    }
    // One segment needs no search for each token.
    let only_segment = tokens.last.as_mut_slice();
    build::<C>(tables, steps, Builder::new(only_segment, capacity))
}

/// One node that holds all of `tokens`, for when they are no sentence.
pub(crate) fn bare_root(tokens: &Segments<RawToken>) -> Nodes {
    let root = RawNode {
        end_token: tokens.len() - 1,
        ..RawNode::default()
    };
    Segments::whole(alloc::vec![root], Start::default())
}

/// The node at `index`, with its start spelled out.
pub(crate) fn node_at(nodes: &Nodes, index: u32) -> RawNode {
    let segment = nodes.segment(index);
    segment.get(index).settled(index, segment.extra)
}
