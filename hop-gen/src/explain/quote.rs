//! Parts of the user's rules, as messages quote them.
//!
//! Prose names a part with [`element`], which may cut it short. Advice gives text to paste, so it
//! uses the other functions, which keep bindings, arguments and parameters as they were written.

use super::show::cut;
use crate::diagnostic::{Span, with_edits};
use crate::grammar::{Element, ElementKind, Grammar, TokenId};

/// The most characters of a part that prose names.
const QUOTE_WIDTH: usize = 48;

/// A token as a rule writes it. Its name alone does not tell a glued one from the same unglued.
pub fn terminal(grammar: &Grammar, token: TokenId) -> String {
    let token = &grammar.tokens[token];
    match token.unglued {
        Some(_) => format!("%glue {}", token.name),
        None => token.name.clone(),
    }
}

/// An element without its bindings, for prose.
pub fn element(grammar: &Grammar, it: &Element) -> String {
    let text = match &it.kind {
        ElementKind::Token(token) => grammar.tokens[*token].name.clone(),
        ElementKind::Rule(rule) => {
            let (name, with_arguments) = (&grammar.rules[*rule].name, written(grammar, it.span));
            // What is written may be a parameter, which says less than the name.
            match with_arguments.contains('<') {
                true => with_arguments,
                false => name.clone(),
            }
        }
        ElementKind::Not(token) => format!("!{}", terminal(grammar, *token)),
        ElementKind::Optional(item) => format!("{}?", element(grammar, item)),
        ElementKind::Repeat {
            item,
            separator,
            at_least_one,
        } => {
            let item = element(grammar, item);
            let sign = if *at_least_one { '+' } else { '*' };
            match separator {
                Some(separator) => format!("{item} {sign}{sign} {}", element(grammar, separator)),
                None => format!("{item}{sign}"),
            }
        }
        ElementKind::Group(choices) => {
            let choices = Vec::from_iter(choices.iter().map(|choice| sequence(grammar, choice)));
            format!("({})", cut(&choices.join(" | "), QUOTE_WIDTH - 8))
        }
    };
    cut(&text, QUOTE_WIDTH)
}

fn sequence(grammar: &Grammar, elements: &[Element]) -> String {
    Vec::from_iter(elements.iter().map(|it| element(grammar, it))).join(" ")
}

/// The text at `span`.
pub fn written(grammar: &Grammar, span: Span) -> String {
    on_one_line(&grammar.text[span.start..span.end])
}

/// The text at `whole`, with those of `edits` that lie in it.
pub fn edited(grammar: &Grammar, whole: Span, edits: &[(Span, String)]) -> String {
    on_one_line(&with_edits(&grammar.text, whole, edits))
}

/// Joins the lines of `text`, unless a line comment or a literal depends on where they end.
fn on_one_line(text: &str) -> String {
    let needs_its_end = |line: &str| line.contains("//") || line.matches('"').count() % 2 == 1;
    if text.lines().any(needs_its_end) {
        return text.to_owned();
    }
    Vec::from_iter(text.lines().map(str::trim)).join(" ")
}
