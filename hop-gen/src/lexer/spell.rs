//! Readable input for a sequence of tokens, for the examples in diagnostics.

use std::collections::HashMap;

use hop_runtime::internal::{LexerAction, ModeStep};

use super::{Built, readable};
use crate::grammar::{Grammar, ModeId, TokenId};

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
        let mut speller = Speller {
            built: self,
            texts: HashMap::new(),
            out: Vec::new(),
            mode: ModeId(0),
            stack: Vec::new(),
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

    /// A short text for each action of `mode` that needs no scanner, shortest first.
    fn short_texts(&self, mode: ModeId) -> Texts {
        let is_token = |accept| !is_skip(self.action(accept));
        let mut texts = Texts::new();
        for (accept, text) in readable::texts(&self.dfa, self.starts[mode], is_token) {
            let action = self.action(accept);
            if action.scanner.is_none() {
                texts.push((action, text));
            }
        }
        texts.sort_by_key(|(_, text)| text.len());
        texts
    }
}

fn is_skip(action: LexerAction) -> bool {
    u32::from(action.token) == TokenId::END.0
}

/// Whether `action` does nothing but pass over its text.
fn is_plain_skip(action: LexerAction) -> bool {
    is_skip(action) && action.scanner.is_none() && action.change == ModeStep::Stay
}

impl Speller<'_> {
    fn add(&mut self, grammar: &Grammar, token: TokenId) {
        if self.text_of(token, self.mode).is_none() {
            self.skip_to_mode_of(token);
        }
        let mut modes = [self.mode].into_iter().chain(grammar.modes.ids());
        let literal = &grammar.tokens[token].literal;
        // The caller's own tokens have no lexer that would say what may part them.
        if grammar.token_type.is_none()
            && let Some((action, text)) = modes.find_map(|mode| self.text_of(token, mode))
        {
            let text = literal.as_ref().unwrap_or(&text);
            self.separate_from(text);
            self.append(action, text);
        } else {
            if !self.out.is_empty() {
                self.out.push(b' ');
            }
            let name = grammar.tokens[token].name.as_bytes();
            self.out.extend(literal.as_deref().unwrap_or(name));
            self.last = None;
        }
    }

    /// Adds a skip that enters a mode which has `token`, if there is one.
    fn skip_to_mode_of(&mut self, token: TokenId) {
        for (action, text) in self.texts(self.mode).clone() {
            if is_skip(action) && self.text_of(token, self.mode_after(action)).is_some() {
                self.append(action, &text);
                return;
            }
        }
    }

    /// Adds what must stand before `text`, so that it is a lexeme of its own.
    fn separate_from(&mut self, text: &[u8]) {
        let separator = match self.last {
            _ if self.out.is_empty() => return,
            Some(last) => self.separator(last, text),
            None => b" ".to_vec(),
        };
        self.out.extend(separator);
    }

    fn append(&mut self, action: LexerAction, text: &[u8]) {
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
        let mut options = vec![b" ".to_vec(), Vec::new()];
        for (action, skipped) in self.texts(self.mode) {
            if is_plain_skip(*action) {
                options.push(skipped.clone());
            }
        }
        let (built, last) = (self.built, &self.out[start..]);
        let longest =
            |mode: ModeId, parts: &[&[u8]]| built.dfa.longest(built.starts[mode], &parts.concat());
        let ends_last = |option: &[u8]| {
            longest(last_mode, &[last, option, text])
                .is_some_and(|(_, length)| length == last.len())
        };
        let is_skipped = |option: &[u8]| match longest(self.mode, &[option, text]) {
            Some((accept, length)) => is_plain_skip(built.action(accept)) && length == option.len(),
            None => false,
        };
        let fits =
            |option: &Vec<u8>| ends_last(option) && (option.is_empty() || is_skipped(option));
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
