//! Finds a cheap way through a network that reads a tagged word.
//!
//! It reads the word as [`crate::precedence::chart`] does, but along one way at a time, so that the
//! way can be shown. The cheapest way so far goes first, counting the sentence that it would need.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::collections::index::IdVec;
use crate::network::shortest::Shortest;
use crate::network::{Edge, Network, NonterminalId, StateId, Symbol, TerminalId};
use crate::precedence::chart::Chart;
use crate::precedence::{Tag, Word};

/// How many steps the search for one word may queue.
const FUEL: usize = 20_000;

/// An open handle: a rule, and its state.
pub type Handle = (NonterminalId, StateId);

/// How far the word has been read, and what may happen next.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Progress {
    read: usize,
    /// The open handles, as far as the word shows them. It is never empty.
    pub stack: Vec<Handle>,
    /// Whether a handle has begun or ended since the last terminal.
    has_moved: bool,
}

/// One step of a way.
#[derive(Clone, Copy)]
pub enum Step {
    /// The word begins with this edge, which leaves this state.
    Start(Handle, Edge),
    Read(Edge),
    /// A call whose text is no part of the word. In operator form, no other call is next to it.
    Skip(Edge),
    Begin,
    /// The handle ends, and the one below goes on.
    Return,
    /// The handle ends, and is a call in one that was not open yet.
    Wrap(Handle),
}

/// A step, and where it leads.
struct Node {
    progress: Progress,
    step: Step,
    /// The place of the node before it.
    previous: Option<usize>,
    /// How many tokens the way has so far. In a node that is not yet queued, how many it adds.
    cost: u64,
}

/// Finds ways in one network.
pub struct WaySearch<'a> {
    pub network: &'a Network,
    pub shortest: Shortest<'a>,
    /// The calls of each rule, each with the state that it leaves.
    pub callers: IdVec<NonterminalId, Vec<(Handle, Edge)>>,
    chart: Chart<'a>,
}

impl<'a> WaySearch<'a> {
    pub fn new(network: &'a Network) -> Self {
        let mut callers = network.rules.filled(Vec::new());
        for (id, rule) in network.rules.entries() {
            for (from, edge, callee) in rule.calls() {
                callers[callee].push(((id, from), *edge));
            }
        }
        Self {
            network,
            shortest: Shortest::new(network),
            callers,
            chart: Chart::new(network),
        }
    }

    /// Each step that reads `word`, with where it leads. The word has at most one `#` at each end.
    pub fn find(&self, word: &Word) -> Option<Vec<(Step, Progress)>> {
        let mut nodes = self.starts(word.terminals[0]);
        let mut pending = BinaryHeap::new();
        for (place, node) in nodes.iter().enumerate() {
            pending.push(Reverse((self.estimate(node), place)));
        }
        let mut seen = FxHashSet::default();
        while nodes.len() < FUEL {
            let Reverse((_, place)) = pending.pop()?;
            let (progress, cost) = (nodes[place].progress.clone(), nodes[place].cost);
            if progress.read == word.terminals.len() {
                return Some(way_to(&nodes, place));
            }
            if !seen.insert(progress.clone()) {
                continue;
            }
            let (tag, terminal) = (word.tags[progress.read - 1], word.terminals[progress.read]);
            for mut node in self.steps(&progress, tag, terminal) {
                node.previous = Some(place);
                node.cost = node.cost.saturating_add(cost);
                pending.push(Reverse((self.estimate(&node), nodes.len())));
                nodes.push(node);
            }
        }
        None
    }

    /// A node for each edge that reads `first`.
    fn starts(&self, first: TerminalId) -> Vec<Node> {
        let mut nodes = Vec::new();
        for (id, rule) in self.network.rules.entries() {
            for (from, edge) in rule.edges() {
                if edge.symbol != Symbol::Terminal(first) {
                    continue;
                }
                // The `#` that a root reads at its end also stands before it.
                let (from, to) = match first {
                    TerminalId::END => (StateId::START, StateId::START),
                    _ => (from, edge.to),
                };
                nodes.push(Node {
                    progress: Progress {
                        read: 1,
                        stack: vec![(id, to)],
                        has_moved: false,
                    },
                    step: Step::Start((id, from), *edge),
                    previous: None,
                    cost: self.length_to((id, from)),
                });
            }
        }
        nodes
    }

