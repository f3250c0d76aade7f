//! Finds a short sentence in which a tagged word occurs.
//!
//! It reads the word as [`crate::precedence::chart`] does, but along one way at a time, so that the
//! way can be shown.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashSet;

use crate::collections::index::IdVec;
use crate::diagnostic::Span;
use crate::network::shortest::Shortest;
use crate::network::{Edge, Network, NonterminalId, StateId, Symbol, TerminalId};
use crate::precedence::chart::Chart;
use crate::precedence::{Tag, Word};

/// How many steps the search for one word may queue.
const FUEL: usize = 20_000;

/// A drawing is cut long before this many parts.
const MAX_PARTS: usize = 2_000;

/// One part of a sentence with its nesting.
#[derive(Clone, Copy)]
pub enum Part {
    Open,
    Close,
    /// A terminal, and whether it is one of the word's.
    Terminal(TerminalId, bool),
}

/// A sentence that holds a word.
pub struct Witness {
    pub parts: VecDeque<Part>,
    /// For each terminal of the word, where the grammar reads it.
    pub sites: Vec<Span>,
    /// For each, the open handles just after it, as far as the word shows them.
    stacks: Vec<Vec<Frame>>,
    /// For each, the fewest handles that were open on the way from the one before.
    lows: Vec<usize>,
}

/// An open handle.
type Frame = (NonterminalId, StateId);

/// How far the word has been read, and what may happen next.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    read: usize,
    stack: Vec<Frame>,
    /// Whether a handle has begun or ended since the last terminal.
    moved: bool,
}

#[derive(Clone, Copy)]
enum Step {
    /// The word begins with this edge, which leaves this state.
    Start(Frame, Edge),
    Read(Edge),
    /// A call whose text is no part of the word. In operator form, no other call is next to it.
    Skip(Edge),
    Begin,
    /// The handle ends, and the one below goes on.
    Return,
    /// The handle ends, and is a call in one that was not open yet.
    Wrap(Frame),
}

/// Finds witnesses in one network.
pub struct Witnesses<'a> {
    pub network: &'a Network,
    chart: Chart<'a>,
    shortest: Shortest<'a>,
    callers: IdVec<NonterminalId, Vec<(Frame, Edge)>>,
}

impl<'a> Witnesses<'a> {
    pub fn new(network: &'a Network) -> Self {
        let mut callers = network.rules.filled(Vec::new());
        for (id, rule) in network.rules.entries() {
            rule.calls()
                .for_each(|(from, edge, callee)| callers[callee].push(((id, from), *edge)));
        }
        Self {
            network,
            chart: Chart::new(network),
            shortest: Shortest::new(network),
            callers,
        }
    }

    /// A short sentence that holds `word`, which has no more than one `#` at each end.
    pub fn find(&self, word: &Word) -> Option<Witness> {
        // Each place with the step to it, the place before, and the tokens so far.
        let mut found: Vec<(Place, Step, Option<usize>, u64)> = Vec::new();
        let first = Symbol::Terminal(word.terminals[0]);
        for (id, rule) in self.network.rules.entries() {
            for (from, edge) in rule.edges().filter(|(_, edge)| edge.symbol == first) {
                // The `#` that a root reads at its end also stands before it.
                let (from, to) = if word.terminals[0] == TerminalId::END {
                    Default::default()
                } else {
                    (from, edge.to)
                };
                let place = Place {
                    read: 1,
                    stack: vec![(id, to)],
                    moved: false,
                };
                found.push((
                    place,
                    Step::Start((id, from), *edge),
                    None,
                    self.length(&self.shortest.way_to(id, from)),
                ));
            }
        }
        let mut pending: BinaryHeap<_> = found
            .iter()
            .enumerate()
            .map(|(index, it)| (Reverse(self.estimate(&it.0, it.3)), Reverse(index)))
            .collect();
        let mut seen = FxHashSet::default();
        while let Some((_, Reverse(index))) = pending.pop().filter(|_| found.len() < FUEL) {
            let (place, cost) = (found[index].0.clone(), found[index].3);
            if place.read == word.terminals.len() {
                let mut way: Vec<_> =
                    std::iter::successors(Some(&found[index]), |it| Some(&found[it.2?]))
                        .map(|it| (&it.0, it.1))
                        .collect();
                way.reverse();
                return Some(self.witness(&way));
            }
            if seen.insert(place.clone()) {
                for (next, step, extra) in self.steps(
                    &place,
                    word.tags[place.read - 1],
                    word.terminals[place.read],
                ) {
                    let cost = cost.saturating_add(extra);
                    pending.push((Reverse(self.estimate(&next, cost)), Reverse(found.len())));
                    found.push((next, step, Some(index), cost));
                }
            }
        }
        None
    }

