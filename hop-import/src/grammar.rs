//! Rules with their names looked up, holding only what decides which inputs match.

use hop_gen::internal::collections::index::{Id, IdVec};

use crate::syntax::{self, Repeat, Span, Terminal};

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
    pub parameters: Vec<&'file str>,
    pub alternatives: Vec<Alternative<'file>>,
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
}

#[derive(Clone, Debug)]
pub enum SymbolKind {
    Terminal(Terminal),
    /// By its place in [`Rule::parameters`].
    Parameter(usize),
    Rule(RuleId, Vec<Symbol>),
    /// It is empty only as an argument or under a suffix, and never has just one part.
    Group(Vec<Symbol>),
    Repeat(Box<Symbol>, Repeat),
    Recovery,
}

impl Symbol {
    /// The symbol that matches `parts` in turn.
    pub fn group(parts: Vec<Self>, span: Span) -> Self {
        match <[Self; 1]>::try_from(without_empty_groups(parts)) {
            Ok([only]) => only,
            Err(parts) => Self {
                kind: SymbolKind::Group(parts),
                span,
            },
        }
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
    symbols.retain(|symbol| !matches!(&symbol.kind, SymbolKind::Group(parts) if parts.is_empty()));
    symbols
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
