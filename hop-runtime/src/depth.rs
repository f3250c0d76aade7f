//! The limit that `.max_depth(n)` sets.

use alloc::vec::Vec;

use crate::buffer::Buffer;
use crate::code::Code;
use crate::error::{Cause, Error};
use crate::pieces::Pieces;
use crate::request::Call;
use crate::token::RawToken;
use crate::tree::build::{Nodes, leaf, node_at};
use crate::values::Source;

/// Builds the tree of some tokens and steps, only to check its depth.
type Check = fn(&Call, &mut Buffer<RawToken>, &[u16]) -> Result<(), Error>;

/// How deep a tree may be.
#[derive(Clone, Copy, Debug)]
pub struct MaxDepth {
    limit: usize,
    /// A pointer, so that a program which only asks for values, with no limit, holds no tree
    /// builder.
    check: Option<Check>,
}

impl MaxDepth {
    /// No limit.
    pub const NONE: Self = Self {
        limit: usize::MAX,
        check: None,
    };

    /// At most `limit` nodes, the root included.
    pub const fn new<C: Code>(limit: usize) -> Self {
        Self {
            limit,
            check: Some(check_steps::<C>),
        }
    }
}

fn check_steps<C: Code>(
    call: &Call,
    tokens: &mut Buffer<RawToken>,
    steps: &[u16],
) -> Result<(), Error> {
    let mut labelled = Pieces::whole(tokens.take(), ());
    call.nodes::<C>(&mut labelled, steps)?;
    *tokens = labelled.last.items.into();
    Ok(())
}

impl Call<'_> {
    /// Whether a tree of so many tokens can be too deep. Nested nodes over the same tokens all have
    /// different labels.
    #[inline]
    pub fn may_be_too_deep(&self, tokens: usize) -> bool {
        tokens.saturating_mul(self.tables.labels.len() / 2) > self.max_depth.limit
    }

    /// Checks the depth of a sentence that has no tree yet.
    #[inline]
    pub fn check_depth_of_steps(
        &self,
        tokens: &mut Buffer<RawToken>,
        steps: &[u16],
    ) -> Result<(), Error> {
        match self.max_depth.check {
            Some(check) if self.may_be_too_deep(tokens.len()) => check(self, tokens, steps),
            _ => Ok(()),
        }
    }

    pub fn check_depth(&self, tokens: &Pieces<RawToken>, nodes: &Nodes) -> Result<(), Error> {
        let (is_needed, limit) = (
            self.may_be_too_deep(tokens.len() as usize),
            self.max_depth.limit,
        );
        let Some((first, end)) = is_needed.then(|| too_deep(tokens, nodes, limit)).flatten() else {
            return Ok(());
        };
        let span = Source::new(self.input.bytes(), tokens, &tokens.last).span(first, end);
        Err(Error::new(self.input, span, Cause::TooDeep { limit }))
    }
}

/// The tokens of the first node that lies deeper than `limit`, where the root is at depth 1.
fn too_deep(tokens: &Pieces<RawToken>, nodes: &Nodes, limit: usize) -> Option<(u32, u32)> {
    let mut found = (limit == 0).then(|| (0, tokens.len() - 1));
    // The first descendant of each ancestor.
    let mut ancestors = Vec::new();
    for index in (0..nodes.len()).rev() {
        let node = node_at(nodes, index);
        while ancestors.pop_if(|first| *first > index).is_some() {}
        ancestors.push(index - node.descendants);
        let culprit = if ancestors.len() == limit {
            (node.first_token..node.end_token)
                .find(|token| leaf(tokens.get(*token)).is_some())
                .map(|it| (it, it + 1))
        } else {
            (ancestors.len() - 1 == limit).then_some((node.first_token, node.end_token))
        };
        found = culprit
            .filter(|culprit| found.is_none_or(|found| culprit.0 <= found.0))
            .or(found);
    }
    found
}
