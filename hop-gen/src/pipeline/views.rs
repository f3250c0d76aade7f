//! Tells a contextual lexer what the parser's states may allow.

use crate::collections::index::{Id, ids};
use crate::collections::intern::Interner;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lexer::{self, Built, Kinds};
use crate::tables::{Machine, Views};

ids! {
    /// The kinds that some context may allow.
    KindsId;
}

/// The lexer for `machine`, and the view of each of its contexts.
pub fn of(grammar: &Grammar, machine: &Machine) -> Result<(Built, Views), Box<Diagnostic>> {
    let Machine::Contextual {
        attached,
        automaton,
    } = machine
    else {
        // The states of a HOP form know too little to have views of their own.
        let (built, _) = lexer::with_views(grammar, &[grammar.tokens.ids().collect()])?;
        return Ok((built, Views::default()));
    };
    let mut sets = Interner::<KindsId, Kinds>::default();
    let mut set_of = Vec::new();
    for context in automaton.between_tokens() {
        let terminals = automaton.terminals(context).into_iter();
        let kinds = terminals.map(|it| attached.terminals[it].token).collect();
        set_of.push((context, sets.intern(kinds)));
    }
    let (built, views) = lexer::with_views(grammar, sets.as_slice())?;
    let with_view = |(context, set): (_, KindsId)| (context, views[set.index()]);
    Ok((built, set_of.into_iter().map(with_view).collect()))
}
