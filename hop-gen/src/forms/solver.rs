//! Finds weights in {-1, 0, 1} for terminals that satisfy linear constraints, using few that are not 0.

use crate::index::IdVec;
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
                Ok(place) => terms[place].1 = (terms[place].1 + factor * count).clamp(-1 << 40, 1 << 40),
                Err(place) => terms.insert(place, (terminal, factor * count)),
            }
        }
        terms.retain(|term| term.1 != 0);
        Self(terms)
    }

    /// Its value under `weights`.
    pub fn value(&self, weights: &Weights) -> i64 {
        self.0.iter().map(|&(terminal, count)| count * i64::from(weights[terminal])).sum()
    }
}

/// The least and greatest weight still open to each terminal.
type Ranges = IdVec<TerminalId, (i8, i8)>;

/// A growing set of constraints.
pub struct Solver {
    /// Each sum must be at least the number beside it.
    constraints: Vec<(Sum, i64)>,
    /// What the constraints force without a guess.
    forced: Option<Ranges>,
    /// How many more constraints may be looked at.
    fuel: usize,
}

impl Solver {
    /// A solver in which every one of `zeros` must be 0.
    pub fn new(terminals: usize, zeros: &[Sum]) -> Self {
        let both_signs = zeros.iter().flat_map(|sum| [(sum.clone(), 0), (Sum::default().plus(-1, sum), 0)]);
        Self { constraints: both_signs.collect(), forced: Some(vec![(-1, 1); terminals].into()), fuel: 600_000 }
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
        self.constraints.retain(|(sum, _)| sum.0.iter().any(|(terminal, _)| forced[*terminal].0 < forced[*terminal].1));

        let mut pending = vec![forced];
        while let Some(ranges) = pending.pop() {
            let Some(ranges) = self.narrow(ranges) else { continue };
            let weights: Weights = ranges.iter().map(|&(low, high)| 0.clamp(low, high)).collect();
            let Some((broken, _)) = self.constraints.iter().find(|(sum, least)| sum.value(&weights) < *least) else {
                return Some(weights);
            };
            // Narrowing left the constraint possible, so some terminal can still move its way. Either it does or not.
            let &(terminal, count) = broken.0.iter().find(|&&(terminal, count)| {
                weights[terminal] != if count > 0 { ranges[terminal].1 } else { ranges[terminal].0 }
            })?;
            let ((low, high), weight) = (ranges[terminal], weights[terminal]);
            let (moved, stayed) =
                if count > 0 { ((weight + 1, high), (low, weight)) } else { ((low, weight - 1), (weight, high)) };
            for range in [stayed, moved] {
                let mut choice = ranges.clone();
                choice[terminal] = range;
                pending.push(choice);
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
                    slack += count * i64::from(if count > 0 { ranges[terminal].1 } else { ranges[terminal].0 });
                }
                if slack < 0 {
                    return None;
                }
                for &(terminal, count) in &sum.0 {
                    let (low, high) = ranges[terminal];
                    let room = slack / count.abs();
                    if room < i64::from(high - low) {
                        ranges[terminal] = if count > 0 { (high - room as i8, high) } else { (low, low + room as i8) };
                        changed = true;
                    }
                }
            }
        }
        Some(ranges)
    }
}
