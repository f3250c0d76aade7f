//! Networks as `.hop` rules.

use super::expression::Expression;
use super::{Error, ErrorKind, plain};
use crate::collections::index::{Id, IdVec};
use crate::collections::intern::Interner;
use crate::diagnostic::Severity;
use crate::network::{Network, Nonterminal, NonterminalId, State, StateId, Symbol, TerminalId};
use crate::pipeline;

/// The symbols that a right part may have: first what can be read, then what can be compiled.
const SIZES: [usize; 2] = [400, 20_000];

/// The states that a rule may have and still be written as one expression.
const MAX_STATES: usize = 1_000;

/// How to write a network.
pub struct Style<'a> {
    /// All that comes before the rules.
    pub header: String,
    /// The name that a rule's name is made from.
    pub rule: &'a dyn Fn(&Nonterminal) -> String,
    /// A terminal, as a rule writes it.
    pub terminal: &'a dyn Fn(TerminalId) -> String,
}

/// A grammar that `hop check` accepts, for a plain network with one root.
pub fn grammar(network: Network, style: &Style) -> Result<String, Error> {
    let (starts, may_be_empty) = plain::starts(&network, &network.roots);
    if starts.is_empty() && !may_be_empty {
        return Err(Error::new(
            ErrorKind::Empty,
            "the result is empty: it has no sentence",
        ));
    }
    let mut cause = String::new();
    // Rules for states are shorter, but they change the handles, and so may bring a conflict.
    for most in SIZES {
        let text = format!("{}{}", style.header, rules(&network, style, most));
        match accepted(text) {
            Ok(text) => return Ok(text),
            Err(message) => cause = message,
        }
    }
    Err(Error::new(
        ErrorKind::TooLarge,
        format!("the result cannot be written as a grammar within the limits: {cause}"),
    ))
}

/// `text` if `hop check` accepts it, and else the first error.
pub fn accepted(text: String) -> Result<String, String> {
    let error = pipeline::compile(&text, None)
        .1
        .into_iter()
        .find(|it| it.severity == Severity::Error);
    error.map_or(Ok(text), |error| Err(error.message))
}

/// The rules to write, in order, and the name of each. The root is written only if it has a choice.
fn named_rules(
    network: &Network,
    style: &Style,
) -> (Vec<NonterminalId>, IdVec<NonterminalId, String>) {
    let root = network.roots[0];
    let (starts, may_be_empty) = plain::starts(network, &network.roots);
    let needs_root = may_be_empty || starts.len() > 1;
    let mut order: Vec<NonterminalId> = network.rules.ids().collect();
    order.retain(|id| needs_root || *id != root);
    order.sort_by_key(|id| (*id != root, !starts.contains(id)));

    let mut names = network.rules.filled(String::new());
    let mut taken = Interner::<NonterminalId, String>::default();
    for &id in &order {
        let namesake = match starts.first() {
            Some(&start) if id == root => start,
            _ => id,
        };
        let name = add_name(&mut taken, &(style.rule)(&network.rules[namesake]));
        names[id].clone_from(&taken[name]);
    }
    (order, names)
}

/// Each rule as one expression of at most `most` symbols, or else as a rule for each state.
fn rules(network: &Network, style: &Style, most: usize) -> String {
    let (order, names) = named_rules(network, style);
    let name = |symbol| match symbol {
        Symbol::Terminal(terminal) => (style.terminal)(terminal),
        Symbol::Call(callee) => names[callee].clone(),
    };
    let mut out = String::from("pub ");
    for id in order {
        let nonterminal = &network.rules[id];
        if id == network.roots[0] {
            let (starts, may_be_empty) = plain::starts(network, &network.roots);
            let mut calls: Vec<String> = starts.iter().map(|it| names[*it].clone()).collect();
            if may_be_empty {
                calls.push(String::new());
            }
            out += &rule(&names[id], calls.into_iter());
        } else if nonterminal.states.len() <= MAX_STATES
            && let Some(expression) = Expression::of(&nonterminal.states, most)
        {
            let choices = expression.choices().iter();
            out += &rule(&names[id], choices.map(|choice| choice.show(&name)));
        } else {
            out += &StateRules::new(nonterminal, &names[id], &name).all();
        }
    }
    out
}

/// Writes a right-recursive rule for each state that has a choice or is entered twice.
struct StateRules<'a> {
    states: &'a IdVec<StateId, State>,
    /// How many edges lead to each state.
    entering: IdVec<StateId, usize>,
    own_name: &'a str,
    name: &'a dyn Fn(Symbol) -> String,
}

impl<'a> StateRules<'a> {
    fn new(rule: &'a Nonterminal, own_name: &'a str, name: &'a dyn Fn(Symbol) -> String) -> Self {
        let mut entering = rule.states.filled(0);
        for (_, edge) in rule.edges() {
            entering[edge.to] += 1;
        }
        Self {
            states: &rule.states,
            entering,
            own_name,
            name,
        }
    }

    fn all(&self) -> String {
        let written = self.states.ids().filter(|id| !self.is_inline(*id));
        written.map(|id| self.rule_of(id)).collect()
    }

    /// Whether a state needs no rule of its own.
    fn is_inline(&self, id: StateId) -> bool {
        let State { edges, exits } = &self.states[id];
        edges.is_empty() || (edges.len() == 1 && exits.is_empty() && self.entering[id] == 1)
    }

    fn name_of(&self, id: StateId) -> String {
        match id {
            StateId::START => self.own_name.to_owned(),
            _ => format!("{}_at_{}", self.own_name, id.0),
        }
    }

    /// An alternative for each target of the state.
    fn rule_of(&self, id: StateId) -> String {
        let mut edges = self.states[id].edges.clone();
        edges.sort_by_key(|edge| edge.to);
        let alternatives = edges.chunk_by(|a, b| a.to == b.to).map(|alike| {
            let symbols: Vec<String> = alike.iter().map(|it| (self.name)(it.symbol)).collect();
            let rest = self.rest(alike[0].to);
            match symbols.as_slice() {
                [only] => format!("{only}{rest}"),
                _ => format!("({}){rest}", symbols.join(" | ")),
            }
        });
        rule(&self.name_of(id), alternatives)
    }

    /// What is read from a state on, with a space before each element.
    fn rest(&self, mut id: StateId) -> String {
        let mut text = String::new();
        while self.is_inline(id) {
            let Some(edge) = self.states[id].edges.first() else {
                return text;
            };
            text += &format!(" {}", (self.name)(edge.symbol));
            id = edge.to;
        }
        text += &format!(" {}", self.name_of(id));
        if !self.states[id].exits.is_empty() {
            text.push('?');
        }
        text
    }
}

/// Adds `stem` to `names`, with a number after it if it is taken.
pub fn add_name<I: Id>(names: &mut Interner<I, String>, stem: &str) -> I {
    let mut name = stem.to_owned();
    let mut number = 1;
    while names.find(&name).is_some() {
        number += 1;
        name = format!("{stem}_{number}");
    }
    names.intern(name)
}

fn rule(name: &str, alternatives: impl Iterator<Item = String>) -> String {
    let alternatives = Vec::from_iter(alternatives);
    let line = format!("{name} = {};\n", alternatives.join(" | "));
    if line.len() <= 100 {
        line
    } else {
        format!("{name}\n    = {};\n", alternatives.join("\n    | "))
    }
}

/// `text` as a literal of a grammar.
pub fn literal(text: &[u8]) -> String {
    match str::from_utf8(text) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", text.escape_ascii()),
    }
}
