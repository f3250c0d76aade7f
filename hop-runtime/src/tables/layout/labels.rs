//! What a tree knows of its tokens and nodes: the tables `labels` and `leaves`, and the 32 bits of
//! each token and node that refer to them.
//!
//! ```text
//!            31      22 21        12 11        0
//! a token   |  field   |  leaf + 1  |   kind    |
//! a node    |  field   |         label          |
//! ```
//!
//! Field 0 has no name. The lexer writes only a token's kind, and the walk adds the rest.

const LEAF_SHIFT: u16 = 12;
const FIELD_SHIFT: u16 = 22;

/// An alternative that makes a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    /// Its rule's place among `rule_names`.
    pub rule: u16,
    /// Its place among that rule's alternatives.
    pub alternative: u16,
}

impl Label {
    /// As the table holds it.
    pub fn encode(self) -> [u16; 2] {
        [self.rule, self.alternative]
    }

    /// The one at `index` of the table `labels`.
    #[inline]
    pub fn read(labels: &[u16], index: usize) -> Self {
        let [rule, alternative] = labels.as_chunks().0[index];
        Self { rule, alternative }
    }

    /// How many the table `labels` has.
    #[inline]
    pub fn count(labels: &[u16]) -> usize {
        labels.len() / 2
    }
}

/// A kind of node that is just one token.
///
/// The token's bits have room for one field, and that is the node's. So the token's own is here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Leaf {
    /// The node's label.
    pub label: u16,
    /// The field of the token within the node.
    pub field: u16,
}

impl Leaf {
    /// As the table holds it.
    pub fn encode(self) -> [u16; 2] {
        [self.label, self.field]
    }

    /// The one at `index` of the table `leaves`.
    #[inline]
    pub fn read(leaves: &[u16], index: usize) -> Self {
        let [label, field] = leaves.as_chunks().0[index];
        Self { label, field }
    }

    /// How many the table `leaves` has.
    pub fn count(leaves: &[u16]) -> usize {
        leaves.len() / 2
    }
}

/// A leaf or a field, ready to be added to a token's bits with no test of which it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub(super) value: u16,
    pub(super) shift: u16,
}

impl Stamp {
    /// Makes the token a node, of the kind at `index` of the table `leaves`.
    pub const fn leaf(index: u16) -> Self {
        debug_assert!((index as usize) < TokenBits::MAX_LEAVES);
        Self {
            value: index + 1,
            shift: LEAF_SHIFT,
        }
    }

    /// Gives a field to the token, or to its node if it is a leaf.
    #[inline(always)]
    pub fn field(field: u16) -> Self {
        debug_assert!(usize::from(field) < TokenBits::MAX_FIELDS);
        Self {
            value: field,
            shift: FIELD_SHIFT,
        }
    }
}

/// What [`RawToken::label`](crate::token::RawToken::label) holds once there is a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TokenBits(pub u32);

impl TokenBits {
    /// How many kinds of token there is room for.
    pub const MAX_KINDS: usize = 1 << LEAF_SHIFT;
    /// How many kinds of leaf there is room for.
    pub const MAX_LEAVES: usize = (1 << (FIELD_SHIFT - LEAF_SHIFT)) - 1;
    /// How many fields there is room for, in a token or a node, with field 0.
    pub const MAX_FIELDS: usize = 1 << (32 - FIELD_SHIFT);

    /// With a leaf or a field that it did not have.
    #[inline(always)]
    pub fn with(self, stamp: Stamp) -> Self {
        Self(self.0 | u32::from(stamp.value).wrapping_shl(stamp.shift.into()))
    }

    /// Its kind.
    #[inline]
    pub fn kind(self) -> usize {
        self.0 as usize % Self::MAX_KINDS
    }

    /// If it is a node too, that node's place in the table `leaves`.
    #[inline]
    pub fn leaf(self) -> Option<usize> {
        ((self.0 >> LEAF_SHIFT) as usize & Self::MAX_LEAVES).checked_sub(1)
    }

    /// Its field, or its node's if it is a leaf.
    #[inline]
    pub fn field(self) -> u16 {
        (self.0 >> FIELD_SHIFT) as u16
    }
}

/// A node's label and field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NodeBits(u32);

impl NodeBits {
    /// With no field yet.
    #[inline(always)]
    pub fn new(label: u16) -> Self {
        Self(label.into())
    }

    /// With a field that it did not have.
    #[inline(always)]
    pub fn with_field(self, field: u16) -> Self {
        Self(self.0 | u32::from(field) << FIELD_SHIFT)
    }

    /// Its place in the table `labels`.
    #[inline]
    pub fn label(self) -> usize {
        self.0 as usize % (1 << FIELD_SHIFT)
    }

    /// Its field.
    #[inline]
    pub fn field(self) -> u16 {
        (self.0 >> FIELD_SHIFT) as u16
    }
}
