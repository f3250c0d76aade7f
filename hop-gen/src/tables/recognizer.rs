//! One deterministic automaton over all right parts, which reduces a handle to the set of rules
//! that fit it.

use crate::collections::graph::set;
use crate::collections::index::{IdVec, ids};
use crate::collections::intern::Interner;
use crate::network::marks::GapId;
use crate::network::{Network, NonterminalId, State, StateId, Symbol, TerminalId, TooLarge};
use crate::precedence::chart::Chart;

ids! {
    /// A state of the recognizer: a set of [`Member`]s. 0 is the empty set.
    SubsetId;
    /// The rules that fit one handle.
    ClassId;
}

/// The runtime numbers states in 16 bits.
const MAX_SUBSETS: usize = 60_000;

/// Bounds the time and memory of the construction.
const MAX_WAYS: usize = 4_000_000;

/// How many more subsets to build after the first ambiguity, in search of a shorter one and of
/// others.
const SUBSETS_AFTER_CLASH: usize = 3_000;

/// A state of one rule.
pub type Member = (NonterminalId, StateId);

/// What the recognizer reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Letter {
    /// A token.
    Terminal(TerminalId),
    /// A reduced handle.
    Class(ClassId),
}

/// How one member of a move's target, or one rule of a class, was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Way {
    /// The place of the member that it came from, in the source subset.
    pub rank: u32,
    /// The marks on the way.
    pub gap: GapId,
    /// For a call, the place of the callee in the class.
    pub callee: u32,
}

/// A transition.
#[derive(Clone, Debug)]
pub struct Move {
    /// What it reads.
    pub letter: Letter,
    /// Where it leads.
    pub to: SubsetId,
    /// One for each member of `to`.
    pub ways: Vec<Way>,
}

/// Two ways to one member: an ambiguity, since every member is part of some sentence.
#[derive(Clone, Copy, Debug)]
pub struct Clash {
    /// Where both start.
    pub from: SubsetId,
    /// What both read, or `None` if both leave the rule.
    pub letter: Option<Letter>,
    /// Where both arrive, or one of the states that they leave the rule from.
    pub member: Member,
    /// The marks of the two.
    pub gaps: [GapId; 2],
}

/// The automaton.
#[derive(Default)]
pub struct Recognizer {
    /// The members of each state, sorted.
    pub subsets: Interner<SubsetId, Vec<Member>>,
    /// The rules of each class, sorted.
    pub classes: Interner<ClassId, Vec<NonterminalId>>,
    /// The transitions of each state.
    pub moves: IdVec<SubsetId, Vec<Move>>,
    /// The class of a handle that ends in each state, with a way for each of its rules.
    pub exits: IdVec<SubsetId, Option<(ClassId, Vec<Way>)>>,
    /// Where a handle starts when it follows each terminal. Only rules that can stand there take
    /// part.
    pub starts: IdVec<TerminalId, SubsetId>,
    /// Where each root starts.
    pub roots: Vec<SubsetId>,
    /// The ambiguities found. With any, the automaton may be unfinished.
    pub clashes: Vec<Clash>,
    ways: usize,
}

impl Recognizer {
    /// The recognizer of a parser.
    pub fn new(chart: &Chart) -> Result<Self, TooLarge> {
        Self::starting_with(chart.network, |terminal| {
            chart.predicted(chart.start(terminal))
        })
    }

    /// Runs the subset construction. `rules` gives those that take part in a handle that follows a
    /// terminal.
    pub fn starting_with(
        network: &Network,
        rules: impl Fn(TerminalId) -> Vec<NonterminalId>,
    ) -> Result<Self, TooLarge> {
        let mut built = Self {
            subsets: Interner::starting_with(Vec::new()),
            ..Self::default()
        };
        let mut starting = |rules: Vec<NonterminalId>| {
            built
                .subsets
                .intern(rules.iter().map(|it| (*it, StateId::START)).collect())
        };
        built.roots = network
            .roots
            .iter()
            .map(|root| starting(vec![*root]))
            .collect();
        built.starts = network
            .terminals
            .ids()
            .map(|terminal| starting(rules(terminal)))
            .collect();

        let mut callers: IdVec<NonterminalId, Vec<SubsetId>> = network.rules.filled(Vec::new());
        let mut holders: IdVec<NonterminalId, Vec<ClassId>> = network.rules.filled(Vec::new());
        let (mut subsets_seen, mut classes_seen, mut limit) = (0, 0, MAX_SUBSETS);
        while let Some((from, members)) = built.subsets.next_after(&mut subsets_seen) {
            built.add_terminals(network, from, &members);
            built.add_exit(network, from, &members);
            let callees = set(members
                .iter()
                .flat_map(|it| state(network, *it).calls())
                .map(|(_, callee)| callee));
            for class in set(callees
                .iter()
                .flat_map(|callee| holders[*callee].iter().copied()))
            {
                built.add_class(network, from, class);
            }
            callees
                .into_iter()
                .for_each(|callee| callers[callee].push(from));
            while let Some((class, rules)) = built.classes.next_after(&mut classes_seen) {
                for caller in set(rules.iter().flat_map(|rule| callers[*rule].iter().copied())) {
                    built.add_class(network, caller, class);
                }
                rules.into_iter().for_each(|rule| holders[rule].push(class));
            }

            if !built.clashes.is_empty() {
                limit = limit.min(built.subsets.len() + SUBSETS_AFTER_CLASH);
            }
            if built.subsets.len() > limit || built.ways > MAX_WAYS {
                let rule = network.rules
                    [members.first().map_or(NonterminalId(0), |member| member.0)]
                .origin;
                let error = TooLarge {
                    rule,
                    what: "more than 60,000 parser states or 4,000,000 transitions",
                };
                return if built.clashes.is_empty() {
                    Err(error)
                } else {
                    Ok(built)
                };
            }
        }
        Ok(built)
    }

