//! Earley's recognizer over a network, to check on real text what the automaton suspects.
//!
//! The automaton merges lookaheads and shares contexts, so a conflict or a clash in it may be one
//! that no input has. A chart merges nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::places::{PlaceId, Places};
use crate::network::shortest::Shortest;
use crate::network::{NonterminalId, StateId, TerminalId};

/// How many items one chart may have. Only the texts of rules that double one another need more.
const MAX_ITEMS: usize = 200_000;

/// A state of a rule whose match began after `origin` tokens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub place: PlaceId,
    pub origin: usize,
}

/// The items after some number of tokens.
#[derive(Default)]
struct Column {
    items: Vec<Item>,
    known: FxHashSet<Item>,
    /// For each rule that can begin here, what its callers become once it has matched.
    returns: FxHashMap<NonterminalId, Vec<Item>>,
    /// The rules that end here, with their origins.
    ended: FxHashSet<(NonterminalId, usize)>,
}

/// Every way in which a sentence can begin with some text.
pub struct Chart<'a> {
    places: &'a Places<'a>,
    /// One more than the text has tokens.
    columns: Vec<Column>,
    /// The first item that two derivations lead to, with the number of its column.
    pub twice: Option<(Item, usize)>,
}

/// The rest of a sentence.
pub struct Completion {
    /// It ends with [`TerminalId::END`].
    pub text: Vec<TerminalId>,
    /// How much of it belongs to the item's own rule.
    pub own: usize,
}

impl<'a> Chart<'a> {
    /// `None` if it would be too large.
    pub fn new(places: &'a Places, root: NonterminalId, text: &[TerminalId]) -> Option<Self> {
        let mut chart = Self {
            places,
            columns: vec![Column::default()],
            twice: None,
        };
        let place = places.of(root, StateId::START);
        chart.add(Item { place, origin: 0 });
        chart.close(0);
        let mut size = 0;
        for &terminal in text {
            let items = chart.last().items.clone();
            size += items.len();
            if size > MAX_ITEMS {
                return None;
            }
            chart.scan(&items, terminal);
            chart.close(0);
        }
        Some(chart)
    }

    fn last(&mut self) -> &mut Column {
        self.columns.last_mut().expect("a chart has a column")
    }

    fn add(&mut self, item: Item) {
        if self.last().known.insert(item) {
            self.last().items.push(item);
        } else {
            self.twice.get_or_insert((item, self.columns.len() - 1));
        }
    }

    /// Adds a column with what becomes of `items` after `terminal`.
    fn scan(&mut self, items: &[Item], terminal: TerminalId) {
        self.columns.push(Column::default());
        for &Item { place, origin } in items {
            for step in &self.places[place].shifts {
                if step.symbol == terminal {
                    let place = step.to;
                    self.add(Item { place, origin });
                }
            }
        }
    }

    /// Predicts and completes in the last column, from the item with the number `next` on.
    fn close(&mut self, mut next: usize) {
        while let Some(&item) = self.last().items.get(next) {
            next += 1;
            self.predict(item);
            self.complete(item);
        }
    }

    fn predict(&mut self, Item { place, origin }: Item) {
        let here = self.columns.len() - 1;
        for step in &self.places[place].calls {
            let returns = self.last().returns.entry(step.symbol).or_default();
            let place = step.to;
            returns.push(Item { place, origin });
            if returns.len() == 1 {
                let (place, origin) = (self.places.of(step.symbol, StateId::START), here);
                self.add(Item { place, origin });
            }
        }
    }

    fn complete(&mut self, item: Item) {
        let place = &self.places[item.place];
        for _ in &place.exits {
            if !self.last().ended.insert((place.rule, item.origin)) {
                self.twice.get_or_insert((item, self.columns.len() - 1));
                continue;
            }
            for caller in self.returns(item).to_vec() {
                self.add(caller);
            }
        }
    }

    /// What the callers of `item`'s rule become when that ends. A root has none.
    fn returns(&self, item: Item) -> &[Item] {
        let returns = &self.columns[item.origin].returns;
        let rule = self.places[item.place].rule;
        returns.get(&rule).map_or(&[], Vec::as_slice)
    }

    /// A shortest rest of a sentence that has `item` at the end of the text, and then `terminal`.
    /// Before that token the item's rule `ends`, or else it does not.
    pub fn completion(
        &mut self,
        item: Item,
        ends: bool,
        terminal: TerminalId,
        shortest: &Shortest,
    ) -> Option<Completion> {
        if !self.last().known.contains(&item) {
            return None;
        }
        // For the moment the last column has only what follows from this reading.
        let (whole, twice) = (std::mem::take(self.last()), self.twice);
        if ends {
            self.complete(item);
            self.close(0);
        } else {
            self.add(item);
            self.predict(item);
            self.close(1);
        }
        let items = self.last().items.clone();
        self.scan(&items, terminal);
        let path = self.shortest_way_out(shortest);
        self.columns.pop();
        (*self.last(), self.twice) = (whole, twice);

        let is_own = |other: Item| {
            other.origin == item.origin
                && self.places[other.place].rule == self.places[item.place].rule
        };
        let (mut text, mut own) = (vec![terminal], ends.then_some(0));
        for step in path? {
            let place = &self.places[step.place];
            text.extend(shortest.text(&shortest.way_out(place.rule, place.state)));
            if is_own(step) {
                own.get_or_insert(text.len());
            }
        }
        Some(Completion { text, own: own? })
    }

    /// An item of the last column, then its caller, and so on to the root, such that the text which
    /// ends them all is shortest. This is Dijkstra's search.
    fn shortest_way_out(&self, shortest: &Shortest) -> Option<Vec<Item>> {
        let length = |item: Item| {
            let place = &self.places[item.place];
            shortest.length_out(place.rule, place.state)
        };
        let mut pending = BinaryHeap::new();
        for &item in &self.columns.last()?.items {
            pending.push(Reverse((length(item), item, None)));
        }
        let mut callees = FxHashMap::<Item, Option<Item>>::default();
        while let Some(Reverse((so_far, item, callee))) = pending.pop() {
            if callees.contains_key(&item) {
                continue;
            }
            callees.insert(item, callee);
            if self.returns(item).is_empty() {
                let mut path = Vec::from_iter(std::iter::successors(Some(item), |it| callees[it]));
                path.reverse();
                return Some(path);
            }
            for &caller in self.returns(item) {
                let total = so_far.saturating_add(length(caller));
                pending.push(Reverse((total, caller, Some(item))));
            }
        }
        None
    }
}
