//! Builds the automaton: a subset construction whose alphabet and lookaheads grow as it runs.
//!
//! | module | adds |
//! | --- | --- |
//! | `shifts` | A new context's moves on tokens, and its rest. |
//! | `reductions` | Its classes. Which are needed depends on `lookaheads`. |
//! | `calls` | The move of each caller on each class that `origins` brings to it. |
//!
//! Each may find new contexts, and so put more work on the `agenda`. Nothing is ever taken back. A
//! move that later turns out to be unused still follows real derivations, so it does no harm.

mod agenda;
mod calls;
mod lookaheads;
mod origins;
mod predictions;
mod reductions;
mod shifts;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::automaton::{
    Automaton, Birth, Class, ClassBirth, ClassId, Context, ContextId, Letter, Member, Move,
    PredictionId, RulesId, Way,
};
use super::places::{PlaceId, Places};
use crate::collections::graph::set;
use crate::collections::index::IdVec;
use crate::collections::intern::Interner;
use crate::collections::subsets::Subsets;
use crate::grammar::RuleId;
use crate::network::marks::Gaps;
use crate::network::{NonterminalId, StateId};
use agenda::{Agenda, Task};
use lookaheads::{LookaheadId, Lookaheads};
use origins::{OriginId, Origins, Reader};
use predictions::{Climb, Prediction};

/// Bounds the memory of the construction.
const MAX_CONTEXTS: usize = 60_000;

/// Bounds its time. One way of a move counts 1, and takes a few microseconds unoptimised.
pub const MAX_WORK: usize = 4_000_000;

/// The greatest depth that the runtime's tables can hold.
const MAX_DEPTH: usize = u8::MAX as usize;

/// In an LR(1) grammar a member's depth is at most the reach of its place: each symbol that it
/// reads adds at most one, and no younger group outlives a turn of its loops. Carrying may add this
/// much, which is one for each level of a tall ladder.
const CARRIED_DEPTH: usize = 32;

/// The same bound holds for the number of groups that have one place. Carrying may add this many.
const CARRIED_GROUPS: usize = 4;

/// Once the shallowest level is done, four times its work may follow, within these bounds. Then the
/// agenda dives, or with a clash the construction stops.
const LEAST_PATIENCE: usize = 3_000;
const MOST_PATIENCE: usize = 20_000;

/// Two ways to one member. If some text gets there, the grammar is ambiguous.
#[derive(Clone, Copy)]
pub struct Clash {
    /// The move on which they meet.
    pub birth: Birth,
    /// The member, with its depth after that move.
    pub place: PlaceId,
    pub depth: u16,
}

/// Why the construction stopped early.
#[derive(Clone, Copy)]
pub enum Stop {
    /// It has clashes, and has looked long enough for others.
    Clashes,
    /// The oldest group of this context is too deep.
    TooDeep(ContextId),
    /// It passed [`MAX_CONTEXTS`] or the work that it was allowed.
    TooLarge,
}

/// What the construction found. The automaton is a parser's if there is no clash and no stop.
pub struct Built {
    pub automaton: Automaton,
    pub class_births: IdVec<ClassId, ClassBirth>,
    pub clashes: Vec<Clash>,
    pub stop: Option<Stop>,
    /// A measure of the time taken, in which one way of a move counts 1.
    pub work: usize,
}

/// The automaton of `places`. The rules `excused` are not carried, nor followed far under younger
/// groups. With any of those, the result serves only to find other faults.
pub fn build(places: &Places, excused: &[RuleId], max_work: usize, gaps: &mut Gaps) -> Built {
    let mut builder = Builder {
        places,
        excused,
        max_work,
        gaps,
        automaton: Automaton::default(),
        subsets: Subsets::default(),
        context_nodes: IdVec::default(),
        called: Interner::default(),
        predictions: IdVec::default(),
        rule_sets: Interner::default(),
        classes: Interner::default(),
        class_nodes: IdVec::default(),
        class_births: IdVec::default(),
        climbs: FxHashMap::default(),
        lookaheads: Lookaheads::new(places.no_terminals()),
        origins: Origins::default(),
        agenda: Agenda::default(),
        undecided: Vec::new(),
        clashes: Vec::new(),
        too_deep: None,
        ways: 0,
        patience: None,
    };
    for &root in &places.network.roots {
        let start = Member {
            place: places.of(root, StateId::START),
            depth: 0,
            is_spent: false,
        };
        let context = builder.context(&[start], Birth::Root(root));
        builder.automaton.roots.push(context);
    }
    let stop = builder.run().err();
    let work = builder.work();
    builder.automaton.classes = IdVec::clone(&builder.classes);
    Built {
        automaton: builder.automaton,
        class_births: builder.class_births,
        clashes: builder.clashes,
        stop,
        work,
    }
}

