//! One deterministic automaton over all right parts, which reduces a handle to the set of rules
//! that fit it.
//!
//! It is a subset construction whose alphabet grows as it runs. A state is a set of *members*,
//! each a state of some rule, and a member's *rank* is its place in that sorted set. The rules that
//! can end in a state form a *class*. A class is a new letter, which every state can read that
//! calls one of its rules.
//!
//! ```text
//! line = "(" key ")" "=" | "(" value ")" "!";    key = NAME;    value = NAME;
//!
//! after NAME            0: key = NAME .                1: value = NAME .
//! after "(" class       0: line = "(" key . ")" "="    1: line = "(" value . ")" "!"
//! ```
//!
//! The first of these states ends in the class {key, value}, which leads to the second. Each move
//! keeps a [`Way`] for every member of its target, so that the backward pass can retrace it. Two
//! ways to one member are a [`Clash`].

use crate::collections::graph::set;
use crate::collections::index::{IdVec, ids};
use crate::collections::intern::Interner;
use crate::collections::subsets::{Subsets, by_letter};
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

impl Way {
    /// A way that is no call.
    #[inline(always)]
    fn new(rank: usize, gap: GapId) -> Self {
        Self {
            rank: rank as u32,
            gap,
            callee: 0,
        }
    }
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
    /// The members of each state, sorted. Either all are at their rule's start, or none is.
    pub subsets: Subsets<SubsetId, Member>,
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
}

impl Recognizer {
    /// The recognizer of a parser.
    pub fn new(chart: &Chart) -> Result<Self, TooLarge> {
        Self::starting_with(chart.network, |terminal| {
            chart.predicted(chart.start(terminal))
        })
    }

    /// Runs the subset construction. `rules` gives, sorted, those that take part in a handle that
    /// follows a terminal.
    pub fn starting_with(
        network: &Network,
        rules: impl Fn(TerminalId) -> Vec<NonterminalId>,
    ) -> Result<Self, TooLarge> {
        assert_order_of_edges(network);
        let mut subsets = Subsets::default();
        subsets.number(&[]);
        let mut start = |rules: &[NonterminalId]| {
            assert!(rules.is_sorted(), "ranks follow the order of the rules");
            let members = rules.iter().map(|rule| (*rule, StateId::START));
            subsets.number(&Vec::from_iter(members))
        };
        let roots = network.roots.iter().map(|root| start(&[*root])).collect();
        let terminals = network.terminals.ids();
        let starts = terminals.map(|it| start(&rules(it))).collect();

        let mut builder = Builder::new(network);
        let outcome = subsets.explore(|subsets, from, members| {
            builder.add_state(subsets, from, members);
            builder.check_size(subsets)
        });
        // An ambiguity says more than a limit does.
        if builder.clashes.is_empty() {
            outcome?;
        }
        Ok(Self {
            subsets,
            classes: builder.classes,
            moves: builder.moves,
            exits: builder.exits,
            starts,
            roots,
            clashes: builder.clashes,
        })
    }

    /// Whether a handle in `subset` has read nothing yet.
    pub fn is_start(&self, subset: SubsetId) -> bool {
        matches!(self.subsets[subset].first(), Some((_, StateId::START)))
    }

    /// Whether the ways of every move agree on their marks, so that no backward pass is needed.
    pub fn is_decided(&self) -> bool {
        let moves = self.moves.iter().flatten().map(|it| &it.ways);
        let mut all = moves.chain(self.exits.iter().flatten().map(|(_, ways)| ways));
        all.all(|ways| ways.iter().all(|way| way.gap == ways[0].gap))
    }
}

/// The construction reads a state's terminals from the front of its edges and its calls from the
/// back, and stops at the first of the other kind. It knows a start by any one member, which is
/// right only while no edge leads back to a start.
fn assert_order_of_edges(network: &Network) {
    for state in network.rules.iter().flat_map(|rule| rule.states.iter()) {
        let mut has_call = false;
        for edge in &state.edges {
            let is_call = matches!(edge.symbol, Symbol::Call(_));
            assert!(is_call || !has_call, "terminals come before calls");
            assert!(edge.to != StateId::START, "no edge leads to a start");
            has_call = is_call;
        }
    }
}

/// The recognizer's parts, while its states are visited in order.
struct Builder<'a> {
    network: &'a Network,
    classes: Interner<ClassId, Vec<NonterminalId>>,
    moves: IdVec<SubsetId, Vec<Move>>,
    exits: IdVec<SubsetId, Option<(ClassId, Vec<Way>)>>,
    clashes: Vec<Clash>,
    /// For each rule, the visited states that call it.
    callers: IdVec<NonterminalId, Vec<SubsetId>>,
    /// For each rule, the classes that hold it.
    holders: IdVec<NonterminalId, Vec<ClassId>>,
    /// How many ways all moves have.
    ways: usize,
    max_subsets: usize,
}

type States = Subsets<SubsetId, Member>;

impl<'a> Builder<'a> {
    fn new(network: &'a Network) -> Self {
        Self {
            network,
            classes: Interner::default(),
            moves: IdVec::default(),
            exits: IdVec::default(),
            clashes: Vec::new(),
            callers: network.rules.filled(Vec::new()),
            holders: network.rules.filled(Vec::new()),
            ways: 0,
            max_subsets: MAX_SUBSETS,
        }
    }

