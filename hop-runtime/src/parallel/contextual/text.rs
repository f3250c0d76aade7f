//! The same with a contextual lexer, where a slice lexes as it reads.
//!
//! The lexer's answers depend only on the callers that its questions needed, and a stretch assumes
//! those too. So if the true pass stands at a stretch's first byte, in its modes and with its
//! assumed stack, it would make the same tokens.
//!
//! A slice has no token to start from, and takes whatever the text looks like:
//!
//! ```text
//! text of the slice    llo, you", size: 1, name: "b" }
//! anchor, trial        llo   a KEY, but no `,` follows one
//!                      ,     `you` is a KEY, but no string follows one
//!                      you   as `llo`
//!                      ", size: 1, name: "   a STRING, but no `b` follows one
//!                      ,     the rest fits
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use super::Waves;
use super::guesses::{Guesses, SAMPLED_CALLERS};
use super::slice::Slice;
use super::source::{Anchor, Reading, Source, Stop};
use crate::buffer::Buffer;
use crate::driver::forward::Forward;
use crate::driver::text::TextReader;
use crate::error::Error;
use crate::lexer::{self, Cursor, Modes, Stuck};
use crate::parallel::plan::Plan;
use crate::parallel::profile;
use crate::parallel::records::{Author, Records};
use crate::parallel::sentence::Sentence;
use crate::request::Call;
use crate::sections;
use crate::token::{RawToken, TokenSlice};

/// An anchor is no longer than this, so that a wrong one wastes little.
const LONGEST_ANCHOR: usize = 128;

/// A slice gives up a guess that is inside more modes than this, as each stretch copies them.
const MAX_MODES: usize = 32;

/// A slice leaves space for so many tokens before its own. The join seldom has more to put there.
const HEAD: usize = 256;

/// The tokens and records of a whole input, with the end of the input last.
pub(in crate::parallel) fn read(call: &Call, plan: &Plan) -> Result<Sentence, Error> {
    let mut pass = Pass {
        call,
        plan,
        true_pass: call.forward(&mut []),
        reader: call.text_reader(call.lexer.cursor(call.input)),
        guesses: Guesses::new(call.tables),
        joined: Vec::new(),
    };
    let mut sentence = Sentence::default();
    for section in call.sections() {
        let count = plan.slices(section.len());
        let bound = |index| lexer::slice_start(call.input, &section, index, count);
        let cuts = Vec::from_iter((0..count).map(|index| bound(index)..bound(index + 1)));
        let outcome = pass.run(&cuts, plan);
        let is_last = section.end == call.length() && outcome.is_ok();
        let is_refused = is_last && !pass.read_end();
        pass.hand_over(&mut sentence);

        let tokens = &mut sentence.tokens.iter().flat_map(|it| it.as_slice());
        if let Err(stuck) = outcome {
            return Err(call.lexing_error(tokens, &mut pass.reader.cursor, &stuck));
        } else if is_refused {
            return Err(call.syntax_error(tokens, None));
        }
    }
    Ok(sentence)
}

/// The text of one slice, and what has been lexed of it.
struct Text<'a> {
    call: &'a Call<'a>,
    range: Range<usize>,
    reader: TextReader<'a>,
    tokens: Buffer<'static, RawToken>,
    /// One for each stretch.
    lexed: Vec<Lexed>,
    /// How many tokens there were, and the modes, when the present stretch began.
    kept: usize,
    modes: Modes,
}

/// What the lexer did in a stretch.
struct Lexed {
    tokens: Range<usize>,
    assumed: Modes,
    left: Modes,
}

impl<'a> Text<'a> {
    fn new(call: &'a Call, range: Range<usize>) -> Self {
        let mut tokens = Vec::with_capacity(HEAD + range.len() / 4);
        tokens.resize(HEAD, RawToken::default());
        Self {
            call,
            reader: call.text_reader(Cursor::guess(&call.lexer, call.input, range.clone())),
            range,
            tokens: tokens.into(),
            lexed: Vec::new(),
            kept: HEAD,
            modes: Modes::default(),
        }
    }
}

