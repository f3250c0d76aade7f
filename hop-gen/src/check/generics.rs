//! The lifetimes, type parameters and value parameters of a grammar.

use std::collections::{BTreeMap, BTreeSet};

use super::Report;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Code, Generic, GenericKind, Grammar, TypePiece};
use crate::syntax::rust;
use crate::syntax::tree::Directive;

/// The lifetimes that need no declaration.
const KNOWN: [&str; 4] = ["'input", "'r#input", "'static", "'_"];

/// Declares the lifetimes of what the caller passes in, and reports any other that is unknown.
pub(super) fn check(grammar: &mut Grammar, report: &mut Report) {
    check_names(grammar, report);

    let heading = &grammar.heading;
    let parameters = heading.parameters.iter().map(|(_, its_type)| its_type);
    let passed_in = parameters.chain(&grammar.state).chain(&grammar.token_type);
    let lifetimes = Vec::from_iter(passed_in.flat_map(rust::free_lifetimes));
    for name in lifetimes {
        if !is_declared(grammar, &name) {
            let (kind, whole) = (GenericKind::Lifetime, None);
            grammar.heading.generics.push(Generic { kind, name, whole });
        }
    }

    let is_heading = |it: &(Directive, _)| matches!(it.0, Directive::Heading(_));
    let has_heading = report.file.directives.iter().any(is_heading);
    let mut seen = BTreeSet::new();
    for lifetime in other_types(grammar).flat_map(rust::free_lifetimes) {
        if !is_declared(grammar, &lifetime) && seen.insert(lifetime.text.clone()) {
            report.add(undeclared(&lifetime, has_heading));
        }
    }
}

fn check_names(grammar: &Grammar, report: &mut Report) {
    let heading = &grammar.heading;
    let generics = heading.generics.iter().map(|generic| &generic.name);
    let mut seen = BTreeMap::new();
    for Code { text, span } in generics.chain(heading.parameters.iter().map(|it| &it.0)) {
        if let Some(first) = seen.insert(text, *span) {
            report.duplicate(&format!("`{text}`"), *span, first, "rename one of them");
        }
    }
    let named_state = heading.parameters.iter().find(|it| it.0.text == "state");
    if let (Some((name, _)), Some(state)) = (named_state, &grammar.state) {
        report.duplicate("`state`", name.span, state.span, "rename the parameter");
    }
}

fn is_declared(grammar: &Grammar, lifetime: &Code) -> bool {
    let mut generics = grammar.heading.generics.iter();
    KNOWN.contains(&lifetime.text.as_str()) || generics.any(|it| it.name.text == lifetime.text)
}

/// The types that may name a lifetime, and do not declare it by that.
fn other_types(grammar: &Grammar) -> impl Iterator<Item = &Code> {
    let pieces = grammar.rules.iter().flat_map(|rule| &rule.value);
    // A `for<'a>` and its `'a` may lie in two pieces.
    let of_rules = pieces.filter_map(|pieces| match &pieces[..] {
        [TypePiece::Code(code)] => Some(code),
        _ => None,
    });
    let of_tokens = grammar.tokens.iter().flat_map(|token| &token.value);
    let others = grammar.error.iter().chain(&grammar.location);
    let all = others.chain(of_tokens).chain(of_rules);
    all.filter(|code| code.text.contains('\''))
}

/// It is only a warning, since trees need no type.
fn undeclared(lifetime: &Code, has_heading: bool) -> Diagnostic {
    let name = &lifetime.text;
    let advice = match has_heading {
        true => format!("write it in the heading, as in `grammar<{name}>`"),
        false => format!("declare it with `grammar<{name}>;`"),
    };
    Diagnostic::warning(
        "undefined",
        format!("the lifetime `{name}` is not declared"),
    )
    .at(lifetime.span, "")
    .help(format!(
        "the text has the lifetime `'input`; for another, {advice}"
    ))
}
