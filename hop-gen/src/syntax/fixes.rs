//! The edits that depend on where items and levels begin.
//!
//! In the text that they see, each `#[cfg]` is white space. So they add nothing just before an item
//! or an alternative, where it might part the two. Nor do they replace a rule's `=`, which is a `>`
//! in the file if the first level is off.

use super::lexemes::{self, Lexeme};
use crate::diagnostic::{Fix, Span};
use crate::grammar::{Alternative, Grammar, Rule};

/// Adds `line` at the top of `text`, below the comments that are about the whole file.
pub fn add_directive(text: &str, line: &str) -> Fix {
    let mut end = 0;
    for comment in lexemes::leading_comments(text) {
        let is_plain = comment.text.starts_with("//") && !comment.text.starts_with("///");
        let is_in_first_lines = comment.span.start == end + usize::from(end > 0);
        if comment.text[2..].starts_with('!') || is_plain && is_in_first_lines {
            end = comment.span.end;
        }
    }
    let new = match end {
        0 => format!("{line}\n"),
        _ => format!("\n{line}"),
    };
    Fix::new(format!("add `{line}`"), Span::empty(end), new)
}

/// The ways to give an associativity to a `level` of `rule` that has none.
pub fn associativities(grammar: &Grammar, rule: &Rule, level: usize) -> Vec<Fix> {
    let first = rule.alternatives.iter().find(|it| it.level == level);
    let sign = first.and_then(|first| sign_before(grammar, rule, first));
    let Some(sign) = sign.filter(|sign| sign.text != "|") else {
        return Vec::new();
    };
    let fix = |word| {
        let (span, new) = after(grammar, sign.span, &format!(" {word}"));
        Fix::new(format!("begin the level with `{word}`"), span, new)
    };
    ["%left", "%right", "%nonassoc"].map(fix).into()
}

/// Gives each operator of a `rule` with no levels one of its own, in the order of the text.
/// `operands` tells for each alternative whether it begins with the rule, and ends with it.
pub fn level_each(grammar: &Grammar, rule: &Rule, operands: &[(bool, bool)]) -> Option<Fix> {
    let places = 0..operands.len();
    let operators = Vec::from_iter(places.filter(|it| operands[*it] != (false, false)));
    // Only the last level may have no operator, so earlier atoms share one with an operator.
    let mut starts = operators.clone();
    *starts.first_mut()? = 0;
    starts.extend(
        operators
            .last()
            .map(|it| it + 1)
            .filter(|it| *it < operands.len()),
    );

    let mut edits = Vec::new();
    for (level, start) in starts.into_iter().enumerate() {
        let sign = sign_before(grammar, rule, &rule.alternatives[start])?;
        let is_infix = operators
            .get(level)
            .is_some_and(|it| operands[*it] == (true, true));
        let head = if is_infix { " %left" } else { "" };
        let (end, new) = after(grammar, sign.span, head);
        edits.push(match sign.text {
            "=" => (end, new),
            _ => (sign.span, format!(">{new}")),
        });
    }
    let title = "give each operator a level, the loosest first as written".to_owned();
    Some(Fix { title, edits })
}

/// The `=`, `|` or `>` that `alternative` follows directly.
fn sign_before<'g>(
    grammar: &'g Grammar,
    rule: &Rule,
    alternative: &Alternative,
) -> Option<Lexeme<'g>> {
    // Reading from the previous alternative keeps the work linear for a whole rule.
    let (all, end) = (&rule.alternatives, alternative.span.start);
    let earlier = &all[..all.partition_point(|it| it.span.start < end)];
    let start = earlier.last().map_or(rule.span.end, |it| it.span.start);
    let mut sign = lexemes::tokens(grammar.text.get(start..end)?).pop()?;
    sign.span.start += start;
    sign.span.end += start;
    matches!(sign.text, "=" | "|" | ">").then_some(sign)
}

/// The edit that adds `new` after `sign`, with a space if the next text would touch it.
fn after(grammar: &Grammar, sign: Span, new: &str) -> (Span, String) {
    let touches = !grammar.text[sign.end..].starts_with(char::is_whitespace);
    let space = if touches { " " } else { "" };
    (Span::empty(sign.end), format!("{new}{space}"))
}
