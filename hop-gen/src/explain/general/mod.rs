//! A general parser over the user's own rules. It knows nothing of forms, so what it finds is in
//! the user's terms.
//!
//! [`Rules`] turns the grammar into plain productions, [`Texts`] makes short candidates of them,
//! and [`Parser`] gives the [`Derivation`]s of one.

mod derivation;
mod earley;
mod rules;
#[cfg(test)]
mod tests;
mod texts;

pub use derivation::{Derivation, Node, NodeId};
pub use earley::Parser;
pub use rules::{Kind, PhraseId, Production, ProductionId, Rules, Term};
pub use texts::{Sentence, Text, Texts};
