//! A `.lalrpop` file as it is written. Rust code is kept as text with its span.

use std::fmt;

pub use hop_gen::internal::diagnostic::Span;

/// A piece of the file: a name, a type, a block of Rust, or the contents of a string.
#[derive(Clone, Debug)]
pub struct Text {
    /// What it says. A string has no quotes, and its escapes are decoded.
    pub text: String,
    /// Where it is written.
    pub span: Span,
}

/// A whole file.
#[derive(Debug, Default)]
pub struct File {
    /// Each `#![...]`.
    pub module_attributes: Vec<Text>,
    /// What stands between each `use` and its `;`.
    pub uses: Vec<Text>,
    /// The `grammar` line.
    pub header: Header,
    /// The `match` blocks. A valid file has at most one.
    pub matches: Vec<Match>,
    /// The `extern` blocks. A valid file has at most one.
    pub externs: Vec<Extern>,
    /// The nonterminals and macros.
    pub rules: Vec<Rule>,
    /// The comments that are not inside Rust code, in order.
    pub comments: Vec<Span>,
}

impl File {
    /// The tokens of the user's own lexer.
    pub fn own_tokens(&self) -> Option<&TokenEnum> {
        self.externs.iter().find_map(|block| block.tokens.as_ref())
    }

    /// The alternatives of all rules.
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.rules.iter().flat_map(|rule| &rule.alternatives)
    }
}

/// `grammar<'a, T>(name: Type) where T: Bound;`
#[derive(Debug, Default)]
pub struct Header {
    /// Those before it.
    pub attributes: Vec<Attribute>,
    /// Its lifetimes and type parameters.
    pub generics: Vec<Text>,
    /// The name and type of each parameter.
    pub parameters: Vec<(Text, Text)>,
    /// The clauses after `where`.
    pub bounds: Vec<Text>,
    /// All of it.
    pub span: Span,
}

/// What stands inside `#[...]`, or one argument of that.
#[derive(Debug)]
pub struct Attribute {
    /// Its first word.
    pub name: Text,
    /// The string after `=`.
    pub value: Option<Text>,
    /// What stands in parentheses.
    pub arguments: Vec<Attribute>,
    /// All of it.
    pub span: Span,
}

/// A nonterminal, or with parameters a macro.
#[derive(Debug)]
pub struct Rule {
    /// Those before it.
    pub attributes: Vec<Attribute>,
    /// `pub`, with any restriction.
    pub visibility: Option<Text>,
    /// Its name.
    pub name: Text,
    /// The names in angle brackets.
    pub parameters: Vec<Text>,
    /// The type after `:`.
    pub value_type: Option<Text>,
    /// Its alternatives.
    pub alternatives: Vec<Alternative>,
    /// All of it.
    pub span: Span,
}

/// One alternative of a rule.
#[derive(Debug)]
pub struct Alternative {
    /// Those before it.
    pub attributes: Vec<Attribute>,
    /// What it matches.
    pub symbols: Vec<Symbol>,
    /// What follows `if`.
    pub condition: Option<Condition>,
    /// `=>` and what follows it.
    pub action: Option<Action>,
    /// All of it.
    pub span: Span,
}

impl Alternative {
    /// The Rust of its action.
    pub fn code(&self) -> Option<&Text> {
        match &self.action.as_ref()?.kind {
            ActionKind::Plain(code) | ActionKind::Fallible(code) => Some(code),
            ActionKind::Start | ActionKind::End => None,
        }
    }

    /// Whether its action begins with `=>?`.
    pub fn is_fallible(&self) -> bool {
        (self.action.as_ref()).is_some_and(|it| matches!(it.kind, ActionKind::Fallible(_)))
    }
}

/// A test of a macro's argument, such as `Goal != "all"`.
#[derive(Debug)]
pub struct Condition {
    /// The name of the parameter.
    pub parameter: Text,
    /// Whether `operand` is a regular expression to search for: `~~` or `!~`.
    pub is_search: bool,
    /// Whether it is `!=` or `!~`.
    pub is_negated: bool,
    /// The string on the right.
    pub operand: Text,
    /// All of it.
    pub span: Span,
}

/// The end of an alternative.
#[derive(Debug)]
pub struct Action {
    /// What it computes.
    pub kind: ActionKind,
    /// All of it, from the arrow.
    pub span: Span,
}

/// The kinds of [`Action`].
#[derive(Debug)]
pub enum ActionKind {
    /// `=> code`
    Plain(Text),
    /// `=>? code`
    Fallible(Text),
    /// `=>@L`
    Start,
    /// `=>@R`
    End,
}

