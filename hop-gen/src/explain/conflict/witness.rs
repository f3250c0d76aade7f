//! A short sentence in which a tagged word occurs, with its nesting.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::search::{Handle, Step, WaySearch};
use crate::diagnostic::Span;
use crate::network::{Edge, NonterminalId, StateId, Symbol, TerminalId};
use crate::precedence::Word;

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
#[derive(Default)]
pub struct Witness {
    pub parts: Vec<Part>,
    /// For each terminal of the word, where the grammar reads it.
    pub sites: Vec<Span>,
    /// For each, the open handles just after it, as far as the word shows them.
    stacks: Vec<Vec<Handle>>,
    /// For each, the fewest handles that were open on the way from the one before.
    lows: Vec<usize>,
}

impl Witness {
    /// A short sentence that holds `word`, which has no more than one `#` at each end.
    pub fn find(search: &WaySearch, word: &Word) -> Option<Self> {
        let mut witness = Self::default();
        let mut sketch = Sketch {
            search,
            below: Vec::new(),
            top: Vec::new(),
        };
        let mut low = 1;
        for (step, progress) in search.find(word)? {
            sketch.take(step);
            let height = progress.stack.len();
            low = low.min(height - usize::from(matches!(step, Step::Wrap(_))));
            if let Step::Start(_, edge) | Step::Read(edge) = step
                && let Symbol::Terminal(terminal) = edge.symbol
            {
                sketch.top.push(Part::Terminal(terminal, true));
                witness.sites.push(edge.site);
                witness.stacks.push(progress.stack);
                witness.lows.push(low);
                low = height;
            }
        }
        sketch.finish(witness.stacks.last()?.clone());
        witness.parts = sketch.top;
        Some(witness)
    }

    /// Whether the word's terminals after `from`, up to and with `to`, can be read again at once,
    /// any number of times. With `then_rest`, the rest of the word must still be able to follow.
    pub fn repeats(&self, from: usize, to: usize, then_rest: bool) -> bool {
        let (before, after) = (&self.stacks[from], &self.stacks[to]);
        if before == after {
            return true;
        }
        // Steps that never end a handle do not depend on what is below it.
        let keeps = |lows: &[usize], stack: &[Handle]| lows.iter().all(|low| *low >= stack.len());
        before.last() == after.last()
            && keeps(&self.lows[from + 1..=to], before)
            && (!then_rest || keeps(&self.lows[to + 1..], after))
    }
}

/// The parts of each open handle.
struct Sketch<'a> {
    search: &'a WaySearch<'a>,
    below: Vec<Vec<Part>>,
    top: Vec<Part>,
}

impl Sketch<'_> {
    /// Draws `step`, but not a terminal that it reads.
    fn take(&mut self, step: Step) {
        match step {
            Step::Start(handle, _) => self.top = self.parts_to(handle),
            Step::Read(_) => {}
            Step::Skip(edge) => self.top.extend(self.parts(&[edge])),
            Step::Begin => self.below.push(std::mem::take(&mut self.top)),
            Step::Return => self.return_to_below(),
            Step::Wrap(handle) => self.nest_after(self.parts_to(handle)),
        }
    }

    /// Ends every handle of `stack`, and puts a sentence around them.
    fn finish(&mut self, mut stack: Vec<Handle>) {
        while let Some(handle) = stack.pop() {
            self.end(handle);
            let (rule, _) = handle;
            if let Some(below) = stack.last_mut() {
                let mut chain = self.corner_chain(*below, rule);
                *below = chain.pop().unwrap_or(*below);
                for between in chain {
                    self.nest_after(Vec::new());
                    self.end(between);
                }
                self.return_to_below();
            } else if let Some((caller, from, edge)) = self.search.shortest.caller(rule) {
                self.nest_after(self.parts_to((caller, from)));
                stack.push((caller, edge.to));
            }
        }
    }

    fn end(&mut self, (rule, state): Handle) {
        let rest = self.parts(&self.search.shortest.way_out(rule, state));
        self.top.extend(rest);
    }

    fn return_to_below(&mut self) {
        let caller = self.below.pop().unwrap_or_default();
        self.nest_after(caller);
    }

    /// Makes the top handle a call that follows `before`.
    fn nest_after(&mut self, mut before: Vec<Part>) {
        before.push(Part::Open);
        before.append(&mut self.top);
        before.push(Part::Close);
        self.top = before;
    }

    /// The fewest handles that begin with one of `rule` and are called by `below`, then `below`
    /// after that call.
    fn corner_chain(&self, below: Handle, rule: NonterminalId) -> Vec<Handle> {
        let mut pending = VecDeque::from([(rule, Vec::new())]);
        let mut seen = FxHashSet::default();
        while let Some((inner, chain)) = pending.pop_front() {
            for &((caller, from), edge) in &self.search.callers[inner] {
                let longer = || [&chain[..], &[(caller, edge.to)]].concat();
                if (caller, from) == below {
                    return longer();
                }
                if from == StateId::START && seen.insert(caller) {
                    pending.push_back((caller, longer()));
                }
            }
        }
        Vec::new()
    }

    fn parts_to(&self, (rule, state): Handle) -> Vec<Part> {
        self.parts(&self.search.shortest.way_to(rule, state))
    }

    /// A shortest text of `way`, with its nesting.
    fn parts(&self, way: &[Edge]) -> Vec<Part> {
        // `None` stands for the end of a call.
        let last_first = |way: &[Edge]| Vec::from_iter(way.iter().rev().map(|it| Some(it.symbol)));
        let mut pending = last_first(way);
        let mut parts = Vec::new();
        while parts.len() < MAX_PARTS
            && let Some(symbol) = pending.pop()
        {
            parts.push(match symbol {
                None => Part::Close,
                Some(Symbol::Terminal(terminal)) => Part::Terminal(terminal, false),
                Some(Symbol::Call(rule)) => {
                    let inner = self.search.shortest.way_out(rule, StateId::START);
                    pending.push(None);
                    pending.extend(last_first(&inner));
                    Part::Open
                }
            });
        }
        parts
    }
}
