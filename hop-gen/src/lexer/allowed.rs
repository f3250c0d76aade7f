//! The tokens that a contextual lexer is sure to try beside a given one.
//!
//! A state of a rule allows what its edges begin with. At the rule's start or end it also allows
//! what *all* callers do there. With `s = "=" (int | REAL) | "[" int; int = INT;`, that puts `INT`
//! beside `REAL`, and nothing beside `INT`. The parser may allow more, and never less.

use std::cell::OnceCell;
use std::rc::Rc;

use super::Kinds;
use crate::collections::index::{Id, IdVec};
use crate::grammar::{Grammar, TokenId};
use crate::network::{Network, NonterminalId, StateId, Symbol};

/// A set of kinds, a bit each.
#[derive(Clone)]
struct Bits(Vec<u64>);

impl Bits {
    fn union(&self, other: &Self) -> Self {
        let pairs = self.0.iter().zip(&other.0);
        Self(pairs.map(|(own, other)| own | other).collect())
    }

    /// Keeps only what `other` has too, and says whether that lost any.
    fn narrow(&mut self, other: &Self) -> bool {
        let mut lost = 0;
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            lost |= *own & !other;
            *own &= other;
        }
        lost != 0
    }
}

/// For each kind, the states that read it: the sorted kinds that may precede one, and what it allows.
type Places = IdVec<TokenId, Vec<Rc<(Vec<TokenId>, Bits)>>>;

pub(super) struct Allowed<'a> {
    grammar: &'a Grammar,
    network: &'a Network,
    /// Most grammars raise no question that needs them.
    places: OnceCell<Places>,
}

impl<'a> Allowed<'a> {
    /// `network` has no empty match and no `!token`.
    pub fn new(grammar: &'a Grammar, network: &'a Network) -> Self {
        let places = OnceCell::new();
        Self {
            grammar,
            network,
            places,
        }
    }

    fn find_places(&self) -> Places {
        let (grammar, network) = (self.grammar, self.network);
        let every = |word| Bits(vec![word; grammar.tokens.len().div_ceil(64)]);
        let first = network.first();
        let mut own = IdVec::<NonterminalId, _>::default();
        for rule in network.rules.iter() {
            let mut sets = rule.states.filled(every(0));
            for (from, edge) in rule.edges() {
                for token in network.tokens_of(edge, &first) {
                    sets[from].0[token.index() / 64] |= 1 << (token.index() % 64);
                }
            }
            own.add(sets);
        }

        // What all callers allow before each rule, and after it.
        type Around = IdVec<NonterminalId, [Bits; 2]>;
        let mut around: Around = network.rules.filled([every(!0), every(!0)]);
        for &root in &network.roots {
            around[root] = [every(0), every(0)];
        }
        let allowed = |around: &Around, rule: NonterminalId, state: StateId| {
            let (own, [before, after]) = (&own[rule][state], &around[rule]);
            match network.rules[rule].states[state].exits[..] {
                _ if state == StateId::START => own.union(before),
                [] => own.clone(),
                _ => own.union(after),
            }
        };
        let mut pending = Vec::from_iter(network.rules.ids().rev());
        let mut is_pending = network.rules.filled(true);
        while let Some(rule) = pending.pop() {
            is_pending[rule] = false;
            for (from, edge, callee) in network.rules[rule].calls() {
                let [before, after] = [from, edge.to].map(|it| allowed(&around, rule, it));
                let has_changed =
                    around[callee][0].narrow(&before) | around[callee][1].narrow(&after);
                if has_changed && !std::mem::replace(&mut is_pending[callee], true) {
                    pending.push(callee);
                }
            }
        }

        let (preceding, mut places) = (network.preceding(), grammar.tokens.filled(Vec::new()));
        for (id, rule) in network.rules.entries() {
            for (from, state) in rule.states.entries() {
                let place = Rc::new((preceding[id][from].clone(), allowed(&around, id, from)));
                for edge in &state.edges {
                    if let Symbol::Terminal(terminal) = edge.symbol {
                        places[network.terminals[terminal].token].push(place.clone());
                    }
                }
            }
        }
        places
    }

    /// The kinds that are allowed wherever `kind` is read, or only where that is just `after` a
    /// given one. `None` if it never is.
    pub fn beside(&self, kind: TokenId, after: Option<TokenId>) -> Option<Kinds> {
        let places = self.places.get_or_init(|| self.find_places())[kind].iter();
        let mut places =
            places.filter(|it| after.is_none_or(|after| it.0.binary_search(&after).is_ok()));
        let mut common = places.next()?.1.clone();
        places.for_each(|it| _ = common.narrow(&it.1));
        let has = |it: &TokenId| common.0[it.index() / 64] >> (it.index() % 64) & 1 == 1;
        Some(self.grammar.tokens.ids().skip(1).filter(has).collect())
    }
}
