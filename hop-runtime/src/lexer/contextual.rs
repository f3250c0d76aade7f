//! The contextual lexer: the next token among those that the parser allows.
//!
//! By the rules, each token that is allowed runs its own automaton, and the longest match wins.
//! That is a *contest*. It is seldom needed, since each state of the parser has a *view*: one
//! automaton for all that the state may allow, and more. If the winner among more tokens is itself
//! allowed, it is the winner among those that are.
//!
//! With `line = NAME "=" VALUE | "end"`, where a `VALUE` is the rest of its line:
//!
//! ```text
//! input     view                 its winner   allowed?   the token
//! end       NAME "=" "end"       "end"        yes        "end"
//! a         NAME "=" "end"       NAME         yes        NAME
//! = b c     NAME "=" "end"       "="          yes        "="
//! b c       VALUE                VALUE        yes        VALUE
//! ```
//!
//! Were there a `"[" NAME "]"` too, `[end]` would have the first view find `"end"`, which is
//! refused. The contest then gives `NAME`.

use core::ops::Range;

use super::cursor::{Cursor, Reason, Stuck};
use super::matcher::Match;
use super::{Contender, ModeStep, NO_TOKEN};
use crate::token::RawToken;

/// What the lexer asks.
pub(crate) trait Parser {
    /// The view of its state.
    fn view(&self) -> u16;

    /// Whether some sentence goes on with a token of `kind`.
    fn allows(&mut self, kind: u32) -> Result<bool, Unsure>;

    /// Whether some sentence goes on with those two.
    fn allows_pair(&mut self, kind: u32, next: u32) -> Result<bool, Unsure>;
}

/// The parser knows only the top of its stack, and the answer lies deeper.
pub(crate) struct Unsure;

/// A match, with its kind of token or 0.
#[derive(Clone, Copy)]
struct Lead {
    kind: u16,
    found: Match,
}

/// A contest so far.
struct Contest {
    lead: Option<Lead>,
    /// How far any automaton has read.
    died: usize,
}

