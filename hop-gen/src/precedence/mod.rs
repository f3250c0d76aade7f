//! The paper's HOP(k) condition, and the precedence table of a network that meets it.
//!
//! Everything here takes a trimmed network in operator form, with no empty match, copy rule or
//! `!token` ([`Network::check_in_form`]).
//!
//! [`chart`] reads one tagged word, [`order`] searches for words that conflict, [`contexts`] builds
//! the table, and [`matrix`] shows it.

pub mod chart;
pub mod contexts;
pub mod matrix;
pub mod order;
#[cfg(test)]
mod tests;

use crate::grammar::Grammar;
use crate::network::{Network, TerminalId};

/// What stands between two terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tag {
    /// `[`: a handle begins.
    Open,
    /// `.`: a handle goes on.
    Inside,
    /// `]`: a handle ends.
    Close,
}

impl Tag {
    /// All three.
    pub const ALL: [Self; 3] = [Self::Open, Self::Inside, Self::Close];

    /// As word sets write it.
    pub fn symbol(self) -> &'static str {
        ["[", ".", "]"][self as usize]
    }
}

/// Terminals in a row, with the tag between each two.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word {
    /// One more than the tags.
    pub terminals: Vec<TerminalId>,
    /// The tags.
    pub tags: Vec<Tag>,
}

impl Word {
    /// As word sets write it: `# [ "a" . "b"`. Roles do not show.
    pub fn show(&self, network: &Network, grammar: &Grammar) -> String {
        self.show_with(|terminal| terminal_name(terminal, network, grammar))
    }

    /// The same, with these names for the terminals.
    pub fn show_with(&self, name: impl Fn(TerminalId) -> String) -> String {
        let mut text = name(self.terminals[0]);
        for (tag, terminal) in self.tags.iter().zip(&self.terminals[1..]) {
            text += &format!(" {} {}", tag.symbol(), name(*terminal));
        }
        text
    }
}

/// A terminal as word sets write it. A glued token is another terminal than the same one unglued.
pub fn terminal_name(terminal: TerminalId, network: &Network, grammar: &Grammar) -> String {
    let token = &grammar.tokens[network.terminals[terminal].token];
    match token.unglued {
        _ if terminal == TerminalId::END => "#".to_owned(),
        Some(_) => format!("%glue {}", token.name),
        None => token.name.clone(),
    }
}

/// How many terminals a tagged `k`-word has.
pub fn word_length(k: usize) -> usize {
    k.div_ceil(2)
}
