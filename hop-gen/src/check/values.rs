//! Every value that an action or a type asks for exists.

use std::collections::BTreeMap;

use super::Report;
use crate::diagnostic::Diagnostic;
use crate::grammar::{
    Alternative, Code, Element, ElementKind, Grammar, Part, Rule, TokenId, bound,
};

pub(super) fn check(grammar: &Grammar, report: &mut Report) {
    for rule in grammar.rules.iter() {
        for alternative in &rule.alternatives {
            if alternative.action.is_some() {
                check_action(grammar, alternative, report);
            } else if rule.value.is_some() {
                check_yield(grammar, rule, alternative, report);
            }
        }
    }
}

fn check_action(grammar: &Grammar, alternative: &Alternative, report: &mut Report) {
    let mut seen = BTreeMap::new();
    for part in bound(&alternative.elements) {
        let Code { text, span } = part.name().expect("it is bound");
        if let Some(first) = seen.insert(text, *span) {
            report.duplicate(
                &format!("the binding `{text}`"),
                *span,
                first,
                "the action needs a name for each",
            );
        }
        require_part(
            grammar,
            part,
            &format!("the action receives this as `{text}`"),
            report,
        );
    }
}

fn check_yield(grammar: &Grammar, rule: &Rule, alternative: &Alternative, report: &mut Report) {
    if let Some(part) = alternative.yielded() {
        return require_part(
            grammar,
            part,
            &format!("`{}` yields this", rule.name),
            report,
        );
    }
    let (remark, help) = match (
        alternative.matching().count(),
        bound(&alternative.elements).count(),
    ) {
        (0, _) => ("it has no element", "add an action: `=> { ... }`"),
        (_, 0) => (
            "it has several elements",
            "bind the one to yield, as in `\"(\" e:expr \")\"`, or add `=> { ... }`",
        ),
        _ => (
            "it has several bindings",
            "add an action that combines them: `=> { ... }`",
        ),
    };
    let message = format!(
        "`{}` has a type, but this alternative yields no value",
        rule.name
    );
    report.add(
        Diagnostic::error("no-value", message)
            .at(alternative.span, format!("{remark} and no action"))
            .help(help),
    );
}

/// Every element has a span, so only a value can be lacking.
fn require_part(grammar: &Grammar, part: Part, reason: &str, report: &mut Report) {
    if !part.is_span {
        require(grammar, part.element, reason, report);
    }
}

/// Reports the use of `element`'s text in a grammar whose locations are no offsets into a text.
fn require_text(grammar: &Grammar, element: &Element, reason: &str, report: &mut Report) {
    let Some(location) = &grammar.location else {
        return;
    };
    let help = match element.kind {
        ElementKind::Token(_) => {
            "give the token a type in its declaration; `-> ()` is enough to tell that it is there"
        }
        _ => "bind a part of the group, as in `(\"=\" value:NUMBER)`",
    };
    let message = "a grammar with `location` has no text to take this value from";
    let error = Diagnostic::error("no-value", message)
        .at(element.span, reason)
        .at(location.span, "these are no offsets into a text")
        .help(help)
        .help("to know where it stands, bind its span with `name@`");
    report.add(error);
}

/// Reports each part of `element` that keeps it from having a value. `reason` says what needs one.
pub(super) fn require(grammar: &Grammar, element: &Element, reason: &str, report: &mut Report) {
    match &element.kind {
        // An undefined name has become the end of the input.
        ElementKind::Token(TokenId::END) | ElementKind::Not(_) => {}
        ElementKind::Token(token) => {
            if grammar.tokens[*token].value.is_none() {
                require_text(grammar, element, reason, report);
            }
        }
        ElementKind::Rule(rule) => {
            let Rule {
                name,
                value: None,
                span,
                ..
            } = &grammar.rules[*rule]
            else {
                return;
            };
            if !report.valueless.insert(*span) {
                return;
            }
            // The rule may have parameters, and the element arguments.
            let written = &grammar.text[element.span.start..element.span.end];
            let help = format!(
                "give it a type, with `-> Type` before its `=`, or write `({written})` for the \
                 text it matches"
            );
            report.add(
                Diagnostic::error("no-value", format!("the rule `{name}` has no value"))
                    .at(element.span, reason)
                    .at(*span, "declared without a type")
                    .help(help)
                    .fix("take its text", element.span, format!("({written})")),
            );
        }
        ElementKind::Optional(item) | ElementKind::Repeat { item, .. } => {
            require(grammar, item, reason, report)
        }
        ElementKind::Group(choices) => {
            let wanted = bound(&choices[0]).count();
            if let Some(other) = choices
                .iter()
                .map(|choice| bound(choice).count())
                .find(|&count| count != wanted)
            {
                let message = format!(
                    "this group has no value: one alternative binds {wanted}, and another {other}"
                );
                let help = "give each alternative as many bindings, or move the group to a rule \
                            with actions";
                return report.add(
                    Diagnostic::error("no-value", message)
                        .at(element.span, reason)
                        .help(help),
                );
            }
            if wanted == 0 {
                require_text(grammar, element, reason, report);
            }
            choices
                .iter()
                .flat_map(|choice| bound(choice))
                .for_each(|part| require_part(grammar, part, reason, report));
        }
    }
}
