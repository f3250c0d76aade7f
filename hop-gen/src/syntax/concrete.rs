//! One file as an editor sees it: every lexeme with what it does there, even in a broken item.
//!
//! Includes are not followed, and `#[cfg]` turns nothing off.

use super::lexemes::{self, Lexemes};
use super::{Pair, Rule, items, mistake, raw_span, run};
use crate::diagnostic::{Diagnostic, Severity, Span};

/// How often a broken text is mended and read again.
const ROUNDS: usize = 16;

/// A file's lexemes and items.
#[derive(Debug, Default)]
pub struct Concrete {
    /// In order. If there is no error, only white space lies between them.
    pub lexemes: Vec<Lexeme>,
    /// Those at the top level.
    pub items: Vec<Item>,
    /// The syntax errors that need no other file to be seen.
    pub errors: Vec<Diagnostic>,
}

/// A Rust token or a comment.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    /// Where it stands.
    pub span: Span,
    /// What it does there.
    pub usage: Usage,
}

/// What a lexeme does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// A comment of any kind.
    Comment,
    /// `pub`, `token`, `left` and the like.
    Keyword,
    /// The name that its item declares.
    Declaration,
    /// A name in the `<...>` of a rule's head.
    Parameter,
    /// A use of a rule, a token or a parameter.
    Reference,
    /// The name after `push` or `switch`.
    Mode,
    /// The name before `:` or `@`.
    Binding,
    /// That `:` or `@`.
    Binder,
    /// `"text"`
    Literal,
    /// `r"..."`
    Regex,
    /// The order k.
    Number,
    /// `=`
    Equals,
    /// A `|` between the alternatives or patterns of an item.
    Bar,
    /// A `|` inside parentheses.
    GroupBar,
    /// The `>` before a level.
    Level,
    /// `=>`
    Arrow,
    /// `->`, or the first sign of `**`, `++` or `..`.
    Infix,
    /// `!` or `%`.
    Prefix,
    /// `?`, `*` or `+`, or the last sign of `**`, `++`, `..` or `=>?`.
    Suffix,
    /// `(` or `<`.
    Open,
    /// `)` or `>`.
    Close,
    /// `,`
    Comma,
    /// The `{` or `}` of a mode.
    Brace,
    /// `;`
    End,
    /// Part of `#[cfg(...)]`.
    Condition,
    /// Part of the type after `->`.
    Type,
    /// Part of an action's block.
    Action,
    /// Part of any other Rust.
    Rust,
}

/// One item, which may be broken.
#[derive(Debug)]
pub struct Item {
    /// What it is, or began as.
    pub kind: ItemKind,
    /// From its first token to its last.
    pub span: Span,
    /// Its doc comment, a line each.
    pub docs: Vec<String>,
    /// Those inside a mode.
    pub items: Vec<Item>,
}

/// The kinds of [`Item`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// A rule.
    Rule,
    /// `token`
    Token,
    /// A skip or a listing.
    Lexer,
    /// `mode`
    Mode,
    /// `include`
    Include,
    /// A directive, or text that begins no item.
    Other,
}

impl Concrete {
    /// Reads `text`, whose lines end in LF.
    pub fn read(text: &str) -> Self {
        let (mut mended, mut errors) = (text.to_owned(), None);
        for _ in 0..ROUNDS {
            let lexemes = match Lexemes::read(&mended) {
                Ok(lexemes) => lexemes,
                Err(error) => {
                    blank_line_from(&mut mended, culprit(&error));
                    errors.get_or_insert(vec![*error]);
                    continue;
                }
            };
            let pairs = match run(Rule::file, &mended) {
                Ok(pairs) => pairs,
                Err(error) => {
                    errors.get_or_insert(vec![*error]);
                    break;
                }
            };
            let errors = errors.get_or_insert_with(|| {
                let mut errors = items::of_one_file(&lexemes, pairs.clone());
                // `#[cfg]` may tell two `%error`s apart.
                errors.retain(|it| it.severity == Severity::Error && it.code != "duplicate");
                errors
            });
            let pairs = Vec::from_iter(pairs);
            let ends = Vec::from_iter(pairs.iter().filter_map(|it| true_end(&lexemes, it)));
            if ends.is_empty() {
                let mut concrete = Self::new(&lexemes, &pairs);
                let is_original = |span: Span| text.as_bytes()[span.start] > b' ';
                (concrete.lexemes).retain(|it| it.usage != Usage::End || is_original(it.span));
                concrete.errors = std::mem::take(errors);
                return concrete;
            }
            drop(pairs);
            for end in ends {
                mended.replace_range(end..=end, ";");
            }
        }
        Self {
            errors: errors.unwrap_or_default(),
            ..Self::default()
        }
    }

