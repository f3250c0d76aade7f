//! The forward pass of a small grammar in a HOP form, worked out ahead for every situation.
//!
//! A *situation* is the pass's top handle, with any class that waits to be read. A *shortcut* is
//! all that the pass does there on one token, in one cell.
//!
//! They add nothing to the other tables, so a parser may have none, and may lack any situation.

use super::{decode_optional, encode_optional};
use crate::tables::Numbers;

/// The bits of a cell's last number. The commonest move, a plain shift, has none.
const PUSHES: u16 = 1;
const REDUCES: u16 = 1 << 1;
const RECORDS_CALL: u16 = 1 << 2;
const MISSES: u16 = 1 << 3;

/// All that the forward pass knows between two moves, but for the handles below the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Situation {
    /// The state of the handle on top.
    pub state: u32,
    /// Its context.
    pub context: u16,
    /// The class of a handle that was reduced and not yet read.
    pub reduced: Option<u16>,
}

/// What the forward pass does in one situation with one column, in the order of these fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortcut {
    /// Whether the handle on top goes on the stack.
    pub pushes: bool,
    /// The record for reading the reduced handle, if the backward pass needs one.
    pub call: Option<u16>,
    /// The record of the shift, or else of the exit unless that is 0.
    pub record: u16,
    /// What comes of it.
    pub ending: Ending,
}

/// The last part of a [`Shortcut`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The token is read, which leads to the situation with this number. In the column of a class,
    /// that is the same situation with the class waiting.
    Shift(u16),
    /// The handle is reduced to this class, and its caller is popped.
    Reduce(u16),
}

/// A grammar's shortcuts. Situation 0 has none, and stands for all that are not listed.
#[derive(Clone, Debug, Default)]
pub struct Shortcuts {
    /// The situations, by number.
    pub situations: Numbers,
    /// For each column, a cell for each situation.
    pub cells: Numbers,
    /// How many contexts there are.
    pub contexts: u16,
    /// For each state and context, the number of their situation with no class waiting.
    pub numbers: Numbers,
}

impl Situation {
    /// As the table holds it.
    pub fn encode(self) -> [u16; 4] {
        let (low, high) = (self.state as u16, (self.state >> 16) as u16);
        [low, high, self.context, encode_optional(self.reduced)]
    }

    #[inline(always)]
    fn decode([low, high, context, reduced]: [u16; 4]) -> Self {
        Self {
            state: u32::from(high) << 16 | u32::from(low),
            context,
            reduced: decode_optional(reduced),
        }
    }
}

impl Shortcut {
    /// As the table holds it, or the lack of one.
    pub fn encode(shortcut: Option<Self>) -> [u16; 4] {
        let Some(it) = shortcut else {
            return [0, 0, 0, MISSES];
        };
        let (target, mut bits) = match it.ending {
            Ending::Shift(next) => (next, 0),
            Ending::Reduce(class) => (class, REDUCES),
        };
        bits |= if it.pushes { PUSHES } else { 0 };
        bits |= it.call.map_or(0, |_| RECORDS_CALL);
        [target, it.record, it.call.unwrap_or(0), bits]
    }

    #[inline(always)]
    fn decode(&[target, record, call, bits]: &[u16; 4]) -> Option<Self> {
        (bits & MISSES == 0).then_some(Self {
            pushes: bits & PUSHES != 0,
            call: (bits & RECORDS_CALL != 0).then_some(call),
            record,
            ending: match bits & REDUCES {
                0 => Ending::Shift(target),
                _ => Ending::Reduce(target),
            },
        })
    }
}

impl Shortcuts {
    /// The situation with this `number`.
    #[inline(always)]
    pub fn situation(&self, number: usize) -> Situation {
        Situation::decode(self.situations.as_chunks().0[number])
    }

    /// The number of the situation with this `state` and `context`, and no class waiting.
    #[inline(always)]
    pub fn number(&self, state: u32, context: u16) -> usize {
        let place = state as usize * usize::from(self.contexts) + usize::from(context);
        self.numbers
            .get(place)
            .map_or(0, |number| usize::from(*number))
    }

    /// The shortcut of a situation on `column`, if it has one.
    #[inline(always)]
    pub fn get(&self, situation: usize, column: usize) -> Option<Shortcut> {
        Shortcut::decode(self.cell(situation, column)?)
    }

    /// The record and the next situation, if that shortcut only shifts. This takes one test.
    #[inline(always)]
    pub fn plain_shift(&self, situation: usize, column: usize) -> Option<(u16, usize)> {
        let &[next, record, _, bits] = self.cell(situation, column)?;
        (bits == 0).then_some((record, next.into()))
    }

    #[inline(always)]
    fn cell(&self, situation: usize, column: usize) -> Option<&[u16; 4]> {
        let (cells, count) = (self.cells.as_chunks().0, self.situations.len() / 4);
        cells.get(column * count + situation)
    }
}
