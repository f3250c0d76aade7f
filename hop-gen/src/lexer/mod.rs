//! A grammar's tokens and skips to one minimal automaton.
//!
//! | step | module |
//! | --- | --- |
//! | Each *branch*, an alternative of a pattern, gets an automaton. | `pattern`, `regex`, `until` |
//! | A mode's branches run side by side. Of those that accept, the first wins. | `union` |
//! | Text that a token can never have gets a warning. | `swallowed`, `shadowed`, `unreachable`, `reserved` |
//! | The winners become actions, and equal states of all modes are merged. | `link`, `dfa` |
//! | Needless checks of UTF-8 are dropped, and the rest is packed. | `utf8`, `tables` |
//!
//! A contextual lexer has no union of a whole mode. In its place come the automata of `contextual`,
//! whose `views` depend on the parser. So do its `warnings`.

mod allowed;
mod budget;
mod classes;
mod contextual;
pub mod dfa;
mod link;
mod matches;
mod mode;
mod pattern;
mod readable;
mod regex;
mod reserved;
mod shadowed;
mod spell;
mod swallowed;
mod tables;
#[cfg(test)]
mod tests;
mod too_large;
mod union;
mod unreachable;
mod until;
mod utf8;
mod views;
mod warnings;

use std::collections::BTreeSet;

use hop_runtime::internal::{Detail, FullLexer, LexerAction, LexerExtras, LexerTables};

use crate::collections::index::{Id, IdVec};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Code, Grammar, Mode, ModeId, TokenId};
use crate::limits;
use dfa::{AcceptId, Dfa, StateId};
use link::Linker;
pub use matches::{Match, Patterns, Refusal};
use mode::ModeLexer;
use pattern::Compiler;
pub use views::Kinds;
pub use warnings::in_context as warnings_in_context;

/// A grammar's lexer.
#[derive(Clone, Debug)]
pub struct Built {
    /// What the runtime runs.
    pub tables: LexerTables,
    /// What it needs for guards, closers and a contextual lexer.
    pub extras: LexerExtras,
    /// Accepts exactly the text of each lexeme, as the one that wins it. See [`Built::action`].
    pub dfa: Dfa,
    /// Where each mode starts in `dfa`. In a contextual lexer that has only the skips.
    pub starts: IdVec<ModeId, StateId>,
    /// In a contextual lexer, the kinds of each mode, and where the automaton of each starts in
    /// `dfa`. That of a glued kind accepts the token unglued.
    pub own_starts: IdVec<ModeId, Vec<(TokenId, StateId)>>,
    /// The paths of the scanners, as the actions number them.
    pub scanners: Vec<Code>,
    /// Whether the input may be other than UTF-8.
    pub(crate) bytes: bool,
    /// The automaton behind `tables`: `dfa` without needless checks of UTF-8.
    pub(crate) fast: Dfa,
    /// Where each mode starts in `fast`.
    pub(crate) fast_starts: IdVec<ModeId, StateId>,
}

impl Built {
    /// What a state that accepts `accept` does.
    pub fn action(&self, accept: AcceptId) -> LexerAction {
        self.tables.actions[accept.index()]
    }

    /// What else there is to know of that action.
    pub fn detail(&self, accept: AcceptId) -> Detail {
        let details = &self.extras.details;
        details.get(accept.index()).copied().unwrap_or_default()
    }

    /// As the runtime runs it from its tables, with no scanner function.
    pub fn interpreted(&self) -> FullLexer<'_> {
        FullLexer {
            tables: &self.tables,
            extras: &self.extras,
            direct: &[],
            scanners: &[],
        }
    }

    /// How many bytes its tables take.
    pub fn size(&self) -> usize {
        self.tables.size() + self.extras.size()
    }

    /// Panics unless both automata are well formed, start at their states and accept actions.
    #[cfg(any(test, feature = "validate"))]
    pub fn validate(&self) {
        assert_eq!(self.starts.len(), self.fast_starts.len());
        for (dfa, starts) in [(&self.dfa, &self.starts), (&self.fast, &self.fast_starts)] {
            dfa.validate();
            for &start in starts.iter() {
                assert!(
                    dfa.states[start].accept.is_none(),
                    "a lexeme matches the empty text"
                );
            }
            for accept in dfa.states.iter().filter_map(|state| state.accept) {
                assert!(
                    accept.index() < self.tables.actions.len(),
                    "{accept:?} is no action"
                );
            }
        }
    }
}

/// Builds the lexer of `grammar`, unless it is too large.
///
/// A contextual one can then spell tokens, but needs [`with_views`] to be run.
pub fn build(grammar: &Grammar) -> (Option<Built>, Vec<Diagnostic>) {
    let mut warnings = Vec::new();
    let built = match grammar.modes.get(budget::MODES) {
        Some(mode) => Err(too_large::of_modes(mode)),
        None if grammar.contextual_lexer => with_views(grammar, &[]).map(|(built, _)| built),
        None => by_modes(grammar, &mut warnings),
    };
    limit_warnings(&mut warnings);
    match built {
        Ok(built) => (Some(built), warnings),
        Err(error) => (None, vec![*error]),
    }
}

fn limit_warnings(warnings: &mut Vec<Diagnostic>) {
    if warnings.len() > limits::DIAGNOSTICS {
        let hidden = warnings.split_off(limits::DIAGNOSTICS).len();
        let last = &mut warnings[limits::DIAGNOSTICS - 1];
        last.notes.push(format!("{hidden} more are not shown"));
    }
}

/// The contextual lexer for a parser whose states allow at most these sets of kinds, and the view
/// for each set.
pub fn with_views(
    grammar: &Grammar,
    allowed: &[Kinds],
) -> Result<(Built, Vec<u16>), Box<Diagnostic>> {
    contextual::build(grammar, allowed)
}

/// The lexer with one automaton for each mode.
fn by_modes(grammar: &Grammar, warnings: &mut Vec<Diagnostic>) -> Result<Built, Box<Diagnostic>> {
    let no_mode = [Mode::default()];
    let modes = if grammar.modes.is_empty() {
        &no_mode[..]
    } else {
        grammar.modes.as_slice()
    };

    let mut linker = Linker::new(Compiler::new(grammar));
    // Looking for warnings has a budget of its own, so that it never costs a grammar its lexer.
    let mut checker = Compiler::new(grammar);
    let mut starts = IdVec::default();
    let (mut lexers, mut reported) = (IdVec::<ModeId, ModeLexer>::default(), BTreeSet::new());
    for (index, mode) in modes.iter().enumerate() {
        let lexer = ModeLexer::new(&mut linker.compiler, mode)?;
        let swallowed = swallowed::warn(&mut checker, &lexer, &|_| true, warnings);
        reported.extend(shadowed::warn(
            grammar,
            &lexer,
            &|_, _| true,
            &swallowed,
            warnings,
        ));
        reported.extend(swallowed);

        starts.push(lexer.link(&mut linker));
        lexers.push(lexer);
        // Modes often share tokens, so only the merged states count.
        let merged = linker.merge(index + 1 == modes.len());
        merged.map_err(|limit| {
            let largest = lexers
                .iter()
                .rev()
                .max_by_key(|it| it.union.dfa.states.len());
            largest.expect("one was added").too_large(grammar, limit)
        })?;
    }
    checker.guards.clone_from(&linker.compiler.guards);
    unreachable::warn(&mut checker, &lexers, None, &reported, warnings);
    let skip_bom = !linker.singles_out_bom(starts[ModeId(0)]);
    Ok(linker.finish(&starts, skip_bom).0)
}
