//! Finds weights in {-1, 0, 1} for terminals that satisfy linear constraints, using few that are
//! not 0.

use crate::collections::index::IdVec;
use crate::network::TerminalId;

/// A weight for each terminal: 1 opens a bracket, and -1 closes one.
pub type Weights = IdVec<TerminalId, i8>;

/// How often each terminal counts, sorted by terminal and with no zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sum(Vec<(TerminalId, i64)>);

impl Sum {
    /// One terminal.
    pub fn of(terminal: TerminalId) -> Self {
        Self(vec![(terminal, 1)])
    }

    /// `self + factor * other`. Counts are capped: no short sentence reaches the cap.
    pub fn plus(&self, factor: i64, other: &Self) -> Self {
        let mut terms = self.0.clone();
        for &(terminal, count) in &other.0 {
            match terms.binary_search_by_key(&terminal, |term| term.0) {
                Ok(place) => {
                    terms[place].1 = (terms[place].1 + factor * count).clamp(-1 << 40, 1 << 40)
                }
                Err(place) => terms.insert(place, (terminal, factor * count)),
            }
        }
        terms.retain(|term| term.1 != 0);
        Self(terms)
    }

    /// Its value under `weights`.
    pub fn value(&self, weights: &Weights) -> i64 {
        self.0
            .iter()
            .map(|&(terminal, count)| count * i64::from(weights[terminal]))
            .sum()
    }
}

/// The least and greatest weight still open to each terminal.
type Ranges = IdVec<TerminalId, (i8, i8)>;

/// How many constraints may be looked at in all: about a third of a second, unoptimised.
const FUEL: usize = 1_000_000;

/// How many guesses to spend on finding the fewest brackets, before taking any that fit.
const CAREFUL_GUESSES: usize = 300;

/// A growing set of constraints.
pub struct Solver {
    /// Each sum must be at least the number beside it.
    constraints: Vec<(Sum, i64)>,
    /// What the constraints force without a guess.
    forced: Option<Ranges>,
    /// The latest solution.
    latest: Weights,
    /// How many more constraints may be looked at.
    fuel: usize,
}

impl Solver {
    /// A solver in which every one of `zeros` must be 0.
    pub fn new(terminals: usize, zeros: &[Sum]) -> Self {
        let both_signs = zeros
            .iter()
            .flat_map(|sum| [(sum.clone(), 0), (Sum::default().plus(-1, sum), 0)]);
        let (forced, latest) = (
            Some(vec![(-1, 1); terminals].into()),
            vec![0; terminals].into(),
        );
        Self {
            constraints: both_signs.collect(),
            forced,
            latest,
            fuel: FUEL,
        }
    }

    /// Requires `sum` to be at least `least`.
    pub fn require(&mut self, sum: Sum, least: i64) {
        self.constraints.push((sum, least));
    }

    /// Weights that satisfy every constraint, unless there are none or the search takes too long.
    pub fn solve(&mut self) -> Option<Weights> {
        self.forced = self.forced.take().and_then(|ranges| self.narrow(ranges));
        let forced = self.forced.clone()?;
        // A constraint whose terminals are all forced holds for good.
        self.constraints.retain(|(sum, _)| {
            sum.0
                .iter()
                .any(|(terminal, _)| forced[*terminal].0 < forced[*terminal].1)
        });

        // The brackets found so far mostly stay, and needless ones would leave rules unbalanced.
        let keep = |(&(low, high), &weight): (&(i8, i8), &i8)| match weight {
            _ if weight != 0 && (low..=high).contains(&weight) => (weight, weight),
            _ => (low, high),
        };
        let kept = forced.iter().zip(self.latest.iter()).map(keep).collect();
        let careful = [kept, forced.clone()]
            .into_iter()
            .find_map(|ranges| self.search(ranges, Some(CAREFUL_GUESSES)));
        self.latest = careful.or_else(|| self.search(forced, None))?;
        Some(self.latest.clone())
    }

    /// With a number of `guesses`, takes the ranges with the fewest brackets first. Without, goes
    /// depth first.
    fn search(&mut self, start: Ranges, guesses: Option<usize>) -> Option<Weights> {
        let brackets = |ranges: &Ranges| {
            ranges
                .iter()
                .filter(|(low, high)| *low > 0 || *high < 0)
                .count()
        };
        let mut pending = Vec::from_iter(self.narrow(start).map(|ranges| (0, ranges)));
        for _ in 0..guesses.unwrap_or(usize::MAX) {
            let (_, ranges) = pending.remove(
                (0..pending.len())
                    .rev()
                    .min_by_key(|place| pending[*place].0)?,
            );
            let weights: Weights = ranges
                .iter()
                .map(|&(low, high)| 0.clamp(low, high))
                .collect();
            let Some((broken, _)) = self
                .constraints
                .iter()
                .find(|(sum, least)| sum.value(&weights) < *least)
            else {
                return Some(weights);
            };
            // Narrowing left the constraint possible, so some terminal can still move its way.
            // Either it does or not.
            let &(terminal, count) = broken.0.iter().find(|&&(terminal, count)| {
                weights[terminal]
                    != if count > 0 {
                        ranges[terminal].1
                    } else {
                        ranges[terminal].0
                    }
            })?;
            let ((low, high), weight) = (ranges[terminal], weights[terminal]);
            let (moved, stayed) = if count > 0 {
                ((weight + 1, high), (low, weight))
            } else {
                ((low, weight - 1), (weight, high))
            };
            for range in [stayed, moved] {
                let mut choice = ranges.clone();
                choice[terminal] = range;
                pending.extend(
                    self.narrow(choice)
                        .map(|it| (guesses.map_or(0, |_| brackets(&it)), it)),
                );
            }
        }
        None
    }

    /// Removes the weights that some constraint rules out.
    fn narrow(&mut self, mut ranges: Ranges) -> Option<Ranges> {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            self.fuel = self.fuel.checked_sub(self.constraints.len())?;
            for (sum, least) in &self.constraints {
                let mut slack = -least;
                for &(terminal, count) in &sum.0 {
                    slack += count
                        * i64::from(if count > 0 {
                            ranges[terminal].1
                        } else {
                            ranges[terminal].0
                        });
                }
                if slack < 0 {
                    return None;
                }
                for &(terminal, count) in &sum.0 {
                    let (low, high) = ranges[terminal];
                    let room = slack / count.abs();
                    if room < i64::from(high - low) {
                        ranges[terminal] = if count > 0 {
                            (high - room as i8, high)
                        } else {
                            (low, low + room as i8)
                        };
                        changed = true;
                    }
                }
            }
        }
        Some(ranges)
    }
}
