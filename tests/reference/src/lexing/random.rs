//! Gives a random grammar tokens that overlap.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::pattern::{Pattern, Piece, Regex};
use super::{BOM, Change, GLUE, Lexeme, Lexicon};
use crate::grammar::{Grammar, Kind};

/// Patterns are made of the first few of these. The fewer, the more they overlap.
const CHARACTERS: &str = "ab-é1 <$_\n→c.()+";

impl Grammar {
    /// The same rules over random tokens, some of them glued if the lexer `is_contextual`.
    pub fn with_lexicon(&self, is_contextual: bool, rng: &mut Rng) -> Self {
        let least = if is_contextual { 3 } else { 6 };
        let count = rng.usize(least..=CHARACTERS.chars().count());
        let mut draw = Draw {
            characters: CHARACTERS.chars().take(count).collect(),
            literals: BTreeSet::new(),
            lexicon: Lexicon {
                is_contextual,
                is_bytes: rng.u8(..5) == 0,
                ignores_case: rng.u8(..5) == 0,
                lexemes: Vec::new(),
            },
            rng,
        };
        let mut grammar = self.clone();
        for (place, name) in grammar.tokens.iter_mut().enumerate() {
            *name = draw.token(place);
        }
        draw.skips();
        if draw.one_in(4) {
            draw.modes();
        }
        if is_contextual && draw.rng.bool() {
            draw.glue(&mut grammar);
        }
        grammar.lexicon = Some(draw.lexicon);
        grammar
    }
}

struct Draw<'r> {
    rng: &'r mut Rng,
    characters: Vec<char>,
    /// Those of the tokens and skips so far. The same literal again would be the same token.
    literals: BTreeSet<String>,
    lexicon: Lexicon,
}

