//! Hop's results and the general parser's, in one notation.

use hop_runtime::{Child, Error, Rule, Tree};

use crate::{Parser, Text, Verdict};

/// Every node and token, with its fields, its span and its alternative.
pub fn tree<R: Rule>(tree: &Tree<R>) -> String {
    let (mut out, mut pending) = (String::new(), vec![Some(Child::Node(tree.root()))]);
    while let Some(next) = pending.pop() {
        let Some(child) = next else {
            out += ")";
            continue;
        };
        let fields: String = child.field_names().map(|name| format!("{name}:")).collect();
        if let Some(node) = child.as_node() {
            out += &format!(
                " {fields}({}.{}@{:?}",
                node.name(),
                node.alternative(),
                node.span()
            );
            pending.push(None);
            pending.extend(
                node.children()
                    .map(Some)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .rev(),
            );
        } else if let Some(token) = child.as_token() {
            out += &format!(" {fields}{}@{:?}", token.name(), token.span());
        }
    }
    out
}

/// Its kind, its place, and what was found and expected.
pub fn error<E>(error: &Error<E>) -> String {
    let mut expected = error.expected().to_vec();
    expected.sort();
    let found = error
        .found()
        .filter(|_| !error.span().is_empty())
        .unwrap_or_default();
    format!(
        "{:?} {found}@{:?}, expected {}",
        error.kind(),
        error.span(),
        expected.join(" ")
    )
}

/// The tree or the error.
pub fn result<R: Rule>(result: &Result<Tree<R>, Error>) -> String {
    result.as_ref().map_or_else(error, tree)
}

/// The tree, or of the error just what the rules of lexing fix: its offset and what was expected.
pub fn lexed<R: Rule>(result: &Result<Tree<R>, Error>) -> String {
    let error = |error: &Error| error_at(error.span().start, error.expected());
    result.as_ref().map_or_else(error, tree)
}

/// An error, as [`lexed`] writes it.
pub fn error_at(offset: usize, expected: &[String]) -> String {
    let mut expected = expected.to_vec();
    expected.sort();
    format!("an error at {offset}, expected {}", expected.join(" "))
}

impl Parser<'_> {
    /// What [`result`] must give for `text`.
    pub fn expectation(&self, text: &Text, verdict: &Verdict) -> String {
        match verdict {
            Verdict::Sentence(decisions) => self.meaning(text, decisions).tree,
            Verdict::Ambiguous => "two derivations".to_owned(),
            Verdict::Error {
                place,
                expected,
                may_end,
            } => {
                let names = &self.grammar.tokens;
                let mut expected: Vec<&str> =
                    expected.iter().map(|token| &*names[*token]).collect();
                expected.extend(may_end.then_some("end of input"));
                expected.sort_unstable();
                let found = match text.tokens.get(*place) {
                    Some(token) => {
                        format!("UnexpectedToken {}@{:?}", names[*token], text.spans[*place])
                    }
                    None => format!("UnexpectedEnd @{0}..{0}", text.text.len()),
                };
                format!("{found}, expected {}", expected.join(" "))
            }
        }
    }
}
