//! [`hop_grammar!`], which generates a parser with no build script.

mod expand;
mod report;
mod transcript;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs};

use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::diagnostic::{Diagnostic, Severity};
use hop_gen::internal::{emit, pipeline, source};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::LitStr;

use expand::{Expansion, Source};
use report::Report;
use transcript::Transcript;

/// Generates a parser, and puts its items in the enclosing module or function. The crate must also
/// depend on `hop-runtime`.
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
/// A macro cannot point into another file, so for a file rustc's reports point at the path.
#[proc_macro]
pub fn hop_grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let input = TokenStream::from(input);
    let output = match syn::parse2::<LitStr>(input.clone()) {
        Ok(path) => from_file(&path.value(), path.span()),
        Err(_) => inline(&Transcript::new(input)),
    };
    output.into()
}

fn inline(transcript: &Transcript) -> TokenStream {
    let report = |diagnostic: &Diagnostic| Report::inline(diagnostic, transcript);
    generate(&transcript.text, Source::Inline(transcript), report)
}

fn from_file(path: &str, span: Span) -> TokenStream {
    let full = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path);
    let full = std::path::absolute(&full).unwrap_or(full);
    let failure = |message: &str| report::failure(vec![Report::at(span, message)], "", call(path));
    let bytes = match fs::read(&full) {
        Ok(bytes) => bytes,
        Err(error) => {
            let help = "help: the path starts at the folder of Cargo.toml";
            return failure(&format!("cannot read `{path}`: {error}\n{help}"));
        }
    };
    let items = match source::decode_grammar(bytes) {
        Ok(text) => generate(&text, Source::File(span), |diagnostic| {
            Report::at(span, &diagnostic.render(path, &text, Style::Plain))
        }),
        Err(error) => failure(&error.render(path)),
    };
    // The constant is what makes Cargo rebuild when the file changes.
    let full = full.to_string_lossy();
    quote! {
        #items
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#full);
    }
}

fn generate(text: &str, source: Source, report: impl Fn(&Diagnostic) -> Report) -> TokenStream {
    let (compiled, diagnostics) = pipeline::compile(text, None);
    let reports = |severity| {
        let all = diagnostics.iter();
        all.filter(move |one| one.severity == severity).map(&report)
    };
    let call = call(text);
    let Some(compiled) = compiled else {
        return report::failure(reports(Severity::Error).collect(), text, call);
    };
    let mut output = emit::expansion(&compiled, &Expansion { source, call });
    output.extend(reports(Severity::Warning).map(Report::warning));
    output
}

/// A number for this call of the macro, with this `text`.
///
/// Our modules are named with it. In a function a `use` cannot find them by `self::`, and rustc
/// refuses a plain name from a macro if an outer scope has it too.
fn call(text: &str) -> u32 {
    let site = proc_macro::Span::call_site();
    let mut hasher = DefaultHasher::new();
    (site.line(), site.column(), text).hash(&mut hasher);
    hasher.finish() as u32
}
