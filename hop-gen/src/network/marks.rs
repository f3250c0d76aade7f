//! What happens between two symbols: marks to run, and tokens that may not come next.

use rustc_hash::FxHashMap;

use crate::collections::graph::set;
use crate::collections::index::{Id, IdVec, ids};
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
    /// The gaps among which a deferred mark chooses once the next edge is known.
    VariantsId;
}

impl GapId {
    /// No marks, and any token may follow.
    pub const EMPTY: Self = Self(0);
}

/// An operation of the tree builder or the evaluator. Both keep one stack of frames and deferred
/// entries.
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
    /// Pushes an entry, to be run by [`Mark::Unwind`] or [`Mark::Resume`]. In the states it would
    /// double their number.
    Defer(VariantsId, Key),
    /// Runs the first variant of every entry on top whose key is at most this one.
    Unwind(Key),
    /// Runs the given variant of the entry on top if it has this key, and the gap if it does not.
    Resume(Key, u32, GapId),
    /// Pushes an entry that nothing unwinds.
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

/// Orders deferred entries: those of an inner rule or a tighter level are smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// Counted from the tightest level of one rule, until flattening gives that rule its place.
    Level(u32),
    /// Final.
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
}

/// What stands between two symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Gap {
    /// In the order they run.
    pub marks: Vec<Mark>,
    /// The tokens of its `!token` elements, sorted.
    pub forbidden: Vec<TokenId>,
}

/// Rules that match nothing can double a gap's length at each level of nesting.
const MAX_MARKS: usize = 10_000;

/// Every gap of a grammar's networks.
#[derive(Clone, Debug)]
pub struct Gaps {
    gaps: Interner<GapId, Gap>,
    joined: FxHashMap<u64, GapId>,
    cuts: FxHashMap<u64, (GapId, GapId)>,
    variants: Interner<VariantsId, Vec<GapId>>,
    overflowed: bool,
}

impl Default for Gaps {
    fn default() -> Self {
        let gaps = Interner::starting_with(Gap::default());
        let (joined, cuts, variants) = Default::default();
        Self {
            gaps,
            joined,
            cuts,
            variants,
            overflowed: false,
        }
    }
}

impl Gaps {
    /// The id of `gap`.
    ///
    /// A field moves ahead of the marks that wrap its child: a slice can name an earlier slice's
    /// node only while it has no frame of its own.
    pub fn add(&mut self, mut gap: Gap) -> GapId {
        for place in 0..gap.marks.len() {
            if matches!(gap.marks[place], Mark::Field(..)) {
                let commutes = |it: &&Mark| {
                    matches!(
                        it,
                        Mark::Wrap(..) | Mark::Begin(..) | Mark::End(_) | Mark::Apply(_)
                    )
                };
                let passed = gap.marks[..place].iter().rev().take_while(commutes).count();
                gap.marks[place - passed..=place].rotate_right(1);
            }
        }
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
        let key = (gap.0 as u64) << 32 | length as u64;
        if let Some(parts) = self.cuts.get(&key) {
            return *parts;
        }
        let marks = self[gap].marks.clone();
        let parts = (self.of(&marks[..length]), self.of(&marks[length..]));
        self.cuts.insert(key, parts);
        parts
    }

    /// `first`, then `second`.
    pub fn join(&mut self, first: GapId, second: GapId) -> GapId {
        if first.0 == 0 || second.0 == 0 {
            return GapId(first.0 | second.0);
        }
        let key = (first.0 as u64) << 32 | second.0 as u64;
        if let Some(joined) = self.joined.get(&key) {
            return *joined;
        }
        let (left, right) = (&self[first], &self[second]);
        let mut marks = left.marks.clone();
        if let (Some(Mark::Unwind(Key::Fixed(inner))), Some(Mark::Unwind(Key::Fixed(outer)))) =
            (marks.last(), right.marks.first())
            && inner <= outer
        {
            marks.pop();
        }
        marks.extend(&right.marks);
        let forbidden = set(left.forbidden.iter().chain(&right.forbidden).copied());
        if marks.len() > MAX_MARKS {
            self.overflowed = true;
            marks.clear();
        }
        let joined = self.add(Gap { marks, forbidden });
        self.joined.insert(key, joined);
        joined
    }

    /// Whether `gap` is one of these.
    pub(super) fn contains(&self, gap: GapId) -> bool {
        gap.index() < self.gaps.len()
    }

    /// Whether some gap grew too long, and lost its marks.
    pub fn overflowed(&self) -> bool {
        self.overflowed
    }

    /// A gap that defers a choice among `variants`.
    pub fn defer(&mut self, variants: Vec<GapId>, key: Key) -> GapId {
        let variants = self.variants.intern(variants);
        self.of(&[Mark::Defer(variants, key)])
    }

    /// What each deferred entry chooses among.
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
