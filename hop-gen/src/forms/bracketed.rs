//! The bracketed form: loops in place of left and right recursion, and nested rules only inside
//! brackets.
//!
//! An opener then takes `[` before anything but a closer, a closer takes `]` after anything but an
//! opener, and all other tags are `.`. So the result is HOP(3).

use super::flatten::{Round, flatten};
use super::weights::Brackets;
use super::{Failure, contents, forbidden, roles, weights};
use crate::collections::index::IdVec;
use crate::network::marks::Gaps;
use crate::network::{Network, Nonterminal, NonterminalId};

/// Rewrites a network that has no empty match.
///
/// `None` if a rule has its levels as a loop, and a bracket would come between an operator and its
/// end.
pub fn rewrite(network: &Network, gaps: &mut Gaps) -> Result<Option<Network>, Failure> {
    let outcome = attempt(network, gaps);
    // Splitting rules on `!token` first makes more copies, but it can undo a recursion that is both
    // left and right.
    if matches!(outcome, Err(Failure::Embedding(_))) && forbidden::occurs(network, gaps) {
        return attempt(&forbidden::remove(network.clone(), gaps)?, gaps);
    }
    outcome
}

fn attempt(network: &Network, gaps: &mut Gaps) -> Result<Option<Network>, Failure> {
    // Roles make more terminals and so larger tables. Most grammars need none.
    match weights::infer(network) {
        Ok(brackets) => with_brackets(network.clone(), &brackets, gaps),
        Err(_) => {
            let network = roles::split(network.clone());
            let brackets = weights::infer(&network).map_err(Failure::Embedding)?;
            with_brackets(network, &brackets, gaps)
        }
    }
}

/// As [`rewrite`], with the brackets given.
pub fn with_brackets(
    network: Network,
    brackets: &Brackets,
    gaps: &mut Gaps,
) -> Result<Option<Network>, Failure> {
    let unbalanced = unbalanced(&network, brackets);
    let is_astray = |(id, rule): (NonterminalId, &Nonterminal)| {
        let states = rule
            .states
            .entries()
            .filter(|(at, _)| unbalanced[id] || brackets.depths[id][*at] != 0);
        let mut ways = states
            .flat_map(|(_, state)| state.edges.iter().map(|edge| &edge.gap).chain(&state.exits));
        ways.any(|gap| gaps[*gap].marks.iter().any(|mark| mark.is_control()))
    };
    if network.rules.entries().any(is_astray) {
        return Ok(None);
    }
    let mut network = flatten(network, &unbalanced, Round::Unbalanced, gaps)?;

    let mut inlined = network.rules.filled(true);
    contents::extract(&mut network, &brackets.weights, gaps)?;
    inlined.resize(network.rules.len(), false);
    let network = flatten(network, &inlined, Round::Balanced, gaps)?;
    Ok(Some(forbidden::remove(network, gaps)?))
}

/// The rules that leave a bracket open, or close one that they did not open.
fn unbalanced(network: &Network, brackets: &Brackets) -> IdVec<NonterminalId, bool> {
    let depths = &brackets.depths;
    // The least depth inside each rule, counting what its callees close.
    let mut least: IdVec<NonterminalId, i64> = depths
        .iter()
        .map(|states| states.iter().copied().fold(0, i64::min))
        .collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (id, rule) in network.rules.entries() {
            for (from, _, callee) in rule.calls() {
                if depths[id][from] + least[callee] < least[id] {
                    (least[id], changed) = (depths[id][from] + least[callee], true);
                }
            }
        }
    }
    let leaves_open = |id: NonterminalId| {
        network.rules[id]
            .states
            .entries()
            .any(|(at, state)| !state.exits.is_empty() && depths[id][at] != 0)
    };
    network
        .rules
        .ids()
        .map(|id| least[id] < 0 || leaves_open(id))
        .collect()
}
