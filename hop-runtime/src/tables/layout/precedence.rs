//! The table `precedence`: a row for each context, with one number for each terminal column.

/// What stands between two terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u16)]
pub enum Tag {
    /// `[`: a handle begins.
    Open = 1,
    /// `.`: a handle goes on.
    Inside = 2,
    /// `]`: a handle ends.
    Close = 3,
}

/// The tag takes the low bits of a number, and the context the rest.
const TAG_BITS: u16 = 2;

/// How a terminal relates to the context before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation {
    /// The tag before the terminal, or `None` if no sentence has it there.
    pub tag: Option<Tag>,
    /// The context once the terminal is on the stack.
    pub context: u16,
}

impl Relation {
    /// How many contexts there is room for, the dead one included.
    pub const MAX_CONTEXTS: usize = 1 << (16 - TAG_BITS);

    /// What the dead context has in every column.
    pub const DEAD: Self = Self {
        tag: None,
        context: 0,
    };

    /// As the table holds it.
    pub fn encode(self) -> u16 {
        debug_assert!(usize::from(self.context) < Self::MAX_CONTEXTS);
        let tag = match self.tag {
            Some(tag) => tag as u16,
            None => 0,
        };
        self.context << TAG_BITS | tag
    }

    /// From the table.
    #[inline(always)]
    pub fn decode(number: u16) -> Self {
        let tag = match number & ((1 << TAG_BITS) - 1) {
            0 => None,
            1 => Some(Tag::Open),
            2 => Some(Tag::Inside),
            _ => Some(Tag::Close),
        };
        Self {
            tag,
            context: number >> TAG_BITS,
        }
    }
}
