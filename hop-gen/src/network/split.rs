//! Splits rules by what holds before them, an *entry*, and by what holds after them, an *ending*.
//!
//! A new rule stands for one entry and one of its endings. A caller goes on differently after each.

use std::hash::Hash;

use super::marks::GapId;
use super::{Draft, Growth, Nonterminal, NonterminalId, StateId, TooLarge};
use crate::collections::index::{IdVec, ids};
use crate::collections::intern::Interner;

ids! {
    /// An entry.
    EntryId;
}

/// The right part of an entry, and each way out of it: its state, its marks and its ending.
pub type RightPart<Ending> = (Draft, Vec<(StateId, GapId, Ending)>);

/// One reason to split rules.
pub trait Splitter: Sized {
    /// What holds before a rule, with the rule.
    type Entry: Copy + Eq + Hash;
    /// What holds after it.
    type Ending: Copy + Eq + Hash;
    /// Why it gives up.
    type Error: From<TooLarge>;

    /// The right part of `entry`, as far as `split` knows how its callees end.
    fn walk(
        &mut self,
        entry: Self::Entry,
        split: &mut Split<Self>,
    ) -> Result<RightPart<Self::Ending>, Self::Error>;

    /// Turns a right part into a rule.
    fn finish(&mut self, draft: Draft) -> Result<Nonterminal, TooLarge>;
}

/// The entries that some start reaches, and how each can end.
pub struct Split<S: Splitter> {
    entries: Interner<EntryId, S::Entry>,
    endings: IdVec<EntryId, Vec<S::Ending>>,
    /// For each entry, those whose walks asked for its endings.
    callers: IdVec<EntryId, Vec<EntryId>>,
    walking: Option<EntryId>,
    rules: Interner<NonterminalId, (S::Entry, S::Ending)>,
}

impl<S: Splitter> Split<S> {
    /// Finds the endings of `starts`, and of all that they call.
    pub fn new(splitter: &mut S, starts: &[S::Entry]) -> Result<Self, S::Error> {
        let (entries, endings, callers, rules) = Default::default();
        let mut split = Self {
            entries,
            endings,
            callers,
            walking: None,
            rules,
        };
        starts.iter().for_each(|start| _ = split.endings(*start));
        // A walk can find a new ending, which opens new paths in the callers.
        let (mut stale, mut seen) = (Vec::new(), 0);
        while let Some(id) = split
            .entries
            .next_after(&mut seen)
            .map(|(id, _)| id)
            .or_else(|| stale.pop())
        {
            split.walking = Some(id);
            let known = split.endings[id].len();
            for (_, _, ending) in splitter.walk(split.entries[id], &mut split)?.1 {
                if !split.endings[id].contains(&ending) {
                    split.endings[id].push(ending);
                }
            }
            if split.endings[id].len() > known {
                stale.retain(|waiting| !split.callers[id].contains(waiting));
                stale.extend(&split.callers[id]);
            }
        }
        Ok(Self {
            walking: None,
            rules: Interner::default(),
            ..split
        })
    }

    /// The endings of `entry` that are known so far.
    pub fn endings(&mut self, entry: S::Entry) -> Vec<S::Ending> {
        let id = self.entries.intern(entry);
        self.endings.resize(self.entries.len(), Vec::new());
        self.callers.resize(self.entries.len(), Vec::new());
        let caller = self
            .walking
            .filter(|caller| !self.callers[id].contains(caller));
        self.callers[id].extend(caller);
        self.endings[id].clone()
    }

    /// The new rule for the matches of `entry` that have `ending`.
    pub fn rule(&mut self, entry: S::Entry, ending: S::Ending) -> NonterminalId {
        self.rules.intern((entry, ending))
    }

    /// How many entries and rules there are so far.
    pub fn size(&self) -> usize {
        self.entries.len() + self.rules.len()
    }

    /// The rules asked for since [`Split::new`], and all that they call.
    pub fn rules(
        mut self,
        splitter: &mut S,
    ) -> Result<IdVec<NonterminalId, Nonterminal>, S::Error> {
        let (mut rules, mut growth) = (IdVec::default(), Growth::default());
        while let Some(&(entry, wanted)) = self.rules.get(rules.len()) {
            let (mut draft, exits) = splitter.walk(entry, &mut self)?;
            exits
                .iter()
                .filter(|exit| exit.2 == wanted)
                .for_each(|exit| draft.link(exit.0, exit.1, Draft::EXIT));
            let rule = splitter.finish(draft)?;
            growth.count(&rule)?;
            rules.push(rule);
        }
        Ok(rules)
    }
}
