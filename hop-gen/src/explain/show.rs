//! Tokens, inputs and nestings as short text.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::collections::index::IdVec;
use crate::grammar::{Grammar, TokenId};
use crate::lexer;

/// The characters that a drawing or an input should keep to, so that a report fits a terminal.
const WIDTH: usize = 96;

/// The most characters of one token in a drawing.
const TOKEN_WIDTH: usize = 24;

/// The most words of a drawing that are kept whatever its width.
const MOST_ESSENTIAL: usize = 40;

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
///
/// One that is too wide keeps its essential words with as many neighbours as fit, and has `…` for
/// each run of the others. It stays too wide rather than lose an essential one.
#[derive(Default, PartialEq)]
pub struct Drawing {
    words: Vec<Word>,
    tokens: usize,
}

#[derive(PartialEq)]
struct Word {
    text: String,
    kind: WordKind,
    /// How many tokens come before it.
    offset: usize,
    is_essential: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum WordKind {
    Open,
    Close,
    Token,
}

impl Drawing {
    fn add(&mut self, text: &str, kind: WordKind, is_essential: bool) {
        self.words.push(Word {
            text: text.to_owned(),
            kind,
            offset: self.tokens,
            is_essential,
        });
        self.tokens += usize::from(kind == WordKind::Token);
    }

    pub fn open(&mut self, label: &str) {
        self.add(&format!("[{label}"), WordKind::Open, false);
    }

    pub fn close(&mut self) {
        self.add("]", WordKind::Close, false);
    }

    pub fn token(&mut self, text: &str) {
        self.add(text, WordKind::Token, false);
    }

    /// Adds a token that is never cut away.
    pub fn essential_token(&mut self, text: &str) {
        self.add(text, WordKind::Token, true);
    }

    /// A line for each, which shows the brackets that the other lacks.
    pub fn around_difference(mut both: [Self; 2]) -> [String; 2] {
        let mut surplus = FxHashMap::<(String, usize), isize>::default();
        for (drawing, sign) in both.iter().zip([1, -1]) {
            for word in drawing.words.iter().filter(|it| it.kind != WordKind::Token) {
                *surplus.entry((word.text.clone(), word.offset)).or_default() += sign;
            }
        }
        for drawing in &mut both {
            let brackets = drawing
                .words
                .iter_mut()
                .filter(|it| it.kind != WordKind::Token);
            let differing = brackets.filter(|it| surplus[&(it.text.clone(), it.offset)] != 0);
            for word in differing.take(MOST_ESSENTIAL) {
                word.is_essential = true;
            }
        }
        // A side with no bracket of its own shows where the other has its first. Both name their top.
        let essential = both
            .iter()
            .flat_map(|it| &it.words)
            .filter(|it| it.is_essential);
        let first = essential.map(|it| it.offset).min();
        for drawing in &mut both {
            if let Some(top) = drawing.words.first_mut() {
                top.is_essential |= top.kind == WordKind::Open;
            }
            if let Some(word) = drawing
                .words
                .iter_mut()
                .rfind(|it| Some(it.offset) == first)
            {
                word.is_essential = true;
            }
        }
        both.map(|drawing| {
            let [line, _] = drawing.underlined();
            line
        })
    }

    /// Its line, and a line that underlines the essential words.
    pub fn underlined(&self) -> [String; 2] {
        // How many words each is from the nearest essential one.
        let mut distances = vec![usize::MAX; self.words.len()];
        for order in [
            Vec::from_iter(0..distances.len()),
            Vec::from_iter((0..distances.len()).rev()),
        ] {
            let mut distance = usize::MAX;
            for index in order {
                let is_essential = self.words[index].is_essential;
                distance = if is_essential {
                    0
                } else {
                    distance.saturating_add(1)
                };
                distances[index] = distances[index].min(distance);
            }
        }
        let reaches = [usize::MAX].into_iter().chain((3..WIDTH / 2).rev());
        let mut lines = reaches.map(|reach| self.lines(|index| distances[index] <= reach));
        let fitting = lines.find(|[line, _]| line.chars().count() <= WIDTH);
        fitting.unwrap_or_else(|| self.lines(|index| distances[index] <= 2))
    }

    fn lines(&self, is_kept: impl Fn(usize) -> bool) -> [String; 2] {
        let (mut line, mut under, mut needs_space) = (String::new(), String::new(), false);
        for (index, word) in self.words.iter().enumerate() {
            let (text, kind) = match is_kept(index) {
                true => (word.text.trim_end(), word.kind),
                false if index == 0 || is_kept(index - 1) => ("…", WordKind::Token),
                false => continue,
            };
            if needs_space && kind != WordKind::Close {
                line.push(' ');
                under.push(' ');
            }
            line.push_str(text);
            under.extend(
                text.chars()
                    .map(|_| if word.is_essential { '^' } else { ' ' }),
            );
            // A bare `[` touches what follows.
            needs_space = kind != WordKind::Open || text.len() > 1;
        }
        [line, under.trim_end().to_owned()]
    }
}
