//! The nonterminals that lalrpop makes of a grammar, and the order in which it inlines them.

use std::collections::{BTreeMap, BTreeSet};

use hop_gen::internal::collections::index::{Id, IdVec};

use crate::attributes;
use crate::grammar::{self, Label, RuleId, Rules, Side, Symbol, SymbolKind};
use crate::macros::Conditions;
use crate::report::{self, Fallible};
use crate::syntax::{Repeat, Span, Terminal};

/// How many bytes the names of all instances may have. It ends a macro that grows without end.
const MAX_NAMES: usize = 10 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct InstanceId(usize);

impl Id for InstanceId {
    fn new(index: usize) -> Self {
        Self(index)
    }

    fn index(self) -> usize {
        self.0
    }
}

pub type Instances = IdVec<InstanceId, Instance>;

/// A symbol with its arguments filled in.
pub struct Instance {
    pub form: Form,
    /// What lalrpop calls it.
    pub name: String,
    /// If it is inlined, how many names are before it.
    pub turn: Option<usize>,
    pub productions: Vec<Production>,
}

/// What tells instances apart. Unlike lalrpop's, they keep where they are written.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    Terminal(Terminal),
    Recovery,
    Location(Side, Span),
    Rule(RuleId, Vec<InstanceId>),
    Group(Vec<Part>),
    Repeat(Part, Repeat),
}

pub struct Production {
    /// The alternative, if the file has one for it.
    pub source: Option<Span>,
    pub parts: Vec<Part>,
}

/// A symbol of a production.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Part {
    pub instance: InstanceId,
    pub span: Span,
}

pub fn expand(rules: &Rules) -> Fallible<Instances> {
    let mut expander = Expander {
        rules,
        twins: grammar::twins(rules),
        instances: IdVec::default(),
        ids: BTreeMap::new(),
        conditions: Conditions::default(),
        name_bytes: 0,
    };
    for (id, rule) in rules.entries() {
        if rule.parameters.is_empty() {
            expander.rule(id, Vec::new());
        }
    }
    let mut next = 0;
    while next < expander.instances.len() {
        expander.fill(InstanceId(next))?;
        next += 1;
    }
    let mut instances = expander.instances;
    set_turns(&mut instances);
    Ok(instances)
}

struct Expander<'a, 'file> {
    rules: &'a Rules<'file>,
    twins: IdVec<RuleId, Vec<RuleId>>,
    instances: Instances,
    ids: BTreeMap<Form, InstanceId>,
    conditions: Conditions,
    name_bytes: usize,
}

impl Expander<'_, '_> {
    /// The instance of `form`, which is added if it is new.
    fn intern(&mut self, form: Form, name: String, is_inline: bool) -> InstanceId {
        *self.ids.entry(form.clone()).or_insert_with(|| {
            self.name_bytes += name.len();
            self.instances.add(Instance {
                form,
                name,
                turn: is_inline.then_some(0),
                productions: Vec::new(),
            })
        })
    }

    fn rule(&mut self, id: RuleId, arguments: Vec<InstanceId>) -> InstanceId {
        let rule = &self.rules[id];
        let mut name = format!("{}{}", rule.source.name.text, rule.suffix);
        if !arguments.is_empty() {
            let names = Vec::from_iter(arguments.iter().map(|&it| &*self.instances[it].name));
            name += &format!("<{}>", names.join(", "));
        }
        let is_inline = attributes::find(&rule.source.attributes, "inline").is_some();
        self.intern(Form::Rule(id, arguments), name, is_inline)
    }

    fn repeat(&mut self, item: Part, repeat: Repeat) -> InstanceId {
        let name = format!("{}{repeat}", self.instances[item.instance].name);
        self.intern(
            Form::Repeat(item, repeat),
            name,
            repeat != Repeat::AtLeastOne,
        )
    }

    fn parts(&mut self, symbols: &[Symbol], arguments: &[InstanceId]) -> Vec<Part> {
        symbols.iter().map(|it| self.part(it, arguments)).collect()
    }

