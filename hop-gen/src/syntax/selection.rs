//! What one file gives to a grammar: the files that it includes, and what `#[cfg]` leaves of it.
//!
//! What does not count is blanked, and so every offset stays. With the feature off:
//!
//! ```text
//! e = N | #[cfg(feature = "calls")] e "(" ")" | "-" e;
//! e = N                                       | "-" e;
//! ```

use super::conditions::{holds, tested};
use super::lexemes::Lexemes;
use super::literal::literal;
use super::off::Off;
use super::tree::Name;
use super::{Pair, Parsed, Rule, child, children, mistake, required, run};
use crate::diagnostic::{Diagnostic, Span};

pub use super::conditions::Features;

/// The parts of a file that are not plain grammar.
#[derive(Debug, Default)]
pub struct Selection {
    /// What the grammar must not see: conditions, includes, and all that is turned off.
    blanks: Vec<Span>,
    /// Each `>` that stands in for its rule's `=`, since the levels before it are off.
    first_signs: Vec<Span>,
    /// Its includes, in order.
    pub includes: Vec<Include>,
    /// What is turned off.
    pub off: Off,
    /// The features that its conditions name, even where those are off themselves.
    pub tested_features: Vec<Name>,
    /// What is wrong with its conditions and includes. Other errors are left to the parser.
    pub errors: Vec<Diagnostic>,
}

impl Selection {
    /// What the grammar sees of `text`, which this was selected from. Its lines stay.
    pub fn apply(&self, text: &str) -> String {
        let mut bytes = text.as_bytes().to_vec();
        for span in &self.blanks {
            let in_span = bytes[span.start..span.end].iter_mut();
            in_span.filter(|it| **it != b'\n').for_each(|it| *it = b' ');
        }
        for sign in &self.first_signs {
            bytes[sign.start] = b'=';
        }
        String::from_utf8(bytes).expect("spans lie between characters")
    }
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
    /// The condition that turns it off, if one does.
    pub unmet: Option<String>,
}

/// Selects from `text`. If it `is_included`, other text will follow it.
pub fn select(text: &str, features: Features, is_included: bool) -> Selection {
    if !is_included && !text.contains("include") && !text.contains("cfg") {
        return Selection::default();
    }
    try_select(text, features, is_included, None).unwrap_or_else(|error| Selection {
        errors: vec![*error],
        ..Selection::default()
    })
}

/// Selects nothing from `text`, whose `include` has an `unmet` condition. It has no errors.
pub fn select_nothing(text: &str, unmet: &str) -> Selection {
    let (start, end) = (0, text.len());
    Selection {
        blanks: vec![Span { start, end }],
        errors: Vec::new(),
        ..try_select(text, &|_| Ok(true), false, Some(unmet)).unwrap_or_default()
    }
}

fn try_select(
    text: &str,
    features: Features,
    is_included: bool,
    unmet: Option<&str>,
) -> Parsed<Selection> {
    let lexemes = &Lexemes::read(text)?;
    let mut selector = Selector {
        lexemes,
        features,
        selection: Selection::default(),
    };
    let pairs = run(Rule::file, text)?;
    let items = Vec::from_iter(pairs.clone());
    selector.items(&items, unmet);
    // An item that is cut short would run on into the next file.
    if is_included
        && let Some(last) = items.last()
        && !text[..selector.span(last).end].ends_with(';')
    {
        mistake::check(lexemes, last)?;
    }
    let conditions = pairs.flatten().filter(|it| it.as_rule() == Rule::condition);
    Ok(Selection {
        tested_features: conditions.flat_map(|it| tested(lexemes, &it)).collect(),
        ..selector.selection
    })
}

struct Selector<'a> {
    lexemes: &'a Lexemes<'a>,
    features: Features<'a>,
    selection: Selection,
}

/// An alternative of a level or a group.
struct Choice<'text> {
    /// The `|` before it. The first has none.
    bar: Option<Span>,
    pair: Pair<'text>,
    is_on: bool,
}

