//! The limits on a lexer, and on the work of building it. `docs/language.md` states them.

/// How many states a finished lexer may have, over all modes. The tables number them in 16 bits.
pub(super) const STATES: usize = 30_000;
/// How many modes it may have. The tables number them in 16 bits too.
pub(super) const MODES: usize = 30_000;
/// How many states an automaton may have before those that accept alike are merged.
pub(super) const UNMERGED_STATES: usize = 100_000;
/// How many steps building it may take. A step is about one look at one edge.
pub(super) const STEPS: usize = 100_000_000;

/// The limit that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Limit {
    /// [`STATES`], with the number of states that are needed at least.
    States(usize),
    /// [`UNMERGED_STATES`].
    UnmergedStates,
    /// [`STEPS`].
    Steps,
}

/// The work done so far.
#[derive(Clone, Default)]
pub(super) struct Budget {
    pub steps: usize,
}

impl Budget {
    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.steps += steps;
        if self.steps > STEPS {
            return Err(Limit::Steps);
        }
        Ok(())
    }

    /// Pays for one more state of an automaton that has `states`, and for merging it later.
    pub fn add_state(&mut self, states: usize, edges: usize) -> Result<(), Limit> {
        if states > UNMERGED_STATES {
            return Err(Limit::UnmergedStates);
        }
        self.spend(50 + 20 * edges)
    }
}
