//! Decides which tagged words occur in a network, by reading them as Earley's parser reads a
//! substring.
//!
//! The words are those of the paper's tagged grammar, in which any call may be left out.

use rustc_hash::FxHashSet;

use super::Tag;
use crate::collections::graph::{gather, set};
use crate::collections::index::IdVec;
use crate::network::neighbours::is_first;
use crate::network::{Network, NonterminalId, State, StateId, Symbol, TerminalId};

/// A place just after a terminal, in a handle that may have begun before the word did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The handle's rule.
    pub rule: NonterminalId,
    /// How far it has come.
    pub state: StateId,
    /// The column after which the handle began, if the word shows it.
    pub origin: Option<u8>,
}

/// The items after one terminal of a word.
pub type Column = Vec<Item>;

/// A network, indexed for reading words.
pub struct Chart<'a> {
    /// The network.
    pub network: &'a Network,
    after_terminal: IdVec<TerminalId, Column>,
    after_call: IdVec<NonterminalId, Column>,
    /// The rules that each rule can begin with, itself included.
    corners: IdVec<NonterminalId, Vec<NonterminalId>>,
}

impl<'a> Chart<'a> {
    /// Indexes `network`.
    pub fn new(network: &'a Network) -> Self {
        let mut after_terminal = network.terminals.filled(Vec::new());
        let mut after_call = network.rules.filled(Vec::new());
        for (rule, nonterminal) in network.rules.entries() {
            for (_, edge) in nonterminal.edges() {
                let column = match edge.symbol {
                    Symbol::Terminal(terminal) => &mut after_terminal[terminal],
                    Symbol::Call(callee) => &mut after_call[callee],
                };
                let item = Item {
                    rule,
                    state: edge.to,
                    origin: None,
                };
                if !column.iter().rev().take(8).any(|known| *known == item) {
                    column.push(item);
                }
            }
        }
        let starts = network.roots.iter().map(|&rule| Item {
            rule,
            state: StateId::START,
            origin: None,
        });
        after_terminal[TerminalId::END].extend(starts);
        let corners = gather(
            &network.callees(is_first),
            network.rules.ids().map(|id| vec![id]).collect(),
        );
        Self {
            network,
            after_terminal,
            after_call,
            corners,
        }
    }

    /// The first column of a word that begins with `terminal`.
    pub fn start(&self, terminal: TerminalId) -> &Column {
        &self.after_terminal[terminal]
    }

    fn state(&self, item: Item) -> &'a State {
        &self.network.rules[item.rule].states[item.state]
    }

    /// The rules whose handles can begin where one of `callees` does.
    pub fn corners(&self, callees: impl IntoIterator<Item = NonterminalId>) -> Vec<NonterminalId> {
        set(set(callees)
            .into_iter()
            .flat_map(|callee| self.corners[callee].iter().copied()))
    }

    /// The rules whose handles can begin after `column`.
    pub fn predicted(&self, column: &[Item]) -> Vec<NonterminalId> {
        self.corners(
            column
                .iter()
                .flat_map(|item| self.state(*item).calls().map(|(_, callee)| callee)),
        )
    }

    /// Reports each way for the word read in `columns` to go on. One may be reported more than
    /// once.
    pub fn moves(&self, columns: &[Column], report: &mut dyn FnMut(Tag, TerminalId, Item)) {
        let here = columns.len() - 1;
        let mut ended = Vec::new();
        for &item in &columns[here] {
            self.read(item, Tag::Inside, report, &mut ended);
            for (edge, _) in self.state(item).calls() {
                self.read(
                    Item {
                        state: edge.to,
                        ..item
                    },
                    Tag::Inside,
                    report,
                    &mut ended,
                );
            }
            // `#` repeats at either end of a sentence.
            if self.network.roots.contains(&item.rule) {
                report(Tag::Inside, TerminalId::END, item);
            }
        }
        for rule in self.predicted(&columns[here]) {
            let start = Item {
                rule,
                state: StateId::START,
                origin: Some(here as u8),
            };
            self.read(start, Tag::Open, report, &mut Vec::new());
            for (edge, _) in self.state(start).calls() {
                self.read(
                    Item {
                        state: edge.to,
                        ..start
                    },
                    Tag::Open,
                    report,
                    &mut Vec::new(),
                );
            }
        }
        let mut seen = FxHashSet::default();
        let mut callers: Vec<Option<Column>> = vec![None; columns.len()];
        while let Some((rule, origin)) = ended.pop() {
            if !seen.insert((rule, origin)) {
                continue;
            }
            let Some(column) = origin.map(usize::from) else {
                self.after_call[rule]
                    .iter()
                    .for_each(|item| self.read(*item, Tag::Close, report, &mut ended));
                continue;
            };
            for &caller in callers[column]
                .get_or_insert_with(|| self.callers(&columns[column], origin))
                .iter()
            {
                for (edge, _) in self
                    .state(caller)
                    .calls()
                    .filter(|(_, callee)| *callee == rule)
                {
                    self.read(
                        Item {
                            state: edge.to,
                            ..caller
                        },
                        Tag::Close,
                        report,
                        &mut ended,
                    );
                }
            }
        }
    }

    /// The items that can wait for a handle that begins after `column`.
    fn callers(&self, column: &[Item], origin: Option<u8>) -> Column {
        let starts = self.predicted(column).into_iter().map(|rule| Item {
            rule,
            state: StateId::START,
            origin,
        });
        starts.chain(column.iter().copied()).collect()
    }

    /// Reports the terminals that `item` can read, and notes whether its handle can end.
    fn read(
        &self,
        item: Item,
        tag: Tag,
        report: &mut dyn FnMut(Tag, TerminalId, Item),
        ended: &mut Vec<(NonterminalId, Option<u8>)>,
    ) {
        let state = self.state(item);
        for edge in &state.edges {
            let Symbol::Terminal(terminal) = edge.symbol else {
                break;
            };
            report(
                tag,
                terminal,
                Item {
                    state: edge.to,
                    ..item
                },
            );
        }
        if !state.exits.is_empty() {
            ended.push((item.rule, item.origin));
        }
    }
}
