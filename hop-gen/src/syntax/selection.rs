//! What one file gives to a grammar: the files that it includes, and what `#[cfg]` leaves of it.
//!
//! What does not count is blanked, and so every offset stays. With the feature off:
//!
//! ```text
//! e = N | #[cfg(feature = "calls")] e "(" ")" | "-" e;
//! e = N                                       | "-" e;
//! ```

use super::conditions::holds;
use super::lexemes::Lexemes;
use super::literal::literal;
use super::{Pair, Parsed, Rule, child, children, mistake, required, run};
use crate::diagnostic::{Diagnostic, Span};

pub use super::conditions::Features;

/// The parts of a file that are not plain grammar.
#[derive(Debug, Default)]
pub struct Selection {
    /// What the grammar must not see: conditions, includes, and all that is turned off.
    pub blanks: Vec<Span>,
    /// Its includes, in order.
    pub includes: Vec<Include>,
    /// What is wrong with its conditions and includes. Other errors are left to the parser.
    pub errors: Vec<Diagnostic>,
}

/// `include "path";`
#[derive(Debug)]
pub struct Include {
    /// As it is written.
    pub path: String,
    /// Where that stands.
    pub span: Span,
    /// Where the item ends.
    pub end: usize,
    /// Whether its conditions hold.
    pub is_on: bool,
}

/// Selects from `text`. If it `is_included`, other text will follow it.
pub fn select(text: &str, features: Features, is_included: bool) -> Selection {
    if !is_included && !text.contains("include") && !text.contains("cfg") {
        return Selection::default();
    }
    try_select(text, features, is_included).unwrap_or_else(|error| Selection {
        errors: vec![*error],
        ..Selection::default()
    })
}

fn try_select(text: &str, features: Features, is_included: bool) -> Parsed<Selection> {
    let mut selector = Selector {
        lexemes: &Lexemes::read(text)?,
        features,
        selection: Selection::default(),
    };
    let items = Vec::from_iter(run(Rule::file, text)?);
    selector.items(&items);
    // An item that is cut short would run on into the next file.
    if is_included
        && let Some(last) = items.last()
        && !text[..selector.span(last).end].ends_with(';')
    {
        mistake::check(selector.lexemes, last)?;
    }
    Ok(selector.selection)
}

struct Selector<'a> {
    lexemes: &'a Lexemes<'a>,
    features: Features<'a>,
    selection: Selection,
}

/// An alternative of a level.
struct Choice {
    /// The `|` before it. The first has none.
    bar: Option<Span>,
    span: Span,
    is_on: bool,
}

impl Selector<'_> {
    fn span(&self, pair: &Pair) -> Span {
        self.lexemes.span(pair)
    }

    /// Goes through the items of a file or a mode.
    fn items(&mut self, items: &[Pair]) {
        // The conditions since the last item.
        let mut pending: Vec<&Pair> = Vec::new();
        for item in items {
            if item.as_rule() == Rule::condition {
                pending.push(item);
                continue;
            }
            let conditions = std::mem::take(&mut pending);
            let is_on = self.all_hold(&conditions);
            if !is_on {
                for pair in conditions.into_iter().chain([item]) {
                    let comments = self.lexemes.doc_comments(self.span(pair).start);
                    self.selection.blanks.extend(comments.map(|it| it.span));
                }
            }
            if let Err(error) = self.item(item, is_on) {
                self.selection.errors.push(*error);
            }
        }
        if let Some(last) = pending.last() {
            let error = Diagnostic::error("syntax", "no item follows this condition");
            self.selection.errors.push(error.at(self.span(last), ""));
        }
    }

    fn item(&mut self, item: &Pair, is_on: bool) -> Parsed<()> {
        if !is_on || item.as_rule() == Rule::include {
            // A broken item may end too early or too late, so it cannot just be left out.
            mistake::check(self.lexemes, item)?;
            self.selection.blanks.push(self.span(item));
        }
        match item.as_rule() {
            Rule::include => {
                let path = literal(&required(child(item, Rule::string)))?;
                self.selection.includes.push(Include {
                    path: String::from_utf8_lossy(&path.bytes).into_owned(),
                    span: path.span,
                    end: self.span(item).end,
                    is_on,
                });
            }
            Rule::mode if is_on => self.items(&Vec::from_iter(item.clone().into_inner())),
            Rule::rule if is_on => self.rule(item)?,
            _ => {}
        }
        Ok(())
    }

    fn rule(&mut self, rule: &Pair) -> Parsed<()> {
        let mut has_level = false;
        for (place, level) in children(rule, Rule::level).enumerate() {
            let choices = self.choices(&level);
            let is_on = choices.iter().any(|choice| choice.is_on);
            // The first level that is on follows the `=`, so it loses its `>` too.
            if place > 0 && !(is_on && has_level) {
                let before = self.lexemes.before(level.as_span().start());
                self.selection
                    .blanks
                    .extend(before.last().map(|it| it.span));
            }
            if is_on {
                self.blank_choices(&choices);
            } else {
                self.selection.blanks.push(self.span(&level));
            }
            has_level |= is_on;
        }
        if has_level {
            return Ok(());
        }
        let name = required(child(rule, Rule::name).or(child(rule, Rule::no_name)));
        let message = format!("every alternative of `{}` is turned off", name.as_str());
        let help = "put the condition on the rule itself, and on the alternatives that use it";
        let error = Diagnostic::error("unproductive", message).at(self.span(&name), "");
        Err(error.help(help).into())
    }

    fn choices(&mut self, level: &Pair) -> Vec<Choice> {
        let (mut choices, mut conditions, mut bar) = (Vec::new(), Vec::new(), None);
        let parts = Vec::from_iter(level.clone().into_inner());
        for part in &parts {
            match part.as_rule() {
                Rule::condition => conditions.push(part),
                Rule::bar => bar = Some(self.span(part)),
                Rule::alternative | Rule::catch => choices.push(Choice {
                    bar,
                    span: self.span(part),
                    is_on: self.all_hold(&std::mem::take(&mut conditions)),
                }),
                _ => {}
            }
        }
        choices
    }

    /// Leaves the choices that are on, with a `|` between each two.
    fn blank_choices(&mut self, choices: &[Choice]) {
        let mut has_earlier = false;
        for choice in choices {
            if !(choice.is_on && has_earlier) {
                self.selection.blanks.extend(choice.bar);
            }
            if !choice.is_on {
                self.selection.blanks.push(choice.span);
            }
            has_earlier |= choice.is_on;
        }
    }

    /// Decides `conditions`, and blanks them. One with an error counts as true.
    fn all_hold(&mut self, conditions: &[&Pair]) -> bool {
        let mut all = true;
        for condition in conditions {
            self.selection.blanks.push(self.span(condition));
            match holds(self.lexemes, condition, self.features) {
                Ok(result) => all &= result,
                Err(error) => self.selection.errors.push(*error),
            }
        }
        all
    }
}
