//! What each token matches by itself, whether or not it would win.

use super::dfa::START;
use super::mode::{Branch, ModeLexer};
use super::pattern::{Compiler, GuardId};
use super::readable;
use crate::grammar::{Grammar, TokenId};

/// The patterns of a grammar's tokens and skips, in all modes.
pub struct Patterns<'g> {
    compiler: Compiler<'g>,
    modes: Vec<ModeLexer<'g>>,
}

/// A start of some text that a pattern matches.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    /// The token, unglued, or [`TokenId::END`] for a skip.
    pub token: TokenId,
    /// In bytes. If the lexeme has a closer to look for, that of its opener.
    pub length: usize,
    /// Why the lexer does not count it.
    pub refusal: Option<Refusal>,
}

/// What can rule a match out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The text stands after the token's `except`.
    Except,
    /// What stands after the pattern's `!` follows.
    Guard,
    /// It is a keyword, and more of a word follows.
    InsideWord,
}

impl<'g> Patterns<'g> {
    /// `None` if they are too large.
    pub fn new(grammar: &'g Grammar) -> Option<Self> {
        let mut compiler = Compiler::new(grammar);
        let modes = grammar.modes.iter();
        let modes = modes.map(|mode| ModeLexer::without_union(&mut compiler, mode).ok());
        let modes = modes.collect::<Option<_>>()?;
        Some(Self { compiler, modes })
    }

    /// Every match at the start of `text`, in the modes that have the token or skip `beside`. The
    /// longest come first, and then those that win a tie.
    pub fn matches(&self, text: &[u8], beside: Option<TokenId>) -> Vec<Match> {
        let has_it = |mode: &&ModeLexer| {
            beside.is_none_or(|token| mode.branches.iter().any(|it| it.kind() == token))
        };
        let mut matches = Vec::new();
        for branch in self
            .modes
            .iter()
            .filter(has_it)
            .flat_map(|it| it.branches.iter())
        {
            let mut state = START;
            for (length, &byte) in (1..).zip(text) {
                let Some(next) = branch.dfa.states[state].next(byte) else {
                    break;
                };
                state = next;
                if branch.dfa.states[state].accept.is_some() {
                    matches.push(Match {
                        token: branch.kind(),
                        length,
                        refusal: self.refusal(
                            branch,
                            branch.guard_at(state),
                            text.split_at(length),
                        ),
                    });
                }
            }
        }
        matches.sort_by_key(|it| std::cmp::Reverse(it.length));
        matches
    }

    fn refusal(
        &self,
        branch: &Branch,
        guard: Option<GuardId>,
        (text, rest): (&[u8], &[u8]),
    ) -> Option<Refusal> {
        let follows = |guard: GuardId| self.compiler.guards[guard].longest(START, rest).is_some();
        let ignores_case = self.compiler.grammar.ignore_case;
        let is_text = |it: &Vec<u8>| it == text || ignores_case && it.eq_ignore_ascii_case(text);
        if guard.is_some_and(follows) {
            Some(Refusal::Guard)
        } else if branch.word_guard.is_some_and(follows) {
            Some(Refusal::InsideWord)
        } else {
            branch
                .lexeme
                .except
                .iter()
                .any(is_text)
                .then_some(Refusal::Except)
        }
    }

    /// A short text for each branch of `token`.
    pub fn texts(&self, token: TokenId) -> Vec<Vec<u8>> {
        let branches = self.modes.iter().flat_map(|it| it.branches.iter());
        let own = branches.filter(|it| it.kind() == token);
        let shortest = |it: &Branch| {
            readable::texts(&it.dfa, START, |_| true)
                .into_values()
                .next()
        };
        own.filter_map(shortest).collect()
    }
}
