//! The tables `lists` and `brackets`, which only the error pass reads.

use super::NONE;

/// A member of a state, as far as errors depend on it. A state's list has two numbers for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    /// Its nonterminal.
    pub rule: u16,
    /// Which of `lists` has the nonterminals that a handle can be if it begins after this member.
    pub predicted: u16,
}

impl Member {
    /// As a list holds it.
    pub fn encode(self) -> [u16; 2] {
        [self.rule, self.predicted]
    }

    /// The members of a list.
    #[inline]
    pub fn decode_all(list: &[u16]) -> impl Iterator<Item = Self> {
        let pairs = list.as_chunks().0.iter();
        pairs.map(|&[rule, predicted]| Self { rule, predicted })
    }
}

/// What a kind of token does to the brackets that are open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    /// Nothing.
    Neither,
    /// Opens one.
    Opener,
    /// Closes the innermost.
    Closer,
}

impl Bracket {
    /// As the table holds it.
    pub fn encode(self) -> u16 {
        match self {
            Self::Neither => 0,
            Self::Opener => 1,
            Self::Closer => NONE,
        }
    }

    /// From the table.
    #[inline]
    pub fn decode(number: u16) -> Self {
        match number {
            0 => Self::Neither,
            NONE => Self::Closer,
            _ => Self::Opener,
        }
    }
}
