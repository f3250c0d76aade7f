//! A generated module as tokens, in which the user's code keeps its own.

use std::fmt::Write;

use hop_gen::internal::emit::module::{Module, Piece};
use proc_macro::{Group, Ident, Span, TokenStream, TokenTree};

use crate::transcript::{Part, Transcript};

/// With a number after it, this name holds the place of tokens while the text around them is lexed.
const HOLE: &str = "__hop_hole_";

/// The tokens of `module`. With no transcript, the user's code comes from a file and has only its
/// text.
pub fn module(module: &Module, transcript: Option<&Transcript>) -> TokenStream {
    let mut draft = Draft::default();
    for piece in &module.pieces {
        match (piece, transcript) {
            (Piece::Origin(_), _) => {}
            (Piece::Generated(code), _) | (Piece::Blamed(code, _), None) => {
                draft.text.push_str(code)
            }
            (Piece::User(code), None) => draft.text.push_str(&code.text),
            (Piece::Blamed(code, span), Some(transcript)) => {
                let place = Span::call_site().located_at(transcript.ends(*span).0);
                draft.hole(respan(ours(code), place));
            }
            (Piece::User(code), Some(transcript)) => {
                transcript
                    .parts(code.span)
                    .into_iter()
                    .for_each(|part| draft.user(&part));
            }
        }
    }
    fill(ours(&draft.text), &draft.holes)
}

/// Lexes code whose brackets and quotes the front end has checked.
pub fn ours(code: &str) -> TokenStream {
    code.parse().unwrap_or_else(|_| {
        ours(r#"::core::compile_error!("the grammar's Rust code has an invalid token");"#)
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

/// Code with holes in it. A piece may open a bracket that a later one closes, so it is lexed as a
/// whole.
#[derive(Default)]
struct Draft {
    text: String,
    holes: Vec<TokenStream>,
}

impl Draft {
    fn hole(&mut self, tokens: TokenStream) {
        _ = write!(self.text, " {HOLE}{} ", self.holes.len());
        self.holes.push(tokens);
    }

    fn user(&mut self, part: &Part) {
        match *part {
            Part::Brackets(text) => self.text.push_str(text),
            Part::Tree(tree) => self.hole(unhygienic(tree).unwrap_or_else(|| tree.clone()).into()),
        }
    }
}

/// Whether generated code may declare `name` for an action: `span`, `state`, or a binding that it
/// had to escape.
fn is_ours(name: &str) -> bool {
    matches!(
        name,
        "span" | "state" | "self_" | "Self_" | "super_" | "crate_"
    ) || name.starts_with("r#")
}

/// `tree` with each name that [`is_ours`] made to see our declaration, if it has any.
///
/// When a `macro_rules!` passes an action on, its names belong to the outer call and ours to the
/// inner one.
fn unhygienic(tree: &TokenTree) -> Option<TokenTree> {
    let (mut changed, span) = match tree {
        TokenTree::Ident(name) if is_ours(&name.to_string()) => {
            (tree.clone(), name.span().resolved_at(Span::call_site()))
        }
        TokenTree::Group(group) => {
            let inner: Vec<_> = group
                .stream()
                .into_iter()
                .map(|token| (unhygienic(&token), token))
                .collect();
            inner.iter().find(|(changed, _)| changed.is_some())?;
            let stream = inner
                .into_iter()
                .map(|(changed, token)| changed.unwrap_or(token))
                .collect();
            (Group::new(group.delimiter(), stream).into(), group.span())
        }
        _ => return None,
    };
    changed.set_span(span);
    Some(changed)
}

fn fill(tokens: TokenStream, holes: &[TokenStream]) -> TokenStream {
    if holes.is_empty() {
        return tokens;
    }
    let hole =
        |name: &Ident| holes.get(name.to_string().strip_prefix(HOLE)?.parse::<usize>().ok()?);
    let mut filled = Vec::new();
    for token in tokens {
        match &token {
            TokenTree::Group(group) => {
                filled.push(Group::new(group.delimiter(), fill(group.stream(), holes)).into())
            }
            TokenTree::Ident(name) => match hole(name) {
                Some(tokens) => filled.extend(tokens.clone()),
                None => filled.push(token),
            },
            _ => filled.push(token),
        }
    }
    filled.into_iter().collect()
}
