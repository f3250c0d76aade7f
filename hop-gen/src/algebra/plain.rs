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
    for state in bare.states.iter_mut() {
        state.exits.fill(GapId::EMPTY);
    }
    let place = |draft: &mut Draft, from, mut edge: Edge| {
        edge.symbol = replace(edge.symbol);
        edge.gap = GapId::EMPTY;
        draft.edge(from, edge);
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
    for &start in starts {
        draft.edge(StateId::START, edge(Symbol::Call(start), after));
    }
    let end = edge(Symbol::Terminal(TerminalId::END), Draft::EXIT);
    draft.edge(after, end);
    if may_be_empty {
        draft.edge(StateId::START, end);
    }
    network.roots = vec![network.rules.add(draft.finish_plain()?)];
    Ok(network.trimmed())
}

/// The rules that `roots` call, and whether any of them takes the empty sentence.
pub fn starts(network: &Network, roots: &[NonterminalId]) -> (Vec<NonterminalId>, bool) {
    let mut starts = Vec::new();
    let mut may_be_empty = false;
    for &root in roots {
        for edge in &network.rules[root].states[StateId::START].edges {
            match edge.symbol {
                Symbol::Call(start) => starts.push(start),
                Symbol::Terminal(_) => may_be_empty = true,
            }
        }
    }
    (starts, may_be_empty)
}

/// Merges the rules that have equal right parts once that is done. Those in `apart` merge only with
/// one another.
///
/// All rules start in one block. Each round writes every call as one of the first rule of its
/// callee's block, its *leader*, and splits the blocks whose rules then differ.
pub fn merge_equal(mut network: Network, apart: &[NonterminalId]) -> Result<Network, TooLarge> {
    let mut leaders = network.rules.filled(NonterminalId(0));
    let mut block_count = 0;
    loop {
        let to_leader = |symbol| match symbol {
            Symbol::Call(callee) => Symbol::Call(leaders[callee]),
            terminal => terminal,
        };
        let mut rules = IdVec::<NonterminalId, Nonterminal>::default();
        for rule in network.rules.iter() {
            rules.push(relabel(rule, to_leader)?);
        }

        let mut blocks = Interner::<BlockId, (NonterminalId, bool, &Automaton)>::default();
        let mut leader_of_block = IdVec::<BlockId, NonterminalId>::default();
        for (id, rule) in rules.entries() {
            let block = blocks.intern((leaders[id], apart.contains(&id), &rule.states));
            if blocks.len() > leader_of_block.len() {
                leader_of_block.push(id);
            }
            leaders[id] = leader_of_block[block];
        }
        if blocks.len() == block_count {
            network.rules = rules;
            return Ok(network.trimmed());
        }
        block_count = blocks.len();
    }
}
