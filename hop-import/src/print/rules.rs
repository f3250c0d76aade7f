//! The layout of rules.

use hop_gen::internal::collections::index::IdVec;

use super::comments::{Attached, Comments, ends};
use super::page::{self, INDENT, Page, Phrase};
use crate::code::Code;
use crate::grammar::{Action, Alternative, Label, Rule, RuleId, Symbol, SymbolKind};
use crate::macros::Expanded;
use crate::names::Names;
use crate::syntax::Span;
use crate::tokens::Tokens;
use crate::values::spelled;

/// The rule's name, its alternatives, and its last character.
pub fn anchors(rule: &Rule) -> Vec<Span> {
    let [_, end] = ends(rule.source.span);
    let mut anchors = vec![rule.source.name.span, end];
    let alternatives = rule.alternatives.iter().chain(&rule.catch);
    anchors.extend(alternatives.filter_map(|it| Some(it.source?.span)));
    anchors
}

pub struct Printer<'a, 'file> {
    pub expanded: &'a Expanded<'file>,
    pub tokens: &'a Tokens,
    pub names: &'a IdVec<RuleId, String>,
}

/// One alternative, with the sign before it.
struct Row<'a> {
    phrases: Vec<Phrase>,
    action: Option<&'a Action>,
    /// The `;` of the last, if it has an action.
    end: &'static str,
    comments: Attached,
}

impl Row<'_> {
    /// All of it, if it needs no more than a line.
    fn text(&self) -> Option<String> {
        let elements = self.phrases.concat().join(" ");
        match self.action {
            Some(action) => Some(format!("{elements} {}{}", action.on_one_line()?, self.end)),
            None => Some(elements),
        }
    }

    fn lines(&self) -> Vec<String> {
        let mut lines = page::wrap(INDENT, &self.phrases);
        if let Some(action) = self.action {
            page::add_action(&mut lines, INDENT, action, self.end);
        }
        lines
    }
}

impl Printer<'_, '_> {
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

        let mut lines = page::attributes("", &rule.conditions());

        // Choices of one word each read well in a row, and so do any two with no action.
        let is_plain =
            rule.alternatives[0].level.is_none() && rows.iter().all(|it| it.action.is_none());
        let is_list = is_plain && rows.iter().all(|row| row.phrases.concat().len() == 2);
        let is_short = is_list || (is_plain && rows.len() <= 2) || rows.len() == 1;
        let has_remarks = rows.iter().any(|row| !row.comments.is_empty());
        let texts: Option<Vec<_>> = rows.iter().map(Row::text).collect();
        let line = (texts.as_ref()).map(|it| format!("{} {}", head.join(" "), it.join(" ")));
        let is_bare = !has_remarks && of_end.above.is_empty();
        if let Some(line) = line.filter(|line| is_short && is_bare && page::fits(line)) {
            lines.push(line);
            of_head.append(of_end);
            page.add("", lines, of_head);
            return;
        }

        page.gap();
        // The block of an only alternative closes at the margin.
        if let [
            Row {
                phrases,
                action: Some(action),
                end,
                ..
            },
        ] = &rows[..]
            && let line = format!("{} {}", head.join(" "), phrases.concat().join(" "))
            && is_bare
            && page::fits(&format!("{line} {} {{", action.arrow()))
        {
            lines.push(line);
            page::add_action(&mut lines, "", action, end);
            of_head.append(of_end);
            page.add("", lines, of_head);
            return page.gap();
        }