    fn length(&self, way: &[Edge]) -> u64 {
        way.iter().fold(0, |sum, edge| {
            sum.saturating_add(self.shortest.length(edge.symbol))
        })
    }

    /// About the length of the sentence, if the word ended here.
    fn estimate(&self, place: &Place, cost: u64) -> u64 {
        let (rule, state) = place.stack[0];
        let inner = place.stack[1..]
            .iter()
            .map(|(rule, state)| self.length(&self.shortest.way_out(*rule, *state)));
        inner.fold(
            cost.saturating_add(self.shortest.completion_length(rule, state)),
            u64::saturating_add,
        )
    }

    /// The steps towards reading `terminal` after `tag`, each with the tokens that it adds.
    fn steps(&self, place: &Place, tag: Tag, terminal: TerminalId) -> Vec<(Place, Step, u64)> {
        let Some((&(rule, at), outer)) = place.stack.split_last() else {
            return Vec::new();
        };
        let state = &self.network.rules[rule].states[at];
        let go = |outer: &[Frame], top, moved| Place {
            read: place.read,
            stack: [outer, &[top]].concat(),
            moved,
        };
        let mut steps = Vec::new();
        for edge in &state.edges {
            if edge.symbol == Symbol::Terminal(terminal) && place.moved == (tag != Tag::Inside) {
                steps.push((
                    Place {
                        read: place.read + 1,
                        ..go(outer, (rule, edge.to), false)
                    },
                    Step::Read(*edge),
                    1,
                ));
            } else if edge.callee().is_some() {
                steps.push((
                    go(outer, (rule, edge.to), place.moved),
                    Step::Skip(*edge),
                    self.shortest.length(edge.symbol),
                ));
            }
        }
        let predicted = |(rule, at): Frame| {
            self.chart
                .corners(self.network.rules[rule].states[at].calls().map(|it| it.1))
        };
        if tag == Tag::Open && !place.moved {
            let begin = |callee| {
                (
                    go(&place.stack, (callee, StateId::START), true),
                    Step::Begin,
                    0,
                )
            };
            steps.extend(predicted((rule, at)).into_iter().map(begin));
        }
        if tag == Tag::Close && !state.exits.is_empty() {
            let allowed = outer.last().map(|below| predicted(*below));
            for &((caller, from), edge) in &self.callers[rule] {
                if outer.last() == Some(&(caller, from)) {
                    steps.push((
                        go(&outer[..outer.len() - 1], (caller, edge.to), true),
                        Step::Return,
                        0,
                    ));
                }
                if allowed
                    .as_ref()
                    .is_none_or(|allowed| from == StateId::START && allowed.contains(&caller))
                {
                    let before = self.length(&self.shortest.way_to(caller, from));
                    steps.push((
                        go(outer, (caller, edge.to), true),
                        Step::Wrap((caller, from)),
                        before,
                    ));
                }
            }
        }
        steps
    }

