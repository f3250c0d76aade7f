//! From the input to its tokens and steps, in slices.

use alloc::vec::Vec;
use core::ops::Range;

use super::plan::Plan;
use super::records::Records;
use super::stretch::Refused;
use super::{backward, contextual, forward};
use crate::buffer::Buffer;
use crate::driver::moves::Moves;
use crate::error::Error;
use crate::request::Call;
use crate::segments::{Segment, Segments};
use crate::tables::Tables;
use crate::token::{RawToken, TokenSlice};

/// A sentence in slices. Each slice has one segment of `tokens`, which is not empty, and one item
/// of `steps`. The last token is the end of the input.
#[derive(Default)]
pub(super) struct Sentence {
    pub tokens: Segments<RawToken>,
    pub steps: Vec<Records>,
}

/// The forward pass. The forms differ in how a slice guesses.
enum Pass<'a> {
    Hop(forward::Pass<'a>),
    Contextual(contextual::Pass<'a>),
}

impl Sentence {
    /// Runs the lexer, the forward pass and the backward pass.
    pub fn derive(call: &mut Call, plan: &Plan) -> Result<Self, Error> {
        let is_in_context = call.lexes_in_context();
        let own_tokens = call.own_tokens()?;
        let mut sentence = match is_in_context {
            true if call.tables.is_contextual() => contextual::text::read(call, plan)?,
            // In a HOP form, only the true pass can tell what is allowed.
            true => {
                let mut tokens = Buffer::default();
                call.derive_in_context(&mut tokens, &mut Buffer::default())?;
                tokens.pop();
                Self::lex_and_read(call, plan, Some(tokens.take()))?
            }
            false => Self::lex_and_read(call, plan, own_tokens)?,
        };
        debug_assert_eq!(sentence.steps.len(), sentence.tokens.iter().count());
        if !call.tables.choices.is_empty() {
            backward::run(call.tables, &mut sentence.steps, &plan.team);
        }
        Ok(sentence)
    }

    /// Runs the forward pass, after the lexer unless the tokens are given.
    fn lex_and_read(
        call: &Call,
        plan: &Plan,
        own_tokens: Option<Vec<RawToken>>,
    ) -> Result<Self, Error> {
        let (tables, length, team) = (call.tables, call.length(), &plan.team);
        let mut sentence = Self::default();
        let forward = &mut if tables.is_contextual() {
            Pass::Contextual(contextual::Pass::new(call, plan))
        } else {
            Pass::Hop(forward::Pass::new(call, team))
        };
        if let Some(tokens) = own_tokens {
            sentence.add_tokens(
                split(tokens, plan.slices(length), plan),
                Some(call.end_token()),
            );
            sentence.parse_new_tokens(call, forward)?;
        } else {
            let mut cursor = call.lexer.cursor(call.input);
            let may_follow = &|previous, kind| may_follow(tables, previous, kind);
            for section in call.sections() {
                let count = plan.slices(section.len());
                let (slices, result) =
                    cursor.advance_in_slices(section.end, count, team, may_follow);
                if let Err(invalid) = result {
                    sentence.add_tokens(slices, None);
                    return Err(sentence.error(call, Some(invalid)));
                }
                let is_last = section.end == length;
                sentence.add_tokens(slices, is_last.then(|| call.end_token()));
                sentence.parse_new_tokens(call, forward)?;
            }
        }
        Ok(sentence)
    }

    /// The steps of all slices, for a walk on one thread.
    pub fn all_steps(&self) -> Vec<u16> {
        Vec::from_iter(self.steps.iter().flat_map(Records::runs)).concat()
    }

    fn add_tokens(&mut self, mut slices: Vec<TokenSlice>, end_of_input: Option<RawToken>) {
        slices.retain(|slice| !slice.tokens().is_empty());
        if let Some(token) = end_of_input {
            let mut last = slices.pop().unwrap_or_default();
            last.buffer.reserve_exact(1);
            last.buffer.push(token);
            slices.push(last);
        }
        for TokenSlice { buffer, skip } in slices {
            self.tokens.push(buffer, skip as u32, ());
        }
    }

    fn parse_new_tokens(&mut self, call: &Call, forward: &mut Pass) -> Result<(), Error> {
        // The one segment of an empty sequence is no slice.
        if self.tokens.len() == 0 {
            return Ok(());
        }
        let result = match forward {
            Pass::Hop(pass) => pass.run(&self.tokens, &mut self.steps),
            Pass::Contextual(pass) => {
                let new = self.tokens.iter().skip(self.steps.len());
                pass.run(&Vec::from_iter(new.map(Segment::as_slice)), &mut self.steps)
            }
        };
        result.map_err(|Refused| self.error(call, None))
    }

    fn error(&self, call: &Call, invalid: Option<Range<usize>>) -> Error {
        call.syntax_error(&mut self.tokens.iter().flat_map(Segment::as_slice), invalid)
    }
}

/// Copies the user's own tokens into about `count` slices. It goes in waves from the end, and gives
/// back the memory of each, so that no more than a wave is held twice.
fn split(mut tokens: Vec<RawToken>, count: usize, plan: &Plan) -> Vec<TokenSlice> {
    let slice_length = tokens.len() / count + 1;
    let wave_length = slice_length.saturating_mul(plan.wave());
    let copy = |tokens: &[RawToken]| TokenSlice {
        buffer: tokens.to_vec(),
        skip: 0,
    };
    let mut waves = Vec::new();
    for start in (0..tokens.len()).step_by(wave_length).rev() {
        waves.push(plan.team.each(tokens[start..].chunks(slice_length), copy));
        tokens.truncate(start);
        tokens.shrink_to_fit();
    }
    waves.into_iter().rev().flatten().collect()
}

/// Whether a token can follow another in some sentence, as far as the precedence table tells.
fn may_follow(tables: &Tables, previous: u32, kind: u32) -> bool {
    let moves = Moves::new(tables);
    // States, roles and longer contexts depend on more than two tokens.
    if tables.is_contextual() || moves.has_roles() || tables.is_deep {
        return true;
    }
    let first = moves.relation(tables.initial, moves.column(0, previous));
    let second = moves.relation(first.context, moves.column(previous, kind));
    second.tag.is_some()
}
