//! The checked grammar: what the user wrote, with names resolved and parameters expanded.

use std::ops::Range;

use crate::collections::index::{IdVec, ids};
use crate::diagnostic::Span;

ids! {
    /// A kind of token. [`TokenId::END`] comes first.
    TokenId;
    /// A rule, or one instance of a rule with parameters.
    RuleId;
    /// A lexer mode. The lexer starts in mode 0.
    ModeId;
}

impl TokenId {
    /// The end of the input, and the paper's `#`.
    pub const END: Self = Self(0);
}

/// A grammar that passed the checks of names, patterns, values and levels.
///
/// It has a start rule, and every rule can end. Rules that no start rule reaches are present.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The text that its spans refer to.
    pub text: String,
    /// The `//!` comments before the first item, a line each.
    pub docs: Vec<String>,
    /// `k = N;` or `k = any;`
    pub order: Option<Order>,
    /// `contextual_lexer;`. With it, `order` is [`Order::Any`].
    pub contextual_lexer: bool,
    /// `ignore_case;`
    pub ignore_case: bool,
    /// `bytes;`
    pub bytes: bool,
    /// The type of `state Type;`.
    pub state: Option<Code>,
    /// The type of `error Type;`.
    pub error: Option<Code>,
    /// `grammar<...>(...) where ...;`, with the lifetimes that `state` declares by using them.
    pub heading: Heading,
    /// The type of `tokens Type;`. With it, every token comes from the caller.
    pub token_type: Option<Code>,
    /// The type of `location Type;`.
    pub location: Option<Code>,
    /// Whole `use ...;` items.
    pub uses: Vec<Code>,
    /// The kinds of token.
    pub tokens: IdVec<TokenId, Token>,
    /// The lexer modes.
    pub modes: IdVec<ModeId, Mode>,
    /// The rules.
    pub rules: IdVec<RuleId, Rule>,
}

/// What a grammar says about `k`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// It must be HOP(k) as written, with this k.
    Fixed(usize),
    /// It need not be HOP(k) at all.
    Any,
}

impl Order {
    /// The k, if there is one.
    pub fn fixed(self) -> Option<usize> {
        match self {
            Self::Fixed(k) => Some(k),
            Self::Any => None,
        }
    }
}

/// Rust code that the user wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    /// The text at `span`.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

impl Code {
    /// The part at these offsets of [`Self::text`].
    pub fn slice(&self, range: Range<usize>) -> Self {
        let span = Span {
            start: self.span.start + range.start,
            end: self.span.start + range.end,
        };
        let text = self.text[range].to_owned();
        Self { text, span }
    }
}

/// What a grammar is generic over, and what its caller passes to the actions.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// What stands in `<...>`.
    pub generics: Vec<Generic>,
    /// The name and the type of each parameter in `(...)`.
    pub parameters: Vec<(Code, Code)>,
    /// All that follows `where`, but for a last comma.
    pub bounds: Option<Code>,
}

/// A lifetime, type or constant that a grammar is generic over.
#[derive(Clone, Debug)]
pub struct Generic {
    /// Which of the three it is.
    pub kind: GenericKind,
    /// `'a`, `T` or `N`.
    pub name: Code,
    /// All of it, if there is more than the name: `T: Clone` or `const N: usize`.
    pub whole: Option<Code>,
}

/// The kinds of [`Generic`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GenericKind {
    /// `'a`
    Lifetime,
    /// `T`
    Type,
    /// `const N: usize`
    Constant,
}

/// The Rust pattern that picks out one kind among the caller's tokens.
#[derive(Clone, Debug)]
pub struct OwnMatch {
    /// All of it, with any guard.
    pub code: Code,
    /// The variables that it binds, in order. They make the token's value.
    pub variables: Vec<Code>,
}

/// A kind of token.
#[derive(Clone, Debug, Default)]
pub struct Token {
    /// As messages show it: `"text"`, `NAME` or `end of input`.
    pub name: String,
    /// The text of a literal.
    pub literal: Option<Vec<u8>>,
    /// Its doc comment, a line each.
    pub docs: Vec<String>,
    /// `-> Type`. Without it, the token's value is its text.
    pub value: Option<Code>,
    /// Without it, the caller's token is the variant that is named like this kind.
    pub own_match: Option<OwnMatch>,
    /// For a kind that `%glue` made, the same token unglued. It is a copy of that one in all else,
    /// has no lexeme of its own, and comes after every kind that is not glued.
    pub unglued: Option<TokenId>,
    /// Its declaration, or a literal's first use.
    pub span: Span,
}

/// The tokens and skips that the lexer looks for at one time.
#[derive(Clone, Debug, Default)]
pub struct Mode {
    /// Its name.
    pub name: String,
    /// In the order that breaks ties: literals, then the rest as declared.
    pub lexemes: Vec<Lexeme>,
}

