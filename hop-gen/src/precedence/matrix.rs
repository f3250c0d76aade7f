//! The precedence table, for people to read.

use super::contexts::{ContextId, Precedence};
use super::{Tag, terminal_name};
use crate::grammar::Grammar;
use crate::network::{Network, TerminalId};

/// A precedence table, in the user's names.
pub struct Matrix {
    /// The next terminal of each column.
    pub columns: Vec<String>,
    /// The terminals on top of the stack, with the tag before each column's terminal.
    pub rows: Vec<(String, Vec<Option<Tag>>)>,
    /// For each token in one of several roles: its name here, and the tokens after which it has
    /// that role.
    pub roles: Vec<(String, Vec<String>)>,
}

impl Matrix {
    /// Shows `table`, which is that of `network`, without the terminals that no sentence has.
    pub fn new(grammar: &Grammar, network: &Network, table: &Precedence) -> Self {
        let name = |id: &TerminalId| role_name(*id, network, grammar);
        let columns = used_terminals(network, table);

        let mut rows = Vec::new();
        for id in contexts_of(&columns, network, table) {
            let names: Vec<String> = table.contexts[id].iter().map(name).collect();
            let tags = columns.iter().map(|next| table.rows[id][*next].0);
            rows.push((names.join(" "), tags.collect()));
        }

        let mut roles = Vec::new();
        for id in &columns {
            if let Some(after) = &network.terminals[*id].after {
                let before = after.iter().map(|token| TerminalId(token.0));
                let names = before.map(|it| terminal_name(it, network, grammar));
                roles.push((name(id), names.collect()));
            }
        }

        Self {
            columns: columns.iter().map(name).collect(),
            rows,
            roles,
        }
    }
}

/// The name of a terminal, with a number if its token has several roles: `"-"/1`, `"-"/2`.
pub fn role_name(id: TerminalId, network: &Network, grammar: &Grammar) -> String {
    let name = terminal_name(id, network, grammar);
    let terminal = &network.terminals[id];
    if terminal.after.is_none() {
        return name;
    }
    let so_far = network.terminals.iter().take(id.0 as usize + 1);
    let role = so_far.filter(|other| other.token == terminal.token).count();
    format!("{name}/{role}")
}

/// The terminals that have a tag before them somewhere, in the order of their tokens.
fn used_terminals(network: &Network, table: &Precedence) -> Vec<TerminalId> {
    let is_used = |id: &TerminalId| table.rows.iter().any(|row| row[*id].0.is_some());
    let mut used: Vec<_> = network.terminals.ids().filter(is_used).collect();
    used.sort_by_key(|id| network.terminals[*id].token);
    used
}

/// The contexts that are made of `terminals`. Those that end alike stand together.
fn contexts_of(terminals: &[TerminalId], network: &Network, table: &Precedence) -> Vec<ContextId> {
    let is_shown = |id: &ContextId| table.contexts[*id].iter().all(|it| terminals.contains(it));
    let mut contexts: Vec<_> = table.contexts.ids().filter(is_shown).collect();
    contexts.sort_by_cached_key(|id| {
        let from_the_top = table.contexts[*id].iter().rev();
        Vec::from_iter(from_the_top.map(|it| network.terminals[*it].token))
    });
    contexts
}
