//! The errors of all the actions that failed in one parse.

use alloc::vec::Vec;
use core::ops::Range;

use super::text::{Place, Position};
use super::{Cause, Error, Report};
use crate::token::Input;

impl<E> Error<E> {
    /// An error for each of `failures`, in their order. There may be one for every token, so their
    /// lines and columns are all found in one pass over the input.
    pub(crate) fn of_actions(input: Input, failures: Vec<(E, Range<usize>)>) -> Vec<Self> {
        let source = input.bytes();
        let mut numbered = Vec::from_iter(failures.into_iter().enumerate());
        numbered.sort_by_key(|(_, (_, span))| span.start);

        let mut errors = Vec::with_capacity(numbered.len());
        let mut known = Position::START;
        for (number, (action, span)) in numbered {
            known = known.nearest(source, span.start.min(source.len()));
            let place = Place::after(known, source, span);
            let report = Report::at(source, place, Cause::Action(()));
            errors.push((number, Self::of(report, Some(action))));
        }
        errors.sort_by_key(|(number, _)| *number);
        errors.into_iter().map(|(_, error)| error).collect()
    }
}