/// One token or skip of a mode.
#[derive(Clone, Debug)]
pub struct Lexeme {
    /// What it yields; `None` for a skip.
    pub token: Option<TokenId>,
    /// It matches any of these.
    pub patterns: Vec<Pattern>,
    /// The texts after `except`. A lexeme that has any has no scanner, and no closer that is
    /// looked for after its opener has won.
    pub except: Vec<Vec<u8>>,
    /// The path after `scan`.
    pub scanner: Option<Code>,
    /// What it does to the mode.
    pub change: Option<ModeChange>,
    /// Its declaration.
    pub span: Span,
}

/// `push name`, `pop` or `switch name`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    /// Enters a mode and remembers the current one.
    Push(ModeId),
    /// Returns to the remembered mode.
    Pop,
    /// Replaces the current mode.
    Switch(ModeId),
}

/// A pattern. It is valid, and cannot match nothing.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// What it matches.
    pub kind: PatternKind,
    /// What stands after `!`: literals and regular expressions of bounded length, none of which may
    /// follow the match. Only a literal or a regular expression has any.
    pub not_before: Vec<PatternKind>,
    /// Where it stands.
    pub span: Span,
}

/// The ways to write a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PatternKind {
    /// `"text"`. [`Grammar::ignore_case`] is not yet applied.
    Literal(Vec<u8>),
    /// `r"..."`. Under [`Grammar::bytes`] it was parsed with Unicode off.
    Regex(regex_syntax::hir::Hir),
    /// `"open" .. "close"`.
    Delimited(Vec<u8>, Vec<u8>),
    /// `"open" .. "close" nested`. The two differ.
    Nested(Vec<u8>, Vec<u8>),
    /// `r"open" .. "close"`: the opener, cut into the parts in a row that its closer's groups need,
    /// and the closer. A part may match the empty text, but neither whole does.
    Opened(Vec<regex_syntax::hir::Hir>, Vec<CloserPiece>),
    /// `until ("a" | "b")`
    Until(Vec<Vec<u8>>),
}

/// Part of a closer after a regular expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CloserPiece {
    /// Text, with `$$` decoded.
    Text(Vec<u8>),
    /// `$1` to `$9`: what these parts of the opener matched.
    Group(Range<usize>),
}

/// A rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name, without arguments. The instances of one rule with parameters share it.
    pub name: String,
    /// Whether it is a start rule.
    pub public: bool,
    /// Its doc comment, a line each.
    pub docs: Vec<String>,
    /// `-> Type`, in the pieces that parameters cut it into.
    pub value: Option<Vec<TypePiece>>,
    /// The associativity of each level, loosest first. Empty if the rule has neither `>` nor `%`.
    pub levels: Vec<Option<Associativity>>,
    /// Whether the levels see through no wrapper. That is so if `!token`s do that work.
    pub opaque_wrappers: bool,
    /// The alternatives of all levels, as written.
    pub alternatives: Vec<Alternative>,
    /// The block after `%error =>`. It matches nothing, so it is not among the alternatives.
    pub catch: Option<Code>,
    /// Its name in the declaration.
    pub span: Span,
}

/// Part of a rule's type.
#[derive(Clone, Debug)]
pub enum TypePiece {
    /// Rust as written.
    Code(Code),
    /// A parameter's name, which stands for the type of its argument's value.
    Argument(ValueType),
}

/// The type of an element's value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ValueType {
    /// A slice of the input.
    Text,
    /// From `name@element`.
    Span,
    /// The type of this token, which has one.
    Token(TokenId),
    /// The type of this rule, which has one.
    Rule(RuleId),
    /// From `e?`.
    Option(Box<ValueType>),
    /// From a repeat.
    List(Box<ValueType>),
    /// From a group with several bindings.
    Tuple(Vec<ValueType>),
}

/// `%left`, `%right` or `%nonassoc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `%left`
    Left,
    /// `%right`
    Right,
    /// `%nonassoc`
    Neither,
}

/// One alternative of a rule.
///
/// If the rule has a type and the alternative has no action, [`Alternative::yielded`] is a part
/// with a value. If it has an action, all of its bound elements have values.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// What it matches.
    pub elements: Vec<Element>,
    /// Its place in [`Rule::levels`], or 0.
    pub level: usize,
    /// `=> { ... }`
    pub action: Option<Action>,
    /// Its elements, without the action.
    pub span: Span,
}

/// A Rust block that ends an alternative.
#[derive(Clone, Debug)]
pub struct Action {
    /// The block, braces included.
    pub block: Code,
    /// Whether it was written `=>?`.
    pub fallible: bool,
}

/// One element of an alternative or a group.
#[derive(Clone, Debug)]
pub struct Element {
    /// `name:`
    pub binding: Option<Code>,
    /// `name@`
    pub span_binding: Option<SpanBinding>,
    /// What it matches.
    pub kind: ElementKind,
    /// The element with its suffix, without its binding.
    pub span: Span,
}

