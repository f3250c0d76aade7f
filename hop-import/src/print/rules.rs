//! The names and the layout of rules.

use hop_gen::internal::collections::index::IdVec;

use super::comments::{Attached, Comments, ends};
use super::page::{self, INDENT, Page, Phrase};
use crate::grammar::{Alternative, Rule, RuleId, Symbol, SymbolKind};
use crate::macros::Expanded;
use crate::names::Names;
use crate::syntax::{Repeat, Span};
use crate::tokens::Tokens;

/// The rule's name, its alternatives, and its last character.
pub fn anchors(rule: &Rule) -> Vec<Span> {
    let [_, end] = ends(rule.source.span);
    let mut anchors = vec![rule.source.name.span, end];
    anchors.extend(
        rule.alternatives
            .iter()
            .filter_map(|it| Some(it.source?.span)),
    );
    anchors
}

pub struct Printer<'a, 'file> {
    expanded: &'a Expanded<'file>,
    tokens: &'a Tokens,
    names: IdVec<RuleId, String>,
}

/// One alternative, with the sign before it.
struct Row {
    phrases: Vec<Phrase>,
    comments: Attached,
}

impl Row {
    fn text(&self) -> String {
        self.phrases.concat().join(" ")
    }
}

impl<'a, 'file> Printer<'a, 'file> {
    pub fn new(expanded: &'a Expanded<'file>, tokens: &'a Tokens) -> Self {
        // In a clash, start rules keep their names first, and rules that were made up last.
        let mut by_claim = expanded.order.clone();
        by_claim.sort_by_key(|&id| {
            let rule = &expanded.rules[id];
            (!rule.is_public, !rule.suffix.is_empty())
        });
        let mut taken = Names::for_rules();
        let mut names = expanded.rules.filled(String::new());
        for id in by_claim {
            let rule = &expanded.rules[id];
            names[id] = taken.rule(&format!("{}{}", rule.source.name.text, rule.suffix));
        }
        Self {
            expanded,
            tokens,
            names,
        }
    }

    pub fn print(&self, ids: &[RuleId], comments: &mut Comments, page: &mut Page) {
        for &id in ids {
            self.rule(id, comments, page);
        }
    }

    fn rule(&self, id: RuleId, comments: &mut Comments, page: &mut Page) {
        let rule = &self.expanded.rules[id];
        let parameters = self.parameter_names(rule);
        let head = self.head(id, &parameters);
        let mut rows = self.rows(rule, &parameters, comments);
        let mut of_head = comments.take(rule.source.name.span);
        let mut of_end = comments.take(ends(rule.source.span)[1]);
        if !of_head.above.is_empty() {
            page.gap();
        }

        // Choices of one word each read well in a row, and so do any two.
        let has_levels = rule.alternatives[0].level.is_some();
        let is_list = !has_levels && rows.iter().all(|row| row.phrases.concat().len() == 2);
        let is_short = is_list || (!has_levels && rows.len() <= 2);
        let has_remarks = rows.iter().any(|row| !row.comments.is_empty());
        let texts: Vec<_> = rows.iter().map(Row::text).collect();
        let line = format!("{} {}", head.join(" "), texts.join(" "));
        if is_short && !has_remarks && of_end.above.is_empty() && page::fits(&line) {
            of_head.append(of_end);
            page.add("", vec![line], of_head);
            return;
        }

        page.gap();
        page.add("", page::wrap("", &[head]), of_head);
        if is_list && !has_remarks {
            let lines = page::fill(INDENT, INDENT, texts.iter().map(String::as_str));
            page.add(INDENT, lines, of_end.split_off_trailing());
        } else {
            let last = rows.last_mut().expect("a rule has an alternative");
            last.comments.append(of_end.split_off_trailing());
            for row in rows {
                page.add(INDENT, page::wrap(INDENT, &row.phrases), row.comments);
            }
        }
        page.add(INDENT, Vec::new(), of_end);
        page.gap();
    }

