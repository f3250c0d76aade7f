//! Diagnostics as tokens that make rustc show them.

use std::collections::BTreeSet;
use std::fmt::Write;

use hop_gen::internal::diagnostic::Diagnostic;
use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::emit::names::{camel_case, identifier};
use hop_gen::internal::source::Place;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};

use crate::expand::{Expansion, Source, lex, respan};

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

    /// `diagnostic` at its first place. In a file that is the file's path, and it has a snippet.
    pub fn of(diagnostic: &Diagnostic, expansion: &Expansion) -> Self {
        let place = diagnostic.labels.first().map(|label| label.0);
        match expansion.source(place.unwrap_or_default()) {
            Source::File(path) => {
                Self::at(path, &expansion.sources.render(diagnostic, Style::Plain))
            }
            Source::Inline(transcript, place) => Self {
                message: Self::with_notes(diagnostic, expansion),
                ends: transcript.ends(place),
            },
        }
    }

    /// A stable macro can point at one place only, so the other places become notes.
    fn with_notes(diagnostic: &Diagnostic, expansion: &Expansion) -> String {
        let mut message = format!("[{}] {}", diagnostic.code, diagnostic.message);
        let mut add = |kind: &str, text: &str| {
            _ = write!(message, "\n{kind}: {}", text.replace('\n', "\n      "));
        };
        for (index, (span, remark)) in diagnostic.labels.iter().enumerate() {
            if index == 0 && remark.is_empty() {
                continue;
            }
            let (file, in_file) = expansion.sources.locate(*span);
            let file = &expansion.sources.files[file];
            let line = match expansion.source(*span) {
                Source::Inline(transcript, span) => {
                    format!("line {}", transcript.ends(span).0.unwrap().line())
                }
                Source::File(_) => {
                    format!(
                        "{}:{}",
                        file.name,
                        Place::of(&file.text, in_file.start).line
                    )
                }
            };
            let quoted = shortened(&file.text[in_file.start..in_file.end]);
            let colon = if remark.is_empty() { "" } else { ": " };
            add("note", &format!("{line}, `{quoted}`{colon}{remark}"));
        }
        diagnostic.notes.iter().for_each(|note| add("note", note));
        diagnostic.help.iter().for_each(|help| add("help", help));
        message
    }

    /// rustc underlines from the first token of this call to its last.
    fn error(self) -> TokenStream {
        let Self { message, ends } = self;
        let name = respan(quote!(::core::compile_error!), ends.0);
        let argument = respan(quote!({ #message }), ends.1);
        quote!(#name #argument)
    }

    /// The use of a deprecated item is the only warning that a stable macro can cause.
    pub fn warning(self) -> TokenStream {
        let Self { message, ends } = self;
        let its_use = respan(quote!(GrammarWarning), ends.0);
        quote! {
            const _: () = {
                #[deprecated = #message]
                struct GrammarWarning;
                let _ = #its_use;
            };
        }
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(QUOTED) {
        Some((end, _)) => format!("{} ...", &text[..end]),
        None => text.to_owned(),
    }
}

/// The errors, and stand-ins for the items that `grammar` would have had in this `call`.
///
/// The stand-ins are arrays whose length is the first error, and rustc reports nothing more about
/// such a type. They are imported with `*`, so a wrong guess at a name clashes with nothing.
pub fn failure(errors: Vec<Report>, grammar: &str, call: u32) -> TokenStream {
    let mut errors = errors.into_iter().map(Report::error);
    let first = errors.next();

    let starts = start_names(grammar);
    let parsers = starts.iter().map(|name| camel_case(name) + "Parser");
    let types: BTreeSet<_> = parsers.chain(["Rule".into(), "TokenKind".into()]).collect();
    let functions: BTreeSet<_> = starts.iter().map(|name| identifier(name)).collect();
    let types = types.iter().map(|name| lex(name));
    let functions = functions.iter().map(|name| lex(name));

    let module = format_ident!("__hop_failed_{call:x}");
    quote! {
        pub use #module::*;
        mod #module {
            pub type __HopFailed = [(); #first];
            #(#errors)*
            #(pub type #types = __HopFailed;)*
            #(pub const fn #functions() -> __HopFailed { loop {} })*
        }
    }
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