impl Source for Text<'_> {
    const TOKEN: usize = sections::USUAL_TOKEN;

    fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    fn anchor(&mut self, at: usize) -> Anchor {
        let Call { lexer, input, .. } = self.call;
        let start = input.next_boundary(at).min(self.range.end);
        let near = start..self.range.end.min(start + LONGEST_ANCHOR);
        let rest = &input.bytes()[near.clone()];
        let token = Cursor::guess(lexer, *input, near).likeliest_token();

        // A string may be one only from its closing quote on, so the next try is inside it.
        let run = |is_same: fn(&u8) -> bool| rest.iter().take_while(|it| is_same(it)).count();
        let step = run(u8::is_ascii_alphanumeric).max(run(|byte| *byte == b' '));
        self.discard();
        let kind = token.map(|token| token.label);
        Anchor {
            kinds: [kind, kind.and_then(|kind| lexer.extras.glued_kind(kind))],
            end: token.map_or(start, |token| token.end as usize),
            retry: start + step.max(1),
        }
    }

    fn read(
        &mut self,
        forward: &mut Forward,
        range: Range<usize>,
        records: &mut Buffer<u16>,
    ) -> Reading {
        let (reader, first) = (&mut self.reader, self.tokens.len());
        reader.cursor.skip_to(range.start);
        reader.stack_has_changed(0);
        let Err(stuck) = reader.read(forward, range.end, &mut self.tokens, records) else {
            return Reading {
                end: reader.cursor.offset(),
                stop: (reader.cursor.depth() > MAX_MODES).then_some(Stop::Failed),
                waste: 0,
            };
        };
        // A stretch ends with a token, since a glued one must know whether a skip came before it.
        let last = self.tokens[first..].last();
        let end = last.map_or(range.start, |token| token.end as usize);
        Reading {
            end,
            stop: Some(match stuck.needs_caller() {
                true => Stop::MayNeedCaller,
                false => Stop::Failed,
            }),
            // Bytes inside a lexeme are cheap. A question may have gone through all the callers.
            waste: Self::TOKEN + (stuck.span.end - end) / 4 + forward.below.len(),
        }
    }

    fn keep(&mut self) {
        let left = self.reader.cursor.modes();
        self.lexed.push(Lexed {
            tokens: self.kept..self.tokens.len(),
            assumed: core::mem::replace(&mut self.modes, left.clone()),
            left,
        });
        self.kept = self.tokens.len();
    }

    /// A guess begins in the first mode.
    fn discard(&mut self) {
        self.tokens.truncate(self.kept);
        self.modes = Modes::default();
        self.reader.cursor.set_modes(&self.modes);
    }
}

/// The lexer and the forward pass of a sentence, between two slices.
struct Pass<'a> {
    call: &'a Call<'a>,
    plan: &'a Plan,
    true_pass: Forward<'a>,
    reader: TextReader<'a>,
    guesses: Guesses,
    /// The slices of this section so far.
    joined: Vec<Joined>,
}

/// What counts of one slice.
#[derive(Default)]
struct Joined {
    tokens: Records<RawToken>,
    records: Records,
}

impl<'a> Waves<Range<usize>> for Pass<'a> {
    type Slice = Slice<'a, Text<'a>>;
    type Stop = Stuck;

    fn speculate(&mut self, cuts: &[Range<usize>]) -> Vec<Self::Slice> {
        let call = self.call;
        self.learn(cuts[cuts.len() - 1].end);
        self.plan.team.each(cuts.iter().cloned(), |cut| {
            let mut slice = Slice::new(call.forward(&mut []), Text::new(call, cut));
            slice.read(&self.guesses);
            slice
        })
    }

