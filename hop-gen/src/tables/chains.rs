//! Links the operations of all steps into one table.

use hop_runtime::internal::layout::{Op, Operation};
use rustc_hash::FxHashMap;

use super::limit::Limit;

/// One table in which step `n` starts at operation `n`, and steps share their tails.
pub fn link(steps: &[Vec<Operation>]) -> Result<Vec<u16>, Limit> {
    Limit::OPERATIONS.check(steps.len())?;
    let mut table = vec![Op::default(); steps.len()];
    // An operation holds the place of the next, so equal operations begin equal tails.
    let mut places = FxHashMap::<Op, u16>::default();
    for (number, step) in steps.iter().enumerate() {
        let ops = fold_pass(step);
        let Some((first, tail)) = ops.split_first() else {
            continue;
        };
        let mut next = 0;
        for op in tail.iter().rev() {
            let op = op.followed_by(next);
            next = match places.get(&op) {
                Some(place) => *place,
                None => {
                    let place = Limit::OPERATIONS.index(table.len())?;
                    table.push(op);
                    places.insert(op, place);
                    place
                }
            };
        }
        table[number] = first.followed_by(next);
    }
    Ok(table.into_iter().flat_map(Op::encode).collect())
}

/// The operations of a step. A neighbour passes its token where one can, which saves an operation.
fn fold_pass(step: &[Operation]) -> Vec<Op> {
    let mut ops: Vec<Op> = step.iter().copied().map(Op::new).collect();
    let is_pass = |operation: &Operation| *operation == Operation::Pass;
    let Some(place) = step.iter().position(is_pass) else {
        return ops;
    };
    assert!(
        !step[place + 1..].iter().any(is_pass),
        "a move reads one token"
    );

    if place > 0 && !ops[place - 1].runs_steps() {
        ops[place - 1].after = true;
        ops.remove(place);
    } else if place + 1 < ops.len() && !ops[place + 1].runs_steps() {
        ops[place + 1].before = true;
        ops.remove(place);
    } else {
        ops[place].after = true;
    }
    ops
}