struct Builder<'a> {
    places: &'a Places<'a>,
    excused: &'a [RuleId],
    max_work: usize,
    gaps: &'a mut Gaps,
    automaton: Automaton,

    subsets: Subsets<ContextId, Member>,
    context_nodes: IdVec<ContextId, ContextNodes>,
    called: Interner<PredictionId, Vec<NonterminalId>>,
    predictions: IdVec<PredictionId, Shared>,
    rule_sets: Interner<RulesId, Vec<NonterminalId>>,
    classes: Interner<ClassId, Class>,
    /// Those of each class's carried members.
    class_nodes: IdVec<ClassId, Nodes>,
    class_births: IdVec<ClassId, ClassBirth>,
    /// By prediction and rules.
    climbs: FxHashMap<u64, Rc<Climb>>,

    lookaheads: Lookaheads,
    origins: Origins,
    agenda: Agenda,
    /// The contexts whose reductions may be out of date.
    undecided: Vec<ContextId>,

    clashes: Vec<Clash>,
    too_deep: Option<ContextId>,
    /// How many ways all moves have.
    ways: usize,
    /// The work at which patience ends.
    patience: Option<usize>,
}

/// The places of some members in the two graphs.
struct Nodes {
    /// The first member's. Those of the others follow it.
    lookaheads: LookaheadId,
    /// Each group's depth and node.
    groups: Vec<(u16, OriginId)>,
}

impl Nodes {
    fn group(&self, depth: u16) -> Option<OriginId> {
        for &(own, origin) in &self.groups {
            if own == depth {
                return Some(origin);
            }
        }
        None
    }

    /// The group of one of the members.
    fn group_of(&self, member: Member) -> OriginId {
        self.group(member.depth).expect("a member has a group")
    }
}

struct ContextNodes {
    members: Nodes,
    /// Where the handles that it calls began.
    reader: OriginId,
    /// What it calls, as far as that can begin at a token which it does not drop for.
    prediction: Option<PredictionId>,
    /// The classes with carried members that it has given so far.
    carried: Vec<ClassId>,
    is_expanded: bool,
}

/// A prediction, with the contexts that share its moves.
struct Shared {
    prediction: Rc<Prediction>,
    reader: OriginId,
    callers: Vec<ContextId>,
    /// The classes that each caller must read for itself.
    passed_on: Vec<ClassId>,
}

/// A member of a move's target, before callers are popped.
#[derive(Clone, Copy)]
struct Reached {
    member: Member,
    way: Way,
    /// Whose lookahead it inherits.
    lookahead: LookaheadId,
    /// What its group continues.
    origin: OriginId,
}

