//! Checks the tables of the walk.

use hop_runtime::internal::Tables;
use hop_runtime::internal::layout::{
    GUARD_KEY, Label, Leaf, Op, Operation, Output, Stamp, TokenBits, Variants,
};

use super::{exists, items, require};
use crate::collections::graph::{Components, set};
use crate::collections::index::{Id, IdVec};
use crate::tables::limit::{Limit, narrow};
use crate::tables::ops::StepId;

/// How many tokens each step passes.
pub type Tokens = Vec<usize>;

/// Checks both tables of operations, and that they agree.
pub fn check(tables: &Tables) -> Result<Tokens, String> {
    let tokens = check_table(tables, Output::Tree).map_err(|it| format!("`tree_ops`: {it}"))?;
    if !tables.value_ops.is_empty() {
        let of_values = check_table(tables, Output::Values);
        require(
            tokens == of_values.map_err(|it| format!("`value_ops`: {it}"))?,
            "trees and values differ in their steps, or in the tokens that those pass",
        )?;
    }
    Ok(tokens)
}

fn check_table(tables: &Tables, output: Output) -> Result<Tokens, String> {
    let table = Table::new(tables, output)?;
    let mut hoisted = IdVec::<StepId, Vec<StepId>>::default();
    let mut has_hoist = false;
    for (step, chain) in table.chains.iter().enumerate() {
        let mut inner = Vec::new();
        for &op in chain {
            table
                .check_op(op)
                .map_err(|it| format!("step {step}: {it}"))?;
            if let Operation::Hoist { step } = op.operation(output) {
                inner.push(StepId::new(step.into()));
                has_hoist = true;
            }
        }
        hoisted.push(inner);
    }
    require(has_hoist == tables.hoists, "`hoists` is wrong")?;
    let components = Components::new(&hoisted);
    let has_cycle = hoisted.ids().any(|id| components.on_cycle(&hoisted, id));
    require(!has_cycle, "a step hoists itself")?;
    Ok(table.chains.iter().map(|chain| tokens(chain)).collect())
}

fn tokens(chain: &[Op]) -> usize {
    let of_op = |op: &Op| usize::from(op.before) + usize::from(op.after);
    chain.iter().map(of_op).sum()
}

/// One table of operations.
struct Table<'t> {
    tables: &'t Tables,
    output: Output,
    /// The operations of each step.
    chains: Vec<Vec<Op>>,
    /// Where the rows of `variants` start, sorted.
    rows: Vec<u16>,
}

impl<'t> Table<'t> {
    fn new(tables: &'t Tables, output: Output) -> Result<Self, String> {
        let numbers = items("the table", tables.ops(output))?;
        let ops: Vec<Op> = numbers.iter().copied().map(Op::decode).collect();
        Limit::OPERATIONS.check(ops.len()).map_err(|it| it.what)?;
        require(ops.first() == Some(&Op::default()), "step 0 must be empty")?;

        let steps = Op::count_steps(&ops);
        let mut rows = Vec::new();
        for (place, op) in ops.iter().enumerate() {
            // So every chain ends.
            let end = if place < steps { ops.len() } else { place };
            require(
                usize::from(op.next) < end,
                "a tail must lead to an older one",
            )?;
            match op.operation(output) {
                Operation::Defer { variants, .. } => rows.push(variants),
                Operation::Resume { resumption, .. } => rows.push(resumption),
                _ => {}
            }
        }
        let chain = |step| Op::chain(&ops, narrow(step)).map(|(_, op)| op).collect();
        Ok(Self {
            tables,
            output,
            chains: (0..steps).map(chain).collect(),
            rows: set(rows),
        })
    }

    fn check_op(&self, op: Op) -> Result<(), String> {
        let operation = op.operation(self.output);
        let mut again = Op::new(operation).followed_by(op.next);
        (again.before, again.after) = (op.before, op.after);
        require(again == op, "an operation has bits with no meaning")?;
        require(
            !op.runs_steps() || tokens(&[op]) == 0,
            "an operation that runs steps passes a token",
        )?;

        let tables = self.tables;
        match operation {
            Operation::CloseNode { label } => exists("label", label, Label::count(&tables.labels)),
            Operation::NameNode { field } => exists("field", field, tables.field_names.ends.len()),
            Operation::StampToken(stamp) => self.check_stamp(stamp),
            Operation::Defer { variants, key } => {
                require(key <= GUARD_KEY, "a key is one of the walk's own")?;
                for variant in 0..self.row_length(variants)? {
                    self.check_variant(Variants(&tables.variants).step(variants, variant))?;
                }
                Ok(())
            }
            Operation::Unwind { key } => require(key < GUARD_KEY, "an unwind reaches a guard"),
            Operation::Resume { resumption, key } => {
                require(key <= GUARD_KEY, "a key is one of the walk's own")?;
                require(self.row_length(resumption)? == 2, "a resumption is cut off")?;
                self.check_variant(Variants(&tables.variants).resumption(resumption).otherwise)
            }
            Operation::Hoist { step } => self.inner_step(step).map(|_| ()),
            _ => Ok(()),
        }
    }

    fn check_stamp(&self, stamp: Stamp) -> Result<(), String> {
        let bits = TokenBits(0).with(stamp);
        let again = if let Some(leaf) = bits.leaf() {
            exists("leaf", leaf, Leaf::count(&self.tables.leaves))?;
            Stamp::leaf(narrow(leaf))
        } else {
            exists("field", bits.field(), self.tables.field_names.ends.len())?;
            Stamp::field(bits.field())
        };
        require(again == stamp, "a stamp is neither a leaf nor a field")
    }

    /// How many numbers of `variants` the row at `start` has. It ends where the next begins.
    fn row_length(&self, start: u16) -> Result<u16, String> {
        let length = self.tables.variants.len();
        exists("row of variants at", start, length)?;
        let next = self.rows.iter().find(|row| **row > start);
        let end = next.map_or(length, |next| length.min(usize::from(*next)));
        u16::try_from(end - usize::from(start)).map_err(|_| "a row is too long".to_owned())
    }

    /// The operations of a step that another runs.
    fn inner_step(&self, step: u16) -> Result<&[Op], String> {
        exists("step", step, self.chains.len())?;
        let chain = &self.chains[usize::from(step)];
        require(tokens(chain) == 0, "a step within a step passes a token")?;
        Ok(chain)
    }

    /// The walk keeps only one place to go back to, so a variant may not run another.
    fn check_variant(&self, step: u16) -> Result<(), String> {
        let is_control = |op: &Op| {
            matches!(
                op.operation(self.output),
                Operation::Defer { .. } | Operation::Unwind { .. } | Operation::Resume { .. }
            )
        };
        let has_control = self.inner_step(step)?.iter().any(is_control);
        require(!has_control, "a variant deals with deferred entries itself")
    }
}
