//! Infers brackets: a weight of 1 for each terminal that opens one, -1 for a closer, and else 0.
//!
//! The weights must meet three conditions.
//!
//! 1. All matches of a nonterminal weigh the same, and a sentence weighs 0.
//! 2. No beginning of a sentence weighs less than 0.
//! 3. Every recursion with text on both sides adds depth.
//!
//! The first gives equations. The others range over all paths, so they are added as solutions
//! break them. Take `s = "x" | "let" s "in" s | "(" s ")"`, and write `x` for the weight of `"x"`:
//!
//! | constraints | solution | what it breaks |
//! | --- | --- | --- |
//! | `x = 0`, `let + in = 0`, `( + ) = 0` | all 0 | `"(" s ")"` adds no depth |
//! | and `( >= 1` | `(` is 1 and `)` is -1 | `"let" s "in" s` adds no depth |
//! | and `let >= 1` | also `let` is 1 and `in` is -1 | nothing |
//!
//! The last `s` of `"let" s "in" s` needs no bracket, since no text follows it.

mod balance;
mod embedding;
mod solver;
mod sum;
#[cfg(test)]
mod tests;

pub use balance::{Balance, Brackets};
pub use embedding::{EmbeddedCall, Embedding};
pub use sum::Weights;

use embedding::BareCalls;
use solver::{OutOfFuel, Solver};

use crate::network::{Network, TooLarge};

/// For this many rounds one recursion is enclosed at a time, which leads to few brackets. After
/// that all are at once, so that hundreds of pairs do not take a round each.
const CAREFUL_ROUNDS: usize = 40;

/// Why inference found none.
#[derive(Clone, Debug)]
pub enum NoBrackets {
    /// There are none. This is the recursion that showed it.
    Embedding(Embedding),
    /// The search was cut short.
    TooLarge(TooLarge),
}

/// Infers brackets for a trimmed network with no empty match.
pub fn infer(network: &Network) -> Result<Brackets, NoBrackets> {
    let balance = Balance::new(network);
    let mut solver = Solver::new(network.terminals.len(), balance.equations());
    let mut obstacle = Embedding::default();
    let mut rounds = 0;
    loop {
        let brackets = match solver.solve() {
            Ok(Some(weights)) => balance.brackets(weights),
            Ok(None) => return Err(NoBrackets::Embedding(obstacle)),
            Err(OutOfFuel) => {
                let what = "too long a search for its brackets";
                return Err(NoBrackets::TooLarge(TooLarge::of_search(network, what)));
            }
        };
        let least_depths = match balance.least_depths(&brackets) {
            Ok(least_depths) => least_depths,
            Err(overdrawn) => {
                solver.require(overdrawn, 0);
                continue;
            }
        };
        let bare = BareCalls::new(network, &brackets, &least_depths);
        let Some(shortest) = bare.shortest_embedding() else {
            return Ok(brackets);
        };
        obstacle = Embedding::new(network, &shortest);
        solver.require(balance.before_calls(&shortest), 1);

        rounds += 1;
        if rounds > CAREFUL_ROUNDS {
            for cycle in bare.many_embeddings() {
                solver.require(balance.before_calls(&cycle), 1);
            }
        }
    }
}