    /// Draws the steps of `way`, then ends every handle that is open and puts a sentence around
    /// them.
    fn witness(&self, way: &[(&Place, Step)]) -> Witness {
        let (mut sites, mut stacks, mut lows, mut low) = (Vec::new(), Vec::new(), Vec::new(), 1);
        let mut handles: Vec<VecDeque<Part>> = Vec::new();
        let mut top = VecDeque::new();
        for &(place, step) in way {
            match step {
                Step::Start((rule, from), _) => top = self.parts(&self.shortest.way_to(rule, from)),
                Step::Read(_) => {}
                Step::Skip(edge) => top.append(&mut self.parts(&[edge])),
                Step::Begin => handles.push(std::mem::take(&mut top)),
                Step::Return => top = nest(handles.pop().unwrap_or_default(), top),
                Step::Wrap((rule, from)) => {
                    top = nest(self.parts(&self.shortest.way_to(rule, from)), top)
                }
            }
            low = low.min(place.stack.len() - usize::from(matches!(step, Step::Wrap(_))));
            if let Step::Start(_, edge) | Step::Read(edge) = step
                && let Symbol::Terminal(terminal) = edge.symbol
            {
                top.push_back(Part::Terminal(terminal, true));
                sites.push(edge.site);
                stacks.push(place.stack.clone());
                lows.push(std::mem::replace(&mut low, place.stack.len()));
            }
        }
        let mut stack = stacks.last().cloned().unwrap_or_default();
        while let Some((rule, state)) = stack.pop() {
            top.append(&mut self.parts(&self.shortest.way_out(rule, state)));
            if let Some(below) = stack.last_mut() {
                let mut chain = self.corner_chain(*below, rule);
                below.1 = chain.pop().map_or(below.1, |(_, state)| state);
                for (rule, state) in chain {
                    top = nest(VecDeque::new(), top);
                    top.append(&mut self.parts(&self.shortest.way_out(rule, state)));
                }
                top = nest(handles.pop().unwrap_or_default(), top);
            } else if let Some((caller, from, edge)) = self.shortest.caller(rule) {
                top = nest(self.parts(&self.shortest.way_to(caller, from)), top);
                stack.push((caller, edge.to));
            }
        }
        Witness {
            parts: top,
            sites,
            stacks,
            lows,
        }
    }

    /// The fewest handles that begin with one of `rule` and are called by `below`, then `below`
    /// after that call.
    fn corner_chain(&self, below: Frame, rule: NonterminalId) -> Vec<Frame> {
        let (mut pending, mut seen) = (VecDeque::from([(rule, Vec::new())]), FxHashSet::default());
        while let Some((inner, chain)) = pending.pop_front() {
            for &((caller, from), edge) in &self.callers[inner] {
                let longer = || [&chain[..], &[(caller, edge.to)]].concat();
                if (caller, from) == below {
                    return longer();
                } else if from == StateId::START && seen.insert(caller) {
                    pending.push_back((caller, longer()));
                }
            }
        }
        Vec::new()
    }

    /// A shortest text of `way`, with its nesting.
    fn parts(&self, way: &[Edge]) -> VecDeque<Part> {
        let mut pending: Vec<Option<Symbol>> =
            way.iter().rev().map(|edge| Some(edge.symbol)).collect();
        let mut parts = VecDeque::new();
        while let Some(symbol) = pending.pop().filter(|_| parts.len() < MAX_PARTS) {
            parts.push_back(match symbol {
                None => Part::Close,
                Some(Symbol::Terminal(terminal)) => Part::Terminal(terminal, false),
                Some(Symbol::Call(rule)) => {
                    pending.push(None);
                    pending.extend(
                        self.shortest
                            .way_out(rule, StateId::START)
                            .iter()
                            .rev()
                            .map(|it| Some(it.symbol)),
                    );
                    Part::Open
                }
            });
        }
        parts
    }
}

fn nest(mut before: VecDeque<Part>, handle: VecDeque<Part>) -> VecDeque<Part> {
    before.extend([Part::Open].into_iter().chain(handle).chain([Part::Close]));
    before
}

impl Witness {
    /// Whether the word's terminals after `from`, up to and with `to`, can be read again at once,
    /// any number of times. With `then_rest`, the rest of the word must still be able to
    /// follow.
    pub fn repeats(&self, from: usize, to: usize, then_rest: bool) -> bool {
        let (before, after) = (&self.stacks[from], &self.stacks[to]);
        // Steps that never end a handle do not depend on what is below it.
        let keeps = |lows: &[usize], stack: &[Frame]| lows.iter().all(|low| *low >= stack.len());
        before == after
            || before.last() == after.last()
                && keeps(&self.lows[from + 1..=to], before)
                && (!then_rest || keeps(&self.lows[to + 1..], after))
    }
}
