//! A level that holds an infix alternative says which way it groups.
//!
//! This is about operands that are written in the alternative. An operator behind a wrapper that
//! lacks an associativity shows as an ambiguity later.

use std::cell::LazyCell;

use super::Report;
use super::example::Examples;
use crate::diagnostic::{Diagnostic, Severity};
use crate::grammar::{Alternative, Element, ElementKind, Grammar, RuleId};
use crate::lexer;
use crate::syntax::fixes;

pub(super) fn check(grammar: &Grammar, report: &mut Report) {
    // After another error, the grammar holds stand-ins that no lexer can be built from.
    let is_sound = report
        .diagnostics
        .iter()
        .all(|it| it.severity == Severity::Warning);
    let speller = LazyCell::new(|| match is_sound {
        true => Some((Examples::new(grammar), lexer::build(grammar).0?)),
        false => None,
    });
    for (id, rule) in grammar.rules.entries() {
        for level in rule.alternatives.chunk_by(|a, b| a.level == b.level) {
            if rule.levels.get(level[0].level) != Some(&None) {
                continue;
            }
            if let Some(infix) = level.iter().find(|it| it.operands(id) == (true, true)) {
                let mut error = no_associativity(grammar, id, infix);
                if let Some((examples, lexer)) = &*speller
                    && let Some(example) = example(grammar, id, infix, examples, lexer)
                {
                    error.notes.insert(0, format!("`{example}` has two trees"));
                    error.example = Some(example);
                }
                report.add(error);
            }
        }
    }
}

fn no_associativity(grammar: &Grammar, rule: RuleId, infix: &Alternative) -> Diagnostic {
    let (name, op) = (&grammar.rules[rule].name, operator(grammar, infix));
    let cause = "this level does not say which way its operators group";
    let note = format!("`a{op}b{op}c` could be `(a{op}b){op}c` or `a{op}(b{op}c)`");
    let help = "begin the level with `%left` for the first, `%right` for the second, or \
                `%nonassoc` to allow neither";
    Diagnostic::error("ambiguous", format!("`{name}` is ambiguous: {cause}"))
        .at(infix.span, "an infix alternative")
        .note(note)
        .help(help)
        .fixes(fixes::associativities(
            grammar,
            &grammar.rules[rule],
            infix.level,
        ))
}

/// A sentence that uses `infix` twice in a row.
fn example(
    grammar: &Grammar,
    rule: RuleId,
    infix: &Alternative,
    examples: &Examples,
    lexer: &lexer::Built,
) -> Option<String> {
    // With a `!` outside its operands, the alternative may allow only one of the two trees.
    let is_operand = |element: &Element| matches!(element.kind, ElementKind::Rule(_));
    let (first, rest) = infix.elements.split_first()?;
    if !is_operand(first) || !is_operand(rest.last()?) {
        return None;
    }
    let text = examples.text([first].into_iter().chain(rest).chain(rest))?;
    Some(lexer.spell(grammar, &examples.sentence(rule, &text)?))
}

/// One way to write what stands between the operands, with a space at each end.
fn operator(grammar: &Grammar, infix: &Alternative) -> String {
    let mut between = infix.matching();
    between.next();
    between.next_back();
    let mut text = String::from(" ");
    for element in between {
        sketch(grammar, element, &mut text);
    }
    text
}

fn sketch(grammar: &Grammar, element: &Element, text: &mut String) {
    match &element.kind {
        ElementKind::Token(token) => {
            let name = &grammar.tokens[*token].name;
            let literal = name.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
            text.extend([literal.unwrap_or(name), " "]);
        }
        ElementKind::Rule(rule) => text.extend([&grammar.rules[*rule].name, " "]),
        ElementKind::Repeat {
            item,
            at_least_one: true,
            ..
        } => sketch(grammar, item, text),
        ElementKind::Group(choices) => {
            for part in &choices[0] {
                sketch(grammar, part, text);
            }
        }
        ElementKind::Not(_) | ElementKind::Optional(_) | ElementKind::Repeat { .. } => {}
    }
}
