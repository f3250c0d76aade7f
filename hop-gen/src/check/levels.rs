//! A level that holds an infix alternative says which way it groups.

use std::cell::LazyCell;

use super::Report;
use super::example::Examples;
use crate::diagnostic::{Diagnostic, Severity};
use crate::grammar::{Alternative, Element, ElementKind, Grammar, RuleId};
use crate::lexer;

pub(super) fn check(grammar: &Grammar, report: &mut Report) {
    // After another error, the grammar holds stand-ins that no lexer can be built from.
    let is_sound = report
        .diagnostics
        .iter()
        .all(|diagnostic| diagnostic.severity == Severity::Warning);
    let speller = LazyCell::new(|| {
        is_sound
            .then(|| Some((Examples::new(grammar), lexer::build(grammar).0?)))
            .flatten()
    });
    for (id, rule) in grammar.rules.entries() {
        let mut reported = None;
        for alternative in &rule.alternatives {
            let undeclared = rule.levels.get(alternative.level) == Some(&None);
            if !undeclared
                || alternative.operands(id) != (true, true)
                || reported == Some(alternative.level)
            {
                continue;
            }
            reported = Some(alternative.level);
            let message = format!(
                "`{}` is ambiguous: this level does not say which way its operators group",
                rule.name
            );
            let mut error = Diagnostic::error("ambiguous", message)
                .at(alternative.span, "an infix alternative");
            error.example = speller
                .as_ref()
                .and_then(|(examples, lexer)| example(grammar, id, alternative, examples, lexer));
            error.notes.extend(
                error
                    .example
                    .as_ref()
                    .map(|example| format!("`{example}` has two trees")),
            );
            let op = operator(grammar, alternative);
            report.add(error.note(format!("`a{op}b{op}c` could be `(a{op}b){op}c` or `a{op}(b{op}c)`")).help(
                "begin the level with `%left` for the first, `%right` for the second, or `%nonassoc` to allow neither",
            ));
        }
    }
}

/// A sentence that uses the infix `alternative` twice in a row.
fn example(
    grammar: &Grammar,
    rule: RuleId,
    alternative: &Alternative,
    examples: &Examples,
    lexer: &lexer::Built,
) -> Option<String> {
    // With a `!` outside its operands, the alternative may allow only one of the two trees.
    let is_operand = |element: &Element| matches!(element.kind, ElementKind::Rule(_));
    let [first, rest @ ..] = &alternative.elements[..] else {
        return None;
    };
    (is_operand(first) && rest.last().is_some_and(is_operand)).then_some(())?;
    let text = examples.text([first].into_iter().chain(rest).chain(rest))?;
    Some(lexer.spell(grammar, &examples.sentence(rule, &text)?))
}

/// One way to write what stands between the operands, with a space at each end.
fn operator(grammar: &Grammar, alternative: &Alternative) -> String {
    let elements: Vec<_> = alternative.matching().collect();
    let mut text = String::from(" ");
    elements[1..elements.len() - 1]
        .iter()
        .for_each(|element| sketch(grammar, element, &mut text));
    text
}

fn sketch(grammar: &Grammar, element: &Element, text: &mut String) {
    match &element.kind {
        ElementKind::Token(token) => {
            let name = &grammar.tokens[*token].name;
            text.extend([
                name.strip_prefix('"')
                    .and_then(|name| name.strip_suffix('"'))
                    .unwrap_or(name),
                " ",
            ]);
        }
        ElementKind::Rule(rule) => text.extend([&grammar.rules[*rule].name, " "]),
        ElementKind::Repeat {
            item,
            at_least_one: true,
            ..
        } => sketch(grammar, item, text),
        ElementKind::Group(choices) => choices[0]
            .iter()
            .for_each(|part| sketch(grammar, part, text)),
        ElementKind::Not(_) | ElementKind::Optional(_) | ElementKind::Repeat { .. } => {}
    }
}
