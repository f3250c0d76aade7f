//! The macro's face, which gives the user's code the spans that rustc needs to report on it.
//!
//! rustc and clippy lint only tokens whose spans come from the user's crate.

use std::fmt::Write;

use hop_gen::internal::diagnostic;
use hop_gen::internal::emit::face::{Face, Part, Place};
use hop_gen::internal::grammar::Code;
use hop_gen::internal::includes::Sources;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use crate::transcript::{Stretch, Transcript};

/// With a number after it, this name holds the place of tokens while the text around them is lexed.
const HOLE: &str = "__hop_hole_";

/// Where the grammar's first file came from.
#[derive(Clone, Copy)]
pub enum Root<'a> {
    /// From the macro's tokens.
    Inline(&'a Transcript),
    /// From the file whose path stands at this span.
    File(Span),
}

/// Where a piece of the grammar came from.
pub enum Source<'a> {
    /// From this span of the macro's tokens.
    Inline(&'a Transcript, diagnostic::Span),
    /// From a file that the path at this span leads to. A macro cannot point into another file, so
    /// all the user's tokens point there.
    File(Span),
}

/// One call of the macro.
pub struct Expansion<'a> {
    pub root: Root<'a>,
    pub sources: &'a Sources,
    /// See [`Place::Macro`].
    pub call: u32,
}

impl Expansion<'_> {
    /// Where the text at `place` came from.
    pub fn source(&self, place: diagnostic::Span) -> Source<'_> {
        let (file, place) = self.sources.locate(place);
        match (self.root, self.sources.files[file].origin) {
            (Root::File(path), _) => Source::File(path),
            (Root::Inline(transcript), Some(path)) => Source::File(transcript.ends(path).0),
            (Root::Inline(transcript), None) => Source::Inline(transcript, place),
        }
    }

    /// The span of the first token at `place`.
    fn first_token(&self, place: diagnostic::Span) -> Span {
        match self.source(place) {
            Source::Inline(transcript, place) => transcript.ends(place).0,
            Source::File(path) => path,
        }
    }
}

impl Face for Expansion<'_> {
    fn place(&self) -> Place {
        Place::Macro { call: self.call }
    }

    fn code(&self, parts: Vec<Part>) -> TokenStream {
        let mut draft = Draft::default();
        let mut file = None;
        for part in &parts {
            match part {
                Part::Ours(text) => draft.text(text),
                Part::User(code) => match self.source(code.span) {
                    Source::Inline(transcript, place) => draft.user(transcript, place),
                    Source::File(path) => {
                        draft.text(&code.text);
                        file = Some(path);
                    }
                },
            }
        }
        match file {
            Some(path) => respan(draft.finish(), path),
            None => draft.finish(),
        }
    }

    fn span(&self, block: &Code) -> Span {
        let tree = self.user(block).into_iter().next();
        tree.map_or_else(Span::call_site, |tree| tree.span())
    }

    fn block(&self, label: &'static str, block: &Code) -> TokenStream {
        let brace = self.first_token(block.span);
        let (label, block) = (respan(lex(label), brace), self.user(block));
        share_names(quote!(#label #block), brace)
    }

    fn variable(&self, name: &str, binding: Option<&Code>, block: &Code) -> TokenStream {
        let tokens = match binding {
            Some(binding) if binding.text == name => self.user(binding),
            Some(binding) => respan(lex(name), self.first_token(binding.span)),
            None => lex(name),
        };
        share_names(tokens, self.first_token(block.span))
    }

    fn blamed(&self, expression: TokenStream, span: diagnostic::Span) -> TokenStream {
        respan(
            expression,
            Span::call_site().located_at(self.first_token(span)),
        )
    }

    fn origin(&self, _: diagnostic::Span) -> TokenStream {
        TokenStream::new()
    }

    fn array(&self, items: String) -> TokenStream {
        lex(&format!("[{items}]"))
    }

    fn apart(&self, statements: TokenStream) -> TokenStream {
        statements
    }

    fn doc(&self, line: &str) -> TokenStream {
        quote!(#[doc = #line])
    }
}

/// Lexes code whose brackets and quotes the front end has checked.
pub fn lex(code: &str) -> TokenStream {
    code.parse().unwrap_or_else(|_| {
        quote!(::core::compile_error! { "the grammar's Rust code has an invalid token" })
    })
}

/// `tokens`, all with this `span`.
pub fn respan(tokens: TokenStream, span: Span) -> TokenStream {
    let one = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), respan(group.stream(), span)).into();
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(one).collect()
}

/// Code with holes in it. A part may open a bracket that a later one closes, so it is lexed as a
/// whole.
#[derive(Default)]
struct Draft {
    text: String,
    holes: Vec<TokenTree>,
}

impl Draft {
    fn text(&mut self, text: &str) {
        self.text.extend([text, " "]);
    }

    fn user(&mut self, transcript: &Transcript, span: diagnostic::Span) {
        for stretch in transcript.stretches(span) {
            match stretch {
                Stretch::Brackets(text) => self.text(text),
                Stretch::Tree(tree) => {
                    _ = write!(self.text, "{HOLE}{} ", self.holes.len());
                    self.holes.push(tree.clone());
                }
            }
        }
    }

    fn finish(&self) -> TokenStream {
        let tokens = lex(&self.text);
        if self.holes.is_empty() {
            tokens
        } else {
            self.fill(tokens)
        }
    }

    fn fill(&self, tokens: TokenStream) -> TokenStream {
        let one = |token: TokenTree| match &token {
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), self.fill(group.stream())).into()
            }
            TokenTree::Ident(name) => self.hole(name).cloned().unwrap_or(token),
            _ => token,
        };
        tokens.into_iter().map(one).collect()
    }

    fn hole(&self, name: &Ident) -> Option<&TokenTree> {
        let number: usize = name.to_string().strip_prefix(HOLE)?.parse().ok()?;
        self.holes.get(number)
    }
}

/// Whether generated code may declare `name` for an action: `span`, `state`, or a binding that it
/// had to escape.
fn is_ours(name: &str) -> bool {
    let names = ["span", "state", "self_", "Self_", "super_", "crate_"];
    names.contains(&name) || name.starts_with("r#")
}

/// `tokens`, with each name that [`is_ours`] in the scope of the action's `brace`.
///
/// When a `macro_rules!` puts an action together, its names may belong to different calls. All must
/// see our one declaration.
fn share_names(tokens: TokenStream, brace: Span) -> TokenStream {
    let one = |token| shared(&token, brace).unwrap_or(token);
    tokens.into_iter().map(one).collect()
}

/// [`share_names`] for one tree, or `None` if it has no such name. A group that is made anew
/// forgets where each of its brackets stands.
fn shared(tree: &TokenTree, brace: Span) -> Option<TokenTree> {
    match tree {
        TokenTree::Ident(name) if is_ours(&name.to_string()) => {
            let mut name = name.clone();
            name.set_span(name.span().resolved_at(brace));
            Some(name.into())
        }
        TokenTree::Group(group) => {
            let mut is_changed = false;
            let mut inner = Vec::new();
            for token in group.stream() {
                let changed = shared(&token, brace);
                is_changed |= changed.is_some();
                inner.push(changed.unwrap_or(token));
            }
            if !is_changed {
                return None;
            }
            let mut changed = Group::new(group.delimiter(), inner.into_iter().collect());
            changed.set_span(group.span());
            Some(changed.into())
        }
        _ => None,
    }
}
