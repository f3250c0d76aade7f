//! The search for a shortest text of each of some *goals*, where a text is made of other goals'.
//!
//! A goal may be a rule, the path to a state, or what surrounds a rule in a sentence. The search is
//! Bellman and Ford's: the caller makes each text that it can from those known so far and *offers*
//! it, and does so again until no offer is shorter than what its goal has.
//!
//! ```text
//!                           round 1    round 2    round 3
//! s = "x" "y" "z" | a b     x y z      x y z      n n
//! a = "(" s ")" | b         ( x y z )  n          n
//! b = "n"                   n          n          n
//! ```
//!
//! Of equally short texts the first offered stays, so the order of the offers decides which example
//! a message shows.

use std::collections::VecDeque;

use super::index::{Id, IdVec};

/// The length of a goal that has no text. Three such lengths can be added without overflow, and a
/// sum that includes one is never accepted.
pub const NEVER: u64 = u64::MAX / 4;

/// The shortest offer so far for each goal.
///
/// `T` is the text, or just its last step. Steps never form a cycle, since a goal changes its step
/// only for a strictly shorter one.
pub struct ShortestTexts<G, T> {
    lengths: IdVec<G, u64>,
    best: IdVec<G, Option<T>>,
    /// The goals whose new texts the other goals have not been told of, oldest first.
    improved: VecDeque<G>,
}

impl<G: Id, T> ShortestTexts<G, T> {
    /// A search for this many goals, none of which has a text.
    pub fn new(goals: usize) -> Self {
        let mut search = Self {
            lengths: IdVec::default(),
            best: IdVec::default(),
            improved: VecDeque::new(),
        };
        search.grow_to(goals);
        search
    }

    /// Adds goals until there are this many, for a search that finds them as it goes.
    pub fn grow_to(&mut self, goals: usize) {
        debug_assert!(goals >= self.lengths.len());
        self.lengths.resize(goals, NEVER);
        self.best.resize_with(goals, || None);
    }

    /// The length of the goal's text, or [`NEVER`].
    #[inline(always)]
    pub fn length(&self, goal: G) -> u64 {
        self.lengths[goal]
    }

    /// The goal's text.
    #[inline(always)]
    pub fn get(&self, goal: G) -> Option<&T> {
        self.best[goal].as_ref()
    }

    /// Keeps `text` if it is the goal's shortest so far.
    #[inline(always)]
    pub fn offer(&mut self, goal: G, length: u64, text: T) {
        if length < self.lengths[goal] {
            self.lengths[goal] = length;
            self.best[goal] = Some(text);
            self.improved.push_back(goal);
        }
    }

    /// Repeats `round`, which makes every offer, until one changes nothing.
    ///
    /// This suits offers that mostly come after those that they depend on, as an automaton's do.
    pub fn settle_in_rounds(&mut self, mut round: impl FnMut(&mut Self)) {
        loop {
            self.improved.clear();
            round(self);
            if self.improved.is_empty() {
                return;
            }
        }
    }

    /// Calls `tell_users` for each goal that has improved or does so meanwhile. It makes the offers
    /// that depend on that goal.
    ///
    /// This suits any order, but the caller must know each goal's users.
    pub fn settle_by_users(&mut self, mut tell_users: impl FnMut(&mut Self, G)) {
        while let Some(goal) = self.improved.pop_front() {
            tell_users(self, goal);
        }
    }

    /// Each goal that has a text, with that text.
    pub fn into_texts(mut self) -> impl Iterator<Item = (G, T)> {
        let goals = self.best.ids();
        let texts = std::mem::take(&mut *self.best);
        goals.zip(texts).filter_map(|(id, text)| Some((id, text?)))
    }
}

impl<G: Id, L> ShortestTexts<G, Vec<L>> {
    /// Offers a text that is written out.
    pub fn offer_text(&mut self, goal: G, text: Vec<L>) {
        self.offer(goal, text.len() as u64, text);
    }
}

/// What a symbol stands for in [`unfold`].
pub enum Unfolded<S, L> {
    /// Itself.
    Letter(L),
    /// These symbols, in order.
    Symbols(Vec<S>),
}

/// The text of `symbols`, for a search that kept steps. It stops at `most` letters, since rules
/// that double one another have no short text.
pub fn unfold<S, L>(
    mut symbols: Vec<S>,
    most: usize,
    mut meaning: impl FnMut(S) -> Unfolded<S, L>,
) -> Vec<L> {
    symbols.reverse();
    let mut text = Vec::new();
    while text.len() < most
        && let Some(symbol) = symbols.pop()
    {
        match meaning(symbol) {
            Unfolded::Letter(letter) => text.push(letter),
            Unfolded::Symbols(inner) => symbols.extend(inner.into_iter().rev()),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::collections::index::ids;

    ids! {
        /// A rule, written as its digit.
        GoalId;
    }

    type Search = ShortestTexts<GoalId, &'static str>;

    /// The grammar of the module's example, and a rule 3 that never ends.
    const RULES: [(u32, &str); 6] = [
        (0, "xyz"),
        (0, "12"),
        (1, "(0)"),
        (1, "2"),
        (2, "n"),
        (3, "3n"),
    ];

    fn offer(search: &mut Search, (goal, body): (u32, &'static str)) {
        let length_of = |symbol: char| match symbol.to_digit(10) {
            Some(rule) => search.length(GoalId(rule)),
            None => 1,
        };
        let length = body.chars().map(length_of).sum();
        search.offer(GoalId(goal), length, body);
    }

    fn text(search: &Search, goal: char, most: usize) -> String {
        let meaning = |symbol: char| match symbol.to_digit(10) {
            Some(rule) => Unfolded::Symbols(search.get(GoalId(rule)).unwrap().chars().collect()),
            None => Unfolded::Letter(symbol),
        };
        String::from_iter(unfold(vec![goal], most, meaning))
    }

    #[test]
    fn each_round_builds_on_the_last() {
        let mut search = Search::new(4);
        let mut lengths = Vec::new();
        search.settle_in_rounds(|search| {
            for rule in RULES {
                offer(search, rule);
            }
            lengths.push([0, 1, 2].map(|goal| search.length(GoalId(goal))));
        });
        assert_eq!(lengths, [[3, 5, 1], [3, 1, 1], [2, 1, 1], [2, 1, 1]]);
        assert_eq!(text(&search, '0', 10), "nn");
        assert_eq!(text(&search, '0', 1), "n");
        assert_eq!(search.length(GoalId(3)), NEVER);
    }

    #[test]
    fn telling_only_the_users_finds_the_same() {
        let mut search = Search::new(4);
        for rule in RULES {
            offer(&mut search, rule);
        }
        search.settle_by_users(|search, goal| {
            for rule in RULES {
                if rule.1.contains(&goal.0.to_string()) {
                    offer(search, rule);
                }
            }
        });
        let steps: Vec<_> = search.into_texts().map(|(_, step)| step).collect();
        assert_eq!(steps, ["12", "2", "n"]);
    }

    #[test]
    fn the_first_of_equal_offers_stays() {
        let mut search = Search::new(1);
        offer(&mut search, (0, "a"));
        offer(&mut search, (0, "b"));
        assert_eq!(search.get(GoalId(0)), Some(&"a"));
    }
}
