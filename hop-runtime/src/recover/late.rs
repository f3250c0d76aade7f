//! Moves closing brackets that the search added far too late.

use alloc::vec::Vec;

use super::edit::{Edit, Fix};
use super::{indentation, sentence};
use crate::driver::diagnose::bracket;
use crate::request::Call;
use crate::tables::layout::Bracket;
use crate::token::RawToken;

/// How many closers are looked at, and how many places are tried for each. Every try reads the
/// whole sentence again.
const MAX_MOVES: usize = 8;
const MAX_PLACES: usize = 4;

/// Moves closers that were added at an error back to where the indentation wants them. Each
/// that moves is a slip of its own, and so gets its own error.
pub(super) fn move_closers(call: &Call, tokens: &[RawToken], fixes: &mut Vec<Fix>) {
    let is_closer = |kind: &u32| bracket(call.tables, *kind) == Bracket::Closer;
    let mut moves = MAX_MOVES;
    let mut place = 0;
    while let Some(fix) = fixes.get(place) {
        let Edit { removed, inserted } = &fix.edit;
        let adds_closers = !inserted.is_empty() && inserted.iter().all(is_closer);
        if moves > 0 && removed.is_empty() && adds_closers {
            moves -= 1;
            if let Some(moved) = with_closer_moved(call, tokens, fixes, place) {
                *fixes = moved;
            }
        }
        place += 1;
    }
}

/// `fixes` with the first closer of the one at `place` in a fix of its own, before the others.
fn with_closer_moved(
    call: &Call,
    tokens: &[RawToken],
    fixes: &[Fix],
    place: usize,
) -> Option<Vec<Fix>> {
    let sentence_of = |fixes: &[Fix]| sentence::edited(tokens, fixes).0;
    let late = &fixes[place].edit;
    let suspects = indentation::suspects(call.tables, call.input.bytes(), &sentence_of(fixes));
    let limit = tokens[late.removed.start].start;
    let earlier = suspects.into_iter().filter(|it| it.before.start < limit);
    for suspect in earlier.take(MAX_PLACES) {
        let at = tokens.partition_point(|token| token.start < suspect.before.start);
        let touches = |it: &Fix| (it.edit.removed.start..=it.edit.removed.end).contains(&at);
        if fixes.iter().any(touches) {
            continue;
        }
        let mut early = fixes[place].clone();
        early.opener = Some(suspect.opener);
        early.edit = Edit {
            removed: at..at,
            inserted: late.inserted[..1].to_vec(),
        };
        let mut moved = fixes.to_vec();
        moved[place].edit.inserted.remove(0);
        if late.inserted.len() == 1 {
            moved.remove(place);
        }
        moved.insert(place, early);
        if sentence::steps(call, &sentence_of(&moved)).is_some() {
            return Some(moved);
        }
    }
    None
}
