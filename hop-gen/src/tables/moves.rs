//! The tables of the forward pass: contexts, columns and states, each with its duplicates merged.

use std::hash::Hash;

use hop_runtime::internal::Tables;
use hop_runtime::internal::layout::{self, Relation};

use super::cells::States;
use super::limit::{Limit, narrow};
use super::recognizer::{Letter, SubsetId};
use crate::collections::graph::{reversed, set};
use crate::collections::index::{Id, IdVec, ids};
use crate::collections::intern::Interner;
use crate::collections::partition::{self, Blocks};
use crate::grammar::TokenId;
use crate::network::{Network, TerminalId};
use crate::precedence::Tag;
use crate::precedence::contexts::{ContextId, Precedence};

ids! {
    /// A set of things that behave alike.
    MergedId;
}

/// Things in sets of equals. The sets are numbered in the order they first appear.
struct Merged<I> {
    /// The set of each thing.
    set: IdVec<I, MergedId>,
    /// The first thing in each set, which stands for the rest.
    kept: IdVec<MergedId, I>,
}

impl<I: Id> Merged<I> {
    /// `keys` has one for each thing.
    fn by<K: Clone + Eq + Hash>(keys: impl Iterator<Item = K>) -> Self {
        let mut distinct = Interner::<MergedId, K>::default();
        let (mut set, mut kept) = (IdVec::default(), IdVec::default());
        for key in keys {
            let thing = set.add(distinct.intern(key));
            if kept.len() < distinct.len() {
                kept.push(thing);
            }
        }
        Self { set, kept }
    }

    /// The set of `thing`, as the runtime numbers it.
    #[inline(always)]
    fn number(&self, thing: I) -> u16 {
        narrow(self.set[thing].index())
    }
}

/// Writes them, for a grammar with so many `kinds` of token.
pub fn write(
    tables: &mut Tables,
    kinds: usize,
    network: &Network,
    precedence: &Precedence,
    states: &States,
) -> Result<(), Limit> {
    let recognizer = states.recognizer;
    Limit::ROWS.check(network.terminals.len() + recognizer.classes.len())?;
    let is_deep = precedence.contexts.len() > network.terminals.len();
    let last_terminal = |context: &Vec<_>| *context.last().expect("a context has a terminal");
    let starts = (precedence.contexts.iter())
        .map(|context| recognizer.starts[last_terminal(context)])
        .collect();

    let contexts = Contexts::new(precedence, &starts, is_deep)?;
    let columns = merge_terminals(network, &contexts, states);
    let width = columns.kept.len();
    tables.width = narrow(width);
    tables.is_deep = is_deep;
    tables.initial = contexts.number(precedence.initial);
    tables.precedence = contexts.table(&columns.kept).into();
    write_roles(tables, kinds, network, &columns);

    let (cells, offsets) = states.pack(|letter| match letter {
        Letter::Terminal(terminal) => columns.number(terminal),
        Letter::Class(class) => narrow(width + class.index()),
    });
    tables.cells = cells.into();
    tables.roots = recognizer.roots.iter().map(|root| offsets[*root]).collect();
    // In the dead context a handle starts in the dead state.
    let live = contexts.merged.kept.iter().map(|it| offsets[starts[*it]]);
    tables.starts = std::iter::once(0).chain(live).collect();
    Ok(())
}

/// The precedence table, with the contexts merged that no later terminal tells apart.
struct Contexts<'a> {
    precedence: &'a Precedence,
    merged: Merged<ContextId>,
}

impl<'a> Contexts<'a> {
    /// `starts` has the state in which a handle starts after each context.
    fn new(
        precedence: &'a Precedence,
        starts: &IdVec<ContextId, SubsetId>,
        is_deep: bool,
    ) -> Result<Self, Limit> {
        let mut merged = Merged::by(precedence.rows.entries().map(|(id, row)| {
            // As bytes, a row hashes in one piece.
            let tags = row.iter().map(|(tag, _)| tag.map_or(0, |it| it as u8 + 1));
            (starts[id], Vec::from_iter(tags))
        }));
        // At order 3 the next context is the terminal read, whichever context it was read in.
        if is_deep {
            merged = split_by_targets(precedence, &merged);
        }
        Limit::CONTEXTS.check(1 + merged.kept.len())?;
        Ok(Self { precedence, merged })
    }

