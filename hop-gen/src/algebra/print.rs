//! Networks as `.hop` rules.

use super::expression::Expression;
use super::{Error, ErrorKind, plain};
use crate::collections::index::{Id, IdVec};
use crate::collections::intern::Interner;
use crate::diagnostic::Severity;
use crate::network::{Network, Nonterminal, NonterminalId, StateId, Symbol, TerminalId};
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

fn rules(network: &Network, style: &Style, most: usize) -> String {
    let (starts, may_be_empty) = plain::starts(network, &network.roots);
    let needs_root = may_be_empty || starts.len() > 1;
    let mut order: Vec<NonterminalId> = network
        .rules
        .ids()
        .filter(|id| needs_root || *id != network.roots[0])
        .collect();
    order.sort_by_key(|id| (*id != network.roots[0], !starts.contains(id)));
    let mut names: IdVec<NonterminalId, String> = network.rules.filled(String::new());
    let stem = |id: &NonterminalId| {
        (style.rule)(
            &network.rules[if *id == network.roots[0] {
                *starts.first().unwrap_or(id)
            } else {
                *id
            }],
        )
    };
    let mut taken = Interner::<NonterminalId, String>::default();
    for id in &order {
        let place = add_name(&mut taken, &stem(id));
        names[*id].clone_from(&taken[place]);
    }
    let name = |symbol| match symbol {
        Symbol::Terminal(terminal) => (style.terminal)(terminal),
        Symbol::Call(callee) => names[callee].clone(),
    };

    let mut out = String::from("pub ");
    for id in order {
        let states = &network.rules[id].states;
        if id == network.roots[0] {
            let calls = starts.iter().map(|start| names[*start].clone());
            out += &rule(&names[id], calls.chain(may_be_empty.then(String::new)));
        } else if let Some(expression) = (states.len() <= MAX_STATES)
            .then(|| Expression::of(states, most))
            .flatten()
        {
            out += &rule(
                &names[id],
                expression.choices().iter().map(|choice| choice.show(&name)),
            );
        } else {
            out += &state_rules(&network.rules[id], &names[id], &name);
        }
    }
    out
}

/// A right-recursive rule for each state that has a choice or is entered twice.
fn state_rules(nonterminal: &Nonterminal, own: &str, name: &dyn Fn(Symbol) -> String) -> String {
    let mut entries = nonterminal.states.filled(0);
    nonterminal
        .edges()
        .for_each(|(_, edge)| entries[edge.to] += 1);
    let state_name = |id: StateId| {
        if id == StateId::START {
            own.to_owned()
        } else {
            format!("{own}_at_{}", id.0)
        }
    };
    let is_inline = |id: StateId| match (
        &nonterminal.states[id].edges[..],
        &nonterminal.states[id].exits[..],
    ) {
        ([], _) => true,
        ([_], []) => entries[id] == 1,
        _ => false,
    };
    let rest = |mut id: StateId| {
        let mut text = String::new();
        while let Some(edge) = nonterminal.states[id]
            .edges
            .first()
            .filter(|_| is_inline(id))
        {
            (text, id) = (format!("{text} {}", name(edge.symbol)), edge.to);
        }
        let suffix = if nonterminal.states[id].exits.is_empty() {
            ""
        } else {
            "?"
        };
        if is_inline(id) {
            text
        } else {
            format!("{text} {}{suffix}", state_name(id))
        }
    };
    let one = |(id, state): (StateId, &crate::network::State)| {
        let mut edges = state.edges.clone();
        edges.sort_by_key(|edge| edge.to);
        let alternatives = edges.chunk_by(|a, b| a.to == b.to).map(|alike| {
            let symbols = Vec::from_iter(alike.iter().map(|edge| name(edge.symbol))).join(" | ");
            (if alike.len() > 1 {
                format!("({symbols})")
            } else {
                symbols
            }) + &rest(alike[0].to)
        });
        rule(&state_name(id), alternatives)
    };
    nonterminal
        .states
        .entries()
        .filter(|(id, _)| !is_inline(*id))
        .map(one)
        .collect()
}

/// Adds `stem` to `names`, with a number after it if it is taken.
pub fn add_name<I: Id>(names: &mut Interner<I, String>, stem: &str) -> I {
    let mut candidates =
        std::iter::once(stem.to_owned()).chain((2..).map(|number| format!("{stem}_{number}")));
    names.intern(
        candidates
            .find(|name| names.find(name).is_none())
            .expect("the numbers do not run out"),
    )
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
    str::from_utf8(text).map_or_else(
        |_| format!("b\"{}\"", text.escape_ascii()),
        |text| format!("{text:?}"),
    )
}
