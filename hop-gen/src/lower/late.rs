//! Opens a node after its first child, by wrapping it.
//!
//! Alternatives that begin alike then share an edge, and a left-recursive call has no marks before
//! it. For `e = e "!" | e "?"`:
//!
//! ```text
//! eager   Open e "!" Close0   |   Open e "?" Close1
//! late    e (Wrap "!" Close0  |   Wrap "?" Close1)
//! ```

use rustc_hash::FxHashMap;

use super::Lowering;
use super::plan::StackAction;
use crate::grammar::RuleId;
use crate::network::marks::{Child, Gap, GapId, Mark, StackId};
use crate::network::{Draft, Edge, Nonterminal, StateId, Symbol};

impl Lowering<'_> {
    /// Adds a copy of `eager` whose exits lead to `next`, and returns its start. The marks of its
    /// first edges move to after their symbols, where that has the same effect.
    pub(super) fn copy_opening_late(
        &mut self,
        draft: &mut Draft,
        eager: &Nonterminal,
        next: StateId,
    ) -> StateId {
        // The edges of the start are copied first.
        let mut first_edges = eager.states[StateId::START].edges.len();
        // Edges that go on alike after their symbols share a state.
        let mut detours = FxHashMap::<(GapId, StateId), StateId>::default();
        draft.copy_with(&eager.states, next, |draft, from, mut edge: Edge| {
            if first_edges > 0 {
                first_edges -= 1;
                let Gap { marks, forbidden } = self.gaps[edge.gap].clone();
                if let Some(late) = self.marks_after(&marks, edge.symbol, eager.origin) {
                    let late = self.gaps.of(&late);
                    edge.to = *detours.entry((late, edge.to)).or_insert_with(|| {
                        let detour = draft.state();
                        draft.link(detour, late, edge.to);
                        detour
                    });
                    edge.gap = self.gaps.forbidding(forbidden);
                }
            }
            draft.edge(from, edge);
        })
    }

    /// Marks to follow `symbol`, in the rule `own`, with the effect that `marks` have before it.
    pub(super) fn marks_after(
        &self,
        marks: &[Mark],
        symbol: Symbol,
        own: RuleId,
    ) -> Option<Vec<Mark>> {
        let (child, child_stack) = self.child_of(symbol, own);
        let mut late = Vec::new();
        for (place, &mark) in marks.iter().enumerate() {
            late.push(match mark {
                Mark::Open(frame) => Mark::Wrap(frame, child),
                Mark::Begin(items, _) => {
                    let is_empty = matches!(marks.get(place + 1), Some(Mark::End(_)));
                    Mark::Begin(items, !is_empty && Some(items) == child_stack)
                }
                // An empty list and an absent option push to a stack that no child does.
                Mark::End(_) if matches!(marks[place - 1], Mark::Begin(..)) => mark,
                Mark::Apply(id) if matches!(self.plan.actions[id], StackAction::None(_)) => mark,
                _ => return None,
            });
        }
        Some(late)
    }

    /// What kind of child `symbol` is, and the stack on which it leaves a value.
    fn child_of(&self, symbol: Symbol, own: RuleId) -> (Child, Option<StackId>) {
        let Symbol::Call(callee) = symbol else {
            return (Child::Token, None);
        };
        // A nonterminal beyond the user's rules is a rung of this rule's ladder.
        let is_rung = callee.0 as usize >= self.grammar.rules.len();
        let rule = if is_rung { own } else { RuleId(callee.0) };
        (Child::Node, self.plan.rule_stacks[rule])
    }
}
