//! A network with no conflict to the runtime's tables, or to the sentences that show it ambiguous.
//!
//! The pipeline first makes a [`Machine`]:
//!
//! 1. [`fuse`] and [`leading`] rewrite the network where that makes its parser faster.
//! 2. [`steps`] moves its marks to the places where the forward pass makes a record.
//! 3. [`recognizer`] builds one automaton of all rules. If two ways clash in it, [`ambiguity`]
//!    finds the sentences to report.
//!
//! [`build`] then writes the tables, with the encoders of the runtime's `layout` module:
//!
//! | module | writes | needs |
//! | --- | --- | --- |
//! | `ops`, `chains` | `tree_ops`, `value_ops`, `variants`, `leaves` | the marks |
//! | `recovery` | the tables that only recovery reads | the plan |
//! | `names` | `labels` and the names | the grammar |
//! | `records` | `choices` | the recognizer's ways |
//! | `members` | `lists` | the recognizer's members |
//! | `moves`, `cells` | `precedence`, `columns`, `roles`, `starts`, `roots`, `cells` | all that |
//!
//! The contextual form has its own automaton in place of the recognizer, and `contextual` writes
//! that in place of the last three rows. `validate` checks the result, and [`shortcuts`] may add a
//! quicker way through it.

pub mod ambiguity;
mod cells;
mod chains;
mod contextual;
pub mod fuse;
pub mod leading;
mod limit;
mod members;
mod moves;
mod names;
mod ops;
pub mod recognizer;
mod records;
mod recovery;
pub mod shortcuts;
mod space;
pub mod steps;
#[cfg(test)]
mod tests;
#[cfg(any(test, feature = "validate"))]
mod validate;

use hop_runtime::internal::layout::Bracket;
use hop_runtime::internal::{RecoveryTables, Tables};

use crate::collections::index::IdVec;
use crate::contextual::automaton::{Automaton, ContextId};
use crate::grammar::TokenId;
use crate::lower::Lowering;
use crate::network::{Network, TooLarge};
use crate::precedence::contexts::Precedence;
use cells::States;
use limit::Limit;
pub use names::{NameId, rule_names};
use ops::Steps;
use recognizer::Recognizer;
use records::Records;
#[cfg(any(test, feature = "validate"))]
pub use validate::validate;

/// The view that a contextual lexer tries in each context. Where none is given, it is the first.
pub type Views = rustc_hash::FxHashMap<ContextId, u16>;

/// An unambiguous grammar, ready to be written as tables.
pub enum Machine {
    /// In a HOP form.
    Tags {
        /// Its network, with the marks attached to terminals.
        attached: Network,
        /// The precedence table of that network.
        precedence: Precedence,
        /// The recognizer of that network.
        recognizer: Box<Recognizer>,
    },
    /// In the contextual form.
    Contextual {
        /// Its network, with the marks attached to terminals and calls.
        attached: Network,
        /// The automaton of that network.
        automaton: Automaton,
    },
}

impl Machine {
    /// The network that it was made from.
    pub fn attached(&self) -> &Network {
        match self {
            Self::Tags { attached, .. } | Self::Contextual { attached, .. } => attached,
        }
    }
}

/// The tables of `machine`. `brackets` has 1 for a token that opens one, and -1 for a closer.
pub fn build(
    lowering: &Lowering,
    machine: &Machine,
    brackets: &IdVec<TokenId, i8>,
    views: &Views,
) -> Result<(Tables, RecoveryTables), TooLarge> {
    let network = machine.attached();
    write(lowering, machine, brackets, views)
        .map_err(|limit| TooLarge::of_grammar(network, limit.what))
}

fn write(
    lowering: &Lowering,
    machine: &Machine,
    brackets: &IdVec<TokenId, i8>,
    views: &Views,
) -> Result<(Tables, RecoveryTables), Limit> {
    let mut tables = Tables::default();
    let mut steps = Steps::new(&lowering.gaps, &lowering.plan)?;
    let kinds = lowering.grammar.tokens.len();
    match machine {
        Machine::Tags {
            attached,
            precedence,
            recognizer,
        } => write_passes(
            &mut tables,
            kinds,
            attached,
            precedence,
            recognizer,
            &mut steps,
        )?,
        Machine::Contextual { automaton, .. } => {
            contextual::write(&mut tables, kinds, (automaton, views), &mut steps)?;
        }
    }
    // The passes have now numbered every step that a record can stand for.
    let catching = steps.write(&mut tables)?;
    let recovery = recovery::write(lowering.grammar, &lowering.plan, catching);
    names::write(&mut tables, lowering.grammar, &lowering.plan)?;
    let bracket = |weight: &i8| match weight {
        ..0 => Bracket::Closer,
        0 => Bracket::Neither,
        1.. => Bracket::Opener,
    };
    tables.brackets = brackets.iter().map(bracket).map(Bracket::encode).collect();
    Ok((tables, recovery))
}

/// Writes the tables of the forward, backward and error passes in a HOP form.
fn write_passes(
    tables: &mut Tables,
    kinds: usize,
    network: &Network,
    precedence: &Precedence,
    recognizer: &Recognizer,
    steps: &mut Steps,
) -> Result<(), Limit> {
    assert!(recognizer.clashes.is_empty(), "a machine is unambiguous");
    let records = Records::new(recognizer, steps)?;
    let members = members::write(tables, network, recognizer)?;
    let states = States {
        recognizer,
        records: &records,
        members: &members,
    };
    moves::write(tables, kinds, network, precedence, &states)?;
    tables.choices = records.rows.choices.into();
    Ok(())
}
