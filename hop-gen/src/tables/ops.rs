//! Marks to operations, once for the tree builder and once for the evaluator.

use hop_runtime::internal::{
    FIELD_SHIFT, GUARD_KEY, LABEL_RANGE, LEAF_SHIFT, NONE, Op, Tables, code,
};
use rustc_hash::FxHashMap;

use crate::collections::index::ids;
use crate::collections::intern::Interner;
use crate::lower::plan::Plan;
use crate::network::marks::{Child, FieldId, Frame, GapId, Gaps, Key, LabelId, Mark};

ids! {
    /// The marks of one record, as the runtime numbers them.
    StepId;
    /// A label with the field of its one token.
    LeafId;
}

/// The runtime doubles a table of operations, and numbers it in 16 bits.
const MAX_OPS: usize = 32_000;

/// Numbers the steps in use, and writes their operations.
pub struct Steps<'a> {
    gaps: &'a Gaps,
    plan: &'a Plan,
    steps: Interner<StepId, GapId>,
    leaves: Interner<LeafId, (LabelId, FieldId)>,
    variants: Vec<u16>,
    /// Where the variants of each control mark start.
    variant_starts: FxHashMap<Mark, u16>,
}

impl<'a> Steps<'a> {
    /// Step 0 does nothing.
    pub fn new(gaps: &'a Gaps, plan: &'a Plan) -> Self {
        let (leaves, variants, variant_starts) = Default::default();
        Self {
            gaps,
            plan,
            steps: Interner::starting_with(GapId::EMPTY),
            leaves,
            variants,
            variant_starts,
        }
    }

    /// The number of the step for `gap`.
    pub fn number(&mut self, gap: GapId) -> u16 {
        self.steps.intern(gap).0 as u16
    }

    /// Writes every step numbered so far, and all that they refer to. Returns `false` if they are
    /// too many.
    pub fn write(mut self, tables: &mut Tables) -> bool {
        let (mut tree, mut values, mut seen) = (Vec::new(), Vec::new(), 0);
        while let Some((_, gap)) = self.steps.next_after(&mut seen) {
            let marks = &self.gaps[gap].marks;
            tables.hoists |= marks.iter().any(|mark| matches!(mark, Mark::Hoist(_)));
            tree.push(self.tree_ops(marks));
            values.push(if self.plan.actions.is_empty() {
                Vec::new()
            } else {
                self.value_ops(marks)
            });
        }
        tables.tree_ops = link(&tree).into();
        if !self.plan.actions.is_empty() {
            tables.value_ops = link(&values).into();
        }
        tables.leaves = self
            .leaves
            .iter()
            .flat_map(|(label, field)| [label.0 as u16, field.0 as u16])
            .collect();
        let numbers = [
            self.variants.len(),
            self.plan.actions.len(),
            self.plan.labels.len(),
            self.plan.stacks.len(),
        ];
        tables.variants = self.variants.into();
        numbers
            .into_iter()
            .chain([tables.tree_ops.len() / 4, tables.value_ops.len() / 4])
            .all(|it| it <= MAX_OPS)
    }

    fn tree_ops(&mut self, marks: &[Mark]) -> Vec<Op> {
        let is_for_values = |mark: &Mark| {
            matches!(
                mark,
                Mark::Open(Frame::Group) | Mark::Wrap(Frame::Group, _) | Mark::CloseGroup(_)
            ) || matches!(mark, Mark::Begin(..) | Mark::End(_) | Mark::Apply(_))
        };
        let kept: Vec<Mark> = marks
            .iter()
            .copied()
            .filter(|mark| !is_for_values(mark))
            .collect();
        let (mut ops, mut rest) = (Vec::new(), kept.as_slice());
        while let [first, ..] = *rest {
            let has_room = self.leaves.len() + 1 < LABEL_RANGE;
            let (next, used) = match *rest {
                [
                    Mark::Field(Child::Token, field),
                    Mark::Wrap(_, Child::Token),
                    Mark::Close(label),
                    ..,
                ] if has_room => (
                    op(
                        code::LEAF,
                        self.leaves.intern((label, field)).0 + 1,
                        LEAF_SHIFT,
                    ),
                    3,
                ),
                [Mark::Wrap(_, Child::Token), Mark::Close(label), ..] if has_room => (
                    op(
                        code::LEAF,
                        self.leaves.intern((label, FieldId(0))).0 + 1,
                        LEAF_SHIFT,
                    ),
                    2,
                ),
                [Mark::Close(label), ..] => (op(code::CLOSE, label.0, 0), 1),
                [Mark::Field(Child::Token, field), ..] => (op(code::LEAF, field.0, FIELD_SHIFT), 1),
                [Mark::Field(Child::Node, field), ..] => (op(code::FIELD, field.0, 0), 1),
                _ => (self.common_op(first), 1),
            };
            ops.push(next);
            rest = &rest[used..];
        }
        ops
    }

