//! Sums of terminals' weights.

use crate::collections::index::IdVec;
use crate::network::TerminalId;

/// A weight for each terminal: 1 opens a bracket, and -1 closes one.
pub type Weights = IdVec<TerminalId, i8>;

/// Rules that double one another could overflow a count. No short sentence comes near this.
const MAX_COUNT: i64 = 1 << 40;

/// How often each terminal counts, sorted by terminal and with no zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sum(Vec<(TerminalId, i64)>);

impl Sum {
    /// One terminal.
    pub fn of(terminal: TerminalId) -> Self {
        Self(vec![(terminal, 1)])
    }

    /// Each terminal with its count.
    pub fn terms(&self) -> &[(TerminalId, i64)] {
        &self.0
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.plus_times(1, other)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus_times(-1, other)
    }

    fn plus_times(&self, factor: i64, other: &Self) -> Self {
        let mut terms = self.0.clone();
        for &(terminal, count) in &other.0 {
            match terms.binary_search_by_key(&terminal, |term| term.0) {
                Ok(place) => {
                    let total = terms[place].1 + factor * count;
                    terms[place].1 = total.clamp(-MAX_COUNT, MAX_COUNT);
                }
                Err(place) => terms.insert(place, (terminal, factor * count)),
            }
        }
        terms.retain(|term| term.1 != 0);
        Self(terms)
    }

    /// Its value under `weights`.
    pub fn value(&self, weights: &Weights) -> i64 {
        let mut value = 0;
        for &(terminal, count) in &self.0 {
            value += count * i64::from(weights[terminal]);
        }
        value
    }
}
