//! The table `effects`: what each action does to the stacks, for a parse that cannot run them all.

use alloc::vec::Vec;

use super::{decode_optional, encode_optional};

/// What an action is for, which says when it can run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It moves, wraps or drops values, and needs only those.
    Move,
    /// It collects the items of a list, from the one stack that it pops.
    List,
    /// It makes a value of its text.
    Text,
    /// It runs the user's block, and needs a node with no fault.
    Block,
    /// The same, and the block sees all the node's text.
    BlockOnText,
    /// It runs the block after `%error`, whose value takes the place of the rule's.
    Catch,
}

impl Purpose {
    /// In the order of their numbers.
    const ALL: [Self; 6] = [
        Self::Move,
        Self::List,
        Self::Text,
        Self::Block,
        Self::BlockOnText,
        Self::Catch,
    ];
}

/// One action. It is a list of numbers: its purpose, the stack it pushes, and those it pops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect<'t> {
    /// What it is for.
    pub purpose: Purpose,
    /// The stack that gets its result, if it has one.
    pub pushes: Option<u16>,
    /// The stack of each argument. One stack may hold several.
    pub pops: &'t [u16],
}

impl<'t> Effect<'t> {
    /// As the table holds it.
    pub fn encode(self) -> Vec<u16> {
        let head = [self.purpose as u16, encode_optional(self.pushes)];
        [&head, self.pops].concat()
    }

    /// From the table.
    pub fn decode(numbers: &'t [u16]) -> Self {
        Self {
            purpose: Purpose::ALL[usize::from(numbers[0])],
            pushes: decode_optional(numbers[1]),
            pops: &numbers[2..],
        }
    }
}
