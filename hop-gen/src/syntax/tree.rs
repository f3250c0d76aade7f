//! A grammar as written: names are not resolved, and patterns are not parsed.

use std::collections::BTreeSet;

use crate::diagnostic::Span;
use crate::grammar::{Action, Associativity, Code, Heading, OwnMatch, SpanBinding};

/// The items of a grammar that have no syntax error.
#[derive(Debug, Default)]
pub struct File {
    /// The `//!` comments before the first item, a line each.
    pub docs: Vec<String>,
    /// The directives, each with the span of its whole item.
    pub directives: Vec<(Directive, Span)>,
    /// The names after `mode`.
    pub modes: Vec<Name>,
    /// The tokens, skips and listings of all modes.
    pub lexer_items: Vec<LexerItem>,
    /// The tokens that have a value or a Rust pattern. The named ones are lexer items too.
    pub own_tokens: Vec<OwnToken>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// Every word of the items that have a syntax error. Such an item may have declared any of
    /// them.
    pub doubtful: BTreeSet<String>,
}

impl File {
    /// Every declaration and use of a rule or a token by its name.
    pub fn names(&self) -> Vec<&Name> {
        let mut names = Vec::new();
        for item in &self.lexer_items {
            match &item.kind {
                LexerItemKind::Token(name, _) => names.push(name),
                LexerItemKind::Skip => {}
                LexerItemKind::Listing(all) => names.extend(all.iter().filter_map(|it| match it {
                    Listed::Name(name) => Some(name),
                    Listed::Literal(_) => None,
                })),
            }
        }
        for rule in &self.rules {
            names.push(&rule.name);
            names.extend(rule.references());
        }
        names
    }
}

/// An identifier, without any `r#`.
pub type Name = Code;

/// Whether `name` is written as a token's: its first letter is upper case.
pub fn is_token_name(name: &str) -> bool {
    name.chars()
        .find(|c| c.is_alphabetic())
        .is_some_and(char::is_uppercase)
}

/// An item that applies to the whole grammar.
#[derive(Debug)]
pub enum Directive {
    /// `use path;`
    Use(Code),
    /// `k = N;`
    Order(usize),
    /// `k = any;`
    AnyOrder,
    /// `ignore_case;`
    IgnoreCase,
    /// `contextual_lexer;`
    ContextualLexer,
    /// `bytes;`
    Bytes,
    /// `state Type;`
    State(Code),
    /// `error Type;`
    Error(Code),
    /// `tokens Type;`
    Tokens(Code),
    /// `location Type;`
    Location(Code),
    /// `grammar<...>(...) where ...;`
    Heading(Heading),
}

/// `token NAME -> Type = Pattern;`, where the name may be a literal, and one part is optional.
#[derive(Debug)]
pub struct OwnToken {
    /// What rules call it.
    pub name: Listed,
    /// Its doc comment, a line each.
    pub docs: Vec<String>,
    /// The type of its value.
    pub value: Option<Code>,
    /// Which of the caller's tokens it is.
    pub pattern: Option<OwnMatch>,
}

/// A token, skip or listing.
#[derive(Debug)]
pub struct LexerItem {
    /// The mode around it, if it is not at the top level.
    pub mode: Option<String>,
    /// Which of the three it is.
    pub kind: LexerItemKind,
    /// What a token or skip matches.
    pub patterns: Vec<Pattern>,
    /// The texts after `except`.
    pub except: Vec<Literal>,
    /// The path after `scan`.
    pub scanner: Option<Code>,
    /// What it does to the mode.
    pub change: Option<Change>,
    /// The whole item.
    pub span: Span,
}

/// The kinds of [`LexerItem`].
#[derive(Debug)]
pub enum LexerItemKind {
    /// `token NAME`, with its doc comment.
    Token(Name, Vec<String>),
    /// `skip`
    Skip,
    /// `"a" | NAME`
    Listing(Vec<Listed>),
}

/// One token of a listing.
#[derive(Debug)]
pub enum Listed {
    /// `"text"`
    Literal(Literal),
    /// `NAME`
    Name(Name),
}

/// A change of mode.
#[derive(Debug)]
pub enum Change {
    /// `push name`
    Push(Name),
    /// `pop`
    Pop,
    /// `switch name`
    Switch(Name),
}

impl Listed {
    /// Where it stands.
    pub fn span(&self) -> Span {
        match self {
            Self::Literal(literal) => literal.span,
            Self::Name(name) => name.span,
        }
    }
}

/// `"text"` or `b"text"`. It is not empty.
#[derive(Debug)]
pub struct Literal {
    /// Its text, with escapes decoded.
    pub bytes: Vec<u8>,
    /// Whether it has the `b`.
    pub binary: bool,
    /// Where it stands.
    pub span: Span,
}

