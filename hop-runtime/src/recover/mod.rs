//! Recovers from syntax errors, by editing the tokens until they are a sentence. The ordinary
//! passes then give its tree or its value, so every form recovers alike.
//!
//! | step | module |
//! | --- | --- |
//! | Lex to the end, past text that is no token. | `lex`, or with a contextual lexer `relex` |
//! | Find the edits: in rounds, one error at a time. | `search`, `reading`, `candidates`, `costs`, `close` |
//! | Move each closer that was added far too late. | `late`, `indentation` |
//! | Make the sentence, and an error for each edit. | `sentence`, `report` |
//! | Run the actions, if a value is asked for. | `values` |
//!
//! Every limit counts work and not time, so the result is the same on every run.

mod candidates;
mod close;
mod costs;
mod edit;
mod indentation;
mod late;
mod lex;
mod reading;
mod relex;
mod report;
mod search;
mod sentence;
mod stacks;
pub(crate) mod values;

use alloc::vec::Vec;
use core::ops::Range;

use crate::buffer::Buffer;
use crate::code::Code;
use crate::error::{Error, ErrorKind};
use crate::request::{Call, Request, Schedule};
use crate::segments::Segments;
use crate::token::{INVALID, RawToken, Spans};
use crate::tree::damage::{Damage, Skip};
use crate::tree::{Rule, Tree, build};
use lex::Lexed;
pub(crate) use report::MAX_ERRORS;
use report::Reporter;
use search::RepairSearch;
use stacks::Stacks;

/// An input as a sentence.
pub(crate) struct Repaired {
    /// The end of the input is last.
    pub tokens: Vec<RawToken>,
    /// See [`Source::numbered`](crate::values::Source::numbered).
    pub numbered: Option<Vec<RawToken>>,
    pub steps: Vec<u16>,
    pub damage: Damage,
    /// The first is that of a plain parse.
    pub errors: Vec<Error>,
    /// If not, there are no steps. That takes a grammar whose every way to end is far too long.
    pub is_sentence: bool,
}

/// The tree of any input, and its errors.
pub fn recover<'input, C: Code, R: Rule, S: Schedule>(
    schedule: S,
    request: Request<'input, C>,
) -> (Tree<'input, R>, Vec<Error>) {
    let Request(mut call, code) = request;
    // Repairs are found on one thread, but valid input need not wait for that.
    if S::HAS_THREADS
        && !call.has_invalid_token()
        && let Ok(tree) = schedule.tree(Request(call.clone(), code))
    {
        return (tree, Vec::new());
    }
    let mut repaired = call.repaired();
    let mut tokens = Segments::whole(repaired.tokens, ());
    let nodes = if repaired.is_sentence {
        build::nodes::<C>(call.tables, &mut tokens, &repaired.steps)
    } else {
        build::bare_root(&tokens)
    };
    let depth = call
        .max_depth
        .check_nodes(call.tables, call.input, &tokens, &nodes);
    repaired.errors.extend(depth.err());
    let tree = Tree::new(call.tables, call.input, tokens, nodes);
    (tree.with_damage(repaired.damage), repaired.errors)
}

/// The errors of [`recover`], but for one of depth, with no time spent on a tree.
pub fn syntax_errors<C>(mut request: Request<C>) -> Vec<Error> {
    request.0.repaired().errors
}

