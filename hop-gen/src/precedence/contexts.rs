//! The precedence table, with a longer context only where a shorter one does not decide the tag.

use rustc_hash::FxHashMap;

use super::Tag;
use super::order::{OutOfFuel, Search};
use crate::collections::graph::set;
use crate::collections::index::{IdVec, ids};
use crate::collections::intern::Interner;
use crate::network::TerminalId;

ids! {
    /// What the parser remembers of the terminals on top of its stack.
    ContextId;
}

/// The runtime packs a context and a tag in 16 bits.
const MAX_CONTEXTS: usize = 16_000;

/// The most cells that a table may have beyond those of order 3.
const MAX_CELLS: usize = 1_000_000;

/// An automaton over the terminals on the stack, whose state gives the tag before each next
/// terminal.
#[derive(Clone, Debug)]
pub struct Precedence {
    /// The terminals that each context stands for. The first contexts are the single terminals, in
    /// order.
    pub contexts: IdVec<ContextId, Vec<TerminalId>>,
    /// The tag before a terminal, if any sentence has one there, and the context once it is on the
    /// stack.
    pub rows: IdVec<ContextId, IdVec<TerminalId, (Option<Tag>, ContextId)>>,
    /// The context at the start of the input.
    pub initial: ContextId,
}

impl Precedence {
    /// The table of a network that has no conflict at some order.
    pub fn new(search: &mut Search) -> Result<Self, OutOfFuel> {
        let terminals = &search.chart.network.terminals;
        let mut contexts = Interner::<ContextId, Vec<TerminalId>>::default();
        for terminal in terminals.ids() {
            contexts.intern(vec![terminal]);
        }
        let most = MAX_CONTEXTS.min(terminals.len() + MAX_CELLS / terminals.len());

        // Keyed by a context and the next terminal.
        let mut decided = FxHashMap::<Vec<TerminalId>, Tag>::default();
        let mut pending = Vec::new();
        for left in terminals.ids() {
            let conflicting = terminals
                .ids()
                .filter(|right| search.tags(left, *right).count() > 1);
            pending.extend(conflicting.map(|right| vec![left, right]));
        }
        while let Some(undecided) = pending.pop() {
            for left in search.before(undecided[0]) {
                let longer = [&[left], &undecided[..]].concat();
                match set(search
                    .readings(&longer)?
                    .iter()
                    .map(|reading| reading.tags[longer.len() - 2]))[..]
                {
                    [] => {}
                    [tag] => {
                        for length in 2..longer.len() {
                            contexts.intern(longer[..length].to_vec());
                        }
                        decided.insert(longer, tag);
                    }
                    _ => pending.push(longer),
                }
            }
            if contexts.len() > most {
                return Err(OutOfFuel);
            }
        }

        let is_deep = !decided.is_empty();
        let cell = |context: &[TerminalId], next: TerminalId| {
            let mut tags = search.tags(context[context.len() - 1], next);
            let tag = tags.next().filter(|_| tags.next().is_none());
            if !is_deep {
                return (tag, ContextId(next.0));
            }
            let suffixes = (0..=context.len()).map(|start| [&context[start..], &[next]].concat());
            let tag = tag.or_else(|| {
                suffixes
                    .clone()
                    .find_map(|suffix| decided.get(&suffix).copied())
            });
            (
                tag,
                suffixes
                    .clone()
                    .find_map(|suffix| contexts.find(&suffix))
                    .unwrap_or(ContextId(next.0)),
            )
        };
        let row = |context: &Vec<_>| terminals.ids().map(|next| cell(context, next)).collect();
        let rows: IdVec<ContextId, IdVec<TerminalId, (Option<Tag>, ContextId)>> =
            contexts.iter().map(row).collect();

        let mut initial = ContextId(TerminalId::END.0);
        while rows[initial][TerminalId::END].1 != initial {
            initial = rows[initial][TerminalId::END].1;
        }
        Ok(Self {
            contexts: IdVec::clone(&contexts),
            rows,
            initial,
        })
    }
}
