//! Finds the first token that no sentence allows, and those that some sentence does.
//!
//! The forward pass finds an error late, as it knows no context. This one makes the same moves, but
//! also keeps for each handle the rules that its callers can use. A handle with none of them left
//! is the error.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use super::moves::{Handle, Moves};
use crate::error::{Cause, Error};
use crate::tables::Tables;
use crate::tables::layout::{Bracket, Member, Tag};
use crate::token::{Input, RawToken};

/// The kind of the end of the input.
const END: u32 = 0;

/// The error in `tokens`. They stop at text that is no token, `invalid`, or else end with the end
/// of the input.
#[cold]
pub(crate) fn error(
    tables: &Tables,
    start: usize,
    input: Input,
    tokens: &mut dyn Iterator<Item = &RawToken>,
    invalid: Option<Range<usize>>,
) -> Error {
    let mut exact = Exact::new(tables, start);
    let mut open_brackets = Vec::new();
    for token in tokens {
        let (kind, span) = (token.label, token.start as usize..token.end as usize);
        if !exact.read(kind) {
            let cause = unexpected(tables, kind, &exact.expected(), open_brackets.pop());
            return Error::new(input, span, cause);
        }
        match bracket(tables, kind) {
            Bracket::Neither => {}
            Bracket::Opener => open_brackets.push(span),
            Bracket::Closer => _ = open_brackets.pop(),
        }
    }
    let span = invalid.expect("the forward pass accepts every sentence");
    let expected = names(tables, &exact.expected());
    Error::new(input, span, Cause::InvalidText { expected })
}

/// The cause of an error at a token of `kind`, inside the bracket at `innermost`.
fn unexpected(
    tables: &Tables,
    kind: u32,
    expected: &[u32],
    innermost: Option<Range<usize>>,
) -> Cause<Infallible> {
    // A bracket is to blame only if the input ends, or closes another, where it could be closed.
    let is_closer = |kind: &u32| bracket(tables, *kind) == Bracket::Closer;
    let is_to_blame = kind == END || is_closer(&kind) && expected.iter().any(is_closer);
    Cause::Syntax {
        found: (kind != END).then(|| tables.token_names.get(kind as usize).to_string()),
        expected: names(tables, expected),
        unclosed: if is_to_blame { innermost } else { None },
    }
}

fn bracket(tables: &Tables, kind: u32) -> Bracket {
    Bracket::decode(tables.brackets[kind as usize])
}

/// The names of `kinds`, sorted.
fn names(tables: &Tables, kinds: &[u32]) -> Vec<String> {
    // Here and below, a library sort or map would be a fifth of all that Hop adds to a program.
    let mut names = Vec::<String>::new();
    for &kind in kinds {
        let name = tables.token_names.get(kind as usize);
        let place = names.partition_point(|other| **other < *name);
        names.insert(place, name.to_string());
    }
    names
}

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

/// A place in [`Exact::sets`].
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
struct Exact<'t> {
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

impl<'t> Exact<'t> {
    fn new(tables: &'t Tables, start: usize) -> Self {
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

    /// Reads a token, unless no sentence goes on with it.
    fn read(&mut self, kind: u32) -> bool {
        let Some(Outcome { kept, top }) = self.outcome(kind) else {
            return false;
        };
        self.stack.truncate(kept);
        self.stack.push(top);
        self.previous = kind;
        true
    }

    /// The kinds that some sentence goes on with.
    fn expected(&mut self) -> Vec<u32> {
        let kinds = 0..self.tables.roles.len() as u32;
        kinds.filter(|kind| self.outcome(*kind).is_some()).collect()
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