        lines.extend(page::wrap("", &[head]));
        page.add("", lines, of_head);
        if let Some(texts) = texts.filter(|_| is_list && !has_remarks) {
            let lines = page::fill(INDENT, INDENT, texts.iter().map(String::as_str));
            page.add(INDENT, lines, of_end.split_off_trailing());
        } else {
            let last = rows.last_mut().expect("a rule has an alternative");
            last.comments.append(of_end.split_off_trailing());
            for row in rows {
                page.add(INDENT, row.lines(), row.comments);
            }
        }
        page.add(INDENT, Vec::new(), of_end);
        page.gap();
    }

    /// Names that hide none of the rules that `rule` uses, and no word of its type.
    fn parameter_names(&self, rule: &Rule) -> Vec<String> {
        let mut taken = Names::for_rules();
        for (callee, _) in rule.calls() {
            taken.reserve(&self.names[callee]);
        }
        let value_type = rule
            .value_type
            .as_ref()
            .map(|it| spelled(it, |_| String::new()));
        let value_type = value_type.unwrap_or_default();
        Code::new(&value_type)
            .tokens()
            .for_each(|word| taken.reserve(word));
        rule.parameters.iter().map(|it| taken.rule(it)).collect()
    }

    fn head(&self, id: RuleId, parameters: &[String]) -> Phrase {
        let mut head = call(
            &self.names[id],
            parameters.iter().map(|it| vec![it.clone()]),
        );
        let rule = &self.expanded.rules[id];
        if rule.is_public {
            head[0].insert_str(0, "pub ");
        }
        if let Some(value_type) = &rule.value_type {
            head.push(format!(
                "-> {}",
                spelled(value_type, |it| parameters[it].clone())
            ));
        }
        head
    }

    fn rows<'a>(
        &self,
        rule: &'a Rule,
        parameters: &[String],
        comments: &mut Comments,
    ) -> Vec<Row<'a>> {
        let alternatives = Vec::from_iter(rule.alternatives.iter().chain(&rule.catch));
        let mut rows = Vec::new();
        for (place, alternative) in alternatives.iter().enumerate() {
            let is_catch = place == rule.alternatives.len();
            let mut phrases = match is_catch {
                true => vec![vec!["|".to_owned()]],
                false => vec![sign(rule.alternatives[..place].last(), alternative)],
            };
            phrases.extend(
                page::attributes("", &alternative.conditions())
                    .into_iter()
                    .map(|it| vec![it]),
            );
            phrases.extend(
                alternative
                    .symbols
                    .iter()
                    .map(|it| self.symbol(it, parameters)),
            );
            let action = alternative.action.as_ref();
            if is_catch {
                phrases.push(vec!["%error".to_owned()]);
            } else if alternative.symbols.is_empty() && action.is_none() {
                phrases.push(vec!["()".to_owned()]);
            }
            let end = if place + 1 == alternatives.len() {
                ";"
            } else {
                ""
            };
            if action.is_none() {
                let last = phrases.pop().expect("an alternative has a sign");
                phrases.push(enclose("", last, end));
            }
            let comments = alternative.source.map(|source| comments.take(source.span));
            let comments = comments.unwrap_or_default();
            rows.push(Row {
                phrases,
                action,
                end,
                comments,
            });
        }
        rows
    }

    fn symbol(&self, symbol: &Symbol, parameters: &[String]) -> Phrase {
        let children = symbol.children().iter();
        let children = children.map(|child| self.symbol(child, parameters));
        let phrase = match &symbol.kind {
            SymbolKind::Terminal(terminal) => vec![self.tokens.spellings[terminal].clone()],
            SymbolKind::Parameter(place) => vec![parameters[*place].clone()],
            SymbolKind::Rule(id, _) => call(&self.names[*id], children),
            SymbolKind::Group(_) => enclose("(", children.flatten().collect(), ")"),
            SymbolKind::Repeat(item, repeat) => {
                let mut phrase = children.flatten().collect();
                // To Hop, `++` and `**` are operators of their own.
                if matches!(item.kind, SymbolKind::Repeat(_, inner) if inner == *repeat) {
                    phrase = enclose("(", phrase, ")");
                }
                enclose("", phrase, &repeat.to_string())
            }
            SymbolKind::Gap => vec!["..".to_owned()],
            SymbolKind::Recovery | SymbolKind::Location { .. } => {
                unreachable!("what can match has no `!`, and its locations are spans")
            }
        };
        match &symbol.label {
            Label::Hop(label) => enclose(label, phrase, ""),
            _ => phrase,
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
