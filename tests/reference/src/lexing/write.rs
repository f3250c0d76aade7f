//! Inputs for a grammar with a lexicon: sentences spelled out, and near misses.

use fastrand::Rng;

use super::pattern::{Pattern, Piece, Regex};
use super::{BOM, Lexeme, Lexer, Modes, Place};
use crate::Parser;
use crate::grammar::Token;

/// What fills the places where a pattern takes nearly anything.
const FILLERS: [char; 14] = [
    'a', 'a', 'b', 'b', '-', 'é', '1', ' ', '<', '_', '\n', '→', 'x', '語',
];

/// How often to draw the text of a token, before a wrong one is taken.
const TRIES: usize = 12;

/// How many characters after it are looked at then.
const AHEAD: usize = 24;

impl Parser<'_> {
    /// `count` sentences of up to `size` steps, each as it is and then with some damage.
    pub fn inputs(&self, count: usize, size: usize, rng: &mut Rng) -> Vec<String> {
        let mut inputs = Vec::new();
        for tokens in self.sentences((1..=count).map(|it| it * size / count), rng) {
            let mark = if rng.u8(..12) == 0 { BOM } else { "" };
            let text = mark.to_owned() + &self.spell(&tokens, rng);
            let damaged = damage(&text, rng);
            inputs.extend([text, damaged]);
        }
        inputs
    }

    /// A text that is likely to be lexed as the sentence `tokens`. It is written from the end, since
    /// what a pattern takes depends on what follows.
    fn spell(&self, tokens: &[Token], rng: &mut Rng) -> String {
        let all = &Lexer::new(self, "").lexicon.lexemes;
        let (mut modes, mut lexemes) = (Modes::default(), Vec::new());
        for token in tokens {
            let named = all
                .iter()
                .filter(|it| it.name.as_deref() == Some(self.grammar.name(*token)));
            let lexeme = named
                .max_by_key(|it| it.mode == modes.0)
                .expect("it is declared");
            modes.change(lexeme.change);
            lexemes.push(lexeme);
        }
        let mut allowed = Vec::new();
        self.run_watched(tokens, &mut |it| allowed.push(it.to_vec()));

        let (mut rest, mut is_next_glued) = (String::new(), false);
        for (number, &token) in tokens.iter().enumerate().rev() {
            let (lexeme, is_glued) = (lexemes[number], self.grammar.is_glued(token));
            let skips = Vec::from_iter(all.iter().filter(|it| {
                it.name.is_none() && it.mode == lexeme.mode && it.change.is_none() && !is_glued
            }));
            let place = |at| Place {
                at,
                mode: lexeme.mode,
                touches: at == 0,
                allowed: &allowed[number],
                may_glue_after: if is_next_glued { &|_| true } else { &|_| false },
            };
            let (mut text, ahead) = (String::new(), String::from_iter(rest.chars().take(AHEAD)));
            for _ in 0..TRIES {
                let skip = rng.choice(&skips).filter(|_| rng.u8(..4) > 0);
                let skip = skip.map_or(String::new(), |it| self.sample(it, rng));
                text = format!("{skip}{}", self.sample(lexeme, rng));
                let input = format!("{text}{ahead}");
                let mut lexer = Lexer::new(self, &input);
                let mut next = |at| lexer.next(&place(at)).map(|(it, end)| (it.token, end));
                if (skip.is_empty() || next(0) == Some((None, skip.len())))
                    && next(skip.len()) == Some((Some(token), text.len()))
                {
                    break;
                }
            }
            (rest, is_next_glued) = (text + &rest, is_glued);
        }
        rest
    }

    fn sample(&self, lexeme: &Lexeme, rng: &mut Rng) -> String {
        let text = lexeme.patterns[rng.usize(..lexeme.patterns.len())].sample(&FILLERS, rng);
        match Lexer::new(self, "").lexicon.ignores_case && rng.u8(..3) == 0 {
            true => text.to_uppercase(),
            false => text,
        }
    }
}

/// Adds, removes or replaces a few characters, or cuts the end off.
fn damage(text: &str, rng: &mut Rng) -> String {
    let mut characters = Vec::from_iter(text.chars());
    for _ in 0..rng.usize(1..3) {
        let place = rng.usize(..=characters.len());
        let removed = [0, 0, 1, 1, 1, 2, 3, characters.len()][rng.usize(..8)];
        let added = match rng.bool() {
            true => rng.choice(FILLERS),
            false => rng.choice(&characters).copied(),
        };
        let end = characters.len().min(place + removed);
        characters.splice(place..end, added.filter(|_| removed == 0 || rng.bool()));
    }
    characters.into_iter().collect()
}

/// Mostly a few, but at times more than a lexer reads in one step.
fn count(rng: &mut Rng) -> usize {
    match rng.u8(..24) {
        0 => rng.usize(16..80),
        _ => rng.usize(1..4),
    }
}

impl Pattern {
    /// A text that it may well match.
    pub(super) fn sample(&self, fillers: &[char], rng: &mut Rng) -> String {
        let body = String::from_iter((0..count(rng)).flat_map(|_| rng.choice(fillers)));
        let inside = if rng.u8(..3) == 0 { "" } else { &body };
        match self {
            Self::Literal(text, _) => text.clone(),
            Self::Regex(regex, _) => regex.sample(fillers, rng),
            Self::Nested(opener, closer) if rng.bool() => {
                format!("{opener}{}{inside}{closer}", self.sample(fillers, rng))
            }
            Self::Delimited(opener, closer) | Self::Nested(opener, closer) => {
                format!("{opener}{inside}{closer}")
            }
            Self::Until(_) => body,
            Self::Opened(parts, pieces) => {
                let parts = Vec::from_iter(parts.iter().map(|it| it.sample(fillers, rng)));
                let closer = pieces.iter().map(|piece| match piece {
                    Piece::Text(text) => text.as_str(),
                    Piece::Group(number) => &parts[2 * number - 1],
                });
                parts.concat() + inside + &String::from_iter(closer)
            }
        }
    }
}

impl Regex {
    fn sample(&self, fillers: &[char], rng: &mut Rng) -> String {
        let one_of = |all: Vec<char>, rng: &mut Rng| rng.choice(all).unwrap_or('x').to_string();
        match self {
            Self::Text(text) => text.clone(),
            Self::OneOf(members) => one_of(members.chars().collect(), rng),
            Self::NoneOf(members) => {
                let others = fillers.iter().filter(|it| !members.contains(**it));
                one_of(others.copied().collect(), rng)
            }
            Self::Row(parts) => parts.iter().map(|it| it.sample(fillers, rng)).collect(),
            Self::Choice(choices) => choices[rng.usize(..choices.len())].sample(fillers, rng),
            Self::Optional(_) if rng.bool() => String::new(),
            Self::Optional(item) => item.sample(fillers, rng),
            Self::OneOrMore(item) => (0..count(rng)).map(|_| item.sample(fillers, rng)).collect(),
        }
    }
}
