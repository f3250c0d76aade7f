//! Readable input for a sequence of tokens, for the examples in diagnostics.

use super::Built;
use super::dfa::{AcceptId, StateId};
use crate::collections::index::Id;
use crate::grammar::{Grammar, ModeId, TokenId};
use hop_runtime::internal::{LexerAction, ModeStep};
use std::collections::{HashMap, VecDeque};

/// The bytes that read best, best first. The rest follow in order.
const PREFERRED: &[u8] = b"abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ \n\"'_";

/// A short text for each action of one mode.
type Texts = Vec<(LexerAction, Vec<u8>)>;

/// The example so far.
struct Speller<'a> {
    built: &'a Built,
    texts: HashMap<ModeId, Texts>,
    out: Vec<u8>,
    mode: ModeId,
    stack: Vec<ModeId>,
    /// Where the last lexeme starts, and in which mode. `None` after a name, which is not lexed.
    last: Option<(usize, ModeId)>,
}

impl Built {
    /// A short input that lexes to `tokens` where that is possible, such as `1 + a`.
    ///
    /// A token whose text only the user's code knows shows as its name.
    pub fn spell(&self, grammar: &Grammar, tokens: &[TokenId]) -> String {
        let (texts, out, stack) = Default::default();
        let mut speller = Speller {
            built: self,
            texts,
            out,
            mode: ModeId(0),
            stack,
            last: None,
        };
        for &token in tokens.iter().filter(|&&token| token != TokenId::END) {
            speller.add(grammar, token);
        }
        let chunks = speller.out.utf8_chunks();
        chunks
            .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
            .collect()
    }

    fn short_texts(&self, mode: ModeId) -> Texts {
        let rank = |byte: u8| match PREFERRED.iter().position(|&other| other == byte) {
            Some(rank) => rank,
            None => usize::from(byte) + if byte.is_ascii_graphic() { 256 } else { 512 },
        };
        let mut order: Vec<u8> = (0..=u8::MAX).collect();
        order.sort_by_cached_key(|&byte| rank(byte));

        // Breadth first over (state, whether the text has a letter or digit): `"a"` reads better
        // than `""`.
        let mut seen = self.dfa.states.filled([false; 2]);
        let mut queue: VecDeque<(StateId, bool, Vec<u8>)> =
            [(self.starts[mode], false, Vec::new())].into();
        let mut best: Vec<Option<(bool, Vec<u8>)>> = vec![None; self.tables.actions.len()];
        while let Some((id, wordy, text)) = queue.pop_front() {
            let state = &self.dfa.states[id];
            if let Some(accept) = state.accept {
                let is_token = self.action(accept).token != 0;
                let better = |(old_wordy, old): &(bool, Vec<u8>)| {
                    is_token && wordy && !old_wordy && old.len() > 1 && text.len() <= old.len() + 1
                };
                if best[accept.index()].as_ref().is_none_or(better) {
                    best[accept.index()] = Some((wordy, text.clone()));
                }
            }
            let mut moves: Vec<(usize, u8, StateId)> = Vec::new();
            for edge in state
                .edges
                .iter()
                .filter(|edge| !seen[edge.target][usize::from(wordy)] || !seen[edge.target][1])
            {
                let place = order
                    .iter()
                    .position(|byte| (edge.first..=edge.last).contains(byte))
                    .unwrap_or_default();
                moves.push((place, order[place], edge.target));
            }
            moves.sort_unstable();
            for (_, byte, target) in moves {
                let wordy = wordy || byte.is_ascii_alphanumeric();
                if !std::mem::replace(&mut seen[target][usize::from(wordy)], true) {
                    queue.push_back((target, wordy, [&text[..], &[byte]].concat()));
                }
            }
        }
        let texts = self
            .tables
            .actions
            .iter()
            .zip(best)
            .filter_map(|(&action, best)| Some((action, best?.1)));
        let mut texts: Texts = texts
            .filter(|(action, _)| action.scanner.is_none())
            .collect();
        texts.sort_by_key(|(_, text)| text.len());
        texts
    }

