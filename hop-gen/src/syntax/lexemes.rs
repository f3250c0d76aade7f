//! The grammar as a flat list of Rust tokens: for the nesting guard, doc comments, exact spans and
//! error messages.

use super::{Pair, Parsed, Rule, raw_span, run};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Code;
use crate::limits;

/// One Rust token.
#[derive(Clone, Copy)]
pub struct Lexeme<'text> {
    pub kind: Rule,
    pub text: &'text str,
    pub span: Span,
}

/// A text whose quotes, comments and braces are closed, and whose nesting is within the limit.
pub struct Lexemes<'text> {
    pub text: &'text str,
    tokens: Vec<Lexeme<'text>>,
    comments: Vec<Lexeme<'text>>,
}

impl<'text> Lexemes<'text> {
    pub fn read(text: &'text str) -> Parsed<Self> {
        let (comments, tokens) = comments_and_tokens(text)?;
        let lexemes = Self {
            text,
            tokens,
            comments,
        };
        lexemes.check_closed()?;
        lexemes.check_nesting()?;
        lexemes.check_blocks()?;
        Ok(lexemes)
    }

    /// All tokens and comments, in order.
    pub fn with_comments(&self) -> Vec<Lexeme<'text>> {
        let mut all = [&self.tokens[..], &self.comments].concat();
        all.sort_by_key(|lexeme| lexeme.span.start);
        all
    }

    /// The tokens inside `span`.
    pub fn within(&self, span: Span) -> &[Lexeme<'text>] {
        within(&self.tokens, span)
    }

    /// The tokens that end at or before `offset`.
    pub fn before(&self, offset: usize) -> &[Lexeme<'text>] {
        self.within(Span {
            start: 0,
            end: offset,
        })
    }

    /// The tokens that start at or after `offset`.
    pub fn after(&self, offset: usize) -> &[Lexeme<'text>] {
        self.within(Span {
            start: offset,
            end: self.text.len(),
        })
    }

    /// From the first token of `pair` to its last.
    pub fn span(&self, pair: &Pair) -> Span {
        let span = raw_span(pair);
        match self.within(span) {
            [] => Span {
                start: span.start,
                end: span.start,
            },
            tokens => Span {
                start: tokens[0].span.start,
                end: tokens[tokens.len() - 1].span.end,
            },
        }
    }

    pub fn code(&self, span: Span) -> Code {
        Code {
            text: self.text[span.start..span.end].to_owned(),
            span,
        }
    }

    /// The lines of the doc comments that stand just before the token at `offset`, without their
    /// `///`.
    pub fn docs(&self, offset: usize) -> Vec<String> {
        self.doc_comments(offset).flat_map(doc).collect()
    }

    /// Those comments themselves.
    pub fn doc_comments(&self, offset: usize) -> impl Iterator<Item = &Lexeme<'text>> {
        let start = self.before(offset).last().map_or(0, |token| token.span.end);
        let comments = within(&self.comments, Span { start, end: offset });
        let is_outer = |comment: &&Lexeme| match comment.text.as_bytes() {
            [b'/', b'/', b'/', b'/', ..] | [b'/', b'*', b'*', b'*' | b'/', ..] => false,
            [b'/', b'/', b'/', ..] | [b'/', b'*', b'*', ..] => true,
            _ => false,
        };
        comments.iter().filter(is_outer)
    }

    /// The lines of the `//!` and `/*! */` comments before the first token.
    pub fn inner_docs(&self) -> Vec<String> {
        let first = self.tokens.first();
        let end = first.map_or(self.text.len(), |token| token.span.start);
        let comments = within(&self.comments, Span { start: 0, end });
        let is_inner = |comment: &&Lexeme| comment.text[2..].starts_with('!');
        comments.iter().filter(is_inner).flat_map(doc).collect()
    }

    fn check_closed(&self) -> Parsed<()> {
        let Some(last) = self
            .tokens
            .last()
            .filter(|token| token.kind == Rule::unclosed)
        else {
            return Ok(());
        };
        let opening = |token: &Lexeme, length| Span {
            start: token.span.start,
            end: token.span.start + length,
        };
        if last.text.starts_with("/*") {
            let error = Diagnostic::error("syntax", "this comment is never closed")
                .at(opening(last, 2), "");
            return Err(error
                .help("end it with `*/`; comments nest, so each `/*` inside needs its own")
                .into());
        }
        // One missing quote turns every later string inside out, so the first that runs over a line
        // is the suspect.
        let runs_on = |token: &&Lexeme| token.kind == Rule::string && token.text.contains('\n');
        let suspect = self.tokens.iter().find(runs_on).unwrap_or(last);
        let mut error = Diagnostic::error("syntax", "this string is never closed").at(
            opening(suspect, suspect.text.find('"').map_or(1, |quote| quote + 1)),
            "",
        );
        let on_its_line =
            |token: &&Lexeme| !self.text[token.span.end..suspect.span.start].contains('\n');
        let mut earlier = self
            .before(suspect.span.start)
            .iter()
            .rev()
            .take(limits::NESTING)
            .take_while(on_its_line);
        if let Some(raw) = earlier.find(|token| token.text.starts_with("r\"")) {
            error = error
                .at(raw.span, "this pattern ends at its first `\"`")
                .help("write a pattern that holds a quote as `r#\"...\"#`");
        }
        Err(error.into())
    }

    /// Brackets pair up inside braces. Otherwise rustc would blame the generated code around an
    /// action.
    fn check_blocks(&self) -> Parsed<()> {
        let mut open: Vec<&Lexeme> = Vec::new();
        for token in &self.tokens {
            match (open.last().copied(), token.text) {
                (_, "{") | (Some(_), "(" | "[") => open.push(token),
                (Some(top), ")" | "]" | "}") => {
                    if !matches!((top.text, token.text), ("(", ")") | ("[", "]") | ("{", "}")) {
                        let message = format!(
                            "this `{}` does not close the `{}` before it",
                            token.text, top.text
                        );
                        let error = Diagnostic::error("syntax", message).at(token.span, "");
                        return Err(error.at(top.span, "still open").into());
                    }
                    open.pop();
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Follows the brackets at which `hop.pest` recurses. Inside braces, only braces are such.
    fn check_nesting(&self) -> Parsed<()> {
        let mut open: Vec<&Lexeme> = Vec::new();
        let mut item = 0;
        for (index, token) in self.tokens.iter().enumerate() {
            match (open.last().map_or("", |top| top.text), token.text) {
                (_, "{") => open.push(token),
                ("{", "}") | ("(", ")") | ("[", "]") | ("<", ">") => drop(open.pop()),
                ("{", _) => {}
                (_, "(" | "[" | "<") => open.push(token),
                (_, ";") => {
                    while open.pop_if(|top| top.text != "[").is_some() {}
                    item = if open.is_empty() { index + 1 } else { item };
                }
                _ => {}
            }
            if open.len() > limits::NESTING {
                let is_name = |token: &&Lexeme| token.kind == Rule::word && token.text != "pub";
                let name = self.tokens[item..index]
                    .iter()
                    .find(is_name)
                    .map_or("the grammar", |name| name.text);
                return Err(too_deep(name, token.span).into());
            }
        }
        match open.iter().rfind(|token| token.text == "{") {
            Some(brace) => Err(Diagnostic::error("syntax", "this `{` is never closed")
                .at(brace.span, "")
                .into()),
            None => Ok(()),
        }
    }
}

/// The tokens of a piece of code, which need not be whole.
pub fn tokens(text: &str) -> Vec<Lexeme<'_>> {
    comments_and_tokens(text).unwrap_or_default().1
}

/// The comments before the first token of `text`.
pub fn leading_comments(text: &str) -> Vec<Lexeme<'_>> {
    let (mut comments, tokens) = comments_and_tokens(text).unwrap_or_default();
    let end = tokens.first().map_or(text.len(), |token| token.span.start);
    comments.retain(|comment| comment.span.end <= end);
    comments
}

fn comments_and_tokens(text: &str) -> Parsed<(Vec<Lexeme<'_>>, Vec<Lexeme<'_>>)> {
    let pairs = run(Rule::lexemes, text)?.flat_map(Pair::into_inner);
    let lexemes = pairs.map(|pair| Lexeme {
        kind: pair.as_rule(),
        text: pair.as_str(),
        span: raw_span(&pair),
    });
    Ok(lexemes.partition(|lexeme| lexeme.kind == Rule::comment))
}

/// The lines of a doc comment of any kind, without its signs.
fn doc(comment: &Lexeme) -> Vec<String> {
    let (opener, rest) = comment.text.split_at("///".len());
    if opener.starts_with("//") {
        return vec![rest.trim_end_matches('\r').to_owned()];
    }
    let block = rest[..rest.len() - "*/".len()].trim_end();
    let lines = block.trim_start_matches(['\r', '\n']).lines();
    let without_star = |line: &str| {
        let rest = line.trim_start().strip_prefix('*');
        rest.unwrap_or(line).to_owned()
    };
    lines.map(without_star).collect()
}

/// The error for nesting past the limit in the item called `name`.
pub fn too_deep(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        "too-large",
        format!("`{name}` nests more than {} levels deep", limits::NESTING),
    )
    .at(span, "the limit is passed here")
    .help("move the inner part to a rule or a function of its own")
}

fn within<'list, 'text>(list: &'list [Lexeme<'text>], span: Span) -> &'list [Lexeme<'text>] {
    let rest = &list[list.partition_point(|lexeme| lexeme.span.start < span.start)..];
    &rest[..rest.partition_point(|lexeme| lexeme.span.end <= span.end)]
}