impl Call<'_> {
    /// The input as a sentence, with whatever edits that takes.
    pub(crate) fn repaired(&mut self) -> Repaired {
        match self.own_tokens() {
            Err(error) => self.without_tokens(error),
            Ok(Some(tokens)) => self.repair(Lexed::of_caller(tokens)),
            Ok(None) if self.lexes_in_context() => self.lex_in_context_and_repair(),
            Ok(None) => self.lex_and_repair(),
        }
    }

    /// Whether one of the caller's tokens has no kind, so that only recovery may read them.
    fn has_invalid_token(&self) -> bool {
        let mut tokens = self.tokens.iter().flatten().flatten();
        tokens.any(|token| token.label == INVALID)
    }

    fn lex_and_repair(&self) -> Repaired {
        let lexed = lex::all(&self.lexer, self.input, None);
        let strings = lexed.suspect_strings(self.input);
        let repaired = self.repair(lexed);
        let has_error = |string: &&Range<usize>| {
            let mut errors = repaired.errors.iter();
            errors.any(|error| string.contains(&error.span().start))
        };
        let Some(string) = strings.iter().find(has_error) else {
            return repaired;
        };
        let mut other = self.repair(lex::all(&self.lexer, self.input, Some(string.start)));
        if other.badness() >= repaired.badness() {
            return repaired;
        }
        if let Some(plain) = repaired.errors.into_iter().next() {
            other.set_first_error(plain);
        }
        other
    }

    fn lex_in_context_and_repair(&mut self) -> Repaired {
        let (mut tokens, mut steps) = (Buffer::default(), Buffer::default());
        let Err(plain) = self.derive_in_context(&mut tokens, &mut steps) else {
            return Repaired::of_sentence(tokens.take(), steps.take());
        };
        drop(steps);
        let mut repaired = self.repair(relex::all(self));
        // Tokens that were lexed on an edit can happen to be a sentence without it.
        if repaired.errors.is_empty() {
            let mut lexed = Lexed::of_caller(tokens.take());
            lexed.add_invalid(plain.span(), self.input.bytes().len());
            repaired = self.repair(lexed);
        }
        let first = &repaired.errors[0];
        if (first.span(), first.found(), first.expected())
            != (plain.span(), plain.found(), plain.expected())
        {
            repaired.set_first_error(plain);
        }
        repaired
    }

    fn repair(&self, mut lexed: Lexed) -> Repaired {
        let (mut tokens, failures) = (lexed.tokens.take(), lexed.failures);
        tokens.reserve_exact(1);
        tokens.push(self.end_token());
        if failures.is_empty()
            && let Some(steps) = sentence::steps(self, &tokens)
        {
            return Repaired::of_sentence(tokens, steps);
        }
        let (mut stacks, start) = Stacks::new(self.tables, self.start);
        let mut found = RepairSearch::new(self.tables, &tokens, &mut stacks).run(start);
        found.is_cut_short |= lexed.is_cut_short;
        let has_text = !matches!(self.spans, Spans::Numbers(_));
        if has_text {
            late::move_closers(self, &tokens, &mut found.fixes);
        }

        let (sentence, damage) = sentence::edited(&tokens, &found.fixes);
        let needs_numbers = self.spans != Spans::Offsets;
        let numbered = needs_numbers.then(|| sentence::numbered(&tokens, &found.fixes));
        let reporter = Reporter {
            has_text,
            tables: self.tables,
            input: self.input,
            tokens: &tokens,
            failures: &failures,
            sentence: &sentence,
        };
        let errors = reporter.errors(&found, &mut stacks);
        drop((stacks, tokens));
        let steps = sentence::steps(self, &sentence);
        Repaired {
            is_sentence: steps.is_some(),
            steps: steps.unwrap_or_default(),
            tokens: sentence,
            numbered,
            damage,
            errors,
        }
    }

    /// For an input that is too long or whose tokens are unfit: a sentence that skips it all.
    fn without_tokens(&self, error: Error) -> Repaired {
        let end = match error.kind() {
            ErrorKind::TooLong => 0,
            _ => self.input.bytes().len(),
        };
        let mut repaired = self.repair(Lexed::default());
        for token in &mut repaired.tokens {
            (token.start, token.end) = (end as u32, end as u32);
        }
        repaired.damage.skips.push(Skip {
            before: 0,
            span: 0..end,
            tokens: 0..0,
        });
        repaired.errors = alloc::vec![error];
        repaired
    }
}

impl Repaired {
    fn of_sentence(tokens: Vec<RawToken>, steps: Vec<u16>) -> Self {
        Self {
            tokens,
            numbered: None,
            steps,
            damage: Damage::default(),
            errors: Vec::new(),
            is_sentence: true,
        }
    }

    /// How many errors it has, and how many bytes it skips.
    fn badness(&self) -> (usize, usize) {
        let skipped = self.damage.skips.iter().map(|skip| skip.span.len());
        (self.errors.len(), skipped.sum())
    }

    /// Puts the error of a `plain` parse in place of the first, which keeps its repair.
    fn set_first_error(&mut self, plain: Error) {
        if let Some(repair) = self.errors.first().and_then(Error::repair).cloned() {
            self.errors[0] = plain.with_repair(repair);
        }
    }
}
