//! The max-grammar of a word set.
//!
//! As in the paper, a rule stands for the handles between one look-back and one look-ahead. Here
//! the look-back is a set, with a member for each order of reductions, so that every word that any
//! order meets is checked.

use super::WordSet;
use super::contexts::{Contexts, advance, either};
use crate::algebra::print::{self, Style};
use crate::algebra::{Error, plain};
use crate::collections::index::ids;
use crate::collections::intern::Interner;
use crate::grammar::TokenId;
use crate::network::marks::GapId;
use crate::network::split::{RightPart, Split, Splitter};
use crate::network::{
    Draft, Network, Nonterminal, StateId, Symbol, Terminal, TerminalId, TooLarge,
};
use crate::precedence::order::MAX_ORDER;
use crate::precedence::{Tag, Word};

ids! {
    /// The contexts after a terminal.
    PlaceId;
}

/// How many contexts the construction may look at.
const FUEL: usize = 4_000_000;

/// Stands for the contexts of a handle that is not there.
const NOWHERE: PlaceId = PlaceId(0);

/// A handle's surroundings: the terminal after it, and the contexts after that terminal while the
/// handle is there.
type Ending = (TerminalId, PlaceId);

struct Construction<'a> {
    set: &'a WordSet,
    places: Interner<PlaceId, Contexts>,
    fuel: usize,
}

impl WordSet {
    /// A `.hop` grammar of the max-language: the sentences that every order of reductions accepts.
    ///
    /// It is the largest language whose words all lie in the set.
    ///
    /// # Errors
    /// If the language is empty, or the grammar is too large.
    pub fn max_grammar(&self) -> Result<String, Error> {
        let mut work = Construction {
            set: self,
            places: Interner::starting_with(Vec::new()),
            fuel: FUEL,
        };
        let start = work.places.intern(vec![self.start()]);
        let mut split = Split::new(&mut work, &[start])?;

        let mut starts = Vec::new();
        for ending @ (next, after) in split.endings(start) {
            if next == TerminalId::END && self.allows_padding(&work.places[after]) {
                starts.push(split.rule(start, ending));
            }
        }

        let terminals = self
            .alphabet
            .ids()
            .map(|it| Terminal {
                token: TokenId(it.0),
                after: None,
            })
            .collect();
        let network = Network {
            rules: split.rules(&mut work)?,
            roots: Vec::new(),
            terminals,
        };
        let network = plain::rooted(network, &starts, false)?;
        let (starts, _) = plain::starts(&network, &network.roots);
        let order = if self.order > MAX_ORDER {
            format!("k = {};\n", self.order)
        } else {
            String::new()
        };
        let header = format!("{order}{}\n", self.alphabet.declarations());
        let style = Style {
            header,
            rule: &|_| "s".to_owned(),
            terminal: &|it| self.alphabet.in_rule(it),
        };
        print::grammar(plain::merge_equal(network, &starts)?, &style)
    }

    /// Whether the set has the words that the `#`s after a sentence make, from the contexts after
    /// the first of them.
    fn allows_padding(&self, contexts: &[Word]) -> bool {
        let mut contexts = contexts.to_vec();
        for _ in 1..self.order / 2 {
            let is_ours = |word: &Word| self.contains(word);
            match advance(&contexts, Tag::Inside, TerminalId::END, is_ours) {
                Some(after) => contexts = after,
                None => return false,
            }
        }
        true
    }
}

impl Construction<'_> {
    /// The place after `tag` and `terminal`, where the handle before that terminal, if not reduced,
    /// leads to `inner`.
    fn after(
        &mut self,
        place: PlaceId,
        tag: Tag,
        (terminal, inner): Ending,
    ) -> Result<Option<PlaceId>, Error> {
        let cost = self.places[place].len() + self.places[inner].len();
        self.fuel = self
            .fuel
            .checked_sub(cost)
            .ok_or_else(|| Error::too_large("more than 4,000,000 steps"))?;
        let own = advance(&self.places[place], tag, terminal, |word: &Word| {
            self.set.contains(word)
        });
        Ok(own.map(|own| self.places.intern(either(&own, &self.places[inner]))))
    }
}

impl Splitter for Construction<'_> {
    type Beginning = PlaceId;
    type Ending = Ending;
    type Error = Error;

    fn finish(&mut self, draft: Draft) -> Result<Nonterminal, TooLarge> {
        draft.finish_plain()
    }

    /// The handles that begin at `start`.
    fn walk(
        &mut self,
        start: PlaceId,
        split: &mut Split<Self>,
    ) -> Result<RightPart<Ending>, Error> {
        let (mut draft, mut exits) = (Draft::new(Default::default()), Vec::new());
        let mut states = rustc_hash::FxHashMap::default();
        let mut pending = vec![(start, StateId::START)];
        while let Some((place, state)) = pending.pop() {
            let is_first = state == StateId::START;
            let tag = if is_first { Tag::Open } else { Tag::Inside };
            // What comes next: a terminal, with or without an inner handle before it.
            let bare = self.set.alphabet.ids().map(|terminal| (terminal, NOWHERE));
            for ending @ (terminal, inner) in bare.chain(split.endings(place)) {
                // The terminal is this handle's next, or it comes after this handle.
                let mut goes_on = self.after(place, tag, ending)?;
                let mut ends = self.after(place, Tag::Close, ending)?;
                if terminal == TerminalId::END {
                    goes_on = None;
                }
                if is_first {
                    ends = None;
                }

                let mut from = state;
                if inner != NOWHERE && (goes_on.is_some() || ends.is_some()) {
                    let call = Symbol::Call(split.rule(place, ending));
                    from = draft.read(state, call, Default::default());
                }
                if let Some(after) = ends {
                    exits.push((from, GapId::EMPTY, (terminal, after)));
                }
                if let Some(next) = goes_on {
                    let to = *states.entry(next).or_insert_with(|| {
                        let to = draft.state();
                        pending.push((next, to));
                        to
                    });
                    draft.edge(from, plain::edge(Symbol::Terminal(terminal), to));
                }
            }
        }
        Ok((draft, exits))
    }
}