impl Builder<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        while let Some(task) = self.agenda.next() {
            match task {
                Task::Expand(context) => self.expand(context),
                Task::Read(Reader::Context(caller), class) => self.read_class(caller, class),
                Task::Read(Reader::Prediction(id), class) => self.share_class(id, class),
            }
            self.schedule_arrivals();
            // Lookaheads are cheaper to settle in bulk, but a dive must follow its conflicts.
            if self.agenda.is_diving || self.agenda.is_level_done() {
                self.update_reductions();
            }
            self.check_progress()?;
        }
        Ok(())
    }

    fn schedule_arrivals(&mut self) {
        for (reader, class) in std::mem::take(&mut self.origins.arrivals) {
            let mut depth = oldest(&self.classes[class].carried);
            if let Reader::Context(caller) = reader {
                depth = depth.max(self.classes[class].depth + oldest(&self.subsets[caller]));
            }
            self.agenda.add(Task::Read(reader, class), depth);
        }
    }

    fn update_reductions(&mut self) {
        self.lookaheads.settle(&mut self.undecided);
        for context in set(std::mem::take(&mut self.undecided)) {
            if self.context_nodes[context].is_expanded {
                self.decide(context);
            }
        }
        self.schedule_arrivals();
        let work = self.work();
        let patience = (4 * work).clamp(LEAST_PATIENCE, MOST_PATIENCE);
        self.patience.get_or_insert(work + patience);
    }

    /// In a dive each new class can visit every group, and yet few moves are made.
    fn work(&self) -> usize {
        self.ways + self.origins.visits() / 4
    }

    fn check_progress(&mut self) -> Result<(), Stop> {
        let count = self.subsets.len();
        if let Some(context) = self.too_deep {
            return Err(Stop::TooDeep(context));
        }
        if count > MAX_CONTEXTS || self.work() > self.max_work {
            return Err(Stop::TooLarge);
        }
        if self.patience.is_some_and(|patience| self.work() > patience) {
            self.agenda.is_diving = true;
            if !self.clashes.is_empty() {
                return Err(Stop::Clashes);
            }
        }
        Ok(())
    }

    /// The context of `members`, which is added if it is new.
    fn context(&mut self, members: &[Member], birth: Birth) -> ContextId {
        let id = self.subsets.number(members);
        if self.automaton.contexts.len() == self.subsets.len() {
            return id;
        }
        self.automaton.contexts.push(Context {
            members: members.to_vec(),
            moves: Vec::new(),
            prediction: None,
            reduction: None,
            carries: Vec::new(),
            rest: None,
            birth,
        });
        let nodes = ContextNodes {
            members: self.nodes(members),
            reader: self.origins.add(Some(Reader::Context(id))),
            prediction: None,
            carried: Vec::new(),
            is_expanded: false,
        };
        self.context_nodes.push(nodes);
        let is_known_fault = |member: &Member| {
            usize::from(member.depth) > self.places[member.place].reach && self.is_excused(*member)
        };
        if !self.excused.is_empty() && members.iter().any(is_known_fault) {
            return id;
        }
        self.agenda.add(Task::Expand(id), oldest(members));
        if self.is_too_deep(members) {
            self.too_deep.get_or_insert(id);
        }
        id
    }

    fn is_excused(&self, member: Member) -> bool {
        let rule = &self.places.network.rules[self.places[member.place].rule];
        self.excused.contains(&rule.origin)
    }

    fn is_too_deep(&self, members: &[Member]) -> bool {
        if usize::from(oldest(members)) < CARRIED_GROUPS {
            return false;
        }
        let mut by_place = members.to_vec();
        by_place.sort_by_key(|member| member.place.0);
        by_place
            .chunk_by(|a, b| a.place.0 == b.place.0)
            .any(|alike| {
                let reach = self.places[alike[0].place].reach;
                usize::from(oldest(alike)) > MAX_DEPTH.min(reach + CARRIED_DEPTH)
                    || alike.len() > reach + CARRIED_GROUPS
            })
    }

    fn nodes(&mut self, members: &[Member]) -> Nodes {
        let mut groups = Vec::new();
        for group in members.chunk_by(|a, b| a.depth == b.depth) {
            groups.push((group[0].depth, self.origins.add(None)));
        }
        Nodes {
            lookaheads: self.lookaheads.add(members.len()),
            groups,
        }
    }

    /// The move to the members `reached`, of which there is at least one. Of several ways to one
    /// member the first is kept. `birth` is given the number of callers to pop.
    fn make_move(
        &mut self,
        letter: Letter,
        mut reached: Vec<Reached>,
        birth: impl Fn(u16) -> Birth,
    ) -> Move {
        self.ways += reached.len();
        reached.sort_by_key(|it| it.member.key());
        let pops = reached[reached.len() - 1].member.depth;
        let birth = birth(pops);
        reached.dedup_by(|second, first| {
            let is_clash = second.member.key() == first.member.key();
            if is_clash {
                let (place, depth) = (first.member.place, first.member.depth - pops);
                self.clashes.push(Clash {
                    birth,
                    place,
                    depth,
                });
            }
            is_clash
        });

        let mut members = Vec::with_capacity(reached.len());
        let mut ways = Vec::with_capacity(reached.len());
        for it in &reached {
            let depth = it.member.depth - pops;
            members.push(Member { depth, ..it.member });
            ways.push(it.way);
        }
        let to = self.context(&members, birth);

        let nodes = &self.context_nodes[to].members;
        let mut connected = None;
        for (rank, it) in reached.iter().enumerate() {
            self.lookaheads
                .flow(it.lookahead, nodes.lookaheads.plus(rank));
            let edge = Some((it.member.depth, it.origin.0));
            if edge != connected {
                self.origins
                    .connect(nodes.group_of(members[rank]), it.origin);
                connected = edge;
            }
        }
        Move {
            letter,
            pushes: matches!(birth, Birth::Shift { pushes: true, .. }),
            pops,
            to,
            ways,
        }
    }
}

/// The depth of the first of some sorted members.
fn oldest(members: &[Member]) -> u16 {
    members.first().map_or(0, |member| member.depth)
}
