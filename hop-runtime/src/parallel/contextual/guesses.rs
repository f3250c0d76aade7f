//! What the top of the stack may be after each kind of token, as samples have shown it.

use alloc::vec::Vec;

use super::probe::Probe;
use crate::buffer::Buffer;
use crate::driver::forward::Forward;
use crate::driver::moves::Handle;
use crate::parallel::profile;
use crate::tables::Tables;
use crate::token::RawToken;

/// How many callers a guess has at most.
const MAX_CALLERS: usize = 16;

/// Stacks count as alike if their top states and so many callers are the same.
const TELLING_CALLERS: usize = 2;

/// How many guesses one sample adds for a kind of token. As many again stay from earlier ones.
const MAX_NEW: usize = 16;

/// How much of the true stack a sample starts with. It ends if it needs more.
pub(super) const SAMPLED_CALLERS: usize = 1024;

/// The top of a stack, between two tokens.
pub(super) struct Guess {
    pub top: Handle,
    pub callers: Vec<Handle>,
    /// How many callers the sample had under those.
    pub base: usize,
    /// How many callers the sample never needed. In a long list, those are the ones under it.
    pub floor: usize,
}

impl Guess {
    fn height(&self) -> usize {
        self.base + self.callers.len()
    }

    fn is_like(&self, top: Handle, callers_down: impl Iterator<Item = Handle>) -> bool {
        let own = self.callers_down().take(TELLING_CALLERS);
        self.top == top && own.eq(callers_down.take(TELLING_CALLERS))
    }

    fn callers_down(&self) -> impl Iterator<Item = Handle> {
        self.callers.iter().rev().copied()
    }
}

/// For each kind of token its guesses, the best first.
///
/// Those of a later sample are better, and within one sample the lower ones. A guess that is too
/// low mostly fails at the next closing bracket. One that is too high may take the outermost list
/// for an inner one, and never fail.
pub(super) struct Guesses(Vec<Vec<Guess>>);

impl Guesses {
    pub fn new(tables: &Tables) -> Self {
        Self(Vec::from_iter((0..tables.width).map(|_| Vec::new())))
    }

    /// How long a sample is worth its time, for slices with so many `tokens` in all.
    pub fn sample_length(tokens: usize) -> usize {
        (tokens / 128).clamp(16, 2048)
    }

    pub fn after(&self, kind: u32) -> &[Guess] {
        &self.0[kind as usize]
    }

    /// Has `scout` read `sample` as `true_pass` is about to, and keeps the stacks that it sees.
    pub fn learn(&mut self, true_pass: &Forward, scout: Forward, sample: &[RawToken]) {
        profile::count(|serial| serial.tokens += sample.len());
        let mut scout = Probe::new(scout);
        let unused = true_pass.below.len().saturating_sub(SAMPLED_CALLERS);
        scout.set_stack(&true_pass.below[unused..], true_pass.top);

        // The start may be what comes before a list, or its first item, which lies lower than the
        // others. As a sample of its own, it ranks after them.
        let (start, rest) = sample.split_at(sample.len() / 4);
        if self.watch(&mut scout, start) {
            self.watch(&mut scout, rest);
        }
    }

    /// Adds one sample, and returns whether `scout` could read all of it.
    fn watch(&mut self, scout: &mut Probe, sample: &[RawToken]) -> bool {
        let (mut fresh, mut records) = (Self::new(scout.forward.tables), Buffer::default());
        scout.hide_callers();
        let is_read = sample.chunks(1).all(|token| {
            while scout.forward.run(token, &mut records).is_err() {
                if scout.hand_back_caller().is_none() {
                    return false;
                }
            }
            note(&mut fresh.0[token[0].label as usize], scout);
            true
        });

        for (known, mut fresh) in self.0.iter_mut().zip(fresh.0) {
            for guess in &mut fresh {
                guess.floor = scout.hidden();
            }
            let is_seen_again = |old: &Guess| {
                let mut fresh = fresh.iter();
                fresh.any(|new| new.is_like(old.top, old.callers_down()))
            };
            known.retain(|old| !is_seen_again(old));
            known.splice(..0, fresh);
            known.truncate(2 * MAX_NEW);
        }
        is_read
    }
}

/// Adds the stack of `scout` to `guesses`, which are the lowest so far, in order, and not alike.
fn note(guesses: &mut Vec<Guess>, scout: &Probe) {
    let (top, height) = (scout.forward.top, scout.height());
    let place = guesses.partition_point(|it| it.height() <= height);
    let is_like = |it: &Guess| it.is_like(top, scout.callers());
    if place == MAX_NEW || guesses[..place].iter().any(is_like) {
        return;
    }
    guesses.retain(|it| !is_like(it));
    let mut callers = Vec::from_iter(scout.callers().take(MAX_CALLERS));
    callers.reverse();
    let guess = Guess {
        top,
        base: height - callers.len(),
        callers,
        // It is known only at the end of the sample.
        floor: 0,
    };
    guesses.insert(place, guess);
    guesses.truncate(MAX_NEW);
}
