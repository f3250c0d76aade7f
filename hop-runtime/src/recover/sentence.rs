//! Applies edits to the tokens of an input.

use alloc::vec::Vec;

use super::edit::Fix;
use crate::buffer::{Buffer, inline_storage};
use crate::driver;
use crate::request::Call;
use crate::token::{INVALID, RawToken};
use crate::tree::damage::{Damage, Skip};

/// The steps of `tokens`, if they are a sentence.
pub(super) fn steps(call: &Call, tokens: &[RawToken]) -> Option<Vec<u16>> {
    let mut steps = Buffer::default();
    let is_sentence = driver::derive(
        &mut call.forward(&mut inline_storage::<16>()),
        tokens,
        &mut steps,
    );
    is_sentence.then(|| steps.take())
}

/// `tokens` with the edits of `fixes` made, and how the two differ. They lie apart, in any order.
pub(super) fn edited(tokens: &[RawToken], fixes: &[Fix]) -> (Vec<RawToken>, Damage) {
    let mut edits = Vec::from_iter(fixes.iter().map(|fix| &fix.edit));
    edits.sort_by_key(|edit| edit.removed.start);
    let added: usize = edits.iter().map(|edit| edit.inserted.len()).sum();
    let mut sentence = Vec::with_capacity(tokens.len() + added);
    let mut damage = Damage::default();
    damage.missing.reserve_exact(added);
    let mut next = 0;
    for edit in edits {
        sentence.extend_from_slice(&tokens[next..edit.removed.start]);
        next = edit.removed.end;
        let span = edit.span(tokens);
        if !edit.removed.is_empty() {
            let first = damage.skipped.len() as u32;
            let removed = tokens[edit.removed.clone()].iter();
            damage
                .skipped
                .extend(removed.filter(|it| it.label != INVALID));
            damage.skips.push(Skip {
                before: sentence.len() as u32,
                span: span.clone(),
                tokens: first..damage.skipped.len() as u32,
            });
        }
        let (start, end) = (span.end as u32, span.end as u32);
        for &label in &edit.inserted {
            damage.missing.push(sentence.len() as u32);
            sentence.push(RawToken { start, end, label });
        }
    }
    sentence.extend_from_slice(&tokens[next..]);
    (sentence, damage)
}

/// The sentence that [`edited`] makes, with the numbers of `tokens` as its spans.
pub(super) fn numbered(tokens: &[RawToken], fixes: &[Fix]) -> Vec<RawToken> {
    let number = |(number, token): (usize, &RawToken)| RawToken::numbered(number, token.label);
    edited(
        &Vec::from_iter(tokens.iter().enumerate().map(number)),
        fixes,
    )
    .0
}
