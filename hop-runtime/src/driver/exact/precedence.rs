//! The exact moves in the HOP forms.
//!
//! Their forward pass finds an error late, as it knows no context. These are the same moves, but
//! each handle also has the rules that its callers can use. A handle with none of them left is the
//! error.

use alloc::vec::Vec;

use super::{Level, Outcome};
use crate::driver::moves::Moves;
use crate::tables::Tables;
use crate::tables::layout::{Member, Tag};

/// A set of rules, as a flag for every rule up to its last. So equal sets have equal flags.
#[derive(Default, PartialEq)]
struct RuleSet(Vec<bool>);

impl RuleSet {
    #[inline(never)]
    fn add(&mut self, rules: &[u16]) {
        for &rule in rules {
            let rule = usize::from(rule);
            self.0.resize(self.0.len().max(rule + 1), false);
            self.0[rule] = true;
        }
    }

    fn contains(&self, rule: u16) -> bool {
        self.0.get(usize::from(rule)) == Some(&true)
    }
}

/// A place in [`Allowed::sets`].
#[derive(Clone, Copy, PartialEq)]
pub(super) struct SetId(pub u32);

impl SetId {
    /// The set of just the root.
    pub const ROOT: Self = Self(0);
}

/// The sets of rules that handles may be.
pub(super) struct Allowed<'t> {
    tables: &'t Tables,
    moves: Moves<'t>,
    /// Each once.
    sets: Vec<RuleSet>,
    /// The results of [`Self::predict`] for each list of members, by the caller's allowed rules.
    predictions: Vec<Vec<(SetId, SetId)>>,
}

impl<'t> Allowed<'t> {
    pub fn new(tables: &'t Tables, root: u32) -> Self {
        let moves = Moves::new(tables);
        let mut rules = RuleSet::default();
        for root in Member::decode_all(tables.lists.get(moves.cells.header(root).members)) {
            rules.add(&[root.rule]);
        }
        Self {
            tables,
            moves,
            sets: alloc::vec![rules],
            predictions: Vec::new(),
        }
    }

    #[inline]
    pub fn outcome(
        &mut self,
        stack: impl Iterator<Item = Level>,
        previous: u32,
        kind: u32,
    ) -> Option<Outcome> {
        let cells = self.moves.cells;
        let column = self.moves.column(previous, kind);
        let mut reduced = None;
        for (mut popped, mut top) in stack.enumerate() {
            let relation = self.moves.relation(top.context, column);
            let tag = relation.tag?;
            if tag == Tag::Open {
                top.allowed = self.predict(top);
                top.state = self.moves.start(top.context);
            } else {
                popped += 1;
            }
            if let Some(class) = reduced {
                top.state = cells.next(top.state, class)?.next;
            }
            if tag == Tag::Close {
                reduced = Some(cells.header(top.state).class?);
                continue;
            }
            top.state = cells.next(top.state, column)?.next;
            top.context = relation.context;
            self.members(top).next()?;
            return Some(Outcome {
                popped,
                caller: None,
                top,
            });
        }
        None
    }

    /// The members of the level's state that its callers can use.
    #[inline]
    fn members(&self, level: Level) -> impl Iterator<Item = Member> {
        let list = self.moves.cells.header(level.state).members;
        let allowed = &self.sets[level.allowed.0 as usize];
        Member::decode_all(self.tables.lists.get(list)).filter(|it| allowed.contains(it.rule))
    }

    /// The rules allowed in a handle that begins after `caller`.
    fn predict(&mut self, caller: Level) -> SetId {
        let list = usize::from(self.moves.cells.header(caller.state).members);
        if self.predictions.len() <= list {
            self.predictions.resize_with(list + 1, Vec::new);
        }
        for &(allowed, predicted) in &self.predictions[list] {
            if allowed == caller.allowed {
                return predicted;
            }
        }
        let mut rules = RuleSet::default();
        for member in self.members(caller) {
            rules.add(self.tables.lists.get(member.predicted));
        }
        let predicted = self.intern(rules);
        self.predictions[list].push((caller.allowed, predicted));
        predicted
    }

    fn intern(&mut self, rules: RuleSet) -> SetId {
        let known = self.sets.iter().position(|known| *known == rules);
        let place = known.unwrap_or(self.sets.len());
        if known.is_none() {
            self.sets.push(rules);
        }
        SetId(place as u32)
    }
}
