//! The types of rules and symbols, inferred as lalrpop does where none is written.

use std::collections::BTreeMap;

use hop_gen::internal::collections::index::IdVec;

use crate::grammar::{
    Alternative, Rule, RuleId, Rules, Symbol, SymbolKind, Type, TypePart, selected,
};
use crate::interface::{Interface, TEXT};
use crate::report::{self, Fallible};
use crate::syntax::{Repeat, Terminal};
use crate::tokens::Pattern;

/// How many bytes a type may have. Each rule that infers one can double it.
const MAX_LENGTH: usize = 10_000;

/// In each type here, the only symbols are parameters of the rule that it is asked for.
pub struct Types<'a> {
    interface: &'a Interface<'a>,
    /// Of the user's tokens whose patterns name one.
    of_tokens: BTreeMap<&'a Terminal, String>,
    of_rules: IdVec<RuleId, Result<Type, Lack>>,
}

/// Why something has no type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lack {
    TooLong,
    Unknown,
}

impl<'a> Types<'a> {
    pub fn infer(rules: &Rules, interface: &'a Interface) -> Fallible<Self> {
        let conversions = interface.tokens.iter().flat_map(|it| &it.conversions);
        let typed = conversions.filter_map(|it| Some((&it.terminal, Pattern::of(it).value_type?)));
        let mut types = Self {
            interface,
            of_tokens: typed.collect(),
            of_rules: rules.filled(Err(Lack::Unknown)),
        };

        // Each round goes the other way, so that a chain of rules in either order takes one.
        let mut unknown = Vec::from_iter(rules.ids());
        let mut count = usize::MAX;
        while unknown.len() < count {
            count = unknown.len();
            unknown.reverse();
            unknown.retain(|&id| {
                types.of_rules[id] = types.find(&rules[id]);
                types.of_rules[id].is_err()
            });
        }

        unknown.retain(|&id| !rules[id].alternatives.is_empty());
        let lack = |&id: &RuleId| (types.of_rules[id].as_ref().err().copied(), id);
        let Some((lack, id)) = unknown.iter().map(lack).min() else {
            return Ok(types);
        };
        let name = &rules[id].source.name;
        let error = match lack {
            Some(Lack::TooLong) => {
                let message = format!("this rule's type is past the limit of {MAX_LENGTH} bytes");
                report::too_large(name.span, message)
            }
            _ => {
                let message = format!("the type of `{}` cannot be inferred", name.text);
                let help = format!("write it, as in `{}: Type = ...`", name.text);
                report::coded("no-value", name.span, message).help(help)
            }
        };
        Err(error.into())
    }

    /// Only a rule with no alternative can lack a type by now, and it has no value either.
    pub fn of_rule(&self, id: RuleId) -> Type {
        self.of_rules[id].clone().unwrap_or_else(|_| code("()"))
    }

    pub fn of_symbol(&self, symbol: &Symbol) -> Fallible<Type> {
        self.symbol(symbol).map_err(|_| {
            let message = "the type of this cannot be inferred; give it a rule with a type";
            report::coded("no-value", symbol.span, message).into()
        })
    }

    fn find(&self, rule: &Rule) -> Result<Type, Lack> {
        if let Some(written) = &rule.value_type {
            return join(written.iter().map(|part| match part {
                TypePart::Code(_) => Ok(vec![part.clone()]),
                TypePart::Of(symbol) => self.symbol(symbol),
            }));
        }
        let has_no_code = |it: &&Alternative| it.source.is_none_or(|it| it.code().is_none());
        let alternatives = rule.alternatives.iter().filter(has_no_code);
        let found = alternatives.map(|it| self.sequence(&it.symbols));
        let best = found.min_by_key(|it| it.as_ref().err().copied());
        best.unwrap_or(Err(Lack::Unknown))
    }

    fn sequence(&self, symbols: &[Symbol]) -> Result<Type, Lack> {
        let places = selected(symbols);
        if let [only] = places[..] {
            return self.symbol(&symbols[only]);
        }
        let parts = places.iter().map(|&place| self.symbol(&symbols[place]));
        let with_commas = parts.flat_map(|part| [Ok(code(", ")), part]).skip(1);
        enclose("(", join(with_commas), ")")
    }

    fn symbol(&self, symbol: &Symbol) -> Result<Type, Lack> {
        match &symbol.kind {
            SymbolKind::Terminal(terminal) => {
                let written = self.of_tokens.get(terminal).cloned();
                let own = written.or_else(|| self.interface.token_type());
                Ok(code(own.as_deref().unwrap_or(TEXT)))
            }
            SymbolKind::Parameter(_) => {
                let parameter = Symbol::new(symbol.kind.clone(), symbol.span);
                Ok(vec![TypePart::Of(parameter)])
            }
            SymbolKind::Rule(id, arguments) => {
                let parts = self.of_rules[*id].as_ref().map_err(|lack| *lack)?;
                let given = Vec::from_iter(arguments.iter().map(|it| self.symbol(it)));
                join(parts.iter().map(|part| match part.parameter() {
                    Some(place) => given[place].clone(),
                    None => Ok(vec![part.clone()]),
                }))
            }
            SymbolKind::Group(parts) => self.sequence(parts),
            SymbolKind::Repeat(item, Repeat::Optional) => {
                enclose("Option<", self.symbol(item), ">")
            }
            SymbolKind::Repeat(item, _) => enclose("Vec<", self.symbol(item), ">"),
            SymbolKind::Recovery => Ok(code(&self.interface.lalrpop_type("ErrorRecovery"))),
            SymbolKind::Location { .. } => Ok(code(self.interface.location_type())),
            SymbolKind::Gap => unreachable!("gaps come later"),
        }
    }
}

/// `value_type` as text, where `parameter` writes a parameter by its place.
pub fn spelled(value_type: &Type, parameter: impl Fn(usize) -> String) -> String {
    let part = |part: &TypePart| match part {
        TypePart::Code(code) => code.clone(),
        TypePart::Of(_) => part.parameter().map(&parameter).unwrap_or_default(),
    };
    value_type.iter().map(part).collect()
}

/// `value_type` as text that tells its parameters apart.
pub fn outline(value_type: &Type) -> String {
    spelled(value_type, |place| format!("#{place}"))
}

fn code(text: &str) -> Type {
    vec![TypePart::Code(text.to_owned())]
}

fn enclose(before: &str, inner: Result<Type, Lack>, after: &str) -> Result<Type, Lack> {
    join([Ok(code(before)), inner, Ok(code(after))])
}

fn join(parts: impl IntoIterator<Item = Result<Type, Lack>>) -> Result<Type, Lack> {
    let (mut joined, mut length) = (Type::new(), 0);
    for part in parts {
        let part = part?;
        length += outline(&part).len();
        if length > MAX_LENGTH {
            return Err(Lack::TooLong);
        }
        joined.extend(part);
    }
    Ok(joined)
}
