//! Splits rules by whether certain tokens can follow them.
//!
//! The contextual form merges the lookaheads of all uses of a rule, which can make a conflict that
//! no input has. In `s = "(" x ")" | "[" x "]"`, tracking `")"` for `x` gives
//! `s = "(" x1 ")" | "[" x2 "]"`. Each copy then has that token in all its uses or in none, as in
//! canonical LR(1), and only the rules that can end in `x` have grown.

use crate::collections::graph::{gather, set};
use crate::collections::index::IdVec;
use crate::collections::intern::Interner;
use crate::grammar::{RuleId, TokenId};
use crate::network::neighbours::is_last;
use crate::network::{Growth, Network, NonterminalId, Symbol, TerminalId, TooLarge};

/// A network with the same derivations, in which a `tracked` token follows either all uses of a
/// nonterminal of its rule, or none. `network` has no empty match, `!token` or role.
pub fn split(network: &Network, tracked: &[(RuleId, TerminalId)]) -> Result<Network, TooLarge> {
    let mut own = IdVec::default();
    for rule in network.rules.iter() {
        let of_rule = tracked.iter().filter(|it| it.0 == rule.origin);
        own.push(set(of_rule.map(|it| TokenId(it.1.0))));
    }
    // What follows a rule also follows those that it ends in.
    let relevant = gather(&network.callees(is_last), own);
    let first = network.first();

    // A copy is a rule with the relevant tokens that follow it.
    let mut copies = Interner::<NonterminalId, (NonterminalId, Vec<TokenId>)>::default();
    let roots = network.roots.iter();
    let mut result = Network {
        roots: roots
            .map(|root| copies.intern((*root, Vec::new())))
            .collect(),
        rules: IdVec::default(),
        terminals: network.terminals.clone(),
    };
    let mut growth = Growth::default();
    let mut seen = 0;
    while let Some((_, (id, following))) = copies.next_after(&mut seen) {
        let original = &network.rules[id];
        let mut rule = original.clone();
        for state in rule.states.iter_mut() {
            for edge in &mut state.edges {
                let Some(callee) = edge.callee() else {
                    continue;
                };
                let after = &original.states[edge.to];
                let mut tokens = relevant[callee].clone();
                tokens.retain(|token| {
                    let mut next = after.edges.iter().map(|it| network.tokens_of(it, &first));
                    next.any(|it| it.contains(token))
                        || !after.exits.is_empty() && following.contains(token)
                });
                edge.symbol = Symbol::Call(copies.intern((callee, tokens)));
            }
            state.edges.sort_by_key(|edge| (edge.symbol, edge.gap));
        }
        growth.count(&rule)?;
        result.rules.push(rule);
    }
    Ok(result)
}