impl Draw<'_> {
    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    /// From one to `most` things.
    fn some<T>(&mut self, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.rng.usize(1..=most)).map(|_| make(self)).collect()
    }

    fn text(&mut self, most: usize) -> String {
        let character = |it: &mut Self| it.characters[it.rng.usize(..it.characters.len())];
        self.some(most, character).into_iter().collect()
    }

    fn new_literal(&mut self) -> String {
        let mut text = self.text(2);
        while !self.literals.insert(text.clone()) {
            text += &self.text(1);
        }
        text
    }

    fn add(&mut self, name: Option<String>, patterns: Vec<Pattern>, except: Vec<String>) {
        let place = self.rng.usize(..=self.lexicon.lexemes.len());
        let lexeme = Lexeme {
            mode: 0,
            name,
            patterns,
            except,
            change: None,
        };
        self.lexicon.lexemes.insert(place, lexeme);
    }

    /// Returns its name.
    fn token(&mut self, place: usize) -> String {
        let mut name = format!("T{place}");
        let mut except = Vec::new();
        let patterns = if self.one_in(40) && self.literals.insert(BOM.to_owned()) {
            vec![Pattern::Literal(BOM.to_owned(), Vec::new())]
        } else if self.rng.u8(..5) < 2 {
            let text = self.new_literal();
            // The other literals have names, so that their spelling in messages does not matter.
            if text.is_ascii() {
                name = format!("{text:?}");
            }
            vec![Pattern::Literal(text, Vec::new())]
        } else {
            let most = if self.one_in(3) { 3 } else { 1 };
            let patterns = self.some(most, Self::pattern);
            let has_opener = |it: &Pattern| matches!(it, Pattern::Nested(..) | Pattern::Opened(..));
            if self.lexicon.is_contextual && !patterns.iter().any(has_opener) && self.one_in(3) {
                except = self.some(3, |it| it.exception(&patterns));
            }
            patterns
        };
        self.add(Some(name.clone()), patterns, except);
        name
    }

    fn exception(&mut self, patterns: &[Pattern]) -> String {
        let text = patterns[self.rng.usize(..patterns.len())].sample(&self.characters, self.rng);
        if text.len() < 6 { text } else { self.text(2) }
    }

    fn skips(&mut self) {
        if self.one_in(4) {
            return;
        }
        let blank = match self.rng.bool() && self.literals.insert(" ".to_owned()) {
            true => Pattern::Literal(" ".to_owned(), Vec::new()),
            false => Pattern::Regex(one_or_more(Regex::OneOf(" \n".to_owned())), Vec::new()),
        };
        self.add(None, vec![blank], Vec::new());
        if self.one_in(3) {
            let patterns = self.some(2, Self::pattern);
            self.add(None, patterns, Vec::new());
        }
    }

    /// Most lexemes are in both modes, so that sentences can still be written.
    fn modes(&mut self) {
        let mut others = self.lexicon.lexemes.clone();
        self.rng.shuffle(&mut others);
        others.truncate(1.max(others.len() - usize::from(self.one_in(3))));
        for lexeme in &mut others {
            lexeme.mode = 1;
            if matches!(lexeme.patterns[..], [Pattern::Regex(..)]) && self.one_in(3) {
                lexeme.patterns = vec![Pattern::Regex(self.regex(2), Vec::new())];
            }
        }
        let count = self.lexicon.lexemes.len();
        self.lexicon.lexemes.extend(others);
        for lexeme in &mut self.lexicon.lexemes {
            lexeme.change = match self.rng.u8(..14) {
                0 => Some(Change::Push(self.rng.usize(..2))),
                1 => Some(Change::Switch(self.rng.usize(..2))),
                2..5 => Some(Change::Pop),
                _ => None,
            };
        }
        self.lexicon.lexemes[self.rng.usize(..count)].change = Some(Change::Push(1));
    }

    /// Glues some tokens everywhere, and others only in some places.
    fn glue(&mut self, grammar: &mut Grammar) {
        let mut twins = Vec::new();
        for token in 0..grammar.tokens.len() {
            let glued = format!("{GLUE}{}", grammar.tokens[token]);
            match self.rng.u8(..5) {
                0 => grammar.tokens[token] = glued,
                1 | 2 => {
                    twins.push((token, grammar.tokens.len()));
                    grammar.tokens.push(glued);
                }
                _ => {}
            }
        }
        // The instances of a rule with a parameter must stay alike.
        for rule in grammar.rules.iter_mut().filter(|it| it.argument.is_none()) {
            rule.edit(&mut |kind| {
                if let Kind::Token(token) | Kind::Not(token) = kind
                    && let Some(twin) = twins.iter().find(|it| it.0 == *token)
                    && self.rng.bool()
                {
                    *token = twin.1;
                }
            });
        }
    }

    fn pattern(&mut self) -> Pattern {
        match self.rng.u8(..16) {
            0..2 => Pattern::Literal(self.new_literal(), self.guards()),
            2..5 => Pattern::Regex(one_or_more(self.class()), self.guards()),
            5..10 => Pattern::Regex(self.regex(2), self.guards()),
            10 => Pattern::Delimited(self.text(2), self.text(2)),
            11 => self.nested(),
            12 | 13 => Pattern::Until(self.some(3, |it| it.text(3))),
            _ => self.opened(),
        }
    }

    fn guards(&mut self) -> Vec<Regex> {
        let guard = |it: &mut Self| match it.rng.u8(..4) {
            0 => it.class(),
            1 => Regex::Row(vec![Regex::Optional(it.class().into()), it.class()]),
            _ => Regex::Text(it.text(3)),
        };
        match self.one_in(3) {
            true => self.some(2, guard),
            false => Vec::new(),
        }
    }

    fn nested(&mut self) -> Pattern {
        let (opener, mut closer) = (self.text(2), self.text(2));
        if opener == closer {
            closer += &self.text(1);
        }
        Pattern::Nested(opener, closer)
    }

    fn opened(&mut self) -> Pattern {
        let (mut parts, mut pieces) = (vec![self.regex(1)], vec![Piece::Text(self.text(1))]);
        for number in 1..=[0, 1, 1, 1, 2][self.rng.usize(..5)] {
            let group = match self.rng.u8(..3) {
                0 => Regex::Optional(one_or_more(self.class()).into()),
                _ => self.regex(1),
            };
            let after = match self.one_in(3) {
                true => Regex::Row(Vec::new()),
                false => self.regex(1),
            };
            parts.extend([group, after]);
            pieces.insert(self.rng.usize(..=pieces.len()), Piece::Group(number));
        }
        Pattern::Opened(parts, pieces)
    }

    fn class(&mut self) -> Regex {
        let mut members = self.text(4);
        if self.lexicon.is_bytes {
            members = members.replace(|it: char| !it.is_ascii(), "a");
        }
        match self.one_in(4) {
            true => Regex::NoneOf(members),
            false => Regex::OneOf(members),
        }
    }

    /// It never matches the empty text.
    fn regex(&mut self, depth: usize) -> Regex {
        match self.rng.u8(..if depth == 0 { 2 } else { 8 }) {
            0 => Regex::Text(self.text(2)),
            1 => self.class(),
            2 | 3 => Regex::Row(vec![self.regex(depth - 1), self.regex(depth - 1)]),
            4 => Regex::Choice(vec![self.regex(depth - 1), self.regex(depth - 1)]),
            5 => Regex::Row(vec![
                self.regex(0),
                Regex::Optional(self.regex(depth - 1).into()),
            ]),
            _ => one_or_more(self.regex(depth - 1)),
        }
    }
}

fn one_or_more(item: Regex) -> Regex {
    Regex::OneOrMore(item.into())
}
