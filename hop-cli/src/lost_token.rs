//! Explains an error in input by a token that matches, but that the lexer did not give.
//!
//! Such a token is looked for at the error, in the text that was skipped before it, and where the
//! previous token starts. In the last two places it counts only if the parser could go on from it to
//! beyond the error. Each edit is tried on the input before it is advised.

use std::cell::Cell;
use std::ops::Range;

use hop_gen::internal::check::quote;
use hop_gen::internal::grammar::{RuleId, TokenId};
use hop_gen::internal::lexer::{Match, Patterns, Refusal};
use hop_gen::internal::pipeline::{Compiled, Remedy};
use hop_gen::internal::tables::NameId;
use hop_runtime::internal::{Input, ONE_THREAD};
use hop_runtime::{Error, Schedule};

/// How many other rows of tokens are put to the parser. Each is read from its start.
const QUESTIONS: usize = 32;
/// How far the text is looked at from one place, in bytes.
const REACH: usize = 4096;
/// How many characters of a text are shown.
const SHOWN: usize = 40;

/// A token that matches, and why the parser did not get it.
pub struct LostToken {
    /// Its name.
    pub token: String,
    /// The text that it matches.
    pub span: Range<usize>,
    /// The name of the token that has that text instead, or `skip`.
    pub winner: Option<String>,
    pub note: String,
    pub help: Vec<String>,
}

/// A token in the input, or with [`TokenId::END`] skipped text.
type Lexeme = (TokenId, Range<usize>);

struct Inquiry<'a> {
    compiled: &'a Compiled,
    start: RuleId,
    input: Input<'a>,
    error: &'a Error,
    patterns: Patterns<'a>,
    /// The tokens before the error.
    tokens: Vec<Lexeme>,
    questions: Cell<usize>,
}

/// What explains `error`, which is the first of `input`.
pub fn find(compiled: &Compiled, start: RuleId, input: Input, error: &Error) -> Option<LostToken> {
    if error.expected().is_empty() {
        return None;
    }
    let lexed = compiled
        .request(start, input, usize::MAX)
        .lexed()
        .into_iter();
    let lexed = lexed.map(|it| (TokenId(it.label), it.start as usize..it.end as usize));
    let is_before = |it: &Lexeme| it.0 != TokenId::END && it.1.end <= error.span().start;
    let inquiry = Inquiry {
        compiled,
        start,
        input,
        error,
        patterns: Patterns::new(&compiled.grammar)?,
        tokens: lexed
            .take_while(is_before)
            .map(|(kind, span)| (compiled.grammar.unglued(kind), span))
            .collect(),
        questions: Cell::new(0),
    };
    let lost = inquiry.at_error().or_else(|| inquiry.in_skip());
    lost.or_else(|| inquiry.at_previous())
}