/// `name@`, which binds where an element stands.
#[derive(Clone, Debug)]
pub struct SpanBinding {
    /// The name.
    pub name: Code,
    /// Whether it was written `name@..`. The element is then an empty group, and the span is all
    /// that lies between the tokens on either side.
    pub is_gap: bool,
}

/// The value or the span of an element.
#[derive(Clone, Copy, Debug)]
pub struct Part<'g> {
    /// The element.
    pub element: &'g Element,
    /// Whether its span is meant.
    pub is_span: bool,
}

impl<'g> Part<'g> {
    /// The name that it is bound to.
    pub fn name(self) -> Option<&'g Code> {
        match self.is_span {
            true => self.element.span_binding.as_ref().map(|it| &it.name),
            false => self.element.binding.as_ref(),
        }
    }
}

impl Element {
    /// An element with no binding.
    pub fn unbound(kind: ElementKind, span: Span) -> Self {
        Self {
            binding: None,
            span_binding: None,
            kind,
            span,
        }
    }
}

/// What an element matches.
#[derive(Clone, Debug)]
pub enum ElementKind {
    /// A token.
    Token(TokenId),
    /// A rule.
    Rule(RuleId),
    /// `!token`
    Not(TokenId),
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

impl Grammar {
    /// The start rules, as declared.
    pub fn starts(&self) -> impl Iterator<Item = RuleId> {
        self.rules
            .entries()
            .filter(|(_, rule)| rule.public)
            .map(|(id, _)| id)
    }

    /// `token` as trees and messages show it, which is never glued.
    pub fn unglued(&self, token: TokenId) -> TokenId {
        self.tokens[token].unglued.unwrap_or(token)
    }

    /// The type of `element`'s value, if it has one. A group takes the type of its first
    /// alternative.
    pub fn value_type(&self, element: &Element) -> Option<ValueType> {
        Some(match &element.kind {
            ElementKind::Token(token) => match self.tokens[*token].value {
                Some(_) => ValueType::Token(*token),
                None => ValueType::Text,
            },
            ElementKind::Rule(rule) => self.rules[*rule]
                .value
                .as_ref()
                .map(|_| ValueType::Rule(*rule))?,
            ElementKind::Not(_) => return None,
            ElementKind::Optional(item) => ValueType::Option(Box::new(self.value_type(item)?)),
            ElementKind::Repeat { item, .. } => ValueType::List(Box::new(self.value_type(item)?)),
            ElementKind::Group(choices) => {
                let mut types = bound(&choices[0])
                    .map(|part| self.part_type(part))
                    .collect::<Option<Vec<_>>>()?;
                match types.len() {
                    0 => ValueType::Text,
                    1 => types.remove(0),
                    _ => ValueType::Tuple(types),
                }
            }
        })
    }

    /// The type of `part`, if it has one.
    pub fn part_type(&self, part: Part) -> Option<ValueType> {
        match part.is_span {
            true => Some(ValueType::Span),
            false => self.value_type(part.element),
        }
    }
}

/// The parts of `elements` that have a binding, as they are written: a span before its value.
pub fn bound(elements: &[Element]) -> impl Iterator<Item = Part<'_>> {
    let parts = |element| [true, false].map(|is_span| Part { element, is_span });
    let all = elements.iter().flat_map(parts);
    all.filter(|part| part.name().is_some())
}

impl Alternative {
    /// The elements that match input: all but `!token`.
    pub fn matching(&self) -> impl DoubleEndedIterator<Item = &Element> {
        self.elements
            .iter()
            .filter(|element| !matches!(element.kind, ElementKind::Not(_)))
    }

    /// The value of the alternative without an action: its one binding, or its one element.
    pub fn yielded(&self) -> Option<Part<'_>> {
        let mut candidates: Vec<_> = bound(&self.elements).collect();
        if candidates.is_empty() {
            let is_span = false;
            candidates.extend(self.matching().map(|element| Part { element, is_span }));
        }
        match candidates[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    /// The rule that the alternative merely refers to, adding no node.
    pub fn copied(&self) -> Option<RuleId> {
        let mut matching = self.matching();
        match (matching.next(), matching.next(), &self.action) {
            (
                Some(Element {
                    binding: None,
                    span_binding: None,
                    kind: ElementKind::Rule(rule),
                    ..
                }),
                None,
                None,
            ) => Some(*rule),
            _ => None,
        }
    }

    /// Whether it begins with `own`, and whether it ends with it. Both make it infix, and neither
    /// an atom.
    pub fn operands(&self, own: RuleId) -> (bool, bool) {
        let is_own = |it: &Element| matches!(it.kind, ElementKind::Rule(rule) if rule == own);
        let mut matching = self.matching();
        let begins = matching.next().is_some_and(is_own);
        let ends = matching.next_back().is_some_and(is_own);
        (begins, ends)
    }
}
