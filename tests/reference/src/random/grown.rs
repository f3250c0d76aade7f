//! Grows a grammar by random edits, and takes back each that makes an LR(1) conflict.

use fastrand::Rng;

use super::{Draw, call};
use crate::grammar::{Alternative, Element, Grammar};
use crate::lr::{self, Class};

pub(super) fn grammar(rng: &mut Rng) -> Grammar {
    let mut draw = Draw::new(rng, 2..7);
    let first = vec![draw.letter()];
    draw.rule_of(vec![first]);
    for _ in 0..draw.rng.usize(6..40) {
        let before = draw.grammar.clone();
        draw.grow();
        if lr::class(&draw.grammar) == Class::Neither {
            draw.grammar = before;
        }
    }
    if draw.one_in(3) {
        draw.grow();
    }
    draw.grammar
}

impl Draw<'_> {
    /// Gives some rule another alternative.
    fn grow(&mut self) {
        let own = self.rng.usize(..self.grammar.rules.len());
        let mut elements = self.beginning(own);
        elements.extend(self.several(0..=3, Self::growth));
        let rule = &mut self.grammar.rules[own];
        // An operator that is nothing but its operand has no meaning.
        if rule.levels.is_empty() || Alternative::from(elements.clone()).matching().len() > 1 {
            rule.alternatives.push(Alternative {
                level: rule.levels.len().saturating_sub(1),
                elements,
                action: None,
            });
        }
    }

    /// Nothing, or the first elements of another alternative, so that the two part late.
    fn beginning(&mut self, own: usize) -> Vec<Element> {
        let other = match self.rng.u8(..4) {
            0 => own,
            1 => self.rng.usize(..self.grammar.rules.len()),
            _ => return Vec::new(),
        };
        let alternatives = &self.grammar.rules[other].alternatives;
        let elements = &alternatives[self.rng.usize(..alternatives.len())].elements;
        elements[..self.rng.usize(..=elements.len())].to_vec()
    }

    fn growth(&mut self) -> Element {
        match self.rng.u8(..24) {
            0..3 => {
                let alternatives = self.several(1..=2, |it| it.free_sequence(0));
                self.rule_of(alternatives)
            }
            3 => self.operators(),
            _ => self.free_element(1),
        }
    }

    /// A call of a new rule with levels.
    fn operators(&mut self) -> Element {
        let atom = vec![self.letter()];
        let own = self.declare();
        let mut alternatives = self.several(1..=2, |it| match it.rng.u8(..4) {
            0 => vec![it.letter(), call(own)],
            1 => vec![call(own), it.letter()],
            _ => vec![call(own), it.letter(), call(own)],
        });
        let mut levels = Vec::from_iter(alternatives.iter().map(|_| Some(self.associativity())));
        alternatives.push(atom);
        levels.push(Some(self.associativity()));
        self.define(own, alternatives);
        let rule = &mut self.grammar.rules[own];
        rule.levels = levels;
        for (level, alternative) in rule.alternatives.iter_mut().enumerate() {
            alternative.level = level;
        }
        call(own)
    }
}
