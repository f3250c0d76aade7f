//! The error pass in the HOP forms.
//!
//! Their forward pass finds an error late, as it knows no context. This one makes the same moves,
//! but also keeps for each handle the rules that its callers can use. A handle with none of them
//! left is the error.

use alloc::vec::Vec;

use super::{END, Exact};
use crate::driver::moves::{Handle, Moves};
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

/// A place in [`Pass::sets`].
#[derive(Clone, Copy, PartialEq)]
struct SetId(usize);

/// A handle, with the rules that it may turn out to be.
#[derive(Clone, Copy)]
struct Known {
    handle: Handle,
    allowed: SetId,
}

/// What reading a token does to the stack.
struct Outcome {
    /// How many handles stay.
    kept: usize,
    /// What goes on top of those.
    top: Known,
}

/// The pass between two tokens.
pub(super) struct Pass<'t> {
    tables: &'t Tables,
    moves: Moves<'t>,
    stack: Vec<Known>,
    /// The kind of the last token read.
    previous: u32,
    /// The distinct sets of allowed rules.
    sets: Vec<RuleSet>,
    /// The results of [`Self::predict`] for each list of members, by the caller's allowed rules.
    predictions: Vec<Vec<(SetId, SetId)>>,
}

impl Exact for Pass<'_> {
    fn allows(&mut self, kind: u32) -> bool {
        self.outcome(kind).is_some()
    }

    fn read(&mut self, kind: u32) -> bool {
        let Some(Outcome { kept, top }) = self.outcome(kind) else {
            return false;
        };
        self.stack.truncate(kept);
        self.stack.push(top);
        self.previous = kind;
        true
    }
}

impl<'t> Pass<'t> {
    pub fn new(tables: &'t Tables, start: usize) -> Self {
        let (moves, handle) = (Moves::new(tables), Handle::root(tables, start));
        let mut rules = RuleSet::default();
        let members = tables.lists.get(moves.cells.header(handle.state).members);
        for root in Member::decode_all(members) {
            rules.add(&[root.rule]);
        }
        let allowed = SetId(0);
        Self {
            tables,
            moves,
            stack: alloc::vec![Known { handle, allowed }],
            previous: END,
            sets: alloc::vec![rules],
            predictions: tables.lists.ends.iter().map(|_| Vec::new()).collect(),
        }
    }

    /// Makes the forward pass's moves for a token, and leaves the stack as it is.
    fn outcome(&mut self, kind: u32) -> Option<Outcome> {
        let cells = self.moves.cells;
        let column = self.moves.column(self.previous, kind);
        let mut kept = self.stack.len();
        let mut reduced = None;
        loop {
            let mut top = self.stack[kept.checked_sub(1)?];
            let relation = self.moves.relation(top.handle.context, column);
            let tag = relation.tag?;
            if tag == Tag::Open {
                top.allowed = self.predict(top);
                top.handle.state = self.moves.start(top.handle.context);
            } else {
                kept -= 1;
            }
            if let Some(class) = reduced {
                top.handle.state = cells.next(top.handle.state, class)?.next;
            }
            if tag == Tag::Close {
                reduced = Some(cells.header(top.handle.state).class?);
                continue;
            }
            top.handle = Handle {
                state: cells.next(top.handle.state, column)?.next,
                context: relation.context,
            };
            let is_viable = self.allowed_members(top).next().is_some();
            return is_viable.then_some(Outcome { kept, top });
        }
    }

    fn allowed_members(&self, known: Known) -> impl Iterator<Item = Member> {
        let list = self.moves.cells.header(known.handle.state).members;
        let allowed = &self.sets[known.allowed.0];
        Member::decode_all(self.tables.lists.get(list)).filter(|it| allowed.contains(it.rule))
    }

    /// The rules allowed in a handle that begins after `caller`.
    fn predict(&mut self, caller: Known) -> SetId {
        let list = usize::from(self.moves.cells.header(caller.handle.state).members);
        for &(allowed, predicted) in &self.predictions[list] {
            if allowed == caller.allowed {
                return predicted;
            }
        }
        let mut rules = RuleSet::default();
        for member in self.allowed_members(caller) {
            rules.add(self.tables.lists.get(member.predicted));
        }
        let predicted = self.intern(rules);
        self.predictions[list].push((caller.allowed, predicted));
        predicted
    }

    fn intern(&mut self, rules: RuleSet) -> SetId {
        if let Some(place) = self.sets.iter().position(|known| *known == rules) {
            return SetId(place);
        }
        self.sets.push(rules);
        SetId(self.sets.len() - 1)
    }
}
