//! Runs steps. The tree builder and the evaluator are two sinks of this one walk.
//!
//! The walk has one stack of *entries*. An entry is a *frame*, which is a node that has started and
//! not yet ended, or an open list, or deferred marks. It also knows the next token, and where the
//! last node started. A frame mostly opens after its first child, by *wrapping* it.
//!
//! # Deferred marks
//!
//! In the bracketed form, `sum = %left sum "+" sum > %left sum "*" sum > NAME` is a loop of two
//! states, which know nothing of the operators that wait for an operand. An operator *defers* the
//! closing of its node to the stack, with a *key* that is smaller the tighter it binds. Before
//! that it *unwinds*: it runs the entries on top whose key is at most its own. For `a + b * c + d`:
//!
//! ```text
//! token  step                                         nodes closed     entries afterwards
//! a      pass, leaf
//! +      unwind 4, wrap node, pass, defer 4 {close}                    (a 4
//! b      pass, leaf                                                    (a 4
//! *      unwind 3, wrap node, pass, defer 3 {close}                    (a 4 (b 3
//! c      pass, leaf                                                    (a 4 (b 3
//! +      unwind 4, wrap node, pass, defer 4 {close}   b*c, a+b*c       (a 4
//! d      pass, leaf                                                    (a 4
//!        unwind 4                                     a+b*c+d
//! ```
//!
//! Here `(a` is a frame that starts at `a`, and `4` a deferred entry. The `*` leaves the entry of
//! `+` alone, as its key is greater. The second `+` pops `3`, whose step closes the frame `(b` and
//! so bares `4`. Any other frame stops an unwind, as that of an open bracket must.
//!
//! An entry can hold several steps, its *variants*, if what it must do depends on the token that
//! ends the wait. That token then *resumes* the entry, with the number of the variant to run.
//!
//! # Other walks
//!
//! [`hoist`] puts right the steps that come too late. A walk over a slice postpones the operations
//! that need an entry from before it: see [`Walk::postpone_if_needed`].

mod entry;
mod hoist;
mod running;
mod singles;
mod sink;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use entry::Start;
pub(crate) use singles::Singles;
pub(crate) use sink::{Sink, Subject};
pub(crate) use state::Walk;
#[cfg(feature = "parallel")]
pub(crate) use {entry::Entry, state::Postponed};

use crate::buffer::inline_storage;
use crate::code::Code;
use crate::tables::Tables;

/// Walks all the steps of a sentence.
#[inline]
pub(crate) fn whole<C: Code, S: Sink>(
    tables: &Tables,
    steps: &[u16],
    sink: &mut S,
) -> Result<(), S::Stop> {
    let (mut ops, mut steps) = (tables.ops(S::OUTPUT), steps);
    let (singles, reordered);
    if C::MAY_HOIST && tables.hoists {
        singles = Singles::new(ops);
        reordered = hoist::reorder::<S>(tables, &singles, steps);
        (ops, steps) = (singles.ops(), &reordered);
    }
    Walk::new(ops, &tables.variants, 0, &mut inline_storage::<16>()).run::<C, S, false>(steps, sink)
}
