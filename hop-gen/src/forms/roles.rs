//! Splits a token into roles that the previous token tells apart.
//!
//! In `e = e "-" t | t; t = "-" t | N`, the first `"-"` always follows `N`, and the second never
//! does. So they can be two terminals, and the driver finds which from the token before.

use crate::collections::graph::set;
use crate::collections::index::IdVec;
use crate::grammar::TokenId;
use crate::network::{Network, NonterminalId, StateId, Symbol, Terminal, TerminalId};

/// The tokens after which a token has one role, sorted. A token's roles share none.
type Predecessors = Vec<TokenId>;

/// Gives each token as many roles as the previous token can tell apart.
///
/// `network` has no empty match, and no roles yet. A token's first role keeps its number.
pub fn split(mut network: Network) -> Network {
    let preceding = network.preceding();
    let roles = find(&network, &preceding);
    let terminals = add_terminals(&mut network, &roles);

    for (id, states) in preceding.entries() {
        for (at, before) in states.entries() {
            let edges = &mut network.rules[id].states[at].edges;
            for edge in edges.iter_mut() {
                if let Symbol::Terminal(terminal) = &mut edge.symbol
                    && terminals[*terminal].len() > 1
                {
                    let mut own = roles[*terminal].iter();
                    let role = own.position(|after| after.contains(&before[0]));
                    *terminal = terminals[*terminal][role.expect("every occurrence has a role")];
                }
            }
            edges.sort_by_key(|edge| (edge.symbol, edge.gap));
        }
    }
    network
}

/// The roles of each token.
fn find(
    network: &Network,
    preceding: &IdVec<NonterminalId, IdVec<StateId, Vec<TokenId>>>,
) -> IdVec<TerminalId, Vec<Predecessors>> {
    let mut roles = network.terminals.filled(Vec::new());
    for (id, rule) in network.rules.entries() {
        for (from, edge) in rule.edges() {
            if let Symbol::Terminal(terminal) = edge.symbol {
                merge(&mut roles[terminal], &preceding[id][from]);
            }
        }
    }
    roles
}

/// Adds the predecessors of one more occurrence, uniting all the roles that they overlap.
fn merge(roles: &mut Vec<Predecessors>, tokens: &[TokenId]) {
    let has = |role: &Predecessors, token| role.binary_search(token).is_ok();
    if roles
        .iter()
        .any(|role| tokens.iter().all(|it| has(role, it)))
    {
        return;
    }
    let overlapping = roles.extract_if(.., |role| tokens.iter().any(|it| has(role, it)));
    let united = set(overlapping.flatten().chain(tokens.iter().copied()));
    roles.push(united);
}

/// Gives each role a terminal, and returns those of each token.
fn add_terminals(
    network: &mut Network,
    roles: &IdVec<TerminalId, Vec<Predecessors>>,
) -> IdVec<TerminalId, Vec<TerminalId>> {
    let mut terminals = IdVec::default();
    for (id, roles) in roles.entries() {
        let mut own = vec![id];
        if id != TerminalId::END && roles.len() > 1 {
            let token = network.terminals[id].token;
            network.terminals[id].after = Some(roles[0].clone());
            for after in &roles[1..] {
                let after = Some(after.clone());
                own.push(network.terminals.add(Terminal { token, after }));
            }
        }
        terminals.add(own);
    }
    terminals
}