    fn value_ops(&mut self, marks: &[Mark]) -> Vec<Op> {
        let mut ops = Vec::<Op>::new();
        for &mark in marks {
            let mut close = |action: u32| {
                let is_leaf = ops.pop_if(|last| last.code == code::WRAP_TOKEN).is_some();
                op(if is_leaf { code::LEAF } else { code::CLOSE }, action, 0)
            };
            let next = match mark {
                Mark::Field(..) => continue,
                Mark::Close(label) => close(
                    self.plan.labels[label]
                        .action
                        .map_or(NONE.into(), |action| action.0),
                ),
                Mark::CloseGroup(action) => close(action.0),
                Mark::Begin(stack, has_item) => op(code::BEGIN, stack.0, has_item.into()),
                Mark::End(action) => op(code::END, action.0, 0),
                Mark::Apply(action) => op(
                    code::APPLY,
                    action.0,
                    self.plan.actions[action]
                        .popped()
                        .map_or(NONE.into(), |stack| stack.0),
                ),
                _ => self.common_op(mark),
            };
            ops.push(next);
        }
        ops
    }

    fn common_op(&mut self, mark: Mark) -> Op {
        let number = |key| match key {
            Key::Fixed(key) => key,
            Key::Level(_) => unreachable!("flattening gives every level its key"),
        };
        match mark {
            Mark::Take => Op {
                after: true,
                ..Op::default()
            },
            Mark::Open(_) => op(code::OPEN, 0, 0),
            Mark::Wrap(_, Child::Token) => op(code::WRAP_TOKEN, 0, 0),
            Mark::Wrap(_, Child::Node) => op(code::WRAP_NODE, 0, 0),
            Mark::Defer(variants, key) => op(
                code::DEFER,
                self.variants(mark, None, &self.gaps.variants()[variants]),
                number(key),
            ),
            Mark::Resume(key, which, otherwise) => op(
                code::RESUME,
                self.variants(mark, Some(which as u16), &[otherwise]),
                number(key),
            ),
            Mark::Unwind(key) => op(code::UNWIND, 0, number(key)),
            Mark::Guard => op(
                code::DEFER,
                self.variants(mark, None, &[GapId::EMPTY]),
                GUARD_KEY.into(),
            ),
            Mark::Release => op(
                code::RESUME,
                self.variants(mark, Some(0), &[GapId::EMPTY]),
                GUARD_KEY.into(),
            ),
            Mark::Hoist(gap) => op(code::HOIST, self.number(gap).into(), 0),
            _ => unreachable!("{mark:?} differs between trees and values"),
        }
    }

    /// Where `head` and the steps of `gaps` stand among the variants.
    fn variants(&mut self, mark: Mark, head: Option<u16>, gaps: &[GapId]) -> u32 {
        if !self.variant_starts.contains_key(&mark) {
            let steps: Vec<u16> = gaps.iter().map(|gap| self.number(*gap)).collect();
            self.variant_starts.insert(mark, self.variants.len() as u16);
            self.variants.extend(head.into_iter().chain(steps));
        }
        self.variant_starts[&mark].into()
    }
}

fn op(code: u16, a: u32, b: u32) -> Op {
    Op {
        code,
        a: a as u16,
        b: b as u16,
        ..Op::default()
    }
}

/// One table in which step `n` starts at operation `n`, and steps share their tails.
fn link(steps: &[Vec<Op>]) -> Vec<u16> {
    let mut table = vec![Op::default(); steps.len()];
    let mut tails = FxHashMap::<Op, u16>::default();
    for (number, step) in steps.iter().enumerate() {
        let step = fold_passes(step);
        let mut next = 0;
        for op in step.iter().skip(1).rev() {
            next = *tails.entry(Op { next, ..*op }).or_insert_with_key(|op| {
                table.push(*op);
                (table.len() - 1) as u16
            });
        }
        table[number] = Op {
            next,
            ..step.first().copied().unwrap_or_default()
        };
    }
    table.into_iter().flat_map(Op::encode).collect()
}

/// Lets a neighbour pass the step's token, to save an operation.
fn fold_passes(step: &[Op]) -> Vec<Op> {
    let mut ops = step.to_vec();
    let can_pass = |op: &&mut Op| !op.is(code::UNWIND | code::RESUME | code::HOIST);
    if let Some(place) = ops.iter().position(|op| op.after) {
        if let Some(previous) = ops[..place].last_mut().filter(can_pass) {
            previous.after = true;
            ops.remove(place);
        } else if let Some(following) = ops.get_mut(place + 1).filter(can_pass) {
            following.before = true;
            ops.remove(place);
        }
    }
    ops
}
