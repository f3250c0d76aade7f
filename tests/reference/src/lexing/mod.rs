//! A plain lexer, with `contextual_lexer;` or without. At each place it tries every pattern, and
//! asks the general parser what is allowed.

mod pattern;
mod print;
mod random;
mod write;

use std::collections::BTreeSet;

use crate::grammar::Token;
use crate::{Parser, Text, Verdict};
use pattern::{Pattern, Subject};

const BOM: &str = "\u{feff}";

/// In [`Grammar::tokens`](crate::Grammar::tokens), what the name of a glued token begins with.
pub(crate) const GLUE: &str = "%glue ";

/// What [`Reading::rules`] must come to have in tests, with the line or without it.
pub const PATTERN_RULES: &[&str] = &[
    "until",
    "guard",
    "nested",
    "closer",
    "unclosed",
    "mode",
    "ignore_case",
    "not ASCII",
    "byte-order mark",
];

/// And what it must have too with the line.
pub const CONTEXT_RULES: &[&str] = &[
    "refused rival",
    "except",
    "keyword in a word",
    "keyword before glue",
    "glue",
    "glue before skip",
];

/// The tokens and skips of a grammar.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    pub is_contextual: bool,
    pub is_bytes: bool,
    ignores_case: bool,
    /// As declared.
    lexemes: Vec<Lexeme>,
}

#[derive(Clone, Debug)]
struct Lexeme {
    mode: usize,
    /// As errors have it. A skip has none.
    name: Option<String>,
    patterns: Vec<Pattern>,
    except: Vec<String>,
    change: Option<Change>,
}

#[derive(Clone, Copy, Debug)]
enum Change {
    Push(usize),
    Pop,
    Switch(usize),
}

/// The present mode, and those that `pop` returns to.
#[derive(Default)]
struct Modes(usize, Vec<usize>);

impl Modes {
    fn change(&mut self, change: Option<Change>) {
        match change {
            Some(Change::Push(mode)) => self.1.push(std::mem::replace(&mut self.0, mode)),
            Some(Change::Pop) => self.0 = self.1.pop().unwrap_or(self.0),
            Some(Change::Switch(mode)) => self.0 = mode,
            None => {}
        }
    }
}

/// What the lexer and the general parser make of an input.
pub struct Reading {
    /// The tokens before any error.
    pub text: Text,
    /// What the grammar says of those.
    pub verdict: Verdict,
    /// Where the input has an error, and the names of what is allowed there.
    pub error: Option<(usize, Vec<String>)>,
    /// The rules of lexing that had a say.
    pub rules: BTreeSet<&'static str>,
}

/// A place in an input, and what the parser knows there.
struct Place<'a> {
    at: usize,
    mode: usize,
    /// Whether nothing was skipped since the last token.
    touches: bool,
    allowed: &'a [Token],
    /// Whether a glued token may follow this one.
    may_glue_after: &'a dyn Fn(Token) -> bool,
}

#[derive(Clone, Copy)]
struct Match<'a> {
    lexeme: &'a Lexeme,
    pattern: &'a Pattern,
    /// A skip has none, nor has a token that the parser does not allow.
    token: Option<Token>,
    /// Of the text by which it competes.
    end: usize,
}

impl Match<'_> {
    fn strength(&self) -> (usize, bool) {
        (self.end, matches!(self.pattern, Pattern::Literal(..)))
    }
}

/// The longest, then a literal, then the first.
fn best<'a>(matches: &[Match<'a>]) -> Option<Match<'a>> {
    matches.iter().rev().copied().max_by_key(Match::strength)
}

struct Lexer<'a> {
    parser: &'a Parser<'a>,
    lexicon: &'a Lexicon,
    subject: Subject<'a>,
    rules: BTreeSet<&'static str>,
}

impl Parser<'_> {
    /// Lexes and parses `input`. The grammar has a lexicon.
    pub fn read(&self, input: &str) -> Reading {
        let mut lexer = Lexer::new(self, input);
        let (mut tokens, mut spans, mut modes) = (Vec::new(), Vec::new(), Modes::default());
        let (mut at, mut touches) = (lexer.start(), true);
        let (mut verdict, mut allowed) = self.run(&[]);
        while at < input.len() {
            let may_glue_after = &|token| {
                let next = self.run(&[&tokens[..], &[token]].concat()).1;
                next.iter().any(|it| self.grammar.is_glued(*it))
            };
            let place = Place {
                at,
                mode: modes.0,
                touches,
                allowed: &allowed,
                may_glue_after,
            };
            let Some((found, end)) = lexer.next(&place) else {
                break;
            };
            if let Some(token) = found.token {
                tokens.push(token);
                spans.push(at..end);
                (verdict, allowed) = self.run(&tokens);
            }
            modes.change(found.lexeme.change);
            (at, touches) = (end, found.token.is_some());
        }

        let may_end = !matches!(verdict, Verdict::Error { .. });
        let names = allowed.iter().map(|it| self.grammar.name(*it));
        let names = BTreeSet::from_iter(names.chain(may_end.then_some("end of input")));
        let expected = names.into_iter().map(str::to_owned).collect();
        Reading {
            text: Text {
                tokens,
                text: input.to_owned(),
                spans,
            },
            verdict,
            error: (at < input.len() || !may_end).then_some((at, expected)),
            rules: lexer.rules,
        }
    }

    /// What [`observe::lexed`](crate::observe::lexed) must give for the input of `reading`.
    pub fn expectation_of(&self, reading: &Reading) -> String {
        match &reading.error {
            Some((offset, expected)) => crate::observe::error_at(*offset, expected),
            None => self.expectation(&reading.text, &reading.verdict),
        }
    }
}

