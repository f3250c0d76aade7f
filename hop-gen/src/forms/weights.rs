//! Infers brackets: weights under which every sentence is balanced and every self-embedding is
//! enclosed.
//!
//! All matches of a rule must weigh the same, which gives equations. The other conditions range
//! over all paths, so they are added one at a time, each when a solution breaks it.

use super::solver::{Solver, Sum, Weights};
use crate::collections::graph::{Components, set};
use crate::collections::index::IdVec;
use crate::diagnostic::Span;
use crate::grammar::RuleId;
use crate::network::shortest::Shortest;
use crate::network::{Call, Network, NonterminalId, StateId, Symbol, TerminalId};

/// Brackets that fit a network.
pub struct Brackets {
    /// Each terminal's weight.
    pub weights: Weights,
    /// Each state's depth, counted from the start of its rule.
    pub depths: IdVec<NonterminalId, IdVec<StateId, i64>>,
}

/// A rule that contains itself with text on both sides, where no bracket encloses it.
#[derive(Clone, Debug, Default)]
pub struct Embedding {
    /// The calls that lead from the rule back to it, in order. Empty if the search gave up before
    /// finding any.
    pub calls: Vec<EmbeddedCall>,
}

/// One call of an [`Embedding`].
#[derive(Clone, Copy, Debug)]
pub struct EmbeddedCall {
    /// The rule that holds the call.
    pub caller: RuleId,
    /// Where it stands.
    pub site: Span,
    /// Whether text can come before it in the caller.
    pub preceded: bool,
    /// Whether text can come after it in the caller.
    pub followed: bool,
}

/// Infers brackets for a trimmed network with no empty match.
pub fn infer(network: &Network) -> Result<Brackets, Embedding> {
    let balance = Balance::new(network);
    let mut solver = Solver::new(network.terminals.len(), &balance.zeros);
    let mut obstacle = Embedding::default();
    while let Some(weights) = solver.solve() {
        let brackets = balance.brackets(weights);
        match least_depths(network, &brackets, &balance.sums) {
            Err(prefix) => solver.require(prefix, 0),
            Ok(least) => {
                let Some(cycle) = bare_embedding(network, &brackets, &least) else {
                    return Ok(brackets);
                };
                let before =
                    |sum: Sum, (rule, from, _): &Call| sum.plus(1, &balance.sums[*rule][*from]);
                solver.require(cycle.iter().fold(Sum::default(), before), 1);
                obstacle = describe(network, &cycle);
            }
        }
    }
    Err(obstacle)
}

/// What it takes for a network's sentences to be balanced.
pub struct Balance<'a> {
    network: &'a Network,
    sums: IdVec<NonterminalId, IdVec<StateId, Sum>>,
    zeros: Vec<Sum>,
}

impl<'a> Balance<'a> {
    /// For a trimmed network with no empty match.
    pub fn new(network: &'a Network) -> Self {
        let (sums, zeros) = equations(network);
        Self {
            network,
            sums,
            zeros,
        }
    }

    /// The depths that `weights` give.
    pub fn brackets(&self, weights: Weights) -> Brackets {
        let depths = self
            .sums
            .iter()
            .map(|states| states.iter().map(|sum| sum.value(&weights)).collect())
            .collect();
        Brackets { weights, depths }
    }

    /// Whether every sentence is balanced under `weights`.
    pub fn holds(&self, weights: &Weights) -> bool {
        self.zeros.iter().all(|sum| sum.value(weights) == 0)
            && least_depths(self.network, &self.brackets(weights.clone()), &self.sums).is_ok()
    }
}

/// The terminals on one way to each state, and the sums that must be 0 for all other ways to weigh
/// the same.
fn equations(network: &Network) -> (IdVec<NonterminalId, IdVec<StateId, Sum>>, Vec<Sum>) {
    let shortest = Shortest::new(network);
    let mut totals: IdVec<NonterminalId, Option<Sum>> = network.rules.filled(None);
    let of_symbol = |totals: &IdVec<NonterminalId, Option<Sum>>, symbol| match symbol {
        Symbol::Terminal(terminal) => Some(Sum::of(terminal)),
        Symbol::Call(callee) => totals[callee].clone(),
    };
    let mut waiting: Vec<NonterminalId> = network.rules.ids().collect();
    waiting.sort_by_key(|id| shortest.length(Symbol::Call(*id)));
    // A shortest way calls only rules that are no longer, so each round settles at least one.
    for _ in 0..waiting.len() {
        waiting.retain(|&id| {
            let way = shortest.way_out(id, StateId::START);
            totals[id] = way.iter().try_fold(Sum::default(), |sum, it| {
                Some(sum.plus(1, &of_symbol(&totals, it.symbol)?))
            });
            totals[id].is_none()
        });
    }

    let mut zeros = vec![Sum::of(TerminalId::END)];
    zeros.extend(
        network
            .roots
            .iter()
            .filter_map(|root| totals[*root].clone()),
    );
    let mut sums = IdVec::default();
    for (id, rule) in network.rules.entries() {
        let mut states = rule.states.filled(None);
        states[StateId::START] = Some(Sum::default());
        // States are in breadth-first order, so each has its sum before its turn.
        for (from, state) in rule.states.entries() {
            let before: Sum = states[from].clone().unwrap_or_default();
            if !state.exits.is_empty() {
                zeros.extend(totals[id].iter().map(|total| before.plus(-1, total)));
            }
            for edge in &state.edges {
                let after = before.plus(1, &of_symbol(&totals, edge.symbol).unwrap_or_default());
                zeros.push(after.plus(-1, states[edge.to].get_or_insert_with(|| after.clone())));
            }
        }
        sums.push(states.drain(..).map(Option::unwrap_or_default).collect());
    }
    (sums, set(zeros))
}

