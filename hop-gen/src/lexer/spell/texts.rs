//! The text of one lexeme, and how the lexer would read a text.

use std::iter::successors;

use hop_runtime::internal::{Input, LexerAction, NO_TOKEN};

use crate::collections::index::Id;
use crate::grammar::{ModeId, TokenId};
use crate::lexer::budget::Budget;
use crate::lexer::dfa::{AcceptId, Dfa, START, StateId};
use crate::lexer::union::Union;
use crate::lexer::{Built, readable, tables};

/// What may stand between an opener and its closer, the best first.
const BODIES: [&[u8]; 4] = [b"a", b"", b" ", b"\n"];

/// A whole lexeme.
#[derive(Clone)]
pub(super) struct Text {
    pub bytes: Vec<u8>,
    pub action: LexerAction,
    /// Where the automaton that reads it starts.
    pub start: StateId,
}

/// The inverse of [`tables::accept_number`].
fn accept_id(number: u16) -> Option<AcceptId> {
    number.checked_sub(1).map(|it| AcceptId(it.into()))
}

impl Built {
    /// The longest match at the start of `text` whose guard holds. A closer is no part of it.
    pub(super) fn longest_match(&self, start: StateId, text: &[u8]) -> Option<(AcceptId, usize)> {
        let (mut state, mut found) = (start, None);
        for (byte, end) in text.iter().zip(1..) {
            let Some(next) = self.dfa.states[state].next(*byte) else {
                break;
            };
            state = next;
            let accept = tables::accept_number(self.dfa.states[state].accept);
            let accept = (self.extras).accept_before(&self.tables, accept, &text[end..]);
            found = accept_id(accept).map(|it| (it, end)).or(found);
        }
        found.filter(|(accept, _)| self.action(*accept).token != NO_TOKEN)
    }

    /// What the lexeme at the start of `text` does, and its length through any closer.
    pub(super) fn lexeme(&self, start: StateId, text: &[u8]) -> Option<(LexerAction, usize)> {
        let (accept, mut end) = self.longest_match(start, text)?;
        if let Some(closer) = self.detail(accept).closer {
            let closer = self.extras.closers[usize::from(closer)];
            end = closer.end(&self.interpreted(), self.input(text), 0..end, text.len())?;
        }
        Some((self.action(accept), end))
    }

    /// A whole lexeme that begins with `matched`, which leads from `start` to `accept`.
    pub(crate) fn closed(
        &self,
        start: StateId,
        accept: AcceptId,
        matched: &[u8],
    ) -> Option<Vec<u8>> {
        let Some(closer) = self.detail(accept).closer else {
            return Some(matched.to_vec());
        };
        let closer = self.extras.closers[usize::from(closer)];
        let closer = closer.text(&self.interpreted(), self.input(matched), 0..matched.len());
        let is_whole =
            |text: &Vec<u8>| self.lexeme(start, text) == Some((self.action(accept), text.len()));
        let mut texts = BODIES.iter().map(|body| [matched, body, &closer].concat());
        texts.find(is_whole)
    }

    fn input<'a>(&self, text: &'a [u8]) -> Input<'a> {
        match str::from_utf8(text) {
            Ok(text) if !self.bytes => Input::Text(text),
            _ => Input::Bytes(text),
        }
    }

    /// A short text for each action from `start` that needs no scanner, shortest first. They all
    /// begin with `prefix`.
    pub(super) fn short_texts(&self, start: StateId, prefix: &[u8]) -> Vec<Text> {
        let from = self.dfa.walk(start, prefix);
        from.map_or(Vec::new(), |from| {
            self.texts_in(&self.dfa, from, start, prefix)
        })
    }

    /// The same for those that go on as `dfa` does `from` some state.
    fn texts_in(&self, dfa: &Dfa, from: StateId, start: StateId, prefix: &[u8]) -> Vec<Text> {
        let is_token = |accept| !super::is_skip(self.action(accept));
        let mut texts = Vec::new();
        for (first, rest) in readable::texts(dfa, from, is_token) {
            for accept in successors(Some(first), |it| accept_id(self.detail(*it).otherwise)) {
                let action = self.action(accept);
                if action.scanner.is_none()
                    && action.token != NO_TOKEN
                    && let Some(bytes) = self.closed(start, accept, &[prefix, &rest].concat())
                {
                    let needs_context = accept != first || self.detail(accept).guard != 0;
                    let text = Text {
                        bytes,
                        action,
                        start,
                    };
                    texts.push((needs_context, text));
                }
            }
        }
        texts.sort_by_key(|(needs_context, text)| (text.bytes.len(), *needs_context));
        texts.into_iter().map(|(_, text)| text).collect()
    }

    /// In a contextual lexer, a short text for `token` in `mode`.
    ///
    /// Which other tokens the parser allows there is not known. So each that would win the text on
    /// a tie is avoided, if it leaves any: after `INT = r"[0-9]+"`, `r"[0-9]+(\.[0-9]+)?"` gets
    /// `1.1`.
    pub(super) fn own_text(&self, mode: ModeId, token: TokenId) -> Option<Text> {
        let &(_, start) = self.own_starts[mode].iter().find(|it| it.0 == token)?;
        let mut best = self.short_texts(start, b"").into_iter().next()?;
        let mut rivals = self.rivals(mode);
        let mut automata = Vec::new();
        while let Some(place) = rivals.iter().position(|it| self.wins_tie(*it, &best)) {
            if automata.is_empty() {
                automata.push(self.dfa.reachable(&mut [start]));
            }
            automata.push(self.dfa.reachable(&mut [rivals.remove(place)]));
            let rest = self.first_without_others(&automata);
            match rest.and_then(|it| self.texts_in(&it, START, start, b"").into_iter().next()) {
                Some(text) => best = text,
                None => _ = automata.pop(),
            }
        }
        Some(best)
    }

    /// The starts of the skips and tokens of `mode`. A catch-all is left out, since it seldom
    /// stands beside another token, and to avoid it takes an odd text.
    fn rivals(&self, mode: ModeId) -> Vec<StateId> {
        let is_catch_all = |token: TokenId| {
            let mut contenders = self.extras.contenders.iter();
            contenders.any(|it| it.is_catch_all && usize::from(it.kind) == token.index())
        };
        let tokens = self.own_starts[mode]
            .iter()
            .filter(|it| !is_catch_all(it.0));
        tokens.map(|it| it.1).chain([self.starts[mode]]).collect()
    }

    fn wins_tie(&self, rival: StateId, text: &Text) -> bool {
        let [own, other] = [text.start, rival].map(|it| self.longest_match(it, &text.bytes));
        own.zip(other).is_some_and(|(own, other)| {
            own.1 == other.1 && self.detail(other.0).rank < self.detail(own.0).rank
        })
    }

    /// An automaton for what only the first of `automata` matches, unless that is too large. The
    /// texts after `except` count as matched, since a keyword is a poor example of another token.
    fn first_without_others(&self, automata: &[Dfa]) -> Option<Dfa> {
        let mut union = Union::default();
        (union.join(&Vec::from_iter(automata), &mut Budget::default())).ok()?;
        let mut dfa = union.dfa.clone();
        for id in union.dfa.states.ids() {
            let mut accepting = union.accepting(id);
            dfa.states[id].accept = match (accepting.next(), accepting.next()) {
                (Some((AcceptId(0), state)), None) => automata[0].states[state].accept,
                _ => None,
            };
        }
        Some(dfa)
    }
}
