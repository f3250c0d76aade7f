//! The limits on the size of a network.

use super::Nonterminal;
use crate::grammar::RuleId;

/// The most edges that a network may have.
pub const MAX_EDGES: usize = 600_000;

/// Something outgrew its limit.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge {
    /// The rule that was being worked on.
    pub rule: RuleId,
    /// What there is too much of, with the limit: "more than 20,000 states".
    pub what: &'static str,
}

/// Counts the edges that a rewriting has made, to stop one that grows without need.
#[derive(Default)]
pub struct Growth(usize);

impl Growth {
    /// Counts the edges of `rule`.
    pub fn count(&mut self, rule: &Nonterminal) -> Result<(), TooLarge> {
        self.0 += rule.size();
        if self.0 > MAX_EDGES {
            return Err(TooLarge {
                rule: rule.origin,
                what: "more than 600,000 transitions",
            });
        }
        Ok(())
    }
}
