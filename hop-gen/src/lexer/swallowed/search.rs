//! The search for an input in which a skip takes a blank token's text.
//!
//! Many skips hold white space by design. These inputs count as mistakes, and no others:
//!
//! | the skip | example | input | not |
//! | --- | --- | --- | --- |
//! | has only white space before it | `\s+` | `" \n"` | `\\\n` |
//! | has it as the line end of a comment | `#.*\n` | `"#\n"` | `/\*[^*]*\*/` |
//! | could have ended before that line end | `;\s*` | `";\n"` | `#.*` with a token `" "` |
//!
//! Taking only the token's start counts too, unless the rest is that token again. So `#.*` may take
//! the CR of `\r?\n`, but not that of `\r\n`.
//!
//! The search is breadth first. It runs the skip, the token and the mode's whole lexer side by
//! side, and guesses where each [`Phase`] of the input begins.

use std::ptr;
use std::sync::LazyLock;

use crate::collections::index::{IdVec, ids};
use crate::collections::intern::Interner;
use crate::grammar::Pattern;
use crate::lexer::budget::{Budget, Limit};
use crate::lexer::dfa::{AcceptId, Dfa, START, StateId};
use crate::lexer::mode::{Branch, ModeLexer};
use crate::lexer::readable;

/// Each character of white space, those that read best first.
pub(super) static BLANKS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let usual = [' ', '\n', '\t', '\r'];
    let all = ('\0'..='\u{3000}').filter(|character| character.is_whitespace());
    let others = all.filter(|character| !usual.contains(character));
    usual.into_iter().chain(others).map(String::from).collect()
});

/// How many signs a blank token may begin with instead, as `[;\n]` does.
const OTHER_SIGNS: usize = 4;

/// What it costs to try every byte in one place.
const PROBE_STEPS: usize = 500;

/// Whether `branch` is of a token that singles out white space, and does not just take it along
/// with other text, as `[^,]+` does.
pub(super) fn is_blank_token(branch: &Branch) -> bool {
    let begins_with = |text: &[u8]| branch.dfa.walk(START, text).is_some();
    if branch.lexeme.token.is_none() || !BLANKS.iter().any(|blank| begins_with(blank.as_bytes())) {
        return false;
    }
    let visible: Vec<u8> = (b'!'..=b'~').filter(|&byte| begins_with(&[byte])).collect();
    visible.len() <= OTHER_SIGNS && visible.iter().all(u8::is_ascii_punctuation)
}

/// One pattern of a skip, in its mode.
#[derive(Clone, Copy)]
pub(super) struct Skip<'a> {
    pub lexer: &'a ModeLexer<'a>,
    pub pattern: &'a Pattern,
    /// Whether the lexer tries this branch beside the skip.
    pub is_tried: &'a dyn Fn(&Branch) -> bool,
}

impl Skip<'_> {
    /// A short input in which the skip swallows `token`. `dfa` is the automaton of its pattern.
    pub fn swallows(
        self,
        dfa: &Dfa,
        token: &Branch,
        budget: &mut Budget,
    ) -> Result<Option<Vec<u8>>, Limit> {
        let race = Race {
            skip: self,
            place: self.place(),
            dfa,
            token,
            may_begin_visibly: (b'!'..=b'~').any(|byte| dfa.states[START].next(byte).is_some()),
        };
        race.run(budget)
    }

    /// Its place in the order that breaks ties.
    fn place(self) -> AcceptId {
        let mut branches = self.lexer.branches.ids();
        branches
            .find(|&branch| self.owns(branch))
            .expect("a pattern has a branch")
    }

    fn owns(self, branch: AcceptId) -> bool {
        ptr::eq(self.lexer.branches[branch].pattern, self.pattern)
    }

    /// The branches of other patterns that accept in this state of the lexer, the winner first.
    fn rivals(self, state: Option<StateId>) -> impl Iterator<Item = AcceptId> {
        let accepted = state.map_or(&[][..], |state| &self.lexer.union.accepted[state]);
        accepted.iter().copied().filter(move |&branch| {
            !self.owns(branch) && (self.is_tried)(&self.lexer.branches[branch])
        })
    }
}

