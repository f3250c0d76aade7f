//! Edits that may give a token its text, and trials of them.

use hop_runtime::internal::Input;

use super::{Compiled, parser};
use crate::check::contextual::add_line;
use crate::check::{example, quote};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, Lexeme, ModeId, Order, Pattern, PatternKind, TokenId};
use crate::lexer::{self, Patterns};

/// How many edited grammars are compiled for the warnings of one.
const TRIALS: usize = 4;

/// An edit to a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Add `contextual_lexer;`.
    AddLine,
    /// Skip spaces, in a grammar that has no skip.
    AddSkip,
    /// Declare the first token before the second.
    DeclareBefore(TokenId, TokenId),
    /// Put this text after the token's `except`.
    Except(TokenId, Vec<u8>),
    /// Take it out of there.
    Admit(TokenId, Vec<u8>),
}

impl Remedy {
    /// The advice to make it.
    pub fn help(&self, grammar: &Grammar) -> String {
        let name = |token: &TokenId| &grammar.tokens[*token].name;
        match self {
            Self::AddLine => {
                "add `contextual_lexer;`, so that the lexer tries only what the parser can take next".into()
            }
            Self::AddSkip => "add `skip \" \";`, so that a space can part two tokens".into(),
            Self::DeclareBefore(first, second) => {
                format!("declare `{}` before `{}`", name(first), name(second))
            }
            Self::Except(token, text) => {
                format!("give `{}` an `except` that has {}", name(token), quote(text))
            }
            Self::Admit(token, text) => {
                format!("take {} out of the `except` of `{}`", quote(text), name(token))
            }
        }
    }

    /// The parser of `grammar` with this edit, if it can have the edit and still has a parser.
    pub fn tried(&self, grammar: &Grammar) -> Option<Compiled> {
        let mut edited = grammar.clone();
        self.apply(&mut edited)?;
        let (lexer, warnings) = lexer::build(&edited);
        let compiled = parser(&edited, lexer?, None).ok()?;
        if let Self::DeclareBefore(..) = self {
            // It must not just make the other token the loser.
            let in_context = |it| lexer::warnings_in_context(it, &compiled.network).len();
            let before = lexer::build(grammar).1.len() + in_context(grammar);
            if warnings.len() + in_context(&edited) >= before.max(1) {
                return None;
            }
        }
        Some(compiled)
    }

    fn apply(&self, grammar: &mut Grammar) -> Option<()> {
        let has_line = grammar.contextual_lexer;
        let is_free =
            grammar.token_type.is_none() && grammar.order.and_then(Order::fixed).is_none();
        let has_skip = lexemes(grammar).any(|it| it.token.is_none());
        let is_literal = |it: &Lexeme| matches!(it.patterns[0].kind, PatternKind::Literal(_));
        let mut has_changed = false;
        match self {
            Self::AddLine if is_free && !has_line => {
                (grammar.contextual_lexer, grammar.order) = (true, Some(Order::Any));
                has_changed = true;
            }
            Self::AddSkip if !has_skip => {
                let main = &mut grammar.modes[ModeId(0)].lexemes;
                main.insert(main.iter().take_while(|it| is_literal(it)).count(), space());
                has_changed = true;
            }
            Self::AddLine | Self::AddSkip => {}
            Self::DeclareBefore(first, second) => {
                for lexemes in grammar.modes.iter_mut().map(|it| &mut it.lexemes) {
                    // No order puts a regular expression before a literal.
                    let place = |token| {
                        lexemes
                            .iter()
                            .position(|it| it.token == Some(token) && !is_literal(it))
                    };
                    if let (Some(from), Some(to)) = (place(*first), place(*second))
                        && to < from
                    {
                        lexemes[to..=from].rotate_right(1);
                        has_changed = true;
                    }
                }
            }
            Self::Except(token, text) | Self::Admit(token, text) => {
                let is_named = grammar.tokens[*token].literal.is_none();
                let all = grammar.modes.iter_mut().flat_map(|it| &mut it.lexemes);
                for lexeme in all.filter(|it| it.token == Some(*token)) {
                    let is_opener = |it: &Pattern| {
                        matches!(it.kind, PatternKind::Nested(..) | PatternKind::Opened(..))
                    };
                    if !has_line || !is_named || lexeme.patterns.iter().any(is_opener) {
                        return None;
                    }
                    lexeme.except.retain(|it| !it.eq_ignore_ascii_case(text));
                    lexeme
                        .except
                        .extend(matches!(self, Self::Except(..)).then(|| text.clone()));
                    has_changed = true;
                }
            }
        }
        has_changed.then_some(())
    }
}

fn lexemes(grammar: &Grammar) -> impl Iterator<Item = &Lexeme> {
    grammar.modes.iter().flat_map(|mode| &mode.lexemes)
}

