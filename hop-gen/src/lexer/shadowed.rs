//! Warnings for text that a token was written to match, and always loses to another.
//!
//! Most overlaps are meant: a keyword takes one text from `NAME`. So it takes a whole declaration
//! or a whole branch that never wins.

use std::collections::{BTreeMap, BTreeSet};

use super::dfa::{AcceptId, START};
use super::mode::{Branch, ModeLexer};
use super::readable::{self, describe};
use crate::collections::index::IdVec;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, Lexeme, TokenId};

pub(super) const TIES: &str =
    "of two matches of the same length, a literal wins, and then the earlier declaration";
/// How many winners one warning points at.
const SHOWN_WINNERS: usize = 3;

/// Whether the lexer is sure to try the second branch wherever the first is of use.
type IsTried<'a> = &'a dyn Fn(&Branch, &Branch) -> bool;

/// Adds the warnings of one mode, and returns the tokens that never match. The `swallowed` tokens
/// already have a better warning.
pub(super) fn warn(
    grammar: &Grammar,
    lexer: &ModeLexer,
    is_tried: IsTried,
    swallowed: &BTreeSet<TokenId>,
    warnings: &mut Vec<Diagnostic>,
) -> BTreeSet<TokenId> {
    let ties = Ties::new(grammar, lexer, is_tried);
    let mut lost = BTreeSet::new();
    // A declaration is two lexemes if only some of its patterns are literals.
    let mut declarations = BTreeMap::<Span, Vec<AcceptId>>::new();
    for (id, branch) in lexer.branches.entries() {
        let is_swallowed = branch
            .lexeme
            .token
            .is_some_and(|token| swallowed.contains(&token));
        // A branch with an empty class matches nothing, and so loses nothing.
        if !is_swallowed && !ties.winners[id].is_empty() {
            declarations.entry(branch.lexeme.span).or_default().push(id);
        }
    }

    for branches in declarations.values() {
        let warning = if branches.iter().all(|&branch| ties.never_wins(branch)) {
            lost.extend(ties.lexeme(branches[0]).token);
            ties.never_matches(branches)
        } else if let Some(&branch) = branches.iter().find(|&&branch| ties.is_lost(branch)) {
            ties.never_matches_branch(branch)
        } else {
            continue;
        };
        // Several modes may list one token.
        let place = warning.labels[0].0;
        if warnings.iter().all(|known| known.labels[0].0 != place) {
            warnings.push(warning);
        }
    }
    lost
}

/// Who wins the texts that several branches match. A declaration is known by its span.
struct Ties<'a> {
    grammar: &'a Grammar,
    lexer: &'a ModeLexer<'a>,
    /// For each branch, the branches that win some of its texts. It may be among them.
    winners: IdVec<AcceptId, BTreeSet<AcceptId>>,
}

impl<'a> Ties<'a> {
    fn new(grammar: &'a Grammar, lexer: &'a ModeLexer<'a>, is_tried: IsTried) -> Self {
        let mut winners = lexer.branches.filled(BTreeSet::new());
        for (state, accepted) in lexer.union.accepted.entries() {
            for &branch in accepted {
                for (id, own_state) in lexer.union.accepting(state) {
                    let rival = &lexer.branches[id];
                    if is_tried(&lexer.branches[branch], rival) {
                        winners[branch].insert(id);
                        // A guard leaves some places to the later branches.
                        if rival.word_guard.or(rival.guard_at(own_state)).is_none() {
                            break;
                        }
                    }
                }
            }
        }
        Self {
            grammar,
            lexer,
            winners,
        }
    }

