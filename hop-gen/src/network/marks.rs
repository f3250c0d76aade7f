//! What happens between two symbols: marks to run, and tokens that may not come next.
//!
//! `README.md` beside this file teaches marks, deferring and hoisting on small grammars.

use rustc_hash::FxHashMap;

use crate::collections::graph::set;
use crate::collections::index::{IdVec, ids, pack};
use crate::collections::intern::Interner;
use crate::grammar::TokenId;

ids! {
    /// A [`Gap`].
    GapId;
    /// An alternative that makes a node.
    LabelId;
    /// A set of field names. 0 is the empty set.
    FieldId;
    /// A typed stack of values.
    StackId;
    /// An operation on the typed stacks.
    ActionId;
    /// A rule with `%error`.
    CatchId;
    /// The variants of a deferred entry: gaps of which one runs, once the next edge is known.
    VariantsId;
}

impl GapId {
    /// No marks, and any token may follow.
    pub const EMPTY: Self = Self(0);
}

/// An operation of the tree builder or the evaluator. Both keep one stack of *entries*, each a
/// frame or deferred marks.
///
/// Frames open *after* their first child, by wrapping it. So alternatives that begin alike share
/// their first edge, and left recursion becomes a loop with no change to its marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// Opens a frame here.
    Open(Frame),
    /// Opens a frame at the start of the child that has just ended.
    Wrap(Frame, Child),
    /// Closes a node's frame.
    Close(LabelId),
    /// Closes a group's frame.
    CloseGroup(ActionId),
    /// Names the child that has just ended.
    Field(Child, FieldId),
    /// Opens a list on a stack. With `true`, the value on top is its first item.
    Begin(StackId, bool),
    /// Closes a list.
    End(ActionId),
    /// Runs an action that needs no frame.
    Apply(ActionId),
    /// In a parse with recovery, gives the node that has just ended a value, if it has none.
    /// Only an alternative that makes no node needs this, since a label knows its rule.
    Catch(CatchId),
    /// Pushes a deferred entry, for [`Mark::Unwind`] or [`Mark::Resume`] to run. States that
    /// remembered those marks would be twice as many.
    Defer(VariantsId, Key),
    /// While the top entry is deferred and its key is at most this one, pops it and runs its first
    /// variant.
    Unwind(Key),
    /// If the top entry is deferred with this key, pops it and runs the variant with this number.
    /// Otherwise runs the gap.
    Resume(Key, u32, GapId),
    /// Pushes an entry at which unwinding stops.
    Guard,
    /// Pops that entry.
    Release,
    /// Runs a gap as if it had stood before the node that has just ended.
    Hoist(GapId),
    /// Passes the edge's token. It appears only once tables are built.
    Take,
}

/// What a frame is for. The tree builder ignores groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Frame {
    /// A use of a rule.
    Node,
    /// A group whose value is a tuple or its text.
    Group,
}

/// What has just ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Child {
    /// A token.
    Token,
    /// A node.
    Node,
}

/// The number on a deferred entry that says which [`Mark::Unwind`] reaches it. Those of an inner
/// rule or a tighter level are smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// Counted from the tightest level of one rule, until flattening gives that rule its place.
    Level(u32),
    /// Comparable with those of all other rules.
    Fixed(u32),
}

impl Mark {
    /// Whether it deals with deferred entries. An entry's own marks may not, so that running them
    /// needs no recursion.
    pub fn is_control(self) -> bool {
        matches!(
            self,
            Self::Defer(..) | Self::Unwind(_) | Self::Resume(..) | Self::Guard | Self::Release
        )
    }

    /// Whether a [`Mark::Field`] just after it has the same effect just before it.
    fn commutes_with_field(self) -> bool {
        matches!(
            self,
            Self::Wrap(..) | Self::Begin(..) | Self::End(_) | Self::Apply(_) | Self::Catch(_)
        )
    }
}

/// What stands between two symbols.
///
/// # Invariants
///
/// - `forbidden` is sorted, with no token twice.
/// - A gap inside a mark (a variant, the fallback of a `Resume`, a hoisted gap) forbids nothing. It
///   is older than the gap that holds the mark, so none contains itself.
/// - A deferred entry has a variant. No variant or fallback has a [control](Mark::is_control) mark.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Gap {
    /// In the order they run.
    pub marks: Vec<Mark>,
    /// The tokens of its `!token` elements.
    pub forbidden: Vec<TokenId>,
}

/// Rules that match nothing can double a gap's length at each level of nesting.
const MAX_MARKS: usize = 10_000;

/// Every gap of a grammar's networks. Equal gaps have one id, so automata compare ids alone.
#[derive(Clone, Debug)]
pub struct Gaps {
    gaps: Interner<GapId, Gap>,
    variants: Interner<VariantsId, Vec<GapId>>,
    /// Earlier results of [`Gaps::join`], by its arguments.
    joined: FxHashMap<u64, GapId>,
    /// The same for [`Gaps::cut`].
    halves: FxHashMap<u64, (GapId, GapId)>,
    overflowed: bool,
}

