//! `mut x:"a"`, which is a mutable binding unless the grammar has a rule called `mut`.

use super::tree::{Element, ElementKind, File};

/// Removes each `mut` that stands before a binding and names nothing. Every binding is mutable, so
/// the word leaves no trace.
pub fn remove_modifiers(file: &mut File) {
    let mut rules = file.rules.iter();
    if rules.any(|rule| rule.name.text == "mut" && rule.parameters.is_empty()) {
        return;
    }
    for rule in &mut file.rules {
        if rule.parameters.iter().any(|name| name.text == "mut") {
            continue;
        }
        for alternative in &mut rule.alternatives {
            sequence(&mut alternative.elements);
        }
    }
}

fn sequence(elements: &mut Vec<Element>) {
    let mut rest = std::mem::take(elements).into_iter().peekable();
    while let Some(mut element) = rest.next() {
        let is_before_binding = rest.peek().is_some_and(is_bound);
        if !(is_before_binding && is_plain_mut(&element)) {
            inside(&mut element);
            elements.push(element);
        }
    }
}

fn inside(element: &mut Element) {
    match &mut element.kind {
        ElementKind::Literal(_) => {}
        ElementKind::Reference(_, arguments) => arguments.iter_mut().for_each(inside),
        ElementKind::Not(item) | ElementKind::Optional(item) => inside(item),
        ElementKind::Repeat {
            item, separator, ..
        } => {
            inside(item);
            if let Some(separator) = separator {
                inside(separator);
            }
        }
        ElementKind::Group(choices) => choices.iter_mut().for_each(sequence),
    }
}

/// Whether `element` is the word alone. With `r#` or arguments, it would be longer than its name.
fn is_plain_mut(element: &Element) -> bool {
    let ElementKind::Reference(name, _) = &element.kind else {
        return false;
    };
    name.text == "mut" && name.span == element.span && !is_bound(element)
}

fn is_bound(element: &Element) -> bool {
    element.binding.is_some() || element.span_binding.is_some()
}
