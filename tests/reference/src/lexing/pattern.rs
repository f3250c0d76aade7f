//! The patterns of tokens, matched straight from their definitions.

use std::collections::BTreeSet;

/// A regular expression.
#[derive(Clone, Debug)]
pub enum Regex {
    Text(String),
    OneOf(String),
    NoneOf(String),
    Row(Vec<Regex>),
    Choice(Vec<Regex>),
    Optional(Box<Regex>),
    OneOrMore(Box<Regex>),
}

#[derive(Clone, Debug)]
pub enum Pattern {
    /// With what must not follow it.
    Literal(String, Vec<Regex>),
    Regex(Regex, Vec<Regex>),
    Delimited(String, String),
    Nested(String, String),
    Until(Vec<String>),
    /// The parts of the opener, of which every second is a group, and the closer.
    Opened(Vec<Regex>, Vec<Piece>),
}

/// Part of a closer.
#[derive(Clone, Debug)]
pub enum Piece {
    Text(String),
    /// From 1.
    Group(usize),
}

/// An input, as patterns see it.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub text: &'a str,
    pub is_bytes: bool,
    pub ignores_case: bool,
}

impl Subject<'_> {
    /// The character or byte at `at`, and where it ends. A byte that is not ASCII is no letter.
    fn unit(&self, at: usize) -> Option<(char, usize)> {
        match *self.text.as_bytes().get(at)? {
            byte if byte.is_ascii() => Some((byte.into(), at + 1)),
            _ if self.is_bytes => Some((char::REPLACEMENT_CHARACTER, at + 1)),
            _ => (self.text.get(at..)?.chars().next()).map(|it| (it, at + it.len_utf8())),
        }
    }

    /// Whether a letter, a digit or `_` stands at `at`.
    pub fn is_word(&self, at: usize) -> bool {
        self.unit(at)
            .is_some_and(|(it, _)| it.is_alphanumeric() || it == '_')
    }

    pub fn is_letter(&self, it: char) -> bool {
        it.is_alphabetic() && (it.is_ascii() || !self.is_bytes)
    }

    fn are_same(&self, one: char, other: char) -> bool {
        one == other || self.ignores_case && one.to_lowercase().eq(other.to_lowercase())
    }

    /// Where `text` ends, if it stands at `at`.
    pub fn after(&self, text: &str, at: usize) -> Option<usize> {
        if self.is_bytes {
            return self.after_bytes(text.as_bytes(), at);
        }
        text.chars().try_fold(at, |at, wanted| {
            let (found, end) = self.unit(at)?;
            self.are_same(found, wanted).then_some(end)
        })
    }

    /// The same, where only ASCII letters have a case.
    fn after_bytes(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let here = self.text.as_bytes().get(at..at + bytes.len())?;
        let is_same = here == bytes || self.ignores_case && here.eq_ignore_ascii_case(bytes);
        is_same.then_some(at + bytes.len())
    }

    /// Every place where a match from `at` can end. `ignore_case` is for literals only.
    fn ends(&self, regex: &Regex, at: usize) -> BTreeSet<usize> {
        let class = |members: &str, is_in: bool| {
            let fits = |it: char| members.contains(it) == is_in;
            BTreeSet::from_iter(self.unit(at).filter(|it| fits(it.0)).map(|it| it.1))
        };
        match regex {
            Regex::Text(text) if self.text.as_bytes()[at..].starts_with(text.as_bytes()) => {
                [at + text.len()].into()
            }
            Regex::Text(_) => BTreeSet::new(),
            Regex::OneOf(members) => class(members, true),
            Regex::NoneOf(members) => class(members, false),
            Regex::Row(parts) => self.ends_of_row(parts, at),
            Regex::Choice(choices) => choices.iter().flat_map(|it| self.ends(it, at)).collect(),
            Regex::Optional(item) => self.ends(item, at).into_iter().chain([at]).collect(),
            Regex::OneOrMore(item) => {
                let (mut ends, mut pending) = (BTreeSet::new(), vec![at]);
                while let Some(at) = pending.pop() {
                    pending.extend(self.ends(item, at).iter().filter(|end| ends.insert(**end)));
                }
                ends
            }
        }
    }

    fn ends_of_row(&self, parts: &[Regex], at: usize) -> BTreeSet<usize> {
        parts.iter().fold([at].into(), |starts: BTreeSet<_>, part| {
            starts.iter().flat_map(|at| self.ends(part, *at)).collect()
        })
    }

    /// Where the text ends by which `pattern` competes at `at`.
    pub fn longest(&self, pattern: &Pattern, at: usize) -> Option<usize> {
        let follows = |guard: &Regex, end: usize| match guard {
            Regex::Text(literal) => self.after(literal, end).is_some(),
            _ => !self.ends(guard, end).is_empty(),
        };
        let passes = |guards: &[Regex], end: usize| !guards.iter().any(|it| follows(it, end));
        match pattern {
            Pattern::Literal(text, guards) => self.after(text, at).filter(|it| passes(guards, *it)),
            Pattern::Regex(regex, guards) => {
                let mut ends = self.ends(regex, at).into_iter();
                ends.rfind(|end| passes(guards, *end))
            }
            Pattern::Delimited(opener, closer) => {
                (self.after(opener, at)?..self.text.len()).find_map(|at| self.after(closer, at))
            }
            Pattern::Nested(opener, _) => self.after(opener, at),
            Pattern::Until(closers) => {
                let closes = |at: &usize| closers.iter().any(|it| self.after(it, *at).is_some());
                let end = (at..self.text.len()).find(closes);
                Some(end.unwrap_or(self.text.len())).filter(|end| *end > at)
            }
            Pattern::Opened(parts, _) => self.ends_of_row(parts, at).pop_last(),
        }
    }

    /// Where the lexeme ends, once `pattern` has won with the text from `start` to `end`. After
    /// that text, only ASCII letters match in another case.
    pub fn closed(&self, pattern: &Pattern, start: usize, end: usize) -> Option<usize> {
        match pattern {
            Pattern::Nested(_, closer) => {
                let opener = &self.text.as_bytes()[start..end];
                let (mut at, mut depth) = (end, 1);
                while depth > 0 {
                    if let Some(end) = self.after_bytes(closer.as_bytes(), at) {
                        (at, depth) = (end, depth - 1);
                    } else if let Some(end) = self.after_bytes(opener, at) {
                        (at, depth) = (end, depth + 1);
                    } else {
                        at = Some(at + 1).filter(|at| *at < self.text.len())?;
                    }
                }
                Some(at)
            }
            Pattern::Opened(parts, pieces) => {
                let bounds = self.bounds(parts, start, end);
                let bytes = pieces.iter().flat_map(|piece| match piece {
                    Piece::Text(text) => text.as_bytes(),
                    Piece::Group(it) => &self.text.as_bytes()[bounds[2 * it - 1]..bounds[2 * it]],
                });
                let closer = Vec::from_iter(bytes.copied());
                (end..self.text.len()).find_map(|at| self.after_bytes(&closer, at))
            }
            _ => Some(end),
        }
    }

    /// Where each of `parts` starts, and the last ends. An earlier one takes as much as it can.
    fn bounds(&self, parts: &[Regex], start: usize, end: usize) -> Vec<usize> {
        let mut bounds = vec![start];
        for (place, part) in parts.iter().enumerate() {
            let rest_fits = |at: &usize| self.ends_of_row(&parts[place + 1..], *at).contains(&end);
            let mut ends = self.ends(part, bounds[place]).into_iter();
            bounds.push(ends.rfind(rest_fits).expect("the parts have matched"));
        }
        bounds
    }
}
