//! Tokens, inputs and nestings as short text.

use std::cell::OnceCell;
use std::fmt;

use crate::collections::index::IdVec;
use crate::grammar::{Grammar, TokenId};
use crate::lexer;

/// The most characters of a drawing or an input, so that a report fits a terminal.
const WIDTH: usize = 96;

/// The most characters of one token in a drawing.
const TOKEN_WIDTH: usize = 24;

/// Turns tokens into text.
pub struct Speller<'g> {
    pub grammar: &'g Grammar,
    lexer: &'g lexer::Built,
    tokens: IdVec<TokenId, OnceCell<String>>,
}

impl<'g> Speller<'g> {
    pub fn new(grammar: &'g Grammar, lexer: &'g lexer::Built) -> Self {
        Self {
            grammar,
            lexer,
            tokens: grammar.tokens.filled(OnceCell::new()),
        }
    }

    /// An input that lexes to `tokens`.
    pub fn text(&self, tokens: &[TokenId]) -> String {
        self.lexer.spell(self.grammar, tokens)
    }

    /// The same as the subject of a sentence, on one short line.
    pub fn quoted(&self, tokens: &[TokenId]) -> String {
        if tokens.is_empty() {
            return "the empty input".to_owned();
        }
        let text = self.text(&tokens[..tokens.len().min(WIDTH)]);
        format!("`{}`", one_line(&text))
    }

    /// One token for a drawing. One that would not be seen, or would pass for nesting, is in
    /// quotes.
    pub fn token(&self, token: TokenId) -> &str {
        self.tokens[token].get_or_init(|| {
            let text = match &self.grammar.tokens[token].literal {
                _ if token == TokenId::END => return "#".to_owned(),
                Some(literal) => String::from_utf8_lossy(literal).into_owned(),
                None => self.text(&[token]),
            };
            let is_odd = |it: char| it.is_whitespace() || it.is_control() || "[]".contains(it);
            if text.contains(is_odd) {
                return cut(&format!("{text:?}"), TOKEN_WIDTH);
            }
            cut(&text, TOKEN_WIDTH)
        })
    }
}

/// An input, cut and escaped to fit in a line of prose.
pub fn one_line(text: &str) -> String {
    let escape = |it: char| {
        if it.is_control() {
            it.escape_default().to_string()
        } else {
            it.to_string()
        }
    };
    cut(&text.chars().map(escape).collect::<String>(), WIDTH - 20)
}

/// `text` with no more than `width` characters.
pub fn cut(text: &str, width: usize) -> String {
    if text.chars().count() <= width {
        text.to_owned()
    } else {
        text.chars().take(width - 1).chain(['…']).collect()
    }
}

/// An input with its nesting in square brackets.
#[derive(Default, PartialEq)]
pub struct Drawing {
    characters: Vec<char>,
    /// The tokens to underline.
    underlines: Vec<std::ops::Range<usize>>,
    needs_space: bool,
}

impl Drawing {
    fn add(&mut self, text: &str, is_spaced: bool, needs_space: bool) {
        if is_spaced && self.needs_space {
            self.characters.push(' ');
        }
        self.characters.extend(text.chars());
        self.needs_space = needs_space;
    }

    pub fn open(&mut self, label: &str) {
        self.add(&format!("[{label}"), true, false);
    }

    pub fn close(&mut self) {
        self.characters.pop_if(|last| *last == ' ');
        self.add("]", false, true);
    }

    pub fn token(&mut self, text: &str) {
        self.add(text, true, true);
    }

    /// Adds a token that is underlined.
    pub fn underlined_token(&mut self, text: &str) {
        self.token(text);
        let end = self.characters.len();
        self.underlines.push(end - text.chars().count()..end);
    }

    /// Keeps one line's worth that shows the character at `focus`.
    fn crop(&mut self, focus: usize) {
        let start = focus
            .saturating_sub(WIDTH / 4)
            .min(self.characters.len().saturating_sub(WIDTH));
        if start + WIDTH < self.characters.len() {
            self.characters.splice(start + WIDTH - 1.., ['…']);
        }
        if start > 0 {
            self.characters.splice(..=start, ['…']);
        }
        for range in &mut self.underlines {
            *range = range.start.saturating_sub(start)..range.end.saturating_sub(start);
        }
    }

    /// Both, cut to a line that shows their first difference.
    pub fn around_difference(mut both: [Self; 2]) -> [Self; 2] {
        let pairs = both[0].characters.iter().zip(&both[1].characters);
        let same = pairs.take_while(|(one, other)| one == other).count();
        for drawing in &mut both {
            drawing.crop(same);
        }
        both
    }

    /// A line that shows the first underlined token, and a line that underlines them all.
    pub fn underlined(mut self) -> [String; 2] {
        self.crop(self.underlines.first().map_or(0, |first| first.start));
        let is_underlined = |column| self.underlines.iter().any(|range| range.contains(&column));
        let under: String = (0..self.characters.len())
            .map(|column| if is_underlined(column) { '^' } else { ' ' })
            .collect();
        [self.to_string(), under.trim_end().to_owned()]
    }
}

impl fmt::Display for Drawing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_iter(&self.characters))
    }
}
