//! Runs a compiled grammar with no Rust compile, on the driver that generated code uses.

use hop_runtime::internal::{Input, Lexer, ONE_THREAD, Request};
use hop_runtime::{Error, Schedule, Tree};

use crate::grammar::{RuleId, TokenId};
use crate::index::Id;
use crate::pipeline::Compiled;
use crate::precedence::{Tag, terminal_name};
use crate::tables::NameId;

impl hop_runtime::Rule for NameId {
    type TokenKind = TokenId;
    type Text = [u8];

    fn rule(index: usize) -> Self {
        Self::new(index)
    }

    fn token_kind(index: usize) -> TokenId {
        TokenId::new(index)
    }
}

/// A precedence table, in the user's names.
pub struct Matrix {
    /// The next terminal of each column.
    pub columns: Vec<String>,
    /// The terminals on top of the stack, with the tag before each column's terminal.
    pub rows: Vec<(String, Vec<Option<Tag>>)>,
    /// For each token in one of several roles: its name here, and the tokens after which it has that role.
    pub roles: Vec<(String, Vec<String>)>,
}

impl Compiled {
    /// A request for any [`Schedule`]. `start` is a start rule, and the grammar has no scanner function.
    pub fn request<'input>(&'input self, start: RuleId, input: Input<'input>, max_depth: usize) -> Request<'input> {
        let start = self.grammar.starts().position(|rule| rule == start).expect("it is a start rule");
        let lexer = Lexer { tables: &self.lexer.tables, direct: &[], scanners: &[] };
        Request::new(&self.tables, lexer, start, max_depth, input)
    }

    /// The tree of `input`, on one thread.
    pub fn tree<'input>(&'input self, start: RuleId, input: Input<'input>) -> Result<Tree<'input, NameId>, Error> {
        ONE_THREAD.tree(self.request(start, input, usize::MAX))
    }

    /// The precedence table that the parser uses. The roles of a token are numbered: `"-"/1`, `"-"/2`.
    pub fn matrix(&self) -> Matrix {
        let (terminals, rows) = (&self.network.terminals, &self.precedence.rows);
        let name = |id| {
            let own: &crate::network::Terminal = &terminals[id];
            let role = terminals.iter().take(Id::index(id) + 1).filter(|other| other.token == own.token).count();
            let name = terminal_name(id, &self.network, &self.grammar);
            if own.after.is_some() { format!("{name}/{role}") } else { name.to_owned() }
        };
        let mut used: Vec<_> = terminals.ids().filter(|id| rows.iter().any(|row| row[*id].0.is_some())).collect();
        used.sort_by_key(|id| terminals[*id].token);
        let row = |(context, row): (&Vec<_>, &crate::index::IdVec<_, (Option<Tag>, _)>)| {
            let label: Vec<String> = context.iter().map(|id| name(*id)).collect();
            (label.join(" "), used.iter().map(|id| row[*id].0).collect())
        };
        let mut contexts: Vec<_> = self.precedence.contexts.iter().zip(rows.iter()).collect();
        contexts.retain(|(context, _)| context.iter().all(|id| used.contains(id)));
        contexts.sort_by_key(|(context, _)| context.iter().rev().map(|id| terminals[*id].token).collect::<Vec<_>>());
        let role = |id: &_| {
            let names = terminals[*id].after.as_ref()?.iter();
            let names =
                names.map(|it: &TokenId| terminal_name(Id::new(it.index()), &self.network, &self.grammar).to_owned());
            Some((name(*id), names.collect()))
        };
        Matrix {
            columns: used.iter().map(|id| name(*id)).collect(),
            rows: contexts.into_iter().map(row).collect(),
            roles: used.iter().filter_map(role).collect(),
        }
    }
}
