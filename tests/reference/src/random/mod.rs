//! Seeded random grammars. In each, every rule can end and is reached from rule 0.

mod crossed;
mod decorate;
mod grown;
mod promised;
mod shrink;
mod twins;
mod wrapped;

use fastrand::Rng;

use crate::grammar::{Alternative, Associativity, Element, Grammar, Kind, Rule};
use crate::plain::Parser;
pub use shrink::simpler;

/// A way to draw grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Small, with anything anywhere.
    Free,
    /// Operator grammars as the paper has them, over so few tokens that many need an order above 3.
    Operator,
    /// Recursion is left, right, by levels or inside brackets, so Hop must accept them unless they
    /// are ambiguous.
    Promised,
    /// The same, with operands and operators that levels must see through other rules.
    Wrapped,
    /// LR(1) over so few tokens that each has many uses, or one edit away from that.
    Grown,
    /// LR(1), where a token before a phrase says what the token after it means. Many are not
    /// LALR(1).
    Crossed,
    /// Two copies of a language in different shapes, which only a later token tells apart.
    Twins,
}

impl Family {
    /// The grammar of `seed`, with bindings, types and actions.
    pub fn grammar(self, seed: u64) -> Grammar {
        let rng = &mut Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ self as u64);
        loop {
            let mut grammar = match self {
                Self::Free => Draw::new(rng, 2..6).free(),
                Self::Operator => Draw::new(rng, 2..4).operator(),
                Self::Promised => promised::grammar(rng),
                Self::Wrapped => wrapped::grammar(rng),
                Self::Grown => grown::grammar(rng),
                Self::Crossed => crossed::grammar(rng),
                Self::Twins => twins::grammar(rng),
            };
            if is_trim(&grammar) {
                if rng.u8(..4) > 0 {
                    decorate::values(&mut grammar, rng);
                }
                if self != Self::Operator {
                    decorate::starts_and_parameters(&mut grammar, rng);
                }
                decorate::spans(&mut grammar, rng);
                return grammar;
            }
        }
    }
}

fn reached(grammar: &Grammar) -> Vec<usize> {
    let (mut reached, mut seen) = (vec![0], 0);
    while let Some(&rule) = reached.get(seen) {
        for kind in grammar.rules[rule].kinds() {
            if let Kind::Rule(callee) = kind
                && !reached.contains(callee)
            {
                reached.push(*callee);
            }
        }
        seen += 1;
    }
    reached
}

fn is_trim(grammar: &Grammar) -> bool {
    let (reached, mut unguarded) = (reached(grammar), grammar.clone());
    for rule in &mut unguarded.rules {
        rule.edit(&mut |kind| {
            if let Kind::Not(_) = kind {
                *kind = Kind::Group(vec![vec![]]);
            }
        });
    }
    reached.len() == grammar.rules.len()
        && !grammar.used_tokens().is_empty()
        && reached
            .iter()
            .all(|rule| !Parser::new(&unguarded, *rule).is_empty())
}

fn call(rule: usize) -> Element {
    Kind::Rule(rule).into()
}

fn group(choices: Vec<Vec<Element>>) -> Element {
    Kind::Group(choices).into()
}

/// `element` as something that a suffix can follow.
fn primary(element: Element) -> Box<Element> {
    let is_primary = matches!(
        element.kind,
        Kind::Token(_) | Kind::Rule(_) | Kind::Group(_)
    );
    Box::new(if is_primary {
        element
    } else {
        group(vec![vec![element]])
    })
}

fn optional(item: Element) -> Element {
    Kind::Optional(primary(item)).into()
}

fn repeat(item: Element, separator: Option<Element>, at_least_one: bool) -> Element {
    Kind::Repeat {
        item: primary(item),
        separator: separator.map(primary),
        at_least_one,
    }
    .into()
}

/// A grammar being drawn.
struct Draw<'r> {
    rng: &'r mut Rng,
    grammar: Grammar,
    letters: u8,
}

impl<'r> Draw<'r> {
    fn new(rng: &'r mut Rng, letters: std::ops::Range<u8>) -> Self {
        Self {
            letters: rng.u8(letters),
            rng,
            grammar: Grammar::default(),
        }
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn several<T>(
        &mut self,
        count: std::ops::RangeInclusive<usize>,
        mut make: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..self.rng.usize(count)).map(|_| make(self)).collect()
    }

    fn literal(&mut self, text: &str) -> Element {
        Kind::Token(self.grammar.literal(text)).into()
    }