    /// Visits a state. A state reads a class as soon as both are known, whichever comes later.
    fn add_state(&mut self, subsets: &mut States, from: SubsetId, members: &[Member]) {
        let next = self.moves.add(Vec::new());
        assert!(next == from, "states are visited in order");
        self.read_terminals(subsets, from, members);
        let new_class = self.add_exit(from, members);

        let network = self.network;
        let calls = members.iter().flat_map(|it| state(network, *it).calls());
        let callees = set(calls.map(|(_, callee)| callee));
        let holders = callees.iter().flat_map(|callee| &self.holders[*callee]);
        for class in set(holders.copied()) {
            self.read_class(subsets, from, class);
        }
        for callee in callees {
            self.callers[callee].push(from);
        }

        if let Some(class) = new_class {
            let rules = self.classes[class].clone();
            let callers = rules.iter().flat_map(|rule| &self.callers[*rule]);
            for caller in set(callers.copied()) {
                self.read_class(subsets, caller, class);
            }
            for rule in rules {
                self.holders[rule].push(class);
            }
        }
    }

    /// Fails if the construction has passed a limit.
    fn check_size(&mut self, subsets: &States) -> Result<(), TooLarge> {
        if !self.clashes.is_empty() {
            self.max_subsets = self.max_subsets.min(subsets.len() + SUBSETS_AFTER_CLASH);
        }
        if subsets.len() <= self.max_subsets && self.ways <= MAX_WAYS {
            return Ok(());
        }
        let what = "more than 60,000 parser states or 4,000,000 transitions";
        Err(TooLarge::of_grammar(self.network, what))
    }

    fn read_terminals(&mut self, subsets: &mut States, from: SubsetId, members: &[Member]) {
        let mut edges = Vec::new();
        for (rank, &(rule, at)) in members.iter().enumerate() {
            for edge in &state(self.network, (rule, at)).edges {
                let Symbol::Terminal(terminal) = edge.symbol else {
                    break;
                };
                edges.push((terminal, (rule, edge.to), Way::new(rank, edge.gap)));
            }
        }
        for alike in by_letter(&mut edges, |(terminal, ..)| terminal.0 as u64) {
            let (terminal, ..) = alike[0];
            let reached = alike.iter().map(|&(_, to, way)| (to, way)).collect();
            self.add_move(subsets, from, Letter::Terminal(terminal), reached);
        }
    }

    fn read_class(&mut self, subsets: &mut States, from: SubsetId, class: ClassId) {
        let mut reached = Vec::new();
        for (rank, &(rule, at)) in subsets[from].iter().enumerate() {
            for (edge, callee) in state(self.network, (rule, at)).calls() {
                if let Ok(place) = self.classes[class].binary_search(&callee) {
                    let way = Way {
                        callee: place as u32,
                        ..Way::new(rank, edge.gap)
                    };
                    reached.push(((rule, edge.to), way));
                }
            }
        }
        self.add_move(subsets, from, Letter::Class(class), reached);
    }

    /// Adds the move to the members `reached`. Of several ways to one, the first is kept.
    fn add_move(
        &mut self,
        subsets: &mut States,
        from: SubsetId,
        letter: Letter,
        mut reached: Vec<(Member, Way)>,
    ) {
        self.ways += reached.len();
        // One number compares much faster than a pair, in an unoptimised build.
        reached.sort_by_key(|((rule, state), _)| (rule.0 as u64) << 32 | state.0 as u64);
        let mut members = Vec::with_capacity(reached.len());
        let mut ways = Vec::with_capacity(reached.len());
        for alike in reached.chunk_by(|(a, _), (b, _)| a == b) {
            let (member, first) = alike[0];
            members.push(member);
            ways.push(first);
            for (_, other) in &alike[1..] {
                self.clashes.push(Clash {
                    from,
                    letter: Some(letter),
                    member,
                    gaps: [first.gap, other.gap],
                });
            }
        }
        let to = subsets.number(&members);
        self.moves[from].push(Move { letter, to, ways });
    }

    /// Notes how a handle can end in a state. Returns its class, if that is a new one.
    fn add_exit(&mut self, from: SubsetId, members: &[Member]) -> Option<ClassId> {
        let (mut rules, mut ways) = (Vec::new(), Vec::<Way>::new());
        for (rank, &member) in members.iter().enumerate() {
            let (rule, _) = member;
            for &gap in &state(self.network, member).exits {
                // Members are sorted, so all the exits of one rule come together.
                if rules.last() == Some(&rule) {
                    self.clashes.push(Clash {
                        from,
                        letter: None,
                        member,
                        gaps: [ways[ways.len() - 1].gap, gap],
                    });
                } else {
                    rules.push(rule);
                    ways.push(Way::new(rank, gap));
                }
            }
        }
        if rules.is_empty() {
            self.exits.push(None);
            return None;
        }
        let known = self.classes.len();
        let class = self.classes.intern(rules);
        self.exits.push(Some((class, ways)));
        (self.classes.len() > known).then_some(class)
    }
}

/// The state of `member`.
pub fn state(network: &Network, (rule, state): Member) -> &State {
    &network.rules[rule].states[state]
}
