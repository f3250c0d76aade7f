//! Short sentences straight from the rules: for an error that stops the pipeline before it has a
//! network, and for the examples that tools show.

use crate::collections::index::IdVec;
use crate::collections::shortest::ShortestTexts;
use crate::diagnostic::Span;
use crate::grammar::{Alternative, Element, ElementKind, Grammar, Rule, RuleId, TokenId};

/// A longer example would not help, and a grammar may have only very long ones.
const LONGEST: usize = 40;
/// How often all rules are tried. Each round reaches at least one rule further. Past either limit
/// the error stands without its example.
const ROUNDS: usize = 50;

/// One part of a text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step {
    Token(TokenId),
    Not(TokenId),
    /// Where a rule stands in the sentence around it.
    Hole,
}

pub(super) type Text = Vec<Step>;

type ByRule = ShortestTexts<RuleId, Text>;

/// For each rule, a shortest text that it matches and a shortest sentence around it.
pub(super) struct Examples {
    texts: ByRule,
    /// Each has one [`Step::Hole`].
    surroundings: ByRule,
}

impl Examples {
    pub fn new(grammar: &Grammar) -> Self {
        let texts = by_rule(grammar, |elements, known| text_of(elements, known));
        let mut surroundings = ByRule::new(grammar.rules.len());
        for start in grammar.starts() {
            surroundings.offer_text(start, vec![Step::Hole]);
        }
        settle(&mut surroundings, |found| {
            for (id, rule) in grammar.rules.entries() {
                let Some(outer) = found.get(id).cloned() else {
                    continue;
                };
                for alternative in &rule.alternatives {
                    surround_each(&alternative.elements, &outer, &texts, &mut |it, around| {
                        if let ElementKind::Rule(rule) = it.kind {
                            found.offer_text(rule, around);
                        }
                    });
                }
            }
        });
        Self {
            texts,
            surroundings,
        }
    }

    /// A shortest text for `elements`.
    pub fn text<'e>(&self, elements: impl IntoIterator<Item = &'e Element>) -> Option<Text> {
        text_of(elements, &self.texts)
    }

    /// The tokens of a sentence in which `rule` matches `text`, unless a `!` in it would fail.
    pub fn sentence(&self, rule: RuleId, text: &[Step]) -> Option<Vec<TokenId>> {
        tokens_of(&fill(self.surroundings.get(rule)?, text))
    }
}

/// For each rule, a shortest row of one or more tokens for each alternative that has one.
pub fn of_alternatives(grammar: &Grammar) -> IdVec<RuleId, Vec<Vec<TokenId>>> {
    let any = by_rule(grammar, |elements, known| text_of(elements, known));
    let found = by_rule(grammar, |elements, known| nonempty(elements, &any, known));
    let tokens = |it: &Alternative| tokens_of(&nonempty(&it.elements, &any, &found)?);
    let all = |rule: &Rule| rule.alternatives.iter().filter_map(tokens).collect();
    grammar.rules.iter().map(all).collect()
}

/// A shortest sentence with a use of a token that `is_wanted`, and the place of that use in it.
pub fn with_token(
    grammar: &Grammar,
    is_wanted: &dyn Fn(TokenId, Span) -> bool,
) -> Option<(Vec<TokenId>, usize)> {
    let Examples {
        texts,
        surroundings,
    } = Examples::new(grammar);
    let mut found = Vec::new();
    let mut visit = |element: &Element, around: Text| {
        if let ElementKind::Token(token) = element.kind
            && is_wanted(token, element.span)
        {
            let before = around.iter().take_while(|it| **it != Step::Hole);
            let place = before.filter(|it| matches!(it, Step::Token(_))).count();
            found.extend(tokens_of(&fill(&around, &[Step::Token(token)])).map(|it| (it, place)));
        }
    };
    for (id, rule) in grammar.rules.entries() {
        for (outer, alternative) in rule
            .alternatives
            .iter()
            .filter_map(|it| Some((surroundings.get(id)?, it)))
        {
            surround_each(&alternative.elements, outer, &texts, &mut visit);
        }
    }
    found.into_iter().min_by_key(|(tokens, _)| tokens.len())
}

/// The tokens of `text`, unless a `!` in it fails.
fn tokens_of(text: &[Step]) -> Option<Vec<TokenId>> {
    let mut tokens = Vec::new();
    // From the back, so that a `!` meets the token after it.
    for &step in text.iter().rev() {
        match step {
            Step::Token(token) => tokens.push(token),
            Step::Not(token) if tokens.last() == Some(&token) => return None,
            Step::Not(_) | Step::Hole => {}
        }
    }
    tokens.reverse();
    Some(tokens)
}

