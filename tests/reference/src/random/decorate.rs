//! What a grammar has besides its language: types, bindings, actions, more start rules and
//! parameters.

use fastrand::Rng;

use crate::grammar::{Action, Element, Grammar, Kind};

pub(super) fn values(grammar: &mut Grammar, rng: &mut Rng) {
    let (share, may_fail) = ([0, 6, 10][rng.usize(..3)], rng.u8(..3) == 0);
    let typed: Vec<bool> = grammar.rules.iter().map(|_| rng.u8(..10) < share).collect();
    grammar.has_state = rng.u8(..3) == 0;
    let mut binder = Binder {
        typed: &typed,
        rng,
        count: 0,
    };
    for (rule, typed) in grammar.rules.iter_mut().zip(&typed) {
        rule.typed = *typed;
        for alternative in &mut rule.alternatives {
            let acts = *typed || share > 0 && binder.rng.bool();
            binder.count = 0;
            let types = binder.sequence(&mut alternative.elements, acts);
            let mut yielded: Vec<_> = (0..types.len())
                .filter(|it| alternative.elements[*it].binding.is_some())
                .collect();
            if yielded.is_empty() {
                yielded = alternative.matching();
            }
            let can_yield = matches!(yielded[..], [one] if types[one].as_deref() == Some("Value"));
            if acts && !(can_yield && binder.rng.u8(..4) > 0) {
                let fails = may_fail && binder.rng.bool();
                alternative.action = Some(if fails {
                    Action::Fallible
                } else {
                    Action::Plain
                });
            }
        }
    }
}

/// Binds the spans of some elements that an action can see, and puts gaps between a few.
pub(super) fn spans(grammar: &mut Grammar, rng: &mut Rng) {
    let alternatives = grammar.rules.iter_mut().flat_map(|it| &mut it.alternatives);
    for alternative in alternatives.filter(|it| it.action.is_some()) {
        let matching = alternative.matching();
        for &place in matching.iter().filter(|_| rng.u8(..3) == 0) {
            alternative.elements[place].span_binding = Some(format!("at{place}"));
        }
        if matching.len() > 1 && rng.u8(..4) == 0 {
            let gap = Element {
                span_binding: Some("gap".to_owned()),
                ..Kind::Group(vec![Vec::new()]).into()
            };
            let place = matching[rng.usize(1..matching.len())];
            alternative.elements.insert(place, gap);
        }
    }
}

struct Binder<'a> {
    typed: &'a [bool],
    rng: &'a mut Rng,
    count: usize,
}

impl Binder<'_> {
    fn name(&mut self) -> Option<String> {
        self.count += 1;
        Some(format!("x{}", self.count))
    }

    /// Binds some elements, and returns the type of each. If values are `needed`, only one with a
    /// type is bound.
    fn sequence(&mut self, elements: &mut [Element], needed: bool) -> Vec<Option<String>> {
        let bind = |element: &mut Element| {
            let own = self.element(element, needed);
            let odds = if matches!(element.kind, Kind::Token(_)) {
                3
            } else {
                7
            };
            if !matches!(element.kind, Kind::Not(_))
                && (own.is_some() || !needed)
                && self.rng.u8(..10) < odds
            {
                element.binding = self.name();
            }
            own
        };
        elements.iter_mut().map(bind).collect()
    }

    fn element(&mut self, element: &mut Element, needed: bool) -> Option<String> {
        match &mut element.kind {
            Kind::Token(_) => Some("Text".to_owned()),
            Kind::Rule(rule) => self.typed[*rule].then(|| "Value".to_owned()),
            Kind::Not(_) => None,
            Kind::Optional(item) => Some(format!("Option<{}>", self.element(item, needed)?)),
            Kind::Repeat {
                item, separator, ..
            } => {
                separator
                    .iter_mut()
                    .for_each(|it| _ = self.element(it, false));
                Some(format!("Vec<{}>", self.element(item, needed)?))
            }
            Kind::Group(choices) => {
                let bound = |choice: &mut Vec<Element>| -> Vec<_> {
                    let types = self.sequence(choice, needed).into_iter().zip(choice);
                    types
                        .filter(|it| it.1.binding.is_some())
                        .map(|it| it.0)
                        .collect()
                };
                let mut all: Vec<_> = choices.iter_mut().map(bound).collect();
                if needed && all.iter().any(|types| *types != all[0]) {
                    choices
                        .iter_mut()
                        .flatten()
                        .for_each(|element| element.binding = None);
                    all[0].clear();
                }
                Some(
                    match &all[0].iter().cloned().collect::<Option<Vec<_>>>()?[..] {
                        [] => "Text".to_owned(),
                        [one] => one.clone(),
                        several => format!("({})", several.join(", ")),
                    },
                )
            }
        }
    }
}

pub(super) fn starts_and_parameters(grammar: &mut Grammar, rng: &mut Rng) {
    for own in 1..grammar.rules.len() {
        let kinds = grammar.rules[own].kinds();
        let tokens = kinds.iter().filter_map(|kind| {
            if let Kind::Token(it) = kind {
                Some(*it)
            } else {
                None
            }
        });
        let tokens: Vec<_> = tokens.collect();
        let is_letter =
            |token: &usize| matches!(grammar.tokens[*token].as_bytes(), [_, b'a'..=b'z', _]);
        let is_leaf = kinds.iter().all(|kind| !matches!(kind, Kind::Rule(_)));
        match (rng.u8(..6), tokens.iter().copied().find(is_letter)) {
            (0, _) => grammar.rules[own].public = !grammar.rules[own].is_lopsided,
            (1 | 2, Some(argument)) if is_leaf => second_instance(grammar, own, argument, rng),
            (1, Some(argument)) if grammar.rules[own].levels.is_empty() => {
                grammar.rules[own].argument = Some(argument)
            }
            _ => {}
        }
    }
}

/// Makes `argument` a parameter of the rule `own`, and has every use but one give another.
fn second_instance(grammar: &mut Grammar, own: usize, argument: usize, rng: &mut Rng) {
    grammar.rules[own].argument = Some(argument);
    let (mut copy, other, place) = (
        grammar.rules[own].clone(),
        grammar.literal("z"),
        grammar.rules.len(),
    );
    copy.argument = Some(other);
    copy.edit(&mut |kind| {
        if matches!(kind, Kind::Token(token) if *token == argument) {
            *kind = Kind::Token(other);
        }
    });
    let (mut kept, mut is_used) = (false, false);
    for rule in &mut grammar.rules {
        rule.edit(&mut |kind| {
            if matches!(kind, Kind::Rule(rule) if *rule == own)
                && std::mem::replace(&mut kept, true)
                && rng.u8(..4) > 0
            {
                (*kind, is_used) = (Kind::Rule(place), true);
            }
        });
    }
    grammar.rules.extend(is_used.then_some(copy));
}
