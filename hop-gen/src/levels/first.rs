//! The tokens that elements can begin with, from the text of the rules that they reach.

use std::collections::BTreeSet;

use crate::collections::index::IdVec;
use crate::grammar::{Element, ElementKind, Grammar, RuleId, TokenId};

/// In a set of first tokens, stands for a match of nothing.
const EMPTY: TokenId = TokenId::END;

/// The first tokens of every rule.
pub struct FirstTokens {
    of_rules: IdVec<RuleId, BTreeSet<TokenId>>,
}

impl FirstTokens {
    /// Those of `grammar`.
    pub fn new(grammar: &Grammar) -> Self {
        let mut first = Self {
            of_rules: grammar.rules.filled(BTreeSet::new()),
        };
        // The rules whose sets were made from each rule's, and so may grow with it.
        let mut users = grammar.rules.filled(BTreeSet::new());
        let mut pending = BTreeSet::from_iter(grammar.rules.ids());
        while let Some(id) = pending.pop_last() {
            let mut tokens = BTreeSet::new();
            for alternative in &grammar.rules[id].alternatives {
                let note = &mut |used| _ = users[used].insert(id);
                tokens.extend(first.sequence(&alternative.elements, note));
            }
            if tokens != first.of_rules[id] {
                first.of_rules[id] = tokens;
                pending.extend(&users[id]);
            }
        }
        first
    }

    /// Whether every match of `elements` begins with one of `tokens`.
    pub fn are_among<'g>(
        &self,
        elements: impl IntoIterator<Item = &'g Element>,
        tokens: &BTreeSet<TokenId>,
    ) -> bool {
        self.sequence(elements, &mut |_| {}).is_subset(tokens)
    }

    /// The tokens that `elements` can begin with, unless they can match nothing.
    pub fn of(&self, elements: &[Element]) -> Option<BTreeSet<TokenId>> {
        Some(self.sequence(elements, &mut |_| {})).filter(|tokens| !tokens.contains(&EMPTY))
    }

    /// The first tokens of `elements`, as far as they are known. `note` gets each rule looked at.
    fn sequence<'g>(
        &self,
        elements: impl IntoIterator<Item = &'g Element>,
        note: &mut dyn FnMut(RuleId),
    ) -> BTreeSet<TokenId> {
        let (mut tokens, mut forbidden) = (BTreeSet::new(), BTreeSet::from([EMPTY]));
        for element in elements {
            if let ElementKind::Not(token) = element.kind {
                forbidden.insert(token);
            }
            let own = self.element(element, note);
            tokens.extend(own.difference(&forbidden));
            if !own.contains(&EMPTY) {
                return tokens;
            }
        }
        tokens.insert(EMPTY);
        tokens
    }

    fn element(&self, element: &Element, note: &mut dyn FnMut(RuleId)) -> BTreeSet<TokenId> {
        match &element.kind {
            ElementKind::Token(token) => [*token].into(),
            ElementKind::Not(_) => [EMPTY].into(),
            ElementKind::Rule(rule) => {
                note(*rule);
                self.of_rules[*rule].clone()
            }
            ElementKind::Optional(item) => &self.element(item, note) | &[EMPTY].into(),
            ElementKind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                let mut tokens = self.element(item, note);
                if tokens.contains(&EMPTY) {
                    tokens.extend(self.sequence(separator.as_deref(), note));
                }
                tokens.extend((!at_least_one).then_some(EMPTY));
                tokens
            }
            ElementKind::Group(choices) => {
                let choices = choices.iter();
                choices.flat_map(|it| self.sequence(it, note)).collect()
            }
        }
    }
}