impl Selector<'_> {
    fn span(&self, pair: &Pair) -> Span {
        self.lexemes.span(pair)
    }

    /// The token just before `pair`, if that is `sign`.
    fn sign_before(&self, pair: &Pair, sign: &str) -> Option<Span> {
        let last = self.lexemes.before(pair.as_span().start()).last();
        last.filter(|it| it.text == sign).map(|it| it.span)
    }

    /// Goes through the items of a file or a mode. With an `unmet` condition, all are off.
    fn items(&mut self, items: &[Pair], unmet: Option<&str>) {
        // The conditions since the last item.
        let mut pending: Vec<Pair> = Vec::new();
        for item in items {
            if item.as_rule() == Rule::condition {
                pending.push(item.clone());
                continue;
            }
            let conditions = std::mem::take(&mut pending);
            let own = self.first_unmet(&conditions);
            let unmet = unmet.or(own.as_deref());
            if let Some(condition) = unmet {
                self.selection.off.mention(item);
                self.selection.off.declare(item, condition);
                for pair in conditions.iter().chain([item]) {
                    let comments = self.lexemes.doc_comments(self.span(pair).start);
                    self.selection.blanks.extend(comments.map(|it| it.span));
                }
            }
            if let Err(error) = self.item(item, unmet) {
                self.selection.errors.push(*error);
            }
        }
        if let Some(last) = pending.last() {
            let error = Diagnostic::error("syntax", "no item follows this condition");
            self.selection.errors.push(error.at(self.span(last), ""));
        }
    }

    fn item(&mut self, item: &Pair, unmet: Option<&str>) -> Parsed<()> {
        let is_on = unmet.is_none();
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
                    unmet: unmet.map(String::from),
                });
            }
            Rule::mode if is_on => self.items(&Vec::from_iter(item.clone().into_inner()), None),
            Rule::rule if is_on && item.as_str().contains("cfg") => self.rule(item)?,
            _ => {}
        }
        Ok(())
    }

    fn rule(&mut self, rule: &Pair) -> Parsed<()> {
        let levels = Vec::from_iter(children(rule, Rule::level));
        let (mut has_level, mut has_alternative, mut is_partial) = (false, false, false);
        for level in &levels {
            let choices = self.choices(level);
            self.keep(&choices)?;
            let is_left = |it: &Choice| it.is_on && it.pair.as_rule() == Rule::alternative;
            let has_lost = choices.iter().any(|choice| !choice.is_on);
            if choices.iter().any(is_left) {
                has_alternative = true;
            } else if has_lost && let Some(word) = child(level, Rule::associativity) {
                // At most `%error` is left, which has no associativity.
                self.selection.blanks.extend(self.sign_before(&word, "%"));
                self.selection.blanks.push(self.span(&word));
            }
            is_partial |= has_lost;

            let sign = self.sign_before(level, ">");
            if choices.iter().all(|choice| !choice.is_on) {
                self.selection.blanks.extend(sign);
            } else if !std::mem::replace(&mut has_level, true)
                && let Some(sign) = sign.filter(|_| *level != levels[0])
            {
                // The level keeps a sign of its own, so that a fix finds where it begins.
                (self.selection.blanks).extend(self.sign_before(&levels[0], "="));
                self.selection.first_signs.push(sign);
            }
        }
        if is_partial {
            self.selection.off.partial_rules.push(self.span(rule));
        }
        if has_alternative || !is_partial {
            return Ok(());
        }
        let name = required(child(rule, Rule::name).or(child(rule, Rule::no_name)));
        let message = format!("every alternative of `{}` is turned off", name.as_str());
        let help = "put the condition on the rule itself, and on the alternatives that use it";
        let error = Diagnostic::error("unproductive", message).at(self.span(&name), "");
        Err(error.help(help).into())
    }

    /// Selects in the groups inside `pair`, whose nesting [`Lexemes`] has bounded.
    fn groups(&mut self, pair: &Pair) -> Parsed<()> {
        if pair.as_rule() != Rule::group {
            let mut inner = pair.clone().into_inner();
            return inner.try_for_each(|it| self.groups(&it));
        }
        let choices = self.choices(pair);
        if choices.iter().any(|choice| choice.is_on) {
            return self.keep(&choices);
        }
        let message = "every alternative of this group is turned off";
        let help = "put the condition on the alternative that holds the group";
        let error = Diagnostic::error("unproductive", message).at(self.span(pair), "");
        Err(error.help(help).into())
    }

    /// The choices of a level or a group.
    fn choices<'text>(&mut self, parent: &Pair<'text>) -> Vec<Choice<'text>> {
        let (mut choices, mut conditions, mut bar) = (Vec::new(), Vec::new(), None);
        let mut is_level_on = true;
        for pair in parent.clone().into_inner() {
            let mut all_hold = || self.first_unmet(&std::mem::take(&mut conditions)).is_none();
            match pair.as_rule() {
                Rule::condition => conditions.push(pair),
                Rule::associativity => is_level_on = all_hold(),
                Rule::bar => bar = Some(self.span(&pair)),
                Rule::alternative | Rule::catch | Rule::sequence => {
                    let is_on = all_hold() && is_level_on;
                    choices.push(Choice { bar, pair, is_on });
                }
                _ => {}
            }
        }
        choices
    }

    /// Leaves the choices that are on, with a `|` between each two.
    fn keep(&mut self, choices: &[Choice]) -> Parsed<()> {
        let mut has_earlier = false;
        for choice in choices {
            if !(choice.is_on && has_earlier) {
                self.selection.blanks.extend(choice.bar);
            }
            if choice.is_on {
                self.groups(&choice.pair)?;
            } else {
                self.selection.blanks.push(self.span(&choice.pair));
                self.selection.off.mention(&choice.pair);
            }
            has_earlier |= choice.is_on;
        }
        Ok(())
    }

    /// Blanks `conditions`, and gives the first that does not hold. One with an error holds.
    fn first_unmet(&mut self, conditions: &[Pair]) -> Option<String> {
        let mut unmet = None;
        for condition in conditions {
            self.selection.blanks.push(self.span(condition));
            match holds(self.lexemes, condition, self.features) {
                Ok(true) => {}
                Ok(false) => unmet = unmet.or(Some(condition.as_str())),
                Err(error) => self.selection.errors.push(*error),
            }
        }
        unmet.map(|text| Vec::from_iter(text.split_whitespace()).join(" "))
    }
}