    /// What a state that accepts `accept` does.
    pub fn action(&self, accept: AcceptId) -> LexerAction {
        self.tables.actions[accept.index()]
    }
}

impl Speller<'_> {
    fn add(&mut self, grammar: &Grammar, token: TokenId) {
        // A skip may have to change the mode first.
        if self.text_of(token, self.mode).is_none() {
            let skips: Texts = self
                .texts(self.mode)
                .iter()
                .filter(|(action, _)| action.token == 0)
                .cloned()
                .collect();
            let way = skips
                .into_iter()
                .find(|(action, _)| self.text_of(token, self.mode_after(*action)).is_some());
            if let Some((action, text)) = way {
                self.append(action, &text, false);
            }
        }
        let mut modes = [self.mode].into_iter().chain(grammar.modes.ids());
        let literal = &grammar.tokens[token].literal;
        if let Some((action, text)) = modes.find_map(|mode| self.text_of(token, mode)) {
            self.append(action, literal.as_ref().unwrap_or(&text), true);
        } else {
            if !self.out.is_empty() {
                self.out.push(b' ');
            }
            self.out.extend(
                literal
                    .as_deref()
                    .unwrap_or(grammar.tokens[token].name.as_bytes()),
            );
            self.last = None;
        }
    }

    fn append(&mut self, action: LexerAction, text: &[u8], spaced: bool) {
        let separator = match self.last {
            _ if self.out.is_empty() || !spaced => Vec::new(),
            Some(last) => self.separator(last, text),
            None => b" ".to_vec(),
        };
        self.out.extend(separator);
        self.last = Some((self.out.len(), self.mode));
        self.out.extend(text);
        let next = self.mode_after(action);
        match action.change {
            ModeStep::Push(_) => self.stack.push(self.mode),
            ModeStep::Pop => _ = self.stack.pop(),
            ModeStep::Stay | ModeStep::Switch(_) => {}
        }
        self.mode = next;
    }

    /// The plainest skipped text that keeps the last lexeme and `text` apart.
    fn separator(&mut self, (start, last_mode): (usize, ModeId), text: &[u8]) -> Vec<u8> {
        let is_plain = |action: LexerAction| {
            action
                == LexerAction {
                    token: 0,
                    scanner: None,
                    change: ModeStep::Stay,
                }
        };
        let mut options = vec![b" ".to_vec(), Vec::new()];
        options.extend(
            self.texts(self.mode)
                .iter()
                .filter(|(action, _)| is_plain(*action))
                .map(|(_, text)| text.clone()),
        );
        let (built, last) = (self.built, &self.out[start..]);
        let longest =
            |mode: ModeId, parts: &[&[u8]]| built.dfa.longest(built.starts[mode], &parts.concat());
        let fits = |option: &Vec<u8>| {
            let is_skipped =
                |(accept, length)| is_plain(built.action(accept)) && length == option.len();
            longest(last_mode, &[last, option, text])
                .is_some_and(|(_, length)| length == last.len())
                && (option.is_empty()
                    || longest(self.mode, &[option, text]).is_some_and(is_skipped))
        };
        options.into_iter().find(fits).unwrap_or_default()
    }

    fn mode_after(&self, action: LexerAction) -> ModeId {
        match action.change {
            ModeStep::Stay => self.mode,
            ModeStep::Push(mode) | ModeStep::Switch(mode) => ModeId(mode.into()),
            ModeStep::Pop => self.stack.last().copied().unwrap_or(self.mode),
        }
    }

    fn text_of(&mut self, token: TokenId, mode: ModeId) -> Option<(LexerAction, Vec<u8>)> {
        self.texts(mode)
            .iter()
            .find(|(action, _)| u32::from(action.token) == token.0)
            .cloned()
    }

    fn texts(&mut self, mode: ModeId) -> &Texts {
        self.texts
            .entry(mode)
            .or_insert_with(|| self.built.short_texts(mode))
    }
}
