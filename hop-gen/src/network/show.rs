//! Networks and their marks as text, for tests.
//!
//! A line is an edge or an exit: its state, its gap in braces, and what it reads.
//!
//! ```text
//! s:
//!   0 "a" -> 1
//!   1 {wrap token} "b" -> 2
//!   2 {close s} exit
//! ```
//!
//! The root of `s` is `^s`. Further rules that come from `s` are `s/2` and so on, and the roles of
//! `"-"` are `"-"/1` and `"-"/2`.

use std::fmt::Write;

use super::marks::{Child, Frame, GapId, Key, Mark};
use super::{Network, NonterminalId, Symbol};
use crate::grammar::Grammar;
use crate::lower::Lowering;
use crate::precedence::matrix::role_name;

/// The checked grammar of `text`, which has no error.
pub fn grammar(text: &str) -> Grammar {
    let (grammar, diagnostics) = crate::check::read(text);
    grammar.unwrap_or_else(|| panic!("{diagnostics:#?}"))
}

/// Every rule of `network` but the roots.
pub fn network(network: &Network, lowering: &Lowering) -> String {
    let shown = network.rules.ids().filter(|id| !network.roots.contains(id));
    shown.map(|id| rule(network, id, lowering)).collect()
}

/// One rule.
pub fn rule(network: &Network, id: NonterminalId, lowering: &Lowering) -> String {
    let braced = |id: GapId| match id {
        GapId::EMPTY => String::new(),
        _ => format!(" {{{}}}", gap(id, lowering)),
    };
    let name = |it| symbol(network, it, lowering.grammar);
    let mut text = format!("{}:\n", name(Symbol::Call(id)));
    for (from, state) in network.rules[id].states.entries() {
        for edge in &state.edges {
            let (gap, symbol) = (braced(edge.gap), name(edge.symbol));
            writeln!(text, "  {}{gap} {symbol} -> {}", from.0, edge.to.0).unwrap();
        }
        for &exit in &state.exits {
            writeln!(text, "  {}{} exit", from.0, braced(exit)).unwrap();
        }
    }
    text
}

/// The name of a terminal or a rule.
pub fn symbol(network: &Network, symbol: Symbol, grammar: &Grammar) -> String {
    let id = match symbol {
        Symbol::Terminal(terminal) => return role_name(terminal, network, grammar),
        Symbol::Call(id) => id,
    };
    let origin = network.rules[id].origin;
    let name = &grammar.rules[origin].name;
    if network.roots.contains(&id) {
        return format!("^{name}");
    }
    let is_earlier_copy = |other: &NonterminalId| {
        *other < id && network.rules[*other].origin == origin && !network.roots.contains(other)
    };
    match network.rules.ids().filter(is_earlier_copy).count() {
        0 => name.clone(),
        earlier => format!("{name}/{}", earlier + 1),
    }
}

/// The marks of a gap, then the tokens that it forbids.
pub fn gap(id: GapId, lowering: &Lowering) -> String {
    let gap = &lowering.gaps[id];
    let mut parts: Vec<String> = gap.marks.iter().map(|it| mark(*it, lowering)).collect();
    for &token in &gap.forbidden {
        parts.push(format!("!{}", lowering.grammar.tokens[token].name));
    }
    parts.join(", ")
}

/// One mark. Actions and stacks show as their numbers.
pub fn mark(mark: Mark, lowering: &Lowering) -> String {
    let braced = |id: &GapId| format!("{{{}}}", gap(*id, lowering));
    let child = |child| match child {
        Child::Token => "token",
        Child::Node => "node",
    };
    let key = |key| match key {
        Key::Level(level) => format!("level {level}"),
        Key::Fixed(key) => key.to_string(),
    };
    match mark {
        Mark::Open(Frame::Node) => "open".to_owned(),
        Mark::Open(Frame::Group) => "open group".to_owned(),
        Mark::Wrap(Frame::Node, it) => format!("wrap {}", child(it)),
        Mark::Wrap(Frame::Group, it) => format!("wrap {} in group", child(it)),
        Mark::Close(label) => {
            let rule = lowering.plan.labels[label].rule;
            format!("close {}", lowering.grammar.rules[rule].name)
        }
        Mark::CloseGroup(action) => format!("close group {}", action.0),
        Mark::Field(it, names) => {
            let names = lowering.plan.fields[names].join(" ");
            format!("name {} {names}", child(it))
        }
        Mark::Begin(stack, false) => format!("begin list {}", stack.0),
        Mark::Begin(stack, true) => format!("begin list {} with top", stack.0),
        Mark::End(action) => format!("end list {}", action.0),
        Mark::Apply(action) => format!("apply {}", action.0),
        Mark::Catch(catch) => {
            let rule = lowering.plan.catches[catch];
            format!("catch {}", lowering.grammar.rules[rule].name)
        }
        Mark::Defer(variants, it) => {
            let variants = lowering.gaps.variants()[variants].iter().map(braced);
            format!("defer {} {}", key(it), Vec::from_iter(variants).join(" "))
        }
        Mark::Unwind(it) => format!("unwind {}", key(it)),
        Mark::Resume(it, variant, otherwise) => {
            let otherwise = braced(&otherwise);
            format!("resume {} variant {variant} else {otherwise}", key(it))
        }
        Mark::Guard => "guard".to_owned(),
        Mark::Release => "release".to_owned(),
        Mark::Hoist(gap) => format!("hoist {}", braced(&gap)),
        Mark::Take => "take".to_owned(),
    }
}
