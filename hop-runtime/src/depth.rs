//! The limit that `.max_depth(n)` sets.
//!
//! Depth is measured on the tree. A parse that asks only for a value builds one for the purpose,
//! unless it has too few tokens to reach the limit.

use alloc::vec::Vec;
use core::ops::Range;

use crate::buffer::Buffer;
use crate::code::Code;
use crate::error::{Cause, Error};
use crate::segments::Segments;
use crate::tables::Tables;
use crate::tables::layout::{Label, TokenBits};
use crate::token::{Input, RawToken};
use crate::tree::build::{self, Nodes, node_at};
use crate::values::Source;

/// How deep a tree may be.
#[derive(Clone, Copy, Debug)]
pub struct MaxDepth {
    limit: usize,
    /// A pointer, so that a program which only asks for values, with no limit, holds no tree
    /// builder and no check.
    check_steps: Option<CheckFn>,
}

/// [`build_and_check`] for some code.
type CheckFn = fn(MaxDepth, &Tables, Input, &mut Buffer<RawToken>, &[u16]) -> Result<(), Error>;

impl MaxDepth {
    /// No limit.
    pub const NONE: Self = Self {
        limit: usize::MAX,
        check_steps: None,
    };

    /// At most `limit` nodes, the root included.
    pub const fn new<C: Code>(limit: usize) -> Self {
        Self {
            limit,
            check_steps: Some(build_and_check::<C>),
        }
    }

    /// Whether a tree of so many tokens can be too deep. Nested nodes over the same tokens all have
    /// different labels.
    #[inline]
    pub(crate) fn is_within_reach(self, tables: &Tables, tokens: usize) -> bool {
        let labels = Label::count(&tables.labels);
        tokens.saturating_mul(labels) > self.limit
    }

    /// Checks a sentence that has no tree yet.
    #[inline]
    pub(crate) fn check_steps(
        self,
        tables: &Tables,
        input: Input,
        tokens: &mut Buffer<RawToken>,
        steps: &[u16],
    ) -> Result<(), Error> {
        match self.check_steps {
            Some(check) if self.is_within_reach(tables, tokens.len()) => {
                check(self, tables, input, tokens, steps)
            }
            _ => Ok(()),
        }
    }

    /// Checks a tree.
    pub(crate) fn check_nodes(
        self,
        tables: &Tables,
        input: Input,
        tokens: &Segments<RawToken>,
        nodes: &Nodes,
    ) -> Result<(), Error> {
        if !self.is_within_reach(tables, tokens.len() as usize) {
            return Ok(());
        }
        let Some(culprit) = first_too_deep(tokens, nodes, self.limit) else {
            return Ok(());
        };
        let source = Source::new(input.bytes(), tokens, &tokens.last);
        let span = source.span(culprit.start, culprit.end);
        Err(Error::new(
            input,
            span,
            Cause::TooDeep { limit: self.limit },
        ))
    }
}

fn build_and_check<C: Code>(
    max_depth: MaxDepth,
    tables: &Tables,
    input: Input,
    tokens: &mut Buffer<RawToken>,
    steps: &[u16],
) -> Result<(), Error> {
    let mut labelled = Segments::whole(tokens.take(), ());
    let nodes = build::nodes::<C>(tables, &mut labelled, steps);
    max_depth.check_nodes(tables, input, &labelled, &nodes)?;
    *tokens = labelled.last.items.into();
    Ok(())
}

/// The tokens of the first node that lies deeper than `limit`, where the root is at depth 1.
///
/// Nodes stand in post-order, so going backwards meets each after its ancestors.
fn first_too_deep(tokens: &Segments<RawToken>, nodes: &Nodes, limit: usize) -> Option<Range<u32>> {
    if limit == 0 {
        let end_of_input = tokens.len() - 1;
        return Some(0..end_of_input);
    }
    let mut first: Option<Range<u32>> = None;
    // From the root down to the current node, the place of each one's first descendant.
    let mut path: Vec<u32> = Vec::new();
    for index in (0..nodes.len()).rev() {
        let node = node_at(nodes, index);
        while path.last().is_some_and(|start| *start > index) {
            path.pop();
        }
        path.push(index - node.descendants);

        let (depth, own_tokens) = (path.len(), node.first_token..node.end_token);
        let culprit = if depth == limit {
            // Leaves are not among the nodes, and any that is under this one is too deep.
            first_leaf(tokens, own_tokens)
        } else if depth - 1 == limit {
            Some(own_tokens)
        } else {
            None
        };
        // Of two that start together, the one met later is the outer or the earlier.
        if let Some(culprit) = culprit
            && first.as_ref().is_none_or(|it| culprit.start <= it.start)
        {
            first = Some(culprit);
        }
    }
    first
}

fn first_leaf(tokens: &Segments<RawToken>, mut among: Range<u32>) -> Option<Range<u32>> {
    let token = among.find(|token| TokenBits(tokens.get(*token).label).leaf().is_some())?;
    Some(token..token + 1)
}
