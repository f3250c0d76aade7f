//! Splits rules by what holds before them, a *beginning*, and by what holds after them, an
//! *ending*.
//!
//! A new rule stands for one beginning and one of its endings. A caller goes on differently after
//! each. To remove the `!"b"` of `s = t u; t = "a" !"b" | "c"; u = "b" | "d";`, both are sets of
//! tokens that may not come next:
//!
//! ```text
//! beginning       ending    new rule
//! t               not "b"   t1 = "a"
//! t               any       t2 = "c"
//! u, not "b"      any       u1 = "d"
//! u               any       u2 = "b" | "d"
//! s               any       s  = t1 u1 | t2 u2
//! ```
//!
//! With recursion a beginning's endings depend on themselves. So [`Split::new`] first finds all
//! endings, and only then does [`Split::rules`] make the rules.

use std::hash::Hash;

use super::marks::GapId;
use super::{Draft, Growth, Nonterminal, NonterminalId, StateId, TooLarge};
use crate::collections::index::{IdVec, ids};
use crate::collections::intern::Interner;

ids! {
    /// A beginning.
    BeginningId;
}

/// The right part of a beginning with no exit yet, and the exits that it could have: each as its
/// state, its gap and its ending.
pub type RightPart<Ending> = (Draft, Vec<(StateId, GapId, Ending)>);

/// One reason to split rules.
pub trait Splitter: Sized {
    /// What holds before a rule, with the rule.
    type Beginning: Copy + Eq + Hash;
    /// What holds after it.
    type Ending: Copy + Eq + Hash;
    /// Why it gives up.
    type Error: From<TooLarge>;

    /// The right part of `beginning`, as far as `split` knows how its callees end.
    fn walk(
        &mut self,
        beginning: Self::Beginning,
        split: &mut Split<Self>,
    ) -> Result<RightPart<Self::Ending>, Self::Error>;

    /// Turns a right part into a rule.
    fn finish(&mut self, draft: Draft) -> Result<Nonterminal, TooLarge>;
}

/// The beginnings that some start reaches, and how each can end.
pub struct Split<S: Splitter> {
    beginnings: Interner<BeginningId, S::Beginning>,
    endings: IdVec<BeginningId, Vec<S::Ending>>,
    /// For each beginning, those whose right parts asked for its endings.
    callers: IdVec<BeginningId, Vec<BeginningId>>,
    /// The beginning whose endings are being looked for.
    current: Option<BeginningId>,
    rules: Interner<NonterminalId, (S::Beginning, S::Ending)>,
}

impl<S: Splitter> Split<S> {
    /// Finds the endings of `starts`, and of all that they call.
    pub fn new(splitter: &mut S, starts: &[S::Beginning]) -> Result<Self, S::Error> {
        let mut split = Self {
            beginnings: Interner::default(),
            endings: IdVec::default(),
            callers: IdVec::default(),
            current: None,
            rules: Interner::default(),
        };
        for &start in starts {
            split.number(start);
        }
        let mut seen = 0;
        // The beginnings with a callee that has gained an ending, which opens new paths in them.
        let mut stale = Vec::new();
        loop {
            let unseen = split.beginnings.next_after(&mut seen).map(|(id, _)| id);
            let Some(id) = unseen.or_else(|| stale.pop()) else {
                break;
            };
            if split.find_new_endings(id, splitter)? {
                stale.retain(|waiting| !split.callers[id].contains(waiting));
                stale.extend(&split.callers[id]);
            }
        }
        // The drafts so far were thrown away, so the rules that they asked for may not be needed.
        split.rules = Interner::default();
        Ok(split)
    }

    fn number(&mut self, beginning: S::Beginning) -> BeginningId {
        let id = self.beginnings.intern(beginning);
        self.endings.resize(self.beginnings.len(), Vec::new());
        self.callers.resize(self.beginnings.len(), Vec::new());
        id
    }

    /// Makes the right part of a beginning again, and tells whether it has gained an ending.
    fn find_new_endings(&mut self, id: BeginningId, splitter: &mut S) -> Result<bool, S::Error> {
        self.current = Some(id);
        let (_, exits) = splitter.walk(self.beginnings[id], self)?;
        self.current = None;

        let known = self.endings[id].len();
        for (_, _, ending) in exits {
            if !self.endings[id].contains(&ending) {
                self.endings[id].push(ending);
            }
        }
        Ok(self.endings[id].len() > known)
    }

    /// The endings of `beginning` that are known so far.
    pub fn endings(&mut self, beginning: S::Beginning) -> Vec<S::Ending> {
        let id = self.number(beginning);
        if let Some(caller) = self.current
            && !self.callers[id].contains(&caller)
        {
            self.callers[id].push(caller);
        }
        self.endings[id].clone()
    }

    /// The new rule for the matches of `beginning` that have `ending`.
    pub fn rule(&mut self, beginning: S::Beginning, ending: S::Ending) -> NonterminalId {
        self.rules.intern((beginning, ending))
    }

    /// How many beginnings and rules there are so far.
    pub fn size(&self) -> usize {
        self.beginnings.len() + self.rules.len()
    }

    /// The rules asked for since [`Split::new`], and all that they call.
    pub fn rules(
        mut self,
        splitter: &mut S,
    ) -> Result<IdVec<NonterminalId, Nonterminal>, S::Error> {
        let mut rules = IdVec::default();
        let mut growth = Growth::default();
        // Making one rule may ask for more.
        while let Some(&(beginning, wanted)) = self.rules.get(rules.len()) {
            let (mut draft, exits) = splitter.walk(beginning, &mut self)?;
            for (state, gap, ending) in exits {
                if ending == wanted {
                    draft.link(state, gap, Draft::EXIT);
                }
            }
            let rule = splitter.finish(draft)?;
            growth.count(&rule)?;
            rules.push(rule);
        }
        Ok(rules)
    }
}