/// `skip " ";`
fn space() -> Lexeme {
    let pattern = Pattern {
        kind: PatternKind::Literal(b" ".to_vec()),
        not_before: Vec::new(),
        span: Span::default(),
    };
    Lexeme {
        token: None,
        patterns: vec![pattern],
        except: Vec::new(),
        scanner: None,
        change: None,
        span: Span::default(),
    }
}

/// Gives each `shadowed` warning the first remedy with which a sentence that it is about parses.
pub(super) fn advise(grammar: &Grammar, warnings: &mut [Diagnostic]) {
    let mut trials = Vec::<(Remedy, Option<Compiled>)>::new();
    for warning in warnings.iter_mut().filter(|it| it.code == "shadowed") {
        let Some(lost) = Lost::of(grammar, warning) else {
            continue;
        };
        let winner = warning
            .labels
            .get(1)
            .and_then(|it| declared_at(grammar, it.0));
        let reorder = winner.filter(|_| lost.is_of_a_rule);
        let reorder =
            reorder.map(|it| Remedy::DeclareBefore(grammar.unglued(lost.sentence[lost.place]), it));
        for remedy in [Remedy::AddLine, Remedy::AddSkip]
            .into_iter()
            .chain(reorder)
        {
            let count = trials.iter().filter(|it| it.1.is_some()).count();
            if count < TRIALS && trials.len() < 2 * TRIALS && trials.iter().all(|it| it.0 != remedy)
            {
                trials.push((remedy.clone(), remedy.tried(grammar)));
            }
            let trial = trials.iter().find(|it| it.0 == remedy);
            let Some(text) = trial.and_then(|it| lost.text_for(it.1.as_ref()?)) else {
                continue;
            };
            warning
                .help
                .iter_mut()
                .for_each(|it| it.insert_str(0, "or, "));
            let help = format!(
                "{}\nHop has tried that, and {} then parses",
                remedy.help(grammar),
                quote(&text)
            );
            warning.help.insert(0, help);
            if remedy == Remedy::AddLine {
                warning.fixes.insert(0, add_line(&grammar.text));
            }
            break;
        }
    }
}

/// The token that has its declaration, or one of its patterns, at `span`.
fn declared_at(grammar: &Grammar, span: Span) -> Option<TokenId> {
    let is_there = |it: &&Lexeme| it.span == span || it.patterns.iter().any(|it| it.span == span);
    lexemes(grammar).find(is_there)?.token
}

/// A sentence with a token that the lexer does not give.
struct Lost {
    sentence: Vec<TokenId>,
    /// Where that token is.
    place: usize,
    /// The text that it loses, if it keeps others.
    text: Option<Vec<u8>>,
    /// Whether the warning is about one use of it.
    is_of_a_rule: bool,
}

impl Lost {
    fn of(grammar: &Grammar, warning: &Diagnostic) -> Option<Self> {
        let span = warning.labels[0].0;
        if let Some((sentence, place)) = example::with_token(grammar, &|_, at| at == span) {
            return Some(Self {
                sentence,
                place,
                text: None,
                is_of_a_rule: true,
            });
        }
        let token = declared_at(grammar, span)?;
        let (sentence, place) =
            example::with_token(grammar, &|it, _| grammar.unglued(it) == token)?;
        Some(Self {
            sentence,
            place,
            text: warning.example.clone().map(String::into_bytes),
            is_of_a_rule: false,
        })
    }

    /// A text in which `parser` finds just these tokens.
    fn text_for(&self, parser: &Compiled) -> Option<Vec<u8>> {
        let grammar = &parser.grammar;
        let patterns = Patterns::new(grammar)?;
        let kinds = Vec::from_iter(self.sentence.iter().map(|it| grammar.unglued(*it)));
        let mut texts = Vec::from_iter(kinds.iter().map(|it| patterns.texts(*it)));
        if let Some(text) = &self.text {
            texts[self.place] = vec![text.clone()];
        }
        let mut candidates = Vec::new();
        for (choice, gap) in (0..3).flat_map(|it| [(it, &b" "[..]), (it, b"")]) {
            let mut whole = Vec::new();
            for (&kind, own) in self.sentence.iter().zip(&texts) {
                let own = own.get(choice).or(own.first())?;
                let is_blank = |it: Option<&u8>| it.is_none_or(u8::is_ascii_whitespace);
                if grammar.unglued(kind) == kind
                    && !is_blank(whole.last())
                    && !is_blank(own.first())
                {
                    whole.extend(gap);
                }
                whole.extend(own);
            }
            candidates.push(whole);
        }
        let spelled = parser.lexer.spell(grammar, &self.sentence);
        candidates.extend(self.text.is_none().then(|| spelled.into_bytes()));
        candidates.into_iter().find(|text| {
            let input = match str::from_utf8(text) {
                _ if grammar.bytes => Input::Bytes(text),
                Ok(text) => Input::Text(text),
                Err(_) => return false,
            };
            let mut trees = grammar
                .starts()
                .filter_map(|it| parser.tree(it, input).ok());
            trees.any(|tree| tree.tokens().map(|it| it.kind()).eq(kinds.iter().copied()))
        })
    }
}
