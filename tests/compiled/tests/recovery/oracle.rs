//! The values of a repaired sentence, by a plain recursive reading of `docs/rust-api.md`.

use std::ops::Range;

use hop_reference::Grammar;
use hop_reference::grammar::{Action, Element, Kind};

/// A token of the repaired sentence.
pub struct Token {
    pub span: Range<usize>,
    pub is_missing: bool,
    pub is_named: bool,
    /// Whether an error node stands right before it.
    pub follows_error: bool,
}

/// What a recovering parse gives, apart from syntax errors.
#[derive(Debug, Default, PartialEq)]
pub struct Outcome {
    pub value: Option<String>,
    /// The result of each block that ran, in order.
    pub calls: Vec<String>,
    /// Where the actions failed, in order.
    pub failures: Vec<Range<usize>>,
}

pub struct Oracle<'a> {
    pub grammar: &'a Grammar,
    /// The names of the rules with `%error`.
    pub catching: &'a [&'a str],
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub decisions: std::slice::Iter<'a, usize>,
    pub place: usize,
    pub outcome: Outcome,
}

impl Oracle<'_> {
    pub fn run(mut self) -> Outcome {
        self.outcome.value = self.rule(0);
        self.outcome
    }

    fn decide(&mut self) -> usize {
        *self.decisions.next().expect("the derivation is whole")
    }

    fn span_since(&self, first: usize) -> Range<usize> {
        let end = self.tokens[..self.place].last().map_or(0, |it| it.span.end);
        let inside = self.tokens[first..self.place].first();
        inside.map_or(end, |it| it.span.start)..end
    }

    /// No value if the text is `wanted` and damaged.
    fn text_since(&self, first: usize, wanted: bool) -> Option<String> {
        let tokens = &self.tokens[first..self.place];
        let is_damaged = tokens.iter().any(|it| it.is_missing)
            || tokens.iter().skip(1).any(|it| it.follows_error);
        (!(wanted && is_damaged)).then(|| format!("{:?}", &self.text[self.span_since(first)]))
    }

    fn call(&mut self, name: String, first: usize, bindings: &[String]) -> String {
        let value = format!(
            "{name}@{:?}[{}]",
            self.span_since(first),
            bindings.join(", ")
        );
        self.outcome.calls.push(value.clone());
        value
    }

    fn rule(&mut self, number: usize) -> Option<String> {
        let (rule, first) = (&self.grammar.rules[number], self.place);
        let mut value = self.alternative(number);
        if value.is_none() && self.catching.contains(&rule.name.as_str()) {
            value = Some(self.call(format!("{}.error", rule.name), first, &[]));
        }
        value.map(|value| if rule.typed { value } else { "()".to_owned() })
    }

    fn alternative(&mut self, number: usize) -> Option<String> {
        let (rule, choice, first) = (&self.grammar.rules[number], self.decide(), self.place);
        let alternative = &rule.alternatives[choice];
        let elements = &alternative.elements;
        let has_binding = elements.iter().any(|it| it.binding.is_some());
        let yields_its_element = rule.typed && alternative.action.is_none() && !has_binding;
        let is_wanted = |it: &Element| match it.binding {
            Some(_) => rule.typed || alternative.action.is_some(),
            None => yields_its_element && !matches!(it.kind, Kind::Not(_)),
        };
        let values = self.sequence(elements, is_wanted)?;
        let Some(action) = alternative.action else {
            return Some(values.concat());
        };
        let value = self.call(format!("{}.{choice}", rule.name), first, &values);
        let span = self.span_since(first);
        if action == Action::Fallible && crate::fails(&span) {
            self.outcome.failures.push(span);
            return None;
        }
        Some(value)
    }

    /// The bound spans and the wanted values, if every element has one. All the elements are read in any case.
    fn sequence(
        &mut self,
        elements: &[Element],
        is_wanted: impl Fn(&Element) -> bool,
    ) -> Option<Vec<String>> {
        let (mut wanted, mut are_whole) = (Vec::new(), true);
        for element in elements {
            let first = self.place;
            let value = self.element(element, is_wanted(element));
            let mut span = self.span_since(first);
            if let Some(next) = self.tokens.get(first).filter(|_| element.is_gap()) {
                span.end = next.span.start;
            }
            are_whole &= value.is_some();
            wanted.extend(element.span_binding.as_ref().map(|_| format!("{span:?}")));
            wanted.extend(value.filter(|_| is_wanted(element)));
        }
        are_whole.then_some(wanted)
    }

    fn element(&mut self, element: &Element, wanted: bool) -> Option<String> {
        let first = self.place;
        match &element.kind {
            Kind::Not(_) => Some(String::new()),
            Kind::Token(_) => {
                self.place += 1;
                self.text_since(first, wanted || self.tokens[first].is_named)
            }
            Kind::Rule(rule) => self.rule(*rule),
            Kind::Optional(item) => match self.decide() {
                0 => Some("None".to_owned()),
                _ => Some(format!("Some({})", self.element(item, wanted)?)),
            },
            Kind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                let (mut items, mut are_separated) = (Vec::new(), true);
                let mut more = self.decide() == 1 || *at_least_one;
                while more {
                    if let Some(separator) = separator.as_ref().filter(|_| !items.is_empty()) {
                        are_separated &= self.element(separator, false).is_some();
                    }
                    items.push(self.element(item, wanted));
                    more = self.decide() == 1;
                }
                let items: Vec<String> = items.into_iter().collect::<Option<_>>()?;
                are_separated.then(|| format!("[{}]", items.join(", ")))
            }
            Kind::Group(choices) => {
                let choice = &choices[self.decide()];
                match &self.sequence(choice, |it| wanted && it.binding.is_some())?[..] {
                    [] => self.text_since(first, wanted),
                    [one] => Some(one.clone()),
                    several => Some(format!("({})", several.join(", "))),
                }
            }
        }
    }
}
