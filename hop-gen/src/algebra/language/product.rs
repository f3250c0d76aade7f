//! The Boolean operations.
//!
//! Where the words of two grammars do not conflict, both give a sentence the same handles. The
//! recognizer of all their rules then tells, for each handle, every rule of either that derives it.
//! Its classes are the rules of any result.

use super::Keep;
use crate::algebra::{Error, plain};
use crate::collections::graph::{reachable, reversed};
use crate::collections::index::IdVec;
use crate::grammar::RuleId;
use crate::network::marks::GapId;
use crate::network::{
    Draft, Growth, Network, Nonterminal, NonterminalId, StateId, Symbol, TerminalId,
};
use crate::tables::recognizer::{ClassId, Letter, Recognizer, SubsetId};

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
            let origin = both.rules[rules[0]].origin;
            let rule = rule_of_class(&recognizer, class, &sources, origin)?;
            growth.count(&rule)?;
            network.rules.push(rule);
        }

        let (first, second) = both.roots.split_at(first_roots);
        let (first_starts, first_is_empty) = plain::starts(&both, first);
        let (second_starts, second_is_empty) = plain::starts(&both, second);
        let mut sides = IdVec::default();
        for rules in recognizer.classes.iter() {
            let has_any = |starts: &[NonterminalId]| starts.iter().any(|it| rules.contains(it));
            sides.push([has_any(&first_starts), has_any(&second_starts)]);
        }
        Ok(Self {
            network,
            sides,
            empty: [first_is_empty, second_is_empty],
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

/// The part of the recognizer that leads to a handle of `class`, as a rule. `sources` has the
/// states with a move to each.
fn rule_of_class(
    recognizer: &Recognizer,
    class: ClassId,
    sources: &IdVec<SubsetId, Vec<SubsetId>>,
    origin: RuleId,
) -> Result<Nonterminal, Error> {
    let ends = |id: &SubsetId| matches!(recognizer.exits[*id], Some((it, _)) if it == class);
    let useful = reachable(sources, sources.ids().filter(ends));
    let mut draft = Draft::new(origin);
    let mut states = useful.filled(None);
    for id in useful.ids().filter(|id| useful[*id]) {
        states[id] = Some(draft.state());
    }
    for (id, &state) in states.entries() {
        let Some(from) = state else {
            continue;
        };
        for step in &recognizer.moves[id] {
            let symbol = match step.letter {
                Letter::Terminal(terminal) => Symbol::Terminal(terminal),
                Letter::Class(class) => Symbol::Call(NonterminalId(class.0)),
            };
            if let Some(to) = states[step.to] {
                draft.edge(from, plain::edge(symbol, to));
            }
        }
        if ends(&id) {
            draft.link(from, GapId::EMPTY, Draft::EXIT);
        }
        // Every rule takes part after every terminal, so all handles start in one state.
        if id == recognizer.starts[TerminalId::END] {
            draft.link(StateId::START, GapId::EMPTY, from);
        }
    }
    Ok(draft.finish_plain()?)
}