/// One way for a token to match.
#[derive(Debug)]
pub enum Pattern {
    /// `"text"`
    Literal(Literal),
    /// `r"..."`: what stands between the quotes, and the span of the whole.
    Regex(Code, Span),
    /// `"open" .. "close"`
    Delimited(Literal, Literal),
    /// `"open" .. "close" nested`, and the span of the whole.
    Nested(Literal, Literal, Span),
    /// `r"open" .. "close"`, with the opener as in [`Self::Regex`].
    Opened(Code, Span, Literal),
    /// `until ("a" | "b")`, and the span of the whole.
    Until(Vec<Literal>, Span),
    /// `a !(b | c)`, where each is a literal or a regular expression, and the span of the whole.
    Guarded(Box<Self>, Vec<Self>, Span),
}

impl Pattern {
    /// Where it stands.
    pub fn span(&self) -> Span {
        let from = |first: &Span, last: &Literal| Span {
            start: first.start,
            end: last.span.end,
        };
        match self {
            Self::Literal(literal) => literal.span,
            Self::Delimited(open, close) => from(&open.span, close),
            Self::Opened(_, open, close) => from(open, close),
            Self::Regex(_, span)
            | Self::Nested(.., span)
            | Self::Until(_, span)
            | Self::Guarded(.., span) => *span,
        }
    }
}

/// A rule.
#[derive(Debug)]
pub struct Rule {
    /// Its name.
    pub name: Name,
    /// Where its first token begins.
    pub start: usize,
    /// Whether it has `pub`.
    pub public: bool,
    /// Its doc comment, a line each.
    pub docs: Vec<String>,
    /// The names in `<...>`.
    pub parameters: Vec<Name>,
    /// Its type.
    pub value: Option<Vec<TypePiece>>,
    /// As [`crate::grammar::Rule::levels`].
    pub levels: Vec<Option<Associativity>>,
    /// The alternatives of all levels.
    pub alternatives: Vec<Alternative>,
    /// The block after `%error =>`.
    pub catch: Option<Code>,
}

impl Rule {
    /// Its uses of rules and tokens by their names.
    pub fn references(&self) -> Vec<&Name> {
        let mut pending = Vec::from_iter(self.alternatives.iter().flat_map(|it| &it.elements));
        let mut names = Vec::new();
        while let Some(element) = pending.pop() {
            if let ElementKind::Reference(name, _) = &element.kind
                && self.parameter(name).is_none()
            {
                names.push(name);
            }
            pending.extend(element.children());
        }
        names
    }

    /// The place of `name` among the parameters.
    pub fn parameter(&self, name: &Name) -> Option<usize> {
        self.parameters
            .iter()
            .position(|parameter| parameter.text == name.text)
    }
}

/// Part of a rule's type.
#[derive(Debug)]
pub enum TypePiece {
    /// Rust as written.
    Code(Code),
    /// The name of the parameter at this place.
    Parameter(usize),
}

/// One alternative of a rule.
#[derive(Debug)]
pub struct Alternative {
    /// What it matches.
    pub elements: Vec<Element>,
    /// Its level, from 0.
    pub level: usize,
    /// `=> { ... }`
    pub action: Option<Action>,
    /// Its elements, without the action.
    pub span: Span,
}

/// One element, at most `limits::NESTING` deep.
#[derive(Debug)]
pub struct Element {
    /// `name:`
    pub binding: Option<Name>,
    /// `name@`
    pub span_binding: Option<SpanBinding>,
    /// Where `%glue` stands before it.
    pub glue: Option<Span>,
    /// What it matches.
    pub kind: ElementKind,
    /// The element with its suffix, without its binding.
    pub span: Span,
}

/// What an element matches.
#[derive(Debug)]
pub enum ElementKind {
    /// `"text"`
    Literal(Literal),
    /// A token, rule or parameter, with its arguments.
    Reference(Name, Vec<Element>),
    /// `!e`
    Not(Box<Element>),
    /// `e?`
    Optional(Box<Element>),
    /// `e*`, `e+`, `e ** sep` or `e ++ sep`.
    Repeat {
        /// `e`
        item: Box<Element>,
        /// `sep`
        separator: Option<Box<Element>>,
        /// Whether it needs an item.
        at_least_one: bool,
    },
    /// `( a | b )`
    Group(Vec<Vec<Element>>),
}

impl Element {
    /// The elements directly inside this one.
    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            ElementKind::Literal(_) => Vec::new(),
            ElementKind::Reference(_, arguments) => arguments.iter().collect(),
            ElementKind::Not(item) | ElementKind::Optional(item) => vec![item],
            ElementKind::Repeat {
                item, separator, ..
            } => [&**item].into_iter().chain(separator.as_deref()).collect(),
            ElementKind::Group(choices) => choices.iter().flatten().collect(),
        }
    }
}
