//! The errors of a grammar that the contextual form cannot take, though no ambiguity was found.

use super::show::{Drawing, Speller};
use crate::contextual::{Dilemma, Side};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

/// What the two readings disagree on, in one line.
pub fn question(grammar: &Grammar, dilemma: &Dilemma) -> String {
    let (point, [one, other]) = (dilemma.point, &dilemma.sides);
    let [first, second] = [one, other].map(|side| &grammar.rules[side.rule].name);
    let next = match one.tokens.get(point) {
        Some(token) => grammar.tokens[*token].name.as_str(),
        None => "the end of the input",
    };
    let question = if one.matched.end == point {
        format!("whether `{first}` ends before {next}")
    } else if first == second {
        format!("where `{first}` begins")
    } else {
        format!("whether {next} belongs to `{first}` or to `{second}`")
    };
    format!("Hop cannot tell in time {question}")
}

/// Shows two inputs that agree up to a point, and what each makes of the text before it.
pub fn report(speller: &Speller, dilemma: &Dilemma) -> Diagnostic {
    let grammar = speller.grammar;
    let (point, [one, other]) = (dilemma.point, &dilemma.sides);
    let name = |side: &Side| grammar.rules[side.rule].name.as_str();
    let mut error = Diagnostic::error("conflict", question(grammar, dilemma));

    let remark = |side: &Side| {
        if side.matched.end == point {
            format!("`{}` ends after this", name(side))
        } else {
            format!("`{}` goes on with this", name(side))
        }
    };
    let [first, second] = [one, other].map(remark);
    error = if one.site == other.site && first == second {
        error.at(one.site, format!("in both readings {first}"))
    } else if one.site == other.site {
        error.at(
            one.site,
            format!("in one reading {first}, and in the other {second}"),
        )
    } else {
        let error = error.at(one.site, format!("in one reading, {first}"));
        error.at(other.site, format!("in the other, {second}"))
    };

    let [first, second] =
        Drawing::around_difference([one, other].map(|side| draw(speller, side, point)));
    error = error.note(format!(
        "these two inputs agree up to the •\n{first}\n{second}"
    ));
    if grammar.starts().nth(1).is_some() {
        let start = &grammar.rules[dilemma.start].name;
        error = error.note(format!("they are for the start rule `{start}`"));
    }
    error
        .note(
            "Hop follows two readings side by side as long as their rules nest alike,\n\
             but these can nest ever more differently before a token decides",
        )
        .help("tell the two apart with a token before that point")
        .help("or match both with one rule, and sort them out in an action")
}

/// The input, with brackets around what the side's rule matches.
fn draw(speller: &Speller, side: &Side, point: usize) -> Drawing {
    let mut drawing = Drawing::default();
    for place in 0..=side.tokens.len() {
        if place == side.matched.end {
            drawing.close();
        }
        if place == side.matched.start {
            drawing.open(&format!("{}: ", speller.grammar.rules[side.rule].name));
        }
        if place == point {
            drawing.token("•");
        }
        if let Some(token) = side.tokens.get(place) {
            drawing.token(speller.token(*token));
        }
    }
    drawing
}
