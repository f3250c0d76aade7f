//! The precedence table, with a longer context only where a shorter one does not decide the tag.
//!
//! In `s = "a" x "c" "c" | "b" y; x = "d"; y = "d" "c";` the pair `"d" "c"` has two tags, and every
//! other pair has at most one. Each terminal that can stand before the pair is tried in front of
//! it. `"a" "d" "c"` ends in `]` and `"b" "d" "c"` in `.`, so the table gains the rows `"a" "d"`
//! and `"b" "d"`. A row that still had two tags would be made longer again.

use rustc_hash::FxHashMap;

use super::Tag;
use super::order::{OrderSearch, OutOfFuel};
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

/// The tag before a terminal, if any sentence has one there, and the context once that terminal is
/// on the stack.
pub type Cell = (Option<Tag>, ContextId);

/// An automaton over the terminals on the stack, whose state gives the tag before each next
/// terminal.
///
/// # Invariants
///
/// [`Precedence::validate`] checks these.
///
/// - There is a row for each context, with a cell for each terminal.
/// - The first contexts are the single terminals, in order. A longer one is another context and one
///   more terminal, so that the automaton can reach it. No two are equal.
/// - A cell's context is the longest that the row's terminals and the column's end in.
/// - A cell's tag is one that the row's last terminal and the column's can have between them. If
///   they have just one, the cell has it.
/// - The initial context is the longest that is all `#`.
#[derive(Clone, Debug)]
pub struct Precedence {
    /// The terminals that each context stands for, the top of the stack last.
    pub contexts: IdVec<ContextId, Vec<TerminalId>>,
    /// The cell for each context and next terminal.
    pub rows: IdVec<ContextId, IdVec<TerminalId, Cell>>,
    /// The context at the start of the input.
    pub initial: ContextId,
}

/// The contexts that a table needs.
struct Contexts {
    all: Interner<ContextId, Vec<TerminalId>>,
    /// For a context of several terminals and then the next terminal, the tag that it decides.
    decided: FxHashMap<Vec<TerminalId>, Tag>,
}

impl Contexts {
    /// Lengthens each conflicting pair to the left until its tag is decided.
    fn new(search: &mut OrderSearch) -> Result<Self, OutOfFuel> {
        let terminals = &search.chart.network.terminals;
        let most = MAX_CONTEXTS.min(terminals.len() + MAX_CELLS / terminals.len());
        let mut found = Self {
            all: Interner::default(),
            decided: FxHashMap::default(),
        };
        for terminal in terminals.ids() {
            found.all.intern(vec![terminal]);
        }

        let pairs = search.conflicting_pairs();
        let mut pending: Vec<Vec<TerminalId>> = pairs.into_iter().map(Vec::from).collect();
        while let Some(undecided) = pending.pop() {
            for left in search.before(undecided[0]) {
                let longer = [&[left], &undecided[..]].concat();
                let readings = search.readings(&longer)?;
                let last_tags = set(readings.iter().filter_map(|it| it.tags.last().copied()));
                match last_tags[..] {
                    [] => {}
                    [tag] => found.decide(longer, tag),
                    _ => pending.push(longer),
                }
            }
            if found.all.len() > most {
                return Err(OutOfFuel);
            }
        }
        Ok(found)
    }

    /// Notes that `tag` stands before the last of `terminals`, and adds the contexts up to it.
    fn decide(&mut self, terminals: Vec<TerminalId>, tag: Tag) {
        for length in 2..terminals.len() {
            self.all.intern(terminals[..length].to_vec());
        }
        self.decided.insert(terminals, tag);
    }

    fn cell(&self, context: &[TerminalId], next: TerminalId, search: &OrderSearch) -> Cell {
        let of_pair = search.only_tag(context[context.len() - 1], next);
        if self.decided.is_empty() {
            return (of_pair, ContextId(next.0));
        }
        let terminals = [context, &[next]].concat();
        let decided = || suffixes(&terminals).find_map(|it| self.decided.get(it).copied());
        let after = suffixes(&terminals).find_map(|suffix| self.all.find(suffix));
        let after = after.expect("every terminal is a context");
        (of_pair.or_else(decided), after)
    }
}

/// The ends of `terminals`, longest first.
fn suffixes(terminals: &[TerminalId]) -> impl Iterator<Item = &[TerminalId]> {
    (0..terminals.len()).map(|start| &terminals[start..])
}

impl Precedence {
    /// The table of a network that has no conflict at some order.
    pub fn new(search: &mut OrderSearch) -> Result<Self, OutOfFuel> {
        let contexts = Contexts::new(search)?;
        let mut rows = IdVec::<ContextId, IdVec<TerminalId, Cell>>::default();
        for context in contexts.all.iter() {
            let terminals = search.chart.network.terminals.ids();
            let cells = terminals.map(|next| contexts.cell(context, next, search));
            rows.push(cells.collect());
        }

        // Any number of `#` stand before the input.
        let mut initial = ContextId(TerminalId::END.0);
        while rows[initial][TerminalId::END].1 != initial {
            initial = rows[initial][TerminalId::END].1;
        }
        Ok(Self {
            contexts: IdVec::clone(&contexts.all),
            rows,
            initial,
        })
    }

    /// Checks the invariants, and gives the first fault. The table was made for `network`.
    #[cfg(any(test, feature = "validate"))]
    pub fn validate(&self, network: &crate::network::Network) -> Result<(), String> {
        use crate::collections::index::Id;

        let terminals = network.terminals.len();
        if self.rows.len() != self.contexts.len() || self.rows.len() < terminals {
            return Err("a context has no row, or a terminal no context".to_owned());
        }
        let mut known = Interner::<ContextId, Vec<TerminalId>>::default();
        for (id, context) in self.contexts.entries() {
            let is_sound = match context.split_last() {
                Some((only, [])) => only.0 == id.0 && id.index() < terminals,
                Some((last, rest)) => last.index() < terminals && known.find(rest).is_some(),
                None => false,
            };
            let is_new = known.intern(context.clone()) == id;
            if !is_sound || !is_new || self.rows[id].len() != terminals {
                return Err(format!("context {} or its row is malformed", id.0));
            }
        }

        let search = OrderSearch::new(network, 0);
        for (id, context) in self.contexts.entries() {
            for (next, &(tag, after)) in self.rows[id].entries() {
                let fault = |what| Err(format!("context {}, terminal {}: {what}", id.0, next.0));
                let last = context[context.len() - 1];
                let fits = match tag {
                    Some(tag) => search.tags(last, next).any(|it| it == tag),
                    None => search.only_tag(last, next).is_none(),
                };
                if !fits {
                    return fault("the tag is wrong");
                }
                let terminals = [context, &[next][..]].concat();
                if suffixes(&terminals).find_map(|suffix| known.find(suffix)) != Some(after) {
                    return fault("the next context is not the longest");
                }
            }
        }

        // Each comes after the one that it extends, so the last is the longest.
        let is_padding = |id: &ContextId| known[*id].iter().all(|it| *it == TerminalId::END);
        if known.ids().rfind(is_padding) != Some(self.initial) {
            return Err("the initial context is not the longest of `#`".to_owned());
        }
        Ok(())
    }
}