    /// Names that hide none of the rules that `rule` uses.
    fn parameter_names(&self, rule: &Rule) -> Vec<String> {
        let mut taken = Names::for_rules();
        for (callee, _) in rule.calls() {
            taken.reserve(&self.names[callee]);
        }
        rule.parameters.iter().map(|it| taken.rule(it)).collect()
    }

    fn head(&self, id: RuleId, parameters: &[String]) -> Phrase {
        let mut head = call(
            &self.names[id],
            parameters.iter().map(|it| vec![it.clone()]),
        );
        if self.expanded.rules[id].is_public {
            head[0].insert_str(0, "pub ");
        }
        head
    }

    fn rows(&self, rule: &Rule, parameters: &[String], comments: &mut Comments) -> Vec<Row> {
        let mut rows = Vec::<Row>::new();
        for (place, alternative) in rule.alternatives.iter().enumerate() {
            let mut phrases = vec![sign(rule.alternatives[..place].last(), alternative)];
            phrases.extend(
                alternative
                    .symbols
                    .iter()
                    .map(|it| self.symbol(it, parameters)),
            );
            if alternative.symbols.is_empty() {
                phrases.push(vec!["()".to_owned()]);
            }
            if place + 1 == rule.alternatives.len() {
                let last = phrases.pop().expect("an alternative has a sign");
                phrases.push(enclose("", last, ";"));
            }
            let comments = alternative.source.map(|source| comments.take(source.span));
            let comments = comments.unwrap_or_default();
            rows.push(Row { phrases, comments });
        }
        rows
    }

    fn symbol(&self, symbol: &Symbol, parameters: &[String]) -> Phrase {
        let children = symbol.children().iter();
        let children = children.map(|child| self.symbol(child, parameters));
        match &symbol.kind {
            SymbolKind::Terminal(terminal) => vec![self.tokens.spellings[terminal].clone()],
            SymbolKind::Parameter(place) => vec![parameters[*place].clone()],
            SymbolKind::Rule(id, _) => call(&self.names[*id], children),
            SymbolKind::Group(_) => enclose("(", children.flatten().collect(), ")"),
            SymbolKind::Repeat(item, repeat) => {
                let mut phrase = children.flatten().collect();
                // To Hop, `++` and `**` are operators of their own.
                if matches!(item.kind, SymbolKind::Repeat(..)) {
                    phrase = enclose("(", phrase, ")");
                }
                let suffix = match repeat {
                    Repeat::Optional => "?",
                    Repeat::Any => "*",
                    Repeat::AtLeastOne => "+",
                };
                enclose("", phrase, suffix)
            }
            SymbolKind::Recovery => unreachable!("an expanded grammar has no `!`"),
        }
    }
}

/// What stands between the alternative `previous` and `next`.
fn sign(previous: Option<&Alternative>, next: &Alternative) -> Phrase {
    let sign = match previous {
        None => "=",
        Some(previous) if previous.level != next.level => ">",
        Some(_) => return vec!["|".to_owned()],
    };
    let associativity = next.level.and_then(|level| level.associativity);
    let words = std::iter::once(sign).chain(associativity);
    words.map(str::to_owned).collect()
}

/// `name<a, b>`, or with no arguments `name`.
fn call(name: &str, arguments: impl Iterator<Item = Phrase>) -> Phrase {
    let mut words = Phrase::new();
    for argument in arguments {
        if let Some(last) = words.last_mut() {
            last.push(',');
        }
        words.extend(argument);
    }
    match words.is_empty() {
        true => vec![name.to_owned()],
        false => enclose(&format!("{name}<"), words, ">"),
    }
}

/// `phrase` with `before` and `after` touching its ends.
fn enclose(before: &str, mut phrase: Phrase, after: &str) -> Phrase {
    if phrase.is_empty() {
        phrase.push(String::new());
    }
    let last = phrase.len() - 1;
    phrase[0].insert_str(0, before);
    phrase[last].push_str(after);
    phrase
}
