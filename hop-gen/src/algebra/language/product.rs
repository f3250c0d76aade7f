//! The Boolean operations.
//!
//! Where the words of two grammars do not conflict, both give a sentence the same handles. The
//! recognizer of all their rules then tells, for each handle, every rule of either that derives it.
//! Its classes are the rules of any result.

use super::Keep;
use crate::algebra::{Error, plain};
use crate::collections::graph::{reachable, reversed};
use crate::collections::index::IdVec;
use crate::network::marks::GapId;
use crate::network::{Draft, Growth, Network, NonterminalId, StateId, Symbol, TerminalId};
use crate::tables::recognizer::{Letter, Recognizer, SubsetId};

/// Two languages, with a rule for each class.
pub struct Product {
    network: Network,
    /// For each class, whether its handles are sentences of the first, and of the second.
    sides: IdVec<NonterminalId, [bool; 2]>,
    /// The same for the empty sentence.
    empty: [bool; 2],
}

impl Product {
    /// `both` is plain and has no conflict. Its first `first_roots` roots are the first grammar's.
    pub fn new(both: Network, first_roots: usize) -> Result<Self, Error> {
        let all: Vec<NonterminalId> = both
            .rules
            .ids()
            .filter(|id| !both.roots.contains(id))
            .collect();
        let recognizer = Recognizer::starting_with(&both, |_| all.clone())?;
        let graph: IdVec<SubsetId, Vec<SubsetId>> = recognizer
            .moves
            .iter()
            .map(|moves| moves.iter().map(|it| it.to).collect())
            .collect();
        let sources = reversed(&graph);

        let mut network = Network {
            terminals: both.terminals.clone(),
            ..Network::default()
        };
        let mut growth = Growth::default();
        for (class, rules) in recognizer.classes.entries() {
            let ends = |id: &SubsetId| {
                recognizer.exits[*id]
                    .as_ref()
                    .is_some_and(|exit| exit.0 == class)
            };
            let useful = reachable(&sources, graph.ids().filter(ends));
            let mut draft = Draft::new(both.rules[rules[0]].origin);
            let states: IdVec<SubsetId, _> = useful
                .iter()
                .map(|useful| useful.then(|| draft.state()))
                .collect();
            for (id, from) in states
                .entries()
                .filter_map(|(id, state)| Some((id, (*state)?)))
            {
                for (letter, to) in recognizer.moves[id]
                    .iter()
                    .filter_map(|it| Some((it.letter, states[it.to]?)))
                {
                    let symbol = match letter {
                        Letter::Terminal(terminal) => Symbol::Terminal(terminal),
                        Letter::Class(class) => Symbol::Call(NonterminalId(class.0)),
                    };
                    draft.edge(from, plain::edge(symbol, to));
                }
                if ends(&id) {
                    draft.link(from, GapId::EMPTY, Draft::EXIT);
                }
                if id == recognizer.starts[TerminalId::END] {
                    draft.link(StateId::START, GapId::EMPTY, from);
                }
            }
            let rule = network.rules.add(draft.finish_plain()?);
            growth.count(&network.rules[rule])?;
        }

        let starts = [&both.roots[..first_roots], &both.roots[first_roots..]]
            .map(|roots| plain::starts(&both, roots));
        let sides = |rules: &Vec<NonterminalId>| {
            starts
                .each_ref()
                .map(|(own, _)| own.iter().any(|it| rules.contains(it)))
        };
        Ok(Self {
            network,
            sides: recognizer.classes.iter().map(sides).collect(),
            empty: [starts[0].1, starts[1].1],
        })
    }

    /// The side whose sentences are just those that `keep` wants, if there is one.
    pub fn equal_side(&self, keep: Keep) -> Option<usize> {
        let kinds = || {
            self.sides
                .iter()
                .chain([&self.empty])
                .filter(|sides| sides.contains(&true))
        };
        (0..2).find(|side| kinds().all(|sides| keep(sides[0], sides[1]) == sides[*side]))
    }

    /// The sentences that `keep` wants, as a trimmed network with one root.
    pub fn network(&self, keep: Keep) -> Result<Network, Error> {
        let is_kept = |[first, second]: [bool; 2]| (first || second) && keep(first, second);
        let starts: Vec<NonterminalId> = self
            .sides
            .ids()
            .filter(|class| is_kept(self.sides[*class]))
            .collect();
        Ok(plain::rooted(
            self.network.clone(),
            &starts,
            is_kept(self.empty),
        )?)
    }
}
