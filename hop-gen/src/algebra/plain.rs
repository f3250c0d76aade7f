//! Networks with no marks, which stand for a language alone.

use crate::collections::index::{IdVec, ids};
use crate::collections::intern::Interner;
use crate::network::marks::GapId;
use crate::network::{
    Automaton, Draft, Edge, Network, Nonterminal, NonterminalId, StateId, Symbol, TerminalId,
    TooLarge,
};

ids! {
    /// A set of rules that nothing has told apart.
    BlockId;
}

/// `rule` with no marks, and each symbol replaced.
pub fn relabel(
    rule: &Nonterminal,
    replace: impl Fn(Symbol) -> Symbol,
) -> Result<Nonterminal, TooLarge> {
    let mut bare = rule.clone();
    bare.states
        .iter_mut()
        .for_each(|state| state.exits.fill(GapId::EMPTY));
    let place = |draft: &mut Draft, from, edge: Edge| {
        draft.edge(
            from,
            Edge {
                symbol: replace(edge.symbol),
                gap: GapId::EMPTY,
                ..edge
            },
        );
    };
    Draft::rewrite(&bare, place).finish_plain()
}

/// `network`, which forbids no token, with no marks.
pub fn strip(mut network: Network) -> Result<Network, TooLarge> {
    for rule in network.rules.iter_mut() {
        *rule = relabel(rule, |symbol| symbol)?;
    }
    Ok(network)
}

/// An edge with no marks and no place.
pub fn edge(symbol: Symbol, to: StateId) -> Edge {
    Edge {
        symbol,
        gap: GapId::EMPTY,
        to,
        site: Default::default(),
    }
}

/// Makes a root that calls any of `starts`, or with `may_be_empty` none, the only root. Trims the
/// network.
pub fn rooted(
    mut network: Network,
    starts: &[NonterminalId],
    may_be_empty: bool,
) -> Result<Network, TooLarge> {
    let mut draft = Draft::new(Default::default());
    let after = draft.state();
    starts
        .iter()
        .for_each(|start| draft.edge(StateId::START, edge(Symbol::Call(*start), after)));
    for from in [Some(after), may_be_empty.then_some(StateId::START)]
        .into_iter()
        .flatten()
    {
        draft.edge(from, edge(Symbol::Terminal(TerminalId::END), Draft::EXIT));
    }
    network.roots = vec![network.rules.add(draft.finish_plain()?)];
    Ok(network.trimmed())
}

/// The rules that `roots` call, and whether any of them takes the empty sentence.
pub fn starts(network: &Network, roots: &[NonterminalId]) -> (Vec<NonterminalId>, bool) {
    let edges = || {
        roots
            .iter()
            .flat_map(|root| &network.rules[*root].states[StateId::START].edges)
    };
    (
        edges().filter_map(Edge::callee).collect(),
        edges().any(|edge| edge.callee().is_none()),
    )
}

/// Merges the rules that have equal right parts once that is done. Those in `apart` merge only with
/// one another.
pub fn merge_equal(mut network: Network, apart: &[NonterminalId]) -> Result<Network, TooLarge> {
    let mut leaders: IdVec<NonterminalId, NonterminalId> = network.rules.filled(NonterminalId(0));
    let mut count = 0;
    loop {
        let replace = |symbol| {
            if let Symbol::Call(callee) = symbol {
                Symbol::Call(leaders[callee])
            } else {
                symbol
            }
        };
        let rules = network
            .rules
            .iter()
            .map(|rule| relabel(rule, replace))
            .collect::<Result<IdVec<NonterminalId, _>, _>>()?;
        let mut blocks = Interner::<BlockId, (NonterminalId, bool, &Automaton)>::default();
        let mut first = IdVec::<BlockId, NonterminalId>::default();
        for (id, rule) in rules.entries() {
            let block = blocks.intern((leaders[id], apart.contains(&id), &rule.states));
            first.resize(blocks.len(), id);
            leaders[id] = first[block];
        }
        if std::mem::replace(&mut count, first.len()) == first.len() {
            network.rules = rules;
            return Ok(network.trimmed());
        }
    }
}
