//! A level that holds an infix alternative says which way it groups.

use super::Report;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alternative, Element, ElementKind, Grammar};

pub(super) fn check(grammar: &Grammar, report: &mut Report) {
    for (id, rule) in grammar.rules.entries() {
        let mut reported = None;
        for alternative in &rule.alternatives {
            let undeclared = rule.levels.get(alternative.level) == Some(&None);
            if !undeclared || alternative.operands(id) != (true, true) || reported == Some(alternative.level) {
                continue;
            }
            reported = Some(alternative.level);
            let operator = operator(grammar, alternative);
            let message =
                format!("`{}` is ambiguous: this level does not say which way its operators group", rule.name);
            report.add(
                Diagnostic::error("ambiguous", message)
                    .at(alternative.span, "an infix alternative")
                    .note(format!("`a{operator}b{operator}c` could be `(a{operator}b){operator}c` or `a{operator}(b{operator}c)`"))
                    .help("begin the level with `%left` for the first, `%right` for the second, or `%nonassoc` to allow neither"),
            );
        }
    }
}

/// One way to write what stands between the operands, with a space at each end.
fn operator(grammar: &Grammar, alternative: &Alternative) -> String {
    let elements: Vec<_> = alternative.matching().collect();
    let mut text = String::from(" ");
    elements[1..elements.len() - 1].iter().for_each(|element| sketch(grammar, element, &mut text));
    text
}

fn sketch(grammar: &Grammar, element: &Element, text: &mut String) {
    match &element.kind {
        ElementKind::Token(token) => {
            let name = &grammar.tokens[*token].name;
            text.extend([name.strip_prefix('"').and_then(|name| name.strip_suffix('"')).unwrap_or(name), " "]);
        }
        ElementKind::Rule(rule) => text.extend([&grammar.rules[*rule].name, " "]),
        ElementKind::Repeat { item, at_least_one: true, .. } => sketch(grammar, item, text),
        ElementKind::Group(choices) => choices[0].iter().for_each(|part| sketch(grammar, part, text)),
        ElementKind::Not(_) | ElementKind::Optional(_) | ElementKind::Repeat { .. } => {}
    }
}
