//! Rules with their names looked up. Each step takes them closer to what Hop writes.

use std::collections::BTreeMap;

use hop_gen::internal::collections::index::{Id, IdVec};

use crate::attributes;
use crate::code::layout::is_one_line;
use crate::syntax::{self, Binding, Repeat, Span, Terminal};

/// A rule's place in [`Rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleId(usize);

impl Id for RuleId {
    fn new(index: usize) -> Self {
        Self(index)
    }

    fn index(self) -> usize {
        self.0
    }
}

pub type Rules<'file> = IdVec<RuleId, Rule<'file>>;

/// One rule of the file may give several of these: one for each level, or each copy of a macro.
#[derive(Clone, Debug)]
pub struct Rule<'file> {
    pub source: &'file syntax::Rule,
    /// What tells it from the other rules of its source, as the end of a name.
    pub suffix: String,
    pub is_public: bool,
    /// Whether it belongs to the grammar only if another rule uses it, as the copy of a macro does.
    pub is_optional: bool,
    /// The alternative that it was taken out of, if it stands for a group.
    pub within: Option<&'file syntax::Alternative>,
    pub parameters: Vec<&'file str>,
    pub value_type: Option<Type>,
    pub alternatives: Vec<Alternative<'file>>,
    /// Its `%error`, once what cannot match is left out.
    pub catch: Option<Alternative<'file>>,
}

pub type Type = Vec<TypePart>;

#[derive(Clone, Debug)]
pub enum TypePart {
    Code(String),
    /// The type of this symbol's value. In the end it is always a parameter.
    Of(Symbol),
}

impl TypePart {
    /// The place of the parameter that it is the type of.
    pub fn parameter(&self) -> Option<usize> {
        match self {
            Self::Of(Symbol {
                kind: SymbolKind::Parameter(place),
                ..
            }) => Some(*place),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Alternative<'file> {
    /// The step from one level's rule to the next has none.
    pub source: Option<&'file syntax::Alternative>,
    /// The condition, and the place of the parameter that it tests.
    pub condition: Option<(&'file syntax::Condition, usize)>,
    /// Set in all the alternatives of a rule with Hop's levels, which are then sorted by it.
    pub level: Option<Level>,
    pub symbols: Vec<Symbol>,
    pub action: Option<Action>,
}

impl Alternative<'_> {
    /// What its `#[cfg]` attributes test.
    pub fn conditions(&self) -> Vec<String> {
        attributes::conditions(self.source.map_or(&[], |source| &source.attributes))
    }

    /// One that the file does not have.
    pub fn added(symbols: Vec<Symbol>, action: Option<Action>) -> Self {
        Self {
            source: None,
            condition: None,
            level: None,
            symbols,
            action,
        }
    }
}

/// An action as Hop writes it.
#[derive(Clone, Debug)]
pub struct Action {
    pub kind: ActionKind,
    /// What stands in its braces, with no indentation of its own.
    pub body: String,
}

impl Action {
    pub fn arrow(&self) -> &'static str {
        match self.kind {
            ActionKind::Fallible => "=>?",
            ActionKind::Plain | ActionKind::Catch => "=>",
        }
    }

    /// With its arrow and braces, if it needs no more than a line.
    pub fn on_one_line(&self) -> Option<String> {
        match self.body.as_str() {
            "" => Some(format!("{} {{}}", self.arrow())),
            body => is_one_line(body).then(|| format!("{} {{ {body} }}", self.arrow())),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    Plain,
    Fallible,
    /// That of `%error`. Its alternative cannot match.
    Catch,
}

/// A precedence level as Hop writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    /// lalrpop's number. The higher it is, the looser the level.
    pub number: u32,
    /// `%left` or the like, if the level has infix alternatives.
    pub associativity: Option<&'static str>,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub kind: SymbolKind,
    pub span: Span,
    pub label: Label,
}

/// What a symbol's value is called.
#[derive(Clone, Debug)]
pub enum Label {
    None,
    /// lalrpop's `<a>`
    Chosen,
    /// lalrpop's `<name:a>`
    Named(Binding),
    /// What Hop writes before the element, as `at@name:`.
    Hop(String),
}

/// One of the two tokens around a place in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    /// The end of the previous token.
    Previous,
    /// The start of the next token, or with none the end of the previous one.
    Next,
}

impl Side {
    /// The end of a span that it is, if the span is on that side.
    pub fn field(self) -> &'static str {
        match self {
            Self::Previous => "end",
            Self::Next => "start",
        }
    }

    /// The symbol that asks lalrpop for it.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Previous => "@R",
            Self::Next => "@L",
        }
    }
}