    /// The runtime's number for `context`. The dead context comes first.
    #[inline(always)]
    fn number(&self, context: ContextId) -> u16 {
        1 + self.merged.number(context)
    }

    /// What the runtime's table holds for `terminal` in `context`.
    fn relation(&self, context: ContextId, terminal: TerminalId) -> u16 {
        let (tag, next) = self.precedence.rows[context][terminal];
        let tag = tag.map(|tag| match tag {
            Tag::Open => layout::Tag::Open,
            Tag::Inside => layout::Tag::Inside,
            Tag::Close => layout::Tag::Close,
        });
        let context = self.number(next);
        Relation { tag, context }.encode()
    }

    /// The runtime's table, with a column for each of `terminals`.
    fn table(&self, terminals: &[TerminalId]) -> Vec<u16> {
        let mut table = vec![Relation::DEAD.encode(); terminals.len()];
        for &context in self.merged.kept.iter() {
            table.extend(terminals.iter().map(|it| self.relation(context, *it)));
        }
        table
    }
}

/// Splits the sets of `merged` until each terminal leads all the contexts of a set to one set.
fn split_by_targets(precedence: &Precedence, merged: &Merged<ContextId>) -> Merged<ContextId> {
    let targets = |id: ContextId| precedence.rows[id].iter().map(|(_, next)| *next);
    let graph = precedence.rows.ids().map(|id| set(targets(id))).collect();
    let blocks = merged.set.iter().map(|set| Some(set.index())).collect();
    let signature =
        |id, blocks: &Blocks<ContextId>| Vec::from_iter(targets(id).map(|next| blocks[next]));
    Merged::by(partition::refine(blocks, &reversed(&graph), signature).iter())
}

/// Gives one column to the terminals that no context and no state tells apart.
fn merge_terminals(network: &Network, contexts: &Contexts, states: &States) -> Merged<TerminalId> {
    // For each terminal, all that the tables hold in its column.
    let mut behaviours = IdVec::<TerminalId, Vec<u16>>::default();
    for terminal in network.terminals.ids() {
        let kept = contexts.merged.kept.iter();
        behaviours.push(kept.map(|it| contexts.relation(*it, terminal)).collect());
    }
    for (from, moves) in states.recognizer.moves.entries() {
        for (it, record) in moves.iter().zip(&states.records.moves[from]) {
            if let Letter::Terminal(terminal) = it.letter {
                behaviours[terminal].extend([narrow(from.index()), narrow(it.to.index()), *record]);
            }
        }
    }
    Merged::by(behaviours.iter())
}

/// Writes the column of each kind of token after each other.
fn write_roles(tables: &mut Tables, kinds: usize, network: &Network, columns: &Merged<TerminalId>) {
    // The first terminals are the kinds, each in its first role. These are the other roles that
    // each previous token brings.
    let mut brought: IdVec<TokenId, Vec<TerminalId>> = vec![Vec::new(); kinds].into();
    for (role, terminal) in network.terminals.entries().skip(kinds) {
        for previous in terminal.after.iter().flatten() {
            brought[*previous].push(role);
        }
    }
    let rows = Merged::<TokenId>::by(brought.iter());
    tables.roles = brought.ids().map(|kind| rows.number(kind)).collect();

    let first_roles = network.terminals.ids().take(kinds);
    let usual: IdVec<TokenId, u16> = first_roles.map(|role| columns.number(role)).collect();
    for &previous in rows.kept.iter() {
        let mut row = usual.clone();
        for &role in &brought[previous] {
            row[network.terminals[role].token] = columns.number(role);
        }
        tables.columns.to_mut().append(&mut row);
    }
}
