//! A `!token` as an edit of the grammar's text.

use super::Guard;
use crate::diagnostic::{Fix, Span};
use crate::explain::advice::edits::start_of;
use crate::explain::advice::{Advice, samples};
use crate::explain::general::{Production, Texts};
use crate::explain::quote::{edited, element, terminal, written};
use crate::grammar::{Element, ElementKind, Grammar, TokenId};

/// The edit that adds `guard`.
pub fn advice(guard: &Guard, texts: &Texts) -> Option<Advice> {
    let rules = texts.rules;
    let (grammar, production) = (rules.grammar, &rules.productions[guard.production]);
    let names = Vec::from_iter(guard.tokens.iter().map(|it| terminal(grammar, *it)));
    let (token, not) = match &names[..] {
        [only] => (only.clone(), format!("!{only}")),
        _ => (names.join(" or "), format!("!({})", names.join(" | "))),
    };
    let advice = match production.part.map(|it| &it.kind) {
        Some(ElementKind::Optional(item)) => for_option(grammar, production, item, &token, &not)?,
        _ => in_row(grammar, production, guard.position, &token, &not)?,
    };
    let seeds = |it: &TokenId| samples::continuing(production, guard.position, *it, texts);
    Some(advice.risking(guard.tokens.iter().flat_map(seeds).collect()))
}

fn in_row(
    grammar: &Grammar,
    production: &Production,
    position: usize,
    token: &str,
    not: &str,
) -> Option<Advice> {
    let start = start_of(production.elements[0]).min(production.span.start);
    let whole = Span {
        start,
        ..production.span
    };
    let (at, new, purpose) = match position.checked_sub(1) {
        None => {
            let purpose = format!("to keep {token} from beginning it");
            (start, format!("{not} "), purpose)
        }
        Some(previous) => {
            let purpose = match position < production.elements.len() {
                true => format!("to have {token} continue what is before it"),
                false => format!("to go on whenever {token} comes"),
            };
            (
                production.elements[previous].span.end,
                format!(" {not}"),
                purpose,
            )
        }
    };
    // An argument stands elsewhere, and can be only one element.
    let at = Some(Span::empty(at)).filter(|it| whole.contains(*it))?;
    let fix = Fix::new(format!("add `{not}`"), at, new);
    let (text, rule) = (
        edited(grammar, whole, &fix.edits),
        &grammar.rules[production.rule].name,
    );
    Some(Advice::new(
        format!("{purpose}, write `{text}` in `{rule}`"),
        fix,
    ))
}

/// The edit that lets the option around `item` be left out only where `not` holds.
fn for_option(
    grammar: &Grammar,
    absent: &Production,
    item: &Element,
    token: &str,
    not: &str,
) -> Option<Advice> {
    let (option, inner) = (absent.part?, without_brackets(grammar, item));
    let title = format!("take {token} whenever it comes");
    if !has_binding(option) {
        let new = format!("({inner} | {not})");
        let old = element(grammar, option);
        let text = format!("to {title}, write `{new}` for `{old}`");
        return Some(Advice::new(text, Fix::new(title, option.span, new)));
    }
    // The value must stay an `Option`, so the alternative is written twice.
    let mut alternatives = grammar.rules[absent.rule].alternatives.iter();
    let holder = alternatives.find(|it| it.elements.iter().any(|it| it.span == option.span))?;
    let start = start_of(option);
    let without = edited(
        grammar,
        holder.span,
        &[(
            Span {
                start,
                ..option.span
            },
            not.to_owned(),
        )],
    );
    let action = if holder.action.is_some() {
        " => {}"
    } else {
        ""
    };
    let mut fix = Fix::new(
        &title,
        Span::empty(holder.span.start),
        format!("{without}{action} | "),
    );
    let (start, end) = (option.span.end - 1, option.span.end);
    fix.edits.push((Span { start, end }, String::new()));
    let old = element(grammar, option);
    let text = format!("to {title}, remove the `?` of `{old}` and add the alternative `{without}`");
    Some(Advice::new(text, fix).sketch())
}

/// The text of an element, without the brackets if it is a group.
fn without_brackets(grammar: &Grammar, item: &Element) -> String {
    let text = written(grammar, item.span);
    let inside = text.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    inside.unwrap_or(&text).trim_matches(' ').to_owned()
}

fn has_binding(element: &Element) -> bool {
    element.binding.is_some()
        || element.span_binding.is_some()
        || match &element.kind {
            ElementKind::Optional(item) | ElementKind::Repeat { item, .. } => has_binding(item),
            ElementKind::Group(choices) => choices.iter().flatten().any(has_binding),
            _ => false,
        }
}
