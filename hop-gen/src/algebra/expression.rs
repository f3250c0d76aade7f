//! Regular expressions for automata, by removing one state after another.
//!
//! From a deterministic automaton each text gets one way through the expression, as `hop check`
//! demands.

use std::collections::BTreeMap;

use crate::network::{Automaton, StateId, Symbol};

/// A right part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    Symbol(Symbol),
    /// With no part it matches nothing at all.
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Star(Box<Expression>),
}

use Expression::{Choice, Sequence, Star};

const NOTHING: Expression = Sequence(Vec::new());

/// Each level may print as two, and grammars may nest 64.
const MAX_DEPTH: usize = 30;

impl Expression {
    /// An expression for `automaton`, which has some way out, unless it would have more than `most`
    /// symbols.
    pub fn of(automaton: &Automaton, most: usize) -> Option<Self> {
        let exit = StateId(automaton.len() as u32);
        let mut ways = BTreeMap::<(StateId, StateId), Self>::new();
        let add = |ways: &mut BTreeMap<_, Self>, ends, way: Self| {
            let way = ways
                .remove(&ends)
                .into_iter()
                .fold(way, |new, old| old.or(new));
            let (size, depth) = way.measure();
            ways.insert(ends, way);
            (size <= most && depth <= MAX_DEPTH).then_some(())
        };
        for (from, state) in automaton.entries() {
            state
                .edges
                .iter()
                .try_for_each(|edge| add(&mut ways, (from, edge.to), Self::Symbol(edge.symbol)))?;
            state
                .exits
                .iter()
                .try_for_each(|_| add(&mut ways, (from, exit), NOTHING))?;
        }
        let mut remaining: Vec<StateId> = automaton.ids().skip(1).collect();
        while !remaining.is_empty() {
            let mut degrees = vec![(0, 0); automaton.len() + 1];
            for (from, to) in ways.keys().filter(|(from, to)| from != to) {
                degrees[to.0 as usize].0 += 1;
                degrees[from.0 as usize].1 += 1;
            }
            let cost = |place: &usize| {
                let (entering, leaving) = degrees[remaining[*place].0 as usize];
                entering * leaving
            };
            let state = remaining.remove((0..remaining.len()).rev().min_by_key(cost)?);
            let around = ways
                .remove(&(state, state))
                .map_or(NOTHING, |way| Star(Box::new(way)));
            let touching: Vec<_> = ways
                .keys()
                .copied()
                .filter(|ends| ends.0 == state || ends.1 == state)
                .collect();
            let touching = touching
                .into_iter()
                .filter_map(|ends| ways.remove_entry(&ends));
            let (entering, leaving): (Vec<_>, Vec<_>) =
                touching.partition(|(ends, _)| ends.1 == state);
            for ((from, _), first) in &entering {
                for ((_, to), last) in &leaving {
                    add(
                        &mut ways,
                        (*from, *to),
                        Self::sequence([first, &around, last].map(Self::parts).concat()),
                    )?;
                }
            }
        }
        ways.remove(&(StateId::START, exit))
    }

    /// Its symbols and its depth.
    fn measure(&self) -> (usize, usize) {
        let parts = match self {
            Self::Symbol(_) => return (1, 0),
            Sequence(parts) | Choice(parts) => parts.as_slice(),
            Star(part) => std::slice::from_ref(&**part),
        };
        parts
            .iter()
            .map(Self::measure)
            .fold((0, 0), |all, part| (all.0 + part.0, all.1.max(part.1 + 1)))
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

    fn factor(&self, other: &Self) -> Option<Self> {
        let (a, b) = (self.parts(), other.parts());
        let front = a.iter().zip(b).take_while(|(a, b)| a == b).count();
        let back = a[front..]
            .iter()
            .rev()
            .zip(b[front..].iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        if front + back == 0 {
            return None;
        }
        let middle = |parts: &[Self]| Self::sequence(parts[front..parts.len() - back].to_vec());
        Some(Self::sequence(
            [
                &a[..front],
                middle(a).or(middle(b)).parts(),
                &a[a.len() - back..],
            ]
            .concat(),
        ))
    }

    /// As the elements of an alternative.
    pub fn show(&self, name: &dyn Fn(Symbol) -> String) -> String {
        let (parts, mut shown) = (self.parts(), Vec::<String>::new());
        // How many of the last parts are shown one for one.
        let mut plain = 0;
        for (place, part) in parts.iter().enumerate() {
            plain += 1;
            let text = match part {
                Self::Symbol(symbol) => name(*symbol),
                Star(item) => {
                    // `x x*` is `x+`, and `x (s x)*` is `x ++ s`.
                    let (before, inside) = (&parts[place + 1 - plain..place], item.parts());
                    let same = before
                        .iter()
                        .rev()
                        .zip(inside.iter().rev())
                        .take_while(|(a, b)| a == b)
                        .count();
                    let (separator, repeated) = inside.split_at(inside.len() - same);
                    let operand = |parts: &[Self]| Self::sequence(parts.to_vec()).operand(name);
                    shown.truncate(shown.len() - same);
                    plain = 0;
                    match (separator, repeated) {
                        (_, []) => operand(separator) + "*",
                        ([], _) => operand(repeated) + "+",
                        _ => format!("{} ++ {}", operand(repeated), operand(separator)),
                    }
                }
                _ => {
                    let some: Vec<Self> = part
                        .choices()
                        .iter()
                        .filter(|it| **it != NOTHING)
                        .cloned()
                        .collect();
                    let suffix = if some.len() < part.choices().len() {
                        "?"
                    } else {
                        ""
                    };
                    (if let [only] = &some[..] {
                        only.operand(name)
                    } else {
                        Choice(some).operand(name)
                    }) + suffix
                }
            };
            shown.push(text);
        }
        shown.join(" ")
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
