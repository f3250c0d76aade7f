//! Regular expressions for automata, by removing one state after another.
//!
//! From a deterministic automaton each text gets one way through the expression, as `hop check`
//! demands.
//!
//! Edges hold expressions. Removing a state joins each edge into it, its loop, and each edge out:
//!
//! ```text
//! start -a-> 1 -b-> 2 -> exit,  2 -c-> 1
//! start -a b-> 2 -> exit,  2 -c b-> 2       without 1
//! start -a b (c b)*-> exit                  without 2, and written as `a b ++ c`
//! ```

use std::collections::BTreeMap;

use crate::collections::index::{Id, IdVec};
use crate::network::{Automaton, StateId, Symbol};

/// A right part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    Symbol(Symbol),
    /// With no part it matches the empty text.
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Star(Box<Expression>),
}

use Expression::{Choice, Sequence, Star};

const NOTHING: Expression = Sequence(Vec::new());

/// Each level may print as two, and grammars may nest 64.
const MAX_DEPTH: usize = 30;

/// An automaton with at most one edge between two states, which holds an expression.
struct Graph {
    edges: BTreeMap<(StateId, StateId), Expression>,
    /// The one final state, after those of the automaton.
    exit: StateId,
    /// The most symbols that an edge may hold.
    most: usize,
}

impl Graph {
    /// Adds an alternative to an edge. `None` if that makes it too large.
    fn add(&mut self, from: StateId, to: StateId, mut expression: Expression) -> Option<()> {
        if let Some(old) = self.edges.remove(&(from, to)) {
            expression = old.or(expression);
        }
        let (size, depth) = expression.measure();
        if size > self.most || depth > MAX_DEPTH {
            return None;
        }
        self.edges.insert((from, to), expression);
        Some(())
    }

    /// The last of the `remaining` states whose removal makes the fewest edges.
    fn cheapest(&self, remaining: &[StateId]) -> Option<StateId> {
        let mut entering: IdVec<StateId, usize> = vec![0; self.exit.index() + 1].into();
        let mut leaving = entering.clone();
        for &(from, to) in self.edges.keys() {
            if from != to {
                entering[to] += 1;
                leaving[from] += 1;
            }
        }
        let last_first = remaining.iter().rev().copied();
        last_first.min_by_key(|state| entering[*state] * leaving[*state])
    }

    fn remove(&mut self, state: StateId) -> Option<()> {
        let around = match self.edges.remove(&(state, state)) {
            Some(repeated) => Star(Box::new(repeated)),
            None => NOTHING,
        };
        let (mut entering, mut leaving) = (Vec::new(), Vec::new());
        self.edges.retain(|&(from, to), expression| {
            if to == state {
                entering.push((from, expression.clone()));
            } else if from == state {
                leaving.push((to, expression.clone()));
            }
            from != state && to != state
        });
        for (from, first) in &entering {
            for (to, last) in &leaving {
                let parts = [first.parts(), around.parts(), last.parts()].concat();
                self.add(*from, *to, Expression::sequence(parts))?;
            }
        }
        Some(())
    }
}

/// How many items the two have alike at their ends.
fn common_suffix(a: &[Expression], b: &[Expression]) -> usize {
    let pairs = a.iter().rev().zip(b.iter().rev());
    pairs.take_while(|(a, b)| a == b).count()
}

impl Expression {
    /// An expression for `automaton`, which has some exit, unless it would have more than `most`
    /// symbols.
    pub fn of(automaton: &Automaton, most: usize) -> Option<Self> {
        let exit = StateId::new(automaton.len());
        let edges = BTreeMap::new();
        let mut graph = Graph { edges, exit, most };
        for (from, state) in automaton.entries() {
            for edge in &state.edges {
                graph.add(from, edge.to, Self::Symbol(edge.symbol))?;
            }
            for _ in &state.exits {
                graph.add(from, exit, NOTHING)?;
            }
        }
        let mut remaining: Vec<StateId> = automaton.ids().skip(1).collect();
        while let Some(state) = graph.cheapest(&remaining) {
            remaining.retain(|other| *other != state);
            graph.remove(state)?;
        }
        graph.edges.remove(&(StateId::START, exit))
    }

