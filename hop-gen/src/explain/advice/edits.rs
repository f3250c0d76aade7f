//! Edits of a grammar's text that suit several kinds of fault. None needs to be sure of its result,
//! since each is tried.

use super::Advice;
use crate::diagnostic::{Fix, Span};
use crate::explain::general::{Kind, Production};
use crate::explain::quote::{edited, element, written};
use crate::explain::show::cut;
use crate::grammar::{Alternative, Element, ElementKind, Grammar, Rule, bound};

/// The most characters of a production that advice quotes only to say which is meant.
const QUOTE_WIDTH: usize = 60;

const OPENERS: [&str; 4] = ["@", "$", "begin", "@@"];
const CLOSERS: [&str; 4] = ["end", "done", "$", "@@"];
pub const SEPARATORS: [&str; 6] = [",", ";", "|", "@", "$", "@@"];

/// The first of `texts` that is not yet a token, as a literal.
pub fn new_token(grammar: &Grammar, texts: &[&str]) -> Option<String> {
    let is_new = |text: &&&str| {
        let mut tokens = grammar.tokens.iter();
        tokens.all(|it| it.literal.as_deref() != Some(text.as_bytes()))
    };
    texts.iter().find(is_new).map(|text| format!("\"{text}\""))
}

/// Where `element` begins, with its bindings.
pub fn start_of(element: &Element) -> usize {
    let span_binding = element.span_binding.as_ref().map(|it| &it.name);
    let first = span_binding.or(element.binding.as_ref());
    first.map_or(element.span.start, |name| name.span.start)
}

/// Where `alternative` stands, with its action.
pub fn with_action(alternative: &Alternative) -> Span {
    let action = alternative.action.as_ref();
    let end = action.map_or(alternative.span.end, |it| it.block.span.end);
    Span {
        end,
        ..alternative.span
    }
}

/// The rule that has an alternative at `span`, and the number of that.
pub fn alternative_at(grammar: &Grammar, span: Span) -> Option<(&Rule, usize)> {
    grammar.rules.iter().find_map(|rule| {
        let index = rule.alternatives.iter().position(|it| it.span == span)?;
        Some((rule, index))
    })
}

/// Makes an option or a repeat that `absent` leaves out a must.
pub fn require(grammar: &Grammar, absent: &Production) -> Option<Advice> {
    let part = absent.part.filter(|_| absent.kind == Kind::Absent)?;
    let (old, new) = match &part.kind {
        ElementKind::Optional(_) => ("?", ""),
        ElementKind::Repeat {
            separator: None, ..
        } => ("*", "+"),
        _ => ("**", "++"),
    };
    let start = part.span.start + grammar.text[part.span.start..part.span.end].rfind(old)?;
    let end = start + old.len();
    let title = match new {
        "" => "remove the `?`".to_owned(),
        _ => format!("write `{new}` for the `{old}`"),
    };
    let (quoted, rule) = (element(grammar, part), &grammar.rules[absent.rule].name);
    let text = format!("{title} of `{quoted}` in `{rule}`");
    Some(Advice::new(text, Fix::new(title, Span { start, end }, new)))
}

/// Makes the repeat of which `first` is the first item need a second, as a tuple does beside
/// brackets.
pub fn two_items(grammar: &Grammar, first: &Production) -> Option<Advice> {
    let part = first.part.filter(|_| first.kind == Kind::First)?;
    let ElementKind::Repeat {
        item,
        separator,
        at_least_one: true,
    } = &part.kind
    else {
        return None;
    };
    let lead = [Some(item), separator.as_ref()].into_iter().flatten();
    let mut row = Vec::from_iter(lead.map(|it| written(grammar, it.span)));
    row.push(written(grammar, part.span));
    let (old, new) = (element(grammar, part), row.join(" "));
    let fix = Fix::new("ask for two items", part.span, &new);
    let text = format!("to ask for two items at least, write `{new}` for `{old}`");
    // A binding would stay with the first item alone.
    (start_of(part) == part.span.start).then(|| Advice::new(text, fix).sketch())
}

