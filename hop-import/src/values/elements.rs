//! Symbols as Hop's elements, which have a value only where one is taken.

use hop_gen::internal::collections::index::Id;

use super::types::outline;
use super::{Carrier, Need};
use crate::grammar::{
    Action, ActionKind, Alternative, Label, Rule, RuleId, Symbol, SymbolKind, TypePart, selected,
};
use crate::names::{self, Names};
use crate::report::Fallible;
use crate::syntax::{Repeat, Terminal};
use crate::tokens::Taken;

impl Carrier<'_, '_> {
    /// `symbol` with no label of its own. If its value `is_taken`, that is the one lalrpop gave it.
    pub(super) fn element(&mut self, symbol: &Symbol, is_taken: bool) -> Fallible<Symbol> {
        let mut need = |need| _ = is_taken && self.needs.insert(need);
        let kind = match &symbol.kind {
            SymbolKind::Terminal(terminal) => {
                need(Need::Terminal(terminal.clone(), Taken::Value));
                symbol.kind.clone()
            }
            SymbolKind::Parameter(place) => {
                need(Need::Parameter(self.current, *place));
                symbol.kind.clone()
            }
            SymbolKind::Rule(id, arguments) => {
                self.twins[*id].iter().for_each(|&it| need(Need::Rule(it)));
                let argument = |(place, argument)| {
                    self.element(argument, self.needs.contains(&Need::Parameter(*id, place)))
                };
                let arguments = arguments.iter().enumerate().map(argument);
                SymbolKind::Rule(*id, arguments.collect::<Fallible<_>>()?)
            }
            SymbolKind::Repeat(item, repeat) => {
                let may_go = self.locations.failing.contains(&item.span);
                if is_taken && may_go && *repeat != Repeat::AtLeastOne {
                    return self.lift_repeat(symbol, item, *repeat);
                }
                let mut item = self.element(item, is_taken)?;
                // `(a+)+` needs its parentheses, and those have a value only by a binding.
                if is_taken && matches!(item.kind, SymbolKind::Repeat(_, it) if it == *repeat) {
                    let inner = item.labelled(Label::Hop("it:".to_owned()));
                    item = Symbol::new(SymbolKind::Group(vec![inner]), symbol.span);
                }
                SymbolKind::Repeat(item.into(), *repeat)
            }
            SymbolKind::Group(parts) if is_taken => return self.valued_group(symbol, parts),
            SymbolKind::Group(parts) => {
                let parts = parts.iter().map(|part| self.element(part, false));
                SymbolKind::Group(parts.collect::<Fallible<_>>()?)
            }
            SymbolKind::Location { .. } if is_taken => {
                return self.lift_sequence(symbol, std::slice::from_ref(symbol));
            }
            SymbolKind::Location { .. } => SymbolKind::Group(Vec::new()),
            SymbolKind::Recovery | SymbolKind::Gap => symbol.kind.clone(),
        };
        Ok(Symbol::new(kind, symbol.span))
    }

    /// Hop's groups have no `()` and no location among their values, so such a one becomes a rule.
    fn valued_group(&mut self, group: &Symbol, parts: &[Symbol]) -> Fallible<Symbol> {
        let places = selected(parts);
        if places.is_empty() || places.iter().any(|&place| parts[place].is_location()) {
            return self.lift_sequence(group, parts);
        }
        if let [only] = places[..]
            && (0..parts.len()).all(|place| place == only || parts[place].is_marker())
        {
            return self.element(&parts[only], true);
        }
        let (mut names, mut elements) = (Names::default(), Vec::new());
        for (place, part) in parts.iter().enumerate() {
            let label = match places.contains(&place) {
                true => Label::Hop(format!("{}:", names.variable(&self.noun(part)))),
                false => Label::None,
            };
            elements.push(self.element(part, places.contains(&place))?.labelled(label));
        }
        Ok(Symbol::new(SymbolKind::Group(elements), group.span))
    }

    fn lift_sequence(&mut self, symbol: &Symbol, parts: &[Symbol]) -> Fallible<Symbol> {
        let (symbols, action) = self.sequence(parts, None, true)?;
        self.lift(symbol, vec![Alternative::added(symbols, action)])
    }

