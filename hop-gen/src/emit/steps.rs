//! Specialises the runtime's driver to one grammar's tables.

use std::fmt::Write;
use std::ops::Range;

use hop_runtime::internal::{Op, Tables, code};

use super::INLINE;

/// With no more operations than this, each step gets code of its own. More would only crowd the
/// branch predictor.
const MAX_OPS: usize = 96;

/// The type `Code`, for a module that has `TABLES` and imports the runtime's internals as `rt`.
pub fn code(tables: &Tables) -> String {
    let mut out = format!(
        "pub(super) struct Code;\n\nimpl rt::Code for Code {{\nconst MAY_HOIST: bool = {};\n\
         fn forward(pass: &mut rt::Forward<'_>, tokens: &[rt::RawToken], records: &mut rt::Buffer<'_, u16>) \
         -> Result<(), usize> {{\npass.read(&TABLES, tokens, records)\n}}\n",
        tables.hoists
    );
    for (name, ops) in [
        ("tree_step", &tables.tree_ops),
        ("value_step", &tables.value_ops),
    ] {
        let ops: Vec<Op> = ops.as_chunks().0.iter().map(|op| Op::decode(*op)).collect();
        if ops.is_empty()
            || ops.len() > MAX_OPS
            || ops
                .iter()
                .any(|op| op.is(code::UNWIND | code::RESUME | code::HOIST))
        {
            continue;
        }
        // The tails of steps stand after all the steps.
        let steps = ops
            .iter()
            .map(|op| usize::from(op.next))
            .filter(|next| *next > 0)
            .min()
            .unwrap_or(ops.len());
        _ = writeln!(
            out,
            "{INLINE}\nfn {name}<R: rt::Runner>(step: u16, runner: &mut R) -> Result<(), R::Stop> {{"
        );
        dispatch(&mut out, &ops, 0..steps);
        out += "Ok(())\n}\n";
    }
    out + "}\n"
}

/// Chooses among `steps` by halving, as the actions are chosen.
fn dispatch(out: &mut String, ops: &[Op], steps: Range<usize>) {
    if steps.len() > 1 {
        let middle = steps.start + steps.len() / 2;
        _ = writeln!(out, "if step < {middle} {{");
        dispatch(out, ops, steps.start..middle);
        *out += "} else {\n";
        dispatch(out, ops, middle..steps.end);
        *out += "}\n";
        return;
    }
    for at in std::iter::successors(Some(steps.start), |at| {
        Some(usize::from(ops[*at].next)).filter(|next| *next > 0)
    }) {
        let [head, a, b, _] = ops[at].encode();
        _ = writeln!(out, "runner.op({at}, {head}, {a}, {b})?;");
    }
}