    fn lexeme(&self, branch: AcceptId) -> &'a Lexeme {
        self.lexer.branches[branch].lexeme
    }

    fn are_declared_together(&self, first: AcceptId, second: AcceptId) -> bool {
        self.lexeme(first).span == self.lexeme(second).span
    }

    /// Whether other declarations win all the texts of `branch`.
    fn never_wins(&self, branch: AcceptId) -> bool {
        let is_own = |&winner: &AcceptId| self.are_declared_together(winner, branch);
        !self.winners[branch].iter().any(is_own)
    }

    /// Whether `branch` never wins, though its token does, and that looks like a mistake.
    fn is_lost(&self, branch: AcceptId) -> bool {
        let lexeme = self.lexeme(branch);
        if lexeme.token.is_none() || !self.never_wins(branch) {
            return false;
        }
        // `check` warns when a rule's literal takes a literal pattern, unless that depends on the
        // parser.
        let is_taken = |&winner: &AcceptId| self.is_rule_literal(self.lexeme(winner));
        let winners = &self.winners[branch];
        let is_checked = !self.grammar.contextual_lexer && lexeme.scanner.is_none();
        if is_checked && self.is_literal(branch) && winners.iter().all(is_taken) {
            return false;
        }
        !winners
            .iter()
            .all(|&winner| self.is_special_case(winner, branch))
    }

    /// Whether the declaration of `narrow` only takes some texts out of that of `wide`, as `INT`
    /// does before a `FLOAT` that needs no point. A literal is rather the same text written twice.
    fn is_special_case(&self, narrow: AcceptId, wide: AcceptId) -> bool {
        let is_of = |branch: &AcceptId, other| self.are_declared_together(*branch, other);
        let stays_inside = |accepted: &Vec<AcceptId>| {
            let narrow_wins = accepted.first().is_some_and(|winner| is_of(winner, narrow));
            !narrow_wins || accepted.iter().any(|branch| is_of(branch, wide))
        };
        !self.is_literal(narrow) && self.lexer.union.accepted.iter().all(stays_inside)
    }

    fn is_literal(&self, branch: AcceptId) -> bool {
        self.lexer.branches[branch].is_literal()
    }

    /// Whether `lexeme` is a literal that no name stands for.
    fn is_rule_literal(&self, lexeme: &Lexeme) -> bool {
        lexeme
            .token
            .is_some_and(|token| self.grammar.tokens[token].literal.is_some())
    }

    /// The declarations that win the texts of `branches`.
    fn winning_lexemes(&self, branches: &[AcceptId]) -> Vec<&'a Lexeme> {
        let winners = branches.iter().flat_map(|&branch| &self.winners[branch]);
        let lexemes = winners.map(|&winner| self.lexeme(winner));
        let by_span: BTreeMap<Span, _> = lexemes.map(|lexeme| (lexeme.span, lexeme)).collect();
        by_span.into_values().collect()
    }

    /// The warning for a declaration with these `branches`, none of which wins.
    fn never_matches(&self, branches: &[AcceptId]) -> Diagnostic {
        let loser = self.lexeme(branches[0]);
        let winners = self.winning_lexemes(branches);
        let help = if loser.token.is_none() {
            "remove it, or make the patterns differ"
        } else if winners.iter().all(|winner| self.is_rule_literal(winner)) {
            "use the literal in its place, or remove one of the two"
        } else {
            "declare it before what beats it, or make the patterns differ"
        };
        let problem = format!("{} never matches", describe(self.grammar, loser));
        self.warning(&problem, (loser.span, "never matches"), &winners)
            .help(help)
    }

    fn never_matches_branch(&self, id: AcceptId) -> Diagnostic {
        let branch = &self.lexer.branches[id];
        let winners = self.winning_lexemes(&[id]);
        let texts = readable::texts(&branch.dfa, START, |_| false);
        let example = texts.into_values().next().expect("it has a text");
        let text = readable::literal(&example);
        // No order of declarations puts a regular expression before a literal.
        let help = if self.winners[id]
            .iter()
            .any(|&winner| self.is_literal(winner))
        {
            format!("take {text} out of this pattern, and let a rule accept either token")
        } else {
            "declare it before what beats it, or remove that alternative".into()
        };
        let problem = format!(
            "{} never matches {text}",
            describe(self.grammar, branch.lexeme)
        );
        let place = (branch.pattern.span, "an alternative here never matches");
        let mut warning = self.warning(&problem, place, &winners).help(help);
        warning.example = String::from_utf8(example).ok();
        warning
    }

    fn warning(&self, problem: &str, place: (Span, &str), winners: &[&Lexeme]) -> Diagnostic {
        let cause = match winners {
            [winner] => format!("{} always beats it", describe(self.grammar, winner)),
            _ => "other tokens always beat it".into(),
        };
        let mut warning = Diagnostic::warning("shadowed", format!("{problem}: {cause}"))
            .at(place.0, place.1)
            .note(TIES);
        for winner in winners.iter().take(SHOWN_WINNERS) {
            warning = warning.at(winner.span, "this matches the same text");
        }
        warning
    }
}
