//! Diagnostics as tokens that make rustc show them.

use std::collections::BTreeSet;
use std::fmt::Write;

use hop_gen::internal::diagnostic::Diagnostic;
use hop_gen::internal::emit::names::{camel_case, identifier};
use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

use crate::expand::{ours, respan};
use crate::transcript::Transcript;

/// How many characters of the grammar a note quotes.
const QUOTED: usize = 60;

/// A message, with the first and the last token that it is about.
pub struct Report {
    message: String,
    ends: (Span, Span),
}

impl Report {
    /// A message about one token. rustc adds the severity itself, so one at the start is dropped.
    pub fn at(span: Span, message: &str) -> Self {
        let message = message
            .strip_prefix("error")
            .or(message.strip_prefix("warning"))
            .unwrap_or(message);
        Self {
            message: message.replacen("]: ", "] ", usize::from(message.starts_with('['))),
            ends: (span, span),
        }
    }

    /// A stable macro can point at one place only, so the other places become notes.
    pub fn inline(diagnostic: &Diagnostic, transcript: &Transcript) -> Self {
        let mut message = format!("[{}] {}", diagnostic.code, diagnostic.message);
        let mut add = |kind: &str, text: &str| {
            _ = write!(message, "\n{kind}: {}", text.replace('\n', "\n      "));
        };
        for (index, (span, remark)) in diagnostic.labels.iter().enumerate() {
            if index > 0 || !remark.is_empty() {
                let mut quote = transcript.text[span.start..span.end].chars();
                let start: String = quote.by_ref().take(QUOTED).collect();
                let more = if quote.next().is_some() { " ..." } else { "" };
                let colon = if remark.is_empty() { "" } else { ": " };
                add(
                    "note",
                    &format!(
                        "line {}, `{start}{more}`{colon}{remark}",
                        transcript.ends(*span).0.line()
                    ),
                );
            }
        }
        diagnostic.notes.iter().for_each(|note| add("note", note));
        diagnostic.help.iter().for_each(|help| add("help", help));
        Self {
            message,
            ends: transcript.ends(
                diagnostic
                    .labels
                    .first()
                    .map(|label| label.0)
                    .unwrap_or_default(),
            ),
        }
    }

    /// rustc underlines from the first token of this call to its last.
    fn error(self) -> TokenStream {
        let mut call = respan(ours("::core::compile_error!"), self.ends.0);
        let message = TokenTree::from(Literal::string(&self.message));
        call.extend(respan(group(Delimiter::Brace, message.into()), self.ends.1));
        call
    }

    /// The use of a deprecated item is the only warning that a stable macro can cause.
    pub fn warning(self) -> TokenStream {
        let mut body = ours(&format!(
            "#[deprecated = {}] struct GrammarWarning; let _ =",
            Literal::string(&self.message)
        ));
        body.extend(respan(ours("GrammarWarning;"), self.ends.0));
        [
            ours("const _: () ="),
            group(Delimiter::Brace, body),
            ours(";"),
        ]
        .into_iter()
        .collect()
    }
}

/// The errors, and stand-ins for the items that `grammar` would have had.
///
/// The stand-ins are arrays whose length is the first error, and rustc reports nothing more about
/// such a type. They are imported with `*`, so a wrong guess at a name clashes with nothing.
pub fn failure(errors: Vec<Report>, grammar: &str) -> TokenStream {
    let mut errors = errors.into_iter().map(Report::error);
    let mut body = ours("pub type Failed =");
    body.extend(group(
        Delimiter::Bracket,
        ours("();")
            .into_iter()
            .chain(errors.next().unwrap_or_default())
            .collect(),
    ));
    body.extend(ours(";"));
    body.extend(errors);
    let starts = start_names(grammar);
    let parsers = starts.iter().map(|name| camel_case(name) + "Parser");
    let types: BTreeSet<_> = parsers.chain(["Rule".into(), "TokenKind".into()]).collect();
    let functions: BTreeSet<_> = starts.iter().map(|name| identifier(name)).collect();
    body.extend(
        types
            .iter()
            .map(|name| ours(&format!("pub type {name} = Failed;"))),
    );
    body.extend(
        functions
            .iter()
            .map(|name| ours(&format!("pub const fn {name}() -> Failed {{ loop {{}} }}"))),
    );

    let module = format!("__hop_failed_{}", Span::call_site().line());
    let import = ours(&format!(
        "#[allow(unused_imports)] pub use self::{module}::*; #[allow(warnings)] mod {module}"
    ));
    [import, group(Delimiter::Brace, body)]
        .into_iter()
        .collect()
}

/// The words after `pub`. The grammar may be too broken for anything more exact.
fn start_names(grammar: &str) -> Vec<String> {
    let grammar = grammar.replace("r#", "");
    let words: Vec<_> = grammar
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
        .collect();
    let names = words
        .windows(2)
        .filter(|pair| pair[0] == "pub")
        .map(|pair| pair[1]);
    names
        .filter(|name| !name.starts_with(|c: char| c.is_ascii_digit()))
        .map(String::from)
        .collect()
}

fn group(delimiter: Delimiter, tokens: TokenStream) -> TokenStream {
    TokenTree::from(Group::new(delimiter, tokens)).into()
}
