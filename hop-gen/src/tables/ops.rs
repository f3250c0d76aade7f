//! Marks to operations, for the tree builder, for the evaluator, and for one that recovers.

use hop_runtime::internal::Tables;
use hop_runtime::internal::layout::{GUARD_KEY, Leaf, Operation, Resumption, Stamp, TokenBits};
use rustc_hash::FxHashMap;

use super::chains;
use super::limit::{Limit, narrow};
use crate::collections::index::{Id, ids};
use crate::collections::intern::Interner;
use crate::lower::plan::Plan;
use crate::network::marks::{CatchId, Child, FieldId, Frame, GapId, Gaps, Key, LabelId, Mark};

ids! {
    /// The marks of one record, as the runtime numbers them.
    StepId;
    /// A [`Leaf`].
    LeafId;
}

/// What a table of operations for values does about `%error`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Catches {
    Skip,
    Run,
}

/// Numbers the steps in use, and writes their operations.
pub struct Steps<'a> {
    gaps: &'a Gaps,
    plan: &'a Plan,
    steps: Interner<StepId, GapId>,
    leaves: Interner<LeafId, Leaf>,
    variants: Vec<u16>,
    /// Where each mark has its row of `variants`. Trees and values share it.
    variant_rows: FxHashMap<Mark, u16>,
}

impl<'a> Steps<'a> {
    /// Step 0 does nothing.
    pub fn new(gaps: &'a Gaps, plan: &'a Plan) -> Result<Self, Limit> {
        // With these checked, every id in a mark fits an operand.
        Limit::FIELDS.check(plan.fields.len())?;
        Limit::OPERATIONS.check(plan.labels.len())?;
        Limit::OPERATIONS.check(plan.actions.len() + plan.catches.len())?;
        Limit::OPERATIONS.check(plan.stacks.len())?;
        Ok(Self {
            gaps,
            plan,
            steps: Interner::starting_with(GapId::EMPTY),
            leaves: Interner::default(),
            variants: Vec::new(),
            variant_rows: FxHashMap::default(),
        })
    }

    /// The number of the step for `gap`.
    pub fn number(&mut self, gap: GapId) -> Result<u16, Limit> {
        Limit::OPERATIONS.index(self.steps.intern(gap).index())
    }

    /// Writes every step numbered so far, and all that they refer to. Returns the operations for
    /// values with recovery, which are empty unless some rule has `%error`.
    pub fn write(mut self, tables: &mut Tables) -> Result<Vec<u16>, Limit> {
        let has_values = !self.plan.actions.is_empty();
        let has_catches = !self.plan.catches.is_empty();
        let (mut tree, mut values, mut catching) = (Vec::new(), Vec::new(), Vec::new());
        // A mark that runs other steps numbers them, so the list grows while it is read.
        let mut seen = 0;
        while let Some((_, gap)) = self.steps.next_after(&mut seen) {
            let marks = &self.gaps[gap].marks;
            tables.hoists |= marks.iter().any(|mark| matches!(mark, Mark::Hoist(_)));
            tree.push(self.for_tree(marks)?);
            if has_values {
                values.push(self.for_values(marks, Catches::Skip)?);
            }
            if has_catches {
                catching.push(self.for_values(marks, Catches::Run)?);
            }
        }
        tables.tree_ops = chains::link(&tree)?.into();
        tables.value_ops = chains::link(&values)?.into();
        tables.leaves = self.leaves.iter().flat_map(|leaf| leaf.encode()).collect();
        tables.variants = self.variants.into();
        chains::link(&catching)
    }

    fn for_tree(&mut self, marks: &[Mark]) -> Result<Vec<Operation>, Limit> {
        let mut marks = marks.to_vec();
        marks.retain(|mark| !is_only_for_values(*mark));

        let mut operations = Vec::new();
        let mut rest = marks.as_slice();
        while let [first, others @ ..] = rest {
            if let Some((leaf, others)) = self.leaf(rest) {
                operations.push(Operation::StampToken(leaf));
                rest = others;
                continue;
            }
            operations.push(match *first {
                Mark::Close(label) => Operation::CloseNode {
                    label: operand(label),
                },
                Mark::Field(Child::Token, field) => {
                    Operation::StampToken(Stamp::field(operand(field)))
                }
                Mark::Field(Child::Node, field) => Operation::NameNode {
                    field: operand(field),
                },
                other => self.for_both(other)?,
            });
            rest = others;
        }
        Ok(operations)
    }

