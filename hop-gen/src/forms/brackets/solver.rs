//! Finds weights in {-1, 0, 1} that satisfy linear constraints, with few that are not 0.
//!
//! Each terminal has a range of weights that are still open. *Narrowing* removes those that some
//! constraint rules out. If the weights nearest to 0 then break a constraint, the search guesses:
//! one of that constraint's terminals either moves in the helpful direction, or does not.

use super::sum::{Sum, Weights};
use crate::collections::index::{IdVec, ids};
use crate::network::TerminalId;

ids! {
    /// A [`Constraint`].
    ConstraintId;
}

/// How many constraints may be looked at: about a second, unoptimised. Larger systems get more.
const FUEL: usize = 3_000_000;

/// How many guesses to spend on finding the fewest brackets, before taking any that fit.
const CAREFUL_GUESSES: usize = 300;

/// The search used up its budget, and it is not known whether there is a solution.
#[derive(Clone, Copy, Debug)]
pub struct OutOfFuel;

/// `sum >= least`
struct Constraint {
    sum: Sum,
    least: i64,
}

/// The least and greatest weight still open to a terminal.
#[derive(Clone, Copy)]
struct Range {
    low: i8,
    high: i8,
}

type Ranges = IdVec<TerminalId, Range>;

impl Range {
    fn nearest_to_zero(self) -> i8 {
        0.clamp(self.low, self.high)
    }

    /// The weight that adds most to a sum in which the terminal has `count`.
    fn best(self, count: i64) -> i8 {
        if count > 0 { self.high } else { self.low }
    }

    /// The weights that are at most `steps` from the best.
    fn near_best(self, count: i64, steps: i8) -> Self {
        let Self { mut low, mut high } = self;
        if count > 0 {
            low = high - steps;
        } else {
            high = low + steps;
        }
        Self { low, high }
    }

    /// The weights that add no more than the one nearest to 0, and those that add more.
    fn split(self, count: i64) -> [Self; 2] {
        let range = |low, high| Self { low, high };
        let (Self { low, high }, weight) = (self, self.nearest_to_zero());
        if count > 0 {
            [range(low, weight), range(weight + 1, high)]
        } else {
            [range(weight, high), range(low, weight - 1)]
        }
    }
}

/// The order in which guesses are followed up.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Strategy {
    /// It gives up after [`CAREFUL_GUESSES`].
    FewestBrackets,
    /// It finds a solution if there is one.
    DepthFirst,
}

/// A growing set of constraints.
pub struct Solver {
    constraints: IdVec<ConstraintId, Constraint>,
    /// The constraints that each terminal occurs in.
    occurrences: IdVec<TerminalId, Vec<ConstraintId>>,
    /// Those added since `forced` was narrowed.
    unseen: Vec<ConstraintId>,
    /// What the constraints force without a guess.
    forced: Ranges,
    /// The latest solution.
    latest: Weights,
    /// How many more constraints may be looked at.
    fuel: usize,
}

impl Solver {
    /// A solver in which every one of `zeros` must be 0.
    pub fn new(terminals: usize, zeros: &[Sum]) -> Self {
        let mut solver = Self {
            constraints: IdVec::default(),
            occurrences: vec![Vec::new(); terminals].into(),
            unseen: Vec::new(),
            forced: vec![Range { low: -1, high: 1 }; terminals].into(),
            latest: vec![0; terminals].into(),
            // Enough for a few guesses at each terminal, if no guess has to be taken back.
            fuel: FUEL + 8 * terminals * zeros.len(),
        };
        for sum in zeros {
            solver.require(sum.clone(), 0);
            solver.require(Sum::default().minus(sum), 0);
        }
        solver
    }

    /// Requires `sum` to be at least `least`.
    pub fn require(&mut self, sum: Sum, least: i64) {
        let id = self.constraints.add(Constraint { sum, least });
        for &(terminal, _) in self.constraints[id].sum.terms() {
            self.occurrences[terminal].push(id);
        }
        self.unseen.push(id);
    }

    /// Weights that satisfy every constraint. After `None` there are none, whatever is added.
    pub fn solve(&mut self) -> Result<Option<Weights>, OutOfFuel> {
        let Some(forced) = self.narrow(self.forced.clone(), self.unseen.clone())? else {
            return Ok(None);
        };
        self.forced = forced;
        self.unseen.clear();

        // The brackets found so far mostly stay, and needless ones would leave rules unbalanced.
        let mut solution = None;
        if let Some(kept) = self.with_latest_brackets()? {
            solution = self.search(kept, Strategy::FewestBrackets)?;
        }
        for strategy in [Strategy::FewestBrackets, Strategy::DepthFirst] {
            if solution.is_none() {
                solution = self.search(self.forced.clone(), strategy)?;
            }
        }
        if let Some(weights) = &solution {
            self.latest.clone_from(weights);
        }
        Ok(solution)
    }