    /// Whether the ways of every move agree on their marks, so that no backward pass is needed.
    pub fn is_decided(&self) -> bool {
        let moves = self.moves.iter().flatten().map(|it| &it.ways);
        let mut all = moves.chain(self.exits.iter().flatten().map(|(_, ways)| ways));
        all.all(|ways| ways.iter().all(|way| way.gap == ways[0].gap))
    }

    fn add_terminals(&mut self, network: &Network, from: SubsetId, members: &[Member]) {
        self.moves.push(Vec::new());
        let mut reached = Vec::new();
        for (rank, member) in members.iter().enumerate() {
            for edge in &state(network, *member).edges {
                let Symbol::Terminal(terminal) = edge.symbol else {
                    break;
                };
                reached.push((
                    terminal,
                    (
                        (member.0, edge.to),
                        Way {
                            rank: rank as u32,
                            gap: edge.gap,
                            callee: 0,
                        },
                    ),
                ));
            }
        }
        reached.sort_by_key(|(terminal, _)| terminal.0);
        for alike in reached.chunk_by(|a, b| a.0.0 == b.0.0) {
            self.add_move(
                from,
                Letter::Terminal(alike[0].0),
                alike.iter().map(|it| it.1).collect(),
            );
        }
    }

    fn add_class(&mut self, network: &Network, from: SubsetId, class: ClassId) {
        let mut reached = Vec::new();
        for (rank, member) in self.subsets[from].iter().enumerate() {
            for (edge, callee) in state(network, *member).calls() {
                if let Ok(place) = self.classes[class].binary_search(&callee) {
                    reached.push((
                        (member.0, edge.to),
                        Way {
                            rank: rank as u32,
                            gap: edge.gap,
                            callee: place as u32,
                        },
                    ));
                }
            }
        }
        self.add_move(from, Letter::Class(class), reached);
    }

    fn add_move(&mut self, from: SubsetId, letter: Letter, mut reached: Vec<(Member, Way)>) {
        self.ways += reached.len();
        reached.sort_by_key(|((rule, state), _)| (rule.0 as u64) << 32 | state.0 as u64);
        reached.dedup_by(|second, first| {
            let clash = Clash {
                from,
                letter: Some(letter),
                member: first.0,
                gaps: [first.1.gap, second.1.gap],
            };
            self.clashes.extend((first.0 == second.0).then_some(clash));
            first.0 == second.0
        });
        let (members, ways) = reached.into_iter().unzip();
        self.moves[from].push(Move {
            letter,
            to: self.subsets.intern(members),
            ways,
        });
    }

    fn add_exit(&mut self, network: &Network, from: SubsetId, members: &[Member]) {
        let (mut rules, mut ways) = (Vec::new(), Vec::<Way>::new());
        for (rank, &member) in members.iter().enumerate() {
            for &gap in &state(network, member).exits {
                match ways.last().filter(|_| rules.last() == Some(&member.0)) {
                    Some(first) => self.clashes.push(Clash {
                        from,
                        letter: None,
                        member,
                        gaps: [first.gap, gap],
                    }),
                    None => {
                        rules.push(member.0);
                        ways.push(Way {
                            rank: rank as u32,
                            gap,
                            callee: 0,
                        });
                    }
                }
            }
        }
        self.exits
            .push((!rules.is_empty()).then(|| (self.classes.intern(rules), ways)));
    }
}

/// The state of `member`.
pub fn state(network: &Network, (rule, state): Member) -> &State {
    &network.rules[rule].states[state]
}
