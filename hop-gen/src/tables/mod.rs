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
//! | `names` | `labels` and the names | the grammar |
//! | `records` | `choices` | the recognizer's ways |
//! | `members` | `lists` | the recognizer's members |
//! | `moves`, `cells` | `precedence`, `columns`, `roles`, `starts`, `roots`, `cells` | the machine |
//!
//! Only the last row depends on how handles are found. A form that finds them without a precedence
//! table needs its own `write_passes`, and can share the rest. [`validate`] checks the result.

pub mod ambiguity;
mod cells;
mod chains;
pub mod fuse;
pub mod leading;
mod limit;
mod members;
mod moves;
mod names;
mod ops;
pub mod recognizer;
mod records;
pub mod steps;
#[cfg(test)]
mod tests;
mod validate;

use hop_runtime::internal::Tables;
use hop_runtime::internal::layout::Bracket;

use crate::collections::index::IdVec;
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
pub use validate::validate;

/// An unambiguous grammar, ready to be written as tables.
pub struct Machine {
    /// Its network, with the marks attached to terminals.
    pub attached: Network,
    /// The precedence table of that network.
    pub precedence: Precedence,
    /// The recognizer of that network.
    pub recognizer: Recognizer,
}

/// The tables of `machine`. `brackets` has 1 for a token that opens one, and -1 for a closer.
pub fn build(
    lowering: &Lowering,
    machine: &Machine,
    brackets: &IdVec<TokenId, i8>,
) -> Result<Tables, TooLarge> {
    let network = &machine.attached;
    write(lowering, machine, brackets).map_err(|limit| TooLarge::of_grammar(network, limit.what))
}

fn write(
    lowering: &Lowering,
    machine: &Machine,
    brackets: &IdVec<TokenId, i8>,
) -> Result<Tables, Limit> {
    let mut tables = Tables::default();
    let mut steps = Steps::new(&lowering.gaps, &lowering.plan)?;
    write_passes(&mut tables, lowering, machine, &mut steps)?;
    // The passes have now numbered every step that a record can stand for.
    steps.write(&mut tables)?;
    names::write(&mut tables, lowering.grammar, &lowering.plan)?;
    let bracket = |weight: &i8| match weight {
        ..0 => Bracket::Closer,
        0 => Bracket::Neither,
        1.. => Bracket::Opener,
    };
    tables.brackets = brackets.iter().map(bracket).map(Bracket::encode).collect();
    Ok(tables)
}

/// Writes the tables of the forward, backward and error passes.
fn write_passes(
    tables: &mut Tables,
    lowering: &Lowering,
    machine: &Machine,
    steps: &mut Steps,
) -> Result<(), Limit> {
    let (network, recognizer) = (&machine.attached, &machine.recognizer);
    assert!(recognizer.clashes.is_empty(), "a machine is unambiguous");
    let records = Records::new(recognizer, steps)?;
    let members = members::write(tables, network, recognizer)?;
    let states = States {
        recognizer,
        records: &records,
        members: &members,
    };
    let kinds = lowering.grammar.tokens.len();
    moves::write(tables, kinds, network, &machine.precedence, &states)?;
    tables.choices = records.choices.into();
    Ok(())
}
