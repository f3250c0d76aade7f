//! Precedence levels as one loop, with no call of the rule itself.
//!
//! The automaton is either before an operand or after one. It does not know which operators wait
//! for their right operands: the marks that close those are deferred, with a key for their level,
//! and each operator first unwinds the ones that bind at least as tightly. For
//! `e = %left e "+" e > %left e "*" e > N`, where `+` has key 1 and `*` key 0:
//!
//! ```text
//! before  N                                       -> after
//! after   Unwind(1) Wrap "+" Defer(Close sum, 1)      -> before
//! after   Unwind(0) Wrap "*" Defer(Close product, 0)  -> before
//! after   Unwind(1)                               -> out
//! ```
//!
//! States must know of a waiting operator only where meeting another of its level is an error
//! (`%nonassoc`) or an ambiguity (no associativity).

use super::alternatives::{Lowered, Scopes};
use super::{Lowering, nonterminal_of};
use crate::collections::index::{IdVec, ids};
use crate::collections::intern::Interner;
use crate::grammar::{Associativity, Rule, RuleId};
use crate::levels::{Branch, Side, operand_levels};
use crate::network::marks::{GapId, Key, Mark};
use crate::network::{Draft, Nonterminal, StateId, Symbol, TooLarge};

ids! {
    /// The levels that do not associate and have an operator waiting, with only tighter ones
    /// above it.
    WaitingId;
}

/// Every subset of 8 levels.
const MAX_WAITING: usize = 1 << 8;

/// The two states of one set of waiting levels.
#[derive(Clone, Copy)]
struct Around {
    before: StateId,
    after: StateId,
}

/// Whether a loop can stand for `branches`. It has no place for a `!token` outside an operand, or
/// for an operator that reads nothing of its own.
pub(super) fn suits(branches: &[Branch]) -> bool {
    let is_irregular = |branch: &Branch| branch.looks_outside() || branch.is_bare_operand();
    !branches.iter().any(is_irregular)
}

impl<'g> Lowering<'g> {
    /// The rule `own` as a loop.
    pub(super) fn operator_loop(
        &mut self,
        own: RuleId,
        branches: &[Branch<'g>],
    ) -> Result<Nonterminal, TooLarge> {
        let rule = &self.grammar.rules[own];
        let mut draft = Draft::new(own);
        let mut waiting = Interner::<WaitingId, Vec<usize>>::starting_with(Vec::new());
        let mut states = IdVec::<WaitingId, Around>::default();
        states.add(Around {
            before: draft.pass(StateId::START, GapId::EMPTY),
            after: draft.state(),
        });
        let mut seen = 0;
        while let Some((id, levels)) = waiting.next_after(&mut seen) {
            if seen > MAX_WAITING {
                let what = "more than 8 levels that do not associate";
                return Err(TooLarge::of_rule(own, what));
            }
            let Around { before, after } = states[id];
            draft.link(after, self.unwind_to(rule, 0), Draft::EXIT);
            for branch in branches {
                if !branch.is_operator() {
                    let unused = [nonterminal_of(own); 2];
                    self.branch(&mut draft, (before, after), own, branch, unused)?;
                    continue;
                }
                let level = branch.level;
                let meets_own_level = branch.has_left && levels.contains(&level);
                if meets_own_level && rule.levels[level] == Some(Associativity::Neither) {
                    continue;
                }

                let mut start = before;
                if branch.has_left {
                    let (loosest, _) = operand_levels(rule, level);
                    start = draft.pass(after, self.unwind_to(rule, loosest));
                }
                // With no associativity the waiting operator may also stay: a second derivation.
                if meets_own_level {
                    draft.link(after, self.unwind_to(rule, level + 1), start);
                }

                let next = waiting.intern(waiting_after(&levels, branch, rule, branches));
                if states.len() < waiting.len() {
                    states.add(Around {
                        before: draft.state(),
                        after: draft.state(),
                    });
                }
                let Around { before, after } = states[next];
                let end = if branch.has_right { before } else { after };
                self.operator(&mut draft, (start, end), own, branch);
            }
        }
        draft.finish(&mut self.gaps)
    }

    /// The gap that closes the waiting operators of `level` and tighter.
    fn unwind_to(&mut self, rule: &Rule, level: usize) -> GapId {
        if level >= rule.levels.len() {
            return GapId::EMPTY;
        }
        self.gaps.of(&[Mark::Unwind(key(rule, level))])
    }

    /// Adds an operator without its operands: the left has just ended, and the right comes next.
    fn operator(
        &mut self,
        draft: &mut Draft,
        (mut at, end): (StateId, StateId),
        own: RuleId,
        branch: &Branch<'g>,
    ) {
        let (mut scopes, mut pending) = Scopes::open(self, own, branch);
        for segment in &branch.segments {
            match scopes.pass(self, *segment) {
                Lowered::Marks(marks) => pending.extend(marks),
                Lowered::Operand(Side::Left, _, marks) => {
                    pending = self.behind_operand(&pending, own);
                    pending.extend(marks);
                }
                Lowered::Operand(Side::Right, _, marks) => {
                    at = self.mark(draft, at, &pending);
                    pending = marks;
                }
                Lowered::Element(element, want) => {
                    at = self.mark(draft, at, &std::mem::take(&mut pending));
                    at = self.element(draft, at, element, want);
                }
            }
        }
        pending.extend(scopes.close());
        let mut closing = self.gaps.of(&pending);
        if branch.has_right {
            let key = key(&self.grammar.rules[own], branch.level);
            closing = self.gaps.defer(vec![closing], key);
        }
        draft.link(at, closing, end);
    }

    /// Marks to follow a left operand, with the effect that `marks` have before it.
    fn behind_operand(&mut self, marks: &[Mark], own: RuleId) -> Vec<Mark> {
        let operand = Symbol::Call(nonterminal_of(own));
        match self.marks_after(marks, operand, own) {
            Some(late) => late,
            // A marker's node must come before the operand's.
            None => vec![Mark::Hoist(self.gaps.of(marks))],
        }
    }
}

/// The waiting levels once the operator `branch` is read.
fn waiting_after(levels: &[usize], branch: &Branch, rule: &Rule, all: &[Branch]) -> Vec<usize> {
    let level = branch.level;
    let mut waiting = levels.to_vec();
    waiting.retain(|looser| *looser < level);
    let associates = matches!(
        rule.levels[level],
        Some(Associativity::Left | Associativity::Right)
    );
    let can_be_met = all.iter().any(|it| it.level == level && it.has_left);
    if branch.has_right && !associates && can_be_met {
        waiting.push(level);
    }
    waiting
}

fn key(rule: &Rule, level: usize) -> Key {
    Key::Level((rule.levels.len() - 1 - level) as u32)
}