/// For each rule, the shortest text that `text_of` makes for an alternative from those known.
fn by_rule(grammar: &Grammar, text_of: impl Fn(&[Element], &ByRule) -> Option<Text>) -> ByRule {
    let mut texts = ByRule::new(grammar.rules.len());
    settle(&mut texts, |texts| {
        // Rules tend to use those below them.
        for (id, rule) in grammar.rules.entries().rev() {
            for alternative in &rule.alternatives {
                if let Some(text) = text_of(&alternative.elements, texts) {
                    texts.offer_text(id, text);
                }
            }
        }
    });
    texts
}

/// A shortest text of `elements` that has a token. `known` has such texts, and `any` the shortest.
fn nonempty(elements: &[Element], any: &ByRule, known: &ByRule) -> Option<Text> {
    let shortest = text_of(elements, any)?;
    if shortest.iter().any(|step| matches!(step, Step::Token(_))) {
        return Some(shortest);
    }
    // Every element can be empty, so just one need not be.
    let mut texts = Vec::new();
    for element in elements {
        match &element.kind {
            ElementKind::Rule(rule) => texts.extend(known.get(*rule).cloned()),
            ElementKind::Optional(item) | ElementKind::Repeat { item, .. } => {
                texts.extend(nonempty(std::slice::from_ref(item), any, known));
            }
            ElementKind::Group(choices) => {
                texts.extend(choices.iter().filter_map(|it| nonempty(it, any, known)));
            }
            ElementKind::Token(_) | ElementKind::Not(_) => {}
        }
    }
    texts.into_iter().min_by_key(Vec::len)
}

/// Repeats `round` until it finds nothing shorter, or for [`ROUNDS`] rounds.
fn settle(search: &mut ByRule, mut round: impl FnMut(&mut ByRule)) {
    let mut rounds = 0;
    search.settle_in_rounds(|search| {
        rounds += 1;
        if rounds <= ROUNDS {
            round(search);
        }
    });
}

/// A shortest text of `elements` that is made of the rules' texts in `known`.
fn text_of<'e>(elements: impl IntoIterator<Item = &'e Element>, known: &ByRule) -> Option<Text> {
    let mut text = Text::new();
    for element in elements {
        match &element.kind {
            ElementKind::Token(token) => text.push(Step::Token(*token)),
            ElementKind::Not(token) => text.push(Step::Not(*token)),
            ElementKind::Rule(rule) => text.extend(known.get(*rule)?),
            ElementKind::Repeat {
                item,
                at_least_one: true,
                ..
            } => text.extend(text_of([&**item], known)?),
            ElementKind::Optional(_) | ElementKind::Repeat { .. } => {}
            ElementKind::Group(choices) => {
                let texts = choices.iter().filter_map(|it| text_of(&it[..], known));
                text.extend(texts.min_by_key(Vec::len)?);
            }
        }
    }
    if text.len() > LONGEST {
        return None;
    }
    Some(text)
}

/// Is shown a rule or a token, with what surrounds it.
type Visit<'a> = &'a mut dyn FnMut(&Element, Text);

/// Shows `found` each rule and token in `elements`, when `outer` surrounds them all.
fn surround_each(elements: &[Element], outer: &[Step], texts: &ByRule, found: Visit) {
    if elements.len() > LONGEST {
        return;
    }
    for (index, element) in elements.iter().enumerate() {
        if let Some(before) = text_of(&elements[..index], texts)
            && let Some(after) = text_of(&elements[index + 1..], texts)
        {
            let around = fill(outer, &[before, vec![Step::Hole], after].concat());
            surround(element, around, texts, found);
        }
    }
}

fn surround(element: &Element, around: Text, texts: &ByRule, found: Visit) {
    match &element.kind {
        ElementKind::Rule(_) | ElementKind::Token(_) if around.len() <= LONGEST => {
            found(element, around)
        }
        ElementKind::Optional(item) | ElementKind::Repeat { item, .. } => {
            surround(item, around, texts, found);
        }
        ElementKind::Group(choices) => {
            for choice in choices {
                surround_each(choice, &around, texts, found);
            }
        }
        ElementKind::Rule(_) | ElementKind::Token(_) | ElementKind::Not(_) => {}
    }
}

/// `outer` with `inner` in its hole.
fn fill(outer: &[Step], inner: &[Step]) -> Text {
    let mut text = Text::new();
    for &step in outer {
        match step {
            Step::Hole => text.extend(inner),
            _ => text.push(step),
        }
    }
    text
}