impl Inquiry<'_> {
    fn at_error(&self) -> Option<LostToken> {
        let (grammar, span) = (&self.compiled.grammar, self.error.span());
        let mut kinds = grammar.tokens.ids();
        let found = kinds.find(|it| Some(self.name(*it)) == self.error.found());
        let mut matches = self.matches(span.start, found);
        matches.retain(|it| self.is_expected(it.token));
        let is_plain = |it: &&Match| it.refusal.is_none() && it.length <= span.len();
        match (found, matches.iter().find(is_plain)) {
            (Some(found), Some(lost)) if !grammar.contextual_lexer => {
                Some(self.beaten(span.start, lost, (found, span)))
            }
            _ => self.refused(span.start, matches.first()?),
        }
    }

    fn in_skip(&self) -> Option<LostToken> {
        let (gap, text) = (self.gap(), self.input.bytes());
        // What stands inside a comment is no token.
        let blanks = text[gap.clone()]
            .iter()
            .take_while(|it| it.is_ascii_whitespace())
            .count();
        let last = gap.start + text[gap.clone()].trim_ascii_end().len();
        let mut offsets = (gap.start..=gap.start + blanks)
            .chain(last..gap.end)
            .take(REACH);
        offsets.find_map(|at| {
            let mut matches = self.matches(at, Some(TokenId::END)).into_iter();
            let lost = matches
                .find(|it| at < gap.end && it.refusal.is_none() && self.is_expected(it.token))?;
            let leads_on = self.leads_on(&self.tokens, at, &lost);
            leads_on.then(|| self.beaten(at, &lost, (TokenId::END, gap.clone())))
        })
    }

    fn at_previous(&self) -> Option<LostToken> {
        let ((winner, span), before) = self.tokens.split_last()?;
        let is_cut_before_expected = |it: &Match| {
            let rest = self.matches(span.start + it.length, None);
            it.length < span.len() && rest.iter().any(|it| self.is_expected(it.token))
        };
        let mut others = Vec::new();
        let mut is_candidate = |it: &Match| match it.token {
            TokenId::END => false,
            _ if it.length > span.len()
                || !matches!(it.refusal, None | Some(Refusal::InsideWord)) =>
            {
                false
            }
            token if token == *winner => is_cut_before_expected(it),
            // Another token would have had its longest match.
            token => {
                !others.contains(&token) && {
                    others.push(token);
                    true
                }
            }
        };
        let mut matches = self.matches(span.start, Some(*winner)).into_iter();
        let lost = matches.find(|it| is_candidate(it) && self.leads_on(before, span.start, it))?;
        Some(self.beaten(span.start, &lost, (*winner, span.clone())))
    }

    /// Whether the parser gets beyond the error if `first` follows the tokens `before`, at `at`.
    fn leads_on(&self, before: &[Lexeme], mut at: usize, first: &Match) -> bool {
        let (mut more, mut choices) = (Vec::new(), vec![*first]);
        loop {
            let is_read = |it: &&Match| {
                let tokens = [&more[..], &[(it.token, at..at + it.length)]].concat();
                let is_later =
                    |error: Error| error.token_index() == Some(before.len() + tokens.len());
                it.token == TokenId::END
                    || self
                        .ask(before, &tokens)
                        .is_some_and(|it| it.err().is_none_or(is_later))
            };
            let Some(next) = choices.iter().find(is_read) else {
                return false;
            };
            if next.token != TokenId::END {
                more.push((next.token, at..at + next.length));
                if at + next.length > self.error.span().start {
                    return true;
                }
            }
            at += next.length;
            if at == self.input.bytes().len() {
                return self.ask(before, &more).is_some_and(|it| it.is_ok());
            }
            choices = self.matches(at, None);
            let mut seen = Vec::new();
            choices.retain(|it| {
                let is_longest = !seen.contains(&it.token);
                seen.push(it.token);
                is_longest && it.refusal.is_none()
            });
        }
    }

    /// The parser's verdict on these tokens, unless it has been asked too often.
    fn ask(&self, before: &[Lexeme], more: &[Lexeme]) -> Option<Result<(), Error>> {
        if self.questions.replace(self.questions.get() + 1) >= QUESTIONS {
            return None;
        }
        let tokens = before.iter().chain(more).map(|it| (it.0.0, it.1.clone()));
        let request = self.compiled.request(self.start, self.input, usize::MAX);
        Some(
            ONE_THREAD
                .tree::<_, NameId>(request.with_tokens(tokens))
                .map(drop),
        )
    }

    /// For a match at `at` whose text went to `winner`.
    fn beaten(&self, at: usize, lost: &Match, (winner, won): Lexeme) -> LostToken {
        let span = at..at + lost.length;
        let (loser, rival) = (self.name(lost.token), self.name(winner));
        let (own, theirs) = (self.shown(span.clone()), self.shown(won.clone()));
        let is_literal = self.compiled.grammar.tokens[winner].literal.is_some();
        let mut remedies = vec![Remedy::AddLine];
        let (note, last_resort) = if winner == TokenId::END {
            remedies.clear();
            (
                format!("`{loser}` matches {own} before this, but a skip took that text"),
                format!("keep {own} out of the skips"),
            )
        } else if span == won {
            remedies.push(Remedy::DeclareBefore(lost.token, winner));
            remedies.push(Remedy::Except(winner, self.input.bytes()[won].to_vec()));
            let reason = if is_literal {
                "as a literal"
            } else {
                "by the order of tokens"
            };
            (
                format!("`{loser}` also matches {own}, but `{rival}` won the tie {reason}"),
                format!("let the rule take `{rival}` where it takes `{loser}`"),
            )
        } else if winner == lost.token {
            (
                format!("`{rival}` could end after {own}, but the longest match won: {theirs}"),
                format!("narrow `{rival}`, so that it does not match {theirs}"),
            )
        } else {
            (
                format!(
                    "`{loser}` matches {own}, but `{rival}` won with the longer match {theirs}"
                ),
                match is_literal {
                    true => format!("write {rival} as several tokens in the rules"),
                    false => format!("narrow `{rival}`, so that it does not match {theirs}"),
                },
            )
        };
        let mut help = Vec::from_iter(remedies.iter().find_map(|it| self.tried(it)));
        if winner != TokenId::END {
            help.extend(self.space_after(&span));
        }
        if help.is_empty() {
            help.push(format!("if the input is right, {last_resort}"));
        }
        LostToken {
            token: loser.into(),
            span,
            winner: Some(
                if winner == TokenId::END {
                    "skip"
                } else {
                    rival
                }
                .into(),
            ),
            note,
            help,
        }
    }

    /// For a match of an expected token that a rule of the lexer forbids.
    fn refused(&self, at: usize, lost: &Match) -> Option<LostToken> {
        let span = at..at + lost.length;
        let (name, text) = (self.name(lost.token), &self.input.bytes()[span.clone()]);
        let (reason, help) = match lost.refusal {
            Some(Refusal::Except) => (
                "its `except` rules that out",
                self.tried(&Remedy::Admit(lost.token, text.to_vec())),
            ),
            Some(Refusal::Guard) => (
                "its pattern rules out the text that follows",
                self.space_after(&span),
            ),
            Some(Refusal::InsideWord) => (
                "a keyword does not end inside a word",
                self.space_after(&span),
            ),
            None => {
                let gap = self.gap();
                let mut kinds = self.compiled.grammar.tokens.iter();
                let is_glued = kinds.any(|it| it.unglued == Some(lost.token));
                // If it fails without the gap too, the cause is another.
                if !is_glued
                    || gap.is_empty()
                    || self
                        .first_error_with(gap.clone(), b"")
                        .is_some_and(|it| it <= gap.start)
                {
                    return None;
                }
                let help = format!(
                    "remove {} before it, or its `%glue` in the rule",
                    self.shown(gap)
                );
                (
                    "it is glued, and so must touch the token before it",
                    Some(help),
                )
            }
        };
        Some(LostToken {
            token: name.into(),
            note: format!(
                "`{name}` matches {}, but {reason}",
                self.shown(span.clone())
            ),
            span,
            winner: None,
            help: Vec::from_iter(help),
        })
    }

    /// The advice for `remedy`, if it mends the error's line.
    fn tried(&self, remedy: &Remedy) -> Option<String> {
        let edited = remedy.tried(&self.compiled.grammar)?;
        let result = match edited.tree(self.start, self.input) {
            Ok(_) => "this input then parses".into(),
            Err(next) if next.line() > self.error.line() => {
                format!("the first error is then in line {}", next.line())
            }
            Err(_) => return None,
        };
        let help = remedy.help(&self.compiled.grammar);
        Some(format!(
            "in the grammar, {help}\nHop has tried that, and {result}"
        ))
    }

    /// The advice to put a space after `span`, if that mends the error's line.
    fn space_after(&self, span: &Range<usize>) -> Option<String> {
        let rest = &self.input.bytes()[self.error.span().start..];
        let line_end = self.error.span().start + rest.iter().take_while(|it| **it != b'\n').count();
        let next = self.first_error_with(span.end..span.end, b" ");
        let help = format!(
            "in the input, put a space after {}",
            self.shown(span.clone())
        );
        next.is_none_or(|it| it > line_end + 1).then_some(help)
    }

    /// Where the input fails with `new` in place of `old`, which is on the bounds of characters.
    fn first_error_with(&self, old: Range<usize>, new: &[u8]) -> Option<usize> {
        let text = self.input.bytes();
        let edited = [&text[..old.start], new, &text[old.end..]].concat();
        let input = match (self.input, str::from_utf8(&edited)) {
            (Input::Text(_), Ok(text)) => Input::Text(text),
            _ => Input::Bytes(&edited),
        };
        let error = self.compiled.tree(self.start, input).err();
        error.map(|it| it.span().start)
    }

    /// The text that was skipped just before the error.
    fn gap(&self) -> Range<usize> {
        self.tokens.last().map_or(0, |it| it.1.end)..self.error.span().start
    }

    fn matches(&self, at: usize, beside: Option<TokenId>) -> Vec<Match> {
        let rest = &self.input.bytes()[at..];
        self.patterns
            .matches(&rest[..rest.len().min(REACH)], beside)
    }

    fn is_expected(&self, token: TokenId) -> bool {
        token != TokenId::END
            && self
                .error
                .expected()
                .iter()
                .any(|it| it == self.name(token))
    }

    fn name(&self, token: TokenId) -> &str {
        &self.compiled.grammar.tokens[token].name
    }

    fn shown(&self, span: Range<usize>) -> String {
        let text = quote(&self.input.bytes()[span]);
        match text.char_indices().nth(SHOWN) {
            Some((cut, _)) => format!("{}…\"", &text[..cut]),
            None => text,
        }
    }
}
