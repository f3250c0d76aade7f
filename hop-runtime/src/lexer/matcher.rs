//! The longest match by the tables, in linear time overall.
//!
//! A match may read far past the end of its token, as `a+b | a` does on `aaaa…`, and the next match
//! would read it all again. So the states that it passed are remembered with its outcome, and a
//! later match that joins them stops there (Reps, "Maximal-munch" tokenization in linear time,
//! 1998).

use super::{LexerExtras, LexerTables};
use alloc::vec::Vec;

/// States are remembered only at multiples of this, which costs a match at most so many more steps.
pub(super) const STRIDE: usize = 32;

/// The outcome of running the automaton until it dies.
#[derive(Clone, Copy)]
pub(super) struct Match {
    /// [`LexerState::accept`](super::tables::LexerState::accept) of the last accepting state, or 0.
    pub accept: u16,
    /// Where that state was reached.
    pub end: usize,
    /// The first byte that was not taken.
    pub died: usize,
    /// The state that it started in.
    pub from: u16,
}

/// What earlier matches found ahead of the lexer.
#[derive(Default)]
pub(super) struct Matcher {
    /// A row for each multiple of [`STRIDE`] from the `first` on, sorted by state.
    rows: Vec<Vec<(u16, Match)>>,
    first: usize,
    /// How far the matches have read.
    pub frontier: usize,
}

impl Matcher {
    /// Runs the automaton from the state `from` at `start`, on the first `limit` bytes of `input`.
    /// Only a guard looks further.
    ///
    /// Most lexers have no extras, and need not look for a guard at every byte.
    #[inline(always)]
    pub fn longest<const HAS_EXTRAS: bool>(
        &self,
        tables: &LexerTables,
        extras: &LexerExtras,
        (input, limit): (&[u8], usize),
        start: usize,
        from: u16,
    ) -> Match {
        let (states, bytes) = (&*tables.states, &input[..limit]);
        let mut current = &states[usize::from(from)];
        let (mut accept, mut end, mut at, mut previous) = (0, start, start, 0);
        while let Some(&byte) = bytes.get(at) {
            let state = tables.next(current, byte);
            if state == 0 {
                break;
            }
            at += 1;
            current = &states[usize::from(state)];
            let mut accepted = current.accept;
            if HAS_EXTRAS && extras.detail(accepted).guard != 0 {
                accepted = extras.accept_before(tables, accepted, &input[at..]);
            } else if at >= self.frontier && state == previous {
                // While the state stays, no step has to wait for the one before.
                while bytes
                    .get(at)
                    .is_some_and(|&byte| tables.next(current, byte) == state)
                {
                    at += 1;
                }
            }
            previous = state;
            if accepted != 0 {
                (accept, end) = (accepted, at);
            }
            if let Some(known) = self.recall(at, state) {
                // What that match accepted before here belongs to another start.
                if known.end > at {
                    return Match { from, ..known };
                }
                at = known.died;
                break;
            }
        }
        Match {
            accept,
            end,
            died: at,
            from,
        }
    }

    /// The outcome of an earlier match that was in `state` at `at`.
    #[inline(always)]
    fn recall(&self, at: usize, state: u16) -> Option<Match> {
        if at >= self.frontier || !at.is_multiple_of(STRIDE) {
            return None;
        }
        let row = self.rows.get((at / STRIDE).wrapping_sub(self.first))?;
        let place = row.binary_search_by_key(&state, |known| known.0).ok()?;
        Some(row[place].1)
    }

    /// Notes that the match `found` at `start` read past `resume`, where the lexer goes on.
    #[cold]
    pub fn remember(
        &mut self,
        tables: &LexerTables,
        bytes: &[u8],
        start: usize,
        resume: usize,
        found: Match,
    ) {
        self.frontier = self.frontier.max(found.died);
        if found.died - resume < STRIDE {
            return;
        }
        // A contextual lexer may go back a little, to where no row is left.
        let resume = resume.max(self.first * STRIDE);
        // Rows that the lexer has passed go once they are half of all, so that moving the others
        // takes linear time.
        let passed = (resume / STRIDE - self.first).min(self.rows.len());
        if 2 * passed >= self.rows.len() {
            self.rows.drain(..passed);
            self.first = resume / STRIDE;
        }
        self.rows
            .resize_with(self.frontier / STRIDE + 1 - self.first, Vec::new);
        let mut state = found.from;
        for at in start + 1..found.died {
            state = tables.next(&tables.states[usize::from(state)], bytes[at - 1]);
            if at > resume && at % STRIDE == 0 {
                let row = &mut self.rows[at / STRIDE - self.first];
                let Err(place) = row.binary_search_by_key(&state, |known| known.0) else {
                    break;
                };
                row.insert(place, (state, found));
            }
        }
    }
}
