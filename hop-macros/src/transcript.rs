//! The macro's tokens as the text of a grammar, with the way back from text to tokens.

use std::vec;

use hop_gen::internal::diagnostic;
use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Ident, Lit, Token};

/// A grammar's text, and the token behind each part of it.
#[derive(Default)]
pub struct Transcript {
    pub text: String,
    /// Every token tree, with a group before its contents.
    trees: Vec<(diagnostic::Span, TokenTree)>,
    /// Every identifier, literal, sign and bracket, in order.
    leaves: Vec<(diagnostic::Span, Span)>,
}

/// A group whose contents are being written.
struct Open {
    group: Group,
    /// Its place in [`Transcript::trees`].
    index: usize,
    /// The tokens that follow it.
    after: vec::IntoIter<TokenTree>,
}

impl Transcript {
    pub fn new(input: TokenStream) -> Self {
        let list = |tokens: TokenStream| Vec::from_iter(tokens).into_iter();
        let mut transcript = Self::default();
        let mut open = Vec::new();
        let mut tokens = list(input);
        loop {
            if let Some(comment) = DocComment::at_start_of(tokens.as_slice()) {
                tokens.nth(comment.tokens - 1);
                transcript.comment(&comment);
                continue;
            }
            match tokens.next() {
                Some(TokenTree::Group(group)) => {
                    let index = transcript.trees.len();
                    let span = transcript.write(brackets(&group).0, group.span_open(), true);
                    transcript.trees.push((span, group.clone().into()));
                    let after = std::mem::replace(&mut tokens, list(group.stream()));
                    open.push(Open {
                        group,
                        index,
                        after,
                    });
                }
                Some(token) => transcript.leaf(token),
                None => {
                    let Some(innermost) = open.pop() else {
                        return transcript;
                    };
                    transcript.close(&innermost);
                    tokens = innermost.after;
                }
            }
        }
    }

    fn close(&mut self, Open { group, index, .. }: &Open) {
        self.write(brackets(group).1, group.span_close(), true);
        // A group with no brackets ends with its last token.
        self.trees[*index].0.end = self.leaves.last().map_or(0, |(span, _)| span.end);
    }

    fn comment(&mut self, comment: &DocComment) {
        for line in comment.text.split('\n') {
            let line = line.strip_prefix(' ').unwrap_or(line);
            self.text.extend([comment.opener, " ", line, "\n"]);
        }
    }

    fn leaf(&mut self, token: TokenTree) {
        // A slash that touched the next sign might begin a comment.
        let is_joint = match &token {
            TokenTree::Punct(sign) => sign.spacing() == Spacing::Joint && sign.as_char() != '/',
            _ => false,
        };
        let text = token.to_string();
        let text = if text == "$crate" { "crate" } else { &text };
        let span = self.write(text, token.span(), !is_joint);
        self.trees.push((span, token));
    }

    fn write(&mut self, text: &str, span: Span, space: bool) -> diagnostic::Span {
        let place = diagnostic::Span {
            start: self.text.len(),
            end: self.text.len() + text.len(),
        };
        if !text.is_empty() {
            self.leaves.push((place, span));
            self.text.extend([text, if space { " " } else { "" }]);
        }
        place
    }

    /// The first and the last token of `span`. An empty span has the token after it.
    pub fn ends(&self, span: diagnostic::Span) -> (Span, Span) {
        let first = self
            .leaves
            .partition_point(|(leaf, _)| leaf.end <= span.start);
        let last = self
            .leaves
            .partition_point(|(leaf, _)| leaf.start < span.end)
            .saturating_sub(1)
            .max(first);
        let at = |index| {
            self.leaves
                .get(index)
                .or(self.leaves.last())
                .map_or_else(Span::call_site, |leaf: &(_, _)| leaf.1)
        };
        (at(first), at(last))
    }

    /// What the user wrote at `span`.
    pub fn stretches(&self, span: diagnostic::Span) -> Vec<Stretch<'_>> {
        // The span of a name leaves out its `r#`.
        let mut at = if self.text[..span.start].ends_with("r#") {
            span.start - 2
        } else {
            span.start
        };
        let mut stretches = Vec::new();
        for (place, tree) in
            &self.trees[self.trees.partition_point(|(place, _)| place.start < at)..]
        {
            if place.start >= span.end {
                break;
            }
            if at <= place.start && place.start < place.end && place.end <= span.end {
                stretches.extend([
                    Stretch::Brackets(&self.text[at..place.start]),
                    Stretch::Tree(tree),
                ]);
                at = place.end;
            }
        }
        stretches.push(Stretch::Brackets(&self.text[at..span.end]));
        stretches
    }
}

/// Part of the user's code.
pub enum Stretch<'a> {
    /// A whole token tree.
    Tree(&'a TokenTree),
    /// What is left between trees: brackets of the groups that the code cuts, as `item` cuts the
    /// type `(item, u8)`.
    Brackets(&'a str),
}

fn brackets(group: &Group) -> (&'static str, &'static str) {
    match group.delimiter() {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::None => ("", ""),
    }
}

/// A doc comment, which a macro sees as `#[doc = "..."]` or `#![doc = "..."]`.
struct DocComment {
    opener: &'static str,
    text: String,
    /// How many token trees it is.
    tokens: usize,
}

impl DocComment {
    fn at_start_of(tokens: &[TokenTree]) -> Option<Self> {
        use TokenTree::{Group, Punct};
        let (hash, opener, attribute, tokens) = match tokens {
            [Punct(hash), Group(attribute), ..] => (hash, "///", attribute, 2),
            [Punct(hash), Punct(bang), Group(attribute), ..] if bang.as_char() == '!' => {
                (hash, "//!", attribute, 3)
            }
            _ => return None,
        };
        if hash.as_char() != '#' {
            return None;
        }
        let text = doc_text.parse2(attribute.stream()).ok()?;
        Some(Self {
            opener,
            text,
            tokens,
        })
    }
}

/// Reads `doc = "text"`. Only rustc knows the text of `doc = concat!(...)`, so that is empty here.
fn doc_text(input: ParseStream) -> syn::Result<String> {
    if input.parse::<Ident>()? != "doc" {
        return Err(input.error("another attribute"));
    }
    input.parse::<Token![=]>()?;
    if let Ok(Lit::Str(text)) = input.parse() {
        return Ok(text.value());
    }
    input.parse::<TokenStream>()?;
    Ok(String::new())
}
