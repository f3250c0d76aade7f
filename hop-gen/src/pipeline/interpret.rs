//! Runs a compiled grammar with no Rust compile, on the driver that generated code uses.

use hop_runtime::internal::{Input, Interpreted, MaxDepth, ONE_THREAD, Request};
use hop_runtime::{Error, Schedule, Tree};

use crate::collections::index::Id;
use crate::grammar::{RuleId, TokenId};
use crate::pipeline::Compiled;
use crate::tables::NameId;

impl hop_runtime::Rule for NameId {
    type TokenKind = TokenId;
    type Text = [u8];

    fn rule(index: usize) -> Self {
        Self::new(index)
    }

    fn token_kind(index: usize) -> TokenId {
        TokenId::new(index)
    }
}

impl Compiled {
    /// A request for any [`Schedule`]. `start` is a start rule, and the grammar has no scanner
    /// function.
    pub fn request<'input>(
        &'input self,
        start: RuleId,
        input: Input<'input>,
        max_depth: usize,
    ) -> Request<'input> {
        let start = self
            .grammar
            .starts()
            .position(|rule| rule == start)
            .expect("it is a start rule");
        Request::new(
            &self.tables,
            self.lexer.interpreted(),
            start,
            MaxDepth::new::<Interpreted>(max_depth),
            input,
        )
    }

    /// The tree of `input`, on one thread.
    pub fn tree<'input>(
        &'input self,
        start: RuleId,
        input: Input<'input>,
    ) -> Result<Tree<'input, NameId>, Error> {
        ONE_THREAD.tree(self.request(start, input, usize::MAX))
    }
}
