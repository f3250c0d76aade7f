//! What each operation does to a walk.

use super::op::{Op, code};
use super::{Entry, FRAME_KEY, LIST_KEY, Sink, Start, Walk};
use crate::code::Runner;
use crate::tables::NONE;

/// A walk and its sink, with the fields that change most often held apart so that they can stay in
/// registers.
pub(super) struct Running<'a, 't, S, const SLICE: bool> {
    pub walk: &'a mut Walk<'t>,
    pub sink: &'a mut S,
    pub token: u32,
    pub last: Start,
}

impl<S: Sink, const SLICE: bool> Runner for Running<'_, '_, S, SLICE> {
    type Stop = S::Stop;

    #[inline(always)]
    fn step(&mut self, step: u16) -> Result<(), S::Stop> {
        // A variant runs no other step, so one place to go back to is enough.
        let (mut at, mut back) = (step, 0);
        loop {
            let [head, a, b, mut next] = self.walk.ops[usize::from(at)];
            let op = Op::decode([head, a, b, next]);
            if !op.is(code::UNWIND | code::RESUME) {
                self.op(at, head, a, b)?;
            } else if !self.postpones(at, op)
                && let Some(variant) = self.variant(op)
            {
                (next, back) = (variant, if op.is(code::UNWIND) { at } else { op.next });
            }
            if next | back == 0 {
                return Ok(());
            }
            at = if next == 0 {
                core::mem::take(&mut back)
            } else {
                next
            };
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn op(&mut self, at: u16, head: u16, a: u16, b: u16) -> Result<(), S::Stop> {
        let op = Op::decode([head, a, b, 0]);
        self.token += u32::from(op.before);
        if op.opcode != code::PASS && !self.postpones(at, op) {
            self.perform(op)?;
        }
        self.token += u32::from(op.after);
        Ok(())
    }
}

impl<S: Sink, const SLICE: bool> Running<'_, '_, S, SLICE> {
    #[inline(always)]
    fn perform(&mut self, op: Op) -> Result<(), S::Stop> {
        let token = self.token;
        let at_token = Start {
            token: token.wrapping_sub(1),
            mark: self.sink.mark(),
        };
        let start = if op.is(code::LEAF) {
            self.last = at_token;
            at_token
        } else if op.is(code::CLOSE) {
            self.last = self.pop();
            self.last
        } else if S::IS_TREE && op.is(code::FIELD) {
            self.last
        } else if !S::IS_TREE && op.is(code::APPLY) {
            at_token
        } else if !S::IS_TREE && op.is(code::END) {
            self.pop()
        } else {
            let entry = if op.is(code::WRAP_TOKEN | code::OPEN) {
                let token = token - u32::from(op.is(code::WRAP_TOKEN));
                Entry {
                    start: Start { token, ..at_token },
                    key: FRAME_KEY,
                }
            } else if op.is(code::WRAP_NODE) {
                Entry {
                    start: self.last,
                    key: FRAME_KEY,
                }
            } else if !S::IS_TREE && op.is(code::BEGIN) {
                let mark = self.sink.height(op.a.into()) - u32::from(op.b);
                Entry {
                    start: Start {
                        token: op.a.into(),
                        mark,
                    },
                    key: LIST_KEY,
                }
            } else {
                Entry {
                    start: Start {
                        token: op.a.into(),
                        mark: 0,
                    },
                    key: op.b,
                }
            };
            self.walk.entries.push(entry);
            return Ok(());
        };
        self.sink.emit(op, start, token)
    }

    #[inline(always)]
    fn pop(&mut self) -> Start {
        self.walk
            .entries
            .pop()
            .expect("frames open before they close")
            .start
    }

    /// The step that an unwind or a resume runs.
    #[inline(always)]
    fn variant(&mut self, op: Op) -> Option<u16> {
        let variants = self.walk.variants;
        if op.is(code::UNWIND) {
            return self
                .walk
                .entries
                .pop_if(|top| top.key <= op.b)
                .map(|top| variants[top.start.token as usize]);
        }
        let (which, otherwise) = (variants[usize::from(op.a)], variants[usize::from(op.a) + 1]);
        let top = self.walk.entries.pop_if(|top| top.key == op.b);
        Some(top.map_or(otherwise, |top| {
            variants[top.start.token as usize + usize::from(which)]
        }))
    }

    /// Postpones `op` if it needs anything from before the slice.
    #[inline(always)]
    fn postpones(&mut self, at: u16, op: Op) -> bool {
        if !SLICE || !self.walk.entries.is_empty() {
            return false;
        }
        let waits = self.token == self.walk.waits_at;
        let must = if op.is(code::UNWIND | code::RESUME) {
            op.b >= self.walk.unwound
        } else if S::IS_TREE && op.is(code::WRAP_NODE) {
            self.walk.waits_at = u32::MAX;
            false
        } else {
            waits
                || op.is(code::CLOSE | code::END)
                || op.is(code::APPLY) && op.b != NONE && !self.sink.owns_top(op.b.into())
        };
        if must {
            self.walk.postpone(at, self.token, self.last, self.sink);
            self.last = Start::INHERITED;
            if op.is(code::UNWIND) {
                self.walk.unwound = op.b + 1;
            } else if !op.is(code::FIELD | code::APPLY | code::LEAF) {
                self.walk.unwound = 0;
            }
        }
        must
    }
}
