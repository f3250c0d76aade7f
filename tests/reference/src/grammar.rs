//! A grammar as its author sees it. `Display` prints it as `.hop`.

use crate::lexing::{GLUE, Lexicon};

/// A place in [`Grammar::tokens`].
pub type Token = usize;

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// As rules write them: `"text"` or `NAME`, with `%glue` before a glued one.
    pub tokens: Vec<String>,
    pub rules: Vec<Rule>,
    pub has_state: bool,
    /// Without one, the tokens are literals, and spaces are skipped.
    pub lexicon: Option<Lexicon>,
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    /// The instances of a rule with a parameter share it.
    pub name: String,
    pub public: bool,
    /// Whether it has the type `Value`.
    pub typed: bool,
    /// The token that its parameter stands for.
    pub argument: Option<Token>,
    /// Whether it holds a bracket whose partner stands in its one caller.
    pub is_lopsided: bool,
    /// Loosest first. Empty if it has no levels.
    pub levels: Vec<Option<Associativity>>,
    /// Whether its levels apply only to operands that are written in its own alternatives.
    pub is_opaque: bool,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub level: usize,
    pub elements: Vec<Element>,
    pub action: Option<Action>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Plain,
    Fallible,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub binding: Option<String>,
    /// `name@`. On a group of nothing it is `name@..`.
    pub span_binding: Option<String>,
    pub kind: Kind,
}

impl Element {
    /// Whether it is `name@..`.
    pub fn is_gap(&self) -> bool {
        let is_empty = matches!(&self.kind, Kind::Group(it) if it.len() == 1 && it[0].is_empty());
        is_empty && self.span_binding.is_some() && self.binding.is_none()
    }
}

#[derive(Clone, Debug)]
pub enum Kind {
    Token(Token),
    Rule(usize),
    Not(Token),
    Optional(Box<Element>),
    Repeat {
        item: Box<Element>,
        separator: Option<Box<Element>>,
        at_least_one: bool,
    },
    Group(Vec<Vec<Element>>),
}

impl From<Kind> for Element {
    fn from(kind: Kind) -> Self {
        Self {
            binding: None,
            span_binding: None,
            kind,
        }
    }
}

impl From<Vec<Element>> for Alternative {
    fn from(elements: Vec<Element>) -> Self {
        Self {
            elements,
            ..Self::default()
        }
    }
}

impl Grammar {
    /// The start rules, as declared.
    pub fn starts(&self) -> Vec<usize> {
        (0..self.rules.len())
            .filter(|rule| self.rules[*rule].public)
            .collect()
    }

    /// What trees and errors call `token`.
    pub fn name(&self, token: Token) -> &str {
        self.tokens[token].trim_start_matches(GLUE)
    }

    pub fn is_glued(&self, token: Token) -> bool {
        self.tokens[token].starts_with(GLUE)
    }

    /// Whether its input is bytes.
    pub fn is_bytes(&self) -> bool {
        self.lexicon.as_ref().is_some_and(|it| it.is_bytes)
    }

    /// The token of a literal, which is added if it is new.
    pub fn literal(&mut self, text: &str) -> Token {
        let name = format!("{text:?}");
        self.tokens
            .iter()
            .position(|own| *own == name)
            .unwrap_or_else(|| {
                self.tokens.push(name);
                self.tokens.len() - 1
            })
    }

    /// The tokens that some rule names.
    pub fn used_tokens(&self) -> Vec<Token> {
        let kinds = self.rules.iter().flat_map(Rule::kinds);
        let used = kinds.filter_map(|kind| {
            if let Kind::Token(it) | Kind::Not(it) = kind {
                Some(*it)
            } else {
                None
            }
        });
        used.collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect()
    }
}

impl Rule {
    /// All its elements, at any depth.
    pub fn kinds(&self) -> Vec<&Kind> {
        let mut kinds: Vec<_> = self
            .alternatives
            .iter()
            .flat_map(|it| &it.elements)
            .map(|it| &it.kind)
            .collect();
        let mut seen = 0;
        while let Some(kind) = kinds.get(seen) {
            match kind {
                Kind::Optional(item) => kinds.push(&item.kind),
                Kind::Repeat {
                    item, separator, ..
                } => kinds.extend(separator.iter().chain([item]).map(|it| &it.kind)),
                Kind::Group(choices) => kinds.extend(choices.iter().flatten().map(|it| &it.kind)),
                _ => {}
            }
            seen += 1;
        }
        kinds
    }

    /// Calls `edit` on each token, rule and `!token` in it.
    pub fn edit(&mut self, edit: &mut dyn FnMut(&mut Kind)) {
        let mut pending: Vec<&mut Element> = self
            .alternatives
            .iter_mut()
            .flat_map(|it| &mut it.elements)
            .collect();
        while let Some(element) = pending.pop() {
            match &mut element.kind {
                Kind::Optional(item) => pending.push(item),
                Kind::Repeat {
                    item, separator, ..
                } => {
                    pending.extend(separator.iter_mut().chain([item]).map(|it| &mut **it));
                }
                Kind::Group(choices) => pending.extend(choices.iter_mut().flatten()),
                leaf => edit(leaf),
            }
        }
    }
}

impl Alternative {
    /// The places of the elements that match input: all but `!token`.
    pub fn matching(&self) -> Vec<usize> {
        (0..self.elements.len())
            .filter(|place| !matches!(self.elements[*place].kind, Kind::Not(_)))
            .collect()
    }
}