impl Cursor<'_> {
    /// Passes any skips and then one token. `None` at the end of the input.
    ///
    /// The cursor stands at the end of a token, or at the start of the input. If it gets stuck, it
    /// has passed just the skips.
    pub fn next_token(&mut self, parser: &mut dyn Parser) -> Result<Option<RawToken>, Stuck> {
        let previous_end = self.at;
        while self.at < self.input.bytes().len() {
            let (start, touches) = (self.at, self.at == previous_end);
            let Lead { kind, found } = match self.by_view(parser, touches)? {
                Some(lead) => lead,
                None => self.by_contest(parser, touches)?,
            };
            // A guess that is stuck goes back to its last token, and could not undo this.
            if self.is_guess && kind == 0 && self.action(found).change != ModeStep::Stay {
                return Err(self.stuck(found.end, Reason::NeedsScanner));
            }
            self.pass::<true>(found)?;
            if kind != 0 {
                let (start, end, label) = (start as u32, self.at as u32, kind.into());
                return Ok(Some(RawToken { start, end, label }));
            }
        }
        Ok(None)
    }

    fn by_view(&mut self, parser: &mut dyn Parser, touches: bool) -> Result<Option<Lead>, Stuck> {
        let view = self.lexer.extras.view(self.mode, parser.view());
        let found = self.longest(if touches { view.touching } else { view.apart })?;
        let kind = self.kind_of(found);
        if kind == 0 || kind != NO_TOKEN && self.sure(parser.allows(kind.into()))? {
            return Ok(Some(Lead { kind, found }));
        }
        self.give_up(found);
        Ok(None)
    }

    fn by_contest(&mut self, parser: &mut dyn Parser, touches: bool) -> Result<Lead, Stuck> {
        let mut contest = self.new_contest();
        let mut has_glued_match = false;
        for contender in self.lexer.extras.contenders_of(self.mode) {
            let takes_part = match contender.kind {
                _ if !self.can_begin(contender) || contender.is_glued && !touches => false,
                0 => !has_glued_match,
                kind => self.sure(parser.allows(kind.into()))?,
            };
            if takes_part {
                let found = self.match_of(contender, parser)?;
                has_glued_match |= contender.is_glued && self.kind_of(found) != NO_TOKEN;
                self.enter(&mut contest, contender.kind, found);
            }
        }
        contest.lead.ok_or_else(|| self.no_match(contest.died))
    }

    /// A keyword does not end inside a word, unless a glued token may follow it.
    fn match_of(&mut self, contender: &Contender, parser: &mut dyn Parser) -> Result<Match, Stuck> {
        let mut found = self.longest(contender.start)?;
        if contender.before_glued == contender.start {
            return Ok(found);
        }
        let mut inside_word = self.longest(contender.before_glued)?;
        let outcome = |it: Match| (it.end, self.kind_of(it), self.rank(it));
        if outcome(inside_word) != outcome(found) {
            for &[_, glued] in self.lexer.extras.glued.iter() {
                if self.sure(parser.allows_pair(contender.kind.into(), glued.into()))? {
                    core::mem::swap(&mut found, &mut inside_word);
                    break;
                }
            }
        }
        self.give_up(inside_word);
        Ok(found)
    }

    /// The token that stands where the cursor got `stuck`, or else the span of the text that is
    /// none. The parser does not allow that token, or it would have matched.
    pub fn identify(&mut self, stuck: &Stuck) -> Result<RawToken, Range<usize>> {
        // A token that is allowed may have failed only further on, as a string with a bad escape.
        match self.likeliest_token().filter(|_| stuck.is_no_match()) {
            Some(token) if token.end as usize >= stuck.span.end => Ok(token),
            _ => Err(stuck.span.clone()),
        }
    }

    /// What stands at the cursor, whatever the parser allows. It is never glued.
    pub fn likeliest_token(&mut self) -> Option<RawToken> {
        let mut contest = self.new_contest();
        for contender in self.lexer.extras.contenders_of(self.mode) {
            let is_telling = contender.kind != 0 && !contender.is_glued && !contender.is_catch_all;
            if is_telling && self.can_begin(contender) {
                let found = self.longest(contender.start).ok()?;
                self.enter(&mut contest, contender.kind, found);
            }
        }
        let Lead { kind, found } = contest.lead?;
        self.give_up(found);
        Some(RawToken {
            start: self.at as u32,
            end: found.end as u32,
            label: kind.into(),
        })
    }

    fn new_contest(&self) -> Contest {
        let died = self.at;
        Contest { lead: None, died }
    }

    /// Of two that are equal, the first keeps the lead. So a glued kind beats its token unglued.
    fn enter(&mut self, contest: &mut Contest, kind: u16, found: Match) {
        contest.died = contest.died.max(found.died);
        let beats = |lead: Lead| {
            let is_tie = found.end == lead.found.end;
            found.end > lead.found.end || is_tie && self.rank(found) < self.rank(lead.found)
        };
        if self.kind_of(found) == NO_TOKEN || !contest.lead.is_none_or(beats) {
            self.give_up(found);
        } else if let Some(beaten) = contest.lead.replace(Lead { kind, found }) {
            self.give_up(beaten.found);
        }
    }

    fn can_begin(&self, contender: &Contender) -> bool {
        let tables = self.lexer.tables;
        let start = &tables.states[usize::from(contender.before_glued)];
        let first = self.input.bytes().get(self.at);
        first.is_some_and(|&byte| tables.next(start, byte) != 0)
    }

    fn kind_of(&self, found: Match) -> u16 {
        match found.accept {
            0 => NO_TOKEN,
            _ => self.action(found).token,
        }
    }

    fn rank(&self, found: Match) -> u16 {
        self.lexer.extras.detail(found.accept).rank
    }

    fn sure(&self, answer: Result<bool, Unsure>) -> Result<bool, Stuck> {
        answer.map_err(|Unsure| self.stuck(self.at, Reason::Unsure))
    }
}
