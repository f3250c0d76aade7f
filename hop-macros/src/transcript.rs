//! The macro's tokens as the text of a grammar, with the way back from text to tokens.

use hop_gen::internal::{diagnostic, syntax};
use proc_macro::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

/// A grammar's text, and the token behind each part of it.
#[derive(Default)]
pub struct Transcript {
    pub text: String,
    /// Every token tree, with a group before its contents.
    trees: Vec<(diagnostic::Span, TokenTree)>,
    /// Every identifier, literal, sign and bracket, in order.
    leaves: Vec<(diagnostic::Span, Span)>,
}

impl Transcript {
    pub fn new(input: TokenStream) -> Self {
        let mut transcript = Self::default();
        // The groups that are open, each with its place in `trees` and the tokens that follow it.
        let mut open = Vec::new();
        let mut tokens = input.into_iter().peekable();
        loop {
            match tokens.next() {
                Some(TokenTree::Group(group)) => {
                    let span = transcript.write(brackets(&group).0, group.span_open(), true);
                    let outer =
                        std::mem::replace(&mut tokens, group.stream().into_iter().peekable());
                    open.push((transcript.trees.len(), group.clone(), outer));
                    transcript.trees.push((span, group.into()));
                }
                Some(token) => match tokens
                    .peek()
                    .filter(|_| is_hash(&token))
                    .and_then(doc_comment)
                {
                    Some(comment) => {
                        tokens.next();
                        comment.split('\n').for_each(|line| {
                            transcript.text.extend(["/// ", unindent(line), "\n"])
                        });
                    }
                    None => transcript.leaf(token),
                },
                None => {
                    let Some((index, group, outer)) = open.pop() else {
                        return transcript;
                    };
                    let end = transcript.leaves.last().map_or(0, |(span, _)| span.end);
                    let close = transcript.write(brackets(&group).1, group.span_close(), true);
                    transcript.trees[index].0.end = if close.start == close.end {
                        end
                    } else {
                        close.end
                    };
                    tokens = outer;
                }
            }
        }
    }

    fn leaf(&mut self, token: TokenTree) {
        let joint = matches!(&token, TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint && sign.as_char() != '/');
        let text = token.to_string();
        let span = self.write(
            if text == "$crate" { "crate" } else { &text },
            token.span(),
            !joint,
        );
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

    pub fn first_span(&self) -> Span {
        self.ends(diagnostic::Span::default()).0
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
    pub fn parts(&self, span: diagnostic::Span) -> Vec<Part<'_>> {
        // The span of a name leaves out its `r#`.
        let mut at = if self.text[..span.start].ends_with("r#") {
            span.start - 2
        } else {
            span.start
        };
        let mut parts = Vec::new();
        for (place, tree) in
            &self.trees[self.trees.partition_point(|(place, _)| place.start < at)..]
        {
            if place.start >= span.end {
                break;
            }
            if at <= place.start && place.start < place.end && place.end <= span.end {
                parts.extend([
                    Part::Brackets(&self.text[at..place.start]),
                    Part::Tree(tree),
                ]);
                at = place.end;
            }
        }
        parts.push(Part::Brackets(&self.text[at..span.end]));
        parts
    }
}

/// Part of a stretch of the user's code.
pub enum Part<'a> {
    /// A whole token tree.
    Tree(&'a TokenTree),
    /// What is left between trees: brackets of the groups that the stretch cuts, as `item` cuts the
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

fn is_hash(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(sign) if sign.as_char() == '#')
}

fn unindent(line: &str) -> &str {
    line.strip_prefix(' ').unwrap_or(line)
}

/// The text of `[doc = "..."]`, which is how a macro sees a doc comment.
fn doc_comment(token: &TokenTree) -> Option<String> {
    let TokenTree::Group(group) = token else {
        return None;
    };
    let mut parts: Vec<_> = group.stream().into_iter().collect();
    // `$(#[$attribute:meta])*` wraps it once more.
    if let [TokenTree::Group(inner)] = &parts[..] {
        parts = inner.stream().into_iter().collect();
    }
    match &parts[..] {
        [word, _, text] if word.to_string() == "doc" => {
            Some(syntax::string_value(&text.to_string()).unwrap_or_default())
        }
        _ => None,
    }
}
