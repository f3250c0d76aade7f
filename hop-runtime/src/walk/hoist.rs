//! Puts hoisted steps where they belong.
//!
//! In `list = marker list NAME | NAME`, where `marker` matches nothing, all the markers come first,
//! but a bottom-up parser learns of each only at its `NAME`. Only grammars with such hidden left
//! recursion pay for this pass.

use alloc::vec::Vec;

use super::op::{Op, code};

/// The operations of `steps` in the order that the user's rules give, as single steps of
/// [`super::with_singles`].
pub(crate) fn reorder(ops: &[[u16; 4]], variants: &[u16], steps: &[u16]) -> Vec<u16> {
    let mut order = Order {
        ops,
        variants,
        ..Order::default()
    };
    for &step in steps {
        order.step(step, None);
    }
    // A later hoist to the same place belongs to an outer node, so it goes first.
    let Order {
        plain, mut hoisted, ..
    } = order;
    hoisted.sort_by_key(|(place, turn, _)| (*place, core::cmp::Reverse(*turn)));
    let mut hoisted = hoisted.into_iter().peekable();
    let mut singles = Vec::with_capacity(plain.len() + hoisted.len());
    for (place, single) in plain.into_iter().enumerate() {
        singles.extend(core::iter::from_fn(|| hoisted.next_if(|it| it.0 == place)).map(|it| it.2));
        singles.push(single);
    }
    singles
}

#[derive(Default)]
struct Order<'t> {
    ops: &'t [[u16; 4]],
    variants: &'t [u16],
    /// The operations that stay where they are.
    plain: Vec<u16>,
    /// Those that go before a place in `plain`, each with the number of its hoist.
    hoisted: Vec<(usize, usize, u16)>,
    /// Each frame as the place where it starts, and each deferred entry as its variants with its
    /// key.
    entries: Vec<(usize, Option<u16>)>,
    last_token: usize,
    last_node: usize,
}

impl Order<'_> {
    /// Adds a step at the end, or `before` a place. Steps nest only as deep as the grammar's empty
    /// matches.
    fn step(&mut self, mut at: u16, before: Option<(usize, usize)>) {
        while at != 0 {
            let op = Op::decode(self.ops[usize::from(at)]);
            self.pass(op.before);
            self.operation(at, op, before);
            self.pass(op.after);
            at = op.next;
        }
    }

    fn pass(&mut self, passes: bool) {
        if passes {
            self.last_token = self.plain.len();
            self.plain.push(2 * self.ops.len() as u16);
        }
    }

    fn operation(&mut self, at: u16, op: Op, before: Option<(usize, usize)>) {
        let here = before.map_or(self.plain.len(), |(place, _)| place);
        match op.opcode {
            code::PASS => return,
            code::HOIST => return self.step(op.a, Some((self.last_node, self.hoisted.len()))),
            code::DEFER => return self.entries.push((op.a.into(), Some(op.b))),
            code::UNWIND => {
                while let Some((first, _)) = self
                    .entries
                    .pop_if(|top| top.1.is_some_and(|key| key <= op.b))
                {
                    self.step(self.variants[first], None);
                }
                return;
            }
            code::RESUME => {
                let (which, otherwise) = (
                    self.variants[usize::from(op.a)],
                    self.variants[usize::from(op.a) + 1],
                );
                let top = self.entries.pop_if(|top| top.1 == Some(op.b));
                return self.step(
                    top.map_or(otherwise, |(first, _)| {
                        self.variants[first + usize::from(which)]
                    }),
                    None,
                );
            }
            code::OPEN | code::BEGIN => self.entries.push((here, None)),
            code::WRAP_TOKEN => self.entries.push((self.last_token, None)),
            code::WRAP_NODE => self.entries.push((self.last_node, None)),
            code::CLOSE => {
                self.last_node = self.entries.pop().expect("frames open before they close").0
            }
            code::END => _ = self.entries.pop(),
            code::LEAF => self.last_node = self.last_token,
            _ => {}
        }
        let single = self.ops.len() as u16 + at;
        match before {
            Some((place, turn)) => self.hoisted.push((place, turn, single)),
            None => self.plain.push(single),
        }
    }
}
