//! The error of a grammar that reached a limit.

use super::advice::{Advice, Adviser, Edited, Proposals, Verdict};
use super::general::{Rules, Texts};
use super::quote::written;
use super::show::Speller;
use crate::diagnostic::{Diagnostic, Fix, Span};
use crate::forms::Form;
use crate::grammar::{Element, ElementKind, Grammar, bound};
use crate::network::{Extent, TooLarge};

/// Fewer optional parts in a row than this are not what makes a rule too large.
const LONG_RUN: usize = 8;

/// The error for a limit that was passed.
pub fn too_large(grammar: &Grammar, error: TooLarge) -> Diagnostic {
    let (rule, what) = (&grammar.rules[error.rule], error.what);
    let (message, remark) = match error.extent {
        Extent::Rule => (
            format!("`{}` needs {what}", rule.name),
            "the limit was reached in this rule",
        ),
        Extent::Grammar => (
            format!("all the rules together need {what}"),
            "no rule needs more than this one",
        ),
        Extent::Search => (
            format!("the grammar needs {what}"),
            "the limit is for this rule and all that it uses",
        ),
    };
    let mut report = Diagnostic::error("too-large", message).at(rule.span, remark);
    if let Some(run) = long_run(grammar, error) {
        let remark = format!("the first of {} optional parts in a row", run.len());
        report = report
            .at(run[0].span, remark)
            .note("each optional part needs a transition to all that can follow it");
    }
    report
}

/// The same, with the edit that gets under the limit, if Hop finds one.
pub fn with_advice(speller: &Speller, error: TooLarge) -> Diagnostic {
    let grammar = speller.grammar;
    let mut report = too_large(grammar, error);
    if let Some(advice) = long_run(grammar, error).and_then(|run| as_repeat(grammar, run)) {
        let rules = Rules::new(grammar);
        let proposals = Proposals {
            choices: vec![advice],
            ..Proposals::default()
        };
        let fits = |edited: &mut Edited| matches!(edited.verdict(&[]), Verdict::Fits);
        Adviser::new(speller, &Texts::new(&rules)).advise(&mut report, proposals, &[], fits);
    }
    report
}

/// A note for a `form` that might have fitted.
pub fn given_up(grammar: &Grammar, form: Form, limit: TooLarge) -> String {
    let reached = too_large(grammar, limit).message;
    format!("the {form} form was given up at a limit: {reached}")
}

/// The longest run of optional parts in the rule that `error` blames, if it is long.
fn long_run(grammar: &Grammar, error: TooLarge) -> Option<&[Element]> {
    let is_optional = |it: &Element| matches!(it.kind, ElementKind::Optional(_));
    let alternatives = grammar.rules[error.rule].alternatives.iter();
    let runs = alternatives.flat_map(|it| it.elements.split(|it| !is_optional(it)));
    let longest = runs.max_by_key(|run| run.len())?;
    (longest.len() >= LONG_RUN && error.extent != Extent::Search).then_some(longest)
}

/// Turns `a? b? c?` into `(a | b | c)*`.
fn as_repeat(grammar: &Grammar, run: &[Element]) -> Option<Advice> {
    let (start, end) = (run.first()?.span.start, run.last()?.span.end);
    if bound(run).next().is_some() {
        return None;
    }
    let mut items = Vec::new();
    for option in run {
        let item = written(grammar, option.span).strip_suffix('?')?.to_owned();
        if !items.contains(&item) {
            items.push(item);
        }
    }
    let new = format!("({})*", items.join(" | "));
    if items.len() > 3 {
        items.splice(2..items.len() - 1, ["…".to_owned()]);
    }
    let text = format!(
        "write them as the repeat `({})*`, and check their number and order in an action",
        items.join(" | ")
    );
    Some(Advice::new(text, Fix::new("write a repeat", Span { start, end }, new)).sketch())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower::{Levels, Lowering};
    use crate::network::{Growth, show};

    #[test]
    fn the_limit_for_all_rules_is_not_blamed_on_the_one_that_passed_it() {
        let grammar = show::grammar(r#"pub large = "a" "b" "c" "d" small; small = "e";"#);
        let network = Lowering::new(&grammar).network(Levels::Expanded).unwrap();
        let [large, small, _root] = network.rules.as_slice() else {
            panic!("{network:?}");
        };
        let mut growth = Growth::default();
        for _ in 0..120_000 {
            growth.count(large).unwrap();
        }
        let error = too_large(&grammar, growth.count(small).unwrap_err());
        assert_eq!(
            error.message,
            "all the rules together need more than 600,000 transitions"
        );
        assert_eq!(error.labels[0].0, grammar.rules[large.origin].span);
    }
}