    fn part(&mut self, symbol: &Symbol, arguments: &[InstanceId]) -> Part {
        let (span, children) = (symbol.span, self.parts(symbol.children(), arguments));
        let instance = match &symbol.kind {
            SymbolKind::Terminal(terminal) => {
                let name = match terminal {
                    Terminal::Regex(pattern) => format!("r#{pattern:?}#"),
                    _ => terminal.to_string(),
                };
                self.intern(Form::Terminal(terminal.clone()), name, false)
            }
            SymbolKind::Parameter(place) => arguments[*place],
            SymbolKind::Rule(id, _) => {
                self.rule(*id, children.iter().map(|it| it.instance).collect())
            }
            SymbolKind::Group(parts) => {
                let name = |(symbol, part): (&Symbol, &Part)| {
                    let name = &self.instances[part.instance].name;
                    match symbol.label {
                        Label::None => name.clone(),
                        _ => format!("<{name}>"),
                    }
                };
                let names = Vec::from_iter(parts.iter().zip(&children).map(name));
                self.intern(
                    Form::Group(children),
                    format!("({})", names.join(" ")),
                    true,
                )
            }
            SymbolKind::Repeat(_, repeat) => self.repeat(children[0], *repeat),
            SymbolKind::Location { side, is_action } => {
                // An action is no symbol to lalrpop, so it must not move the turn of one.
                let name = if *is_action { "" } else { side.sign() };
                self.intern(Form::Location(*side, span), name.to_owned(), true)
            }
            SymbolKind::Recovery => self.intern(Form::Recovery, "error".to_owned(), false),
            SymbolKind::Gap => unreachable!("gaps come later"),
        };
        Part { instance, span }
    }

    /// Gives the instance `id` its productions.
    fn fill(&mut self, id: InstanceId) -> Fallible<()> {
        let sequences = match self.instances[id].form.clone() {
            Form::Rule(rule, arguments) => return self.fill_rule(id, rule, &arguments),
            Form::Terminal(_) | Form::Recovery => Vec::new(),
            Form::Location(..) => vec![Vec::new()],
            Form::Group(parts) => vec![parts],
            Form::Repeat(item, Repeat::Optional) => vec![vec![item], Vec::new()],
            Form::Repeat(item, repeat) => {
                let instance = self.repeat(item, Repeat::AtLeastOne);
                let some = Part { instance, ..item };
                match repeat {
                    Repeat::Any => vec![Vec::new(), vec![some]],
                    _ => vec![vec![item], vec![some, item]],
                }
            }
        };
        let source = None;
        let productions = sequences
            .into_iter()
            .map(|parts| Production { source, parts });
        self.instances[id].productions = productions.collect();
        Ok(())
    }

    fn fill_rule(
        &mut self,
        id: InstanceId,
        rule: RuleId,
        arguments: &[InstanceId],
    ) -> Fallible<()> {
        let rules = self.rules;
        if self.name_bytes > MAX_NAMES {
            let message =
                format!("macros are past the limit of {MAX_NAMES} bytes when written out");
            return Err(report::too_large(rules[rule].source.name.span, message).into());
        }
        let twins = self.twins[rule].clone();
        for alternative in twins.iter().flat_map(|&it| &rules[it].alternatives) {
            if let Some((condition, place)) = alternative.condition {
                let text = match &self.instances[arguments[place]].form {
                    Form::Terminal(Terminal::Quoted(text)) => Some(text.as_str()),
                    _ => None,
                };
                if !self.conditions.holds(condition, text)? {
                    continue;
                }
            }
            let production = Production {
                source: alternative.source.map(|it| it.span),
                parts: self.parts(&alternative.symbols, arguments),
            };
            self.instances[id].productions.push(production);
        }
        Ok(())
    }
}

/// lalrpop goes through the names in order. Before each it inlines those that it uses, last first.
fn set_turns(instances: &mut Instances) {
    let inlined = instances.iter().filter(|it| it.turn.is_some());
    let by_name = BTreeMap::from_iter(inlined.map(|it| (it.name.as_str(), it)));
    let (mut turns, mut seen) = (BTreeMap::new(), BTreeSet::new());
    // Each name, and whether those that it uses have had their turns.
    let mut pending = Vec::from_iter(by_name.keys().rev().map(|&name| (name, false)));
    while let Some((name, is_ready)) = pending.pop() {
        if is_ready {
            turns.insert(name.to_owned(), turns.len());
        } else if seen.insert(name) {
            pending.push((name, true));
            let parts = by_name[name].productions.iter().flat_map(|it| &it.parts);
            let used = parts.map(|part| &instances[part.instance]);
            pending.extend(
                used.filter(|it| it.turn.is_some())
                    .map(|it| (&*it.name, false)),
            );
        }
    }
    for id in instances.ids() {
        instances[id].turn = instances[id].turn.map(|_| turns[&instances[id].name]);
    }
}
