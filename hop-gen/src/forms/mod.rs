//! The three forms, tried in order until one has no conflict.
//!
//! | form | steps |
//! | --- | --- |
//! | as-written | levels expanded, [`empties`], [`forbidden`], [`copies`] |
//! | adapted | those, then [`adjacency`] and [`roles`] |
//! | bracketed | levels as loops, [`empties`], [`weights`], [`contents`], [`flatten`], [`forbidden`] |

pub mod adjacency;
pub mod bracketed;
pub mod contents;
pub mod copies;
pub mod empties;
pub mod flatten;
pub mod forbidden;
mod loops;
pub mod roles;
mod share;
pub mod solver;
pub mod weights;

use std::fmt;

use adjacency::Adjacent;
use weights::Embedding;

use crate::lower::{Levels, Lowering};
use crate::network::{Network, TooLarge};
use crate::precedence::order::Conflict;

/// How far a grammar was rewritten to make it HOP(k).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// Empty matches and copy rules removed, and levels expanded.
    AsWritten,
    /// Also rules inlined so that no two meet, and tokens split into roles.
    Adapted,
    /// Recursion turned into loops, but for what brackets enclose.
    Bracketed,
}

impl Form {
    /// In the order they are tried.
    pub const ALL: [Self; 3] = [Self::AsWritten, Self::Adapted, Self::Bracketed];
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["as-written", "adapted", "bracketed"][*self as usize])
    }
}

/// Why a form does not fit.
#[derive(Clone, Debug)]
pub enum Failure {
    /// Two rules stand side by side, at each of these places.
    Adjacent(Vec<Adjacent>),
    /// Words of this network conflict at the order given.
    Conflicts(Box<Network>, usize, Vec<Conflict>),
    /// No brackets enclose this recursion.
    Embedding(Embedding),
    /// Something outgrew its limit.
    TooLarge(TooLarge),
}

impl From<TooLarge> for Failure {
    fn from(error: TooLarge) -> Self {
        Self::TooLarge(error)
    }
}

/// Brings one grammar to each form, sharing the steps that forms have in common.
pub struct Rewriter<'g> {
    /// The grammar, and what the marks of its networks refer to.
    pub lowering: Lowering<'g>,
    plain: Option<Result<Network, TooLarge>>,
}

impl<'g> Rewriter<'g> {
    /// Starts on `grammar`.
    pub fn new(grammar: &'g crate::grammar::Grammar) -> Self {
        Self {
            lowering: Lowering::new(grammar),
            plain: None,
        }
    }

    /// The grammar with no empty match, and with its `!token` still in the gaps.
    pub fn nonempty(&mut self, levels: Levels) -> Result<Network, TooLarge> {
        empties::remove(self.lowering.network(levels)?, &mut self.lowering.gaps)
    }

    /// The grammar with no empty match, `!token` or copy rule. Rules may still stand side by side.
    pub fn plain(&mut self) -> Result<Network, TooLarge> {
        if self.plain.is_none() {
            self.plain = Some(self.nonempty(Levels::Expanded).and_then(|network| {
                let gaps = &mut self.lowering.gaps;
                copies::remove(forbidden::remove(network, gaps)?, gaps)
            }));
        }
        self.plain.clone().expect("it was just set")
    }

    /// The grammar in `form`, in operator form but not yet checked for conflicts.
    pub fn network(&mut self, form: Form) -> Result<Network, Failure> {
        match form {
            Form::AsWritten => {
                let network = self.plain()?;
                let adjacent = adjacency::find(&network);
                if adjacent.is_empty() {
                    Ok(network)
                } else {
                    Err(Failure::Adjacent(adjacent))
                }
            }
            Form::Adapted => {
                let separated = adjacency::separate(self.plain()?, &mut self.lowering.gaps);
                separated
                    .map(roles::split)
                    .map_err(|adjacent| Failure::Adjacent(vec![adjacent]))
            }
            Form::Bracketed => {
                let looped = self.nonempty(Levels::Looped)?;
                if let Some(network) = bracketed::rewrite(&looped, &mut self.lowering.gaps)? {
                    return Ok(network);
                }
                let expanded = self.nonempty(Levels::Expanded)?;
                Ok(bracketed::rewrite(&expanded, &mut self.lowering.gaps)?
                    .expect("no level is a loop"))
            }
        }
    }
}
