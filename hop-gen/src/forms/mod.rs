//! The forms: ways to rewrite a network until it has a parser. `fit` chooses among them.
//!
//! | form | steps |
//! | --- | --- |
//! | as-written | levels expanded, `empties`, `forbidden`, `copies` |
//! | adapted | those, then `adjacency` and `roles` |
//! | bracketed | levels as loops, `empties`, then the steps of `bracketed` |
//! | contextual | levels expanded, `empties`, `forbidden`, and if needed `follow` and `flatten` |
//!
//! Every step keeps the marks along each derivation, and keeps two derivations distinct.
//!
//! # Adding a form
//!
//! 1. Add it to [`Form`] and [`Form::ALL`], and give its steps an arm in [`Rewriter::network`].
//! 2. Have `fit::first` try it. That goes through [`Form::HOP`] in order, and with `k = any;` tries
//!    the contextual form before those.
//! 3. `fit::in_form` checks the network for conflicts and builds its recognizer. A form that is not
//!    checked as HOP(k) parts from the others there, as the contextual one does.
//! 4. A new way not to fit is a variant of [`Failure`], which `explain` puts into words.
//! 5. If its tables differ, it needs a variant of `tables::Machine` and a new format (see
//!    `docs/architecture.md`). The runtime reads them in `driver`, in `driver::exact` for errors
//!    and recovery, and in `parallel`.
//!
//! The property tests run each of [`Form::ALL`] against a general parser.

pub mod adjacency;
mod bracketed;
pub mod brackets;
mod contents;
mod contextual;
mod copies;
mod empties;
mod flatten;
mod follow;
pub mod forbidden;
mod loops;
mod roles;
mod share;
#[cfg(test)]
mod tests;
mod thin;

use std::fmt;

use adjacency::Adjacent;
use brackets::{Embedding, NoBrackets};

use crate::contextual::Dilemma;
use crate::grammar::Grammar;
use crate::lower::{Levels, Lowering};
use crate::network::marks::Gaps;
use crate::network::{Network, TooLarge};
use crate::precedence::order::Conflict;

/// How a grammar was rewritten, and how its parser finds handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// Empty matches and copy rules removed, and levels expanded.
    AsWritten,
    /// Also rules inlined so that no two meet, and tokens split into roles.
    Adapted,
    /// Recursion turned into loops, but for what brackets enclose.
    Bracketed,
    /// Empty matches removed, and levels expanded. It is not HOP(k): the whole stack decides.
    Contextual,
}

impl Form {
    /// The forms that are HOP(k), in the order they are tried.
    pub const HOP: [Self; 3] = [Self::AsWritten, Self::Adapted, Self::Bracketed];

    /// Those, and the form of `k = any;`.
    pub const ALL: [Self; 4] = [
        Self::AsWritten,
        Self::Adapted,
        Self::Bracketed,
        Self::Contextual,
    ];
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::AsWritten => "as-written",
            Self::Adapted => "adapted",
            Self::Bracketed => "bracketed",
            Self::Contextual => "contextual",
        })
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
    /// Two readings diverge, for each of these causes.
    Dilemmas(Vec<Dilemma>),
    /// Something outgrew its limit, so it is not known whether the form fits.
    TooLarge(TooLarge),
}

impl From<TooLarge> for Failure {
    fn from(error: TooLarge) -> Self {
        Self::TooLarge(error)
    }
}

impl From<NoBrackets> for Failure {
    fn from(cause: NoBrackets) -> Self {
        match cause {
            NoBrackets::Embedding(embedding) => Self::Embedding(embedding),
            NoBrackets::TooLarge(error) => Self::TooLarge(error),
        }
    }
}

/// How much work one form is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Little, since a later form may fit.
    Quick,
    /// All that the limits allow.
    Full,
}

/// Is shown the network after each step, with the step's name. Tests check invariants with it.
pub type Observer = fn(&str, &Network, &Gaps);

/// Brings one grammar to each form, sharing the steps that forms have in common.
pub struct Rewriter<'g> {
    /// The grammar, and what the marks of its networks refer to.
    pub lowering: Lowering<'g>,
    /// Applies to the next form. It starts as [`Effort::Quick`].
    pub effort: Effort,
    /// Sees every step. It does nothing unless it is replaced.
    pub observer: Observer,
    plain: Option<Result<Network, TooLarge>>,
}

impl<'g> Rewriter<'g> {
    /// Starts on `grammar`.
    pub fn new(grammar: &'g Grammar) -> Self {
        Self {
            lowering: Lowering::new(grammar),
            effort: Effort::Quick,
            observer: |_, _, _| {},
            plain: None,
        }
    }

    /// The grammar in `form`, not yet checked for conflicts.
    pub fn network(&mut self, form: Form) -> Result<Network, Failure> {
        match form {
            Form::AsWritten => {
                let network = self.plain()?;
                let adjacent = adjacency::find(&network);
                if !adjacent.is_empty() {
                    return Err(Failure::Adjacent(adjacent));
                }
                Ok(network)
            }
            Form::Adapted => {
                let plain = self.plain()?;
                let separated = adjacency::separate(plain, self.effort, self.gaps())?;
                let separated = self.observed("adjacency", separated);
                Ok(self.observed("roles", roles::split(separated)))
            }
            Form::Bracketed => self.bracketed(),
            Form::Contextual => Ok(self.contextual()?),
        }
    }

    /// The grammar with no empty match, and with its `!token` still in the gaps.
    pub fn nonempty(&mut self, levels: Levels) -> Result<Network, TooLarge> {
        let lowered = self.lowering.network(levels)?;
        let lowered = self.observed("lower", lowered);
        let nonempty = empties::remove(lowered, self.gaps())?;
        Ok(self.observed("empties", nonempty))
    }

    /// The grammar with no empty match, `!token` or copy rule. Rules may still stand side by side.
    fn plain(&mut self) -> Result<Network, TooLarge> {
        if let Some(known) = &self.plain {
            return known.clone();
        }
        let plain = self.nonempty(Levels::Expanded).and_then(|nonempty| {
            let unguarded = self.without_forbidden(nonempty)?;
            let plain = copies::remove(unguarded, self.gaps())?;
            Ok(self.observed("copies", plain))
        });
        self.plain.insert(plain).clone()
    }

    fn without_forbidden(&mut self, network: Network) -> Result<Network, TooLarge> {
        let unguarded = forbidden::remove(network, self.gaps())?;
        Ok(self.observed("forbidden", unguarded))
    }

    fn gaps(&mut self) -> &mut Gaps {
        &mut self.lowering.gaps
    }

    fn observed(&self, step: &str, network: Network) -> Network {
        (self.observer)(step, &network, &self.lowering.gaps);
        network
    }
}
