//! The precedence table, for people to read.

use super::{Tag, terminal_name};
use crate::network::TerminalId;
use crate::pipeline::Compiled;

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

impl Compiled {
    /// The precedence table that the parser follows. The roles of a token are numbered: `"-"/1`,
    /// `"-"/2`.
    pub fn matrix(&self) -> Matrix {
        let (terminals, table) = (&self.network.terminals, &self.precedence);
        let bare_name = |id| terminal_name(id, &self.network, &self.grammar).to_owned();
        let name = |id: &TerminalId| {
            let own = &terminals[*id];
            let role = terminals
                .entries()
                .filter(|(other, it)| other <= id && it.token == own.token)
                .count();
            if own.after.is_some() {
                format!("{}/{role}", bare_name(*id))
            } else {
                bare_name(*id)
            }
        };
        let mut used: Vec<_> = terminals
            .ids()
            .filter(|id| table.rows.iter().any(|row| row[*id].0.is_some()))
            .collect();
        used.sort_by_key(|id| terminals[*id].token);
        let mut contexts: Vec<_> = table
            .contexts
            .entries()
            .filter(|it| it.1.iter().all(|id| used.contains(id)))
            .collect();
        contexts.sort_by_key(|(_, context)| {
            Vec::from_iter(context.iter().rev().map(|id| terminals[*id].token))
        });

        let rows = contexts.into_iter().map(|(id, context)| {
            (
                Vec::from_iter(context.iter().map(name)).join(" "),
                used.iter().map(|next| table.rows[id][*next].0).collect(),
            )
        });
        let roles = used.iter().filter_map(|id| {
            let after = terminals[*id].after.as_ref()?;
            Some((
                name(id),
                after
                    .iter()
                    .map(|token| bare_name(TerminalId(token.0)))
                    .collect(),
            ))
        });
        Matrix {
            columns: used.iter().map(name).collect(),
            rows: rows.collect(),
            roles: roles.collect(),
        }
    }
}