    /// The lexemes inside `span`.
    pub fn within(&self, span: Span) -> &[Lexeme] {
        &self.lexemes[self.places(span)]
    }

    fn places(&self, span: Span) -> std::ops::Range<usize> {
        let start = self
            .lexemes
            .partition_point(|it| it.span.start < span.start);
        let length = self.lexemes[start..].partition_point(|it| it.span.end <= span.end);
        start..start + length
    }

    fn new(source: &Lexemes, pairs: &[Pair]) -> Self {
        let mut concrete = Self::default();
        for lexeme in source.with_comments() {
            let usage = match lexeme.kind {
                Rule::comment => Usage::Comment,
                // No pair covers an empty item.
                _ => Usage::End,
            };
            let span = lexeme.span;
            concrete.lexemes.push(Lexeme { span, usage });
        }
        for pair in pairs {
            concrete.classify(source, pair, Rule::file);
        }
        concrete.items = items_of(source, pairs.iter().cloned());
        concrete
    }

    /// Gives each token of `pair` its usage. Inner pairs come later, and so have the last word.
    fn classify(&mut self, source: &Lexemes, pair: &Pair, parent: Rule) {
        let (kind, span) = (pair.as_rule(), raw_span(pair));
        let tokens = source.within(span);
        let whole = usage_of_whole(kind, parent);
        let places = self.places(span);
        let mut own = (self.lexemes[places].iter_mut()).filter(|it| it.usage != Usage::Comment);
        let mut braces = 0_usize;
        for (place, token) in tokens.iter().enumerate() {
            let is_skipped = matches!(kind, Rule::no_end | Rule::stray | Rule::not_in_mode);
            braces += usize::from(is_skipped && token.text == "{");
            let usage = match whole {
                Some(usage) => usage,
                None if braces > 0 => Usage::Action,
                None if is_skipped && token.kind == Rule::word => guess(tokens, place),
                None => usage_in(kind, tokens, place),
            };
            braces = braces.saturating_sub(usize::from(token.text == "}"));
            own.next().expect("every token is a lexeme").usage = usage;
        }
        if whole.is_some() {
            return;
        }
        // The signs of `**` are pairs of their own, which would make suffixes of both.
        let skipped = usize::from(kind == Rule::separated);
        for inner in pair.clone().into_inner().skip(skipped) {
            self.classify(source, &inner, kind);
        }
    }
}

/// The usage that all tokens of a pair have, if they have just one.
fn usage_of_whole(kind: Rule, parent: Rule) -> Option<Usage> {
    Some(match (kind, parent) {
        (Rule::name, Rule::parameters) => Usage::Parameter,
        (Rule::name, Rule::reference | Rule::listing) => Usage::Reference,
        (Rule::name, Rule::change) => Usage::Mode,
        (Rule::name, Rule::binding | Rule::span_binding) => Usage::Binding,
        (Rule::name, _) => Usage::Declaration,
        (Rule::bar, Rule::group) => Usage::GroupBar,
        (Rule::number, _) => Usage::Number,
        (Rule::condition, _) => Usage::Condition,
        (Rule::rule_type, _) => Usage::Type,
        (Rule::block, _) => Usage::Action,
        (Rule::code | Rule::path | Rule::own_match, _) | (_, Rule::heading)
            if !matches!(kind, Rule::heading_word | Rule::no_end) =>
        {
            Usage::Rust
        }
        _ => return None,
    })
}

