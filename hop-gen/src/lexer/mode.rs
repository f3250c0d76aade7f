//! The automata of one mode.

use super::budget::{self, Limit};
use super::dfa::{AcceptId, Dfa, StateId};
use super::link::{Candidate, Linker, StartId};
use super::pattern::{self, Automaton, Compiler, GuardId};
use super::too_large::{self, Share};
use super::union::Union;
use crate::collections::index::{Id, IdVec};
use crate::diagnostic::Diagnostic;
use crate::grammar::{CloserPiece, Grammar, Lexeme, Mode, Pattern, PatternKind, TokenId};

/// One alternative of a pattern.
pub(super) struct Branch<'a> {
    pub lexeme: &'a Lexeme,
    pub pattern: &'a Pattern,
    pub dfa: Dfa,
    /// For each thing that `dfa` accepts.
    guards: Vec<Option<GuardId>>,
    /// For a keyword that must not end inside a word, the guard that says so too.
    pub word_guard: Option<GuardId>,
    /// The automata of an opener's parts, if its closer repeats any.
    pub parts: Vec<Dfa>,
    /// The place of its lexeme in the order that breaks ties.
    pub rank: u16,
}

impl<'a> Branch<'a> {
    /// The branch `kind` of `pattern`.
    fn new(
        compiler: &mut Compiler,
        (rank, lexeme): (usize, &'a Lexeme),
        pattern: &'a Pattern,
        kind: &PatternKind,
    ) -> Result<Self, Limit> {
        let guard = compiler.guard(&pattern.not_before)?;
        let Automaton { dfa, guards } = compiler.automaton(kind, guard)?;
        if dfa.states.len() > budget::STATES {
            return Err(Limit::States(dfa.states.len()));
        }
        let mut parts = Vec::new();
        if let PatternKind::Opened(all, closer) = kind
            && closer.iter().any(|it| matches!(it, CloserPiece::Group(_)))
        {
            parts = all
                .iter()
                .map(|it| compiler.regex(it))
                .collect::<Result<_, _>>()?;
        }
        let is_keyword = lexeme.scanner.is_none() && is_keyword(compiler.grammar, kind);
        Ok(Self {
            lexeme,
            pattern,
            dfa,
            guards,
            word_guard: is_keyword.then(|| compiler.word_guard(guard)).transpose()?,
            parts,
            rank: u16::try_from(rank).unwrap_or(u16::MAX),
        })
    }

    /// Its token, or [`TokenId::END`] for a skip.
    pub fn kind(&self) -> TokenId {
        self.lexeme.token.unwrap_or(TokenId::END)
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.pattern.kind, PatternKind::Literal(_))
    }

    /// The guard on the match that ends in `state`.
    pub fn guard_at(&self, state: StateId) -> Option<GuardId> {
        self.guards[self.dfa.states[state].accept?.index()]
    }
}

/// Whether `pattern` is a literal that must not end inside a word.
fn is_keyword(grammar: &Grammar, pattern: &PatternKind) -> bool {
    let (PatternKind::Literal(text), true) = (pattern, grammar.contextual_lexer) else {
        return false;
    };
    let ends_in_letter = match str::from_utf8(text) {
        Ok(text) if !grammar.bytes => text.ends_with(char::is_alphabetic),
        _ => text.last().is_some_and(u8::is_ascii_alphabetic),
    };
    let mut lexemes = grammar.modes.iter().flat_map(|mode| &mode.lexemes);
    ends_in_letter && lexemes.rfind(|lexeme| lexeme.token.is_none()).is_some()
}

/// A mode's branches, and their union.
pub(super) struct ModeLexer<'a> {
    pub mode: &'a Mode,
    /// In the order that breaks ties.
    pub branches: IdVec<AcceptId, Branch<'a>>,
    pub union: Union,
}

impl<'a> ModeLexer<'a> {
    /// With just the branches, which is all that a contextual lexer needs.
    pub fn without_union(compiler: &mut Compiler, mode: &'a Mode) -> Result<Self, Box<Diagnostic>> {
        let mut lexer = Self {
            mode,
            branches: IdVec::default(),
            union: Union::default(),
        };
        for (rank, lexeme) in mode.lexemes.iter().enumerate() {
            for pattern in &lexeme.patterns {
                lexer.add_branches(compiler, (rank, lexeme), pattern)?;
            }
        }
        Ok(lexer)
    }

