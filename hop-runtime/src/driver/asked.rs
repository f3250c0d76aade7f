//! Tells what a forward pass allows next, with no change to it.
//!
//! Take `list = NAME list | NAME`, with a keyword that may follow some other list. If every name is
//! that word, each is first tried as the keyword, which reduces the whole list before it fails. So
//! answers that lay deep in the stack are kept, and the next question stops where it meets the way
//! that the last one took.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::contextual::{self, Halt};
use super::exact::Pass;
use super::forward::Forward;
use super::moves::Handle;
use crate::buffer::Buffer;
use crate::lexer::{LexerExtras, Parser, Unsure};
use crate::tables::Tables;
use crate::tables::layout::Actions;
use crate::token::{Checked, INVALID, RawToken};

/// A question that needs more callers than this has its answer kept.
const LEG: usize = 16;

/// The stack of a pass, had it read one more token.
#[derive(Clone, Copy)]
struct Top {
    state: u32,
    /// How many of its callers stay, and the one that goes on those.
    height: usize,
    pushed: Option<Handle>,
}

/// What is known of one forward pass.
pub(super) struct Answers<'a> {
    /// In a HOP form the forward pass may read what no sentence has, so this one is asked.
    exact: Option<Pass<'a>>,
    /// By the number of callers, the state and the kind. Each holds while those callers stay.
    known: BTreeMap<(usize, u32, u16), Option<Top>>,
    /// Direct code knows none of them, and waits until here. That pays for finding them again.
    direct_from: usize,
}

impl<'a> Answers<'a> {
    /// For a pass of these `tables`, from the start rule with the number `start`.
    pub fn new(tables: &'a Tables, start: usize) -> Self {
        Self {
            exact: (!tables.is_contextual()).then(|| Pass::new(tables, start)),
            known: BTreeMap::new(),
            direct_from: 0,
        }
    }

    /// Whether direct code may read on from the offset `at`.
    #[inline]
    pub fn lets_direct_code_read(&self, at: usize) -> bool {
        self.exact.is_none() && at >= self.direct_from
    }

    /// For a stack of which only the lowest `kept` callers are sure to have stayed.
    #[inline]
    pub fn forget_above(&mut self, kept: usize) {
        if !self.known.is_empty() {
            self.known.split_off(&(kept + 1, 0, 0));
        }
    }

    /// Puts `questions` to `forward`, which is at the offset `at`. If it `is_partial`, more callers
    /// may lie under those that it has.
    #[inline]
    pub fn ask<T>(
        &mut self,
        forward: &Forward,
        at: usize,
        is_partial: bool,
        questions: impl FnOnce(&mut dyn Parser) -> T,
    ) -> T {
        match &mut self.exact {
            Some(exact) => questions(exact),
            None => questions(&mut Asked {
                forward,
                is_partial,
                at,
                answers: self,
            }),
        }
    }

    /// Has `forward` read a `token` that it allows.
    pub fn read(&mut self, forward: &mut Forward, token: RawToken, records: &mut Buffer<u16>) {
        let is_read = forward.run(&[token], records).is_ok();
        assert!(is_read, "the forward pass reads what it allows");
        if let Some(exact) = &mut self.exact {
            exact.read(token.label);
        }
        // The top caller may be new, but those under it have stayed.
        self.forget_above(forward.below.len().saturating_sub(1));
    }
}

/// A forward pass in the contextual form, as the lexer asks it.
struct Asked<'a, 't, 'e> {
    forward: &'a Forward<'t>,
    is_partial: bool,
    at: usize,
    answers: &'a mut Answers<'e>,
}

impl Asked<'_, '_, '_> {
    fn top(&self) -> Top {
        Top {
            state: self.forward.top.state,
            height: self.forward.below.len(),
            pushed: None,
        }
    }

    /// The stack once `top` has read a token of `kind`, if it can. A [`Top`] has room for just one
    /// new caller, so after a second token it only says that this is allowed.
    fn after(&mut self, mut top: Top, kind: u32) -> Result<Option<Top>, Unsure> {
        let (actions, kind) = (Actions::new(&self.forward.tables.cells), kind as u16);
        let callers = &self.forward.below[..];
        // The moves see the callers a leg at a time, so they halt at the same places each time.
        let mut floor = top.height.saturating_sub(LEG) / LEG * LEG;
        let mut passed = Vec::new();
        let answer = loop {
            let leg = &callers[floor..top.height];
            let with_pushed = top.pushed.map(|caller| [leg, &[caller]].concat());
            let mut seen = with_pushed.as_deref().unwrap_or(leg);
            let outcome = contextual::read_token(actions, &mut top.state, &mut seen, kind, |_| {});
            if seen.len() <= leg.len() {
                (top.height, top.pushed) = (floor + seen.len(), None);
            }
            match outcome {
                Ok(pushed) => break Some(Top { pushed, ..top }),
                Err(Halt::NeedsCaller) if floor > 0 => floor -= LEG,
                Err(Halt::NeedsCaller) if self.is_partial => return Err(Unsure),
                Err(_) => break None,
            }
            self.answers.direct_from = self.at + callers.len();
            if top.pushed.is_none() {
                let place = (top.height, top.state, kind);
                match self.answers.known.get(&place) {
                    Some(&answer) => break answer,
                    None => passed.push(place),
                }
            }
        };
        for place in passed {
            self.answers.known.insert(place, answer);
        }
        Ok(answer)
    }
}

impl Parser for Asked<'_, '_, '_> {
    fn view(&self) -> u16 {
        Actions::new(&self.forward.tables.cells).view(self.forward.top.state)
    }

    fn allows(&mut self, kind: u32) -> Result<bool, Unsure> {
        Ok(self.after(self.top(), kind)?.is_some())
    }

    fn allows_pair(&mut self, kind: u32, next: u32) -> Result<bool, Unsure> {
        match self.after(self.top(), kind)? {
            Some(top) => Ok(self.after(top, next)?.is_some()),
            None => Ok(false),
        }
    }
}

/// The caller's `tokens`, of which each is glued where it touches the last and that is allowed.
/// The caller has no name for a glued kind.
///
/// `forward` is at the start of the rule with the number `start`, and the text begins at `first`.
pub(crate) fn with_glue<'a>(
    (mut forward, start): (Forward<'a>, usize),
    (extras, first): (&'a LexerExtras, usize),
    tokens: impl Iterator<Item = Checked> + 'a,
) -> impl Iterator<Item = Checked> + 'a {
    let mut answers = (!extras.glued.is_empty()).then(|| Answers::new(forward.tables, start));
    let (mut previous_end, mut records) = (first as u32, Buffer::default());
    tokens.map(move |token| {
        let (mut token, Some(answers)) = (token.clone()?, &mut answers) else {
            return token;
        };
        let touches = token.start <= previous_end;
        let glued = extras.glued_kind(token.label).filter(|_| touches);
        let mut kinds = glued.into_iter().chain([token.label]);
        let allowed = answers.ask(&forward, 0, false, |parser| {
            kinds.find(|&kind| kind != INVALID && matches!(parser.allows(kind), Ok(true)))
        });
        if let Some(kind) = allowed {
            token.label = kind;
            answers.read(&mut forward, token, &mut records);
            records.truncate(0);
        }
        previous_end = token.end;
        Ok(token)
    })
}
