//! The tables that only some lexers need: for guards, for closers, and for asking the parser.
//!
//! Their states are those of [`LexerTables`], which then has more starts than one for each mode.

use alloc::borrow::Cow;

use super::LexerTables;
use crate::tables::Lists;

/// What a lexer has beyond its [`LexerTables`]. Each table is empty if nothing needs it.
#[derive(Clone, Debug)]
pub struct LexerExtras {
    /// One for each action.
    pub details: Cow<'static, [Detail]>,
    /// What [`Detail::closer`] refers to.
    pub closers: Cow<'static, [Closer]>,
    /// What the closers refer to.
    pub lists: Lists,
    /// How many views each mode has. Only a contextual lexer has any.
    pub view_count: u16,
    /// The views of each mode in turn.
    pub views: Cow<'static, [View]>,
    /// By rising mode, and in each the skips last.
    pub contenders: Cow<'static, [Contender]>,
    /// Each glued kind, after the same token unglued.
    pub glued: Cow<'static, [[u16; 2]]>,
}

/// Those of a lexer that needs none.
pub static NO_EXTRAS: LexerExtras = LexerExtras {
    details: Cow::Borrowed(&[]),
    closers: Cow::Borrowed(&[]),
    lists: Lists {
        items: Cow::Borrowed(&[]),
        ends: Cow::Borrowed(&[]),
    },
    view_count: 0,
    views: Cow::Borrowed(&[]),
    contenders: Cow::Borrowed(&[]),
    glued: Cow::Borrowed(&[]),
};

/// As [`LexerAction::token`](super::LexerAction::token), says that the automaton has no answer for
/// this text, and that no shorter match counts either.
pub const NO_TOKEN: u16 = u16::MAX;

/// More about one action.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Detail {
    /// The start of an automaton for the text that must not follow the match, or 0.
    pub guard: u16,
    /// What the state accepts if that text does follow, as in
    /// [`LexerState::accept`](super::tables::LexerState::accept).
    pub otherwise: u16,
    /// Of two contenders that match the same text, the one with the lower rank wins.
    pub rank: u16,
    /// What ends the lexeme, if the match is only its opener.
    pub closer: Option<u16>,
}

/// The end of a lexeme that no automaton can find.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Closer {
    /// Which of the lists has its [`Piece`]s.
    pub pieces: u16,
    /// Which has the start of an automaton for each part of the opener, if a piece is a group.
    pub parts: u16,
    /// Whether each further opener needs a closer too.
    pub is_nested: bool,
    /// Whether the case of ASCII letters is ignored.
    pub ignores_case: bool,
}

/// Part of a closer's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// This byte.
    Byte(u8),
    /// The text of some parts of the opener.
    Group {
        /// The first of them.
        first: u8,
        /// The one after the last.
        end: u8,
    },
}

impl Piece {
    /// As a list holds it.
    pub fn encode(self) -> u16 {
        match self {
            Self::Byte(byte) => byte.into(),
            Self::Group { first, end } => {
                assert!(first < end, "a group has a part");
                u16::from_le_bytes([first, end])
            }
        }
    }

    /// From a list.
    pub fn decode(number: u16) -> Self {
        match number.to_le_bytes() {
            [byte, 0] => Self::Byte(byte),
            [first, end] => Self::Group { first, end },
        }
    }
}

/// The starts of one automaton for the skips and for all the tokens that some states of the parser
/// allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct View {
    /// For text that touches the last token.
    pub touching: u16,
    /// For text after a skip. It has no glued token.
    pub apart: u16,
}

/// One token of a mode, or all of its skips, with an automaton of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contender {
    /// The mode.
    pub mode: u16,
    /// The token's kind, or 0 for the skips.
    pub kind: u16,
    /// Where its automaton starts.
    pub start: u16,
    /// Where it starts if a glued token may follow, so that a keyword may end inside a word.
    pub before_glued: u16,
    /// Whether it must touch the last token.
    pub is_glued: bool,
    /// Whether it can begin with nearly any character, and so makes a poor name for stray text.
    pub is_catch_all: bool,
}

impl LexerExtras {
    /// Whether the lexer asks the parser.
    #[inline(always)]
    pub fn is_contextual(&self) -> bool {
        self.view_count != 0
    }

    /// How many bytes the tables take.
    pub fn size(&self) -> usize {
        size_of_val(&*self.details)
            + size_of_val(&*self.closers)
            + size_of_val(&*self.lists.items)
            + size_of_val(&*self.lists.ends)
            + size_of_val(&*self.views)
            + size_of_val(&*self.contenders)
            + size_of_val(&*self.glued)
    }

    /// The detail of the action that a state with this `accept` has.
    #[inline(always)]
    pub(super) fn detail(&self, accept: u16) -> Detail {
        let index = usize::from(accept).wrapping_sub(1);
        self.details.get(index).copied().unwrap_or_default()
    }

    /// What a state with this `accept` does accept, where `rest` follows.
    #[inline(never)]
    pub fn accept_before(&self, tables: &LexerTables, mut accept: u16, rest: &[u8]) -> u16 {
        loop {
            let detail = self.detail(accept);
            if detail.guard == 0 || !tables.accepts_a_prefix(detail.guard, rest) {
                return accept;
            }
            accept = detail.otherwise;
        }
    }

    pub(super) fn view(&self, mode: u16, view: u16) -> View {
        self.views[usize::from(mode) * usize::from(self.view_count) + usize::from(view)]
    }

    pub(super) fn contenders_of(&self, mode: u16) -> &[Contender] {
        let first = self.contenders.partition_point(|it| it.mode < mode);
        let end = self.contenders.partition_point(|it| it.mode <= mode);
        &self.contenders[first..end]
    }

    /// The glued kind of the token `kind`, if it has one.
    pub(crate) fn glued_kind(&self, kind: u32) -> Option<u32> {
        let pair = self.glued.iter().find(|pair| u32::from(pair[0]) == kind)?;
        Some(pair[1].into())
    }
}
