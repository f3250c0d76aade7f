//! Earley's parser, keeping two ways to reach each item. That is enough to find two derivations if
//! there are any.

use super::derivation::{Derivation, Node, NodeId};
use super::rules::{PhraseId, Piece, Rules};
use crate::collections::graph::set;
use crate::collections::index::IdVec;
use crate::grammar::TokenId;

/// The end of a chain of items. Items are plain numbers, as checked ids cost too much in an
/// unoptimised build.
const NONE: usize = usize::MAX;

/// Rules that double one another make huge derivations of nothing.
const MAX_NODES: usize = 50_000;

/// How many ways to depart from the first derivation are followed.
const DEPARTURES: usize = 4;

#[derive(Clone, Copy)]
struct Item {
    dot: usize,
    goal: usize,
    end: usize,
    /// The loosest operator down the left edge and down the right edge.
    edges: (u32, u32),
    /// Up to two ways here: the item before the last piece, and the finished item that matched
    /// that piece.
    ways: [(usize, usize); 2],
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
    callers: usize,
    empties: usize,
}

/// A parser for any phrase of one grammar.
pub struct Parser<'r> {
    rules: &'r Rules<'r>,
    /// How many more steps all parses together may take.
    pub fuel: usize,
    /// A `!token` to try out, at this dot.
    pub guard: Option<(usize, TokenId)>,
    items: Vec<Item>,
    goals: Vec<Goal>,
    /// The last item of each dot and the last goal of each phrase. Entries may be stale, so they
    /// are checked.
    last_item: Vec<usize>,
    last_goal: IdVec<PhraseId, usize>,
    /// The position, its first item, and the dots that suit the next token. Without a next token,
    /// all do.
    column: (usize, usize, Option<&'r [bool]>),
    barred: usize,
    has_fork: bool,
}

impl<'r> Parser<'r> {
    pub fn new(rules: &'r Rules<'r>, fuel: usize) -> Self {
        let (last_item, last_goal) = (vec![NONE; rules.dots.len()], rules.phrases.filled(NONE));
        let (items, goals, guard, column, has_fork) = Default::default();
        Self {
            rules,
            fuel,
            guard,
            items,
            goals,
            last_item,
            last_goal,
            column,
            barred: NONE,
            has_fork,
        }
    }

    /// Some derivations of `text` as `phrase`, with the end of input after it: at least two, if it
    /// has them and the fuel lasts. Each departs from the first in one place.
    pub fn parse(&mut self, phrase: PhraseId, text: &[TokenId]) -> Vec<Derivation> {
        let finished = self.run(phrase, text, Some(TokenId::END));
        self.derivations(&finished).unwrap_or_default()
    }

    /// The same, but it may skip the work for a text that has only one.
    pub fn parse_if_ambiguous(&mut self, phrase: PhraseId, text: &[TokenId]) -> Vec<Derivation> {
        let finished = self.run(phrase, text, Some(TokenId::END));
        (self.has_fork || finished.len() > 1)
            .then(|| self.derivations(&finished))
            .flatten()
            .unwrap_or_default()
    }

    /// The tokens that can come next in a `phrase` that begins with `text`.
    pub fn continuations(&mut self, phrase: PhraseId, text: &[TokenId]) -> Vec<TokenId> {
        self.run(phrase, text, None);
        let last = self.items[self.column.1..]
            .iter()
            .filter(|item| item.end == text.len());
        set(
            last.filter_map(|item| match self.rules.dots[item.dot].next {
                Some(Piece::Token(token)) => Some(token),
                _ => None,
            }),
        )
    }

