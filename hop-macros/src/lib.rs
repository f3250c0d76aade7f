//! [`hop_grammar!`], which generates a parser with no build script.

mod expand;
mod report;
mod transcript;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs};

use hop_gen::internal::diagnostic::Severity;
use hop_gen::internal::includes::{File, Sources};
use hop_gen::internal::{emit, pipeline, source};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::LitStr;

use expand::{Expansion, Root};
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

/// What messages call a grammar that stands in the macro.
const INLINE: &str = "hop_grammar!";

/// Why `#[cfg]` is an error here.
const NO_FEATURES: &str = "Cargo tells a macro nothing of features, so put the grammar in a file \
                           under `src`, and call `hop_gen::build()` from build.rs";

/// `path`, from the package's root.
fn in_package(path: &str) -> PathBuf {
    let full = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path);
    std::path::absolute(&full).unwrap_or(full)
}

fn inline(transcript: &Transcript) -> TokenStream {
    // Its includes start at the package's root, as a grammar's path does.
    let root = File {
        name: INLINE.to_owned(),
        ..File::new(in_package(INLINE), transcript.text.clone())
    };
    generate(root, Root::Inline(transcript))
}

fn from_file(path: &str, span: Span) -> TokenStream {
    let full = in_package(path);
    let failure = |message: &str| report::failure(vec![Report::at(span, message)], "", call(path));
    let bytes = match fs::read(&full) {
        Ok(bytes) => bytes,
        Err(error) => {
            let help = "help: the path starts at the folder of Cargo.toml";
            return failure(&format!("cannot read `{path}`: {error}\n{help}"));
        }
    };
    let mut output = match source::decode_grammar(bytes) {
        Ok(text) => {
            let name = path.to_owned();
            generate(
                File {
                    name,
                    ..File::new(&full, text)
                },
                Root::File(span),
            )
        }
        Err(error) => failure(&error.render(path)),
    };
    output.extend(watch(&full));
    output
}

/// An item that makes Cargo rebuild when the file at `path` changes.
fn watch(path: &Path) -> TokenStream {
    let path = path.to_string_lossy();
    quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
    )
}

fn generate(file: File, root: Root) -> TokenStream {
    let sources = &Sources::load(file, &|_| Err(NO_FEATURES));
    let (compiled, diagnostics) = pipeline::compile_sources(sources, None);
    let call = call(&sources.text);
    let expansion = Expansion {
        root,
        sources,
        call,
    };
    let reports = |severity| {
        let chosen = diagnostics
            .iter()
            .filter(move |one| one.severity == severity);
        chosen.map(|diagnostic| Report::of(diagnostic, &expansion))
    };
    let mut output = match compiled {
        Some(compiled) => {
            let mut output = emit::expansion(&compiled, &expansion);
            output.extend(reports(Severity::Warning).map(Report::warning));
            output
        }
        None => report::failure(reports(Severity::Error).collect(), &sources.text, call),
    };
    output.extend(sources.files.iter().skip(1).map(|file| watch(&file.path)));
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
