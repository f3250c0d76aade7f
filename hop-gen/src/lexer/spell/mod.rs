//! Readable input for a sequence of tokens, for the examples in diagnostics.
//!
//! There may be no parser to ask, so for a contextual lexer it picks the text that is most likely to
//! be read right, whichever tokens are allowed.

mod texts;

use std::collections::HashMap;

use hop_runtime::internal::{LexerAction, ModeStep};

use super::{Built, readable};
use crate::grammar::{Grammar, ModeId, TokenId};
use texts::Text;

/// The example so far.
struct Speller<'a> {
    built: &'a Built,
    grammar: &'a Grammar,
    /// For each action of a mode's automaton. In a contextual lexer those are the skips.
    texts: HashMap<ModeId, Vec<Text>>,
    /// For the tokens of a contextual lexer.
    own_texts: HashMap<(ModeId, TokenId), Option<Text>>,
    out: Vec<u8>,
    mode: ModeId,
    stack: Vec<ModeId>,
    /// The last lexeme. `None` after a name, which is not lexed.
    last: Option<Text>,
}

impl Built {
    /// A short input that lexes to `tokens` where that is possible, such as `1 + a`.
    ///
    /// A token whose text only the user's code knows shows as its name.
    pub fn spell(&self, grammar: &Grammar, tokens: &[TokenId]) -> String {
        let mut speller = Speller {
            built: self,
            grammar,
            texts: HashMap::new(),
            own_texts: HashMap::new(),
            out: Vec::new(),
            mode: ModeId(0),
            stack: Vec::new(),
            last: None,
        };
        for &token in tokens.iter().filter(|&&token| token != TokenId::END) {
            speller.add(token);
        }
        let chunks = speller.out.utf8_chunks();
        chunks
            .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
            .collect()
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
    fn add(&mut self, token: TokenId) {
        let grammar = self.grammar;
        if self.text_of(token, self.mode).is_none() {
            self.skip_to_mode_of(token);
        }
        let mut modes = [self.mode].into_iter().chain(grammar.modes.ids());
        let literal = &grammar.tokens[token].literal;
        // The caller's own tokens have no lexer that would say what may part them.
        if grammar.token_type.is_none()
            && let Some(mut text) = modes.find_map(|mode| self.text_of(token, mode))
        {
            text.bytes = literal.clone().unwrap_or(text.bytes);
            match self.separator(token, &text.bytes) {
                Some(separator) => self.out.extend(separator),
                None if grammar.contextual_lexer && literal.is_none() => {
                    text = self.text_that_may_touch(&text).unwrap_or(text);
                }
                None => {}
            }
            self.append(text);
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
        for text in self.texts(self.mode).to_vec() {
            if is_skip(text.action) && self.text_of(token, self.mode_after(text.action)).is_some() {
                return self.append(text);
            }
        }
    }

    fn append(&mut self, text: Text) {
        self.out.extend(&text.bytes);
        let next = self.mode_after(text.action);
        match text.action.change {
            ModeStep::Push(_) => self.stack.push(self.mode),
            ModeStep::Pop => _ = self.stack.pop(),
            ModeStep::Stay | ModeStep::Switch(_) => {}
        }
        (self.mode, self.last) = (next, Some(text));
    }

    /// The plainest skipped text, or the empty one, that keeps the last lexeme and the `text` of
    /// `token` apart.
    fn separator(&mut self, token: TokenId, text: &[u8]) -> Option<Vec<u8>> {
        let mut options = vec![Vec::new()];
        if !self.out.is_empty() && !self.is_glued(token) {
            options.insert(0, b" ".to_vec());
            let texts = self.texts(self.mode).iter();
            let skips = texts.filter(|it| is_plain_skip(it.action));
            options.extend(skips.map(|it| it.bytes.clone()));
        }
        let Some(last) = &self.last else {
            return options.into_iter().next();
        };
        let is_skipped = |option: &[u8]| {
            let skips = self.built.starts[self.mode];
            let found = self.built.lexeme(skips, &[option, text].concat());
            found.is_some_and(|(action, length)| is_plain_skip(action) && length == option.len())
        };
        options.retain(|option| {
            self.ends_before(last, &[option, text].concat())
                && (option.is_empty() || is_skipped(option))
        });
        // With nothing before it, a token would be read as its glued kind.
        let has_glued_kind = (self.grammar.tokens.iter()).any(|it| it.unglued == Some(token));
        let risk = |option: &Vec<u8>| {
            let rivals = self.rivals(last, option, text);
            (has_glued_kind && option.is_empty(), rivals)
        };
        options.into_iter().min_by_key(risk)
    }

    /// Whether `last` is still itself where `rest` follows.
    fn ends_before(&self, last: &Text, rest: &[u8]) -> bool {
        let found = self.built.lexeme(last.start, &[&last.bytes, rest].concat());
        found.is_some_and(|it| it.0.token == last.action.token && it.1 == last.bytes.len())
    }

    /// How many tokens of a contextual lexer would, if they were allowed, run on past `last` or
    /// take the `separator` before `text`.
    fn rivals(&self, last: &Text, separator: &[u8], text: &[u8]) -> usize {
        let all = [&last.bytes, separator, text].concat();
        let mut count = 0;
        for &(token, start) in &self.built.own_starts[self.mode] {
            let length = |text| self.built.longest_match(start, text).map_or(0, |it| it.1);
            let to_beat_a_skip = if self.is_glued(token) {
                1
            } else {
                separator.len()
            };
            count += usize::from(length(&all) > last.bytes.len());
            let after_last = &all[last.bytes.len()..];
            count += usize::from(!separator.is_empty() && length(after_last) >= to_beat_a_skip);
        }
        count
    }

    /// Another text for the token of `text`, which the last lexeme does not run into.
    fn text_that_may_touch(&self, text: &Text) -> Option<Text> {
        let last = self.last.as_ref()?;
        let bytes = readable::BYTES.iter().map(|byte| [*byte]);
        let mut firsts = bytes.filter(|first| self.ends_before(last, first));
        firsts.find_map(|first| {
            self.built
                .short_texts(text.start, &first)
                .into_iter()
                .next()
        })
    }

    fn is_glued(&self, token: TokenId) -> bool {
        self.grammar.tokens[token].unglued.is_some()
    }

    fn mode_after(&self, action: LexerAction) -> ModeId {
        match action.change {
            ModeStep::Stay => self.mode,
            ModeStep::Push(mode) | ModeStep::Switch(mode) => ModeId(mode.into()),
            ModeStep::Pop => self.stack.last().copied().unwrap_or(self.mode),
        }
    }

    fn text_of(&mut self, token: TokenId, mode: ModeId) -> Option<Text> {
        if self.grammar.contextual_lexer {
            let known = self.own_texts.entry((mode, token));
            return known
                .or_insert_with(|| self.built.own_text(mode, token))
                .clone();
        }
        let mut texts = self.texts(mode).iter();
        texts
            .find(|it| u32::from(it.action.token) == token.0)
            .cloned()
    }

    fn texts(&mut self, mode: ModeId) -> &[Text] {
        let start = self.built.starts[mode];
        let known = self.texts.entry(mode);
        known.or_insert_with(|| self.built.short_texts(start, b""))
    }
}
