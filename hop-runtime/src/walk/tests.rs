//! The examples of the walk's docs. The generator's tests show that it writes these steps.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::convert::Infallible;

use super::*;
use crate::code::Interpreted;
use crate::tables::layout::Operation::{self, *};
use crate::tables::layout::{GUARD_KEY, Op, Output, Resumption, Stamp};

const LEAF: Operation = StampToken(Stamp::leaf(0));

const fn close(label: u8) -> Operation {
    CloseNode {
        label: label as u16,
    }
}

/// Tables in which step `n + 1` is `steps[n]`.
fn tables(steps: &[&[Operation]], variants: &[u16]) -> Tables {
    let mut ops = alloc::vec![Op::default(); steps.len() + 1];
    for (number, step) in (1..).zip(steps) {
        let mut at = number;
        for (place, &operation) in step.iter().enumerate() {
            if place > 0 {
                ops[at].next = ops.len() as u16;
                at = ops.len();
                ops.push(Op::default());
            }
            ops[at] = Op::new(operation);
            ops[at].after = operation == Pass;
        }
    }
    Tables {
        tree_ops: ops.iter().flat_map(|op| op.encode()).collect(),
        variants: variants.to_vec().into(),
        hoists: steps.concat().iter().any(|it| matches!(it, Hoist { .. })),
        ..Tables::default()
    }
}

/// Writes down each node as its label and its text, where both labels and tokens are characters.
struct Log {
    text: &'static str,
    nodes: Vec<String>,
}

impl Sink for Log {
    type Stop = Infallible;
    const OUTPUT: Output = Output::Tree;

    fn cut(&mut self) {
        self.nodes.push("cut".to_string());
    }

    fn close_node(&mut self, label: u16, start: Start, end: u32) {
        let label = char::from(label as u8);
        let text = self.text.get(start.token as usize..end as usize);
        let text = text.unwrap_or("inherited");
        self.nodes.push(alloc::format!("{label}[{text}]{end}"));
    }
}

/// The nodes in the order they close, each with the token after it.
fn nodes(tables: &Tables, text: &'static str, steps: &[u16]) -> Vec<String> {
    let nodes = Vec::new();
    let mut log = Log { text, nodes };
    let Ok(()) = whole::<Interpreted, _>(tables, steps, &mut log);
    log.nodes
}

const NAME: u16 = 1;
const PLUS: u16 = 2;
const TIMES: u16 = 3;
const END: u16 = 4;

fn sums() -> Tables {
    let operator = |key, variants| [Unwind { key }, WrapNode, Pass, Defer { variants, key }];
    let steps: [&[_]; 6] = [
        &[Pass, LEAF],
        &operator(4, 0),
        &operator(3, 1),
        &[Unwind { key: 4 }],
        &[close(b'+')],
        &[close(b'*')],
    ];
    tables(&steps, &[5, 6])
}

#[test]
fn an_operator_closes_those_that_bind_at_least_as_tightly() {
    let steps = [NAME, PLUS, NAME, TIMES, NAME, PLUS, NAME, END];
    assert_eq!(
        nodes(&sums(), "a+b*c+d", &steps),
        ["*[b*c]5", "+[a+b*c]5", "+[a+b*c+d]7"]
    );
}

#[test]
fn a_resume_picks_a_variant_or_else_its_own_step() {
    let (variants, resumption, key) = (0, 2, 1);
    let steps: [&[_]; 6] = [
        &[Open, Pass, Defer { variants, key }],
        &[Open, Pass],
        &[Resume { resumption, key }, Pass],
        &[close(b'0')],
        &[close(b'1')],
        &[close(b'-')],
    ];
    let (variant, otherwise) = (1, 6);
    let rows = [[4, 5], Resumption { variant, otherwise }.encode()];
    let tables = tables(&steps, rows.as_flattened());
    assert_eq!(nodes(&tables, "a;", &[1, 3]), ["1[a]1"]);
    assert_eq!(nodes(&tables, "b;", &[2, 3]), ["-[b]1"]);
}

#[test]
fn a_guard_hides_the_entries_under_it() {
    let defer = |variants, key| Defer { variants, key };
    let (resumption, key) = (2, GUARD_KEY);
    let steps: [&[_]; 4] = [
        &[Open, Pass, defer(0, 1), defer(1, GUARD_KEY)],
        &[Unwind { key: 9 }, Pass],
        &[Resume { resumption, key }],
        &[close(b'x')],
    ];
    let tables = tables(&steps, &[4, 0, 0, 0]);
    // The unwind before `b` meets the guard. That before `c` comes after its release.
    assert_eq!(nodes(&tables, "abc", &[1, 2, 3, 2]), ["x[ab]2"]);
}

#[test]
fn hoisted_steps_run_before_the_last_node() {
    let steps: [&[_]; 5] = [
        &[Pass, LEAF],
        &[Hoist { step: 4 }, Pass, close(b'L')],
        &[Hoist { step: 5 }, Pass, close(b'L')],
        &[Open, close(b'b'), WrapNode],
        &[Open, close(b'c'), WrapNode],
    ];
    // Each marker has the label of the token that hoists it. Two lists follow one another.
    assert_eq!(
        nodes(&tables(&steps, &[]), "abcab", &[1, 2, 3, 1, 2]),
        ["c[]0", "b[]0", "L[ab]2", "L[abc]3", "b[]3", "L[ab]5"]
    );
}

#[test]
fn a_slice_postpones_only_what_needs_an_earlier_entry() {
    let tables = sums();
    let (text, nodes) = ("a+b*c+d+e", Vec::new());
    let mut log = Log { text, nodes };
    let mut walk = Walk::new(&tables.tree_ops, &tables.variants, 4, &mut []);
    let Ok(()) = walk.run::<Interpreted, _, true>(&[NAME, PLUS, NAME, PLUS, NAME], &mut log);

    // The first `+` must unwind `b *` and `a +`. The second knows that those are gone, and closes
    // the slice's own node, which starts wherever the join finds that the first operand does.
    let postponed = walk.postponed.iter().map(|it| (it.op, it.token));
    assert_eq!(Vec::from_iter(postponed), [(PLUS, 5)]);
    assert_eq!(log.nodes, ["cut", "+[inherited]7"]);
}