    /// Its symbols and its depth.
    fn measure(&self) -> (usize, usize) {
        let parts = match self {
            Self::Symbol(_) => return (1, 0),
            Sequence(parts) | Choice(parts) => parts.as_slice(),
            Star(part) => std::slice::from_ref(&**part),
        };
        let (mut size, mut depth) = (0, 0);
        for (own_size, own_depth) in parts.iter().map(Self::measure) {
            size += own_size;
            depth = depth.max(own_depth + 1);
        }
        (size, depth)
    }

    fn parts(&self) -> &[Self] {
        if let Sequence(parts) = self {
            parts
        } else {
            std::slice::from_ref(self)
        }
    }

    fn sequence(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            parts.remove(0)
        } else {
            Sequence(parts)
        }
    }

    /// Its alternatives.
    pub fn choices(&self) -> &[Self] {
        if let Choice(choices) = self {
            choices
        } else {
            std::slice::from_ref(self)
        }
    }

    /// Either, with what two alternatives begin and end with written once.
    fn or(self, other: Self) -> Self {
        let mut choices = self.choices().to_vec();
        for new in other.choices() {
            let factored = choices
                .iter()
                .enumerate()
                .find_map(|(place, old)| Some((place, old.factor(new)?)));
            match factored {
                Some((place, both)) => choices[place] = both,
                None => choices.push(new.clone()),
            }
        }
        if choices.len() == 1 {
            choices.remove(0)
        } else {
            Choice(choices)
        }
    }

    /// Either as one sequence, if the two begin or end alike: `a b d` or `a c d` is `a (b | c) d`.
    fn factor(&self, other: &Self) -> Option<Self> {
        let (a, b) = (self.parts(), other.parts());
        let front = a.iter().zip(b).take_while(|(a, b)| a == b).count();
        let back = common_suffix(&a[front..], &b[front..]);
        if front + back == 0 {
            return None;
        }
        let middle = |parts: &[Self]| Self::sequence(parts[front..parts.len() - back].to_vec());
        let either = middle(a).or(middle(b));
        let parts = [&a[..front], either.parts(), &a[a.len() - back..]];
        Some(Self::sequence(parts.concat()))
    }

    /// As the elements of an alternative.
    pub fn show(&self, name: &dyn Fn(Symbol) -> String) -> String {
        let parts = self.parts();
        let mut shown = Vec::<String>::new();
        // From here on each part has one text in `shown`, which a repeat may take back.
        let mut after_repeat = 0;
        for (place, part) in parts.iter().enumerate() {
            let text = match part {
                Self::Symbol(symbol) => name(*symbol),
                Star(item) => {
                    let taken = common_suffix(&parts[after_repeat..place], item.parts());
                    shown.truncate(shown.len() - taken);
                    after_repeat = place + 1;
                    item.show_repeated(taken, name)
                }
                Sequence(_) | Choice(_) => part.show_choices(name),
            };
            shown.push(text);
        }
        shown.join(" ")
    }

    /// As a repeat, whose last `taken` parts also stand before it: `x x*` is `x+`, and `x (s x)*`
    /// is `x ++ s`.
    fn show_repeated(&self, taken: usize, name: &dyn Fn(Symbol) -> String) -> String {
        let operand = |parts: &[Self]| Self::sequence(parts.to_vec()).operand(name);
        let parts = self.parts();
        match parts.split_at(parts.len() - taken) {
            (item, []) => operand(item) + "*",
            ([], item) => operand(item) + "+",
            (separator, item) => format!("{} ++ {}", operand(item), operand(separator)),
        }
    }

    /// As one element, with `?` in place of an empty alternative.
    fn show_choices(&self, name: &dyn Fn(Symbol) -> String) -> String {
        let mut choices = self.choices().to_vec();
        let is_optional = choices.contains(&NOTHING);
        choices.retain(|choice| *choice != NOTHING);
        let text = match choices.as_slice() {
            [only] => only.operand(name),
            _ => Choice(choices).operand(name),
        };
        if is_optional { text + "?" } else { text }
    }

    /// As one element that can take a suffix.
    fn operand(&self, name: &dyn Fn(Symbol) -> String) -> String {
        match self {
            Self::Symbol(symbol) => name(*symbol),
            Choice(choices) if choices.contains(&NOTHING) => format!("({})", self.show(name)),
            _ => format!(
                "({})",
                Vec::from_iter(self.choices().iter().map(|it| it.show(name))).join(" | ")
            ),
        }
    }
}
