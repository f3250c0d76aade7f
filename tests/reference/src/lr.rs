//! Knuth's canonical LR(1) construction, which only looks for conflicts.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::Grammar;
use crate::plain::{Production, Sugar, Symbol, productions};

/// The least class that holds a grammar, once its sugar is written out as lalrpop does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// It has no conflict even if states with the same items are merged.
    Lalr,
    /// It has none unless they are.
    Lr,
    /// It is not LR(1).
    Neither,
}

/// The class of the hardest start rule.
pub fn class(grammar: &Grammar) -> Class {
    let of_start = |start| {
        let productions = productions(grammar, start, Sugar::Inlined);
        Construction::new(productions, grammar.tokens.len()).class()
    };
    let classes = grammar.starts().into_iter().map(of_start);
    classes.max().expect("there is a start rule")
}

/// A bit for each token, and one more for the end of the input.
type Tokens = u128;

/// For each production and place in it, the tokens that may follow the production.
type State = BTreeMap<(usize, usize), Tokens>;

struct Construction {
    productions: Vec<Production>,
    by_head: FxHashMap<usize, Vec<usize>>,
    first: FxHashMap<usize, Tokens>,
    nullable: FxHashSet<usize>,
    end: Tokens,
}

impl Construction {
    fn new(productions: Vec<Production>, tokens: usize) -> Self {
        assert!(tokens < Tokens::BITS as usize, "there are too many tokens");
        let mut new = Self {
            productions,
            by_head: FxHashMap::default(),
            first: FxHashMap::default(),
            nullable: FxHashSet::default(),
            end: 1 << tokens,
        };
        for (place, production) in new.productions.iter().enumerate() {
            new.by_head.entry(production.head).or_default().push(place);
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for production in &new.productions {
                let tokens = new.first_of(&production.symbols, new.end);
                if tokens & new.end != 0 {
                    changed |= new.nullable.insert(production.head);
                }
                let known = new.first.entry(production.head).or_default();
                changed |= tokens & !new.end & !*known != 0;
                *known |= tokens & !new.end;
            }
        }
        new
    }

    /// What can come first in `symbols`, if one of `after` follows them.
    fn first_of(&self, symbols: &[Symbol], after: Tokens) -> Tokens {
        let mut tokens = 0;
        for symbol in symbols {
            match symbol {
                Symbol::Token(token) => return tokens | 1 << token,
                Symbol::Not(_) => unreachable!("the productions are plain"),
                Symbol::Call(head) => {
                    tokens |= self.first.get(head).unwrap_or(&0);
                    if !self.nullable.contains(head) {
                        return tokens;
                    }
                }
            }
        }
        tokens | after
    }

    fn closure(&self, mut state: State) -> State {
        let mut pending = Vec::from_iter(state.keys().copied());
        while let Some((production, dot)) = pending.pop() {
            let [Symbol::Call(head), rest @ ..] = &self.productions[production].symbols[dot..]
            else {
                continue;
            };
            let after = self.first_of(rest, state[&(production, dot)]);
            for &callee in &self.by_head[head] {
                let known = state.entry((callee, 0)).or_default();
                if after & !*known != 0 {
                    *known |= after;
                    pending.push((callee, 0));
                }
            }
        }
        state
    }

    fn has_conflict(&self, state: &State) -> bool {
        let (mut shifts, mut reductions) = (0, 0);
        for (&(production, dot), &after) in state {
            match self.productions[production].symbols.get(dot) {
                Some(Symbol::Token(token)) => shifts |= 1 << token,
                Some(_) => {}
                None if reductions & after != 0 => return true,
                None => reductions |= after,
            }
        }
        shifts & reductions != 0
    }

    fn class(&self) -> Class {
        let roots = self.by_head.get(&0).into_iter().flatten();
        let mut pending = vec![State::from_iter(roots.map(|it| ((*it, 0), self.end)))];
        let mut kernels = BTreeSet::new();
        let mut merged = BTreeMap::<Vec<(usize, usize)>, State>::new();
        while let Some(kernel) = pending.pop() {
            if !kernels.insert(kernel.clone()) {
                continue;
            }
            let state = self.closure(kernel);
            if self.has_conflict(&state) {
                return Class::Neither;
            }
            let union = merged.entry(state.keys().copied().collect()).or_default();
            let mut successors = BTreeMap::<Symbol, State>::new();
            for ((production, dot), after) in state {
                *union.entry((production, dot)).or_default() |= after;
                if let Some(symbol) = self.productions[production].symbols.get(dot) {
                    let successor = successors.entry(*symbol).or_default();
                    successor.insert((production, dot + 1), after);
                }
            }
            pending.extend(successors.into_values());
        }
        if merged.values().any(|state| self.has_conflict(state)) {
            Class::Lr
        } else {
            Class::Lalr
        }
    }
}
