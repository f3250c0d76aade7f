//! Earley's parser, keeping two ways to reach each item. That is enough to find two derivations if
//! there are any.
//!
//! For `e = e "+" e | "n";` and the text `n + n + n`, the finished item over the whole text is
//! reached in two ways: its last `e` is either `n` or `n + n`. The first derivation follows the
//! first way of every item. Another *departs* from it, by taking the second way of one item.
//!
//! Levels are checked as the parse goes. An item knows the loosest operator down each of its
//! edges, and an operand is refused if the one that touches its operator is too loose.

use super::derivation::{Derivation, Node, NodeId};
use super::rules::{Operand, PhraseId, Rules, Stands, Term};
use crate::collections::graph::set;
use crate::collections::index::IdVec;
use crate::grammar::TokenId;

/// The end of a chain of items. Items are plain numbers, as checked ids cost too much in an
/// unoptimised build.
const NONE: usize = usize::MAX;

/// Rules that double one another make huge derivations of nothing.
const MAX_NODES: usize = 50_000;

/// How many departures from the first derivation are followed.
const DEPARTURES: usize = 4;

/// The fuel that a node of a derivation costs, besides one for each term.
const FUEL_PER_NODE: usize = 8;

/// The goal of the whole parse.
const TOP: usize = 0;

/// How an item was reached.
#[derive(Clone, Copy)]
struct Way {
    /// The item before the last term.
    before: usize,
    /// The finished item that matched that term, if it is a call.
    child: usize,
}

const NO_WAY: Way = Way {
    before: NONE,
    child: NONE,
};

/// The level of the loosest operator down each edge of a match.
#[derive(Clone, Copy)]
struct Loosest {
    left: u32,
    right: u32,
}

const NO_OPERATOR: Loosest = Loosest {
    left: u32::MAX,
    right: u32::MAX,
};

impl Loosest {
    /// Those once `operand` has a match with `inner`, unless the levels forbid it.
    fn with_operand(self, operand: Operand, inner: Self) -> Option<Self> {
        let level = operand.level;
        let (touching, left, right) = match operand.stands {
            Stands::Alone => (inner.right, inner.left.min(level), level),
            Stands::First => (inner.right, inner.left.min(level), self.right),
            Stands::Last => (inner.left, self.left, inner.right.min(level)),
        };
        if touching < operand.loosest {
            return None;
        }
        Some(Self { left, right })
    }
}

/// A production that has been matched up to a dot, from the start of its goal to `end`.
#[derive(Clone, Copy)]
struct Item {
    dot: usize,
    goal: usize,
    end: usize,
    loosest: Loosest,
    /// The first two ways here. An item at the start of its production has none.
    ways: [Way; 2],
    /// The previous item of this column with the same dot.
    same_dot: usize,
    /// The previous item in the goal's chain of callers, or of empty matches.
    sibling: usize,
}

/// A phrase that is wanted at one position.
#[derive(Clone, Copy)]
struct Goal {
    phrase: PhraseId,
    start: usize,
    /// The last of the items that wait for it.
    callers: usize,
    /// The last of its matches of nothing, which a later caller must not miss.
    empties: usize,
}

/// The position whose items are being found.
#[derive(Clone, Copy, Default)]
struct Column<'r> {
    position: usize,
    first_item: usize,
    /// The dots that suit the next token. Without a next token, all do.
    viable: Option<&'r [bool]>,
}

/// An item of a derivation that has a second way. The narrowest sort first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fork {
    width: usize,
    item: usize,
}

/// A parser for any phrase of one grammar.
pub struct Parser<'r> {
    rules: &'r Rules<'r>,
    /// How many more steps all parses together may take.
    pub fuel: usize,
    items: Vec<Item>,
    goals: Vec<Goal>,
    /// The last item of each dot and the last goal of each phrase. They may be left from another
    /// column or parse, so they are checked.
    last_item: Vec<usize>,
    last_goal: IdVec<PhraseId, usize>,
    column: Column<'r>,
    /// Whether some item has two ways.
    has_fork: bool,
}

impl<'r> Parser<'r> {
    pub fn new(rules: &'r Rules<'r>, fuel: usize) -> Self {
        Self {
            rules,
            fuel,
            items: Vec::new(),
            goals: Vec::new(),
            last_item: vec![NONE; rules.dots.len()],
            last_goal: rules.phrases.filled(NONE),
            column: Column::default(),
            has_fork: false,
        }
    }