impl<'a> Lexer<'a> {
    fn new(parser: &'a Parser, text: &'a str) -> Self {
        let lexicon = parser.grammar.lexicon.as_ref().expect("it has a lexicon");
        Self {
            parser,
            lexicon,
            subject: Subject {
                text,
                is_bytes: lexicon.is_bytes,
                ignores_case: lexicon.ignores_case,
            },
            rules: BTreeSet::new(),
        }
    }

    /// Returns whether the rule `applies`.
    fn note(&mut self, rule: &'static str, applies: bool) -> bool {
        self.rules.extend(applies.then_some(rule));
        applies
    }

    /// A byte-order mark is passed, unless the first mode has a token for it.
    fn start(&mut self) -> usize {
        let lexemes = self.lexicon.lexemes.iter().filter(|it| it.mode == 0);
        let mut patterns = lexemes.flat_map(|it| &it.patterns);
        let has_token = patterns.any(|it| matches!(it, Pattern::Literal(text, _) if text == BOM));
        match self.note("byte-order mark", self.subject.text.starts_with(BOM)) && !has_token {
            true => BOM.len(),
            false => 0,
        }
    }

    /// The skip or allowed token at `place`, and its end.
    fn next(&mut self, place: &Place) -> Option<(Match<'a>, usize)> {
        let grammar = self.parser.grammar;
        let mut matches = Vec::new();
        for lexeme in self.lexicon.lexemes.iter() {
            if lexeme.mode == place.mode {
                for token in self.kinds(lexeme, place) {
                    matches.extend(self.match_of(lexeme, token, place));
                }
            }
        }
        let is_refused = |it: &Match| it.lexeme.name.is_some() && it.token.is_none();
        let is_glued = |it: &Match| it.token.is_some_and(|token| grammar.is_glued(token));
        if self.lexicon.is_contextual {
            self.note(
                "refused rival",
                best(&matches).is_some_and(|it| is_refused(&it)),
            );
            matches.retain(|it| !is_refused(it));
        }
        if self.note("glue", matches.iter().any(is_glued)) {
            self.note(
                "glue before skip",
                matches.iter().any(|it| it.token.is_none()),
            );
            matches.retain(|it| it.token.is_some());
        }

        let found = best(&matches).filter(|it| !is_refused(it))?;
        let end = self.subject.closed(found.pattern, place.at, found.end);
        self.note("unclosed", end.is_none());
        self.note_winner(found.pattern, place, end?);
        Some((found, end?))
    }

    /// The allowed kinds of `lexeme`, the glued one first. With none, just `None`.
    fn kinds(&self, lexeme: &Lexeme, place: &Place) -> Vec<Option<Token>> {
        let grammar = self.parser.grammar;
        let mut kinds = place.allowed.to_vec();
        kinds.retain(|it| lexeme.name.as_deref() == Some(grammar.name(*it)));
        kinds.retain(|it| place.touches || !grammar.is_glued(*it));
        kinds.sort_by_key(|it| !grammar.is_glued(*it));
        match kinds.is_empty() {
            true => vec![None],
            false => kinds.into_iter().map(Some).collect(),
        }
    }

    /// The longest match of `lexeme`, as the kind `token`.
    fn match_of(
        &mut self,
        lexeme: &'a Lexeme,
        token: Option<Token>,
        place: &Place,
    ) -> Option<Match<'a>> {
        let (subject, mut matches) = (self.subject, Vec::new());
        for pattern in &lexeme.patterns {
            let end = subject.longest(pattern, place.at);
            if let Some(bare) = pattern.without_guard() {
                self.note("guard", end != subject.longest(&bare, place.at));
            }
            let Some(end) = end else {
                continue;
            };
            if self.is_keyword(pattern) && subject.is_word(end) {
                let may_glue = token.is_some_and(place.may_glue_after);
                self.note("keyword in a word", token.is_some() && !may_glue);
                if !self.note("keyword before glue", may_glue) {
                    continue;
                }
            }
            matches.push(Match {
                lexeme,
                pattern,
                token,
                end,
            });
        }
        let found = best(&matches)?;
        let is_text = |text: &String| subject.after(text, place.at) == Some(found.end);
        let is_excepted = lexeme.except.iter().any(is_text);
        self.note("except", is_excepted && token.is_some());
        (!is_excepted).then_some(found)
    }

    fn is_keyword(&self, pattern: &Pattern) -> bool {
        let Lexicon { lexemes, .. } = self.lexicon;
        matches!(pattern, Pattern::Literal(text, _) if text.ends_with(|it| self.subject.is_letter(it)))
            && self.lexicon.is_contextual
            && lexemes.iter().any(|it| it.name.is_none())
    }

    fn note_winner(&mut self, pattern: &Pattern, place: &Place, end: usize) {
        let text = &self.subject.text.as_bytes()[place.at..end];
        let is_in_other_case = matches!(pattern, Pattern::Literal(it, _) if it.as_bytes() != text);
        self.note("ignore_case", is_in_other_case);
        self.note("until", matches!(pattern, Pattern::Until(_)));
        self.note("nested", matches!(pattern, Pattern::Nested(..)));
        self.note("closer", matches!(pattern, Pattern::Opened(..)));
        self.note("mode", place.mode != 0);
        self.note("not ASCII", !text.is_ascii());
        self.note("half a character", str::from_utf8(text).is_err());
    }
}

impl Pattern {
    /// The same with no guard, if it has one.
    fn without_guard(&self) -> Option<Self> {
        match self {
            Self::Literal(it, guard) if !guard.is_empty() => {
                Some(Self::Literal(it.clone(), vec![]))
            }
            Self::Regex(it, guard) if !guard.is_empty() => Some(Self::Regex(it.clone(), vec![])),
            _ => None,
        }
    }
}