/// The part of the input that is being read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// Any text of the skip, such as a comment.
    Opening,
    /// White space before the token's text.
    Before,
    /// The token's text, in this state of the token.
    Token(StateId),
    /// The token's text after the skip has ended inside it, and the state of a lexer that starts
    /// again from there.
    Rest(StateId, Option<StateId>),
    /// What the skip reads after the token's text.
    After,
}

/// Where an input has led. A state is `None` once its automaton has failed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Probe {
    phase: Phase,
    skip: Option<StateId>,
    lexer: Option<StateId>,
    /// Whether the input has an opening.
    is_comment: bool,
    /// Whether the token's text has an LF so far.
    ends_line: bool,
}

ids! {
    /// A [`Probe`], by the order of discovery.
    ProbeId;
}

/// The probes that follow one, each with the text that leads there.
type Moves = Vec<(&'static [u8], Probe)>;

/// A skip against a token.
struct Race<'a> {
    skip: Skip<'a>,
    /// See [`Skip::place`].
    place: AcceptId,
    dfa: &'a Dfa,
    token: &'a Branch<'a>,
    /// Whether white space at the skip's start is optional, as in `\s*#.*`.
    may_begin_visibly: bool,
}

impl Race<'_> {
    fn run(&self, budget: &mut Budget) -> Result<Option<Vec<u8>>, Limit> {
        let mut probes = Interner::<ProbeId, Probe>::default();
        let mut came_from = IdVec::<ProbeId, Option<(ProbeId, &[u8])>>::default();
        for phase in [Phase::Before, Phase::Opening] {
            came_from.push(None);
            probes.intern(Probe {
                phase,
                skip: Some(START),
                lexer: Some(START),
                is_comment: phase == Phase::Opening,
                ends_line: false,
            });
        }

        let mut seen = 0;
        while let Some((mut id, probe)) = probes.next_after(&mut seen) {
            if self.is_swallowed(probe) {
                let mut texts = Vec::new();
                while let Some((before, text)) = came_from[id] {
                    texts.push(text);
                    id = before;
                }
                texts.reverse();
                return Ok(Some(texts.concat()));
            }
            let moves = self.moves(probe);
            budget.spend(PROBE_STEPS + 20 * moves.len())?;
            for (text, next) in moves {
                probes.intern(next);
                came_from.resize(probes.len(), Some((id, text)));
            }
        }
        Ok(None)
    }

    /// Whether an input that ends at `probe` shows the mistake.
    fn is_swallowed(&self, probe: Probe) -> bool {
        match probe.phase {
            // A comment that goes on with any text after the line end is a block.
            Phase::After => {
                self.skip_wins(probe) && !(probe.is_comment && self.takes_any_text(probe))
            }
            Phase::Rest(token, _) => self.is_whole_token(probe, token),
            _ => false,
        }
    }

    fn moves(&self, probe: Probe) -> Moves {
        let mut moves = Moves::new();
        let blanks = BLANKS.iter().map(String::as_bytes);
        let bytes = readable::BYTES.chunks(1);
        let mut add = |text, next: Probe, phase| moves.push((text, Probe { phase, ..next }));
        match probe.phase {
            Phase::Opening => {
                for (byte, next) in self.within_skip(probe, bytes) {
                    add(byte, next, Phase::Opening);
                    // A backslash before a line end always asks to join the lines.
                    let is_visible = byte[0] > b' ' && byte != b"\\";
                    if is_visible && (self.skip_accepts(next) || self.takes_any_text(next)) {
                        add(byte, next, Phase::Before);
                    }
                }
            }
            Phase::Before => {
                for (blank, next) in self.within_skip(probe, blanks) {
                    add(blank, next, Phase::Before);
                    // Of a comment's white space, only its line end is not the comment's own.
                    if (!probe.is_comment || matches!(blank, b"\r" | b"\n"))
                        && let Some((next, token)) = self.in_token(next, START, blank)
                    {
                        add(blank, next, Phase::Token(token));
                    }
                }
            }
            Phase::Token(token) => {
                if self.is_whole_token(probe, token) {
                    add(b"", probe, Phase::After);
                } else if self.skip_wins(probe) {
                    add(b"", probe, Phase::Rest(token, Some(START)));
                }
                for (blank, next) in self.within_skip(probe, blanks) {
                    if let Some((next, token)) = self.in_token(next, token, blank) {
                        add(blank, next, Phase::Token(token));
                    }
                }
            }
            Phase::Rest(token, restarted) => {
                for blank in blanks {
                    let next = self.read(probe, blank);
                    let restarted = walk(&self.skip.lexer.union.dfa, restarted, blank);
                    let has_longer_match =
                        self.skip_accepts(next) || self.rival(next.lexer).is_some();
                    if !has_longer_match
                        && !self.gives_token(restarted)
                        && let Some((next, token)) = self.in_token(next, token, blank)
                    {
                        add(blank, next, Phase::Rest(token, restarted));
                    }
                }
            }
            Phase::After => {
                for (blank, next) in self.within_skip(probe, blanks) {
                    add(blank, next, Phase::After);
                }
                // A skip that must begin with a line end and go on visibly joins lines by design.
                if !probe.is_comment && probe.ends_line && self.may_begin_visibly {
                    for (byte, next) in self.within_skip(probe, bytes) {
                        add(byte, next, Phase::After);
                    }
                }
            }
        }
        moves
    }

    fn read(&self, probe: Probe, text: &[u8]) -> Probe {
        Probe {
            skip: walk(self.dfa, probe.skip, text),
            lexer: walk(&self.skip.lexer.union.dfa, probe.lexer, text),
            ..probe
        }
    }

    /// Those of `texts` that the skip can read next, each with where it leads.
    fn within_skip(&self, probe: Probe, texts: impl Iterator<Item = &'static [u8]>) -> Moves {
        let readable = texts.filter(|text| walk(self.dfa, probe.skip, text).is_some());
        readable
            .map(|text| (text, self.read(probe, text)))
            .collect()
    }

    /// `probe` and the token's next state, if the `blank` just read continues the token's text.
    fn in_token(&self, probe: Probe, token: StateId, blank: &[u8]) -> Option<(Probe, StateId)> {
        let token = self.token.dfa.walk(token, blank)?;
        let ends_line = probe.ends_line || blank == b"\n";
        Some((Probe { ends_line, ..probe }, token))
    }

    fn is_whole_token(&self, probe: Probe, token: StateId) -> bool {
        self.token.dfa.states[token].accept.is_some() && (probe.ends_line || !probe.is_comment)
    }

    fn skip_accepts(&self, probe: Probe) -> bool {
        probe
            .skip
            .is_some_and(|state| self.dfa.states[state].accept.is_some())
    }

    /// Whether the skip wins if the input ends here.
    fn skip_wins(&self, probe: Probe) -> bool {
        self.skip_accepts(probe)
            && self
                .rival(probe.lexer)
                .is_none_or(|rival| rival > self.place)
    }

    /// Whether the skip is in the body of a comment, where letters change nothing.
    fn takes_any_text(&self, probe: Probe) -> bool {
        walk(self.dfa, probe.skip, b"a") == probe.skip
    }

    /// The branch that wins in this state of the lexer, if the skip's pattern is left out.
    fn rival(&self, state: Option<StateId>) -> Option<AcceptId> {
        self.skip.rivals(state).next()
    }

    fn gives_token(&self, state: Option<StateId>) -> bool {
        let token_of = |branch: AcceptId| self.skip.lexer.branches[branch].lexeme.token;
        self.rival(state).and_then(token_of) == self.token.lexeme.token
    }
}

fn walk(dfa: &Dfa, state: Option<StateId>, text: &[u8]) -> Option<StateId> {
    dfa.walk(state?, text)
}