/// The text to delete so that an alternative of a rule or a group is gone, with one sign.
pub fn extent_to_remove(grammar: &Grammar, production: &Production) -> Option<Span> {
    // Each alternative beside it, with its level.
    let (all, index): (Vec<(Span, usize)>, _) = match production.part.map(|it| &it.kind) {
        None => {
            let (rule, index) = alternative_at(grammar, production.span)?;
            let all = rule.alternatives.iter();
            (all.map(|it| (with_action(it), it.level)).collect(), index)
        }
        Some(ElementKind::Group(choices)) => {
            let span = |choice: &Vec<Element>| {
                let (start, end) = (start_of(choice.first()?), choice.last()?.span.end);
                Some((Span { start, end }, 0))
            };
            let all: Vec<_> = choices.iter().map(span).collect::<Option<_>>()?;
            let index = all.iter().position(|it| it.0.end == production.span.end)?;
            (all, index)
        }
        Some(_) => return None,
    };
    let (own, level) = all[index];
    let (start, end) = match all.get(index + 1) {
        Some((next, next_level)) if *next_level == level => (own.start, next.start),
        _ => (all[index.checked_sub(1)?].0.end, own.end),
    };
    (start < end).then_some(Span { start, end })
}

/// Removes an alternative of a rule or a group.
pub fn remove(grammar: &Grammar, production: &Production) -> Option<Advice> {
    let fix = Fix::new(
        "remove the alternative",
        extent_to_remove(grammar, production)?,
        "",
    );
    let rule = &alternative_at(grammar, production.span)
        .map_or(&grammar.rules[production.rule], |it| it.0)
        .name;
    let text = match cut(&edited(grammar, production.span, &[]), QUOTE_WIDTH) {
        quoted if quoted.is_empty() => format!("remove the empty alternative of `{rule}`"),
        quoted => format!("remove the alternative `{quoted}` of `{rule}`"),
    };
    Some(Advice::new(text, fix))
}

/// Puts a new token in front of `production`.
pub fn open(grammar: &Grammar, production: &Production) -> Option<Advice> {
    let at = start_of(production.elements.first()?);
    let new = format!("{} ", new_token(grammar, &OPENERS)?);
    insert(grammar, production, at, new, "begin")
}

/// Puts a new token at the end of `production`.
pub fn close(grammar: &Grammar, production: &Production) -> Option<Advice> {
    let at = production.elements.last()?.span.end;
    let new = format!(" {}", new_token(grammar, &CLOSERS)?);
    insert(grammar, production, at, new, "end")
}

fn insert(
    grammar: &Grammar,
    production: &Production,
    at: usize,
    new: String,
    verb: &str,
) -> Option<Advice> {
    let start = start_of(production.elements.first()?).min(production.span.start);
    let whole = Span {
        start,
        ..production.span
    };
    let is_row = matches!(production.kind, Kind::Alternative(_) | Kind::Choice);
    if !is_row || !whole.contains(Span::empty(at)) {
        return None;
    }
    let mut fix = Fix::new("add a token", Span::empty(at), new);
    let mut name = &grammar.rules[production.rule].name;
    if let Some((rule, index)) = alternative_at(grammar, production.span) {
        name = &rule.name;
        // An element that was the value by being alone now needs a binding.
        let alternative = &rule.alternatives[index];
        let is_unbound = bound(&alternative.elements).next().is_none();
        if rule.value.is_some() && alternative.action.is_none() && is_unbound {
            let only = alternative.matching().next()?.span.start;
            fix.edits.push((Span::empty(only), "it:".to_owned()));
        }
    }
    let example = edited(grammar, whole, &fix.edits);
    let gap = if example.len() > QUOTE_WIDTH / 2 {
        '\n'
    } else {
        ' '
    };
    let text = format!(
        "{verb} the alternative of `{name}` with a token of its own, as in{gap}`{example}`"
    );
    Some(Advice::new(text, fix).sketch())
}