/// An element of an alternative.
#[derive(Debug)]
pub struct Symbol {
    /// What it matches.
    pub kind: SymbolKind,
    /// All of it.
    pub span: Span,
}

/// The kinds of [`Symbol`].
#[derive(Debug)]
pub enum SymbolKind {
    /// A rule, parameter or bare terminal, or with arguments a macro.
    Name(Text, Vec<Symbol>),
    /// A string or a regular expression.
    Terminal(Terminal),
    /// `(a b)`
    Group(Vec<Symbol>),
    /// `a?`, `a*` or `a+`
    Repeat(Box<Symbol>, Repeat),
    /// `<name:a>`, or with no binding `<a>`.
    Chosen(Option<Binding>, Box<Symbol>),
    /// `@L`
    Start,
    /// `@R`
    End,
    /// `!`
    Recovery,
}

/// The suffix of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Repeat {
    /// `?`
    Optional,
    /// `*`
    Any,
    /// `+`
    AtLeastOne,
}

impl fmt::Display for Repeat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Optional => "?",
            Self::Any => "*",
            Self::AtLeastOne => "+",
        })
    }
}

/// What an action calls the value of a symbol.
#[derive(Clone, Debug)]
pub enum Binding {
    /// `name` or `mut name`
    Name {
        /// The name.
        name: Text,
        /// Whether `mut` stands before it.
        is_mutable: bool,
    },
    /// `(a, b)`, and its span.
    Tuple(Vec<Binding>, Span),
}

impl Binding {
    /// The names in it.
    pub fn names(&self) -> Vec<&Text> {
        match self {
            Self::Name { name, .. } => vec![name],
            Self::Tuple(parts, _) => parts.iter().flat_map(Self::names).collect(),
        }
    }

    /// It as Rust. `spell` writes a name, and is told whether that has `mut`.
    pub fn spelled(&self, spell: &impl Fn(&str, bool) -> String) -> String {
        match self {
            Self::Name { name, is_mutable } => spell(&name.text, *is_mutable),
            Self::Tuple(parts, _) => {
                let parts = Vec::from_iter(parts.iter().map(|part| part.spelled(spell)));
                let comma = if parts.len() == 1 { "," } else { "" };
                format!("({}{comma})", parts.join(", "))
            }
        }
    }
}

/// One of the three ways to write a terminal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Terminal {
    /// `NAME`
    Bare(String),
    /// `"text"`
    Quoted(String),
    /// `r"pattern"`
    Regex(String),
}

impl fmt::Display for Terminal {
    /// Writes it as Rust would, which Hop reads too.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bare(name) => f.write_str(name),
            Self::Quoted(text) => write!(f, "{text:?}"),
            Self::Regex(pattern) => {
                let hashes_after = |rest: &str| rest.len() - rest.trim_start_matches('#').len();
                let longest = pattern.split('"').skip(1).map(hashes_after).max();
                let fence = "#".repeat(longest.map_or(0, |longest| longest + 1));
                write!(f, "r{fence}\"{pattern}\"{fence}")
            }
        }
    }
}

/// `match { ... } else { ... }`
#[derive(Debug)]
pub struct Match {
    /// The entries of each pair of braces. Earlier ones win ties.
    pub groups: Vec<Vec<MatchEntry>>,
    /// All of it.
    pub span: Span,
}

/// One entry of a [`Match`].
#[derive(Debug)]
pub struct MatchEntry {
    /// What it says.
    pub kind: MatchKind,
    /// All of it.
    pub span: Span,
}

/// The kinds of [`MatchEntry`]. A pattern is never [`Terminal::Bare`].
#[derive(Debug)]
pub enum MatchKind {
    /// A pattern, and what the rules call it.
    Token(Terminal, Terminal),
    /// `pattern => { }`
    Skip(Terminal),
    /// `_`: the terminals of the rules that no entry names.
    Rest,
}

/// `extern { ... }`
#[derive(Debug)]
pub struct Extern {
    /// The two sides of each `type Location = usize;`.
    pub types: Vec<(Text, Text)>,
    /// The tokens of the user's own lexer.
    pub tokens: Option<TokenEnum>,
    /// All of it.
    pub span: Span,
}

/// `enum Type { ... }`
#[derive(Debug)]
pub struct TokenEnum {
    /// The type of a token.
    pub token_type: Text,
    /// Its terminals.
    pub conversions: Vec<Conversion>,
}

/// `terminal => Token::Variant(<Type>)`
#[derive(Debug)]
pub struct Conversion {
    /// Those before it.
    pub attributes: Vec<Attribute>,
    /// What the rules call it.
    pub terminal: Terminal,
    /// The Rust pattern, with the type of each value in angle brackets.
    pub pattern: Text,
    /// All of it.
    pub span: Span,
}