    fn letter(&mut self) -> Element {
        let letter = char::from(b'a' + self.rng.u8(..self.letters));
        self.literal(&letter.to_string())
    }

    /// Few tokens are forbidden, since the general parser pays for each.
    fn not(&mut self) -> Element {
        let letter = ["a", "b"][self.rng.usize(..2)];
        Kind::Not(self.grammar.literal(letter)).into()
    }

    fn associativity(&mut self) -> Associativity {
        use Associativity::{Left, Neither, Right};
        [Left, Left, Right, Right, Neither][self.rng.usize(..5)]
    }

    /// Adds a rule with no alternative yet.
    fn declare(&mut self) -> usize {
        let place = self.grammar.rules.len();
        self.grammar.rules.push(Rule {
            name: format!("r{place}"),
            public: place == 0,
            ..Rule::default()
        });
        place
    }

    fn define(&mut self, rule: usize, alternatives: Vec<Vec<Element>>) -> usize {
        self.grammar.rules[rule].alternatives =
            alternatives.into_iter().map(Alternative::from).collect();
        rule
    }

    /// A call of a new rule.
    fn rule_of(&mut self, alternatives: Vec<Vec<Element>>) -> Element {
        let rule = self.declare();
        call(self.define(rule, alternatives))
    }

    fn any_rule(&mut self) -> Element {
        let rule = self.rng.usize(..self.grammar.rules.len());
        call(if self.grammar.rules[rule].is_lopsided {
            0
        } else {
            rule
        })
    }

    fn free(mut self) -> Grammar {
        for rule in self.several(1..=4, Self::declare) {
            let mut alternatives = self.several(1..=3, |it| it.free_sequence(2));
            let has_levels = self.one_in(5);
            if has_levels {
                alternatives.insert(0, vec![call(rule), self.free_element(1), call(rule)]);
                // An operator that is nothing but its operand has no meaning.
                let is_operand = |it: &Element| {
                    matches!(it.kind, Kind::Not(_))
                        || matches!(it.kind, Kind::Rule(it) if it == rule)
                };
                alternatives.retain(|it| it.is_empty() || !it.iter().all(is_operand));
                self.rng.shuffle(&mut alternatives);
            }
            let count = alternatives.len();
            self.define(rule, alternatives);
            for place in (0..count).filter(|_| has_levels) {
                let (opens_level, associativity) =
                    (place == 0 || self.rng.bool(), self.associativity());
                let rule = &mut self.grammar.rules[rule];
                rule.levels
                    .extend(opens_level.then_some(Some(associativity)));
                rule.alternatives[place].level = rule.levels.len() - 1;
            }
        }
        self.grammar
    }

    fn free_sequence(&mut self, depth: usize) -> Vec<Element> {
        if self.one_in(10) {
            Vec::new()
        } else {
            self.several(1..=2 + depth, |it| it.free_element(depth))
        }
    }

    fn free_element(&mut self, depth: usize) -> Element {
        match self.rng.u8(..if depth == 0 { 18 } else { 23 }) {
            0..11 => self.letter(),
            11..17 => self.any_rule(),
            17 => self.not(),
            18 | 19 => optional(self.free_element(depth - 1)),
            20 | 21 => {
                let separator = self.one_in(3).then(|| self.free_element(depth - 1));
                repeat(self.free_element(depth - 1), separator, self.rng.bool())
            }
            _ => group(self.several(1..=2, |it| {
                it.several(1..=2, |it| it.free_element(depth - 1))
            })),
        }
    }

    fn operator(mut self) -> Grammar {
        for rule in self.several(1..=3, Self::declare) {
            let alternatives = self.several(1..=2, |it| {
                let mut elements = it.several(1..=4, Self::operator_step).concat();
                elements.extend(it.one_in(4).then(|| it.any_rule()));
                elements
            });
            self.define(rule, alternatives);
        }
        self.grammar
    }

    /// Elements that end with a token.
    fn operator_step(&mut self) -> Vec<Element> {
        match self.rng.u8(..20) {
            0..12 => vec![self.letter()],
            12..16 => vec![self.any_rule(), self.letter()],
            16 => vec![optional(self.any_rule()), self.letter()],
            17 => vec![repeat(self.letter(), None, true)],
            18 => vec![group(vec![self.operator_step(), self.operator_step()])],
            _ => vec![
                repeat(group(vec![self.operator_step()]), None, self.rng.bool()),
                self.letter(),
            ],
        }
    }
}
