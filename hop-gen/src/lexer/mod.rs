//! A grammar's tokens and skips to one minimal automaton.
//!
//! | step | module |
//! | --- | --- |
//! | Each *branch*, an alternative of a pattern, gets an automaton. | `pattern`, `regex` |
//! | A mode's branches run side by side. Of those that accept, the first wins. | `union` |
//! | Text that a token can never have gets a warning. | `swallowed`, `shadowed` |
//! | The winners become actions, and equal states of all modes are merged. | `actions`, `dfa` |
//! | Needless checks of UTF-8 are dropped, and the rest is packed. | `utf8`, `tables` |

mod actions;
mod budget;
mod classes;
pub mod dfa;
mod mode;
mod pattern;
mod readable;
mod regex;
mod shadowed;
mod spell;
mod swallowed;
mod tables;
#[cfg(test)]
mod tests;
mod too_large;
mod union;
mod utf8;

use hop_runtime::internal::{LexerAction, LexerTables};

use crate::collections::index::{Id, IdVec};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Code, Grammar, Mode, ModeId};
use crate::limits;
use actions::Actions;
use budget::Limit;
use dfa::{AcceptId, Dfa, StateId};
use mode::ModeLexer;
use pattern::Compiler;

/// A grammar's lexer.
#[derive(Clone, Debug)]
pub struct Built {
    /// What the runtime runs.
    pub tables: LexerTables,
    /// Accepts exactly the text of each lexeme, as the one that wins it. See [`Built::action`].
    pub dfa: Dfa,
    /// Where each mode starts in `dfa`.
    pub starts: IdVec<ModeId, StateId>,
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

    /// Panics unless both automata are well formed, start at their states and accept actions.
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
pub fn build(grammar: &Grammar) -> (Option<Built>, Vec<Diagnostic>) {
    let mut warnings = Vec::new();
    let mut actions = Actions::default();
    let (dfa, starts) = match automaton(grammar, &mut actions, &mut warnings) {
        Ok(automaton) => automaton,
        Err(error) => return (None, vec![*error]),
    };
    if warnings.len() > limits::DIAGNOSTICS {
        let hidden = warnings.split_off(limits::DIAGNOSTICS).len();
        let last = &mut warnings[limits::DIAGNOSTICS - 1];
        last.notes.push(format!("{hidden} more are not shown"));
    }

    let mut fast_starts = starts.clone();
    let fast = if grammar.bytes {
        dfa.clone()
    } else {
        utf8::collapse(&dfa, &mut fast_starts)
    };
    let skip_bom = !singles_out_bom(&dfa, starts[ModeId(0)]);
    let built = Built {
        tables: tables::pack(&fast, &fast_starts, actions.list, skip_bom),
        dfa,
        starts,
        scanners: actions.scanners,
        bytes: grammar.bytes,
        fast,
        fast_starts,
    };
    (Some(built), warnings)
}

/// The minimal automaton of all modes, which accepts `actions`, and the start of each mode.
fn automaton(
    grammar: &Grammar,
    actions: &mut Actions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Dfa, IdVec<ModeId, StateId>), Box<Diagnostic>> {
    if let Some(mode) = grammar.modes.get(budget::MODES) {
        return Err(too_large::of_modes(mode));
    }
    let no_mode = [Mode::default()];
    let modes = if grammar.modes.is_empty() {
        &no_mode[..]
    } else {
        grammar.modes.as_slice()
    };

    let mut compiler = Compiler::new(grammar);
    // Looking for warnings has a budget of its own, so that it never costs a grammar its lexer.
    let mut checker = Compiler::new(grammar);
    let mut dfa = Dfa::default();
    let mut starts = IdVec::default();
    let mut largest: Option<ModeLexer> = None;
    for (index, mode) in modes.iter().enumerate() {
        let lexer = ModeLexer::new(&mut compiler, mode)?;
        let swallowed = swallowed::warn(&mut checker, &lexer, warnings);
        shadowed::warn(grammar, &lexer, &swallowed, warnings);

        let mut with_actions = lexer.union.dfa.clone();
        for state in with_actions.states.iter_mut() {
            if let Some(winner) = state.accept {
                state.accept = Some(actions.add(lexer.branches[winner].lexeme));
            }
        }
        starts.add(dfa.append(with_actions));
        let largest = match &mut largest {
            Some(largest) if largest.union.dfa.states.len() >= lexer.union.dfa.states.len() => {
                largest
            }
            smaller => smaller.insert(lexer),
        };

        // Modes often share tokens, so only the merged states count.
        if index + 1 == modes.len() || dfa.states.len() > budget::UNMERGED_STATES {
            dfa = dfa.minimised(&mut starts);
            if dfa.states.len() > budget::STATES {
                return Err(largest.too_large(grammar, Limit::States(dfa.states.len())));
            }
        }
    }
    Ok((dfa, starts))
}

/// Whether the grammar has a token for the byte-order mark.
///
/// A class such as `[^,]` takes it only as it takes any character, and its author would not want it
/// in the first token. So the mark must be treated differently from its unassigned neighbour.
fn singles_out_bom(dfa: &Dfa, start: StateId) -> bool {
    let after = dfa.walk(start, "\u{feff}".as_bytes());
    after.is_some() && after != dfa.walk(start, "\u{fefe}".as_bytes())
}