    pub fn new(compiler: &mut Compiler, mode: &'a Mode) -> Result<Self, Box<Diagnostic>> {
        let mut lexer = Self::without_union(compiler, mode)?;
        let automata: Vec<&Dfa> = lexer.branches.iter().map(|branch| &branch.dfa).collect();
        let steps_before = compiler.budget.steps;
        match lexer.union.join(&automata, &mut compiler.budget) {
            Ok(()) => Ok(lexer),
            // Earlier work used up most of the budget.
            Err(Limit::Steps) if !is_much(compiler.budget.steps - steps_before, budget::STEPS) => {
                Err(too_large::of_all(
                    Limit::Steps,
                    lexer.heaviest().map(|(branch, _)| branch.pattern),
                ))
            }
            Err(limit) => Err(lexer.too_large(compiler.grammar, limit)),
        }
    }

    /// Adds the union to `linker`. In each state the first branch wins whose guard holds.
    pub fn link(&self, linker: &mut Linker<'a>) -> StartId {
        let mut dfa = self.union.dfa.clone();
        for id in self.union.dfa.states.ids() {
            dfa.states[id].accept = None;
            for candidate in self.may_win(id).iter().rev() {
                dfa.states[id].accept = Some(linker.action(candidate, dfa.states[id].accept));
            }
        }
        linker.add(dfa)
    }

    /// The branches that accept in `state` of the union, up to the first that has no guard.
    fn may_win(&self, state: StateId) -> Vec<Candidate<'_, 'a>> {
        let mut candidates = Vec::new();
        for (id, own_state) in self.union.accepting(state) {
            let branch = &self.branches[id];
            let (kind, guard) = (branch.kind(), branch.guard_at(own_state));
            candidates.push(Candidate {
                branch,
                kind,
                guard,
            });
            if guard.is_none() {
                break;
            }
        }
        candidates
    }

    fn add_branches(
        &mut self,
        compiler: &mut Compiler,
        (rank, lexeme): (usize, &'a Lexeme),
        pattern: &'a Pattern,
    ) -> Result<(), Box<Diagnostic>> {
        let steps_before = compiler.budget.steps;
        for branch in pattern::branches(&pattern.kind) {
            let limit = match Branch::new(compiler, (rank, lexeme), pattern, &branch) {
                Ok(branch) => {
                    self.branches.add(branch);
                    continue;
                }
                Err(limit) => limit,
            };
            let own_steps = compiler.budget.steps - steps_before;
            let share = match limit {
                Limit::Steps if !is_much(own_steps, budget::STEPS) => {
                    return Err(too_large::of_all(limit, Some(pattern)));
                }
                Limit::Steps if own_steps <= budget::STEPS => Share::WithOthers,
                _ => Share::Alone,
            };
            return Err(too_large::of_pattern(
                compiler.grammar,
                lexeme,
                pattern,
                share,
                limit,
            ));
        }
        Ok(())
    }

    /// The error for a `limit` that the union passed, or mainly led to.
    pub fn too_large(&self, grammar: &Grammar, limit: Limit) -> Box<Diagnostic> {
        match self.heaviest() {
            Some((
                Branch {
                    lexeme, pattern, ..
                },
                true,
            )) => too_large::of_pattern(grammar, lexeme, pattern, Share::WithOthers, limit),
            heaviest => too_large::of_all(limit, heaviest.map(|(branch, _)| branch.pattern)),
        }
    }

    /// A branch of the pattern that adds most to the union, and whether that is enough to blame it.
    fn heaviest(&self) -> Option<(&Branch<'a>, bool)> {
        let weights = self.union.weights(self.branches.len());
        let weighed: Vec<_> = self.branches.iter().zip(weights.iter().copied()).collect();
        let patterns = weighed.chunk_by(|(a, _), (b, _)| a.pattern.span == b.pattern.span);
        let (branch, weight) = patterns
            .map(|branches| {
                (
                    branches[0].0,
                    branches.iter().map(|(_, weight)| weight).sum(),
                )
            })
            .max_by_key(|&(_, weight)| weight)?;
        Some((branch, is_much(weight, weights.iter().sum())))
    }
}

/// Whether `part` is enough of `whole` to be named as the cause.
fn is_much(part: usize, whole: usize) -> bool {
    part >= whole / 4
}
