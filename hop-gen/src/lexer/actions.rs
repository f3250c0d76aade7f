//! What the lexer does when a lexeme wins.

use std::collections::BTreeMap;

use hop_runtime::internal::{LexerAction, ModeStep};

use super::dfa::AcceptId;
use crate::collections::index::Id;
use crate::grammar::{Code, Lexeme, ModeChange, TokenId};

/// The distinct things that lexemes do.
#[derive(Default)]
pub(super) struct Actions {
    pub list: Vec<LexerAction>,
    /// The paths of the scanners, as the actions number them.
    pub scanners: Vec<Code>,
    ids: BTreeMap<LexerAction, AcceptId>,
}

impl Actions {
    /// The number of what `lexeme` does.
    ///
    /// Tokens and modes fit 16 bits by their limits. So do scanners in a lexer that is accepted,
    /// since each has a state of its own.
    pub fn add(&mut self, lexeme: &Lexeme) -> AcceptId {
        let change = match lexeme.change {
            None => ModeStep::Stay,
            Some(ModeChange::Push(mode)) => ModeStep::Push(mode.0 as u16),
            Some(ModeChange::Pop) => ModeStep::Pop,
            Some(ModeChange::Switch(mode)) => ModeStep::Switch(mode.0 as u16),
        };
        let action = LexerAction {
            token: lexeme.token.unwrap_or(TokenId::END).0 as u16,
            scanner: lexeme
                .scanner
                .as_ref()
                .map(|path| self.scanner(path) as u16),
            change,
        };
        *self.ids.entry(action).or_insert_with(|| {
            self.list.push(action);
            AcceptId::new(self.list.len() - 1)
        })
    }

    fn scanner(&mut self, path: &Code) -> usize {
        if let Some(index) = self.scanners.iter().position(|known| known == path) {
            return index;
        }
        self.scanners.push(path.clone());
        self.scanners.len() - 1
    }
}
