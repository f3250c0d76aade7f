//! Hides the operands and operators of a grammar's levels behind other rules and groups.

use fastrand::Rng;

use super::{Draw, call, group};
use crate::grammar::{Alternative, Element, Grammar, Kind};

/// A grammar within the promise that has levels, with the same language and more rules.
pub(super) fn grammar(rng: &mut Rng) -> Grammar {
    let grammar = loop {
        let grammar = super::promised::grammar(rng);
        if grammar.rules.iter().any(|rule| !rule.levels.is_empty()) {
            break grammar;
        }
    };
    let mut draw = Draw::new(rng, 3..7);
    draw.grammar = grammar;
    for own in 0..draw.grammar.rules.len() {
        if !draw.grammar.rules[own].levels.is_empty() {
            draw.hide(own);
        }
    }
    draw.grammar
}

impl Draw<'_> {
    fn hide(&mut self, own: usize) {
        let mut rest = std::mem::take(&mut self.grammar.rules[own].alternatives);
        let mut hidden = Vec::new();
        while !rest.is_empty() {
            let level = rest[0].level;
            let on_level = rest.iter().take_while(|it| it.level == level).count();
            let count = self.rng.usize(1..=on_level);
            let mut choices = Vec::new();
            for alternative in rest.drain(..count) {
                choices.push(self.wrap_operands(own, alternative.elements));
            }
            for _ in 0..self.rng.usize(..3) {
                let inner = self.rule_or_group(choices);
                choices = vec![self.with_markers(inner)];
            }
            hidden.extend(choices.into_iter().map(|elements| Alternative {
                level,
                elements,
                action: None,
            }));
        }
        self.grammar.rules[own].alternatives = hidden;
    }

    fn wrap_operands(&mut self, own: usize, elements: Vec<Element>) -> Vec<Element> {
        let mut wrapped = Vec::new();
        for element in elements {
            let is_own = matches!(element.kind, Kind::Rule(rule) if rule == own);
            let mut operand = vec![element];
            while is_own && self.rng.bool() {
                let wrapper = self.rule_or_group(vec![operand]);
                operand = self.with_markers(wrapper);
            }
            wrapped.extend(operand);
        }
        wrapped
    }

    fn rule_or_group(&mut self, choices: Vec<Vec<Element>>) -> Element {
        if self.one_in(4) {
            return group(choices);
        }
        let rule = self.declare();
        call(self.define(rule, choices))
    }

    fn with_markers(&mut self, element: Element) -> Vec<Element> {
        let mut elements = vec![element];
        for place in [1, 0] {
            if self.one_in(10) {
                let marker = self.declare();
                elements.insert(place, call(self.define(marker, vec![vec![]])));
            }
        }
        elements
    }
}
