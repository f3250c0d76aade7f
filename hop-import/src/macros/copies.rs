//! Makes the copies of rules, each with just the alternatives that can match.
//!
//! Whether an alternative can match depends on the rules in it. So every copy starts with none, and
//! is made again whenever a copy that it asked about gets its first. What is left at the end
//! without one has no sentence.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use hop_gen::internal::collections::index::IdVec;

use super::conditions::Conditions;
use super::parameters;
use crate::grammar::{
    ActionKind, Alternative, Rule, RuleId, Rules, Symbol, SymbolKind, Type, TypePart,
    without_empty_groups,
};
use crate::names;
use crate::report::{self, Fallible};
use crate::syntax::{self, Repeat, Span, Terminal};

/// How many copies all macros together may have.
const MAX_COPIES: usize = 10_000;

/// What the copies are made for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// Only to decide conditions. All else stays, since values are still to come from it.
    Conditions,
    /// Also to leave out what cannot match, and needless parentheses.
    All,
}

/// What a copy knows of one argument.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Argument {
    /// Only that it matches something. The copy has a parameter for it.
    Open,
    /// It is this string.
    Text(String),
    /// It matches nothing.
    Nothing,
}

/// A rule, for one list of arguments.
pub struct Copy<'file> {
    pub original: RuleId,
    arguments: Vec<Argument>,
    /// Its ids are those of copies.
    pub rule: Rule<'file>,
    pub omissions: Vec<(Omission<'file>, Obstacle)>,
    /// The copies that found it without an alternative.
    waiting: BTreeSet<RuleId>,
    is_pending: bool,
}

impl Copy<'_> {
    pub fn can_match(&self) -> bool {
        !self.rule.alternatives.is_empty()
    }
}

/// A part of a rule that a copy lacks, though no condition rules it out.
pub enum Omission<'file> {
    Alternative(&'file syntax::Alternative),
    /// One that the alternative can do without.
    Symbol(Span),
}

/// Why a symbol matches nothing.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    Recovery,
    /// It needs the rule or parameter that is written here.
    NoMatch(Span),
}

/// A part of a copy, or why there is none.
type Copied<T> = Result<T, Obstacle>;

/// The copies, and the first use of each terminal in them or in their omissions.
pub fn make<'file>(
    rules: &Rules<'file>,
    task: Task,
) -> Fallible<(IdVec<RuleId, Copy<'file>>, BTreeMap<Terminal, Span>)> {
    let mut copier = Copier {
        rules,
        task,
        fixes_strings: parameters::that_fix_strings(rules),
        copies: IdVec::default(),
        ids: BTreeMap::new(),
        pending: VecDeque::new(),
        terminals: BTreeMap::new(),
        conditions: Conditions::default(),
    };
    for (id, rule) in rules.entries() {
        if rule.parameters.is_empty() {
            copier.id_of(id, Vec::new());
        }
    }
    let limit = copier.copies.len() + MAX_COPIES;
    while let Some(id) = copier.pending.pop_front() {
        if copier.copies.len() > limit {
            let message = format!("macros are past the limit of {MAX_COPIES} copies");
            let span = copier.copies[id].rule.source.name.span;
            return Err(report::too_large(span, message).into());
        }
        copier.fill(id)?;
    }
    Ok((copier.copies, copier.terminals))
}

struct Copier<'a, 'file> {
    rules: &'a Rules<'file>,
    fixes_strings: IdVec<RuleId, Vec<bool>>,
    copies: IdVec<RuleId, Copy<'file>>,
    ids: BTreeMap<(RuleId, Vec<Argument>), RuleId>,
    pending: VecDeque<RuleId>,
    terminals: BTreeMap<Terminal, Span>,
    conditions: Conditions,
    task: Task,
}