    /// If `marks` begin by making a node of just the last token: that leaf, and the other marks.
    fn leaf<'m>(&mut self, marks: &'m [Mark]) -> Option<(Stamp, &'m [Mark])> {
        // Once there is no room for another kind of leaf, such nodes are ordinary ones.
        if self.leaves.len() == TokenBits::MAX_LEAVES {
            return None;
        }
        let (field, marks) = match marks {
            [Mark::Field(Child::Token, field), rest @ ..] => (*field, rest),
            _ => (FieldId(0), marks),
        };
        let [Mark::Wrap(_, Child::Token), Mark::Close(label), rest @ ..] = marks else {
            return None;
        };
        let leaf = self.leaves.intern(Leaf {
            label: operand(*label),
            field: operand(field),
        });
        Some((Stamp::leaf(operand(leaf)), rest))
    }

    fn for_values(&mut self, marks: &[Mark], catches: Catches) -> Result<Vec<Operation>, Limit> {
        let mut operations = Vec::new();
        for &mark in marks {
            if let Some(operation) = self.value_operation(mark, &mut operations)? {
                operations.push(operation);
            }
            if catches == Catches::Run
                && let Some(catch) = self.catch_of(mark)
            {
                let action = operand(self.plan.action_of_catch(catch));
                operations.push(Operation::NodeValue { action });
            }
        }
        Ok(operations)
    }

    /// The operation of `mark`, which may take the place of the last of the `earlier` ones.
    fn value_operation(
        &mut self,
        mark: Mark,
        earlier: &mut Vec<Operation>,
    ) -> Result<Option<Operation>, Limit> {
        Ok(Some(match mark {
            Mark::Field(..) | Mark::Catch(_) => return Ok(None),
            Mark::Close(label) => return Ok(close(earlier, self.action_of(label))),
            Mark::CloseGroup(action) => return Ok(close(earlier, Some(operand(action)))),
            Mark::Begin(stack, has_item) => Operation::BeginList {
                stack: operand(stack),
                has_item,
            },
            Mark::End(action) => Operation::EndList {
                action: operand(action),
            },
            Mark::Apply(action) => Operation::Apply {
                action: operand(action),
                pops: self.plan.actions[action].popped().map(operand),
            },
            other => self.for_both(other)?,
        }))
    }

    /// The catch of the rule that `mark` ends, if there is one.
    fn catch_of(&self, mark: Mark) -> Option<CatchId> {
        match mark {
            Mark::Close(label) => self.plan.rule_catches[self.plan.labels[label].rule],
            Mark::Catch(catch) => Some(catch),
            _ => None,
        }
    }

    fn action_of(&self, label: LabelId) -> Option<u16> {
        self.plan.labels[label].action.map(operand)
    }

    /// The operation of a mark that means the same for trees and for values.
    fn for_both(&mut self, mark: Mark) -> Result<Operation, Limit> {
        Ok(match mark {
            Mark::Take => Operation::Pass,
            Mark::Open(_) => Operation::Open,
            Mark::Wrap(_, Child::Token) => Operation::WrapToken,
            Mark::Wrap(_, Child::Node) => Operation::WrapNode,
            Mark::Defer(variants, key) => Operation::Defer {
                variants: self.variants(mark, &self.gaps.variants()[variants])?,
                key: key_number(key)?,
            },
            Mark::Unwind(key) => Operation::Unwind {
                key: key_number(key)?,
            },
            Mark::Resume(key, variant, otherwise) => Operation::Resume {
                resumption: self.resumption(mark, variant, otherwise)?,
                key: key_number(key)?,
            },
            // A guard is a deferred entry that does nothing, with a key that no unwind reaches.
            Mark::Guard => Operation::Defer {
                variants: self.variants(mark, &[GapId::EMPTY])?,
                key: GUARD_KEY,
            },
            Mark::Release => Operation::Resume {
                resumption: self.resumption(mark, 0, GapId::EMPTY)?,
                key: GUARD_KEY,
            },
            Mark::Hoist(gap) => Operation::Hoist {
                step: self.number(gap)?,
            },
            _ => unreachable!("{mark:?} differs between trees and values"),
        })
    }

    /// The row of a mark that defers a choice among `gaps`.
    fn variants(&mut self, mark: Mark, gaps: &[GapId]) -> Result<u16, Limit> {
        let mut steps = Vec::new();
        for gap in gaps {
            steps.push(self.number(*gap)?);
        }
        self.variant_row(mark, &steps)
    }

    /// The row of a mark that resumes.
    fn resumption(&mut self, mark: Mark, variant: u32, otherwise: GapId) -> Result<u16, Limit> {
        let resumption = Resumption {
            variant: Limit::OPERATIONS.index(variant as usize)?,
            otherwise: self.number(otherwise)?,
        };
        self.variant_row(mark, &resumption.encode())
    }

    /// Where the row of `mark` starts. The first time, `row` is appended.
    fn variant_row(&mut self, mark: Mark, row: &[u16]) -> Result<u16, Limit> {
        if let Some(start) = self.variant_rows.get(&mark) {
            return Ok(*start);
        }
        Limit::OPERATIONS.check(self.variants.len() + row.len())?;
        let start = narrow(self.variants.len());
        self.variants.extend(row);
        self.variant_rows.insert(mark, start);
        Ok(start)
    }
}

fn is_only_for_values(mark: Mark) -> bool {
    matches!(
        mark,
        Mark::Open(Frame::Group)
            | Mark::Wrap(Frame::Group, _)
            | Mark::CloseGroup(_)
            | Mark::Begin(..)
            | Mark::End(_)
            | Mark::Apply(_)
            | Mark::Catch(_)
    )
}

/// Closes a frame. One that `earlier` has just wrapped around a child need never be pushed.
fn close(earlier: &mut Vec<Operation>, action: Option<u16>) -> Option<Operation> {
    let is_wrap = |last: &mut Operation| matches!(last, Operation::WrapToken | Operation::WrapNode);
    match earlier.pop_if(is_wrap) {
        Some(Operation::WrapToken) => Some(Operation::TokenValue { action }),
        // With no action nothing changes, as the new node starts where the last one did.
        Some(_) => action.map(|action| Operation::NodeValue { action }),
        None => Some(Operation::CloseValue { action }),
    }
}

fn operand(id: impl Id) -> u16 {
    narrow(id.index())
}

fn key_number(key: Key) -> Result<u16, Limit> {
    match key {
        Key::Fixed(key) => Limit::KEYS.index(key as usize),
        Key::Level(_) => unreachable!("flattening gives every level its key"),
    }
}