    /// The forced ranges, narrowed to keep each bracket of the latest solution that they allow.
    fn with_latest_brackets(&mut self) -> Result<Option<Ranges>, OutOfFuel> {
        let mut ranges = self.forced.clone();
        let mut stale = Vec::new();
        for (terminal, &weight) in self.latest.entries() {
            let Range { low, high } = ranges[terminal];
            if weight != 0 && low < high && (low..=high).contains(&weight) {
                ranges[terminal] = Range {
                    low: weight,
                    high: weight,
                };
                stale.extend(&self.occurrences[terminal]);
            }
        }
        self.narrow(ranges, stale)
    }

    /// A solution within `start`, which is narrowed already.
    fn search(&mut self, start: Ranges, strategy: Strategy) -> Result<Option<Weights>, OutOfFuel> {
        // Each with its number of brackets.
        let mut pending = vec![(0, start)];
        let mut guesses = 0;
        while let Some(ranges) = take_next(&mut pending, strategy) {
            if strategy == Strategy::FewestBrackets && guesses == CAREFUL_GUESSES {
                break;
            }
            guesses += 1;
            self.spend(self.constraints.len())?;
            let weights: Weights = ranges.iter().map(|it| it.nearest_to_zero()).collect();
            let Some((terminal, count)) = self.terminal_to_move(&ranges, &weights) else {
                return Ok(Some(weights));
            };
            for range in ranges[terminal].split(count) {
                let mut guess = ranges.clone();
                guess[terminal] = range;
                if let Some(guess) = self.narrow(guess, self.occurrences[terminal].clone())? {
                    let brackets = guess.iter().filter(|it| it.nearest_to_zero() != 0);
                    pending.push((brackets.count(), guess));
                }
            }
        }
        Ok(None)
    }

    /// A terminal that can help the first constraint that `weights` break, with its count there.
    fn terminal_to_move(&self, ranges: &Ranges, weights: &Weights) -> Option<(TerminalId, i64)> {
        let mut constraints = self.constraints.iter();
        let broken = constraints.find(|it| it.sum.value(weights) < it.least)?;
        let mut terms = broken.sum.terms().iter().copied();
        let movable = terms.find(|&(id, count)| weights[id] != ranges[id].best(count));
        Some(movable.expect("narrowing leaves every constraint possible"))
    }

    /// Removes the weights that some constraint rules out. `None` if one cannot be met at all.
    ///
    /// Only the `stale` constraints can rule anything out at first.
    fn narrow(
        &mut self,
        mut ranges: Ranges,
        mut stale: Vec<ConstraintId>,
    ) -> Result<Option<Ranges>, OutOfFuel> {
        while let Some(id) = stale.pop() {
            self.spend(1)?;
            let Constraint { sum, least } = &self.constraints[id];
            // By how much the sum can exceed its least.
            let mut slack = -least;
            for &(terminal, count) in sum.terms() {
                slack += count * i64::from(ranges[terminal].best(count));
            }
            if slack < 0 {
                return Ok(None);
            }
            for &(terminal, count) in sum.terms() {
                let (range, steps) = (ranges[terminal], slack / count.abs());
                if steps < i64::from(range.high - range.low) {
                    ranges[terminal] = range.near_best(count, steps as i8);
                    stale.extend(&self.occurrences[terminal]);
                }
            }
        }
        Ok(Some(ranges))
    }

    fn spend(&mut self, amount: usize) -> Result<(), OutOfFuel> {
        self.fuel = self.fuel.checked_sub(amount).ok_or(OutOfFuel)?;
        Ok(())
    }
}

/// Removes the guess to follow next. Among equals, that is the latest.
fn take_next(pending: &mut Vec<(usize, Ranges)>, strategy: Strategy) -> Option<Ranges> {
    let mut latest_first = (0..pending.len()).rev();
    let place = match strategy {
        Strategy::FewestBrackets => latest_first.min_by_key(|place| pending[*place].0),
        Strategy::DepthFirst => latest_first.next(),
    };
    Some(pending.remove(place?).1)
}
