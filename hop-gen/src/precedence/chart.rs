//! Decides which tagged words occur in a network, by reading them as Earley's parser reads a
//! substring.
//!
//! The words are those of the paper's tagged grammar, in which any call may be left out.
//!
//! The chart has a column for each terminal of the word, with the *items* that can stand just after
//! it. For `sum = sum "+" product | product; product = product "*" "n" | "n";` and the word
//! `"+" [ "n" ] "*"`, with `•` for an item's state:
//!
//! ```text
//! column   reached by   item                             origin
//! 0        "+"          sum = sum "+" • product          before the word
//! 1        [ "n"        product = "n" •                  column 0
//! 2        ] "*"        product = product "*" • "n"      column 0
//! ```
//!
//! Each tag is one kind of move. `.` reads on in the same handle. `[` begins a handle of a rule
//! that the column predicts. `]` ends a handle, and reads on in a caller. If the word shows the
//! handle's origin, only callers that wait in that column count, as the `product` that column 0
//! predicts does here. A handle that began before the word may have any caller.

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

impl Item {
    fn start(rule: NonterminalId, origin: Option<u8>) -> Self {
        Self {
            rule,
            state: StateId::START,
            origin,
        }
    }

    /// The same handle in another state.
    #[inline(always)]
    fn at(self, state: StateId) -> Self {
        Self { state, ..self }
    }
}

/// The items after one terminal of a word.
pub type Column = Vec<Item>;

/// Takes a tag, the terminal after it, and the item after that terminal.
type Report<'r> = dyn FnMut(Tag, TerminalId, Item) + 'r;

/// Handles that can end, each as its rule and origin.
type Ended = Vec<(NonterminalId, Option<u8>)>;

/// How far back a column is searched for an equal item. A repeat only costs time.
const NEARBY: usize = 8;

/// A network, indexed for reading words.
pub struct Chart<'a> {
    /// The network.
    pub network: &'a Network,
    /// Every place just after each terminal, with no origin.
    after_terminal: IdVec<TerminalId, Column>,
    /// The same after each call of a rule.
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
                if !column.iter().rev().take(NEARBY).any(|known| *known == item) {
                    column.push(item);
                }
            }
        }
        // The `#` that a root reads at its end also stands before it.
        for &root in &network.roots {
            after_terminal[TerminalId::END].push(Item::start(root, None));
        }
        let themselves = network.rules.ids().map(|id| vec![id]).collect();
        let corners = gather(&network.callees(is_first), themselves);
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
        let callees = set(callees);
        set(callees.iter().flat_map(|it| &self.corners[*it]).copied())
    }

    /// The rules whose handles can begin after `column`.
    pub fn predicted(&self, column: &[Item]) -> Vec<NonterminalId> {
        let calls = column.iter().flat_map(|item| self.state(*item).calls());
        self.corners(calls.map(|(_, callee)| callee))
    }

    /// Reports each move by which the word read in `columns` can go on. One may be reported more
    /// than once.
    pub fn moves(&self, columns: &[Column], report: &mut Report) {
        let here = columns.len() - 1;
        let mut ended = Ended::new();
        for &item in &columns[here] {
            self.read_past_calls(item, Tag::Inside, report, &mut ended);
            // `#` repeats at either end of a sentence.
            if self.network.roots.contains(&item.rule) {
                report(Tag::Inside, TerminalId::END, item);
            }
        }

        let origin = Some(u8::try_from(here).expect("the order is limited"));
        for rule in self.predicted(&columns[here]) {
            // A handle cannot end before it has a terminal.
            let ignored = &mut Ended::new();
            self.read_past_calls(Item::start(rule, origin), Tag::Open, report, ignored);
        }

        self.close(ended, columns, report);
    }

    /// Reports the moves after the handles in `ended`, and after the callers that end with them.
    fn close(&self, mut ended: Ended, columns: &[Column], report: &mut Report) {
        let mut seen = FxHashSet::default();
        let mut callers: Vec<Option<Column>> = vec![None; columns.len()];
        while let Some((rule, origin)) = ended.pop() {
            if !seen.insert((rule, origin)) {
                continue;
            }
            let Some(column) = origin.map(usize::from) else {
                for &item in &self.after_call[rule] {
                    self.read(item, Tag::Close, report, &mut ended);
                }
                continue;
            };
            let waiting = || self.callers(&columns[column], origin);
            for &caller in callers[column].get_or_insert_with(waiting).iter() {
                for (edge, callee) in self.state(caller).calls() {
                    if callee == rule {
                        self.read(caller.at(edge.to), Tag::Close, report, &mut ended);
                    }
                }
            }
        }
    }

    /// The items that can wait for a handle that begins after `column`, whose number is `origin`.
    fn callers(&self, column: &[Item], origin: Option<u8>) -> Column {
        let predicted = self.predicted(column).into_iter();
        let starts = predicted.map(|rule| Item::start(rule, origin));
        starts.chain(column.iter().copied()).collect()
    }

    /// As [`Chart::read`], and again after each call, which a word leaves out. In operator form no
    /// second call follows.
    fn read_past_calls(&self, item: Item, tag: Tag, report: &mut Report, ended: &mut Ended) {
        self.read(item, tag, report, ended);
        for (edge, _) in self.state(item).calls() {
            self.read(item.at(edge.to), tag, report, ended);
        }
    }

    /// Reports the terminals that `item` can read, and notes whether its handle can end.
    fn read(&self, item: Item, tag: Tag, report: &mut Report, ended: &mut Ended) {
        let state = self.state(item);
        for edge in &state.edges {
            // Calls sort last.
            let Symbol::Terminal(terminal) = edge.symbol else {
                break;
            };
            report(tag, terminal, item.at(edge.to));
        }
        if !state.exits.is_empty() {
            ended.push((item.rule, item.origin));
        }
    }
}
