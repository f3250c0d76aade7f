//! [`hop_grammar!`], which generates a parser with no build script.

mod expand;
mod report;
mod transcript;

use std::path::Path;
use std::{env, fs};

use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::diagnostic::{Diagnostic, Severity};
use hop_gen::internal::{emit, pipeline, source, syntax};
use proc_macro::{Literal, Span, TokenStream};

use report::Report;
use transcript::Transcript;

/// Generates a parser, and puts its items in the enclosing module. The crate must also depend on
/// `hop-runtime`.
///
/// The argument is a grammar, or the path of a `.hop` file from the package's root.
///
/// ```
/// mod sum {
///     hop_macros::hop_grammar! {
///         skip r"\s+";
///         token NUMBER = r"[0-9]+";
///
///         pub sum -> u32 = terms:number ++ "+" => { terms.iter().sum() };
///         number -> u32 = text:NUMBER => { text.parse().unwrap() };
///     }
/// }
///
/// assert_eq!(sum::sum().parse("1 + 2 + 3").unwrap(), 6);
/// ```
///
/// An error in an inline grammar, or in one of its actions, points at the tokens at fault.
/// A macro cannot point into another file, so for a file a type error points at the path.
#[proc_macro]
pub fn hop_grammar(input: TokenStream) -> TokenStream {
    let transcript = Transcript::new(input);
    match syntax::string_value(transcript.text.trim()) {
        Some(path) => from_file(&path, transcript.first_span()),
        None => generate(&transcript.text, Some(&transcript), |diagnostic| {
            Report::inline(diagnostic, &transcript)
        }),
    }
}

fn from_file(path: &str, span: Span) -> TokenStream {
    let full = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path);
    let full = std::path::absolute(&full).unwrap_or(full);
    let bytes = match fs::read(&full) {
        Ok(bytes) => bytes,
        Err(error) => {
            let message = format!(
                "cannot read `{path}`: {error}\nhelp: the path starts at the folder of Cargo.toml"
            );
            return report::failure(vec![Report::at(span, &message)], "");
        }
    };
    let mut output = match source::decode_grammar(bytes) {
        Ok(text) => generate(&text, None, |diagnostic| {
            Report::at(span, &diagnostic.render(path, &text, Style::Plain))
        }),
        Err(error) => report::failure(vec![Report::at(span, &error.render(path))], ""),
    };
    // This is what makes Cargo rebuild when the file changes.
    let full = Literal::string(&full.to_string_lossy());
    output.extend(expand::ours(&format!(
        "const _: &[::core::primitive::u8] = ::core::include_bytes!({full});"
    )));
    output
}

fn generate(
    text: &str,
    transcript: Option<&Transcript>,
    report: impl Fn(&Diagnostic) -> Report,
) -> TokenStream {
    let (compiled, diagnostics) = pipeline::compile(text, None);
    let reports = |severity| {
        diagnostics
            .iter()
            .filter(move |one| one.severity == severity)
            .map(&report)
    };
    let Some(compiled) = compiled else {
        return report::failure(reports(Severity::Error).collect(), text);
    };
    let mut output = expand::module(&emit::module(&compiled), transcript);
    output.extend(reports(Severity::Warning).map(Report::warning));
    output
}
