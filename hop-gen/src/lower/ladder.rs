//! Precedence levels as a ladder of nonterminals, with the trees that yacc's declarations give.
//!
//! A *rung* allows no operator looser than one level down its left edge, and none looser than
//! another down its right edge. Two bounds are needed because a loose prefix operator may end a
//! tight operand, and a loose postfix one may begin it. With the bounds in brackets,
//! `e = "not" e > %left e "*" e > N` becomes:
//!
//! ```text
//! e[0,0] = "not" e[0,0] | e[1,1] "*" e[2,0] | N
//! e[1,1] =                e[1,1] "*" e[2,2] | N
//! e[2,0] = "not" e[0,0]                     | N
//! e[2,2] =                                    N
//! ```

use super::{Lowering, nonterminal_of};
use crate::collections::index::{Id, ids};
use crate::collections::intern::Interner;
use crate::grammar::RuleId;
use crate::levels::{Branch, operand_levels};
use crate::network::{Draft, Growth, Network, NonterminalId, StateId, TooLarge};

ids! {
    /// A rung. The first is the rule itself.
    RungId;
}

/// The loosest levels allowed down the left and the right edge of an operand.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Bounds {
    left: usize,
    right: usize,
}

impl Bounds {
    /// The tightest bounds that allow the same trees as `left` and `right`, so that rungs are few.
    ///
    /// An infix operator must meet both bounds, so one may rise as far as the other, but not past
    /// an operator that meets it alone.
    fn tightest(left: usize, right: usize, branches: &[Branch]) -> Self {
        let mut bounds = Self {
            left: left.max(right),
            right: left.max(right),
        };
        for branch in branches {
            let level = branch.level;
            match (branch.has_left, branch.has_right) {
                (true, false) if level >= left => bounds.left = bounds.left.min(level),
                (false, true) if level >= right => bounds.right = bounds.right.min(level),
                _ => {}
            }
        }
        bounds
    }

    fn allow(self, branch: &Branch) -> bool {
        (!branch.has_left || branch.level >= self.left)
            && (!branch.has_right || branch.level >= self.right)
    }
}

impl<'g> Lowering<'g> {
    /// Gives `network` the rule `own`, and adds the other rungs at the end.
    pub(super) fn ladder(
        &mut self,
        own: RuleId,
        branches: &[Branch<'g>],
        network: &mut Network,
        growth: &mut Growth,
    ) -> Result<(), TooLarge> {
        let rule = &self.grammar.rules[own];
        let first_added = network.rules.len();
        let nonterminal = |rung: RungId| match rung.index() {
            0 => nonterminal_of(own),
            later => NonterminalId::new(first_added + later - 1),
        };

        let mut rungs = Interner::<RungId, Bounds>::starting_with(Bounds::default());
        let mut seen = 0;
        while let Some((rung, bounds)) = rungs.next_after(&mut seen) {
            let mut draft = Draft::new(own);
            for branch in branches.iter().filter(|branch| bounds.allow(branch)) {
                let (before, after) = operand_levels(rule, branch.level);
                let mut operands = [nonterminal_of(own); 2];
                if branch.has_left {
                    let left = Bounds::tightest(bounds.left, before, branches);
                    operands[0] = nonterminal(rungs.intern(left));
                }
                if branch.has_right {
                    let right = Bounds::tightest(after, bounds.right, branches);
                    operands[1] = nonterminal(rungs.intern(right));
                }
                let ends = (StateId::START, Draft::EXIT);
                self.branch(&mut draft, ends, own, branch, operands)?;
            }
            let lowered = draft.finish(&mut self.gaps)?;
            growth.count(&lowered)?;
            if rung.index() == 0 {
                network.rules[nonterminal_of(own)] = lowered;
            } else {
                let added = network.rules.add(lowered);
                debug_assert_eq!(added, nonterminal(rung));
            }
        }
        Ok(())
    }
}
