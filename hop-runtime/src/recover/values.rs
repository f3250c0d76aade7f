//! The value of a repaired input.

use alloc::vec::Vec;

use super::Repaired;
use crate::buffer::Buffer;
use crate::code::Code;
use crate::error::{Error, ErrorKind};
use crate::request::Request;
use crate::text::Text;
use crate::values::recovering::{self, RecoveryTables, Sentence};
use crate::values::{Site, Stacks};

/// Repairs the input and runs the actions that can run, all on the calling thread. Returns whether
/// the start rule's value is left on its stack, and the errors: those of syntax, then the others.
///
/// `C` is the code for the walk, which may specialise its steps only if the grammar has no catch.
pub fn evaluate_recovering<'input, C: Code, T: Text + ?Sized, S: Stacks, E>(
    request: &mut Request<'input, impl Code>,
    recovery: &RecoveryTables,
    stacks: &mut S,
    act: impl FnMut(&mut S, u16, Site<'_, 'input, T>) -> Result<(), E>,
) -> (bool, Vec<Error<E>>) {
    let call = &mut request.0;
    let Repaired {
        tokens,
        numbered,
        steps,
        damage,
        errors,
        is_sentence,
    } = call.repaired();
    let mut errors = Vec::from_iter(errors.into_iter().map(Error::widen));
    // Such an input gets a tree, but none of it has been read.
    let is_unread = |it: &Error<E>| matches!(it.kind(), ErrorKind::TooLong | ErrorKind::BadToken);
    if !is_sentence || errors.iter().any(is_unread) {
        return (false, errors);
    }
    let mut tokens = Buffer::from(tokens);
    let depth = call.max_depth;
    if let Err(too_deep) = depth.check_steps(call.tables, call.input, &mut tokens, &steps) {
        errors.push(too_deep.widen());
        return (false, errors);
    }

    let touches = |first, end| damage.touches(first, end);
    let sentence = Sentence {
        tokens: &tokens,
        numbered: numbered.as_deref(),
        steps: &steps,
        missing: &damage.missing,
        touches: (!errors.is_empty()).then_some(&touches),
    };
    let tables = (call.tables, recovery);
    let (has_value, failures) =
        recovering::evaluate::<C, T, S, E>(tables, call.text(), sentence, stacks, act);
    errors.extend(failures);
    (has_value, errors)
}