impl Default for Gaps {
    fn default() -> Self {
        Self {
            gaps: Interner::starting_with(Gap::default()),
            variants: Interner::default(),
            joined: FxHashMap::default(),
            halves: FxHashMap::default(),
            overflowed: false,
        }
    }
}

/// Moves each field ahead of the marks that wrap its child. A slice can name an earlier slice's
/// node only while it has no frame of its own.
fn name_children_early(marks: &mut [Mark]) {
    for start in 0..marks.len() {
        if !matches!(marks[start], Mark::Field(..)) {
            continue;
        }
        let mut place = start;
        while place > 0 && marks[place - 1].commutes_with_field() {
            marks.swap(place - 1, place);
            place -= 1;
        }
    }
}

/// The marks of `first` and then `second`, less an unwind at the seam that the next one covers.
fn concatenate(first: &[Mark], second: &[Mark]) -> Vec<Mark> {
    if let [before @ .., Mark::Unwind(Key::Fixed(inner))] = first
        && let [Mark::Unwind(Key::Fixed(outer)), ..] = second
        && inner <= outer
    {
        return [before, second].concat();
    }
    [first, second].concat()
}

impl Gaps {
    /// The id of `gap`, whose fields may move to an earlier place with the same effect.
    pub fn add(&mut self, mut gap: Gap) -> GapId {
        name_children_early(&mut gap.marks);
        self.gaps.intern(gap)
    }

    /// A gap of these marks that forbids nothing.
    pub fn of(&mut self, marks: &[Mark]) -> GapId {
        self.add(Gap {
            marks: marks.to_vec(),
            forbidden: Vec::new(),
        })
    }

    /// A gap with no marks that forbids these sorted tokens.
    pub fn forbidding(&mut self, forbidden: Vec<TokenId>) -> GapId {
        self.add(Gap {
            marks: Vec::new(),
            forbidden,
        })
    }

    /// The marks of `gap` and what it forbids, as two gaps.
    pub fn split(&mut self, gap: GapId) -> (GapId, GapId) {
        if self[gap].forbidden.is_empty() {
            return (gap, GapId::EMPTY);
        }
        let Gap { marks, forbidden } = self[gap].clone();
        (self.of(&marks), self.forbidding(forbidden))
    }

    /// The first `length` marks of a gap that forbids nothing, and the rest.
    pub fn cut(&mut self, gap: GapId, length: usize) -> (GapId, GapId) {
        let arguments = pack(gap.0, length as u32);
        if let Some(halves) = self.halves.get(&arguments) {
            return *halves;
        }
        debug_assert!(self[gap].forbidden.is_empty(), "a `!token` would be lost");
        let marks = self[gap].marks.clone();
        let halves = (self.of(&marks[..length]), self.of(&marks[length..]));
        self.halves.insert(arguments, halves);
        halves
    }

    /// `first`, then `second`. A result that is too long is wrong, and sets [`Gaps::overflowed`].
    pub fn join(&mut self, first: GapId, second: GapId) -> GapId {
        if let (GapId::EMPTY, other) | (other, GapId::EMPTY) = (first, second) {
            return other;
        }
        let arguments = pack(first.0, second.0);
        if let Some(joined) = self.joined.get(&arguments) {
            return *joined;
        }
        let (left, right) = (&self[first], &self[second]);
        let mut marks = concatenate(&left.marks, &right.marks);
        let forbidden = set(left.forbidden.iter().chain(&right.forbidden).copied());
        if marks.len() > MAX_MARKS {
            self.overflowed = true;
            marks.clear();
        }
        let joined = self.add(Gap { marks, forbidden });
        self.joined.insert(arguments, joined);
        joined
    }

    /// Whether `gap` is one of these.
    #[cfg(any(test, feature = "validate"))]
    pub(super) fn contains(&self, gap: GapId) -> bool {
        (gap.0 as usize) < self.gaps.len()
    }

    /// Whether some gap grew too long, and lost its marks. Every draft then fails to finish, so no
    /// parser is made of such a gap.
    pub fn overflowed(&self) -> bool {
        self.overflowed
    }

    /// A gap that defers a choice among `variants`.
    pub fn defer(&mut self, variants: Vec<GapId>, key: Key) -> GapId {
        let variants = self.variants.intern(variants);
        self.of(&[Mark::Defer(variants, key)])
    }

    /// The variants of each deferred entry.
    pub fn variants(&self) -> &IdVec<VariantsId, Vec<GapId>> {
        &self.variants
    }

    /// A gap to put after a call, with the effect of `gap` before it.
    pub fn hoist(&mut self, gap: GapId) -> GapId {
        if gap == GapId::EMPTY {
            gap
        } else {
            self.of(&[Mark::Hoist(gap)])
        }
    }
}

impl std::ops::Index<GapId> for Gaps {
    type Output = Gap;

    #[inline(always)]
    fn index(&self, id: GapId) -> &Gap {
        &self.gaps[id]
    }
}
