//! The contextual form's automaton, in which the whole stack decides where handles are.
//!
#![doc = include_str!("README.md")]

pub mod automaton;
mod build;
mod chart;
mod history;
mod obstacle;
mod places;
mod terminals;
#[cfg(test)]
mod tests;

use automaton::Automaton;
pub use build::MAX_WORK;
use obstacle::Inquiry;
pub use obstacle::{Dilemma, Divergence, Obstacle, Side};
use places::Places;

use crate::grammar::RuleId;
use crate::network::Network;
use crate::network::marks::Gaps;

/// The automaton of an attached network that has no empty match, `!token` or role.
///
/// A divergence of the rules `excused` is ignored. With any, the result is no parser, and only
/// tells whether there is another obstacle. Beside it is the work that was done: see [`MAX_WORK`].
pub fn automaton(
    attached: &Network,
    excused: &[RuleId],
    max_work: usize,
    gaps: &mut Gaps,
) -> (Result<Automaton, Obstacle>, usize) {
    let places = Places::new(attached);
    let built = build::build(&places, excused, max_work, gaps);
    if built.stop.is_some() || !built.clashes.is_empty() {
        return (Err(Inquiry::new(&built, &places).obstacle()), built.work);
    }
    (Ok(built.automaton), built.work)
}
