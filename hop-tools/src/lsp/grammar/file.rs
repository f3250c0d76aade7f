//! One version of a `.hop` file, and the names in it.

use std::path::{Component, Path, PathBuf};
use std::sync::OnceLock;

use hop_gen::internal::diagnostic::Span;
use hop_gen::internal::syntax::concrete::{Concrete, Item, ItemKind, Lexeme, Usage};
use hop_gen::internal::syntax::selection;
use serde_json::{Value, json};

use crate::lsp::text::{Encoding, Text};

/// Stands in for a byte-order mark: it is as long in every encoding, and is white space to Hop.
const BLANK_MARK: &str = "\u{200e}";

/// The mode that exists without a declaration.
pub const MAIN: &str = "main";

/// A path that is the same however a file is reached.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(PathBuf);

impl Key {
    pub fn of(path: &Path) -> Self {
        let in_real_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
        let real = path.canonicalize().ok().or_else(in_real_folder);
        Self(real.unwrap_or_else(|| tidy(path)))
    }

    /// The path to show for a file that was reached by `path`. It keeps the user's links if it can.
    pub fn shown(&self, path: &Path) -> PathBuf {
        let tidy = Some(tidy(path)).filter(|it| it.is_absolute() && Self::of(it) == *self);
        tidy.unwrap_or_else(|| self.0.clone())
    }
}

fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        if component != Component::ParentDir || !tidy.pop() {
            tidy.push(component);
        }
    }
    tidy
}

pub struct File {
    pub key: Key,
    pub path: PathBuf,
    pub uri: String,
    /// The client's number for it, if it is open.
    pub version: Option<i32>,
    /// Its lines end in LF, and its positions are those of the client's text.
    pub text: Text,
    /// The line end of the client's text.
    pub line_end: &'static str,
    /// Also those that `#[cfg]` turns off.
    pub includes: Vec<Include>,
    syntax: OnceLock<(Concrete, Vec<Mention>)>,
}

pub struct Include {
    /// The literal.
    pub span: Span,
    pub path: PathBuf,
    pub key: Key,
}

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub scope: Scope,
    /// Without any `r#`.
    pub name: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// A rule or a token.
    Grammar,
    Mode,
    /// A parameter of the rule at this span.
    Rule(Span),
}

/// One place where a name stands.
pub struct Mention {
    pub symbol: Symbol,
    /// Without any `r#`.
    pub span: Span,
    pub declares: bool,
}

impl File {
    pub fn new(
        path: PathBuf,
        uri: String,
        version: Option<i32>,
        text: &str,
        encoding: Encoding,
    ) -> Self {
        let line_end = crate::format::Saving::of(text.as_bytes()).line_end();
        let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
        if text.starts_with('\u{feff}') {
            text.replace_range(..BLANK_MARK.len(), BLANK_MARK);
        }
        let mut file = Self {
            key: Key::of(&path),
            path,
            uri,
            version,
            text: Text::new(text, encoding),
            line_end,
            includes: Vec::new(),
            syntax: OnceLock::new(),
        };
        // Most files of a project need never be read any further.
        if file.text.as_str().contains("include") {
            let items = file.concrete().items.iter();
            file.includes = items.filter_map(|item| file.include(item)).collect();
        }
        file
    }

    fn include(&self, item: &Item) -> Option<Include> {
        let span = self
            .first(item, Usage::Literal)
            .filter(|_| item.kind == ItemKind::Include)?;
        // Hop's own reader knows the escapes.
        let alone = format!("include {};", self.text.at(span));
        let include = selection::select(&alone, &|_| Ok(true), false)
            .includes
            .pop()?;
        let path = self.path.with_file_name(include.path);
        let key = Key::of(&path);
        Some(Include { span, path, key })
    }

    pub fn concrete(&self) -> &Concrete {
        &self.syntax().0
    }

    /// In order.
    pub fn mentions(&self) -> &[Mention] {
        &self.syntax().1
    }

    fn syntax(&self) -> &(Concrete, Vec<Mention>) {
        self.syntax.get_or_init(|| {
            let (concrete, mut mentions) = (Concrete::read(self.text.as_str()), Vec::new());
            for item in &concrete.items {
                self.add_mentions(concrete.within(item.span), item, &mut mentions);
            }
            (concrete, mentions)
        })
    }