    /// Some derivations of `text` as `phrase`, with the end of input after it: at least two, if it
    /// has them and the fuel lasts. Each departs from the first in one place.
    ///
    /// At a limit it gives none. So one derivation proves that there is no other, and none proves
    /// nothing.
    pub fn parse(&mut self, phrase: PhraseId, text: &[TokenId]) -> Vec<Derivation> {
        let finished = self.run(phrase, text, Some(TokenId::END));
        self.derivations(&finished).unwrap_or_default()
    }

    /// The same, but it may skip the work for a text that has only one.
    pub fn parse_if_ambiguous(&mut self, phrase: PhraseId, text: &[TokenId]) -> Vec<Derivation> {
        let finished = self.run(phrase, text, Some(TokenId::END));
        if !self.has_fork && finished.len() <= 1 {
            return Vec::new();
        }
        self.derivations(&finished).unwrap_or_default()
    }

    /// Whether `text` is a match of `phrase`, if the fuel lasts.
    pub fn accepts(&mut self, phrase: PhraseId, text: &[TokenId]) -> bool {
        !self.run(phrase, text, Some(TokenId::END)).is_empty()
    }

    /// The tokens that can come next in a `phrase` that begins with `text`.
    pub fn continuations(&mut self, phrase: PhraseId, text: &[TokenId]) -> Vec<TokenId> {
        self.run(phrase, text, None);
        let mut tokens = Vec::new();
        for item in &self.items[self.column.first_item..] {
            if item.end == text.len()
                && let Some(Term::Token(token)) = self.rules.dots[item.dot].next
            {
                tokens.push(token);
            }
        }
        set(tokens)
    }