impl<'file> Copier<'_, 'file> {
    /// The copy of `original` for `arguments`, which is added if it is new.
    fn id_of(&mut self, original: RuleId, arguments: Vec<Argument>) -> RuleId {
        let key = (original, arguments.clone());
        if let Some(&id) = self.ids.get(&key) {
            return id;
        }
        let whole = &self.rules[original];
        let mut rule = Rule {
            parameters: Vec::new(),
            ..whole.without_alternatives()
        };
        for (&parameter, argument) in whole.parameters.iter().zip(&arguments) {
            match argument {
                Argument::Open => rule.parameters.push(parameter),
                Argument::Text(text) => rule.suffix += &format!("_{}", names::words(text)),
                Argument::Nothing => rule.suffix += &format!("_without_{parameter}"),
            }
        }
        let id = self.copies.add(Copy {
            original,
            arguments,
            rule,
            omissions: Vec::new(),
            waiting: BTreeSet::new(),
            is_pending: true,
        });
        self.ids.insert(key, id);
        self.pending.push_back(id);
        id
    }

    /// Gives the copy `id` the alternatives that are known to match by now.
    fn fill(&mut self, id: RuleId) -> Fallible<()> {
        self.copies[id].is_pending = false;
        let whole = &self.rules[self.copies[id].original];
        let value_type = whole.value_type.as_ref();
        self.copies[id].rule.value_type = value_type.map(|it| self.value_type(id, it));
        self.copies[id].omissions.clear();
        let mut alternatives = Vec::new();
        for alternative in &whole.alternatives {
            if let Some((condition, place)) = alternative.condition {
                let text = match &self.copies[id].arguments[place] {
                    Argument::Text(text) => Some(text.as_str()),
                    _ => None,
                };
                if !self.conditions.holds(condition, text)? {
                    continue;
                }
            }
            let omitted_before = self.copies[id].omissions.len();
            let copy = |symbols| Alternative {
                symbols,
                condition: None,
                action: alternative.action.clone(),
                ..*alternative
            };
            match self.sequence(id, &alternative.symbols) {
                Ok(symbols) if self.task == Task::Conditions => alternatives.push(copy(symbols)),
                Ok(symbols) => alternatives.push(copy(without_empty_groups(symbols))),
                Err(obstacle) => {
                    let Copy {
                        omissions, rule, ..
                    } = &mut self.copies[id];
                    omissions.truncate(omitted_before);
                    if (alternative.action.as_ref()).is_some_and(|it| it.kind == ActionKind::Catch)
                    {
                        rule.catch = Some(copy(Vec::new()));
                        continue;
                    }
                    let whole = alternative.source.map(Omission::Alternative);
                    omissions.extend(whole.map(|whole| (whole, obstacle)));
                }
            }
        }
        self.copies[id].rule.alternatives = alternatives;

        if self.copies[id].can_match() {
            for user in std::mem::take(&mut self.copies[id].waiting) {
                if !std::mem::replace(&mut self.copies[user].is_pending, true) {
                    self.pending.push_back(user);
                }
            }
        }
        Ok(())
    }

    /// The type of the copy `id`. What matches nothing has no type left, and gives `()`.
    fn value_type(&mut self, id: RuleId, whole: &Type) -> Type {
        let part = |part: &TypePart| match part {
            TypePart::Code(_) => part.clone(),
            TypePart::Of(symbol) => {
                (self.symbol(id, symbol)).map_or(TypePart::Code("()".to_owned()), TypePart::Of)
            }
        };
        whole.iter().map(part).collect()
    }

    /// Goes on past an obstacle, since the terminals after it are tokens to lalrpop all the same.
    fn sequence(&mut self, id: RuleId, symbols: &[Symbol]) -> Copied<Vec<Symbol>> {
        let parts: Vec<_> = symbols.iter().map(|part| self.symbol(id, part)).collect();
        match parts.iter().filter_map(|part| part.as_ref().err()).min() {
            Some(obstacle) => Err(obstacle.clone()),
            None => parts.into_iter().collect(),
        }
    }

    /// What `symbol` becomes in the copy `id`.
    fn symbol(&mut self, id: RuleId, symbol: &Symbol) -> Copied<Symbol> {
        let span = symbol.span;
        let kind = match &symbol.kind {
            SymbolKind::Terminal(terminal) => self.terminal(terminal.clone(), span),
            SymbolKind::Parameter(place) => {
                let arguments = &self.copies[id].arguments;
                match &arguments[*place] {
                    Argument::Open => {
                        let open_before = arguments[..*place]
                            .iter()
                            .filter(|it| **it == Argument::Open);
                        SymbolKind::Parameter(open_before.count())
                    }
                    Argument::Text(text) => self.terminal(Terminal::Quoted(text.clone()), span),
                    Argument::Nothing => return Err(Obstacle::NoMatch(span)),
                }
            }
            SymbolKind::Rule(callee, arguments) => self.call(id, *callee, arguments, span)?,
            SymbolKind::Group(parts) if self.task == Task::All => {
                let group = Symbol::group(self.sequence(id, parts)?, span);
                return Ok(group.labelled(symbol.label.clone()));
            }
            SymbolKind::Group(parts) => SymbolKind::Group(self.sequence(id, parts)?),
            SymbolKind::Repeat(item, repeat) => match (self.symbol(id, item), repeat) {
                (Ok(item), _) => SymbolKind::Repeat(Box::new(item), *repeat),
                (Err(obstacle), Repeat::AtLeastOne) => return Err(obstacle),
                (Err(obstacle), Repeat::Optional | Repeat::Any) => {
                    let omission = (Omission::Symbol(span), obstacle);
                    self.copies[id].omissions.push(omission);
                    SymbolKind::Group(Vec::new())
                }
            },
            SymbolKind::Recovery if self.task == Task::All => return Err(Obstacle::Recovery),
            SymbolKind::Recovery | SymbolKind::Location { .. } | SymbolKind::Gap => {
                symbol.kind.clone()
            }
        };
        Ok(Symbol::new(kind, span).labelled(symbol.label.clone()))
    }

    fn terminal(&mut self, terminal: Terminal, span: Span) -> SymbolKind {
        let first_use = self.terminals.entry(terminal.clone()).or_insert(span);
        *first_use = span.min(*first_use);
        SymbolKind::Terminal(terminal)
    }

    /// The use of a copy of `callee` that stands for `callee<given>` in the copy `id`.
    fn call(
        &mut self,
        id: RuleId,
        callee: RuleId,
        given: &[Symbol],
        span: Span,
    ) -> Copied<SymbolKind> {
        let (mut arguments, mut open, mut omissions) = (Vec::new(), Vec::new(), Vec::new());
        for (place, argument) in given.iter().enumerate() {
            if self.fixes_strings[callee][place]
                && let Some(text) = self.string(id, argument)
            {
                arguments.push(Argument::Text(text.to_owned()));
                continue;
            }
            match self.symbol(id, argument) {
                Ok(symbol) => {
                    arguments.push(Argument::Open);
                    open.push(symbol);
                }
                Err(obstacle) => {
                    arguments.push(Argument::Nothing);
                    omissions.push((Omission::Symbol(argument.span), obstacle));
                }
            }
        }
        let copy = self.id_of(callee, arguments);
        if self.task == Task::All && !self.copies[copy].can_match() {
            self.copies[copy].waiting.insert(id);
            let of_arguments = omissions.into_iter().map(|(_, obstacle)| obstacle).min();
            return Err(of_arguments.unwrap_or(Obstacle::NoMatch(span)));
        }
        self.copies[id].omissions.extend(omissions);
        Ok(SymbolKind::Rule(copy, open))
    }

    /// The string that `symbol` is in the copy `id`, if it is one.
    fn string<'s>(&'s self, id: RuleId, symbol: &'s Symbol) -> Option<&'s str> {
        match &symbol.kind {
            SymbolKind::Terminal(Terminal::Quoted(text)) => Some(text),
            SymbolKind::Parameter(place) => match &self.copies[id].arguments[*place] {
                Argument::Text(text) => Some(text),
                _ => None,
            },
            _ => None,
        }
    }
}
