//! The automata of one mode.

use super::budget::{self, Limit};
use super::dfa::{AcceptId, Dfa};
use super::pattern::{self, Compiler};
use super::too_large::{self, Share};
use super::union::Union;
use crate::collections::index::IdVec;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Lexeme, Mode, Pattern};

/// One alternative of a pattern.
pub(super) struct Branch<'a> {
    pub lexeme: &'a Lexeme,
    pub pattern: &'a Pattern,
    pub dfa: Dfa,
}

/// A mode's branches, and their union.
pub(super) struct ModeLexer<'a> {
    pub mode: &'a Mode,
    /// In the order that breaks ties.
    pub branches: IdVec<AcceptId, Branch<'a>>,
    pub union: Union,
}

impl<'a> ModeLexer<'a> {
    pub fn new(compiler: &mut Compiler, mode: &'a Mode) -> Result<Self, Box<Diagnostic>> {
        let mut lexer = Self {
            mode,
            branches: IdVec::default(),
            union: Union::default(),
        };
        for lexeme in &mode.lexemes {
            for pattern in &lexeme.patterns {
                lexer.add_branches(compiler, lexeme, pattern)?;
            }
        }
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

    fn add_branches(
        &mut self,
        compiler: &mut Compiler,
        lexeme: &'a Lexeme,
        pattern: &'a Pattern,
    ) -> Result<(), Box<Diagnostic>> {
        let steps_before = compiler.budget.steps;
        for branch in pattern::branches(&pattern.kind) {
            let limit = match compiler.compile(&branch) {
                Ok(dfa) if dfa.states.len() > budget::STATES => Limit::States(dfa.states.len()),
                Ok(dfa) => {
                    self.branches.add(Branch {
                        lexeme,
                        pattern,
                        dfa,
                    });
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