    fn add_mentions(&self, lexemes: &[Lexeme], item: &Item, mentions: &mut Vec<Mention>) {
        let lexemes = Vec::from_iter(lexemes.iter().filter(|it| it.usage != Usage::Comment));
        let text = |place: usize| lexemes.get(place).map_or("", |it| self.text.at(it.span));
        let mut parameters = Vec::new();
        for (place, &&Lexeme { mut span, usage }) in lexemes.iter().enumerate() {
            let name = text(place).trim_start_matches("r#");
            span.start = span.end - name.len();
            let is_in_path = |one, other| text(one) == ":" && text(other) == ":";
            let is_in_path =
                is_in_path(place + 1, place + 2) || place > 1 && is_in_path(place - 1, place - 2);
            let is_parameter = parameters.contains(&name);
            let scope = match usage {
                Usage::Parameter => Scope::Rule(item.span),
                Usage::Reference if is_parameter => Scope::Rule(item.span),
                Usage::Type if is_parameter && !is_in_path => Scope::Rule(item.span),
                Usage::Declaration if item.kind == ItemKind::Mode && place == 1 => Scope::Mode,
                Usage::Mode => Scope::Mode,
                Usage::Declaration | Usage::Reference => Scope::Grammar,
                _ => continue,
            };
            parameters.extend((usage == Usage::Parameter).then_some(name));
            let name = name.to_owned();
            mentions.push(Mention {
                symbol: Symbol { scope, name },
                span,
                declares: matches!(usage, Usage::Declaration | Usage::Parameter),
            });
        }
    }

    /// The name that `offset` is in, or just after.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let mut mentions = self.mentions().iter();
        mentions.rfind(|it| it.span.contains(Span::empty(offset)))
    }

    /// The stretches that are no lexeme and not blank, such as the line after an unclosed quote.
    pub fn unread(&self) -> impl Iterator<Item = Span> {
        let spans = || self.concrete().lexemes.iter().map(|it| it.span);
        let starts = [0].into_iter().chain(spans().map(|it| it.end));
        let ends = spans().map(|it| it.start).chain([self.text.whole().end]);
        starts.zip(ends).filter_map(|(start, end)| {
            let is_blank = |it: char| it.is_whitespace() || BLANK_MARK.contains(it);
            let rest = self
                .text
                .as_str()
                .get(start..end)?
                .trim_start_matches(is_blank);
            let start = end - rest.len();
            (start < end).then_some(Span { start, end })
        })
    }

    /// The innermost item that holds `span`.
    pub fn item_around(&self, span: Span) -> Option<&Item> {
        fn among(items: &[Item], span: Span) -> Option<&Item> {
            let begun = items.partition_point(|it| it.span.start <= span.start);
            items[..begun].last().filter(|it| it.span.contains(span))
        }
        let outer = among(&self.concrete().items, span)?;
        among(&outer.items, span).or(Some(outer))
    }

    /// Where the first lexeme of `item` with this `usage` stands.
    pub fn first(&self, item: &Item, usage: Usage) -> Option<Span> {
        let mut lexemes = self.concrete().within(item.span).iter();
        lexemes.find(|it| it.usage == usage).map(|it| it.span)
    }

    /// What stands before the body of `item`, on one line.
    pub fn head(&self, item: &Item) -> String {
        let is_body = |it: &&Lexeme| matches!(it.usage, Usage::Equals | Usage::Brace | Usage::End);
        let body = self.concrete().within(item.span).iter().find(is_body);
        let (start, end) = (
            item.span.start,
            body.map_or(item.span.end, |it| it.span.start),
        );
        Vec::from_iter(self.text.at(Span { start, end }).split_whitespace()).join(" ")
    }

    pub fn location(&self, span: Span) -> Value {
        json!({"uri": self.uri, "range": self.text.range(span)})
    }

    /// Its text with `edits`, of which no two overlap.
    pub fn edited(&self, edits: &[(Span, &str)]) -> String {
        let mut edits = edits.to_vec();
        edits.sort();
        let (mut new, mut end) = (String::new(), 0);
        for (span, text) in edits {
            new.extend([&self.text.as_str()[end..span.start], text]);
            end = span.end;
        }
        new + &self.text.as_str()[end..]
    }
}