#[derive(Clone, Debug)]
pub enum SymbolKind {
    Terminal(Terminal),
    /// By its place in [`Rule::parameters`].
    Parameter(usize),
    Rule(RuleId, Vec<Symbol>),
    Group(Vec<Symbol>),
    Repeat(Box<Symbol>, Repeat),
    Recovery,
    /// `@L` or `@R`, or an action that gives one.
    Location {
        side: Side,
        is_action: bool,
    },
    /// Hop's `..`
    Gap,
}

impl Symbol {
    pub fn new(kind: SymbolKind, span: Span) -> Self {
        let label = Label::None;
        Self { kind, span, label }
    }

    /// The symbol that matches `parts` in turn, with no needless parentheses.
    pub fn group(parts: Vec<Self>, span: Span) -> Self {
        let mut parts = without_empty_groups(parts);
        match parts[..] {
            [
                Self {
                    label: Label::None, ..
                },
            ] => parts.remove(0),
            _ => Self::new(SymbolKind::Group(parts), span),
        }
    }

    pub fn labelled(self, label: Label) -> Self {
        Self { label, ..self }
    }

    pub fn is_location(&self) -> bool {
        matches!(self.kind, SymbolKind::Location { .. })
    }

    /// Whether it is a location or `()`.
    pub fn is_marker(&self) -> bool {
        self.is_location() || matches!(&self.kind, SymbolKind::Group(parts) if parts.is_empty())
    }

    /// The symbols directly inside it.
    pub fn children(&self) -> &[Self] {
        match &self.kind {
            SymbolKind::Rule(_, parts) | SymbolKind::Group(parts) => parts,
            SymbolKind::Repeat(item, _) => std::slice::from_ref(item),
            _ => &[],
        }
    }
}

pub fn without_empty_groups(mut symbols: Vec<Symbol>) -> Vec<Symbol> {
    symbols.retain(|symbol| !symbol.is_marker() || !matches!(symbol.label, Label::None));
    symbols
}

/// The places of the symbols whose values a sequence has: those with a label, or else all.
pub fn selected(symbols: &[Symbol]) -> Vec<usize> {
    let has_label = |place: &usize| !matches!(symbols[*place].label, Label::None);
    match (0..symbols.len()).any(|place| has_label(&place)) {
        true => (0..symbols.len()).filter(has_label).collect(),
        false => (0..symbols.len()).collect(),
    }
}

/// For each rule, those of its name among which `#[cfg]` chooses. A use names the first.
pub fn twins(rules: &Rules) -> IdVec<RuleId, Vec<RuleId>> {
    let mut counts = BTreeMap::<_, usize>::new();
    let mut by_key = BTreeMap::<_, Vec<RuleId>>::new();
    let mut keys = Vec::new();
    for (id, Rule { source, suffix, .. }) in rules.entries() {
        // One source may give several rules the same suffix, and those are no twins.
        let count = counts.entry((source.span, suffix)).or_default();
        *count += 1;
        let key = (&source.name.text, suffix, *count);
        by_key.entry(key).or_default().push(id);
        keys.push(key);
    }
    keys.iter().map(|key| by_key[key].clone()).collect()
}

/// `symbols` and all the symbols inside them, in the order of the text.
pub fn all_within(symbols: &[Symbol]) -> impl Iterator<Item = &Symbol> {
    let mut pending: Vec<_> = symbols.iter().rev().collect();
    std::iter::from_fn(move || {
        let symbol = pending.pop()?;
        pending.extend(symbol.children().iter().rev());
        Some(symbol)
    })
}

impl Rule<'_> {
    /// What its `#[cfg]` attributes test.
    pub fn conditions(&self) -> Vec<String> {
        let around = self.within.iter().map(|it| &it.attributes);
        let all = [&self.source.attributes].into_iter().chain(around);
        all.flat_map(|it| attributes::conditions(it)).collect()
    }

    pub fn without_alternatives(&self) -> Self {
        Self {
            suffix: self.suffix.clone(),
            parameters: self.parameters.clone(),
            value_type: self.value_type.clone(),
            alternatives: Vec::new(),
            catch: None,
            ..*self
        }
    }

    /// All the symbols in its alternatives, at any depth.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        let alternatives = self.alternatives.iter();
        alternatives.flat_map(|alternative| all_within(&alternative.symbols))
    }

    /// The rules that it uses, each with its arguments.
    pub fn calls(&self) -> impl Iterator<Item = (RuleId, &[Symbol])> {
        self.symbols().filter_map(|symbol| match &symbol.kind {
            SymbolKind::Rule(callee, arguments) => Some((*callee, arguments.as_slice())),
            _ => None,
        })
    }
}
