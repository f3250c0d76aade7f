//! The tree and the values of a derivation.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::grammar::{Action, Element, Grammar, Kind};
use crate::inputs::Text;
use crate::plain::Parser;

/// All that a sentence means.
#[derive(Debug)]
pub struct Meaning {
    /// As [`crate::observe::tree`] writes it.
    pub tree: String,
    /// How many nodes deep the tree is.
    pub depth: usize,
    /// The start rule's value, as `Debug` prints it.
    pub value: String,
    /// The actions, in order.
    pub calls: Vec<Call>,
}

/// One run of an action.
#[derive(Debug)]
pub struct Call {
    /// Its value: its name, its span and its bindings.
    pub value: String,
    pub span: Range<usize>,
    pub action: Action,
}

struct Child<'g> {
    fields: BTreeSet<&'g str>,
    tokens: Range<usize>,
    /// The rule's name, the alternative and the children, unless it is a token.
    node: Option<(&'g str, usize, Vec<Child<'g>>)>,
}

struct Replay<'g> {
    grammar: &'g Grammar,
    text: &'g Text,
    decisions: std::slice::Iter<'g, usize>,
    place: usize,
    calls: Vec<Call>,
}

impl Parser<'_> {
    /// `decisions` is the derivation of `text`.
    pub fn meaning(&self, text: &Text, decisions: &[usize]) -> Meaning {
        let mut replay = Replay {
            grammar: self.grammar,
            text,
            decisions: decisions.iter(),
            place: 0,
            calls: Vec::new(),
        };
        let (root, value) = replay.rule(self.start);
        let mut tree = String::new();
        let depth = replay.write(&root, 0, &mut tree);
        Meaning {
            tree,
            depth,
            value,
            calls: replay.calls,
        }
    }
}

impl<'g> Replay<'g> {
    fn decide(&mut self) -> usize {
        *self.decisions.next().expect("the derivation is whole")
    }

    /// With no token, a span stands after the previous token.
    fn span(&self, tokens: Range<usize>) -> Range<usize> {
        let end = tokens
            .end
            .checked_sub(1)
            .map_or(0, |last| self.text.spans[last].end);
        if tokens.is_empty() {
            end..end
        } else {
            self.text.spans[tokens.start].start..end
        }
    }

    fn text_since(&self, first: usize) -> String {
        let (text, span) = (&self.text.text, self.span(first..self.place));
        match self.grammar.is_bytes() {
            true => format!("{:?}", &text.as_bytes()[span]),
            false => format!("{:?}", &text[span]),
        }
    }

    fn rule(&mut self, rule: usize) -> (Child<'g>, String) {
        let (rule, choice, first) = (&self.grammar.rules[rule], self.decide(), self.place);
        let (alternative, mut children) = (&rule.alternatives[choice], Vec::new());
        let (values, bound) = self.sequence(&alternative.elements, &[], &mut children);
        let matching = alternative.matching();
        let value = match alternative.action {
            Some(action) => {
                let span = self.span(first..self.place);
                let value = format!("{}.{choice}@{span:?}[{}]", rule.name, bound.join(", "));
                self.calls.push(Call {
                    value: value.clone(),
                    span,
                    action,
                });
                value
            }
            None => bound
                .first()
                .or(matching.first().map(|place| &values[*place]))
                .cloned()
                .unwrap_or_default(),
        };
        let value = if rule.typed { value } else { "()".to_owned() };
        let is_reference = matches!(matching[..], [only] if matches!(alternative.elements[only].kind, Kind::Rule(_)));
        if is_reference && bound.is_empty() && alternative.action.is_none() {
            return (children.remove(0), value);
        }
        (
            Child {
                fields: BTreeSet::new(),
                tokens: first..self.place,
                node: Some((&rule.name, choice, children)),
            },
            value,
        )
    }

    /// The values of all the elements, and the values and spans that are bound.
    fn sequence(
        &mut self,
        elements: &'g [Element],
        names: &[&'g str],
        children: &mut Vec<Child<'g>>,
    ) -> (Vec<String>, Vec<String>) {
        let (mut values, mut bound) = (Vec::new(), Vec::new());
        for element in elements {
            let first = self.place;
            let value = self.element(element, names, children);
            let mut span = self.span(first..self.place);
            if let Some(next) = self.text.spans.get(first).filter(|_| element.is_gap()) {
                span.end = next.start;
            }
            bound.extend(element.span_binding.as_ref().map(|_| format!("{span:?}")));
            bound.extend(element.binding.as_ref().map(|_| value.clone()));
            values.push(value);
        }
        (values, bound)
    }

    /// Adds its children, which the bindings `names` cover, and returns its value.
    fn element(
        &mut self,
        element: &'g Element,
        names: &[&'g str],
        children: &mut Vec<Child<'g>>,
    ) -> String {
        let names: Vec<&str> = names
            .iter()
            .copied()
            .chain(element.binding.as_deref())
            .collect();
        let (first, fields) = (self.place, names.iter().copied().collect());
        match &element.kind {
            Kind::Not(_) => String::new(),
            Kind::Token(_) => {
                self.place += 1;
                children.push(Child {
                    fields,
                    tokens: first..self.place,
                    node: None,
                });
                self.text_since(first)
            }
            Kind::Rule(rule) => {
                let (child, value) = self.rule(*rule);
                children.push(Child { fields, ..child });
                value
            }
            Kind::Optional(item) => match self.decide() {
                0 => "None".to_owned(),
                _ => format!("Some({})", self.element(item, &names, children)),
            },
            Kind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                let (mut items, mut more) = (Vec::new(), self.decide() == 1 || *at_least_one);
                while more {
                    if let Some(separator) = separator.as_ref().filter(|_| !items.is_empty()) {
                        self.element(separator, &[], children);
                    }
                    items.push(self.element(item, &names, children));
                    more = self.decide() == 1;
                }
                format!("[{}]", items.join(", "))
            }
            Kind::Group(choices) => {
                let choice = &choices[self.decide()];
                match &self.sequence(choice, &names, children).1[..] {
                    [] => self.text_since(first),
                    [one] => one.clone(),
                    several => format!("({})", several.join(", ")),
                }
            }
        }
    }

    /// Returns the depth. `earliest` is where its parent starts.
    fn write(&self, child: &Child, earliest: usize, out: &mut String) -> usize {
        let span = self.span(child.tokens.clone());
        let span = span.start.max(earliest)..span.end.max(earliest);
        let fields: String = child.fields.iter().map(|name| format!("{name}:")).collect();
        let Some((name, choice, children)) = &child.node else {
            *out += &format!(
                " {fields}{}@{span:?}",
                self.grammar.name(self.text.tokens[child.tokens.start])
            );
            return 0;
        };
        *out += &format!(" {fields}({name}.{choice}@{span:?}");
        let depth = children
            .iter()
            .map(|child| self.write(child, span.start, out))
            .max();
        *out += ")";
        1 + depth.unwrap_or(0)
    }
}