    fn length(&self, way: &[Edge]) -> u64 {
        let lengths = way.iter().map(|edge| self.shortest.length(edge.symbol));
        lengths.fold(0, u64::saturating_add)
    }

    fn length_to(&self, (rule, state): Handle) -> u64 {
        self.length(&self.shortest.way_to(rule, state))
    }

    /// About the length of the sentence, if the word ended at `node`.
    fn estimate(&self, node: &Node) -> u64 {
        let (rule, state) = node.progress.stack[0];
        let mut length = self.shortest.completion_length(rule, state);
        for &(rule, state) in &node.progress.stack[1..] {
            length = length.saturating_add(self.length(&self.shortest.way_out(rule, state)));
        }
        length.saturating_add(node.cost)
    }

    /// The steps towards reading `terminal` after `tag`.
    fn steps(&self, progress: &Progress, tag: Tag, terminal: TerminalId) -> Vec<Node> {
        let (&(rule, at), outer) = progress.stack.split_last().expect("a handle is open");
        let state = &self.network.rules[rule].states[at];
        let mut nodes = Vec::new();
        let may_read = progress.has_moved == (tag != Tag::Inside);
        for &edge in &state.edges {
            let top = (rule, edge.to);
            if may_read && edge.symbol == Symbol::Terminal(terminal) {
                nodes.push(progress.node(Step::Read(edge), outer, top, 1));
            } else if edge.callee().is_some() {
                let cost = self.shortest.length(edge.symbol);
                nodes.push(progress.node(Step::Skip(edge), outer, top, cost));
            }
        }
        if tag == Tag::Open && !progress.has_moved {
            for callee in self.predicted((rule, at)) {
                let top = (callee, StateId::START);
                nodes.push(progress.node(Step::Begin, &progress.stack, top, 0));
            }
        }
        if tag == Tag::Close && !state.exits.is_empty() {
            self.add_endings(&mut nodes, progress, rule, outer);
        }
        nodes
    }

    /// Adds the steps that end a handle of `rule`, which lies on `outer`.
    fn add_endings(
        &self,
        nodes: &mut Vec<Node>,
        progress: &Progress,
        rule: NonterminalId,
        outer: &[Handle],
    ) {
        let predicted = outer.last().map(|below| self.predicted(*below));
        for &(call, edge) in &self.callers[rule] {
            let (caller, from) = call;
            let top = (caller, edge.to);
            if let [rest @ .., below] = outer
                && *below == call
            {
                nodes.push(progress.node(Step::Return, rest, top, 0));
            }
            // Under a known handle, a new one must begin where the ended one did.
            let may_wrap = match &predicted {
                Some(rules) => from == StateId::START && rules.contains(&caller),
                None => true,
            };
            if may_wrap {
                nodes.push(progress.node(Step::Wrap(call), outer, top, self.length_to(call)));
            }
        }
    }

    /// The rules that a handle can be, if it begins right after `handle`'s state.
    fn predicted(&self, (rule, state): Handle) -> Vec<NonterminalId> {
        let calls = self.network.rules[rule].states[state].calls();
        self.chart.corners(calls.map(|(_, callee)| callee))
    }
}

impl Progress {
    /// The node for `step`, after which `top` lies on `outer`.
    fn node(&self, step: Step, outer: &[Handle], top: Handle, cost: u64) -> Node {
        let (read, has_moved) = match step {
            Step::Start(..) | Step::Read(_) => (self.read + 1, false),
            Step::Skip(_) => (self.read, self.has_moved),
            Step::Begin | Step::Return | Step::Wrap(_) => (self.read, true),
        };
        let progress = Self {
            read,
            stack: [outer, &[top]].concat(),
            has_moved,
        };
        Node {
            progress,
            step,
            previous: None,
            cost,
        }
    }
}

fn way_to(nodes: &[Node], last: usize) -> Vec<(Step, Progress)> {
    let places = std::iter::successors(Some(last), |place| nodes[*place].previous);
    let mut way = Vec::from_iter(places.map(|it| (nodes[it].step, nodes[it].progress.clone())));
    way.reverse();
    way
}
