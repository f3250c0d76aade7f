//! Smaller grammars, to find the least one that still fails. They stay within the promise.

use super::promised::BRACKETS;
use super::{group, is_trim, reached};
use crate::grammar::{Element, Grammar, Kind};

/// The grammars that are one step simpler.
pub fn simpler(grammar: &Grammar) -> Vec<Grammar> {
    let mut found = Vec::new();
    let mut add = |edit: &dyn Fn(&mut Grammar)| {
        let mut copy = grammar.clone();
        edit(&mut copy);
        prune(&mut copy);
        found.extend(is_trim(&copy).then_some(copy));
    };
    // The other steps would break types and parameters.
    let mut bare = grammar.clone();
    strip(&mut bare);
    if bare.to_string() != grammar.to_string() {
        add(&strip);
        return found;
    }
    for (own, rule) in grammar.rules.iter().enumerate() {
        if own > 0 && rule.public {
            add(&|it| it.rules[own].public = false);
        }
        for (choice, alternative) in rule.alternatives.iter().enumerate() {
            if rule.alternatives.len() > 1 {
                add(&|it| _ = it.rules[own].alternatives.remove(choice));
            }
            for elements in sequences(grammar, &alternative.elements) {
                add(&|it| it.rules[own].alternatives[choice].elements = elements.clone());
            }
        }
    }
    found
}

fn strip(grammar: &mut Grammar) {
    fn unbind(element: &mut Element) {
        (element.binding, element.span_binding) = (None, None);
        match &mut element.kind {
            Kind::Optional(item) => unbind(item),
            Kind::Repeat {
                item, separator, ..
            } => separator.iter_mut().chain([item]).for_each(|it| unbind(it)),
            Kind::Group(choices) => choices.iter_mut().flatten().for_each(unbind),
            _ => {}
        }
    }
    grammar.has_state = false;
    for (place, rule) in grammar.rules.iter_mut().enumerate() {
        (rule.name, rule.typed, rule.argument) = (format!("r{place}"), false, None);
        for alternative in &mut rule.alternatives {
            alternative.action = None;
            alternative.elements.iter_mut().for_each(unbind);
        }
    }
}

/// Removes the rules that rule 0 does not reach.
fn prune(grammar: &mut Grammar) {
    let kept = reached(grammar);
    grammar.rules = kept
        .iter()
        .map(|rule| grammar.rules[*rule].clone())
        .collect();
    for rule in &mut grammar.rules {
        rule.edit(&mut |kind| {
            if let Kind::Rule(callee) = kind {
                *callee = kept
                    .iter()
                    .position(|it| it == callee)
                    .expect("it is reached");
            }
        });
    }
}

fn sequences(grammar: &Grammar, elements: &[Element]) -> Vec<Vec<Element>> {
    let mut found = Vec::new();
    for (place, element) in elements.iter().enumerate() {
        let replaced =
            |by: Vec<Element>| [&elements[..place], &by, &elements[place + 1..]].concat();
        found.extend(replacements(grammar, element).into_iter().map(replaced));
    }
    found
}

fn replacements(grammar: &Grammar, element: &Element) -> Vec<Vec<Element>> {
    let is_bracket = |name: &str| {
        BRACKETS
            .iter()
            .any(|pair| [pair.0, pair.1].contains(&name.trim_matches('"')))
    };
    let mut found = vec![vec![]];
    match &element.kind {
        Kind::Token(token) if is_bracket(&grammar.tokens[*token]) => found.clear(),
        Kind::Rule(rule) if grammar.rules[*rule].is_lopsided => found.clear(),
        Kind::Rule(rule) => {
            let alternatives = grammar.rules[*rule]
                .alternatives
                .iter()
                .map(|it| it.elements.clone());
            found.extend(alternatives.filter(|it| it.len() == 1));
            found.extend(
                grammar
                    .tokens
                    .iter()
                    .rposition(|it| !is_bracket(it))
                    .map(|it| vec![Kind::Token(it).into()]),
            );
        }
        Kind::Optional(item) | Kind::Repeat { item, .. } => found.push(vec![(**item).clone()]),
        Kind::Group(choices) => {
            found.extend(choices.iter().cloned());
            found.extend(
                choices
                    .iter()
                    .filter(|_| choices.len() > 1)
                    .map(|it| vec![group(vec![it.clone()])]),
            );
        }
        Kind::Token(_) | Kind::Not(_) => {}
    }
    found
}