    /// Where `item` cannot match it is left out, and this rule is then left to give the value.
    fn lift_repeat(&mut self, symbol: &Symbol, item: &Symbol, repeat: Repeat) -> Fallible<Symbol> {
        let plain = |body: &str| {
            let (kind, body) = (ActionKind::Plain, body.to_owned());
            Some(Action { kind, body })
        };
        let item = self.element(item, true)?;
        let (none, some) = match repeat {
            Repeat::Optional => {
                let item = item.labelled(Label::Hop("it:".to_owned()));
                ("None", Alternative::added(vec![item], plain("Some(it)")))
            }
            _ => {
                let items = SymbolKind::Repeat(item.into(), Repeat::AtLeastOne);
                let items = Symbol::new(items, symbol.span);
                ("Vec::new()", Alternative::added(vec![items], None))
            }
        };
        self.lift(
            symbol,
            vec![Alternative::added(Vec::new(), plain(none)), some],
        )
    }

    /// The use of a new rule with these `alternatives`, which stands for `symbol`.
    fn lift(
        &mut self,
        symbol: &Symbol,
        mut alternatives: Vec<Alternative<'static>>,
    ) -> Fallible<Symbol> {
        let owner = &self.rules[self.current];
        let mut value_type = self.types.of_symbol(symbol)?;

        // It has those parameters of its owner that it uses.
        let mut used = Vec::new();
        let in_type = value_type.iter_mut().filter_map(|part| match part {
            TypePart::Of(parameter) => Some(parameter),
            TypePart::Code(_) => None,
        });
        let in_alternatives = alternatives.iter_mut().flat_map(|it| &mut it.symbols);
        (in_alternatives.chain(in_type)).for_each(|it| renumber(it, &mut used));

        let first = symbol.children().iter().find(|part| !part.is_marker());
        let id = RuleId::new(self.rules.len() + self.lifted.len());
        self.lifted.push(Rule {
            suffix: format!("{}_{}", owner.suffix, self.noun(first.unwrap_or(symbol))),
            is_public: false,
            is_optional: true,
            parameters: used.iter().map(|&place| owner.parameters[place]).collect(),
            value_type: Some(value_type),
            alternatives,
            ..owner.without_alternatives()
        });
        let argument = |&place| Symbol::new(SymbolKind::Parameter(place), symbol.span);
        let call = SymbolKind::Rule(id, used.iter().map(argument).collect());
        Ok(Symbol::new(call, symbol.span))
    }

    /// A word for the value of `symbol`.
    pub(super) fn noun(&self, symbol: &Symbol) -> String {
        let plural = |noun: String| format!("{}s", noun.strip_suffix('s').unwrap_or(&noun));
        match &symbol.kind {
            SymbolKind::Terminal(Terminal::Bare(text) | Terminal::Quoted(text)) => {
                names::last_word(text)
            }
            SymbolKind::Terminal(Terminal::Regex(_)) => "text".to_owned(),
            SymbolKind::Parameter(place) => {
                let parameters = &self.rules[self.current].parameters;
                names::last_word(parameters.get(*place).unwrap_or(&"it"))
            }
            SymbolKind::Rule(id, arguments) => match arguments.first() {
                None => names::last_word(&self.rules[*id].source.name.text),
                Some(first) if outline(&self.types.of_rule(*id)).starts_with("Vec<") => {
                    plural(self.noun(first))
                }
                Some(first) => self.noun(first),
            },
            SymbolKind::Group(parts) => match selected(parts)[..] {
                [] => "unit".to_owned(),
                [only] => self.noun(&parts[only]),
                _ => "part".to_owned(),
            },
            SymbolKind::Repeat(item, Repeat::Optional) => self.noun(item),
            SymbolKind::Repeat(item, _) => plural(self.noun(item)),
            SymbolKind::Location { side, .. } => side.field().to_owned(),
            SymbolKind::Recovery | SymbolKind::Gap => "error".to_owned(),
        }
    }
}

/// Gives each parameter in `symbol` its place in `used`, which gets those that are new.
fn renumber(symbol: &mut Symbol, used: &mut Vec<usize>) {
    match &mut symbol.kind {
        SymbolKind::Parameter(place) => {
            let known = used.iter().position(|it| it == place);
            used.extend(known.is_none().then_some(*place));
            *place = known.unwrap_or(used.len() - 1);
        }
        SymbolKind::Rule(_, parts) | SymbolKind::Group(parts) => {
            parts.iter_mut().for_each(|part| renumber(part, used));
        }
        SymbolKind::Repeat(item, _) => renumber(item, used),
        _ => {}
    }
}