    /// [`Rules::viable`], if there is fuel for it.
    pub fn viable(&mut self, token: TokenId) -> Option<&'r [bool]> {
        self.fuel = self.fuel.saturating_sub(self.rules.cost_of_viable(token));
        (self.fuel > 0).then(|| self.rules.viable(token))
    }

    /// Fills the chart, and returns the items that match all of `text`.
    fn run(&mut self, phrase: PhraseId, text: &[TokenId], after: Option<TokenId>) -> Vec<usize> {
        let dots = self.rules.dots.as_slice();
        self.items.clear();
        self.goals.clear();
        self.has_fork = false;
        let (mut scanned, mut finished) = (Vec::new(), Vec::new());
        for position in 0..=text.len() {
            let next = text.get(position).copied().or(after);
            self.column = (
                position,
                self.items.len(),
                next.and_then(|token| self.viable(token)),
            );
            self.barred = self
                .guard
                .filter(|(_, token)| Some(*token) == next)
                .map_or(NONE, |(dot, _)| dot);
            if position == 0 {
                self.predict(phrase);
            }
            scanned.drain(..).for_each(|item| self.advance(item, NONE));
            let mut id = self.column.1;
            while id < self.items.len() {
                if self.fuel == 0 {
                    return Vec::new();
                }
                let Item { dot, goal, .. } = self.items[id];
                match dots[dot].next {
                    Some(Piece::Token(_)) => scanned.push(id),
                    Some(Piece::Not(_)) => self.advance(id, NONE),
                    Some(Piece::Call(callee)) => self.call(id, callee),
                    None => {
                        self.finish(id, goal);
                        if goal == 0 && position == text.len() {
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

    fn predict(&mut self, phrase: PhraseId) -> usize {
        let (rules, known, start) = (self.rules, self.last_goal[phrase], self.column.0);
        if known < self.goals.len()
            && matches!(self.goals[known], it if it.start == start && it.phrase.0 == phrase.0)
        {
            return known;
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
            self.add(
                rules.productions[production].first_dot,
                goal,
                (u32::MAX, u32::MAX),
                (NONE, NONE),
            );
        }
        goal
    }

    fn call(&mut self, caller: usize, callee: PhraseId) {
        let goal = self.predict(callee);
        let goal = &mut self.goals[goal];
        let mut empty = goal.empties;
        self.items[caller].sibling = std::mem::replace(&mut goal.callers, caller);
        while empty != NONE {
            self.advance(caller, empty);
            empty = self.items[empty].sibling;
        }
    }

    fn finish(&mut self, item: usize, goal: usize) {
        let goal = &mut self.goals[goal];
        let mut caller = goal.callers;
        if goal.start == self.column.0 {
            self.items[item].sibling = std::mem::replace(&mut goal.empties, item);
        }
        while caller != NONE {
            self.advance(caller, item);
            caller = self.items[caller].sibling;
        }
    }

    /// Moves the dot of `item` over one piece, which `child` matched if it is a call.
    fn advance(&mut self, item: usize, child: usize) {
        let Item {
            dot,
            goal,
            mut edges,
            ..
        } = self.items[item];
        if let Some(operand) = self.rules.dots.as_slice()[dot].operand {
            let (left, right) = self.items[child].edges;
            let touching = if operand.sides.0 { right } else { left };
            if touching < operand.loosest {
                self.fuel = self.fuel.saturating_sub(1);
                return;
            }
            edges = match operand.sides {
                (true, true) => (left.min(operand.level), operand.level),
                (true, false) => (left.min(operand.level), edges.1),
                (false, _) => (edges.0, right.min(operand.level)),
            };
        }
        self.add(dot + 1, goal, edges, (item, child));
    }

    fn add(&mut self, dot: usize, goal: usize, edges: (u32, u32), way: (usize, usize)) {
        let (end, first, viable) = self.column;
        self.fuel -= (self.fuel > 0) as usize;
        if matches!(viable, Some(viable) if !viable[dot]) || dot == self.barred {
            return;
        }
        let (items, last) = (
            self.items.as_mut_slice(),
            &mut self.last_item.as_mut_slice()[dot],
        );
        let same_dot = if first <= *last && *last < items.len() && items[*last].dot == dot {
            *last
        } else {
            NONE
        };
        let mut other = same_dot;
        while other != NONE {
            let item = &mut items[other];
            if item.goal == goal && item.edges.0 == edges.0 && item.edges.1 == edges.1 {
                if item.ways[1].0 == NONE {
                    (item.ways[1], self.has_fork) = (way, true);
                }
                return;
            }
            self.fuel -= (self.fuel > 0) as usize;
            other = item.same_dot;
        }
        *last = items.len();
        self.items.push(Item {
            dot,
            goal,
            end,
            edges,
            ways: [way, (NONE, NONE)],
            same_dot,
            sibling: NONE,
        });
    }

    fn derivations(&mut self, finished: &[usize]) -> Option<Vec<Derivation>> {
        let (&root, others) = finished.split_first()?;
        let (first, forks) = self.derivation(root, NONE)?;
        let mut departures: Vec<_> = set(forks)
            .into_iter()
            .map(|(_, fork)| (root, fork))
            .collect();
        departures.extend(others.iter().map(|other| (*other, NONE)));
        // The narrowest is the simplest to show. The widest may have a cause that it would hide.
        if departures.len() > DEPARTURES {
            departures.drain(1..=departures.len() - DEPARTURES);
        }
        let others = departures
            .into_iter()
            .map(|(root, turn)| Some(self.derivation(root, turn)?.0));
        std::iter::once(Some(first)).chain(others).collect()
    }

    /// Follows first ways, which never loop, but takes the second once at `turn`.
    /// Also returns the items that it met with a second way, each after its width.
    fn derivation(
        &mut self,
        root: usize,
        mut turn: usize,
    ) -> Option<(Derivation, Vec<(usize, usize)>)> {
        let mut nodes = IdVec::<NodeId, Node>::default();
        let mut pending = vec![(root, None)];
        let mut forks = Vec::new();
        while let Some((mut id, parent)) = pending.pop() {
            let production = self.rules.dots[self.items[id].dot].production;
            let (size, start) = (
                self.rules.productions[production].pieces.len(),
                self.goals[self.items[id].goal].start,
            );
            self.fuel = self.fuel.saturating_sub(8 + size);
            (nodes.len() < MAX_NODES).then_some(())?;
            let node = nodes.add(Node {
                production,
                bounds: vec![start; size + 1],
                children: vec![None; size],
            });
            if let Some((parent, position)) = parent {
                nodes[parent].children[position] = Some(node);
            }
            for position in (0..size).rev() {
                let item = self.items[id];
                if item.ways[1].0 != NONE {
                    forks.push((item.end - start, id));
                }
                let (before, child) = item.ways[usize::from(id == turn)];
                turn = if id == turn { NONE } else { turn };
                nodes[node].bounds[position + 1] = item.end;
                if child != NONE {
                    pending.push((child, Some((node, position))));
                }
                id = before;
            }
        }
        Some((Derivation { nodes }, forks))
    }
}
