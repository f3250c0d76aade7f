//! Recovers from syntax errors, by editing the tokens until they are a sentence. The ordinary
//! passes then give its tree or its value, so every form recovers alike.
//!
//! | step | module |
//! | --- | --- |
//! | Lex to the end, past text that is no token. | `lex` |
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
mod report;
mod search;
mod sentence;
mod stacks;
pub(crate) mod values;

use alloc::vec::Vec;
use core::ops::Range;

use crate::code::Code;
use crate::error::{Error, ErrorKind};
use crate::pieces::Pieces;
use crate::request::{Call, Request, Schedule};
use crate::token::RawToken;
use crate::tree::damage::{Damage, Skip};
use crate::tree::{Rule, Tree, build};
use lex::Lexed;
use report::Reporter;
use search::RepairSearch;
use stacks::Stacks;

/// How many tokens before an error the string may lie that ran on.
const STRING_DISTANCE: usize = 3;

/// An input as a sentence.
pub(crate) struct Repaired {
    /// The end of the input is last.
    pub tokens: Vec<RawToken>,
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
        && let Ok(tree) = schedule.tree(Request(call.clone(), code))
    {
        return (tree, Vec::new());
    }
    let mut repaired = call.repaired();
    let mut tokens = Pieces::whole(repaired.tokens, ());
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

impl Call<'_> {
    /// The input as a sentence, with whatever edits that takes.
    pub(crate) fn repaired(&mut self) -> Repaired {
        let (lexed, is_own) = match self.own_tokens() {
            Err(error) => return self.without_tokens(error),
            Ok(Some(tokens)) => {
                let failures = Vec::new();
                (Lexed { tokens, failures }, true)
            }
            Ok(None) => (lex::all(&self.lexer, self.input, None), false),
        };
        let runaway = lexed.failures.last().cloned();
        let repaired = self.repair(lexed);
        if !is_own
            && let Some(runaway) = runaway
            && let Some(start) = self.unfinished_string(&repaired, runaway)
        {
            let mut other = self.repair(lex::all(&self.lexer, self.input, Some(start)));
            if other.errors.len() < repaired.errors.len() {
                other.keep_first_error_of(repaired);
                return other;
            }
        }
        repaired
    }

    fn repair(
        &self,
        Lexed {
            mut tokens,
            failures,
        }: Lexed,
    ) -> Repaired {
        tokens.push(self.end_token());
        if failures.is_empty()
            && let Some(steps) = sentence::steps(self, &tokens)
        {
            return Repaired {
                tokens,
                steps,
                damage: Damage::default(),
                errors: Vec::new(),
                is_sentence: true,
            };
        }
        let (mut stacks, start) = Stacks::new(self.tables, self.start);
        let mut fixes = RepairSearch::new(self.tables, &tokens, &mut stacks).run(start);
        late::move_closers(self, &tokens, &mut fixes);

        let (sentence, damage) = sentence::edited(&tokens, &fixes);
        let reporter = Reporter {
            tables: self.tables,
            input: self.input,
            tokens: &tokens,
            failures: &failures,
            sentence: &sentence,
        };
        let errors = reporter.errors(&fixes, &mut stacks);
        drop((stacks, tokens));
        let steps = sentence::steps(self, &sentence);
        Repaired {
            is_sentence: steps.is_some(),
            steps: steps.unwrap_or_default(),
            tokens: sentence,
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
        let (tokens, failures) = Default::default();
        let mut repaired = self.repair(Lexed { tokens, failures });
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

    /// Where a string starts that lacks its closing quote, and so ran on to the next string's
    /// opening one. All later strings are then inside out, and the last is the `runaway`.
    fn unfinished_string(&self, repaired: &Repaired, runaway: Range<usize>) -> Option<usize> {
        let text = self.input.bytes();
        let error = repaired.errors.first()?.span().start;
        if runaway.end < text.len() || error > runaway.start {
            return None;
        }
        // The string may be among the tokens that were skipped.
        let all = repaired.tokens.iter().chain(&repaired.damage.skipped);
        let mut before =
            Vec::from_iter(all.filter(|it| it.start < it.end && it.start as usize <= error));
        before.sort_by_key(|token| token.start);
        let spans = before.iter().rev().take(STRING_DISTANCE + 1);
        let mut spans = spans.map(|token| token.start as usize..token.end as usize);
        let string = spans.find(|span| {
            text[span.start] == text[runaway.start]
                && lex::end_of_line(self.input, span.clone()) < span.end
        });
        Some(string?.start)
    }
}

impl Repaired {
    /// Takes the first error of `plain`, which was lexed as a plain parse does, with its own repair.
    fn keep_first_error_of(&mut self, plain: Self) {
        let repair = self.errors.first().and_then(Error::repair).cloned();
        if let (Some(first), Some(repair)) = (plain.errors.into_iter().next(), repair) {
            self.errors[0] = first.with_repair(repair);
        }
    }
}