    /// [`Rules::viable`], if there is fuel for it.
    pub fn viable(&mut self, token: TokenId) -> Option<&'r [bool]> {
        self.spend(self.rules.cost_of_viable(token));
        if self.fuel == 0 {
            return None;
        }
        Some(self.rules.viable(token))
    }

    #[inline(always)]
    fn spend(&mut self, steps: usize) {
        self.fuel = self.fuel.saturating_sub(steps);
    }

    /// Fills the chart, and returns the items that match all of `text`.
    fn run(&mut self, phrase: PhraseId, text: &[TokenId], after: Option<TokenId>) -> Vec<usize> {
        let dots = self.rules.dots.as_slice();
        self.items.clear();
        self.goals.clear();
        self.has_fork = false;
        let mut scanned = Vec::new();
        let mut finished = Vec::new();
        for position in 0..=text.len() {
            self.begin_column(position, text.get(position).copied().or(after));
            if position == 0 {
                self.predict(phrase);
            }
            for item in scanned.drain(..) {
                self.advance(item, NONE);
            }
            let mut id = self.column.first_item;
            while id < self.items.len() {
                if self.fuel == 0 {
                    return Vec::new();
                }
                let Item { dot, goal, .. } = self.items[id];
                // Only viable items were added, so the next token fits.
                match dots[dot].next {
                    Some(Term::Token(_)) => scanned.push(id),
                    Some(Term::Not(_)) => self.advance(id, NONE),
                    Some(Term::Call(callee)) => self.call(id, callee),
                    None => {
                        self.finish(id, goal);
                        if goal == TOP && position == text.len() {
                            finished.push(id);
                        }
                    }
                }
                id += 1;
            }
            if scanned.is_empty() {
                break;
            }
        }
        finished
    }

    fn begin_column(&mut self, position: usize, next: Option<TokenId>) {
        self.column = Column {
            position,
            first_item: self.items.len(),
            viable: next.and_then(|token| self.viable(token)),
        };
    }

    /// The goal of `phrase` in this column. A new one gets an item for each production.
    fn predict(&mut self, phrase: PhraseId) -> usize {
        let (rules, start) = (self.rules, self.column.position);
        let last = self.last_goal[phrase];
        if let Some(known) = self.goals.get(last)
            && known.start == start
            && known.phrase.0 == phrase.0
        {
            return last;
        }
        let goal = self.goals.len();
        self.goals.push(Goal {
            phrase,
            start,
            callers: NONE,
            empties: NONE,
        });
        self.last_goal[phrase] = goal;
        for &production in &rules.phrases[phrase] {
            let dot = rules.productions[production].first_dot;
            self.add(dot, goal, NO_OPERATOR, NO_WAY);
        }
        goal
    }

    /// Lets `caller` wait for `callee`, and moves it past the empty matches found already.
    fn call(&mut self, caller: usize, callee: PhraseId) {
        let goal = self.predict(callee);
        let goal = &mut self.goals[goal];
        self.items[caller].sibling = goal.callers;
        goal.callers = caller;
        let mut empty = goal.empties;
        while empty != NONE {
            self.advance(caller, empty);
            empty = self.items[empty].sibling;
        }
    }

    /// Moves the callers of `goal` past `item`, which matches it.
    fn finish(&mut self, item: usize, goal: usize) {
        let goal = &mut self.goals[goal];
        if goal.start == self.column.position {
            self.items[item].sibling = goal.empties;
            goal.empties = item;
        }
        let mut caller = goal.callers;
        while caller != NONE {
            self.advance(caller, item);
            caller = self.items[caller].sibling;
        }
    }

    /// Moves the dot of the item `before` over one term, which `child` matched if it is a call.
    fn advance(&mut self, before: usize, child: usize) {
        let item = &self.items[before];
        let loosest = match self.rules.dots.as_slice()[item.dot].operand {
            Some(it) => item.loosest.with_operand(it, self.items[child].loosest),
            None => Some(item.loosest),
        };
        match loosest {
            Some(loosest) => self.add(item.dot + 1, item.goal, loosest, Way { before, child }),
            None => self.spend(1),
        }
    }

    /// Adds an item to this column, or a second way to an equal one.
    fn add(&mut self, dot: usize, goal: usize, loosest: Loosest, way: Way) {
        self.spend(1);
        let column = self.column;
        if matches!(column.viable, Some(viable) if !viable[dot]) {
            return;
        }
        let same_dot = self.last_in_column(dot);
        let mut other = same_dot;
        while other != NONE {
            let item = &mut self.items.as_mut_slice()[other];
            if item.goal == goal
                && item.loosest.left == loosest.left
                && item.loosest.right == loosest.right
            {
                if item.ways[1].before == NONE {
                    item.ways[1] = way;
                    self.has_fork = true;
                }
                return;
            }
            other = item.same_dot;
            self.spend(1);
        }
        self.last_item.as_mut_slice()[dot] = self.items.len();
        self.items.push(Item {
            dot,
            goal,
            end: column.position,
            loosest,
            ways: [way, NO_WAY],
            same_dot,
            sibling: NONE,
        });
    }

    /// The last item of this column with `dot`.
    #[inline(always)]
    fn last_in_column(&self, dot: usize) -> usize {
        let (items, last) = (self.items.as_slice(), self.last_item.as_slice()[dot]);
        if self.column.first_item <= last && last < items.len() && items[last].dot == dot {
            last
        } else {
            NONE
        }
    }

    /// The first derivation of the `finished` items, and some that depart from it.
    fn derivations(&mut self, finished: &[usize]) -> Option<Vec<Derivation>> {
        let (&root, other_roots) = finished.split_first()?;
        let (first, forks) = self.derivation(root, NONE)?;
        // Each as its root, and the item at which to take the second way.
        let mut departures: Vec<_> = set(forks).iter().map(|it| (root, it.item)).collect();
        departures.extend(other_roots.iter().map(|other| (*other, NONE)));
        // The narrowest is the simplest to show. The widest may have a cause that it would hide.
        if departures.len() > DEPARTURES {
            departures.drain(1..=departures.len() - DEPARTURES);
        }
        let mut all = vec![first];
        for (root, turn) in departures {
            all.push(self.derivation(root, turn)?.0);
        }
        Some(all)
    }

    /// Follows first ways, which never loop, but takes the second once at `turn`. Also returns the
    /// forks that it met.
    fn derivation(&mut self, root: usize, mut turn: usize) -> Option<(Derivation, Vec<Fork>)> {
        let mut nodes = IdVec::<NodeId, Node>::default();
        let mut forks = Vec::new();
        // Finished items, each with the node and position of its call.
        let mut pending = vec![(root, None)];
        while let Some((mut id, parent)) = pending.pop() {
            let production = self.rules.dots[self.items[id].dot].production;
            let size = self.rules.productions[production].terms.len();
            let start = self.goals[self.items[id].goal].start;
            self.spend(FUEL_PER_NODE + size);
            if nodes.len() >= MAX_NODES {
                return None;
            }
            let node = nodes.add(Node {
                production,
                bounds: vec![start; size + 1],
                children: vec![None; size],
            });
            if let Some((parent, position)) = parent {
                nodes[parent].children[position] = Some(node);
            }
            // Ways lead backwards, so the first child ends up on top of `pending`.
            for position in (0..size).rev() {
                let item = self.items[id];
                if item.ways[1].before != NONE {
                    let width = item.end - start;
                    forks.push(Fork { width, item: id });
                }
                let mut way = item.ways[0];
                if id == turn {
                    way = item.ways[1];
                    turn = NONE;
                }
                nodes[node].bounds[position + 1] = item.end;
                if way.child != NONE {
                    pending.push((way.child, Some((node, position))));
                }
                id = way.before;
            }
        }
        Some((Derivation { nodes }, forks))
    }
}
