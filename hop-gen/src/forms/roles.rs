//! Splits a token into roles that the previous token tells apart, such as prefix and infix `-`.

use crate::collections::index::{Id, IdVec};
use crate::grammar::TokenId;
use crate::network::{Network, Symbol, Terminal, TerminalId};

/// Gives each group of a token's occurrences that shares no previous token with another a terminal
/// of its own.
///
/// `network` has no empty match, and no roles yet. A token's first role keeps its number.
pub fn split(mut network: Network) -> Network {
    let preceding = network.preceding();
    // For each token, disjoint groups of the tokens that can precede it.
    let mut groups: IdVec<TerminalId, Vec<Vec<TokenId>>> = network.terminals.filled(Vec::new());
    for (id, rule) in network.rules.entries() {
        for (from, edge) in rule.edges() {
            if let Symbol::Terminal(terminal) = edge.symbol {
                merge(&mut groups[terminal], &preceding[id][from]);
            }
        }
    }

    let mut roles: IdVec<TerminalId, Vec<TerminalId>> =
        network.terminals.ids().map(|id| vec![id]).collect();
    for (id, groups) in groups
        .entries()
        .filter(|(id, groups)| *id != TerminalId::END && groups.len() > 1)
    {
        let mut terminals = groups.iter().map(|after| Terminal {
            token: TokenId(id.0),
            after: Some(after.clone()),
        });
        network.terminals[id] = terminals.next().expect("there are several groups");
        roles[id].extend(terminals.map(|terminal| network.terminals.add(terminal)));
    }

    for (rule, preceding) in network.rules.iter_mut().zip(preceding.iter()) {
        for (state, before) in rule.states.iter_mut().zip(preceding.iter()) {
            for edge in &mut state.edges {
                if let Symbol::Terminal(terminal) = &mut edge.symbol
                    && roles[*terminal].len() > 1
                {
                    let group = groups[*terminal]
                        .iter()
                        .position(|group| group.contains(&before[0]));
                    *terminal =
                        roles[*terminal][group.expect("every occurrence was put in a group")];
                }
            }
            state
                .edges
                .sort_by_key(|edge| (edge.symbol, edge.gap.index()));
        }
    }
    network
}

/// Adds a sorted set to disjoint sorted sets, uniting all that it overlaps.
fn merge(groups: &mut Vec<Vec<TokenId>>, tokens: &[TokenId]) {
    if groups.iter().any(|group| {
        tokens
            .iter()
            .all(|token| group.binary_search(token).is_ok())
    }) {
        return;
    }
    let overlapping = groups.extract_if(.., |group| {
        tokens
            .iter()
            .any(|token| group.binary_search(token).is_ok())
    });
    let united =
        crate::collections::graph::set(overlapping.flatten().chain(tokens.iter().copied()));
    groups.push(united);
}