/// The least depth at which each rule can begin, or a sentence's beginning that closes more than it
/// opens.
fn least_depths(
    network: &Network,
    brackets: &Brackets,
    sums: &IdVec<NonterminalId, IdVec<StateId, Sum>>,
) -> Result<IdVec<NonterminalId, i64>, Sum> {
    let mut least = network.rules.filled(i64::MAX);
    let mut before = network.rules.filled(Sum::default());
    let mut pending = std::collections::VecDeque::from(network.roots.clone());
    pending.iter().for_each(|root| least[*root] = 0);
    while let Some(id) = pending.pop_front() {
        let depths = &brackets.depths[id];
        if let Some(state) = depths.ids().find(|state| least[id] + depths[*state] < 0) {
            return Err(before[id].plus(1, &sums[id][state]));
        }
        let (depth, prefix) = (least[id], before[id].clone());
        for (from, _, callee) in network.rules[id].calls() {
            if depth + depths[from] < least[callee] {
                (least[callee], before[callee]) =
                    (depth + depths[from], prefix.plus(1, &sums[id][from]));
                pending.push_back(callee);
            }
        }
    }
    Ok(least)
}

/// A short cycle of calls that adds no depth, though it has text on both sides.
fn bare_embedding(
    network: &Network,
    brackets: &Brackets,
    least: &IdVec<NonterminalId, i64>,
) -> Option<Vec<Call>> {
    // No cycle weighs less than 0, so those that weigh 0 use only calls that give their callee its
    // least depth.
    let mut level: IdVec<NonterminalId, Vec<Call>> = network.rules.filled(Vec::new());
    for (id, rule) in network.rules.entries() {
        let tight = rule
            .calls()
            .filter(|(from, _, callee)| least[id] + brackets.depths[id][*from] == least[*callee]);
        level[id].extend(tight.map(|(from, edge, _)| (id, from, *edge)));
    }
    let callee = |call: &Call| call.2.callee().expect("only calls are kept");
    let components = Components::new(
        &level
            .iter()
            .map(|calls| calls.iter().map(callee).collect())
            .collect(),
    );

    let sides = |&(rule, from, edge): &Call| {
        u8::from(from != StateId::START)
            | u8::from(!network.rules[rule].states[edge.to].edges.is_empty()) << 1
    };
    let inner = |id: NonterminalId| {
        let components = &components;
        level[id]
            .iter()
            .filter(move |call| components.of[callee(call)] == components.of[id])
    };
    let members = components.members.iter().find(|members| {
        members
            .iter()
            .flat_map(|id| inner(*id))
            .fold(0, |seen, call| seen | sides(call))
            == 3
    })?;

    // Breadth first over pairs of a rule and the sides that have had text.
    let cycle_from = |start: NonterminalId| {
        let mut came_by: IdVec<NonterminalId, [Option<(Call, u8)>; 4]> =
            network.rules.filled([None; 4]);
        let mut pending = std::collections::VecDeque::from([(start, 0)]);
        while let Some((id, seen)) = pending.pop_front().filter(|_| came_by[start][3].is_none()) {
            for call in inner(id) {
                let next = (callee(call), seen | sides(call));
                if next != (start, 0) && came_by[next.0][usize::from(next.1)].is_none() {
                    came_by[next.0][usize::from(next.1)] = Some((*call, seen));
                    pending.push_back(next);
                }
            }
        }
        let back = std::iter::successors(came_by[start][3], |(call, seen)| {
            came_by[call.0][usize::from(*seen)]
        });
        let mut cycle: Vec<Call> = back.map(|(call, _)| call).collect();
        cycle.reverse();
        cycle
    };
    members
        .iter()
        .take(200)
        .map(|start| cycle_from(*start))
        .min_by_key(Vec::len)
}

fn describe(network: &Network, cycle: &[Call]) -> Embedding {
    let describe_call = |&(rule, from, edge): &Call| EmbeddedCall {
        caller: network.rules[rule].origin,
        site: edge.site,
        preceded: from != StateId::START,
        followed: !network.rules[rule].states[edge.to].edges.is_empty(),
    };
    Embedding {
        calls: cycle.iter().map(describe_call).collect(),
    }
}