    fn join(&mut self, slice: Self::Slice) -> Result<(usize, usize), Stuck> {
        let (text, mut joined) = (slice.source, Joined::default());
        *joined.tokens.buffer(Author::Slice) = text.tokens;
        *joined.records.buffer(Author::Slice) = slice.records;
        let mut skipped = 0;
        let mut stretches = slice.stretches.into_iter().zip(text.lexed);
        let outcome = stretches.try_for_each(|(stretch, lexed)| {
            self.read_to(stretch.tokens.start, &mut joined)?;
            let cursor = &mut self.reader.cursor;
            let kept = (self.true_pass.below.len() + 1).saturating_sub(stretch.assumed.len());
            let is_there = cursor.offset() == stretch.tokens.start;
            if is_there && cursor.has_modes(&lexed.assumed) && stretch.apply(&mut self.true_pass) {
                cursor.skip_to(stretch.tokens.end);
                cursor.set_modes(&lexed.left);
                self.reader.stack_has_changed(kept);
                skipped += stretch.tokens.len();
                joined.tokens.add_part(Author::Slice, lexed.tokens);
                joined.records.add_part(Author::Slice, stretch.records);
            }
            Ok(())
        });
        let outcome = outcome.and_then(|()| self.read_to(text.range.end, &mut joined));
        self.joined.push(joined);
        outcome.map(|()| (text.range.len() - skipped, text.range.len()))
    }
}

impl Pass<'_> {
    /// Takes a sample of the text that comes next, for slices that reach to `end`.
    fn learn(&mut self, end: usize) {
        let (call, true_pass) = (self.call, &self.true_pass);
        let start = self.reader.cursor.offset();
        if start >= end {
            return;
        }
        let length = Guesses::sample_length((end - start) / Text::TOKEN) * Text::TOKEN;
        let mut scout = call.forward(&mut []);
        let unused = true_pass.below.len().saturating_sub(SAMPLED_CALLERS);
        scout
            .below
            .extend(true_pass.below[unused..].iter().copied());
        scout.top = true_pass.top;

        let mut reader = call.text_reader(Cursor::guess(&call.lexer, call.input, start..end));
        reader.cursor.set_modes(&self.reader.cursor.modes());
        let (mut sample, records) = (Buffer::default(), &mut Buffer::default());
        // Whatever stops the scout, its tokens so far are true.
        _ = reader.read(&mut scout, end.min(start + length), &mut sample, records);
        self.guesses.learn(true_pass, scout, &sample);
    }

    fn read_to(&mut self, limit: usize, joined: &mut Joined) -> Result<(), Stuck> {
        let (reader, pass) = (&mut self.reader, &mut self.true_pass);
        joined.tokens.add_own(|tokens| {
            let first = tokens.len();
            let read = |records: &mut Buffer<u16>| reader.read(pass, limit, tokens, records);
            let outcome = joined.records.add_own(read);
            profile::count(|serial| serial.tokens += tokens.len() - first);
            outcome
        })
    }

    /// Adds the end of the input to the last slice, and tells whether the pass accepts it.
    fn read_end(&mut self) -> bool {
        let (end, pass) = (self.call.end_token(), &mut self.true_pass);
        let last = self.joined.last_mut().expect("a section has a slice");
        last.tokens.add_own(|tokens| tokens.push(end));
        (last.records).add_own(|records| pass.run(&[end], records).is_ok())
    }

    /// Moves the joined slices that have any token to `sentence`.
    fn hand_over(&mut self, sentence: &mut Sentence) {
        let input = self.call.input;
        let slices = self.plan.team.each(self.joined.drain(..), |joined| {
            let (mut buffer, skip) = joined.tokens.in_one_buffer();
            lexer::trim(input, &mut buffer);
            let buffer = buffer.take();
            (TokenSlice { buffer, skip }, joined.records)
        });
        for (tokens, records) in slices {
            if !tokens.tokens().is_empty() {
                sentence.tokens.push(tokens.buffer, tokens.skip as u32, ());
                sentence.steps.push(records);
            }
        }
    }
}
