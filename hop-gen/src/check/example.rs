//! Short sentences straight from the rules, for an error that stops the pipeline before it has a
//! network.

use crate::collections::index::IdVec;
use crate::grammar::{Element, ElementKind, Grammar, RuleId, TokenId};

/// A longer example would not help, and a grammar may have only very long ones.
const LONGEST: usize = 40;
/// How often all rules are tried. Each round reaches at least one rule further.
const ROUNDS: usize = 50;

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Token(TokenId),
    Not(TokenId),
    /// Where a rule stands in its context.
    Hole,
}

pub type Text = Vec<Step>;

/// For each rule, a shortest text that it matches and a shortest sentence around it.
pub struct Examples {
    texts: IdVec<RuleId, Option<Text>>,
    contexts: IdVec<RuleId, Option<Text>>,
}

impl Examples {
    pub fn new(grammar: &Grammar) -> Self {
        let mut examples = Self {
            texts: grammar.rules.filled(None),
            contexts: grammar.rules.filled(None),
        };
        let mut rounds = 0..ROUNDS;
        while rounds.next().is_some() && examples.improve_texts(grammar) {}
        grammar
            .starts()
            .for_each(|start| examples.contexts[start] = Some(vec![Step::Hole]));
        let mut rounds = 0..ROUNDS;
        while rounds.next().is_some() && examples.improve_contexts(grammar) {}
        examples
    }

    fn improve_texts(&mut self, grammar: &Grammar) -> bool {
        let mut changed = false;
        for (id, rule) in grammar.rules.entries().rev() {
            for alternative in &rule.alternatives {
                let text = self.text(&alternative.elements);
                changed |= keep_shorter(&mut self.texts[id], text);
            }
        }
        changed
    }

    fn improve_contexts(&mut self, grammar: &Grammar) -> bool {
        let mut changed = false;
        for (id, rule) in grammar.rules.entries() {
            let Some(context) = self.contexts[id].clone() else {
                continue;
            };
            for alternative in &rule.alternatives {
                changed |= self.visit_sequence(&alternative.elements, &context);
            }
        }
        changed
    }

    fn visit_sequence(&mut self, elements: &[Element], context: &[Step]) -> bool {
        let mut changed = false;
        for (index, element) in elements
            .iter()
            .enumerate()
            .filter(|_| elements.len() <= LONGEST)
        {
            if let (Some(before), Some(after)) = (
                self.text(&elements[..index]),
                self.text(&elements[index + 1..]),
            ) {
                changed |= self.visit(
                    element,
                    &fill(context, &[before, vec![Step::Hole], after].concat()),
                );
            }
        }
        changed
    }

    fn visit(&mut self, element: &Element, context: &[Step]) -> bool {
        match &element.kind {
            ElementKind::Token(_) | ElementKind::Not(_) => false,
            ElementKind::Rule(rule) => {
                keep_shorter(&mut self.contexts[*rule], Some(context.to_vec()))
            }
            ElementKind::Optional(item) | ElementKind::Repeat { item, .. } => {
                self.visit(item, context)
            }
            ElementKind::Group(choices) => choices.iter().fold(false, |changed, choice| {
                changed | self.visit_sequence(choice, context)
            }),
        }
    }

    /// A shortest text for `elements`.
    pub fn text<'e>(&self, elements: impl IntoIterator<Item = &'e Element>) -> Option<Text> {
        let mut text = Text::new();
        for element in elements {
            text.extend(match &element.kind {
                ElementKind::Token(token) => vec![Step::Token(*token)],
                ElementKind::Not(token) => vec![Step::Not(*token)],
                ElementKind::Rule(rule) => self.texts[*rule].clone()?,
                ElementKind::Repeat {
                    item,
                    at_least_one: true,
                    ..
                } => self.text([&**item])?,
                ElementKind::Optional(_) | ElementKind::Repeat { .. } => continue,
                ElementKind::Group(choices) => choices
                    .iter()
                    .filter_map(|choice| self.text(&choice[..]))
                    .min_by_key(Vec::len)?,
            });
        }
        Some(text).filter(|text| text.len() <= LONGEST)
    }

    /// The tokens of a sentence in which `rule` matches `text`, unless a `!` in it would fail.
    pub fn sentence(&self, rule: RuleId, text: &[Step]) -> Option<Vec<TokenId>> {
        let mut tokens = Vec::new();
        for step in fill(self.contexts[rule].as_ref()?, text).into_iter().rev() {
            match step {
                Step::Token(token) => tokens.push(token),
                Step::Not(token) if tokens.last() == Some(&token) => return None,
                Step::Not(_) | Step::Hole => {}
            }
        }
        tokens.reverse();
        Some(tokens)
    }
}

fn fill(context: &[Step], text: &[Step]) -> Text {
    context
        .iter()
        .flat_map(|step| {
            if *step == Step::Hole {
                text
            } else {
                std::slice::from_ref(step)
            }
        })
        .copied()
        .collect()
}

fn keep_shorter(best: &mut Option<Text>, text: Option<Text>) -> bool {
    let limit = best.as_ref().map_or(LONGEST + 1, Vec::len);
    text.filter(|text| text.len() < limit)
        .map(|text| *best = Some(text))
        .is_some()
}