/// The usage of the token at `place` among those of a pair, unless an inner pair knows better.
fn usage_in(kind: Rule, tokens: &[lexemes::Lexeme], place: usize) -> Usage {
    let token = tokens[place];
    match (token.kind, token.text) {
        (Rule::word, _) => Usage::Keyword,
        (Rule::string, _) => Usage::Literal,
        (Rule::raw_string, _) => Usage::Regex,
        (_, "=") => Usage::Equals,
        (_, "|") if matches!(kind, Rule::until | Rule::guarded | Rule::except) => Usage::GroupBar,
        (_, "|") => Usage::Bar,
        (_, ">") if kind == Rule::rule => Usage::Level,
        (_, "=>") => Usage::Arrow,
        (_, ":" | "@") => Usage::Binder,
        (_, "!" | "%") => Usage::Prefix,
        (_, "*" | "+") if kind == Rule::separated && place == 0 => Usage::Infix,
        (_, "?" | "*" | "+") => Usage::Suffix,
        (_, ".") if place > 0 && tokens[place - 1].text == "." => Usage::Suffix,
        (_, "(" | "<") => Usage::Open,
        (_, ")" | ">") => Usage::Close,
        (_, ",") => Usage::Comma,
        (_, "{" | "}") => Usage::Brace,
        (_, ";") => Usage::End,
        _ => Usage::Infix,
    }
}

/// The usage of a word that the parser skipped after a mistake.
fn guess(tokens: &[lexemes::Lexeme], place: usize) -> Usage {
    let text = |place: usize| tokens.get(place).map_or("", |token| token.text);
    match (text(place.wrapping_sub(1)), text(place + 1)) {
        ("%", _) => Usage::Keyword,
        (_, ":" | "@") => Usage::Binding,
        _ => Usage::Reference,
    }
}

fn items_of<'text>(source: &Lexemes, pairs: impl Iterator<Item = Pair<'text>>) -> Vec<Item> {
    let (mut items, mut docs) = (Vec::new(), Vec::new());
    for pair in pairs {
        let span = source.span(&pair);
        let kind = match pair.as_rule() {
            Rule::rule => ItemKind::Rule,
            Rule::token => ItemKind::Token,
            Rule::skip | Rule::listing => ItemKind::Lexer,
            Rule::mode => ItemKind::Mode,
            Rule::include => ItemKind::Include,
            // The head of a mode.
            Rule::mode_word | Rule::name | Rule::no_name | Rule::no_brace => continue,
            _ => ItemKind::Other,
        };
        docs.extend(source.docs(span.start));
        // Docs may stand before an item's conditions.
        if pair.as_rule() != Rule::condition {
            items.push(Item {
                kind,
                span,
                docs: std::mem::take(&mut docs),
                items: match kind {
                    ItemKind::Mode => items_of(source, pair.into_inner()),
                    _ => Vec::new(),
                },
            });
        }
    }
    items
}

/// Where a quote, comment or bracket begins that `error` finds unclosed.
fn culprit(error: &Diagnostic) -> usize {
    let starts = error.labels.iter().map(|label| label.0.start);
    starts.min().unwrap_or(0)
}

/// Puts a space for each byte from `start` to the end of its line, so that every offset stays.
fn blank_line_from(text: &mut String, start: usize) {
    let length = text[start..].find('\n').unwrap_or(text.len() - start);
    text.replace_range(start..start + length, &" ".repeat(length));
}

/// If `item` is broken and has run on into the next, the white space where a `;` would end it:
///
/// ```text
/// a = first:
/// b = "x";      `b` is read as what `first` binds
/// ```
fn true_end(source: &Lexemes, item: &Pair) -> Option<usize> {
    if item.as_rule() == Rule::mode || mistake::check(source, item).is_ok() {
        return None;
    }
    let bytes = source.text.as_bytes();
    let mut braces = 0;
    for window in source.within(raw_span(item)).windows(3) {
        let [last, word, next] = [window[0], window[1], window[2]];
        braces += i32::from(last.text == "{") - i32::from(last.text == "}");
        let is_head = matches!(word.text, "pub" | "token") || matches!(next.text, "=" | "->");
        let begins_line = word.kind == Rule::word && bytes[word.span.start - 1] == b'\n';
        let has_room = last.text != ";" && bytes[last.span.end].is_ascii_whitespace();
        if braces == 0 && is_head && begins_line && has_room {
            return Some(last.span.end);
        }
    }
    None
}
